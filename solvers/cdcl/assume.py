"""The kernels that incremental use needs between two searches."""

from solvers.arrays import Array
from solvers.cdcl.arena import store_learned
from solvers.cdcl.linking import routine
from solvers.cdcl.minimise import clear_marks
from solvers.cdcl.propagate import propagate
from solvers.cdcl.state import ADDED, DECIDED, FALSE, FREE, NONE, OPEN, START, TRUE, State
from solvers.cdcl.trail import assign, backtrack, open_level
from solvers.jit import kernel


@kernel
def pose(s: State, literals: Array, as_clause: bool) -> bool:
    """Take DIMACS literals as the next assumptions, or add them as a clause. False if one is invalid."""
    for literal in literals:
        if literal == 0 or not -s.variables <= literal <= s.variables:
            return False
    count = 0
    for literal in literals:
        variable, sign = abs(literal) - 1, 1 << (literal < 0)
        if not s.marks[variable] & sign:
            if not s.marks[variable]:
                s.marked[s.marked_size] = variable
                s.marked_size += 1
            s.marks[variable] |= sign
            s.learned[count] = 2 * variable + (literal < 0)
            count += 1
    tautology = count > s.marked_size
    clear_marks(s)
    s.learned_size = 0 if as_clause else count
    _replace_assumptions(s)
    if as_clause and not tautology:
        _add_clause(s, count)
    return True


@kernel
def probe(s: State) -> bool:
    """Propagate the posed assumptions and decide nothing else. False on a conflict."""
    while True:
        propagate(s)
        if s.conflict != NONE or s.level == s.assumed:
            return s.conflict == NONE
        literal = s.assumptions[s.level]
        if s.values[literal] == FALSE:
            return False
        open_level(s)
        if s.values[literal] == FREE:
            assign(s, literal, DECIDED)


@routine
def _replace_assumptions(s: State) -> None:
    """The levels of those that the last search began with too can stay."""
    same = 0
    while same < min(s.learned_size, s.assumed) and s.assumptions[same] == s.learned[same]:
        same += 1
    backtrack(s, same)
    for place in range(s.learned_size):
        s.assumptions[place] = s.learned[place]
    s.assumed, s.kind, s.status, s.models = s.learned_size, START, OPEN, 0


@routine
def _add_clause(s: State, count: int) -> None:
    """At level 0, so false literals can go. An empty clause becomes a conflict that stays."""
    for place in range(count):
        literal = s.learned[place]
        if s.values[literal] == TRUE:
            return
        if s.values[literal] == FREE:
            s.learned[s.learned_size] = literal
            s.learned_size += 1
    clause = store_learned(s, ADDED)
    if s.learned_size == 0 and s.conflict == NONE:
        s.conflict = clause
    elif s.learned_size == 1:
        assign(s, s.learned[0], clause)
