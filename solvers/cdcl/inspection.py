"""Reading the kernel's state for the views and the explanations, in DIMACS literals."""

from itertools import repeat

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.state import (
    CONFLICT,
    FIXED,
    GLUE,
    GONE,
    HEADER,
    LEARNED,
    NONE,
    ORIGIN,
    OTHER_BRANCH,
    SIZE,
    TREE_NODES,
    VSIDS,
    State,
)
from solvers.clauses import literal_of, literals_of
from solvers.insight import (
    Conflict,
    Implication,
    Insight,
    LearnedClauses,
    Resolution,
    SearchTree,
    Trail,
    Watches,
)
from solvers.jit import kernel

_MOST_WATCHED = 500  # clauses, the learned ones included


def inspect(s: State, detailed: bool) -> Insight:
    trail, levels = Trail(*np.empty((3, s.shown), np.int32)), np.full(s.variables, np.nan)
    _read_trail(s, trail.literals, trail.levels, trail.reasons, levels)
    columns = {"Level": levels} | ({"Activity": activities(s)} if s.branching == VSIDS else {})
    return Insight(
        variables=columns,
        eliminated=eliminated_variables(s) if s.gone else None,
        trail=trail,
        learned=_learned_clauses(s) if detailed and s.learning else None,
        conflict=conflict(s) if detailed and s.kind == CONFLICT else None,
        tree=None if s.learning else _tree(s),
        watches=_watches(s) if detailed and s.clauses + s.kept <= _MOST_WATCHED else None,
    )


@kernel
def _read_trail(s: State, literals: Array, levels: Array, reasons: Array, level_of: Array) -> None:
    for place in range(s.shown):
        code = s.trail[place]
        variable, reason = code >> 1, s.reasons[code >> 1]
        literals[place] = (variable + 1) * (1 - 2 * (code & 1))
        levels[place] = level_of[variable] = s.levels[variable]
        reasons[place] = (
            s.arena[reason + ORIGIN] if reason >= 0 else FIXED - reason if reason <= FIXED else reason
        )


def eliminated_variables(s: State) -> Array:
    return s.values[: 2 * s.variables : 2] == GONE


def activities(s: State) -> Array:
    """In units of what the latest conflict added to its variables."""
    return np.round(s.activity / s.bump, 9)


def origins(s: State, reasons: Array) -> Array:
    """The kernel's reasons as those of `solvers.insight`."""
    return np.select(
        [reasons >= 0, reasons <= FIXED], [s.arena[np.maximum(reasons, 0) + ORIGIN], FIXED - reasons], reasons
    )


def clause_at(s: State, clause: int) -> tuple[int, ...]:
    codes = s.arena[clause + HEADER : clause + HEADER + s.arena[clause + SIZE]]
    return tuple(literals_of(np.sort(codes)).tolist())


def learned_clause(s: State) -> tuple[int, ...]:
    """The asserted literal first."""
    literals = literals_of(s.learned[: s.learned_size]).tolist()
    return (*literals[:1], *sorted(literals[1:], key=abs))


def implication(s: State, literal: int) -> Implication:
    variable = abs(literal) - 1
    level, reason = int(s.levels[variable]), int(s.reasons[variable])
    if reason < 0:
        return Implication(literal, level, FIXED - reason if reason <= FIXED else reason, ())
    causes = tuple(-other for other in clause_at(s, reason) if other != literal)
    return Implication(literal, level, int(s.arena[reason + ORIGIN]), causes)


def conflict(s: State, resolvents: int | None = None) -> Conflict:
    """All of the conflict's level that leads to the false clause, and its causes on lower levels.

    With `resolvents`, only so many of the last are written out, as all together can be huge.
    """
    clause, level = clause_at(s, s.conflict), s.conflict_level
    wanted, nodes = {-literal for literal in clause}, []
    start = s.level_start[level] if level else 0
    for literal in reversed(literals_of(s.trail[start : s.assigned]).tolist()):
        if literal in wanted:
            nodes.append(implication(s, literal))
            wanted.update(nodes[-1].causes)
    if s.learning and level:  # shrinking may have brought in others
        wanted.update(-literal for literal in learned_clause(s))
    earlier = literals_of(s.trail[:start])[::-1]
    earlier = earlier[np.isin(earlier, list(wanted))]
    levels, reasons = s.levels[np.abs(earlier) - 1], origins(s, s.reasons[np.abs(earlier) - 1])
    nodes += map(Implication, earlier.tolist(), levels.tolist(), reasons.tolist(), repeat(()))
    origin = int(s.arena[s.conflict + ORIGIN])
    if not (s.learning and level):
        return Conflict(clause, origin, level, tuple(nodes[::-1]), (), 0, (), max(level - 1, 0))
    learned = learned_clause(s)
    resolutions = _resolutions(clause, nodes, -learned[0], resolvents)
    return Conflict(
        clause, origin, level, tuple(nodes[::-1]), resolutions, -learned[0], learned, s.backjump_level
    )


def _resolutions(
    clause: tuple[int, ...], latest_first: list[Implication], uip: int, written: int | None
) -> tuple[Resolution, ...]:
    """Literals of level 0 are false for good, so the resolvents leave them out."""
    settled = {-node.literal for node in latest_first if node.level == 0}
    resolvent, resolutions = set(clause) - settled, []
    count = next(place for place, node in enumerate(latest_first) if node.literal == uip)
    for place, node in enumerate(latest_first[:count]):
        reason = tuple(sorted((node.literal, *(-cause for cause in node.causes)), key=abs))
        resolvent.update(literal for literal in reason if literal not in settled)
        resolvent -= {node.literal, -node.literal}
        shown = sorted(resolvent, key=abs) if written is None or place >= count - written else ()
        resolutions.append(Resolution(abs(node.literal) - 1, reason, tuple(shown)))
    return tuple(resolutions)


def _learned_clauses(s: State) -> LearnedClauses:
    clauses = np.empty(s.kept, np.int64)
    _find_learned(s, clauses)
    sizes = s.arena[clauses + SIZE]
    starts = np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
    entries = np.repeat(clauses + HEADER - starts[:-1], sizes) + np.arange(starts[-1])
    return LearnedClauses(literals_of(s.arena[entries]), starts, s.arena[clauses + GLUE])


@kernel
def _find_learned(s: State, clauses: Array) -> None:
    clause, count = s.arena_start, 0
    while clause < s.arena_end:
        if s.arena[clause + ORIGIN] == LEARNED:
            clauses[count] = clause
            count += 1
        clause += HEADER + s.arena[clause + SIZE]


def _watches(s: State) -> Watches:
    own, learned, clause = np.zeros((s.clauses, 2), np.int32), [], s.arena_start
    while clause < s.arena_end:
        size, origin, first = int(s.arena[clause + SIZE]), int(s.arena[clause + ORIGIN]), clause + HEADER
        pair = literals_of(s.arena[first : first + 2]).tolist() if size > 1 else [0, 0]
        if origin == LEARNED:
            learned.append(pair)
        elif origin >= 0:
            own[origin] = pair
        clause = first + size
    return Watches(own, np.array(learned, np.int32).reshape(-1, 2), s.shown < s.assigned)


def _tree(s: State) -> SearchTree:
    """The search is depth first, so every node off the current path is refuted."""
    codes = s.trail[: s.shown]
    path = codes[s.reasons[codes >> 1] < 0]
    on_path = s.node_of[path >> 1].tolist()
    latest = np.arange(max(s.nodes - TREE_NODES, 0), s.nodes)
    ring = latest % TREE_NODES
    nodes: dict[float, tuple[int, int]]
    nodes = dict(
        zip(
            latest.tolist(),
            zip(s.ring_parent[ring].tolist(), s.ring_literal[ring].tolist(), strict=True),
            strict=True,
        )
    )
    first_children = set(nodes.values())
    for node, parent, code in zip(on_path, s.parent_of[path >> 1].tolist(), path.tolist(), strict=True):
        nodes[node] = parent, code
        if s.reasons[code >> 1] == OTHER_BRANCH and (parent, code ^ 1) not in first_children:
            nodes[node - 0.5] = parent, code ^ 1  # its refuted twin has left the ring
    places: dict[float, int] = {NONE: -1}
    kept: list[tuple[int, int]] = []
    for number, (parent, code) in sorted(nodes.items()):
        if parent in places:
            places[number] = len(kept)
            kept.append((places[parent], literal_of(code)))
    refuted = np.ones(len(kept), bool)
    # A conflict refutes the path from its latest open decision down.
    alive = int((s.levels[path >> 1] < s.level).sum()) if s.kind == CONFLICT else len(path)
    refuted[[places[node] for node in on_path[:alive]]] = False
    parents, literals = np.array(kept, np.int32).reshape(-1, 2).T
    return SearchTree(parents, literals, refuted, places[s.node])
