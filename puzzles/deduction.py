"""The easiest next deduction in any puzzle, and the few premises that force it.

A puzzle groups its clauses into *rules* (a clue, "row 3 holds a 7"), each with a cost that says how hard
it is to apply. Clauses in no rule are *background*: so obvious that they are free and never cited.
*Facts* are the literals known so far. A selector variable switches each rule on, so a minimal core over
selectors and facts is a set of premises from which none can be dropped.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers import check
from solvers.arrays import UNASSIGNED, Array
from solvers.cdcl.incremental import Solver
from solvers.formula import Formula
from solvers.progress import Progress, unwatched

BACKGROUND = -1
FACT_COST = 1

_PROBED = 160  # goals whose core is taken when no single rule helps
_MINIMISED = 12  # and the cheapest of those cores, which are then made minimal
_MINIMISED_PREMISES = 400  # but fewer of them if they are large
_SLACK = 4  # a sequence also takes the runners-up that cost at most this much more, before probing again
_LEARNED = 20  # conflicts after which the solver starts afresh


@dataclass(frozen=True)
class Deduction:
    conclusions: tuple[int, ...]  # literals; none if the premises contradict each other
    rules: tuple[int, ...]
    facts: tuple[int, ...]
    cost: int


class Deducer:
    """`rule_of[c]` is the rule of clause c, or BACKGROUND; `costs[r]` is the cost of rule r."""

    def __init__(
        self,
        formula: Formula,
        rule_of: Sequence[int] | Array,
        costs: Sequence[int] | Array,
        progress: Progress = unwatched,
    ) -> None:
        self._formula = formula
        self._rule_of = np.asarray(rule_of, np.int64)
        self._costs = np.asarray(costs, np.int64)
        self._progress = progress
        self._clause_of = np.repeat(np.arange(formula.clauses), np.diff(formula.starts))
        self._selectors = (formula.variables + 1 + np.argsort(self._costs, kind="stable")).tolist()
        self._cost_of = dict(enumerate(self._costs.tolist(), formula.variables + 1))  # by selector
        self._runners_up: list[Deduction] = []
        self._solver = Solver(_guarded(formula, self._rule_of, len(self._costs)), progress)

    def contradiction(self, facts: Iterable[int]) -> Deduction | None:
        """A minimal set of rules and facts that cannot all hold, if there is one."""
        assumptions = [*facts, *self._selectors]
        return None if self._solver.solve(assumptions) else self._minimal((), self._solver.core())

    def next(self, facts: Iterable[int], goals: Iterable[int] | None = None) -> Deduction | None:
        """The easiest deduction of a goal that is not a fact yet, or None if no goal is forced.

        Goals are literals, by default all. What the background alone makes of the facts counts as known,
        unless no other goal is left. If the facts are impossible, the result is their `contradiction`.
        """
        known = _true_first(facts)
        if not self._solver.solve([*known, *self._selectors]):
            return self._minimal((), self._solver.core())
        self._runners_up = []
        return self._next(known, self._wanted(goals))

    def sequence(self, facts: Iterable[int] = (), goals: Iterable[int] | None = None) -> Iterator[Deduction]:
        """Deductions, each building on those before it, until no goal that is left is forced."""
        known = _true_first(facts)
        if not self._solver.solve([*known, *self._selectors]):
            yield self._minimal((), self._solver.core())
            return
        wanted, self._runners_up = self._wanted(goals), []
        while deduction := self._next(known, wanted):
            yield deduction
            known = _true_first([*known, *deduction.conclusions])
            self._progress(None)

    def essential(self, sequence: Sequence[Deduction], goals: Iterable[int]) -> list[Deduction]:
        """The sequence without its detours: only the conclusions that the goals rest on."""
        needed = set(goals)
        kept = []
        for deduction in reversed(sequence):
            conclusions = tuple(literal for literal in deduction.conclusions if literal in needed)
            if conclusions:
                if conclusions != deduction.conclusions:
                    deduction = self._minimal(conclusions, self._premises(deduction))
                kept.append(deduction)
                needed.update(deduction.facts)
        return kept[::-1]

    def _premises(self, deduction: Deduction) -> list[int]:
        return [*deduction.facts, *(self._formula.variables + 1 + rule for rule in deduction.rules)]

    def _wanted(self, goals: Iterable[int] | None) -> Array:
        """Per variable, the goal that the latest model makes true, or 0: no other literal can be forced."""
        numbers = np.arange(1, self._formula.variables + 1)
        true = np.where(self._solver.model[: len(numbers)] == 1, numbers, -numbers)
        return true if goals is None else np.where(np.isin(true, list(goals)), true, 0)

    def _next(self, known: list[int], wanted: Array) -> Deduction | None:
        values = self._implied(known)
        unknown = np.where(values == UNASSIGNED, wanted, 0)
        if not unknown.any():
            unstated = np.setdiff1d(wanted[wanted > 0], known)
            return self._justified((int(unstated[0]),), known) if len(unstated) else None
        # The open literals of the clauses that are not satisfied yet, and how many each clause has.
        literals = self._formula.literals
        variables = np.abs(literals) - 1
        free = np.where(
            check.true_counts(self._formula, values) == 0, check.free_counts(self._formula, values), 0
        )[self._clause_of]
        helpful = unknown[variables] == literals
        if (units := np.flatnonzero(helpful & (free == 1))).size:
            return self._by_one_rule(units, known, unknown)
        leverage = np.bincount(variables[helpful & (free == 2)], minlength=len(unknown))
        candidates = unknown[np.argsort(-leverage, kind="stable")]
        spare = (each for each in self._runners_up if unknown[abs(each.conclusions[0]) - 1])
        found = next(spare, None) or self._by_refutation(candidates[candidates != 0].tolist(), known)
        return found and self._widened(found, unknown)

    def _by_one_rule(self, units: Array, known: list[int], unknown: Array) -> Deduction:
        """Apply the cheapest rule with a unit clause. A true conclusion is worth more than a false one."""
        clauses = self._clause_of[units]
        rules, literals = self._rule_of[clauses], self._formula.literals[units]
        lengths = np.diff(self._formula.starts)[clauses]
        best = np.lexsort((lengths, literals < 0, self._costs[rules]))[0]
        found = np.unique(literals[rules == rules[best]])
        conclusions = found[found > 0] if literals[best] > 0 else found[::-1]
        selector = self._formula.variables + 1 + int(rules[best])
        return self._justified(tuple(conclusions.tolist()), [*known, selector])

    def _by_refutation(self, candidates: list[int], known: list[int]) -> Deduction | None:
        """Suppose the opposite of each candidate, and keep the contradiction with the cheapest premises."""
        cores = self._cores(candidates, known)
        cheapest = sorted(cores, key=lambda goal: self._cost(cores[goal]))[:_MINIMISED]
        sizes = np.cumsum([len(cores[goal]) for goal in cheapest])
        affordable = cheapest[: 1 + np.searchsorted(sizes, _MINIMISED_PREMISES)]
        deductions = [self._minimal((goal,), cores[goal]) for goal in affordable]
        deductions.sort(key=lambda deduction: (deduction.cost, deduction.conclusions[0] < 0))
        self._runners_up = [each for each in deductions[1:] if each.cost <= deductions[0].cost + _SLACK]
        return deductions[0] if deductions else None

    def _cores(self, candidates: list[int], known: list[int]) -> dict[int, list[int]]:
        premises = np.array([*known, *self._selectors, 0])
        cores: dict[int, list[int]] = {}
        open_ = np.array(candidates)
        conflicts = None
        while len(open_) and len(cores) < _PROBED:
            goal, open_ = int(open_[0]), open_[1:]
            self._progress(None)
            if conflicts is None or self._solver.conflicts > conflicts + _LEARNED:
                self._solver.reset()  # learned clauses would lead to the premises of other goals
                conflicts = self._solver.conflicts
            premises[-1] = -goal
            if self._solver.solve(premises):
                open_ = open_[self._solver.model[np.abs(open_) - 1] == (open_ > 0)]
            else:
                cores[goal] = [literal for literal in self._solver.core() if literal != -goal]
        return cores

    def _widened(self, deduction: Deduction, unknown: Array) -> Deduction:
        """Add the other false goals of its rules that the same premises force, so as not to repeat it."""
        (goal,) = deduction.conclusions
        if goal > 0:
            return deduction
        premises = self._premises(deduction)
        cited = np.isin(self._rule_of, deduction.rules)[self._clause_of]
        nearby = unknown[np.unique(np.abs(self._formula.literals[cited])) - 1]
        rest = nearby[(nearby < 0) & (nearby != goal)]
        forced = [goal]
        while len(rest):
            other, rest = int(rest[0]), rest[1:]
            if self._solver.solve([*premises, -other]):
                rest = rest[self._solver.model[-rest - 1] == 0]
            else:
                forced.append(other)
        return replace(deduction, conclusions=tuple(forced))

    def _justified(self, conclusions: tuple[int, ...], premises: list[int]) -> Deduction:
        needed: set[int] = set()
        for literal in conclusions:
            self._solver.solve([*premises, -literal])
            needed.update(self._solver.core())
        return self._minimal(conclusions, [literal for literal in premises if literal in needed])

    def _minimal(self, conclusions: tuple[int, ...], premises: Sequence[int]) -> Deduction:
        """Drop each premise that the conclusions can do without, the dearest first."""
        kept = list(premises)
        for premise in sorted(kept, key=lambda literal: (-self._cost([literal]), literal > 0)):
            if premise in kept:
                rest = [literal for literal in kept if literal != premise]
                if (needed := self._needed(conclusions, rest)) is not None:
                    kept = [literal for literal in rest if literal in needed]
        last = self._formula.variables
        rules = sorted(literal - last - 1 for literal in kept if literal > last)
        facts = [literal for literal in kept if literal <= last]
        return Deduction(conclusions, tuple(rules), tuple(facts), self._cost(kept))

    def _needed(self, conclusions: tuple[int, ...], premises: list[int]) -> set[int] | None:
        """The premises used in proving all the conclusions, or None if they do not suffice."""
        needed: set[int] = set()
        for denial in [[-literal] for literal in conclusions] or [[]]:
            if self._solver.solve(premises + denial):
                return None
            needed.update(self._solver.core())
        return needed

    def _cost(self, premises: Sequence[int]) -> int:
        return sum(self._cost_of.get(premise, FACT_COST) for premise in premises)

    def _implied(self, known: list[int]) -> Array:
        values = self._solver.implied(known)
        assert values is not None, "the facts have a model"
        return values[: self._formula.variables]


def _true_first(facts: Iterable[int]) -> list[int]:
    """Assumed in this order, a false fact that follows from a true one stays out of the cores."""
    return sorted(dict.fromkeys(map(int, facts)), key=lambda literal: literal < 0)


def _guarded(formula: Formula, rule_of: Array, rules: int) -> Formula:
    """The formula with each rule's negated selector added to its clauses."""
    cited = rule_of != BACKGROUND
    literals = np.insert(
        formula.literals, formula.starts[1:][cited], -(formula.variables + 1 + rule_of[cited])
    )
    starts = formula.starts + np.concatenate(([0], np.cumsum(cited)))
    return Formula(formula.variables + rules, literals, starts)
