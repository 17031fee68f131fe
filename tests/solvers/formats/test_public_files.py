"""The published sets, against a reader too simple to be wrong."""

import re

import numpy as np
import pytest

import solvers
from solvers import InputError, check
from solvers.formats.answers import parse_answer
from solvers.formats.text import read_text


def statements(path):
    lines = [line.split() for line in path.read_text("latin-1").partition("\n%")[0].splitlines()]
    return [words for words in lines if words and not words[0].startswith("c")]


@pytest.mark.parametrize("folder", ["satlib", "cnf-app", "einstein"])
def test_dimacs_sets(data, folder):
    paths = sorted((data / folder).rglob("*.cnf"))
    assert paths
    for path in paths:
        text = re.sub(r"\nc.*", "", "\n" + path.read_text("latin-1").partition("\n%")[0])
        header, _, body = text.strip().partition("\n")
        formula = solvers.read(path)
        assert [formula.variables, formula.clauses] == [*map(int, header.split()[2:])], path
        literals = np.fromstring(body, int, sep=" ")
        assert np.array_equal(formula.literals, literals[literals != 0]), path


def test_weighted_sets_with_their_optima(data):
    paths = sorted(data.glob("mwcnf/*/*.mwcnf"))
    assert paths
    for path in paths:
        _, weights, *body = statements(path)
        formula = solvers.read(path)
        assert (formula.weights.tolist(), formula.clauses) == ([*map(int, weights[1:-1])], len(body)), path
        assert (formula.optimum is not None) == path.parent.with_name(f"{path.parent.name}-opt.dat").exists()


def test_wcnf_sets(data):
    paths = sorted(data.glob("wcnf/*/*.wcnf"))
    assert paths
    for path in paths:
        body = statements(path)
        top = int(body[0][4]) if body[0][0] == "p" and len(body[0]) == 5 else 2**64
        soft = [int(words[0]) for words in body if words[0].isdigit() and int(words[0]) < top]
        assert solvers.read(path).soft.weights.tolist() == soft, path


def test_named_formulas_are_satisfied_by_their_solutions(data):
    paths = sorted(data.glob("dartmouth/*.cnf"))
    assert paths
    for path in paths:
        formula = solvers.read(path)
        assert (formula.clauses, formula.warnings) == (len(statements(path)), ())
        assert check.is_model(formula, parse_answer(read_text(path.with_suffix(".sol")), formula)), path


@pytest.mark.parametrize("pattern", ["sudoku/**/*", "zebra/**/*", "dartmouth/*.sud"])
def test_no_puzzle_passes_for_a_formula(data, pattern):
    paths = [path for path in data.glob(pattern) if path.is_file()]
    assert paths
    for path in paths:
        with pytest.raises(InputError):
            solvers.read(path)
