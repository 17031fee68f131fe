"""The search loop. Each turn is one step, but for a run of propagated literals that nobody is watching."""

from solvers import trace as events
from solvers.arrays import UNASSIGNED
from solvers.cdcl.analyze import analyze, analyze_failure, conflict_level
from solvers.cdcl.arena import store_learned
from solvers.cdcl.bound import enforce_bound
from solvers.cdcl.decide import choose
from solvers.cdcl.dpll import add_node, blame_decisions, try_other_branch
from solvers.cdcl.drat import FLUSH_AT, log_learned
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.models import block_model, keep_model
from solvers.cdcl.plots import next_sample, record_step
from solvers.cdcl.propagate import propagate
from solvers.cdcl.reduce import reduce, reduction_due
from solvers.cdcl.restart import note_conflict, restart, restart_due
from solvers.cdcl.simplify.rounds import simplify
from solvers.cdcl.state import (
    ASSUMPTION,
    ASSUMPTIONS_FAIL,
    BACKJUMP,
    CONFLICT,
    DECIDED,
    DECISION,
    EXHAUSTED,
    FALSE,
    FREE,
    LEARNED,
    MODEL,
    NEVER,
    NONE,
    OPEN,
    PROPAGATION,
    REDUCTION,
    REFUSAL,
    RESTART,
    SATISFIED,
    SIDE,
    SIMPLIFICATION,
    WALK,
    State,
)
from solvers.cdcl.trail import assign, backtrack, open_level
from solvers.cdcl.tuning import turn_hard
from solvers.cdcl.walk import side_turn_due, walk, walk_due
from solvers.jit import kernel
from solvers.trace import SHIFT, STEP, UNTIL, WATCHING, Trace, begin_step, finish, signal, touch

_TICKS_A_CALL = 500_000  # steps differ too much in cost for their number to bound the time


@kernel
def advance(s: State, trace: Trace) -> bool:
    """Take steps while the trace allows. Returns True if it stopped because Python must make room."""
    clock = trace.clock
    sample_at = next_sample(s, trace) if s.plotting else NEVER
    singly = clock[WATCHING] != 0 or clock[SHIFT] == 0
    pause_at = s.ticks + _TICKS_A_CALL
    propagate(s)
    while s.arena_end <= s.arena_room and s.watches_end <= s.watches_room and s.proof_end < FLUSH_AT:
        if not begin_step(trace):
            return False
        if clock[WATCHING] and s.kind == CONFLICT:
            _report_unassigned(s, trace, s.level_start[s.backjump_level + 1], s.shown)
        event = _step(s)
        if s.kind == PROPAGATION and not singly:
            more = min(s.assigned - s.shown, min(clock[UNTIL], sample_at) - clock[STEP])
            s.shown += more
            clock[STEP] += more
        if clock[WATCHING]:
            _report_step(s, trace)
        propagate(s)
        if s.kind == MODEL or _is_longest_trail(s):
            s.longest, s.best_step = s.shown, clock[STEP]
            event |= events.IMPROVEMENT
        signal(trace, event & clock[events.STOP_ON])
        if s.plotting:
            record_step(s, trace, clock[STEP] == sample_at)
            if clock[STEP] == sample_at:
                sample_at = next_sample(s, trace)
        if s.status != OPEN:
            finish(trace)
        if s.kind == BACKJUMP:
            pause_at -= s.undone + 4 * s.learned_size  # work that ticks leave out
        if s.status != OPEN or s.ticks > pause_at or s.kind == SIMPLIFICATION or s.kind == SIDE:
            return False
    return True


@inline
def _step(s: State) -> int:
    """Do the one thing that is next, name it in `s.kind`, and return its events."""
    if s.kind == CONFLICT:
        _backjump(s)
        return 0
    if s.kind == MODEL and not s.weighted:
        s.kind = BACKJUMP
        block_model(s)
        return 0
    if s.weighted and s.shown == s.assigned and s.conflict == NONE and s.stage == NONE:
        enforce_bound(s)
    if s.shown < s.assigned:
        s.kind = PROPAGATION
        s.shown += 1
    elif s.conflict != NONE:
        _conflict(s)
        return events.CONFLICT
    elif s.stage != NONE or (s.conflicts >= s.simplify_at and _may_simplify(s)):
        s.kind = SIMPLIFICATION
        simplify(s)
    elif s.level < s.assumed:
        _assume(s)
    elif s.assigned + s.gone == s.variables:
        s.kind = MODEL
        keep_model(s)
        if not s.weighted and s.models >= s.wanted:
            s.status = SATISFIED
    elif s.imposed == NONE and restart_due(s):
        s.kind = RESTART
        restart(s)
        return events.RESTART
    elif s.imposed == NONE and walk_due(s):
        s.kind = WALK
        walk(s)
    elif s.imposed == NONE and side_turn_due(s):
        s.kind = SIDE
    elif s.imposed == NONE and reduction_due(s):
        s.kind = REDUCTION
        reduce(s)
    else:
        _decide(s)
        return events.DECISION
    return 0


@inline
def _may_simplify(s: State) -> bool:
    return s.imposed == NONE and s.assigned + s.gone < s.variables


@inline
def _decide(s: State) -> None:
    s.kind = DECISION
    s.decisions += 1
    literal = choose(s)
    open_level(s)
    assign(s, literal, DECIDED)
    s.shown += 1
    if not s.learning:
        add_node(s, literal)


@on_demand
def _assume(s: State) -> None:
    """Assumptions are the first decisions, a level each even if they hold already."""
    literal = s.assumptions[s.level]
    if s.values[literal] == FALSE:
        s.kind, s.status = REFUSAL, ASSUMPTIONS_FAIL
        analyze_failure(s, literal)
        return
    s.kind, s.decider = DECISION, ASSUMPTION
    open_level(s)
    if s.values[literal] == FREE:
        assign(s, literal, DECIDED)
        s.shown += 1


@inline
def _conflict(s: State) -> None:
    s.kind = CONFLICT
    s.conflicts += 1
    s.conflict_level = conflict_level(s) if s.learning else s.level
    if s.conflict_level == 0:
        s.status, s.learned_size = EXHAUSTED, 0
    elif s.learning:
        analyze(s)
        note_conflict(s)
        if not s.hard and (s.conflicts >= s.hard_at or s.ticks >= s.hard_ticks):
            turn_hard(s)
    else:
        blame_decisions(s)
    log_learned(s)


@inline
def _backjump(s: State) -> None:
    s.kind = BACKJUMP
    if s.learning:
        backtrack(s, s.backjump_level)
        s.kept += 1
        assign(s, s.learned[0], store_learned(s, LEARNED))
    else:
        try_other_branch(s)


@inline
def _is_longest_trail(s: State) -> bool:
    return s.shown > s.longest and s.shown == s.assigned < s.variables - s.gone and s.conflict == NONE


@inline
def _report_unassigned(s: State, trace: Trace, first: int, end: int) -> None:
    for place in range(first, end):
        trace.values[s.trail[place] >> 1] = UNASSIGNED  # all that `touch` would do


@on_demand
def _report_step(s: State, trace: Trace) -> None:
    if s.kind == RESTART or s.kind == WALK or s.kind == SIMPLIFICATION:
        _report_unassigned(s, trace, s.shown, s.shown + s.undone)
    elif s.kind == PROPAGATION or s.kind == DECISION or (s.kind == BACKJUMP and not s.learning):
        literal = s.trail[s.shown - 1]
        touch(trace, literal >> 1, 1 - (literal & 1))
