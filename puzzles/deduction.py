"""Short arguments for any puzzle, from the implications of its clauses.

A puzzle groups its clauses into *rules* (a clue, "row 3 holds a 7"), each with a cost that says how hard
it is to apply. Clauses in no rule are *background*: so obvious that they are never cited. Helper variables
are *hidden*: an argument passes through them in silence. *Facts* are the literals known so far, and *goals*
those that are worth proving.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

import numpy as np

from puzzles import implications
from puzzles.argument import Argument, Link, gathered
from puzzles.implications import FALSE, IMPLIES, NO_LIMIT, NONE, ONLY_FAILS, OPEN, SIZE, TRUE, UNUSED, WORK
from solvers.arrays import Array
from solvers.cdcl.incremental import Solver
from solvers.clauses import code_of, literal_of
from solvers.cores import BACKGROUND, guarded
from solvers.formula import Formula
from solvers.progress import Progress, unwatched

_SLACK = 1  # a chain that uses this many more rules than the best may still take fewer sentences
_COMPARED = 12  # chains that are written out, to see which is shortest
_SLICE = 256  # suppositions between two calls of `progress`
_SPLIT_GOALS = 6  # goals that are tried by cases
_MOST_CASES = 40
_MOST_WORK = 60_000_000  # visits to clauses, before an argument by cases is given up


class _TooLong(Exception):
    pass


class Deducer:
    """`rule_of[c]` is the rule of clause c, or BACKGROUND. Call `know`, and then ask for arguments."""

    def __init__(
        self,
        formula: Formula,
        rule_of: Sequence[int] | Array,
        costs: Sequence[int] | Array,
        hidden: Sequence[bool] | Array,
        progress: Progress = unwatched,
    ) -> None:
        self._formula, self._progress = formula, progress
        self._rule_of, self._costs = np.asarray(rule_of, np.int64), np.asarray(costs, np.int64)
        self._state = implications.implications(formula, self._rule_of, np.asarray(hidden, bool))
        self._room = np.empty((len(self._state.rules), 4), np.int32)
        self._offers = self._room[:0]
        self._facts: list[int] = []
        self._cases_left = self._work_limit = 0

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._formula, self._progress)

    def solution(self, facts: Iterable[int]) -> list[int] | None:
        """The literals of a model, helpers aside. No other literal can be forced."""
        if not self._solver.solve(facts):
            return None
        numbers = np.flatnonzero(~self._state.hidden) + 1
        return np.where(self._solver.model[numbers - 1] == 1, numbers, -numbers).tolist()

    def contradiction(self, facts: Iterable[int]) -> Link | None:
        """A minimal set of rules and facts that cannot all hold, if there is one."""
        facts, last = sorted(facts, key=lambda literal: literal < 0), self._formula.variables
        if self._solver.solve(facts):
            return None
        solver = Solver(guarded(self._formula, self._rule_of, len(self._costs)), self._progress)
        selectors = last + 1 + np.argsort(self._costs, kind="stable")
        core = solver.minimal_core([*facts, *selectors]) or []
        rules = sorted(literal - last - 1 for literal in core if literal > last)
        return Link((), tuple(rules), tuple(literal for literal in core if literal <= last))

    def know(self, facts: Iterable[int]) -> None:
        """Start from these facts, which must have a model."""
        s, self._facts = self._state, list(facts)
        codes = _codes(self._facts)
        s.values[:], s.reasons[:], s.sources[:], s.counters[SIZE] = OPEN, NONE, NONE, 0
        s.values[codes], s.values[codes ^ 1] = TRUE, FALSE
        self._offers = self._room[: implications.settle(s, self._room)]
        self._progress(None)

    def direct(self) -> list[Link]:
        """What the easiest rule makes of the facts, a link for each literal. True ones are worth more."""
        s = self._state
        offers = self._offers[(s.values[self._offers[:, 1]] == OPEN) & (self._offers[:, 3] != NONE)]
        if not len(offers):
            return []
        clauses, codes, counts, rules = offers.T
        lengths = s.starts[clauses + 1] - s.starts[clauses]
        order = np.lexsort((lengths, codes & 1, self._costs[rules], counts))
        best = order[0]
        alike = (rules == rules[best]) & (codes & 1 == codes[best] & 1) & (counts == counts[best])
        shortest = {int(codes[at]): int(clauses[at]) for at in order[alike[order]][::-1]}
        links = {code: self._link(clause, code) for code, clause in sorted(shortest.items())}
        return [link for link in links.values() if set(link.rules) == set(links[codes[best]].rules)]

    def chains(
        self,
        goals: Iterable[int],
        longest: int = NO_LIMIT - 1,
        rules: Array | None = None,
        simple: bool = False,
    ) -> list[Argument]:
        """The shortest ways from the opposite of a goal to a contradiction, with no cases.

        They use at most `longest` rules, and only those that `rules` marks. In a `simple` chain each link
        follows from one other, and only the contradiction brings several together.
        """
        s, codes = self._state, self._open(_codes(goals) ^ 1)
        if simple:
            so_far = np.concatenate(([0], np.cumsum(s.values[s.codes] == OPEN)))
            s.roles[np.diff(so_far[s.starts]) > 2] = ONLY_FAILS
        if rules is not None:
            s.roles[(s.rules >= 0) & ~rules[s.rules]] = UNUSED
        try:
            costs, _ = self._survey(codes, _SLACK, longest + 1)
            order = np.argsort(costs, kind="stable")[: max(_COMPARED, np.count_nonzero(costs <= 1))]
            found = [self._refuted(int(codes[at])) for at in order if costs[at] < NO_LIMIT]
        finally:
            s.roles[:] = IMPLIES
        return sorted(found, key=lambda argument: (argument.length, len(argument.facts)))

    def cases(self, goals: Sequence[int]) -> list[Argument]:
        """Arguments that split into cases, the shortest first; failing those, a search's word for one goal.

        There are none if no goal is forced.
        """
        s, codes = self._state, self._open(_codes(goals) ^ 1)
        _, reaches = self._survey(codes, NO_LIMIT, NO_LIMIT)
        promising = codes[np.argsort(-reaches, kind="stable")]
        found: list[Argument] = []
        self._work_limit, size, most = s.counters[WORK] + _MOST_WORK, s.counters[SIZE], _MOST_CASES
        for code in islice(self._impossible(promising), _SPLIT_GOALS):
            self._cases_left = most
            try:
                found.append(self._refuted(code))
                most = min(most, most - self._cases_left + 1)
            except _TooLong:
                implications.undo(s, size)
        if found:
            return sorted(found, key=lambda argument: argument.length)
        denials = promising[np.argsort(1 - (promising & 1), kind="stable")]  # of the true goals, first
        return [Argument((literal_of(code),), (), ()) for code in islice(self._impossible(denials), 1)]

    def sequence(self, facts: Iterable[int], goals: Sequence[int]) -> Iterator[Argument]:
        """The easiest argument again and again, each for one literal, until no further goal is forced."""
        known = list(facts)
        while True:
            self.know(known)
            found = [Argument.direct(link) for link in self.direct()]
            if not found:
                ranked = self.chains(goals) or self.cases(goals)
                alike = [each for each in ranked if each.length == 1 and each.rules == ranked[0].rules]
                found = alike or ranked[:1]
            if not found:
                return
            yield from found
            known += chain.from_iterable(argument.conclusions for argument in found)

    def _open(self, codes: Array) -> Array:
        return codes[self._state.values[codes] == OPEN]

    def _impossible(self, codes: Array) -> Iterator[int]:
        """Those that no model has."""
        while len(codes):
            code, codes = int(codes[0]), codes[1:]
            if self._solver.solve([*self._facts, literal_of(code)]):
                codes = codes[self._solver.model[codes >> 1] == codes & 1]
            else:
                yield code

    def _survey(self, codes: Array, slack: int, limit: int) -> tuple[Array, Array]:
        costs, reaches = np.empty((2, len(codes)), np.int64)
        for start in range(0, len(codes), _SLICE):
            self._progress(None)
            part = slice(start, start + _SLICE)
            implications.survey(self._state, codes[part], slack, limit, costs[part], reaches[part])
            limit = min(limit, int(costs[part].min()) + slack + 1)
        return costs, reaches

    def _refuted(self, supposed: int) -> Argument:
        """Follow the supposition. While it gives no conflict, refute one more literal under it."""
        s, size, code = self._state, int(self._state.counters[SIZE]), supposed
        cases: dict[int, Link] = {}
        while (conflict := implications.follow(s, code, NO_LIMIT)) == NONE:
            case = self._refuted(self._split())
            code = code_of(case.conclusions[0])
            cases[code] = Link(case.conclusions, (), case.facts, case)
        links = [self._link(conflict)]
        needed = set(links[0].premises)
        for code in s.trail[size + 1 : s.counters[SIZE]][::-1].tolist():
            if (literal := literal_of(code)) in needed:
                links.append(cases.get(code) or self._link(int(s.reasons[code >> 1]), code))
                needed.update(links[-1].premises)
                needed.remove(literal)
        implications.undo(s, size)
        facts = sorted(needed - {literal_of(supposed)}, key=abs)
        return Argument((literal_of(supposed),), gathered(links[::-1], _by_one_rule), tuple(facts))

    def _split(self) -> int:
        """The case to take next: one that fails at once and leaves little open, or else a telling one."""
        s = self._state
        self._cases_left -= 1
        if self._cases_left < 0 or s.counters[WORK] > self._work_limit:
            raise _TooLong
        codes = self._open(2 * np.flatnonzero(~s.hidden))
        if not len(codes):
            raise _TooLong
        costs, reaches = self._survey(codes, NO_LIMIT, NO_LIMIT)
        if (failing := costs < NO_LIMIT).any():
            codes, costs, reaches = codes[failing], costs[failing], reaches[failing]
        other_costs, other_reaches = self._survey(codes ^ 1, NO_LIMIT, NO_LIMIT)
        if not failing.any():
            return int(codes[np.argmax(reaches * other_reaches)])
        if (other_costs < NO_LIMIT).any():
            return int(codes[np.argmin(costs + other_costs)])
        return int(codes[np.argmax(other_reaches / (costs + 4))])

    def _link(self, clause: int, code: int = NONE) -> Link:
        """What the clause rests on in implying the literal or in failing, looking through silent ones."""
        s = self._state
        rules, premises, waiting, seen = [], [], [clause], {code >> 1}
        for each in waiting:
            rules.append(int(s.rules[each]))
            for false in s.codes[s.starts[each] : s.starts[each + 1]].tolist():
                if (variable := false >> 1) not in seen:
                    seen.add(variable)
                    reason = int(s.reasons[variable])
                    if reason != NONE and (s.hidden[variable] or s.rules[reason] == BACKGROUND):
                        waiting.append(reason)
                    else:
                        premises.append(literal_of(false ^ 1))
        cited = dict.fromkeys(rule for rule in rules if rule >= 0)
        return Link(() if code == NONE else (literal_of(code),), tuple(cited), tuple(premises))


def _by_one_rule(one: Link, other: Link) -> bool:
    return one.rules == other.rules


def _codes(literals: Iterable[int]) -> Array:
    signed = np.fromiter(literals, np.int64)
    return 2 * (np.abs(signed) - 1) + (signed < 0)
