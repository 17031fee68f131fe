"""Failed literals (Freeman): a literal whose propagation alone ends in a conflict is false for good."""

from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.minimise import SEEN, clear_marks, mark
from solvers.cdcl.simplify.editing import after, derive, may_go_on, propagate_units, retract, suppose
from solvers.cdcl.simplify.examples import note_clause, note_pair
from solvers.cdcl.simplify.lookup import count_binaries
from solvers.cdcl.state import FREE, HEADER, NONE, State


@on_demand
def probe_literals(s: State) -> bool:
    """Only roots of the binary implications need trying. It goes on from where the last round stopped."""
    count_binaries(s)
    while s.next_probe < 2 * s.variables and may_go_on(s):
        literal = s.next_probe
        s.next_probe += 1
        if s.values[literal] != FREE or s.tally[literal] or not s.tally[literal ^ 1]:
            continue
        s.tried += 1
        if suppose(s, literal):
            retract(s, 0)
            continue
        s.learned[0], s.learned_size = _dominator(s) ^ 1, 1
        note_pair(s, 0, NONE, literal, s.learned[0])
        note_clause(s, 1, s.conflict)
        s.found += 1
        retract(s, 0)
        derive(s, NONE)
        propagate_units(s)
        s.next_probe = literal
    s.next_probe %= 2 * s.variables
    return s.next_probe > 0


@inline
def _dominator(s: State) -> int:
    """The last literal that every path to the conflict goes through. It fails too, and says more."""
    clause, place, unresolved = s.conflict, s.assigned, 0
    while True:
        for entry in range(clause + HEADER, after(s, clause)):
            variable = s.arena[entry] >> 1
            if not s.marks[variable] and s.levels[variable] > 0:
                mark(s, variable, SEEN)
                unresolved += 1
        place -= 1
        while not s.marks[s.trail[place] >> 1]:
            place -= 1
        unresolved -= 1
        if unresolved == 0:
            clear_marks(s)
            return s.trail[place]
        clause = s.reasons[s.trail[place] >> 1]
