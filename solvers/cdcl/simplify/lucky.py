"""Lucky phases (as in CaDiCaL): many encodings have a model that one sweep over the variables finds."""

from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.editing import retract, suppose
from solvers.cdcl.state import FALSE, FREE, NONE, State

BACKWARDS, ALL_FALSE = 2, 1  # the bits of a sweep's number


@on_demand
def try_lucky_phases(s: State) -> bool:
    """The next of four sweeps, numbered in `s.tried`. One that gets through sets the phases."""
    s.tried, s.lucky_sweeps = s.lucky_sweeps, s.lucky_sweeps + 1
    s.found = _gets_through(s, s.tried)
    for variable in range(s.variables if s.found else 0):
        s.phases[variable], s.target[variable] = s.values[2 * variable] == FALSE, NONE
    retract(s, 0)
    return not s.found and s.lucky_sweeps < 4


@inline
def _gets_through(s: State, sweep: int) -> bool:
    """Give each free variable the one value, or the other if that fails at once."""
    for place in range(s.variables):
        literal = 2 * (s.variables - 1 - place if sweep & BACKWARDS else place) + (sweep & ALL_FALSE)
        if s.values[literal] == FREE and not suppose(s, literal):
            retract(s, s.level - 1)
            if s.ticks > s.step_until or not suppose(s, literal ^ 1):
                return False
    return True
