import numpy as np
import pytest

from solvers import Formula, InputError, Status
from solvers.formats.answers import parse_answer
from solvers.formats.reader import parse
from solvers.formats.writer import answer, named_cnf
from solvers.result import Claim, checked

NUMBERED = parse("p cnf 3 1\n1 2 3 0")
WORDS = parse("v -c s")
DIGITS = parse("111 -112 113")
PHRASES = Formula.from_clauses([[1, 2, 3]], names=["r1c1 is 1", "r1c1 is 2", "r1c1  is 2"])

READ = {
    "competition": (NUMBERED, "c hello 2\no 5\ns SATISFIABLE\nv 1 -2\r\nV 3 0\n", [1, 0, 1]),
    "minisat": (NUMBERED, "SAT\n1 -2 3 0\n", [1, 0, 1]),
    "bits": (NUMBERED, "s OPTIMUM FOUND\nv 011\n", [0, 1, 1]),
    "partial": (NUMBERED, "v 1 -2 0", [1, 0, -1]),
    "only-the-true": (NUMBERED, "2", [0, 1, 0]),
    "names-like-keywords": (WORDS, "v\nc\n-s\n", [1, 1, 0]),
    "names-that-are-numbers": (DIGITS, "-111\n112\n-113", [0, 1, 0]),
    "one-name-like-bits": (DIGITS, "111", [1, 0, 0]),
    "numbers-for-a-named-formula": (DIGITS, "v -1 -2 3 0", [0, 0, 1]),
    "phrases-as-exported": (PHRASES, "r1c1_is_1\n-r1c1_is_2\nr1c1_is_2_3", [1, 0, 1]),
}


@pytest.mark.parametrize("case", READ)
def test_forms_of_answer(case):
    formula, text, values = READ[case]
    assert parse_answer(text, formula).tolist() == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c\ns UNSATISFIABLE", "line 2: the answer has no model"),
        ("INDET", "no model"),
        ("s SATISFIABLE", "no answer"),
        ("v 1 2\nv 4 0", "line 2: the formula has no variable '4'"),
        ("1\n-1", "line 2: .* both true and false"),
    ],
    ids=["unsatisfiable", "unknown", "no-values", "foreign-variable", "contradiction"],
)
def test_bad_answers(text, message):
    with pytest.raises(InputError, match=message):
        parse_answer(text, NUMBERED)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (NUMBERED, "s SATISFIABLE\nv 1 -2 3 0\n"),
        (WORDS, "s SATISFIABLE\nv v -c s 0\n"),
        (DIGITS, "s SATISFIABLE\nv 111 -112 113 0\n"),
        (PHRASES, "s SATISFIABLE\nv 1 -2 3 0\n"),
        (parse("p mwcnf 3 0\nw 5 6 7 0"), "o 12\ns SATISFIABLE\nv 1 -2 3 0\n"),
        (parse("h 1 0\n4 2 0\n3 1 2 0"), "o 4\ns SATISFIABLE\nv 1 -2 0\n"),
    ],
    ids=["numbered", "words", "digits", "phrases", "weight", "cost-without-selectors"],
)
def test_answers_are_written_and_read_back(formula, text):
    result = checked(formula, Claim(Status.SATISFIABLE, np.array([1, 0, 1], np.int8)))
    assert answer(result) == text
    assert parse_answer(text, formula).tolist()[:2] == [1, 0]


def test_no_model_no_values():
    assert answer(checked(NUMBERED, Claim(Status.UNKNOWN))) == "s UNKNOWN\n"


@pytest.mark.parametrize("text", ["p cnf 1 1\n0", "p cnf 0 0", "p mwcnf 1 1\nw 1 0\n1 0"])
def test_named_cnf_refuses_what_it_would_lose(text):
    with pytest.raises(InputError, match="cannot hold"):
        named_cnf(parse(text))
