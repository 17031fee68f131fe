"""Equivalent literals (Aspvall et al.): those on a cycle of binary implications, of which one will do."""

from solvers.cdcl.arena import BLOCKER
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.cleanup import clean_up
from solvers.cdcl.simplify.editing import after, derive, put, remove
from solvers.cdcl.simplify.examples import note_pair
from solvers.cdcl.simplify.reconstruction import push_implication, retire
from solvers.cdcl.state import FREE, GARBAGE, HEADER, NONE, ORIGIN, STALE, State

_DONE = 2**31 - 1


@on_demand
def substitute_equivalents(s: State) -> None:
    for literal in range(2 * s.variables):
        s.representative[literal], s.visit_order[literal] = literal, 0
    for literal in range(2 * s.variables):
        if s.values[literal] == FREE and not s.visit_order[literal]:
            _find_components(s, literal)
    for literal in range(0, 2 * s.variables, 2):
        if s.representative[literal] == s.representative[literal + 1]:  # each implies the other
            note_pair(s, 0, NONE, literal, literal + 1)
            s.found = 1
            s.learned[0], s.learned_size = literal, 1
            derive(s, NONE)
            return
    for literal in range(0, 2 * s.variables, 2):
        if s.frozen[literal >> 1]:
            s.representative[literal], s.representative[literal + 1] = literal, literal + 1
        elif s.representative[literal] != literal:
            note_pair(s, 0, NONE, literal, s.representative[literal])
            s.found += 1
            push_implication(s, s.representative[literal], literal)
            retire(s, literal)
    if s.found:
        _rewrite(s)
    if s.found and s.conflict == NONE:
        clean_up(s, False)


@inline
def _find_components(s: State, root: int) -> None:
    """Tarjan's algorithm. `s.stack` is the path, and `s.work` holds the literals not yet in a component."""
    s.stack[0], depth, waiting, visits = root, 1, 0, 0
    while depth:
        literal = s.stack[depth - 1]
        if not s.visit_order[literal]:
            visits += 1
            s.visit_order[literal] = s.lowest_reached[literal] = visits
            s.keys[literal], s.work[waiting] = s.watch_start[literal ^ 1], literal
            waiting += 1
        if s.keys[literal] == s.watch_end[literal ^ 1]:
            depth -= 1
            if s.lowest_reached[literal] == s.visit_order[literal]:
                waiting = _close_component(s, literal, waiting)
            continue
        watch = s.watches[s.keys[literal]]
        implied = watch & BLOCKER
        s.ticks += 1
        if watch < 0 and s.values[implied] == FREE:
            if not s.visit_order[implied]:
                s.stack[depth] = implied
                depth += 1
                continue
            s.lowest_reached[literal] = min(s.lowest_reached[literal], s.lowest_reached[implied])
        s.keys[literal] += 1


@inline
def _close_component(s: State, root: int, end: int) -> int:
    """Its lowest variable stands for the rest; a frozen one if there is any, as those must stay."""
    start, chosen = end, root
    while start == end or s.work[start] != root:
        start -= 1
        literal = s.work[start]
        if literal - (s.frozen[literal >> 1] << 32) < chosen - (s.frozen[chosen >> 1] << 32):
            chosen = literal
    for place in range(start, end):
        s.representative[s.work[place]], s.lowest_reached[s.work[place]] = chosen, _DONE
    return start


@inline
def _rewrite(s: State) -> None:
    s.lists, clause, end = STALE, s.arena_start, s.arena_end
    while clause < end and s.conflict == NONE:
        s.learned_size, changed = 0, False
        for entry in range(clause + HEADER, after(s, clause)):
            changed |= s.representative[s.arena[entry]] != s.arena[entry]
            put(s, s.representative[s.arena[entry]])
        if changed and s.arena[clause + ORIGIN] != GARBAGE:
            derive(s, clause)
            remove(s, clause)
        clause = after(s, clause)
