import pytest


@pytest.fixture(autouse=True)
def short_turns(monkeypatch):
    """Small formulas would be solved before most searches had begun."""
    monkeypatch.setattr("solvers.maxsat.stepper._HEAD_START", 0)
    monkeypatch.setattr("solvers.maxsat.stepper._IMPROVERS_WAIT", 0)
    monkeypatch.setattr("solvers.maxsat.stepper._WORTH_SIMPLIFYING", 0)
    monkeypatch.setattr("solvers.maxsat.stepper._LEAST_SIDE_TURN", 0)
    monkeypatch.setattr("solvers.maxsat.effort._SHORTEST_TURN", 100)
    monkeypatch.setattr("solvers.maxsat.effort._LONGEST_TURN", 20_000)
