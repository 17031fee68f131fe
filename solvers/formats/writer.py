"""Formulas and answers as text that this package and other solvers read."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats.named import is_name, needs_a_sign
from solvers.formats.operators import might_be_logic
from solvers.formula import Formula, SoftClauses
from solvers.result import Result, Status

_VERDICTS = {
    Status.SATISFIABLE: "SATISFIABLE",
    Status.UNSATISFIABLE: "UNSATISFIABLE",
    Status.OPTIMUM: "OPTIMUM FOUND",
    Status.UNKNOWN: "UNKNOWN",
}
_CLAUSES_AT_ONCE = 2**14  # so that other threads get their turn
_VALUES_PER_LINE = 12


def dimacs(formula: Formula, comment: str = "") -> str:
    """DIMACS CNF, weighted CNF or WCNF, whichever the formula is. Names are written as comments."""
    head = [f"c {line}".rstrip() for line in comment.splitlines()]
    head += [f"c {number} {' '.join(name.split())}" for number, name in enumerate(formula.names or (), 1)]
    if formula.soft is not None:
        return _joined([*head, *_wcnf_lines(formula, formula.soft)])
    head.append(f"p {'cnf' if formula.weights is None else 'mwcnf'} {formula.variables} {formula.clauses}")
    if formula.weights is not None:
        head.append(" ".join(["w", *map(str, formula.weights.tolist()), "0"]))
    return "".join([_joined(head), *_clause_blocks(formula.literals, formula.starts)])


def named_cnf(formula: Formula) -> str:
    """A clause a line, by name. Raises InputError for a formula that this format cannot hold."""
    if formula.weights is not None:
        raise InputError("named CNF cannot hold weights; save the formula as DIMACS")
    if not formula.clauses or not np.diff(formula.starts).all():
        raise InputError("named CNF cannot hold an empty clause or formula; save it as DIMACS")
    names = tokens(formula, _is_plain_name)
    words = ["", *names, *(f"-{name}" for name in reversed(names))]  # indexed by literal
    for number, name in enumerate(names, 1):
        if needs_a_sign(name) and -number not in formula.literals:
            words[number] = f"+{name}"
    literals = formula.literals.tolist()
    return _joined(
        [
            " ".join([words[literal] for literal in literals[start:stop]])
            for start, stop in pairwise(formula.starts.tolist())
        ]
    )


def answer(result: Result) -> str:
    """The `o`, `s` and `v` lines of the SAT competition."""
    return objective_line(result) + verdict_lines(result)


def objective_line(result: Result) -> str:
    """The `o` line with the model's weight or cost; empty if it has neither."""
    value = result.weight if result.cost is None else result.cost
    return "" if value is None else f"o {value}\n"


def verdict_lines(result: Result, as_bits: bool = False) -> str:
    """`as_bits` writes the model as the MaxSAT Evaluation does: v 0110."""
    lines = [f"s {_VERDICTS[result.status]}"]
    if result.assignment is not None:
        formula, own = result.formula, result.formula.own_variables
        values = result.assignment[:own]
        if as_bits:
            return _joined([*lines, f"v {(values + ord('0')).astype(np.uint8).tobytes().decode()}".rstrip()])
        # A puzzle's names are phrases. Its answer goes with its DIMACS export, which has numbers.
        is_named = formula.names is not None and (
            formula.format == "logic" or list(formula.names) == tokens(formula)
        )
        numbers = np.arange(1, len(values) + 1)
        model = result.model if is_named else np.where(values, numbers, -numbers).tolist()
        words = [*map(str, model or ()), "0"]
        lines += [
            " ".join(["v", *words[start : start + _VALUES_PER_LINE]])
            for start in range(0, len(words), _VALUES_PER_LINE)
        ]
    return _joined(lines)


def tokens(formula: Formula, is_name: Callable[[str], bool] = is_name) -> list[str]:
    """Each variable's name as one distinct word of named CNF: "r3c5 is 7" becomes r3c5_is_7."""
    taken: dict[str, None] = {}
    for variable in range(formula.variables):
        word = formula.variable_name(variable)
        if not is_name(word):
            word = re.sub(r"\W+", "_", word).strip("_")
        while not is_name(word) or word in taken:
            word += f"_{variable + 1}"
        taken[word] = None
    return list(taken)


def _is_plain_name(name: str) -> bool:
    return is_name(name) and not might_be_logic(name) and not re.search(r"[,;](?!.*[)\]}]$)", name)


def _joined(lines: Sequence[str]) -> str:
    return "\n".join([*lines, ""])


def _clause_blocks(literals: Array, starts: Array) -> Iterator[str]:
    for first in range(0, len(starts) - 1, _CLAUSES_AT_ONCE):
        bounds = starts[first : first + _CLAUSES_AT_ONCE + 1]
        pattern = "".join(["%d " * length + "0\n" for length in np.diff(bounds).tolist()])
        yield pattern % tuple(literals[bounds[0] : bounds[-1]].tolist())


def _wcnf_lines(formula: Formula, soft: SoftClauses) -> list[str]:
    """The form with a header, which alone keeps the count of variables. Selectors are left out again."""
    top = int(soft.weights.sum()) + 1
    clauses = (formula.clause(index) for index in range(formula.clauses))
    weighted = [[top, *clause] for clause in clauses if max(map(abs, clause), default=0) <= soft.variables]
    for weight, (start, stop) in zip(soft.weights.tolist(), pairwise(soft.starts.tolist()), strict=True):
        weighted.append([weight, *soft.literals[start:stop].tolist()])
    header = f"p wcnf {soft.variables} {len(weighted)} {top}"
    return [header, *(" ".join(map(str, [*numbers, 0])) for numbers in weighted)]
