"""Conversions and the answers that rest on them, against truth tables."""

import random
from itertools import combinations

import numpy as np
import pytest

import solvers
from solvers import InputError, check, counting
from solvers.cores import minimal_core, statement_of
from solvers.counting import backbone, count_models, models
from solvers.formats.reader import CONVERSIONS, parse
from solvers.logic.entailment import follows, follows_from_rest
from solvers.refutation import refute
from tests.formulas import all_models, random_formula
from tests.statements import NAMES, holds, random_tree, rows, text_of

each_conversion = pytest.mark.parametrize("conversion", CONVERSIONS)


def typed(seed, statements, conversion, depth=3):
    rng = random.Random(seed)
    trees = [random_tree(rng, depth) for _ in range(statements)]
    text = "\n".join(f"({text_of(tree, rng)})" for tree in trees)
    return trees, parse(text, conversion=conversion)


def clauses_of(formula):
    return [formula.clause(index) for index in range(formula.clauses)]


@each_conversion
def test_models_counts_and_fixed_variables(conversion):
    for seed in range(70):
        trees, formula = typed(seed, 1 + seed % 2, conversion)
        names = formula.names[: formula.own_variables]
        expected = rows(trees, names)
        found = [tuple(model[: len(names)] == 1) for model in models(formula, 100)]
        assert set(names) <= set(NAMES) and sorted(found) == sorted(expected), formula.text
        assert count_models(formula, 100) == len(expected)
        columns = [set(column) for column in zip(*expected, strict=True)]
        fixed = [n if True in column else -n for n, column in enumerate(columns, 1) if len(column) == 1]
        assert backbone(formula) == (fixed if expected else None)
        table = sorted(rows([], names))
        truths = formula.truths(np.array(table, int).reshape(len(table), -1))
        assert {row for row, true in zip(table, truths, strict=True) if true.all()} == expected


def test_unbracketed_statements_are_recognised_as_logic():
    rng = random.Random(5)
    for _ in range(200):
        tree = (rng.choice(["or", "and", "implies"]), random_tree(rng, 1), random_tree(rng, 1))
        formula = parse(text_of(tree, rng))
        assert count_models(formula, 99) == len(rows([tree], formula.names[: formula.own_variables]))


@each_conversion
def test_every_count_of_a_list(conversion):
    for word in ("atmost", "atleast", "exactly"):
        for k in range(7):
            for sign in ("", "~"):
                formula = parse(f"{sign}{word} {k} of ({', '.join(NAMES)})", conversion=conversion)
                tree = (word, k, *NAMES)
                assert count_models(formula, 99) == len(rows([("not", tree) if sign else tree]))


@each_conversion
def test_cnf_stays_as_it_is(conversion):
    formula = parse("(b | ~a | b) & (a | ~a)\n{a, c}, {a, c}\n¬c", conversion=conversion)
    assert clauses_of(formula) == [[1, -2, 1], [2, -2], [2, 3], [2, 3], [-3]]
    assert formula.origins.tolist() == [0, 0, 1, 2, 3] and formula.lines.tolist() == [1, 2, 2, 3]


def test_saved_runs_rely_on_this_order_of_clauses():
    text = "(a & b) | t1\na <-> ~b\natmost 1 of a, b"
    assert clauses_of(parse(text)) == [[1, 3], [2, 3], [-1, -2], [1, 2], [-1, -2]]
    formula = parse(text, conversion="tseitin")
    assert clauses_of(formula)[:6] == [[4, -1, -2], [-4, 1], [-4, 2], [4, 3], [-1, -2], [1, 2]]
    assert formula.names[3] == "tt1[a ∧ b]" and formula.clause_name(3) == "statement 1: (a & b) | t1"
    pairs = [" | ".join(f"a{n} & b{n}" for n in range(size)) for size in (6, 7)]
    assert [parse(each).helpers for each in pairs] == [0, 7]


def test_the_limit_on_distribution():
    text = "x\n  " + " | ".join(f"a{n} & b{n}" for n in range(60))
    with pytest.raises(InputError, match=r"line 2, column 3: .*limit of 10,000 clauses.*Tseitin"):
        parse(text, conversion="distribution")
    assert parse(text, conversion="tseitin").clauses == 182


@each_conversion
def test_weights_give_the_least_cost(conversion):
    for seed in range(30):
        rng = random.Random(seed)
        hard, soft = random_tree(rng, 2), [(rng.randint(0, 9), random_tree(rng, 2)) for _ in range(4)]
        lines = [f"weight {weight}: {text_of(tree, rng)}" for weight, tree in soft]
        formula = parse("\n".join([*lines, text_of(hard, rng)]), conversion=conversion)
        search = solvers.start(formula)
        search.advance(10**6)
        assignments = [dict(zip(NAMES, row, strict=True)) for row in rows([hard])]
        costs = [sum(weight for weight, tree in soft if not holds(tree, each)) for each in assignments]
        assert search.result().cost == min(costs, default=None)
        assert len(formula.names) == formula.variables
        assert not costs or {name.lstrip("-") for name in search.result().model} <= set(NAMES)


def assert_refutes(formula, lines, core):
    for place, line in enumerate(lines):
        if line.clause is None:
            one, other = (set(lines[parent].literals) for parent in line.parents)
            assert max(line.parents) < place and {abs(each) for each in one if -each in other} == {line.pivot}
            assert set(line.literals) == (one | other) - {line.pivot, -line.pivot}
        else:
            assert set(line.literals) == set(formula.clause(line.clause))
            assert statement_of(formula)[line.clause] in core
    assert lines[-1].literals == ()


@each_conversion
def test_cores_are_minimal_and_refuted(conversion):
    refuted = 0
    for seed in range(60):
        trees, formula = typed(seed, 7, conversion, depth=2)
        core = minimal_core(formula)
        assert (core is None) == bool(rows(trees))
        if core is not None:
            chosen = [trees[index] for index in core]
            assert not rows(chosen) and all(map(rows, combinations(chosen, len(core) - 1)))
            if lines := refute(formula, np.flatnonzero(np.isin(formula.origins, core)).tolist()):
                assert_refutes(formula, lines, core)
                refuted += 1
    assert refuted > 20


def test_cores_of_plain_clauses():
    for seed in range(40):
        formula = random_formula(seed, 7, 50, lengths=(2, 3, 3), messy=True)
        if (core := minimal_core(formula)) is None:
            assert len(all_models(formula))
            continue
        for dropped in (None, *core):
            part = solvers.Formula.from_clauses([formula.clause(each) for each in core if each != dropped], 7)
            assert bool(len(all_models(part))) == (dropped is not None)
        assert_refutes(formula, refute(formula, core), core)


def test_what_follows():
    outcomes = set()
    for seed in range(60):
        (*trees, claim), whole = typed(seed, 4, "tseitin", depth=2)
        premises, _, asked = whole.text.rpartition("\n")
        for found in (follows_from_rest(whole, 3), follows(parse(premises), asked)):
            outcomes.add((found.premises is None, found.is_vacuous))
            assert found.is_vacuous == (not rows(trees))
            if found.premises is None:
                assert all(holds(tree, found.counterexample) for tree in [*trees, ("not", claim)])
            elif not found.is_vacuous:
                used = [trees[index] for index in found.premises]
                assert not rows([*used, ("not", claim)])
                assert all(rows([*used[:n], *used[n + 1 :], ("not", claim)]) for n in range(len(used)))
    assert len(outcomes) == 3


def test_questions_about_dimacs():
    formula = parse("p cnf 3 4\n1 0\n-1 2 0\n2 3 0\n-3 0")
    assert follows(formula, "1 & x2").premises == [0, 1]
    assert follows_from_rest(formula, 2).premises == [0, 1]
    values = np.array(list(follows_from_rest(formula, 3).counterexample.values()), np.int8)
    assert check.true_counts(formula, values).astype(bool).tolist() == [True, True, True, False]


def test_unused_variables_multiply_the_count():
    formula = parse("p cnf 70 1\n1 3 0")
    assert [count_models(formula, limit) for limit in (5, 2**80)] == [5, 3 * 2**68]


def test_a_count_in_parts_is_the_same(monkeypatch):
    monkeypatch.setattr(counting, "_BATCH", 3)
    for seed in range(20):
        formula = random_formula(seed, 9, seed)
        total = len(all_models(formula))
        assert [count_models(formula, limit) for limit in (999, 17)] == [total, min(total, 17)]
    assert count_models(parse("exactly 3 of a b c d e f g", conversion="tseitin"), 99) == 35


@pytest.mark.parametrize("text", ["p -> q\np or q", "-p q\np q", "h -1 2 0\n3 1 2 0\nh 1 2 0"])
def test_the_truth_table(text):
    table = counting.truth_table(parse(text))
    cells = np.column_stack([table.assignments, table.truths, table.is_model])
    assert cells.tolist() == [[1, 1, 1, 1, 1], [1, 0, 0, 1, 0], [0, 1, 1, 1, 1], [0, 0, 1, 0, 0]]
