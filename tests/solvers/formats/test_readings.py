"""Texts with two readings, relatives of DIMACS, and formats that are only named. `/` is a line break."""

import random
from pathlib import Path

import pytest

import solvers
from solvers import InputError, ParameterError
from solvers.cores import minimal_core
from solvers.counting import models
from solvers.formats.reader import parse


def parsed(text, format="auto"):
    return parse(text.replace(" / ", "\n"), format=format)


def answer(formula):
    search = solvers.start(formula)
    search.advance(10**6)
    result = search.result()
    return result.model if formula.weights is None else result.cost or result.weight


FILES = {
    "infix-v.txt": (None, ""),
    "infix-glued.txt": (None, ""),
    "implies-glued.txt": (None, ""),
    "infix-word.txt": (None, ""),
    "commas.csv": ([1, 2], "'or' for its commas"),
    "count-first-2sat.txt": (None, "line 1: this may be a count"),
    "counts-first.txt": (None, "line 1: this may be a count"),
    "headerless-positive.cnf": (1, "--format cnf or --format wcnf"),
    "headerless.cnf": ([-1, 2], "no header"),
    "knuth-comment.sat": (["-x1", "x2"], "comment"),
    "cnf-with-w-line.cnf": (6, "weighted CNF"),
    "xor.cnf": ([1, -2], ""),
    "float-weights.wcnf": (1, ""),
    "small.cnf.lzma": ([-1, 2], ""),
    "set.tar.gz": ([-1, 2], ""),
}


@pytest.mark.parametrize("name", FILES)
def test_files_that_people_bring(name):
    formula, (expected, warning) = solvers.read(Path(__file__).parent / "cases" / name), FILES[name]
    assert answer(formula) == expected
    assert warning in " ".join(formula.warnings) and bool(warning) == bool(formula.warnings)


READINGS = {
    "u v w / -v": ("named", ""),
    "v u / -u": ("named", ""),
    "u v / -u v w": ("named", ""),
    "u v w / -u -w": ("named", "'v' was read as a name"),
    "v(1) v(2) v(3) / -v(1)": ("named", ""),
    "a xor b / -xor": ("named", ""),
    "x=1 -x=2 / -x=1": ("named", ""),
    "1,1 1,2 / -1,1 -1,2": ("named", ""),
    "at(1,2) / -at(2,1)": ("named", ""),
    "R&D -sales / -R&D": ("named", "'R&D' was read as a name"),
    "-a&b a / -a&b b / a&b -a -b": ("named", "'a&b' was read as a name"),
    "x' -x": ("named", "was read as a name"),
    "x' / -x": ("named", "--format logic"),
    "true -a": ("named", "'true' was read as a name"),
    "a=b / a / -b": ("named", "'a=b' was read as one name"),
    "pvq / ~p / ~q": ("named", "spaces around the v"),
    "[1,2] [-1] -3": ("named", "was read as a name"),
    "~ sat-rand 3 10 / ~ / a ~b": ("named", "comment"),
    "~ rules / a ~b": ("named", "comment"),
    "3 / a b / -a": ("named", "may be a count"),
    "4 1 / 1 -4": ("named", "may be a count"),
    "2 1 -3 / 3 1 2 -4 / 1 -2": ("named", "count of its literals"),
    "1 -2 3 / 2 -3": ("named", ""),
    "1 2 / -1 2 / -2 1": ("named", ""),
    "a-b / -a / b": ("named", "'a-b' was read as one name"),
    "p cnf 2 2 / 4 1 -2 0 / 6 -1 0": ("cnf", "--format wcnf"),
    "x 1,-2 / -x": ("named", "'1,-2' was read as one name"),
    "```text / p v q / ```": ("logic", ""),
    "rain,-wet": ("csv", "commas"),
    '"a"; "-b"; / "b";;': ("csv", "commas"),
    "1, -2, 0 / 2, 0": ("csv", "commas"),
    "-1 2 0 / 1 0 / % / 0": ("cnf", "no header"),
    "1 2 0 -1 0": ("cnf", "no header"),
    "-1 2 0 / x1 2 0": ("cnf", "no header"),
    "p cnf 2 1 / w 1.0 2e1 0 / 1 0": ("mwcnf", "'w' line"),
    "p cnf 2 1 / 1 0 / x -1 2 0": ("cnf", ""),
    "p wcnf 1 2 1e+06 / 1000000.00 1 0 / 3. -1 0": ("wcnf", ""),
}


@pytest.mark.parametrize("text", READINGS)
def test_the_reading_and_its_warning(text):
    formula, (format, warning) = parsed(text), READINGS[text]
    assert formula.format == format
    assert warning in " ".join(formula.warnings) and bool(warning) == bool(formula.warnings)


CHOSEN = {
    ("p v q / ~p / ~q", "named"): [[1, 2, 3], [-1], [-3]],
    ("a|b c / -a -b", "named"): [[1, 2], [-3, -4]],
    ("p v v", "logic"): [[1, 2]],
    ("p; ~q", "logic"): [[1], [-2]],
    ("1,2 / -1,2", "named"): [[1], [-1]],
    ("2 / -2 1 / -2 -1", "counted"): [[-2, 1], [-2, -1]],
    ("2 2 / 1 -2 0 / 2 0", "counted"): [[1, -2], [2]],
    ("one,two / 1,-2", "counted"): [[1, -2]],
    ("1 2 0 / 2 / -1 0", "cnf"): [[1, 2], [2, -1]],
    ("p cnf 1 2 9 / 9 1 0 / 2 -1 0", "wcnf"): [[1]],
}


@pytest.mark.parametrize(("text", "format"), CHOSEN)
def test_a_chosen_format_settles_it(text, format):
    formula = parsed(text, format)
    assert [formula.clause(index) for index in range(formula.clauses)] == CHOSEN[text, format]
    assert (formula.format, formula.warnings) == (format, ())


REFUSED = {
    "a b / -b d / a implies b": "'implies' looks like an operator",
    "a -b / b c / a|b c": "'a|b' looks like an operator",
    "~ p / p q": "line",
    "There are five houses and a dog.": "not a formula",
    "1,2 / 1-,2 / 1,-2": "among numbers",
    "#N/A,2 / 1,-2": "spreadsheet",
    "one,two / 1,-2": "headings",
    "2 2 / 1 -2 0 / 2 0": "--format counted",
    "p cnf 1 1 9 / 9 1 0": "--format wcnf",
    "p cnf 2 1 / 1 x 2 0": "not 'x'",
    "p wcnf 1 1 / 2.5 1 0": "power of ten",
    "p cnf 2 2 / a 1 0 / e 2 0 / 1 2 0": "QDIMACS",
    "p inccnf / 1 2 0 / a -1 0": "iCNF",
    "p cnf 2 1 / 1 2 0 / a -1 0": "iCNF",
    "p cnf 2 1 / w 1 0.3 / 1 2 0": "model counting",
    "p sat 3 / (*(1 2))": "DIMACS SAT",
    "p gcnf 2 1 1 / {1} 1 2 0": "group-oriented",
    "p knf 2 1 / k 1 1 2 0": "KNF",
    "1 2 0 / d 1 2 0": "DRAT",
    "* #variable= 2 #constraint= 1 / +1 x1 +1 x2 >= 1;": "OPB",
    "(declare-const p Bool) / (assert p)": "SMT-LIB",
    "aag 3 2 0 1 1 / 2 / 4": "AIGER",
    "cnf(one, axiom, p | q).": "TPTP",
}


@pytest.mark.parametrize("text", REFUSED)
def test_refusals(text):
    with pytest.raises(InputError) as caught:
        parsed(text)
    assert REFUSED[text] in str(caught.value)


def test_a_format_that_cannot_be():
    with pytest.raises(InputError, match="header says wcnf"):
        parsed("p wcnf 1 1 / 1 1 0", "cnf")
    with pytest.raises(ParameterError, match="not one of"):
        parsed("a", "latin")


def test_xor_lines_of_any_length():
    rng = random.Random(1)
    for length in range(15):
        literals = [rng.choice((-1, 1)) * rng.randint(1, 6) for _ in range(length)]
        formula = parse(f"p cnf 6 2\nx{' '.join(map(str, literals))} 0\n1 2 0")
        rows = ([number >> bit & 1 for bit in range(6)] for number in range(64))
        odd = [row for row in rows if sum(row[abs(each) - 1] == (each > 0) for each in literals) % 2]
        assert sorted(each[:6].tolist() for each in models(formula, 99)) == sorted(
            r for r in odd if any(r[:2])
        )


def test_cores_number_the_clauses_of_the_file():
    assert minimal_core(parsed("p cnf 3 4 / 3 0 / x1 2 0 / 1 0 / 2 0")) == [1, 2, 3]
    assert minimal_core(parsed("4 1 0 / h 1 0 / 2 1 2 0 / h -1 0")) == [1, 3]


@pytest.mark.parametrize(
    "text", ["1.0,-2.0, / 2,-1,3", "1e+00,-2e+00 / 2e+00,-1e+00,3e+00", "1e+00 -2e+00 / 2 -1 3"]
)
def test_literals_that_a_script_wrote_as_reals(text):
    formula = parsed(text)
    assert (formula.names, formula.literals.tolist()) == (("1", "2", "3"), [1, -2, 2, -1, 3])
