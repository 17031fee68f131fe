"""What the kernel records for the plots. None of it affects the search."""

from solvers.cdcl.linking import inline, on_demand, routine
from solvers.cdcl.state import (
    BACKJUMP,
    CONFLICT,
    FREE,
    MODEL,
    PROPAGATION,
    RESTART,
    SIMPLIFICATION,
    TRUE,
    State,
)
from solvers.jit import kernel
from solvers.trace import SHIFT, STEP, Trace, record

SATISFIED, TRAIL, LEVEL, BACKJUMP_LEVEL, LEARNED_SIZE, LEARNED_GLUE, WEIGHT, BEST_WEIGHT, RESTARTS = range(9)
CLAUSES_LEFT, VARIABLES_LEFT = 9, 10


@inline
def next_sample(s: State, trace: Trace) -> int:
    """The next step at which to count the satisfied clauses.

    A count reads the whole formula. It is spread over as many steps as the formula has literals, and over
    fewer only while the plot still shows single steps.
    """
    interval = 1 + (2 * s.starts[s.clauses] >> max(7 - trace.clock[SHIFT], 0))
    return (trace.clock[STEP] // interval + 1) * interval


@inline
def record_step(s: State, trace: Trace, sample: bool) -> None:
    if sample or s.kind == MODEL:
        _record(trace, SATISFIED, _satisfied(s))
        if s.weighted:
            _record(trace, WEIGHT, _weight(s))
            if s.models:
                _record(trace, BEST_WEIGHT, s.ideal - s.allowed - 1)
    if s.kind != PROPAGATION or trace.clock[SHIFT] == 0:
        _record(trace, TRAIL, s.shown)
        _record(trace, LEVEL, s.level)
    if s.kind == CONFLICT and s.learning and s.conflict_level > 0:
        _record(trace, LEARNED_SIZE, s.learned_size)
        _record(trace, LEARNED_GLUE, s.glue)
    elif s.kind == BACKJUMP:
        _record(trace, BACKJUMP_LEVEL, s.level)
    elif s.kind == RESTART:
        _record(trace, RESTARTS, 1)
    if s.rounds and (s.kind == SIMPLIFICATION or s.kind == RESTART):
        _record(trace, CLAUSES_LEFT, s.irredundant)
        _record(trace, VARIABLES_LEFT, s.variables - s.gone - (s.level_start[1] if s.level else s.assigned))


@routine
def _record(trace: Trace, series: int, value: int) -> None:
    """Compiled once, where `record` would be compiled for each series."""
    record(trace, series, value)


@kernel
def count_satisfied(s: State) -> int:
    return _satisfied(s)


@routine
def _satisfied(s: State) -> int:
    if s.kind == MODEL:  # in which removed variables have values too
        return s.clauses
    for place in range(s.shown, s.assigned):
        s.values[s.trail[place]] = FREE
    count = entry = 0
    for clause in range(s.clauses):
        true = False
        while entry < s.starts[clause + 1]:  # a `for` is unrolled, which short clauses only pay for
            literal = s.literals[entry]
            true |= s.values[2 * abs(literal) - 2 + (literal < 0)] == TRUE
            entry += 1
        count += true
    for place in range(s.shown, s.assigned):
        s.values[s.trail[place]] = TRUE
    return count


@on_demand
def _weight(s: State) -> int:
    weight = 0
    for place in range(s.shown):
        literal = s.trail[place]
        if not literal & 1:
            weight += s.losses[literal ^ 1] - s.losses[literal]
    return weight
