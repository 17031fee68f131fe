"""What the window does when a CDCL search turns hard."""

from types import SimpleNamespace

from satgui.engine import engine
from satgui.engine.compiler import SIMPLIFICATION
from satgui.engine.snapshot import Problem
from satgui.formula.document import FormulaDocument
from solvers import registry
from solvers.states import State
from tests.formulas import random_formula
from tests.satgui.driving import until, until_step


def load(qtbot, window):
    formula, page = random_formula(1, 400, 1500, (2, *[3] * 12, 4)), window.workspace
    page.load(FormulaDocument(Problem("own", lambda: formula)))
    page.algorithm_panel.choose("cdcl", registry.algorithm("cdcl").settings(overrides={"hard_after": 3}))
    until(qtbot, window)
    search = registry.start(formula, hard_after=3)
    while not search.stepper.is_hard():
        search.advance(1)
    hard = search.steps
    while search.explain().facts.get("technique") != "closing":
        search.advance(1)
    return page, hard, search.steps


def test_the_run_waits_for_the_compiler_and_can_still_go_back(qtbot, window, monkeypatch):
    waiting = {SIMPLIFICATION}
    monkeypatch.setattr(engine, "compiler", SimpleNamespace(ready=lambda name: name not in waiting))
    page, hard, closing = load(qtbot, window)
    page.run.engine.seek(closing)
    until(qtbot, window, lambda snapshot: snapshot.step == hard)
    qtbot.wait(100)
    assert page.run.snapshot.step == hard
    page.run.engine.seek(1)
    until_step(qtbot, window, 1)
    page.run.engine.seek(closing)
    waiting.clear()
    until_step(qtbot, window, closing)


def test_the_shrinking_formula_gets_a_plot_and_its_clauses_count_as_replaced(qtbot, window):
    page, _, closing = load(qtbot, window)
    stack = page.plot_stack
    before = [plot.title for plot in stack.plots]
    page.run.engine.seek(closing)
    gone = until_step(qtbot, window, closing).insight.eliminated
    assert [plot.title for plot in stack.plots if plot.isVisible()] == [*before, "Simplified formula"]
    formula = page.run.snapshot.formula
    replaced = sum(any(gone[abs(each) - 1] for each in formula.clause(c)) for c in range(formula.clauses))
    census = page.stage.current_view().clauses.census
    qtbot.waitUntil(lambda: census.counts[State.REPLACED] == replaced > 0)
    assert census.counts[State.UNIT] == 0
