"""Questions about the next step, judged against the run and against the definitions."""

import numpy as np
import pytest

import solvers
from solvers import Formula, check, registry
from solvers.questions.examiner import Examiner
from solvers.questions.question import Form
from tests.formulas import random_formula

BYSTANDERS = [[-4, 5], [-5, 6], [-1, -5, 7], [-6, -7, 8], [-6, -7, -8], [2, 3]]


def asked(search, steps):
    examiner = Examiner(search)
    while search.steps < steps and not search.finished:
        yield from examiner.questions()
        search.advance(1)


def at(clauses, name, step, **settings):
    search = solvers.start(Formula.from_clauses(clauses), name, preset="classic", **settings)
    search.seek(step)
    return {question.topic: question for question in Examiner(search).questions()}


def every_answer(question, formula):
    literals = [sign * number for number in range(1, formula.variables + 1) for sign in (1, -1)]
    return {
        Form.NUMBER: [-1, 0, 0.5, 1, 2, 3, 50, 100, 1e300],
        Form.VARIABLE: range(formula.variables),
        Form.LITERAL: literals,
        Form.CLAUSE: range(formula.clauses),
        Form.LITERALS: [frozenset(), *(frozenset({each}) for each in literals)],
    }[question.form]


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("name", registry.NAMES)
def test_every_algorithm_asks_and_gives_a_reason_for_any_answer(name, weighted):
    formula, count = random_formula(2, 16, 70, weighted=weighted), 0
    for question in asked(solvers.start(formula, name), 25):
        count += 1
        assert question.judge(question.answer).right, question.prompt
        verdicts = [question.judge(answer) for answer in every_answer(question, formula)]
        assert all(verdict.reason.endswith(".") for verdict in verdicts)
        assert not all(verdict.right for verdict in verdicts) or question.topic == "best"
    assert count >= 3


def test_asking_leaves_the_run_and_its_history_alone():
    formula = random_formula(2, 30, 130)
    search, plain = (solvers.start(formula, "walksat") for _ in range(2))
    assert list(asked(search, 20))
    plain.advance(20)
    assert (search.history.end, search.explain()) == (20, plain.explain())


def test_any_forced_literal_and_any_of_its_reasons_is_right():
    questions = at([[-1, 2], [-1, 3], [2, -1], [4, 5, -1]], "dpll", 1)
    assert [each for each in (1, -1, 2, -2, 3, -3, 4) if questions["forced"].judge(each).right] == [2, 3]
    assert "forces its opposite" in questions["forced"].judge(-2).reason
    assert "clause 4 is still open, with x4 and x5 unassigned" in questions["forced"].judge(4).reason
    reasons = [each for each in range(4) if questions["reason"].judge(each).right]
    assert reasons == {2: [0, 2], 3: [1]}[questions["forced"].answer]


@pytest.mark.parametrize(
    ("topic", "answer", "right", "words"),
    [
        ("false", 4, True, "Clause 5 is false"),
        ("false", 3, False, "satisfied by x8"),
        ("uip", 4, True, "passes through x5"),
        ("uip", 3, False, "x4 is a UIP, but"),
        ("uip", 5, False, "x4 → x5 → x7"),
        ("uip", 0, False, "from level 1"),
        ("learned", {-5, -1}, True, "learns (¬x5 ∨ ¬x1)"),
        ("learned", {5, 1}, False, "opposites"),
        ("learned", {-6, -7}, False, "¬x6 and ¬x7 must go"),
        ("learned", {-5}, False, "from level 1 is missing"),
        ("learned", {-5, -1, -2}, False, "No arrow from x2"),
        ("backjump", 1, True, "the earliest"),
        ("backjump", 3, False, "earlier level too"),
        ("backjump", 0, False, "also undo x1"),
    ],
)
def test_the_analysis_of_a_conflict(topic, answer, right, words):
    verdict = at(BYSTANDERS, "cdcl", 8, branching="ordered")[topic].judge(answer)
    assert verdict.right == right
    assert words in verdict.reason


def test_the_best_flips_are_those_that_leave_most_clauses_true():
    formula, ties = random_formula(4, 12, 60), 0
    search = solvers.start(formula, "gsat", preset="classic")
    for question in asked(search, 30):
        flips = search.assignment ^ np.eye(12, dtype=np.int8)
        true = np.array([np.count_nonzero(check.true_counts(formula, each)) for each in flips])
        assert [question.judge(each).right for each in range(12)] == (true == true.max()).tolist()
        ties += (true == true.max()).sum() > 1
    assert ties


def test_the_tabu_flips_are_the_latest_and_the_table_agrees_with_the_views():
    settings = {"neighbours": "all", "tenure": "2", "tenure_spread": "0", "aspiration": False}
    search = solvers.start(random_formula(4, 10, 70), "tabu", **settings)
    questions = 0
    for question in asked(search, 12):
        told, columns = search.explain(), search.stepper.insight(True).variables
        if question.topic == "tabu":
            latest = columns["Last flipped"] > max(search.steps - 2, 0)
            assert [question.judge(each).right for each in range(10)] == latest.tolist()
            now = [row[told.columns.index("Tabu now")] == "yes" for row in told.rows]
            assert now == columns["Tabu"][list(told.facts["candidates"])].tolist()
            questions += 1
    assert questions == 11


def test_the_chance_of_acceptance_is_that_of_the_run():
    search, losses = solvers.start(random_formula(4, 12, 70), "annealing"), 0
    for question in asked(search, 40):
        if question.topic == "acceptance" and 5 < question.answer < 95:
            twin = search.excursion(search.steps)
            twin.seek(search.steps + 1)
            facts = twin.explain().facts
            exact = 100 * np.exp(facts["change"] / facts["temperature"])
            assert [question.judge(each).right for each in (round(exact), exact + 4, 100)] == [1, 0, 0]
            losses += 1
    assert losses


@pytest.mark.parametrize("name", registry.NAMES)
def test_a_variable_is_steerable_unless_both_its_literals_are_refused(name):
    clauses = [random_formula(3, 14, 55).clause(each) for each in range(55)]
    search = solvers.start(Formula.from_clauses([*clauses, [15]]), name)
    while search.steps < 60 and not search.finished:
        refusal = search.stepper.refusal
        allowed = [not (refusal(each) and refusal(-each)) for each in range(1, 16)]
        assert search.stepper.steerable().tolist() == allowed
        search.advance(1)
