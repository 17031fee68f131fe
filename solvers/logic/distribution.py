"""CNF by distributing "or" over "and": no new variables, but perhaps exponentially many clauses."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, combinations
from math import comb

from solvers.logic.tree import COUNTS, Node, Op, Signed, spread

Clause = tuple[int, ...]

_LITERALS_PER_CLAUSE = 100  # on average, so that few but very long clauses are limited too


class BlowUp(Exception):
    """There would be more clauses than allowed."""


class Distribution:
    """Repeated literals, repeated clauses and tautologies are left out as they arise."""

    def __init__(self, numbers: Mapping[str, int], most_clauses: int) -> None:
        self._numbers = numbers
        self._most = most_clauses
        self._known: dict[Signed, list[Clause]] = {}  # an equivalence asks for each part twice

    def clauses(self, node: Node, sign: bool) -> list[Clause]:
        if node.op is Op.NAME:
            return [(self._numbers[node.name] if sign else -self._numbers[node.name],)]
        if (node, sign) not in self._known:
            self._known[node, sign] = self._converted(node, sign)
        return self._known[node, sign]

    def _converted(self, node: Node, sign: bool) -> list[Clause]:
        op = node.op
        if op is Op.NOT:
            return self.clauses(node.parts[0], not sign)
        if op in (Op.TRUE, Op.FALSE):
            return [] if (op is Op.TRUE) == sign else [()]
        if op in (Op.XOR, Op.IFF):
            return self._parity(node.parts, odd=(op is Op.XOR) == sign)
        if op in COUNTS:
            return self._count(node, sign)
        is_conjunction = (op is Op.AND) == sign
        parts = [self.clauses(*part) for part in spread(node, sign, is_conjunction)]
        return self._all(parts) if is_conjunction else self._any(parts)

    def _parity(self, parts: Sequence[Node], odd: bool) -> list[Clause]:
        so_far = {parity: self.clauses(parts[0], parity) for parity in (True, False)}
        for part in parts[1:]:
            true, false = self.clauses(part, True), self.clauses(part, False)
            so_far = {
                parity: self._all([self._any([so_far[parity], true]), self._any([so_far[not parity], false])])
                for parity in ((odd,) if part is parts[-1] else (True, False))
            }
        return so_far[odd]

    def _count(self, node: Node, sign: bool) -> list[Clause]:
        (least, most), size = node.range, len(node.parts)
        if sign:
            return self._all([self._at_most(size - least, node, False), self._at_most(most, node, True)])
        return self._any([self._at_most(least - 1, node, True), self._at_most(size - most - 1, node, False)])

    def _at_most(self, k: int, node: Node, value: bool) -> list[Clause]:
        """Among any k + 1 parts, one does not have the value."""
        if k < 0:
            return [()]
        if k >= len(node.parts):
            return []
        subsets = comb(len(node.parts), k + 1)
        self._allow(subsets, k + 1)
        denials = [self.clauses(part, not value) for part in node.parts]
        return self._all(self._any(chosen) for chosen in combinations(denials, k + 1))

    def _all(self, parts: Iterable[list[Clause]]) -> list[Clause]:
        distinct: dict[frozenset[int], Clause] = {}
        for part in parts:
            for clause in part:
                distinct.setdefault(frozenset(clause), clause)
            self._allow(len(distinct), 1)
        return list(distinct.values())

    def _any(self, parts: Sequence[list[Clause]]) -> list[Clause]:
        if not all(parts):
            return []
        product: list[Clause] = [()]
        waiting: list[int] = []  # single clauses are gathered, so that a long disjunction takes linear time
        for part in parts:
            if len(part) == 1:
                waiting += part[0]
            elif product:
                self._allow(len(product) * len(part), len(product[0]) + len(waiting) + len(part[0]))
                product = self._all([_proper((*one, *waiting, *other) for one in product for other in part)])
                waiting = []
        if waiting and product:
            self._allow(len(product), len(product[0]) + len(waiting))
            return _proper(chain(clause, waiting) for clause in product)
        return product

    def _allow(self, clauses: int, length: int) -> None:
        if clauses > self._most or (clauses > 1 and clauses * length > self._most * _LITERALS_PER_CLAUSE):
            raise BlowUp


def _proper(clauses: Iterable[Iterable[int]]) -> list[Clause]:
    distinct = map(dict.fromkeys, clauses)
    return [tuple(clause) for clause in distinct if len(set(map(abs, clause))) == len(clause)]
