"""Each step's explanation against a recomputation from the state before it, in plain Python."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import solvers
from solvers import Formula, ParameterError
from solvers.breakpoints import Breakpoints
from solvers.cdcl.state import BRANCHING
from solvers.insight import BOUND, DECISION, LEARNED, OTHER_BRANCH
from solvers.trace import Event
from tests.formulas import all_models, random_formula
from tests.lessons import lesson_search


class Auditor:
    """Keeps its own trail, reasons and activities from the explanations alone."""

    def __init__(self, search):
        self.search, self.formula = search, search.formula
        self.clauses = [set(self.formula.clause(index)) for index in range(self.formula.clauses)]
        self.trail = {}  # literal -> (level, reason clause or None)
        self.level, self.learned, self.pending, self.best = 0, [], None, None
        self.activity = Counter()
        self.kinds = Counter()

    def run(self, steps=10**6):
        while self.search.steps < steps and self.search.advance(1):
            explanation = self.search.explain()
            self.kinds[explanation.kind] += 1
            getattr(self, explanation.kind)(explanation.facts, explanation.text)
            trail = self.search.stepper.insight(detailed=False).trail
            assert trail.literals.tolist() == list(self.trail)
            assert trail.levels.tolist() == [level for level, _ in self.trail.values()]
        return self.kinds

    def free(self):
        return [v for v in range(1, self.formula.variables + 1) if not {v, -v} & self.trail.keys()]

    def unresolved(self):
        return [clause for clause in self.clauses if not clause & self.trail.keys()]

    def undo(self, level, facts):
        kept = {literal: entry for literal, entry in self.trail.items() if entry[0] <= level}
        assert facts["undone"] == len(self.trail) - len(kept)
        self.trail, self.level = kept, level

    def check_source(self, facts):
        clause = set(facts["clause"])
        if facts["reason"] == LEARNED:
            assert clause in self.learned
        elif facts["reason"] != BOUND:
            assert clause == self.clauses[facts["reason"]]
        else:
            self.kinds["bound"] += 1
            models = all_models(self.formula)
            better = models[models @ self.formula.weights > self.best]
            assert all(any(row[abs(x) - 1] == (x > 0) for x in clause) for row in better)
            below = [row for row in better if all(row[abs(x) - 1] == (x > 0) for x in self.trail)]
            assert all(row @ self.formula.weights <= facts["reach"] for row in below)
        return clause

    def propagation(self, facts, text):
        literal, clause = facts["literal"], self.check_source(facts)
        assert abs(literal) in self.free()
        assert {x for x in clause if -x not in self.trail} == {literal}
        assert self.formula.literal_name(literal) in text
        self.trail[literal] = self.level, clause

    def decision(self, facts, text):
        literal, free, rule = facts["literal"], self.free(), self.search.settings["branching"]
        assert all(sum(-x not in self.trail for x in clause) > 1 for clause in self.unresolved())
        assert abs(literal) in free
        assert facts["free"] == len(free)
        if len(free) == 1:
            assert "last" in text
        elif rule == "ordered":
            assert abs(literal) == free[0]
        elif rule == "dlis":
            counts = Counter(x for clause in self.unresolved() for x in clause if abs(x) in free)
            assert facts["score"] == counts[literal] == max(counts.values(), default=0)
        elif rule == "frequent":
            counts = Counter(abs(x) for clause in self.clauses if len(clause) == 3 for x in clause)
            assert facts["score"] == counts[abs(literal)] == max(counts[v] for v in free)
        elif rule == "vsids":
            assert facts["score"] == pytest.approx(self.activity[abs(literal)], abs=1e-6)
            assert facts["score"] == pytest.approx(max(self.activity[v] for v in free), abs=1e-6)
        self.level += 1
        self.trail[literal] = self.level, None

    def level_of(self, false):
        return self.trail[-false][0]

    def conflict(self, facts, text):
        clause = self.check_source(facts)
        assert all(-literal in self.trail for literal in clause)
        assert (facts["level"] == 0) == self.search.finished
        involved = set(clause)
        if "learned" in facts:
            involved |= self.check_learning(clause, facts)
        self.activity = Counter({v: 0.95 * activity for v, activity in self.activity.items()})
        self.activity.update({abs(literal) for literal in involved})

    def check_learning(self, clause, facts):
        shown, level = self.search.stepper.insight(detailed=True).conflict, max(map(self.level_of, clause))
        clause, involved, resolvents = {x for x in clause if self.level_of(x)}, set(), []
        for literal in reversed(self.trail):
            if sum(self.level_of(x) == level for x in clause) == 1:
                break
            if -literal in clause:
                reason = self.trail[literal][1] - {literal}
                clause = clause - {-literal} | {x for x in reason if self.level_of(x)}
                involved |= clause
                resolvents.append(clause)
        (asserted,) = (x for x in clause if self.level_of(x) == level)
        glue = len({self.level_of(x) for x in clause})
        if self.search.settings["minimisation"]:
            clause = {x for x in clause if x == asserted or not self.implied(x, clause)}
        backjump = max((self.level_of(x) for x in clause - {asserted}), default=0)
        assert (set(facts["learned"]), facts["uip"], facts["glue"]) == (clause, -asserted, glue)
        assert (set(shown.learned), shown.uip, shown.backjump) == (clause, -asserted, backjump)
        assert [set(step.resolvent) for step in shown.resolutions] == resolvents
        nodes = [node.literal for node in shown.nodes]
        assert nodes == [literal for literal in self.trail if literal in nodes]
        assert all(set(node.causes) <= set(nodes) for node in shown.nodes)
        self.pending = clause, backjump
        return involved

    def implied(self, false, clause):
        reason = self.trail[-false][1]
        return reason is not None and all(
            x in clause or not self.level_of(x) or self.implied(x, clause) for x in reason - {-false}
        )

    def backjump(self, facts, text):
        clause, level = self.pending
        assert (set(facts["learned"]), facts["level"]) == (clause, level)
        self.learned.append(clause)
        self.undo(level, facts)

    def backtrack(self, facts, text):
        decision = next(literal for literal, entry in self.trail.items() if entry[0] == self.level)
        assert facts["literal"] == -decision
        self.undo(self.level - 1, facts)
        self.trail[-decision] = self.level, None

    def restart(self, facts, text):
        assert facts["kept"] == len(self.learned)
        self.undo(int(self.search.readings()["level"]), facts)

    def walk(self, facts, text):
        phases = self.search.stepper.state.walk_phases
        false = sum(all(phases[abs(x) - 1] != (x < 0) for x in clause) for clause in self.clauses)
        assert facts["false"] == false
        self.undo(self.level if false else 0, facts)

    def reduction(self, facts, text):
        kept = self.search.stepper.insight(detailed=True).learned
        clauses = [set(part.tolist()) for part in np.split(kept.literals, kept.starts[1:-1])]
        assert all(clause in self.learned for clause in clauses)
        assert (facts["kept"], facts["deleted"]) == (len(clauses), len(self.learned) - len(clauses))
        self.learned = clauses

    def model(self, facts, text):
        assert not self.free()
        assert not self.unresolved()
        assert (facts["decisions"], facts["conflicts"]) == (self.kinds["decision"], self.kinds["conflict"])
        if self.formula.weights is not None:
            self.best = sum(int(self.formula.weights[x - 1]) for x in self.trail if x > 0)
            assert f"weight {self.best:,}" in text


@pytest.mark.parametrize("branching", BRANCHING)
@pytest.mark.parametrize(("name", "preset"), [("cdcl", "default"), ("cdcl", "classic"), ("dpll", "default")])
def test_each_step_follows_from_the_state_before(name, preset, branching):
    kinds = Counter()
    for seed in range(3):
        formula = random_formula(seed, 30, 120, (2, *[3] * 12, 4, 5))
        kinds += Auditor(solvers.start(formula, name, preset=preset, branching=branching)).run(400)
    assert min(kinds["decision"], kinds["propagation"], kinds["conflict"]) > 3


def test_restarts_walks_and_deletion_too(monkeypatch):
    for constant in ("FIRST_MODE", "FIRST_REDUCTION", "FIRST_WALK"):
        monkeypatch.setattr(f"solvers.cdcl.load.{constant}", 20)
    kinds = Auditor(solvers.start(random_formula(3, 110, 500))).run(10_000)
    assert min(kinds["restart"], kinds["reduction"], kinds["walk"]) > 0


@pytest.mark.parametrize("name", ["cdcl", "dpll"])
def test_the_bound_never_cuts_off_a_better_model(name):
    kinds = Counter()
    for seed in range(12):
        kinds += Auditor(solvers.start(random_formula(seed, 11, 18, (2, 3), weighted=True), name)).run()
    assert kinds["bound"] > 30


def test_puzzles_speak_their_own_words():
    words = {"names": ["r1c1 is 1", "r1c2 is 1"], "negations": ["r1c1 is not 1", "r1c2 is not 1"]}
    search = solvers.start(Formula.from_clauses([[1], [-1, -2]], labels=["a given", "row 1"], **words))
    search.advance(2)
    assert search.explain().text == (
        "Propagate “r1c2 is not 1”: since “r1c1 is 1” holds, it is the only way left to satisfy “row 1”."
    )


def test_the_cdcl_lesson_jumps_over_two_decisions():
    search = lesson_search("cdcl")
    while search.explain().kind != "conflict":
        search.advance(1)
    conflict = search.stepper.insight(detailed=True).conflict
    assert (conflict.level, conflict.uip, conflict.learned, conflict.backjump) == (4, 5, (-5, -1), 1)
    search.seek(32)
    assert search.finished


def test_the_dpll_lesson_repeats_a_subtree():
    search = lesson_search("dpll")
    search.seek(32)
    insight = search.stepper.insight(detailed=True)
    assert search.finished
    assert insight.tree.literals.tolist() == [1, 2, 3, -3, -2, 3, -3, -1, 2]
    assert insight.tree.parents.tolist() == [-1, 0, 1, 1, 0, 4, 4, -1, 7]
    assert insight.tree.refuted.tolist() == [True] * 7 + [False] * 2
    assert insight.trail.reasons.tolist()[:2] == [OTHER_BRANCH, DECISION]


def test_a_large_tree_keeps_the_current_path():
    search = solvers.start(random_formula(1, 200, 900), "dpll", branching="ordered")
    for _ in range(20):
        search.advance(9973)
        insight = search.stepper.insight(detailed=False)
        tree, path, node = insight.tree, [], insight.tree.current
        while node != -1:
            path.insert(0, tree.literals[node])
            node = tree.parents[node]
        assert path == insight.trail.literals[insight.trail.reasons < 0].tolist()
        assert len(tree.literals) < 1000
        assert (tree.parents < np.arange(len(tree.parents))).all()


@pytest.mark.parametrize("name", ["cdcl", "dpll"])
def test_breakpoints_stop_on_every_new_value_and_on_unit_clauses(name):
    formula = random_formula(3, 70, 320)
    stepped, clause, expected = solvers.start(formula, name), formula.clause(5), []
    before = stepped.assignment
    while stepped.advance(1):
        values = stepped.assignment
        new = set(np.flatnonzero((values != before) & (values >= 0)) + 1)
        false = sum(values[abs(x) - 1] == (x < 0) for x in clause)
        true = any(values[abs(x) - 1] == (x > 0) for x in clause)
        if 8 in new or (new & set(map(abs, clause)) and false >= 2 and not true):
            expected.append(stepped.steps)
        before = values
    search, stops = solvers.start(formula, name), []
    while not search.finished:
        search.advance_slice(10**9, Breakpoints(variables=frozenset({7}), clauses=frozenset({5})))
        stops += [search.steps] * (search.stopped_by == Event.BREAKPOINT)
    assert stops == expected != []


def test_what_if_takes_the_next_decision_or_says_why_not():
    search = lesson_search("cdcl")
    search.seek(4)
    for literal, reason in [(-1, "is on the trail"), (9, "conflict comes before"), (10, "no variable 10")]:
        with pytest.raises(ParameterError, match=reason):
            search.branch(literal)
    search.seek(0)
    search.branch(4)
    search.seek(1)
    assert "decide x4 on level 1: you chose it" in search.explain().text
    with pytest.raises(ParameterError, match="Propagation forces “x6”"):
        search.branch(-6)


def test_the_plotted_series_equal_the_readings_of_each_step():
    formula = replace(random_formula(2, 16, 40), weights=range(-3, 13))
    whole, stepped, readings = solvers.start(formula), solvers.start(formula), {}
    whole.advance(1000)
    while stepped.advance(1):
        readings[stepped.steps] = stepped.stepper.readings()
    for name in ("satisfied", "trail", "level", "backjump", "learned_size", "glue", "weight", "best_weight"):
        curve = whole.history.curve(name)
        assert curve.mean.tolist() == [readings[step][name] for step in curve.steps] != []
