"""The heuristics of a hard search. They pay only with structure, so random formulas go on as they began."""

from solvers.cdcl.heap import bump_marked
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.minimise import SEEN, mark, minimise
from solvers.cdcl.queue import move_marked_to_front
from solvers.cdcl.shrink import shrink
from solvers.cdcl.state import HEADER, NEVER, SIZE, State

_LEAST_WAIT = 2
_SHRINK_FROM = 3  # literals for each level; shrinking a thinner clause loses more than it saves
_MOST_DECISIONS = 10  # for each conflict; with more, the reason side is left out
_DECISION_SPAN = 1000  # the conflicts that the average of decisions spans
_MOST_REASON_SIDE = 10  # times the variables of the analysis


@on_demand
def turn_hard(s: State) -> None:
    s.hard, s.arena_room = True, -1  # the kernel returns
    if s.rounds == 0 and s.simplify_at != NEVER:
        s.simplify_at = s.conflicts
    if s.siding:
        s.side_at, s.walk_at = s.ticks, NEVER
    if s.structured:
        start_tuned_search(s)


@on_demand
def start_tuned_search(s: State) -> None:
    s.tuned = s.queueing or s.tiering or s.rephasing or s.shrinking
    s.arena_room = -1  # Python adds the scratch arrays
    if s.queueing:  # the next restart switches to the focused mode
        s.stable, s.switches, s.switch_at = True, 0, s.conflicts
        s.least_wait, s.other_glue = _LEAST_WAIT, s.usual_glue
    if s.rephasing:
        s.rephase_at, s.walk_at = s.conflicts + s.hard_at, NEVER


@on_demand
def refine_learned(s: State) -> None:
    """The end of `analyze`: shorten the clause, and favour the variables that took part."""
    analysed = s.marked_size
    if s.minimising:
        minimise(s)
        if s.shrinking and s.learned_size > _SHRINK_FROM * s.glue:
            shrink(s)
    for place in range(analysed, s.marked_size):
        s.marks[s.marked[place]] = 0
    s.marked_size = analysed
    s.decision_rate += (s.decisions - s.decisions_before - s.decision_rate) / _DECISION_SPAN
    s.decisions_before = s.decisions
    if s.queueing and s.decision_rate < _MOST_DECISIONS:
        _mark_reason_side(s)
    if s.queued:
        move_marked_to_front(s)
    else:
        bump_marked(s)


@inline
def _mark_reason_side(s: State) -> None:
    """The variables in the reasons of the learned literals count too (Liang et al.), unless they are many."""
    analysed = s.marked_size
    for place in range(1, s.learned_size):
        reason = s.reasons[s.learned[place] >> 1]
        if reason >= 0:
            for entry in range(reason + HEADER, reason + HEADER + s.arena[reason + SIZE]):
                variable = s.arena[entry] >> 1
                if not s.marks[variable] and s.levels[variable] > 0:
                    mark(s, variable, SEEN)
    if s.marked_size > _MOST_REASON_SIDE * analysed:
        for place in range(analysed, s.marked_size):
            s.marks[s.marked[place]] = 0
        s.marked_size = analysed
