import numpy as np
import pytest

import solvers
from solvers import Formula, check
from solvers.breakpoints import Breakpoints
from solvers.generate import random_ksat
from solvers.limits import Limits, run
from solvers.trace import Event
from tests.formulas import random_formula
from tests.lessons import lesson_search
from tests.solvers.survey import equations

both = pytest.mark.parametrize("name", ["sid", "bsp"])


def finished(formula, name="sid", **parameters):
    search = solvers.start(formula, name, **parameters)
    run(search, Limits())
    assert search.finished
    return search


def surveys_of(search):
    return equations.read_surveys(search.formula, search.stepper.insight(True).surveys.edges)


def stop_at(search, breakpoints):
    search.advance_slice(10**6, breakpoints)
    while not (search.stopped_by or search.finished):
        search.advance_slice(10**6, breakpoints)
    return search.explain()


def pigeons(count):
    holes = np.arange(1, count * (count - 1) + 1).reshape(count, -1)
    pairs = [[-a, -b] for hole in holes.T.tolist() for a in hole for b in hole if a < b]
    return Formula.from_clauses(holes.tolist() + pairs)


@pytest.mark.parametrize(
    ("name", "k", "variables", "ratio", "parameters"),
    [
        ("sid", 3, 10_000, 4.2, {}),
        ("sid", 3, 3000, 4.15, {"order": "shuffled"}),
        ("sid", 4, 3000, 9.3, {}),
        ("bsp", 3, 4000, 4.2, {"r": 0.5}),
    ],
)
def test_decimation_solves_hard_random_formulas(name, k, variables, ratio, parameters):
    formula = random_ksat(variables, int(variables * ratio), k, seed=1)
    result = finished(formula, name, fallback=False, **parameters).result()
    assert result.status == "satisfiable"
    assert result.statistics["fixes"] - result.statistics["releases"] > variables / 10
    assert bool(result.statistics["releases"]) == (name == "bsp")


def test_bsp_without_releases_is_sid():
    formula = random_ksat(1000, 4100, seed=1)
    sid, bsp = finished(formula), finished(formula, "bsp", r=0)
    assert (sid.steps, sid.result().model) == (bsp.steps, bsp.result().model)


@pytest.mark.parametrize(
    ("name", "parameters"), [("sid", {}), ("sid", {"fraction": 0.1}), ("bsp", {"r": 0.7, "fraction": 0.06})]
)
def test_explanations_agree_with_the_equations(name, parameters):
    kinds = set()
    for seed in range(3):
        formula = random_formula(seed, 36, 140, lengths=(3,) * 12 + (2, 4))
        search = solvers.start(formula, name, seed=seed, epsilon=0.1, sweeps=20, **parameters)
        while search.steps < 50 and not search.stepper.refusal(int(search.assignment.argmin()) + 1):
            values, surveys = search.assignment, surveys_of(search)
            search.advance(1)
            told = search.explain()
            kinds.add(told.kind)
            {"sweep": check_sweep, "fix": check_fix, "release": check_release}[told.kind](
                search, told, values, surveys
            )
    assert kinds == {"sweep", "fix"} | ({"release"} if name == "bsp" else set())


def check_sweep(search, told, values, before):
    after, facts = surveys_of(search), told.facts
    edge = next(edge for edge in after if (edge[0], abs(edge[1]) - 1) == (*told.clauses, *told.variables))
    assert (facts["before"], facts["after"]) == pytest.approx((before[edge], after[edge]))
    assert facts["change"] == pytest.approx(max(abs(after[each] - before[each]) for each in after))
    assert facts["change"] == pytest.approx(abs(after[edge] - before[edge]))
    assert facts["after"] == pytest.approx(np.prod([row[3] for row in told.rows]), abs=1e-9)
    for _, needed, opposed, nu in told.rows:
        same, opposite = 1 - needed, 1 - opposed
        assert nu == pytest.approx(same * (1 - opposite) / (same + opposite - same * opposite), abs=1e-5)
    assert ("complexity" in facts) == (facts["change"] < 0.1)
    if "complexity" in facts:
        assert facts["complexity"] == pytest.approx(equations.complexity(after) / len(values), abs=1e-6)
        leanings = [max(equations.biases(after, each)[:2]) for each in np.flatnonzero(values < 0)]
        assert facts["polarisation"] == pytest.approx(np.mean(leanings))


def check_fix(search, told, values, surveys):
    shares = {each: equations.biases(surveys, each) for each in np.flatnonzero(values < 0)}
    safety = search.algorithm.name == "bsp"
    scores = {each: 1 - min(w[:2]) if safety else abs(w[0] - w[1]) for each, w in shares.items()}
    check_table(search, told, values, shares, scores, sorted(scores.values(), reverse=True))
    best = told.facts["candidates"][0]
    assert (shares[best][0] - shares[best][1]) * (2 * search.assignment[best] - 1) >= -1e-12
    assert set(search.stepper.insight(False).surveys.fixed) == set(told.variables)
    assert 1 <= told.facts["guessed"] <= max(1, search.settings["fraction"] * len(shares))


def check_release(search, told, values, surveys):
    formula, fixed = search.formula, np.flatnonzero(values >= 0)
    shares = {each: equations.biases_if_free(formula, values, surveys, each) for each in fixed}
    supports = {each: equations.support(formula, values, surveys, each) for each in fixed}
    check_table(search, told, values, shares, supports, sorted(supports.values()))
    assert told.facts["draw"] < told.facts["chance"] == pytest.approx(0.7 / 1.7)
    assert set(search.stepper.insight(False).surveys.released) == set(told.variables)
    live = check.true_counts(formula, search.assignment) == 0
    assert check.free_counts(formula, search.assignment)[live].min() >= 2


def check_table(search, told, values, shares, scores, in_order):
    for variable, row in zip(told.facts["candidates"], told.rows, strict=True):
        assert row[0].lstrip("¬") == f"x{variable + 1}"
        assert row[1:] == pytest.approx((*shares[variable], scores[variable]), abs=1e-6)
    assert [row[-1] for row in told.rows] == pytest.approx(in_order[: len(told.rows)], abs=1e-6)
    assert sorted(told.variables) == np.flatnonzero(search.assignment != values).tolist()


def test_walksat_keeps_the_fixed_values_and_takes_growing_batches():
    search = solvers.start(random_ksat(3000, 12_400, seed=1), "sid")
    handed = stop_at(search, Breakpoints(Event.RESTART))
    search.seek(handed.step - 1)
    values, batches = search.assignment, []
    search.advance(1)
    assert handed.kind == "hand-over"
    assert handed.facts["false"] == np.count_nonzero(
        check.true_counts(search.formula, search.assignment) == 0
    )
    while search.advance(1):
        batches.append(search.explain().facts["batch"])
    assert np.array_equal(search.assignment[values >= 0], values[values >= 0])
    assert batches[:64] == [1] * 64
    assert sum(batches) == search.result().statistics["flips"] > 20 * len(batches)
    assert search.history.curve("hand_overs").steps.tolist() == [handed.step]
    assert search.history.curve("satisfied").high[-1] == 12_400
    assert search.stepper.best_step() == search.steps


@both
@pytest.mark.parametrize(
    ("formula", "parameters", "reason"),
    [
        (random_ksat(500, 2100, seed=1), {"sweeps": 3}, "No convergence"),
        (random_ksat(500, 2100, seed=1), {"fraction": 1}, "A contradiction: the fixed variables"),
        (random_ksat(60, 3000, 2, seed=1), {}, "A contradiction: the surveys"),
        (random_ksat(500, 1500, seed=1), {"flips": 5}, "WalkSAT gave up on the remainder after 5 flips"),
    ],
    ids=["no-convergence", "false-clause", "warned-both-ways", "walksat"],
)
def test_a_failure_is_unknown_and_gives_its_reason(name, formula, parameters, reason):
    search = finished(formula, name, fallback=False, **parameters)
    assert search.result().status == "unknown"
    assert search.result().reason.startswith(reason)
    assert "does not show the formula to be unsatisfiable" in search.result().reason
    assert reason in search.explain().text


@pytest.mark.parametrize("parameters", [{"sweeps": 3}, {"fraction": 1}, {"flips": 1, "fraction": 0.05}])
def test_the_fallback_drops_the_guesses_and_says_so(parameters):
    formula = random_ksat(300, 1200, seed=1)
    assert finished(formula, fallback=False, **parameters).result().status == "unknown"
    result = finished(formula, **parameters).result()
    assert result.status == "satisfiable"
    assert "WalkSAT then solved the whole formula alone" in result.reason


def test_seeking_crosses_both_hand_overs(monkeypatch):
    monkeypatch.setattr("solvers.search._CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("solvers.search._WORK_PER_CHECKPOINT", 0)
    search, seen = solvers.start(random_ksat(300, 1200, seed=1), "sid", flips=20, fraction=0.05), []
    while search.advance(1):
        seen.append((str(search.explain()), search.assignment.tolist(), search.result().statistics))
    assert len(search.history.curve("hand_overs").steps) == 2
    for step in np.random.default_rng(1).permutation(len(seen))[:150].tolist():
        search.seek(step)
        search.advance(1)
        assert (str(search.explain()), search.assignment.tolist(), search.result().statistics) == seen[step]


@both
@pytest.mark.parametrize(
    "formula", [pigeons(7), random_ksat(60, 3000, 2, seed=1), random_ksat(40, 5000, 7, seed=1)]
)
def test_hostile_formulas_give_no_nan_and_no_false_proof(name, formula):
    search = solvers.start(formula, name, sweeps=50, fallback_flips=100)
    while search.steps < 300 and search.advance(3):
        surveys = search.stepper.insight(False).surveys
        assert np.isfinite(list(search.readings().values())).all()
        assert " nan" not in str(search.explain())
        if surveys is not None:
            assert surveys.biases[search.assignment < 0].sum(axis=1) == pytest.approx(1)
    assert search.result().status != "unsatisfiable"


def test_breakpoints_fire_in_decimation_and_among_the_flips():
    search = solvers.start(random_ksat(3000, 12_400, seed=1), "sid")
    fix = stop_at(search, Breakpoints(Event.DECISION))
    search.seek(0)
    assert stop_at(search, Breakpoints(variables=frozenset(fix.variables[-1:]))).step == fix.step
    handed = stop_at(search, Breakpoints(Event.RESTART))
    search.advance(150)
    flipped = search.explain().variables
    search.seek(handed.step)
    before = search.stepper.insight(False).variables["Flips"][flipped]
    stopped = stop_at(search, Breakpoints(variables=frozenset(flipped)))
    assert search.stopped_by == Event.BREAKPOINT
    assert search.stepper.insight(False).variables["Flips"][flipped] > before == 0
    search.seek(stopped.step - 1)
    assert search.stepper.insight(False).variables["Flips"][flipped] == 0


def test_a_fix_by_hand_is_a_guess_and_proves_nothing():
    search = solvers.start(Formula.from_clauses([[-1, 2], [-1, -2], [1, 2, 3]]), "sid", fallback=False)
    search.branch(1)
    search.seek(1)
    assert search.explain().text.startswith("You fixed x1. A contradiction")
    assert (search.finished, search.result().status) == (True, "unknown")


@pytest.mark.parametrize(
    ("name", "moves"),
    [("sid", ["fix", "fix", "hand-over"]), ("bsp", ["fix", "fix", "fix", "fix", "release", "hand-over"])],
)
def test_the_lessons_show_what_they_promise(name, moves):
    search, steps = lesson_search(name), []
    while search.advance(1):
        steps.append(search.explain())
    assert [told.kind for told in steps if told.kind not in ("sweep", "flip")] == moves
    assert [told.variables for told in steps if told.kind == "release"] == [(1,)] * (name == "bsp")
    assert search.result().status == "satisfiable"
    assert search.steps <= 45


@both
def test_the_defaults_solve_a_sudoku(name, data):
    search = finished(solvers.read(data / "dartmouth" / "puzzle1.cnf"), name)
    assert search.result().status == "satisfiable"
    assert search.result().reason
