"""Setting up what a search needs once it has proved hard."""

import numpy as np

from solvers.cdcl.simplify.examples import EXAMPLE_WORDS
from solvers.cdcl.state import (
    CONGRUENCE,
    CORE_GLUE,
    DLIS,
    ELIMINATION,
    EQUIVALENCE,
    GLUES,
    LUCKY,
    NONE,
    PARITY,
    PROBING,
    RANDOM,
    SAVED_POSITIONS,
    STAGES,
    SUBSUMPTION,
    VIVIFY_FORMULA,
    VIVIFY_LEARNED,
    VSIDS,
    State,
)
from solvers.clauses import Clauses
from solvers.parameters import Settings

_SWITCH_OF_STAGE = {
    LUCKY: "lucky_phases",
    CONGRUENCE: "congruence",
    EQUIVALENCE: "equivalence",
    PARITY: "parity",
    PROBING: "probing",
    VIVIFY_LEARNED: "vivification",
    VIVIFY_FORMULA: "vivification",
    SUBSUMPTION: "subsumption",
    ELIMINATION: "elimination",
}
_LONG_CLAUSE = 64
_MOST_SIDE_LITERALS = 500_000  # setting up a search on the side is a single step
_TICKS_PER_CONFLICT = 10_000  # several times the usual, so only a large formula turns hard by its work


def prepare_hard_search(s: State, clauses: Clauses, settings: Settings, incremental: bool) -> None:
    if not s.learning:
        return
    if settings["saved_position"]:
        s.long_clause, s.saved_positions = _LONG_CLAUSE, np.zeros(SAVED_POSITIONS, np.int32)
    sizes = np.diff(clauses.starts)
    s.hard_at, s.structured = max(settings["hard_after"], 1), bool((sizes != sizes[:1]).any())
    s.hard_ticks = s.hard_at * _TICKS_PER_CONFLICT
    if s.walking and not s.weighted and len(clauses.codes) <= _MOST_SIDE_LITERALS:
        s.siding = settings["side_searches"]
    s.following_phases = s.branching not in (RANDOM, DLIS) and not incremental
    s.tier_one, s.tier_two = CORE_GLUE + 1, 3 * CORE_GLUE + 1
    _prepare_heuristics(s, settings)
    if settings["simplification"]:
        s.simplify_at = settings["hard_after"]
        s.techniques = sum(1 << stage for stage, switch in _SWITCH_OF_STAGE.items() if settings[switch])
        s.frozen = s.losses[::2] != s.losses[1::2] if s.weighted else np.full(s.variables, incremental)
        s.touched, s.examples = np.ones(s.variables, np.int8), np.zeros(EXAMPLE_WORDS, np.int32)
        s.fruitless, s.resumes_in = np.zeros(STAGES, np.int64), np.zeros(STAGES, np.int64)


def _prepare_heuristics(s: State, settings: Settings) -> None:
    count = s.variables
    s.queueing = settings["queue"] and s.restarting and s.branching == VSIDS
    s.rephasing = settings["rephasing"] and s.restarting and s.saving_phases and s.following_phases
    s.tiering = settings["tiers"] and s.deleting
    s.shrinking = settings["shrinking"] and s.minimising
    s.glue_uses = np.zeros(GLUES, np.int64)
    if s.rephasing:
        s.best_phases = np.full(count, NONE, np.int8)
    if s.queueing:  # the last variable is at the front
        s.moved_at, s.behind, s.ahead = (
            np.arange(first, first + count, dtype=np.int32) for first in (0, -1, 1)
        )
        s.ahead[-1:] = NONE
        s.queue_front = s.queue_stamp = count - 1
