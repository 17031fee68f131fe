"""How typed logic is read. `/` between spaces is a line break."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers import InputError
from solvers.formats.reader import parse
from solvers.logic.parser import parse_logic
from solvers.logic.spelling import KIND_OF
from solvers.logic.tree import MAX_DEPTH, written
from tests.statements import random_tree, text_of


def bracketed(text):
    return " / ".join(written(each.tree) for each in parse(text.replace(" / ", "\n")).statements)


READ = {
    "p v q / ~p v r / ~q / ~r": "p ∨ q / ¬p ∨ r / ¬q / ¬r",
    "(p ∨ q) ∧ ¬r": "(p ∨ q) ∧ ¬r",
    "x1 ∨ x2": "x1 ∨ x2",
    "~a & b | c xor d -> e -> f <-> g": "((((¬a ∧ b) ∨ c) ⊕ d) → (e → f)) ↔ g",
    "c v d / c -> e": "c ∨ d / c → e",
    "v v v & w V u": "v ∨ (v ∧ w) ∨ u",
    "exactly_one(a, b)": "exactly 1 of (a, b)",
    "(a&b)v(c)v~d": "(a ∧ b) ∨ c ∨ ¬d",
    "p v~q": "p ∨ ¬q",
    "p|-q / p-->q / --p": "p ∨ ¬q / p → q / ¬¬p",
    "NOT(p) / not not q": "¬p / ¬¬q",
    "~ p / ¬ q": "¬p / ¬q",
    "(a + b)' * c''": "¬(a ∨ b) ∧ ¬¬c",
    r"$\left(x_{1} \land \neg x_{2}\right) \to \top$": "(x_{1} ∧ ¬x_{2}) → ⊤",
    "at(1, 2) -> q[3][4] | žluť₁": "at(1,2) → (q[3][4] ∨ žluť₁)",
    "if p or q then r": "(p ∨ q) → r",
    "p & 1 / 0 | p": "p ∧ ⊤ / ⊥ ∨ p",
    "1 | 0": "⊤ ∨ ⊥",
    "[p | 1]": "p ∨ ⊤",
    "1 v -2": "1 ∨ ¬2",
    "false": "⊥",
    "{[(p -> q) & p] -> q}": "((p → q) ∧ p) → q",
    "(a & /  b) # why / // more / % more": "a ∧ b",
    "1. p -> q. / 2) p / (3) ~q": "p → q / p / ¬q",
    "(1) v (2)": "1 ∨ 2",
    "p -> q, p; ~q;": "p → q / p / ¬q",
    "{a, ¬b}, {b}": "a ∨ ¬b / b",
    "{a,b} {c}": "a ∨ b / c",
    "S = {{a}, {b}, {}}": "a / b / ⊥",
    "{p -> q, p}": "p → q / p",
    "[[1, -2], [2]]": "1 ∨ ¬2 / 2",
    "[ / [1], / [-1], / ]": "1 / ¬1",
    "[1,2] / [-1]": "1 ∨ 2 / ¬1",
    "[(1, -2), (2, 3)]": "1 ∨ ¬2 / 2 ∨ 3",
    "[[]]": "⊥",
    "atmost 1 of a, ~b, c": "atmost 1 of (a, ¬b, c)",
    "At least two of a b c": "atleast 2 of (a, b, c)",
    "exactly(1, [a, b]) -> c": "exactly 1 of (a, b) → c",
    "atmost(1,a,b)": "atmost 1 of (a, b)",
    "c | exactly 1 {a & b, c}": "c ∨ exactly 1 of (a ∧ b, c)",
    "weight 5: a": "a",
}


@pytest.mark.parametrize("text", READ)
def test_what_people_write(text):
    assert bracketed(text) == READ[text]
    assert parse(text.replace(" / ", "\n")).warnings == ()


WARNED = {
    "a ^ b": ("a ∧ b", "'^' was read as 'and'"),
    "p & F": ("p ∧ ⊥", "'F' was read as false"),
    "P & F": ("P ∧ F", "'F' was read as a variable"),
    "AB + C": ("AB ∨ C", "A*B"),
    "(PvQ) & R": ("PvQ ∧ R", "spaces around the v"),
    "oneof(a,b) & a & b": ("oneof(a,b) ∧ a ∧ b", "nothing to do with"),
    "p -> P": ("p → P", "different variables"),
    "- a -> b / - a": ("¬a → b / ¬a", "bullet"),
    "a -> b / a, b": ("a → b / a / b", "the comma separates statements"),
    "c the rules / a v b": ("a ∨ b", "comment"),
    "p / p'": ("p / ¬p", "--format named"),
}


@pytest.mark.parametrize("text", WARNED)
def test_doubtful_readings_are_warned_of(text):
    reading, warning = WARNED[text]
    assert bracketed(text) == reading
    assert warning in " ".join(parse(text.replace(" / ", "\n")).warnings)


REFUSED = {
    "p & & q": (1, 5, "after '&'"),
    "a / p ->": (2, 5, "the end of the line"),
    "p & / q": (1, 4, "the end of the line"),
    "(p v q": (1, 1, "never closed"),
    "a & (p v q / ~p": (1, 5, "never closed"),
    "[[1, 2] / [-1]]": (2, 1, "between ']' and '['"),
    "p v q)": (1, 6, "closes no bracket"),
    "(p | q]": (1, 7, "expected ')'"),
    "-> q": (1, 1, "cannot start"),
    "it rains -> wet": (1, 4, "between 'it' and 'rains'"),
    "(a + b)(c + d)": (1, 8, "expected an operator"),
    "p ∧ @": (1, 5, "'@'"),
    "p nand q": (1, 3, "not (a and b)"),
    "p -> q, p |- q": (1, 11, "conclusion"),
    "∀x P(x) → Q(x)": (1, 1, "quantifiers"),
    "5: p -> q": (1, 2, "weight 5:"),
    "weight -5: p | q": (1, 8, "whole number"),
    "weight 1: a, b": (1, 14, "one statement"),
    "(a, b)": (1, 1, "round brackets"),
    "{a, b} -> c": (1, 1, "a list cannot"),
    "{{a, b}, c}": (1, 10, "brackets of its own"),
    "[[1, 2, 0]]": (1, 9, "0 could be"),
    "[]": (1, 1, "empty clause"),
    "p & ()": (1, 5, "nothing between"),
    "atmost 1 of a, b -> c": (1, 18, "needs brackets"),
    "atmost 1 of (a & b), c": (1, 22, "one pair of brackets"),
    "atmost(a, b) & c": (1, 1, "atmost 2 of"),
}


@pytest.mark.parametrize("text", REFUSED)
def test_an_error_points_at_its_column(text):
    with pytest.raises(InputError) as caught:
        parse(text.replace(" / ", "\n"))
    line, column, cause = REFUSED[text]
    assert (caught.value.line, caught.value.column) == (line, column) and cause in caught.value.cause


@pytest.mark.parametrize("conversion", ["distribution", "tseitin"])
@pytest.mark.parametrize("around", ["~{}", "a -> {}", "({}) <-> a", "atleast 1 of ({}, a)"])
def test_the_limit_on_nesting(around, conversion):
    text = "a"
    for _ in range(MAX_DEPTH):
        text = around.format(text)
    assert written(parse(text, conversion=conversion).statements[0].tree)
    with pytest.raises(InputError, match="limit of 100"):
        parse(around.format(text))


def test_long_chains_and_idle_brackets_are_not_nesting():
    assert parse(" & ".join(f"x{n}" for n in range(3000))).clauses == 3000
    assert parse("(" * 3000 + "p" + ")" * 3000).clauses == 1


def test_what_is_written_reads_back_the_same():
    rng = random.Random(1)
    for _ in range(300):
        once = written(parse_logic(text_of(random_tree(rng), rng)).statements[0].tree)
        assert written(parse_logic(once).statements[0].tree) == once


WORDS = [*KIND_OF, *"abcv01T \n.:#", "x(1)", "atmost 1", "exactly(2,", "weight 3:", "2"]


@settings(max_examples=250, deadline=None, derandomize=True, database=None)
@given(st.lists(st.sampled_from(WORDS) | st.sampled_from("ab()[]{}, \n") | st.text(max_size=2), max_size=12))
def test_any_text_gives_a_formula_or_an_error_inside_it(words):
    text = "".join(words)
    for format in ("auto", "logic"):
        try:
            formula = parse(text, format=format)
        except InputError as error:
            assert (error.column or 0) <= len(text) + 1 and str(error).isprintable()
        else:
            assert formula.names is None or len(formula.names) == formula.variables
