"""A resolution refutation that a person can read, for a few clauses that have no model.

A search tree read from its leaves is one: below a variable, each branch ends with a false clause, and their
resolvent is false without it. Resolvents are kept for the branches to come.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from solvers.formula import Formula
from solvers.progress import Progress, unwatched

MOST_LINES = 200

_MOST_CLAUSES = 1000
_MOST_DEPTH = 400
_MOST_VISITS = 400_000  # of a clause, for each order that is tried


class Line(NamedTuple):
    literals: tuple[int, ...]
    clause: int | None = None  # the formula's, if it is given
    parents: tuple[int, ...] = ()  # or else two earlier lines
    pivot: int = 0  # and the variable, from 1, on which they clash


class _TooLong(Exception):
    pass


def refute(formula: Formula, clauses: Sequence[int], progress: Progress = unwatched) -> list[Line] | None:
    """Given clauses first and the empty clause last; None if none of at most MOST_LINES lines was found."""
    if len(clauses) > _MOST_CLAUSES:
        return None
    given = [Line(tuple(dict.fromkeys(formula.clause(index))), index) for index in clauses]
    given = [line for line in given if len(set(map(abs, line.literals))) == len(line.literals)]
    found = []
    for order in (given, given[::-1]):
        with suppress(_TooLong):
            prover = _Prover(order, progress)
            found.append(_needed(prover.lines, prover.false_line(frozenset())))
    return min((lines for lines in found if len(lines) <= MOST_LINES), key=len, default=None)


class _Prover:
    def __init__(self, given: list[Line], progress: Progress) -> None:
        self.lines = list(given)
        self._progress = progress
        self._visits = 0

    def false_line(self, true: frozenset[int]) -> int:
        """A line whose literals are all false where these are true."""
        self._progress(None)
        self._visits += len(self.lines)
        open_literals = {
            index: [literal for literal in line.literals if -literal not in true]
            for index, line in enumerate(self.lines)
            if true.isdisjoint(line.literals)
        }
        if not open_literals or self._visits > _MOST_VISITS or len(true) > _MOST_DEPTH:
            raise _TooLong
        shortest = min(map(len, open_literals.values()))
        urgent = [index for index, literals in open_literals.items() if len(literals) == shortest]
        if shortest == 0:
            return min(urgent, key=lambda index: len(self.lines[index].literals))
        literal = Counter(each for index in urgent for each in open_literals[index]).most_common(1)[0][0]
        parents = []
        for side in (literal, -literal):
            parents.append(self.false_line(true | {-side}))
            if side not in self.lines[parents[-1]].literals:
                return parents[-1]
        rest = {each for parent in parents for each in self.lines[parent].literals} - {literal, -literal}
        self.lines.append(Line(tuple(sorted(rest, key=abs)), None, tuple(parents), abs(literal)))
        return len(self.lines) - 1


def _needed(lines: list[Line], last: int) -> list[Line]:
    """The lines that the last one rests on, numbered afresh."""
    used = {last}
    for index in range(last, -1, -1):
        if index in used:
            used.update(lines[index].parents)
    order = sorted(used, key=lambda index: (lines[index].clause is None, lines[index].clause or 0, index))
    place = {index: new for new, index in enumerate(order)}
    return [
        lines[index]._replace(parents=tuple(sorted(place[parent] for parent in lines[index].parents)))
        for index in order
    ]
