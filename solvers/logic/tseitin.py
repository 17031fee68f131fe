"""CNF by Tseitin's method: a helper variable for each inner part, and a few clauses that define it.

Every definition is an equivalence. So each assignment of the user's variables extends in exactly one way,
and a weighted statement's helper is false only if the statement is.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solvers.formats import limits
from solvers.logic.tree import COUNTS, Node, Op, spread, written

TRUE = 2**31  # stands for a literal that always holds, and never reaches a clause


class Helper(NamedTuple):
    """It stands for the node; or for its first `taken` parts, of which `least` are true if it is a count."""

    statement: int
    node: Node
    taken: int | None = None
    least: int = 0

    def meaning(self, most: int | None = None) -> str:
        if self.taken is None:
            return written(self.node, most)
        op = Op.ATLEAST if self.node.op in COUNTS else self.node.op
        shown = self.taken if most is None else min(self.taken, most)
        return written(Node(op, self.node.parts[:shown], bound=self.least), most)


class Tseitin:
    """Collects the clauses of all statements. No helper is shared, so each statement stands alone."""

    def __init__(self, numbers: Mapping[str, int], variables: int) -> None:
        self.statement = 0
        self.clauses: list[Sequence[int]] = []
        self.helpers: list[Helper] = []
        self._numbers = numbers
        self._variables = variables

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            self.clauses.append(
                [each for each in literals if each != -TRUE] if -TRUE in literals else literals
            )

    def new_helper(self, node: Node, taken: int | None = None, least: int = 0) -> int:
        self.helpers.append(Helper(self.statement, node, taken, least))
        return self._variables + len(self.helpers)

    def require(self, node: Node, sign: bool) -> None:
        """Make it hold. The outermost operators need no helper."""
        for part, holds in spread(node, sign, conjunction=True):
            if part.op in (Op.XOR, Op.IFF):
                left, right = self._last_pair(part, holds)
                self.add(left, right)
                self.add(-left, -right)
            elif part.op in COUNTS and holds:
                for literal in self._bounds(part):
                    self.add(literal)
            else:
                self.add(*self.disjuncts(part, holds))

    def disjuncts(self, node: Node, sign: bool) -> list[int]:
        return [self.literal(*part) for part in spread(node, sign, conjunction=False)]

    def literal(self, node: Node, sign: bool = True) -> int:
        """A literal that is equivalent to the signed node."""
        op = node.op
        if op is Op.NAME:
            literal = self._numbers[node.name]
        elif op is Op.NOT:
            literal = -self.literal(node.parts[0])
        elif op in (Op.TRUE, Op.FALSE):
            literal = TRUE if op is Op.TRUE else -TRUE
        elif op in (Op.XOR, Op.IFF):
            literal = self._define_xor(*self._last_pair(node, True), node)
        elif op is Op.AND:
            literal = -self._define_or(self.disjuncts(node, False), -self.new_helper(node))
        elif op in COUNTS:
            literal = -self._define_or([-bound for bound in self._bounds(node)], -self.new_helper(node))
        else:
            literal = self._define_or(self.disjuncts(node, True), self.new_helper(node))
        return literal if sign else -literal

    def _define_or(self, literals: Sequence[int], output: int) -> int:
        self.add(-output, *literals)
        for literal in literals:
            self.add(output, -literal)
        return output

    def _define_xor(self, left: int, right: int, node: Node, taken: int | None = None) -> int:
        output = self.new_helper(node, taken)
        self.add(-output, left, right)
        self.add(-output, -left, -right)
        self.add(output, -left, right)
        self.add(output, left, -right)
        return output

    def _last_pair(self, node: Node, sign: bool) -> tuple[int, int]:
        """Two literals that differ just if the signed exclusive or, or equivalence, holds."""
        left, *middle, right = [self.literal(part) for part in node.parts]
        for taken, literal in enumerate(middle, 2):
            left = self._define_xor(left, literal, node, taken)
        return (left if (node.op is Op.XOR) == sign else -left), right

    def _bounds(self, node: Node) -> tuple[int, int]:
        """Literals for "enough are true" and "not too many", from a sequential counter (Sinz, 2005)."""
        (least, most), size = node.range, len(node.parts)
        wanted = [k for k in (least, most + 1) if 0 < k <= size]
        row = {0: TRUE}  # row[k]: at least k of the parts so far are true
        for taken, part in enumerate(node.parts if wanted else (), 1):
            literal, before, row = self.literal(part), row, {0: TRUE}
            # A tally that the remaining parts cannot raise to a wanted one is of no use.
            for k in range(max(1, min(wanted) - size + taken), min(taken, max(wanted)) + 1):
                if taken == 1:
                    row[k] = literal
                    continue
                row[k] = output = self.new_helper(node, taken, k)
                already, one_short = before.get(k, -TRUE), before[k - 1]
                self.add(-output, already, literal)
                self.add(-output, one_short)
                self.add(output, -already)
                self.add(output, -one_short, -literal)
            self.check_size()
        return row.get(least, -TRUE), -row.get(most + 1, -TRUE)

    def check_size(self) -> None:
        limits.require_at_most(len(self.clauses), limits.MAX_CONVERTED_CLAUSES, "clauses from typed logic")
