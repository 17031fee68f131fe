"""Another solver's answer: `v` lines, MiniSat's result file, or a `.sol` file with a signed name a line."""

import re

import numpy as np

from solvers.arrays import FALSE, TRUE, UNASSIGNED, Array
from solvers.errors import InputError
from solvers.formats.named import signed_name
from solvers.formats.text import clean, quoted
from solvers.formats.writer import tokens
from solvers.formula import Formula

_NO_MODEL = re.compile(
    r"^[ \t]*(?:s[ \t]+)?(UNSAT(?:ISFIABLE)?|UNKNOWN|INDET(?:ERMINATE)?)[ \t]*$", re.I | re.M
)
_REMARK = re.compile(r"#.*|c\s.*|(s\s+)?(SAT|SATISFIABLE|OPTIMUM FOUND)", re.I)


def parse_answer(text: str, formula: Formula) -> Array:
    """The assignment, not checked against the clauses.

    Variables that it leaves out are unassigned, or false if it lists only true ones.
    """
    text = clean(text)
    names = {name: variable for variable, name in enumerate(tokens(formula))}
    verdict = _NO_MODEL.search(text)
    if verdict and verdict[0].strip() not in names:
        line = text.count("\n", 0, verdict.start()) + 1
        raise InputError(f"the answer has no model: it says {verdict[1].upper()}", line)
    words = _words(text, names)
    own = formula.own_variables
    assignment = np.full(formula.variables, UNASSIGNED, np.int8)
    bits = words[0][1] if len(words) == 1 else ""  # as the MaxSAT Evaluation writes a model
    if len(bits) == own > 1 and not bits.strip("01") and bits not in names:
        assignment[:own] = list(map(int, bits))
        return assignment

    entries = [(line, *signed_name(word)) for line, word in words if word != "0"]
    if not entries and own:
        raise InputError("there is no answer here: expected 'v' lines, or a signed name a line")
    # Names may be numbers too, as 111 is in a Sudoku. The reading that explains more of the answer wins.
    numbers = {str(variable + 1): variable for variable in range(formula.variables)}
    known = max(names, numbers, key=lambda table: sum(name in table for _, name, _ in entries))
    for line, name, sign in entries:
        if name not in known:
            raise InputError(f"the formula has no variable {quoted(name)}", line)
        value = TRUE if sign > 0 else FALSE
        if assignment[known[name]] not in (value, UNASSIGNED):
            raise InputError(f"the answer makes {quoted(name)} both true and false", line)
        assignment[known[name]] = value
    if not (assignment == FALSE).any():
        assignment[assignment == UNASSIGNED] = FALSE
    return assignment


def _words(text: str, names: dict[str, int]) -> list[tuple[int, str]]:
    """The words that give values, each with its line: those on `v` lines if there are any."""
    lines = list(enumerate((line.strip() for line in text.split("\n")), 1))
    chosen = [(number, line[1:]) for number, line in lines if re.match(r"[vV]\s", line)]
    chosen = chosen or [
        (number, line) for number, line in lines if line in names or not _REMARK.fullmatch(line)
    ]
    return [(number, word) for number, line in chosen for word in line.split()]
