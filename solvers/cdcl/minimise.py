"""Dropping the literals of a learned clause that its other literals imply (Sörensson and Biere)."""

from solvers.cdcl.linking import inline, routine
from solvers.cdcl.state import HEADER, SIZE, State

# Marks on variables: in the clause or implied by it; known not to be implied.
SEEN, NEEDED = 1, 2


@inline
def mark(s: State, variable: int, how: int) -> None:
    s.marks[variable] = how
    s.marked[s.marked_size] = variable
    s.marked_size += 1


@inline
def clear_marks(s: State) -> None:
    for place in range(s.marked_size):
        s.marks[s.marked[place]] = 0
    s.marked_size = 0


@routine
def minimise(s: State) -> None:
    """Needs the clause's variables marked SEEN, and their levels stamped."""
    size = 1
    for place in range(1, s.learned_size):
        literal = s.learned[place]
        if s.reasons[literal >> 1] < 0 or not is_implied(s, literal >> 1):
            s.learned[size] = literal
            size += 1
    s.learned_size = size


@inline
def is_implied(s: State, root: int) -> bool:
    """Does every path back from the variable end in the clause? A depth-first search of the reasons."""
    variable, entry, depth = root, s.reasons[root] + HEADER, 0
    end = entry + s.arena[s.reasons[root] + SIZE]
    while True:
        if entry == end:
            if depth == 0:
                return True
            mark(s, variable, SEEN)
            depth -= 2
            variable, entry = s.stack[depth], s.stack[depth + 1]
            end = s.reasons[variable] + HEADER + s.arena[s.reasons[variable] + SIZE]
            continue
        cause = s.arena[entry] >> 1
        entry += 1
        if (cause == variable) | (s.marks[cause] == SEEN) | (s.levels[cause] == 0):
            continue
        # A path into a level that the clause lacks ends at that level's decision.
        if (s.marks[cause] == NEEDED) | (s.reasons[cause] < 0) | (s.level_stamps[s.levels[cause]] != s.stamp):
            while depth > 0:
                mark(s, variable, NEEDED)
                depth -= 2
                variable = s.stack[depth]
            return False
        s.stack[depth], s.stack[depth + 1] = variable, entry
        depth += 2
        variable, entry = cause, s.reasons[cause] + HEADER
        end = entry + s.arena[s.reasons[cause] + SIZE]
