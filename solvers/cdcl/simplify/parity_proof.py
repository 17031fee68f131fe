"""The DRAT proof that some parity constraints add up to 0 = 1 (after Philipp and Rebola-Pardo).

Each constraint gets new variables for the running parity of its own, in their order. So does the sum of two,
and the three running parities cancel at every point, which takes a few short lemmas a variable.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, product
from typing import NamedTuple


class _Constraint(NamedTuple):
    running: dict[int, int]  # for each variable, in order: the new one for the parity up to there
    odd: bool


def prove_contradiction(
    clauses: Sequence[Sequence[int]], variables: int, write: Callable[[bytes], object]
) -> None:
    """Each clause stands for "an odd number of my literals hold". Afterwards propagation finds a conflict."""
    fresh = count(variables + 1)

    def add(*literals: int) -> None:
        write(f"{' '.join(map(str, literals))} 0\n".encode())

    def define(members: set[int], odd: bool) -> _Constraint:
        running, previous = {}, 0
        for variable in sorted(members):
            running[variable] = next(fresh)
            for clause in _even(running[variable], previous, variable):
                add(*clause)
            previous = running[variable]
        return _Constraint(running, odd)

    def conclude(constraint: _Constraint, *cases: int) -> None:
        if constraint.running:
            last = next(reversed(constraint.running.values()))
            add(last if constraint.odd else -last, *cases)

    def total(part: Sequence[Sequence[int]]) -> _Constraint:
        if len(part) == 1:
            whole = define(set(map(abs, part[0])), sum(literal < 0 for literal in part[0]) % 2 == 0)
            for depth in range(len(part[0]) - 1, 0, -1):
                for cases in product(*((literal, -literal) for literal in part[0][:depth])):
                    conclude(whole, *cases)
        else:
            left, right = total(part[: len(part) // 2]), total(part[len(part) // 2 :])
            whole = define(left.running.keys() ^ right.running.keys(), left.odd != right.odd)
            sums = [0, 0, 0]
            for variable in sorted(left.running.keys() | right.running.keys()):
                sums = [
                    each.running.get(variable, last)
                    for each, last in zip((left, right, whole), sums, strict=True)
                ]
                for clause in _even(*sums):
                    add(*clause, variable)
                    add(*clause)
        conclude(whole)
        return whole

    total(clauses)


def _even(*variables: int) -> Iterator[tuple[int, ...]]:
    """The clauses that say that an even number of them hold. A 0 is no variable."""
    for clause in product(*((variable, -variable) for variable in variables if variable)):
        if sum(literal < 0 for literal in clause) % 2:
            yield clause
