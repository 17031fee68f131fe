"""Core-guided search: OLL (Andres and others; Morgado, Dodaro and Marques-Silva), which bounds from below.

The soft literals are assumed to hold. If they cannot, the solver names a *core* of them, of which one must be
false, and the `Reformulation` moves the least of their weights into the bound. Heavy literals are assumed
first (stratification), and cores are relaxed only once the rest can hold together (Berg and Järvisalo's
weight-aware core extraction).
"""

from copy import copy
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, TypeVar

from solvers.arrays import Array
from solvers.cdcl.state import ASSUMPTIONS_FAIL, EXHAUSTED, FALSE, FREE, NONE, OPEN, SATISFIED
from solvers.maxsat.at_most_one import exclusive_groups
from solvers.maxsat.incumbent import Incumbent
from solvers.maxsat.note import Note
from solvers.maxsat.oracle import NO_LIMIT, Oracle
from solvers.maxsat.preprocess import Reduction
from solvers.maxsat.reformulation import Reformulation

_MINIMISING_CONFLICTS, _EXHAUSTING_CONFLICTS, _RESUMING_CONFLICTS = 100, 1000, 10
# Minimising a core may take this many ticks, and this many times what it took to find.
_MINIMISING_TICKS, _MINIMISING_FACTOR = 500_000, 5
_GOOD_YIELD = 0.02  # the share of the literals tried that minimising must drop, to be worth as much again
_LEAST_ZEAL = 1 / 64
_MOST_MISSES = 8  # after that, only one new soft literal in so many is tried alone
_STEP_TICKS = 5000  # what Python spends on a step
_RETRY_EVERY = 32  # cores, after minimising has ceased to pay

Record = TypeVar("Record")


class Task(Enum):
    FIND = auto()  # assume the whole stratum
    RESUME = auto()  # go on past the last core, on the same trail
    MINIMISE = auto()  # the core without one of its literals
    EXHAUST = auto()  # a new soft literal alone


@dataclass
class Agenda:
    task: Task | None = None  # of the question that the solver is working on
    asked_at: int = 0  # in ticks
    can_resume: bool = False
    is_relaxing: bool = False
    untested: list[int] = field(default_factory=list)  # new soft literals
    misses: int = 0  # how many in a row have not been a core alone
    groups: list[tuple[int, ...]] = field(default_factory=list)  # found, but not charged yet
    should_probe: bool = True  # hardening can bring new groups to light,
    probe_at: int = NO_LIMIT  # if it leaves fewer soft literals than this
    # The core that is being minimised.
    found_size: int = 0
    doubtful: list[int] = field(default_factory=list)
    needed: list[int] = field(default_factory=list)
    blamed: tuple[int, ...] = ()
    minimise_until: int = 0
    zeal: float = 1  # the share of the full effort that minimising has earned lately


class CoreSearch:
    def __init__(self, reduction: Reduction, incumbent: Incumbent, seed: int) -> None:
        self.incumbent = incumbent
        self.oracle = Oracle(reduction, incumbent, seed, weighted=False)
        self.now, self.agenda = Reformulation(incumbent.losses), Agenda()

    @property
    def work(self) -> int:
        return self.oracle.state.ticks

    def step(self, work: int) -> Note:
        """Go on until there is something to tell, or the work is spent."""
        until = self.work + work
        self.oracle.state.ticks += _STEP_TICKS
        while True:
            if self.agenda.task is None and (note := self._prepare()):
                return note
            status = self.oracle.answer(max(until, self.work + 1))
            if status != OPEN and (note := self._conclude(status)):
                return note
            if self.work >= until:
                size = self.agenda.found_size
                return (
                    Note("minimising", number=size)
                    if size
                    else Note("seeking", number=self.oracle.state.assumed)
                )

    def save(self) -> tuple[Any, ...]:
        return self.oracle.save(), _copied(self.now), _copied(self.agenda)

    def restore(self, saved: tuple[Any, ...]) -> None:
        self.oracle.restore(saved[0])
        self.now, self.agenda = _copied(saved[1]), _copied(saved[2])

    def _prepare(self) -> Note | None:
        """Take a step that needs no search, or else ask the solver the next question."""
        now, agenda, s = self.now, self.agenda, self.oracle.state
        if agenda.found_size:
            return self._minimise()
        if agenda.groups:
            return now.charge_group(agenda.groups.pop(), self.oracle)
        if note := now.harden(self.incumbent.loss, self.oracle):
            agenda.should_probe = True
            return note
        if note := self._probe():
            return note
        while agenda.untested:
            literal, agenda.misses = agenda.untested.pop(), agenda.misses + 1
            if now.weights[literal] and (agenda.misses < _MOST_MISSES or agenda.misses % _MOST_MISSES == 0):
                self._ask(Task.EXHAUST, [literal], _EXHAUSTING_CONFLICTS)
                return None
        if agenda.is_relaxing and now.unrelaxed:
            note = now.relax(self.oracle)
            agenda.untested += note.literals[-1:]
            return note
        agenda.is_relaxing = False
        if agenda.can_resume and s.level:
            agenda.task, agenda.asked_at, agenda.can_resume = Task.RESUME, self.work, False
            self.oracle.ask_again(_RESUMING_CONFLICTS)
        else:
            self._ask(Task.FIND, now.assumptions(), NO_LIMIT)
        return None

    def _ask(self, task: Task, assumptions: Array | list[int], conflicts: int) -> None:
        self.agenda.task, self.agenda.asked_at, self.agenda.can_resume = task, self.work, False
        self.oracle.ask(assumptions, conflicts)

    def _conclude(self, status: int) -> Note | None:
        now, agenda = self.now, self.agenda
        task, agenda.task, assumed = agenda.task, None, self.oracle.state.assumed
        if status == EXHAUSTED:
            gain, now.bound = self.incumbent.loss - now.bound, self.incumbent.loss
            return Note("exhausted", gain=gain)
        if status == ASSUMPTIONS_FAIL:
            self._take_core(self.oracle.core(), task)
            return None
        improved = status == SATISFIED and self.oracle.offer(self.oracle.model())
        if task == Task.MINIMISE:
            agenda.needed.append(agenda.doubtful.pop())
            return Note("minimising", number=agenda.found_size) if improved else None
        if task == Task.FIND and now.unrelaxed:
            agenda.is_relaxing = True
        elif task == Task.FIND and now.lower_stratum():
            return Note("stratum", number=assumed)
        return Note("assumed", number=assumed) if improved or now.bound >= self.incumbent.loss else None

    def _take_core(self, core: list[int], task: Task | None) -> None:
        now, agenda = self.now, self.agenda
        if agenda.found_size:
            members = set(core)
            agenda.doubtful = [literal for literal in agenda.doubtful if literal in members]
            agenda.needed = [literal for literal in agenda.needed if literal in members]
        else:
            core = now.heaviest_first(core).tolist()  # the lightest go first, which raises the core's weight
            if task == Task.RESUME and now.weights[core[-1]] < now.stratum:
                agenda.can_resume = True  # it overlaps an earlier one, whose literals are still on the trail
                return
            agenda.doubtful, agenda.found_size = core, len(core)
            agenda.misses = 0 if task == Task.EXHAUST else agenda.misses
            agenda.can_resume = task != Task.EXHAUST
            zeal = agenda.zeal if agenda.zeal > _LEAST_ZEAL or now.cores % _RETRY_EVERY == 0 else 0
            effort = _MINIMISING_TICKS + _MINIMISING_FACTOR * (self.work - agenda.asked_at)
            agenda.minimise_until = self.work + int(zeal * effort)
        agenda.blamed = self.oracle.blamed()

    def _minimise(self) -> Note | None:
        agenda = self.agenda
        core = agenda.needed + agenda.doubtful
        if len(core) > 1 and agenda.doubtful and self.work < agenda.minimise_until:
            self._ask(Task.MINIMISE, core[:-1], _MINIMISING_CONFLICTS)
            return None
        if not agenda.can_resume and agenda.found_size > 1:  # minimising was tried
            dropped = agenda.found_size - len(core)
            has_paid = dropped > _GOOD_YIELD * (dropped + len(agenda.needed))
            agenda.zeal = min(4 * agenda.zeal, 1) if has_paid else max(agenda.zeal / 2, _LEAST_ZEAL)
        note = self.now.charge_core(core)._replace(number=agenda.found_size, clauses=agenda.blamed)
        agenda.doubtful, agenda.needed, agenda.found_size = [], [], 0
        return note

    def _probe(self) -> Note | None:
        """Charge the formula's soft literals that are false for good. Then look for groups among the rest."""
        now, agenda, s = self.now, self.agenda, self.oracle.state
        if not agenda.should_probe:
            return None
        literals = now.literals()
        if len(literals) >= agenda.probe_at:
            agenda.should_probe = False
            return None
        self.oracle.add([])
        if s.conflict != NONE:
            return None
        values, is_own = s.values[literals], literals < 2 * self.oracle.query.variables
        if len(false := literals[is_own & (values == FALSE)]):
            return now.charge_false(false)
        is_free = is_own & (values == FREE)
        agenda.groups = exclusive_groups(s, literals[is_free], now.weights[literals[is_free]])[::-1]
        agenda.should_probe, agenda.probe_at = False, len(literals) * 2 // 3
        return now.charge_group(agenda.groups.pop(), self.oracle) if agenda.groups else None


def _copied(record: Record) -> Record:
    """Its arrays and containers are copied. What those hold is immutable."""
    twin = copy(record)
    vars(twin).update({name: copy(value) for name, value in vars(record).items()})
    return twin
