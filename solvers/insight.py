"""The inner state of a search, as copies that views may keep.

A *reason* is a clause of the formula (its index from 0) or one of the constants below.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solvers.arrays import Array

DECISION = -1
LEARNED = -2  # implied by a learned clause
OTHER_BRANCH = -3  # DPLL: the opposite of a refuted decision
BOUND = -4  # implied by the need to beat the best weight
SIMPLIFIED = -6  # found by simplification, or implied by a clause that it made


@dataclass(frozen=True)
class Trail:
    """The assigned literals in order, with the level and the reason of each."""

    literals: Array
    levels: Array
    reasons: Array


@dataclass(frozen=True)
class LearnedClauses:
    literals: Array
    starts: Array
    glue: Array


@dataclass(frozen=True)
class Watches:
    """The two literals that each clause watches, as a row; 0 where it watches none."""

    clauses: Array
    learned: Array
    ahead: bool  # propagation has run ahead of the steps, and the watches with it


@dataclass(frozen=True)
class Implication:
    """A node of the implication graph: a true literal, and the true literals that forced it."""

    literal: int
    level: int
    reason: int
    causes: tuple[int, ...]  # each is a node too; empty for decisions and where the graph is cut off


@dataclass(frozen=True)
class Resolution:
    variable: int
    reason: tuple[int, ...]  # the clause resolved with
    resolvent: tuple[int, ...]


@dataclass(frozen=True)
class Conflict:
    """A conflict and its analysis. Without learning, `uip` is 0 and nothing is resolved or learned."""

    clause: tuple[int, ...]
    reason: int  # where `clause` comes from
    level: int
    nodes: tuple[Implication, ...]  # in trail order; those that are resolved on lie beyond the cut
    resolutions: tuple[Resolution, ...]
    uip: int  # the true literal at the first unique implication point
    learned: tuple[int, ...]  # after minimisation
    backjump: int


@dataclass(frozen=True)
class SearchTree:
    """DPLL's decisions, oldest first. A large tree keeps the current path and the latest nodes."""

    parents: Array  # -1 under the root
    literals: Array
    refuted: Array  # bool: no model lies below
    current: int  # -1 at the root


@dataclass(frozen=True)
class Surveys:
    biases: Array  # a row per variable: W+, W-, W0; NaN where the variable is fixed
    edges: Array | None  # the survey on each entry of `Formula.literals`, NaN if dead; only when detailed
    fixed: Array  # the variables that the latest move fixed
    released: Array  # and those that it released


@dataclass(frozen=True)
class Insight:
    variables: Mapping[str, Array] = field(default_factory=dict)  # column title -> a value per variable
    clauses: Mapping[str, Array] = field(default_factory=dict)  # title -> a value per clause of the formula
    trail: Trail | None = None
    learned: LearnedClauses | None = None
    conflict: Conflict | None = None  # when the last step met or analysed one
    tree: SearchTree | None = None
    surveys: Surveys | None = None
    eliminated: Array | None = (
        None  # a flag per variable, once simplification has taken any out of the search
    )
    watches: Watches | None = None  # of a small formula, when detailed
