"""What DPLL does instead of learning: try the other value of the latest decision, and keep the tree."""

from solvers.cdcl.heap import bump, decay
from solvers.cdcl.linking import on_demand
from solvers.cdcl.state import HEADER, OTHER_BRANCH, SIZE, TREE_NODES, VSIDS, State
from solvers.cdcl.trail import assign, backtrack


@on_demand
def add_node(s: State, literal: int) -> None:
    s.ring_parent[s.nodes % TREE_NODES] = s.parent_of[literal >> 1] = s.node
    s.ring_literal[s.nodes % TREE_NODES] = literal
    s.node = s.node_of[literal >> 1] = s.nodes
    s.nodes += 1


@on_demand
def blame_decisions(s: State) -> None:
    """The decisions cannot all hold. That clause is not kept, but a proof needs it."""
    for level in range(s.level):
        s.learned[level] = s.trail[s.level_start[s.level - level]] ^ 1
    s.learned_size, s.backjump_level = s.level, s.level - 1
    if s.branching == VSIDS:
        decay(s)
        for entry in range(s.conflict + HEADER, s.conflict + HEADER + s.arena[s.conflict + SIZE]):
            bump(s, s.arena[entry] >> 1)


@on_demand
def try_other_branch(s: State) -> None:
    """With the decision refuted, its opposite is no choice any more, so it joins the level below."""
    literal = s.learned[0]
    backtrack(s, s.backjump_level)
    s.node = s.parent_of[literal >> 1]
    add_node(s, literal)
    assign(s, literal, OTHER_BRANCH)
    s.shown += 1
