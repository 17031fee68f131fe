"""The objective as OLL rewrites it. Literals are codes. For every model,

    loss = bound + the weights of the false soft literals + what relaxing would still add.

Each change moves weight from the soft literals into the bound, and brings in new ones that keep this true.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.maxsat.note import Note
from solvers.maxsat.oracle import Oracle
from solvers.maxsat.totalizer import Totalizer, extended, totalizer

_STRATUM_RATIO = 3  # of the heaviest weight that a new stratum takes in to the lightest


class Count(NamedTuple):
    """A soft literal that says: at most `most` literals of a core are false."""

    core: int
    most: int


class Disjunction(NamedTuple):
    """A soft literal that says: one of the `size` heaviest of an at-most-one group is true."""

    group: int
    size: int


class Reformulation:
    def __init__(self, losses: Array) -> None:
        self.weights = losses[np.arange(len(losses)) ^ 1]  # per literal: what is lost when it is false
        self.heaviest = int(self.weights.max(initial=0))  # no weight is greater
        self.stratum = self.heaviest // _STRATUM_RATIO + 1  # lighter literals are not assumed yet
        # The soft literals in the order of assuming. Some may have lost all their weight.
        self._listed = np.argsort(-self.weights, kind="stable")[: np.count_nonzero(losses)].astype(np.int32)
        self._joining: list[int] = []
        self.bound = self.cores = self.groups = 0
        self.meanings: dict[int, Count | Disjunction] = {}
        self.totalizers: dict[int, Totalizer] = {}  # by core
        self.unrelaxed: list[tuple[int, tuple[int, ...], int]] = []  # a core's number, literals and weight

    def literals(self) -> Array:
        """Those that have weight."""
        joining = np.array(list(dict.fromkeys(self._joining)), np.int32)
        listed = np.append(self._listed, joining[~np.isin(joining, self._listed, kind="table")])
        return listed[self.weights[listed] > 0]

    def assumptions(self) -> Array:
        self._listed, self._joining = self.literals(), []
        return self._listed[self.weights[self._listed] >= self.stratum]

    def lower_stratum(self) -> bool:
        """Take in the heaviest literal left out, and all that are nearly as heavy. False if none is."""
        weights = self.weights[self.literals()]
        heaviest = int(weights[weights < self.stratum].max(initial=0))
        self.stratum = heaviest // _STRATUM_RATIO + 1
        return heaviest > 0

    def heaviest_first(self, literals: Sequence[int] | Array) -> Array:
        ordered = np.sort(literals)
        return ordered[np.argsort(-self.weights[ordered], kind="stable")]

    def charge_core(self, core: Sequence[int]) -> Note:
        """One of them is false, so the least of their weights is lost."""
        literals = self.heaviest_first(core)
        note = self._charge("core", literals, self.weights[literals[-1]], int(self.weights[literals[-1]]))
        self.cores += 1
        if len(core) > 1 or self._next_count(core[0]):
            self.unrelaxed.append((self.cores, note.literals, note.gain))
        return note

    def charge_false(self, literals: Array) -> Note:
        return self._charge("forced", literals, self.weights[literals], int(self.weights[literals].sum()))

    def charge_group(self, group: Sequence[int], oracle: Oracle) -> Note:
        """All but the heaviest are lost. If the k heaviest all fail, so is the step down to the next."""
        literals = self.heaviest_first(group)
        weights = self.weights[literals]
        note = self._charge("group", literals, np.minimum(weights, weights[1]), int(weights[1:].sum()))
        self.groups += 1
        clauses, members, steps = [], [note.literals[0]], -np.diff(weights, append=0)
        for place in range(1, len(literals)):
            members.append(note.literals[place])
            if steps[place]:
                any_holds = oracle.new_literal()
                clauses.append([any_holds ^ 1, *members])
                self.meanings[any_holds], members = Disjunction(self.groups, place + 1), [any_holds]
                self._weigh(any_holds, int(steps[place]))
        oracle.add(clauses)
        return note

    def relax(self, oracle: Oracle) -> Note:
        """The latest core may have one false literal, and each count in it may be exceeded by one."""
        number, core, weight = self.unrelaxed.pop()
        failures = [literal ^ 1 for literal in sorted(core)]  # neighbours in the file tend to be related
        clauses: list[Sequence[int]] = [failures]
        counts, literals = [count for literal in core if (count := self._next_count(literal))], []
        if len(core) > 1:
            self.totalizers[number] = totalizer(failures)
            counts.append(Count(number, 1))
        for count in counts:
            tree = extended(self.totalizers[count.core], count.most + 1, oracle.new_literal, clauses)
            literals.append(tree.outputs[count.most] ^ 1)
            self.totalizers[count.core], self.meanings[literals[-1]] = tree, count
            self._weigh(literals[-1], weight)
        oracle.add(clauses)
        return Note("relax", tuple(literals), (weight,) * len(literals), number=number)

    def harden(self, best_loss: int, oracle: Oracle) -> Note | None:
        """A literal whose weight would use up the gap to the best model holds in every better one."""
        gap = best_loss - self.bound
        if gap > self.heaviest:
            return None
        literals = self.literals()
        heavy = literals[self.weights[literals] >= gap]
        note = self._charge("harden", heavy, self.weights[heavy], 0)._replace(number=gap)
        self.heaviest = int(self.weights[literals].max(initial=0))
        if not len(heavy):
            return None
        oracle.add(zip(note.literals))
        return note

    def _charge(self, kind: str, literals: Array, amounts: Array, gain: int) -> Note:
        note = Note(kind, tuple(literals.tolist()), tuple(self.weights[literals].tolist()), gain)
        self.bound += gain
        self.weights[literals] -= amounts
        return note

    def _weigh(self, literal: int, weight: int) -> None:
        if literal >= len(self.weights):
            self.weights = np.pad(self.weights, (0, literal + 2))
        if not self.weights[literal]:
            self._joining.append(literal)
        self.weights[literal] += weight
        self.heaviest = max(self.heaviest, int(self.weights[literal]))

    def _next_count(self, literal: int) -> Count | None:
        """The count that follows this literal's, unless it would allow all to fail."""
        count = self.meanings.get(literal)
        if isinstance(count, Count) and count.most + 1 < self.totalizers[count.core].size:
            return Count(count.core, count.most + 1)
        return None
