"""Simplification and the heuristics of a hard search, forced on from the start."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pysat.solvers import Minisat22

import solvers
from solvers import Formula, ParameterError, Status, check, registry
from solvers.breakpoints import Breakpoints
from solvers.cdcl import state
from solvers.cdcl.incremental import Solver
from solvers.cdcl.inspection import clause_at
from solvers.cdcl.simplify.examples import examples
from solvers.trace import Event
from tests.formulas import all_models, best_weight, random_formula
from tests.solvers.cdcl.drat_checker import refutes
from tests.solvers.cdcl.structured import TECHNIQUES, miter, shuffled, structured_formula, tseitin
from tests.solvers.cdcl.test_answers import MIXED, minisat_says, solved
from tests.solvers.cdcl.test_proof import clauses_of, proved
from tests.solvers.test_contract import portrait

HEURISTICS = ("queue", "rephasing", "tiers", "shrinking")


def only(*techniques):
    return {each: each in techniques for each in TECHNIQUES}


def steps_of(search, limit=3000):
    while search.steps < limit and search.advance(1):
        yield search.explain()


def simplified(formula, *techniques):
    """A search at the end of a first round."""
    search = solvers.start(formula, hard_after=0, **only(*techniques))
    next(step for step in steps_of(search) if step.facts.get("technique") == "closing")
    return search


@pytest.mark.parametrize("techniques", [*zip(TECHNIQUES), TECHNIQUES], ids="+".join)
def test_answers_agree_with_minisat_and_proofs_check(techniques):
    statuses = Counter()
    for seed in range(30):
        formula = structured_formula(seed)
        status, proof = proved(formula, hard_after=seed % 2, **only(*techniques))
        assert status == minisat_says(formula), seed
        assert status == Status.SATISFIABLE or refutes(clauses_of(formula), proof), seed
        statuses[status] += 1
    assert min(statuses.values()) > 5


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_a_technique_finds_something_exactly_when_it_is_on(technique):
    def finds(settings):
        searches = (solvers.start(structured_formula(seed), hard_after=0, **settings) for seed in range(15))
        steps = (step for search in searches for step in steps_of(search, 45))
        return any(step.facts.get("technique") == technique and step.facts["found"] for step in steps)

    assert finds(only(technique))
    assert not finds({technique: False})


def test_every_combination_of_heuristics_agrees_with_minisat():
    done = Counter()
    for seed, values in enumerate(itertools.product((False, True), repeat=len(HEURISTICS) + 1)):
        formula = random_formula(seed, 150, 680, MIXED)
        switches = dict(zip((*HEURISTICS, "simplification"), values, strict=True))
        search = solvers.start(formula, hard_after=5, lucky_phases=False, **switches)
        search.advance(10**9)
        assert search.result().status == minisat_says(formula), switches
        s = search.stepper.state
        done.update(rounds=s.rounds, rephases=s.rephases, switches=s.switches, walks=s.walks)
    assert min(done.values()) > 5


def test_shrinking_shortens_clauses_that_still_follow():
    formula, sizes = shuffled(random.Random(1), miter(random.Random(1), 12, 60)), {}
    for shrinking in (False, True):
        search = solvers.start(formula, hard_after=1, simplification=False, shrinking=shrinking)
        sizes[shrinking] = sum(
            step.rows[-1][1].startswith("shrink")
            for step in steps_of(search)
            if step.kind == "conflict" and step.rows
        )
    assert sizes[True] > sizes[False] == 0
    assert refutes(clauses_of(formula), proved(formula, hard_after=1, simplification=False)[1])


def test_long_clauses_agree_with_minisat():
    for seed in range(6):
        rng = random.Random(seed)
        rows = [[80 * row + place + 1 for place in range(80)] for row in range(4)]
        usable = set(rng.sample(range(80), 3 + seed % 2))
        clauses = [
            *rows,
            *([-a[place], -b[place]] for a, b in itertools.combinations(rows, 2) for place in usable),
        ]
        for row, place in itertools.product(rows, set(range(80)) - usable):
            clauses += [[-row[place], 321], [-row[place], -321]]
        formula = shuffled(rng, clauses)
        assert (
            solved(formula).status
            == minisat_says(formula)
            == ("satisfiable" if seed % 2 else "unsatisfiable")
        )


def test_congruence_refutes_a_large_miter_without_a_decision():
    formula = shuffled(random.Random(2), miter(random.Random(2), 30, 1500))
    result = solved(formula, hard_after=0, **only("congruence", "equivalence"))
    assert (result.status, result.statistics["decisions"]) == (Status.UNSATISFIABLE, 0)


@pytest.mark.parametrize("odd", [False, True])
def test_gaussian_elimination_settles_a_large_parity_formula_without_search(odd):
    formula = shuffled(random.Random(3), tseitin(random.Random(3), 60, 4, odd))
    result = solved(formula, hard_after=0, **only("parity"))
    assert (result.status, result.statistics["conflicts"]) == ("unsatisfiable" if odd else "satisfiable", odd)


def test_an_easy_search_is_left_alone():
    formula = random_formula(1, 60, 260, MIXED)
    released = solvers.start(formula, **registry.algorithm("cdcl").saved_settings({}))
    assert list(map(str, steps_of(solvers.start(formula)))) == list(map(str, steps_of(released)))


def test_much_work_makes_a_search_hard_before_its_conflicts_do():
    core = clauses_of(random_formula(1, 300, 1400))
    forced = [[301], *([-each, each + 1] for each in range(301, 60_000))]
    for clauses, early in ((core, False), (core + forced, True)):
        search = solvers.start(Formula.from_clauses(clauses), hard_after=5)
        while not search.stepper.is_hard():
            search.advance_slice(10**9)
        assert search.stepper.state.kind == state.CONFLICT
        assert (search.stepper.state.conflicts < 5) == early


def test_the_formula_left_has_the_models_of_the_original_over_the_variables_left():
    eliminated = 0
    for seed in range(25):
        formula = random_formula(seed, 12, 26, (2, 2, 3, 3, 4))
        if not len(models := all_models(formula)):
            continue
        search = simplified(formula, *TECHNIQUES[1:-1], *TECHNIQUES[-1:][: seed % 2])
        s, clauses, clause = search.stepper.state, [], 0
        while clause < s.arena_end:
            clauses.append(clause_at(s, clause))
            clause += state.HEADER + len(clauses[-1])
        assert search.readings()["clauses_left"] == len(clauses)
        left = s.values[::2] == state.FREE
        assert search.readings()["variables_left"] == left.sum()
        now = all_models(Formula.from_clauses(clauses, 12))
        assert set(map(tuple, now[:, left])) == set(map(tuple, models[:, left]))
        eliminated += s.gone
    assert eliminated > 50


def test_the_examples_follow_from_the_formula():
    seen = Counter()
    for seed in range(40):
        formula = structured_formula(seed)
        search = solvers.start(formula, hard_after=0, **only(*TECHNIQUES[1 + seed % 7 :]))
        with Minisat22(bootstrap_with=clauses_of(formula)) as minisat:
            for step in steps_of(search, 60) if minisat.solve() else ():
                technique = step.facts.get("technique")
                for first, second, third in examples(search.stepper.state) if technique and step.rows else ():
                    if technique in ("congruence", "equivalence"):
                        a, b = first.literals
                        claims = [[a, -b], [-a, b]] if abs(b) <= formula.variables else [[a if b > 0 else -a]]
                    elif technique == "probing":
                        claims = [[-first.literals[0]], first.literals[1:]]
                    else:
                        slot = {"elimination": third, "parity": first}.get(technique, second)
                        claims = [slot.literals] if 0 < slot.size <= 8 and slot.tag != state.GARBAGE else []
                    assert not any(minisat.solve([-literal for literal in claim]) for claim in claims)
                    seen[technique] += len(claims)
    assert all(seen[technique] for technique in TECHNIQUES[1:]), seen


@pytest.mark.parametrize("scale", [1, 2**59])
def test_optima_agree_with_brute_force_and_weighted_variables_stay(scale):
    eliminated = 0
    for seed in range(40):
        rng = random.Random(seed)
        weights = np.array([rng.choice((0, 0, 1, -1)) * rng.randint(1, scale) for _ in range(13)])
        formula = replace(random_formula(seed, 13, 15 + seed, (2, 3, 3, 3, 4)), weights=weights)
        search = solvers.start(formula, hard_after=seed % 2)
        search.advance(10**9)
        assert search.result().weight == best_weight(formula)
        assert search.result().status in (Status.OPTIMUM, Status.UNSATISFIABLE)
        if (gone := search.stepper.insight(detailed=False).eliminated) is not None:
            assert not weights[gone].any()
            eliminated += gone.sum()
    assert eliminated > 40


def test_assumptions_cores_and_added_clauses_hold():
    rounds = 0
    for seed in range(20):
        rng, formula = random.Random(seed), random_formula(seed, 70, 270, MIXED)
        solver = Solver(formula, hard_after=1)
        with Minisat22(bootstrap_with=clauses_of(formula)) as minisat:
            for _ in range(12):
                literals = [rng.choice((1, -1)) * each for each in rng.sample(range(1, 71), 3)]
                solver.solve(literals, steps=rng.randint(1, 60))  # may run out within a round
                solver.add_clause(
                    added := [rng.choice((1, -1)) * each for each in rng.sample(range(1, 71), 3)]
                )
                minisat.add_clause(added)
                answer = solver.solve(literals)
                assert answer == minisat.solve(literals)
                if answer:
                    assert minisat.solve(
                        [v if true else -v for v, true in enumerate(solver.model, 1)] + literals
                    )
                else:
                    assert set(solver.core()) <= set(literals)
                    assert not minisat.solve(solver.core())
        rounds += solver._state.rounds
    assert rounds > 50


def test_counts_hold():
    for seed in range(20):
        formula = random_formula(seed, 13, 35, (2, 3, 3, 3, 4))
        assert Solver(formula, hard_after=1).count() == len(all_models(formula))


@pytest.mark.parametrize("weighted", [False, True])
def test_any_step_can_be_restored_and_goes_on_alike(weighted):
    formula = random_formula(4, 110, 470 if weighted else 520, MIXED, weighted)
    whole, hopping, other = (solvers.start(formula, hard_after=2, lucky_phases=False) for _ in range(3))
    whole.advance(6000)
    kinds = Counter()
    while hopping.steps < whole.steps:
        hopping.advance(1)
        kinds[hopping.stepper.state.kind] += 1
        if hopping.stepper.state.kind in (state.SIMPLIFICATION, state.WALK, state.SIDE, state.RESTART):
            before, saved = portrait(hopping), hopping.stepper.save()
            hopping.stepper, other.stepper = other.stepper, hopping.stepper
            hopping.stepper.restore(saved)
            assert portrait(hopping) == before
    assert portrait(hopping) == portrait(whole)
    assert kinds[state.SIMPLIFICATION] > 30


def test_a_model_shows_values_for_eliminated_variables():
    formula = shuffled(random.Random(5), miter(random.Random(5), 6, 20)[:-1])
    search = simplified(formula, "elimination")
    gone = search.stepper.insight(detailed=False).eliminated
    assert gone.sum() > 10
    assert (search.assignment[gone] == -1).all()
    search.advance(10**9)
    assert check.true_counts(formula, search.assignment).all()
    assert search.readings()["satisfied"] == formula.clauses
    assert search.history.curve("variables_left").low.min() < formula.variables - 10


def test_what_ifs_work_on_the_variables_left_and_say_why_not_on_others():
    search = simplified(random_formula(1, 60, 200, MIXED), "elimination")
    end, gone = search.steps, search.stepper.insight(detailed=False).eliminated
    with pytest.raises(ParameterError, match="has eliminated"):
        search.branch(int(gone.argmax()) + 1)
    literal = int(search.stepper.steerable().argmax()) + 1
    search.seek(end - 1)
    with pytest.raises(ParameterError, match="round of simplification"):
        search.branch(literal)
    search.seek(end)
    search.branch(literal)
    search.seek(end + 1)
    assert "you chose it" in search.explain().text


def test_a_breakpoint_stops_on_each_new_value_across_rounds():
    formula = random_formula(3, 90, 400, MIXED)
    stepped, search = (
        solvers.start(formula, hard_after=2, **only("probing", "vivification")) for _ in range(2)
    )
    expected, stops, before = [], [], stepped.assignment[:9]
    while stepped.advance(1):
        values = stepped.assignment[:9]
        if ((values != before) & (values >= 0)).any():
            expected.append(stepped.steps)
        before = values
    while not search.finished:
        search.advance_slice(10**9, Breakpoints(variables=frozenset(range(9))))
        if search.stopped_by == Event.BREAKPOINT:
            stops.append(search.steps)
    assert stops == expected
    assert search.stepper.state.rounds > 2
