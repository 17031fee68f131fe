"""When to simplify, with which techniques, and for how long.

A round goes through the stages in order, at level 0. Each takes one step, or several if it has much to do. A
technique gets a share of the work that the search did since the last round, and one that finds nothing sits
out more and more rounds. All of it is counted in ticks, never by the clock.
"""

from solvers.cdcl.arena import append_clause
from solvers.cdcl.linking import inline, on_demand
from solvers.cdcl.simplify.cleanup import clean_up, list_occurrences
from solvers.cdcl.simplify.congruence import close_congruence
from solvers.cdcl.simplify.editing import propagate_units, settle_units
from solvers.cdcl.simplify.elimination import eliminate
from solvers.cdcl.simplify.equivalence import substitute_equivalents
from solvers.cdcl.simplify.lucky import try_lucky_phases
from solvers.cdcl.simplify.parity import solve_parities
from solvers.cdcl.simplify.probing import probe_literals
from solvers.cdcl.simplify.subsumption import subsume
from solvers.cdcl.simplify.vivification import vivify
from solvers.cdcl.state import (
    CLEANUP,
    CLOSING,
    CONGRUENCE,
    DERIVED,
    ELIMINATION,
    EQUIVALENCE,
    LISTING,
    LUCKY,
    NEVER,
    NONE,
    OPENING,
    PARITY,
    PROBING,
    SUBSUMPTION,
    VIVIFY_FORMULA,
    VIVIFY_LEARNED,
    WATCHES,
    State,
)
from solvers.cdcl.trail import backtrack
from solvers.cdcl.tuning import start_tuned_search

_STEP_TICKS = 1_000_000
_LEAST_TICKS = 20_000
_MOST_RANDOM_CLAUSES = 100_000  # in which to look for gates, which takes one long step
_MOST_CLOSURES = 8  # in one round


@on_demand
def simplify(s: State) -> None:
    """Take the next step of a round, or its first."""
    began = s.ticks
    s.found = s.shortened = s.tried = s.written = s.undone = 0
    if s.stage == NONE:
        _open_round(s)
    s.technique, s.step_until = s.stage, min(s.ticks + _STEP_TICKS, s.stage_until)
    s.variables_before, s.clauses_before = s.variables - s.assigned - s.gone, s.irredundant
    unfinished = _run_stage(s)
    if s.lists == WATCHES:
        propagate_units(s)
    s.propagated = s.assigned
    settle_units(s)
    s.stage_found += s.found
    if s.conflict != NONE:
        s.learned_size, s.stage = 0, NONE
        s.conflict, s.simplify_at = append_clause(s, DERIVED), NEVER
    elif not unfinished or s.ticks >= s.stage_until:
        _next_stage(s)
    s.switch_ticks += s.ticks - began
    s.switched_ticks += s.ticks - began
    s.walk_at += s.ticks - began
    s.side_at += s.ticks - began
    s.arena_room = -1  # Python makes room for the next step


@inline
def _open_round(s: State) -> None:
    backtrack(s, 0)
    s.stage, s.closures = OPENING, 0
    s.rounds += 1
    s.searched_ticks = s.ticks - s.round_ended


@inline
def _run_stage(s: State) -> bool:
    """True if it has more to do."""
    if s.stage == CLEANUP or s.stage == CLOSING:
        clean_up(s, True)
    elif s.stage == LUCKY:
        return try_lucky_phases(s)
    elif s.stage == CONGRUENCE:
        close_congruence(s)
        s.merged = s.found
    elif s.stage == EQUIVALENCE:
        substitute_equivalents(s)
    elif s.stage == PARITY:
        solve_parities(s)
    elif s.stage == PROBING:
        return probe_literals(s)
    elif s.stage == VIVIFY_LEARNED or s.stage == VIVIFY_FORMULA:
        return vivify(s, s.stage == VIVIFY_LEARNED)
    elif s.stage == LISTING:
        return list_occurrences(s)
    elif s.stage == SUBSUMPTION:
        return subsume(s)
    elif s.stage == ELIMINATION:
        return eliminate(s)
    return False


@inline
def _next_stage(s: State) -> None:
    s.fruitless[s.stage] = 0 if s.stage_found else s.fruitless[s.stage] + 1
    s.resumes_in[s.stage] = s.rounds + 1 + s.fruitless[s.stage]
    if s.stage == LUCKY and s.found:
        s.stage = CLOSING
    if s.stage == EQUIVALENCE and s.found and s.merged > 0 and s.closures < _MOST_CLOSURES:
        s.stage, s.merged = CONGRUENCE, 0  # the substitution may bring more gates to light
        s.closures += 1
    else:
        s.stage += 1
        while s.stage <= CLOSING and not _is_due(s, s.stage):
            s.stage += 1
    if s.stage > CLOSING:
        _close_round(s)
    else:
        s.stage_found, s.cursor, s.stage_until = 0, s.arena_start, s.ticks + _allowance(s, s.stage)


@inline
def _is_due(s: State, stage: int) -> bool:
    if stage in (CLEANUP, CLOSING):
        return True
    if stage == LISTING:
        return s.techniques >> SUBSUMPTION != 0
    if not s.techniques >> stage & 1:
        return False
    if stage == LUCKY:
        return s.rounds == 1 and s.models == 0 and s.following_phases != 0
    if stage in (CONGRUENCE, PARITY) and not s.structured and s.irredundant > _MOST_RANDOM_CLAUSES:
        return False
    if stage == VIVIFY_LEARNED:
        return s.kept > 0
    return stage == EQUIVALENCE or stage >= SUBSUMPTION or s.rounds >= s.resumes_in[stage]


@inline
def _allowance(s: State, stage: int) -> int:
    """In ticks. The first round pays best, so it may go through the formula many times."""
    size = s.arena_end - s.arena_start
    if stage in (LUCKY, LISTING):
        return NEVER >> 1
    searched = s.searched_ticks if s.structured else s.searched_ticks >> 3
    if stage == SUBSUMPTION:
        return _LEAST_TICKS + searched // 20 + size * (10 if s.rounds == 1 else 3)
    if stage == ELIMINATION:
        return _LEAST_TICKS + searched // 5 + size * (100 if s.rounds == 1 else 5)
    if stage == VIVIFY_LEARNED:
        return _LEAST_TICKS + searched * 15 // 100
    if stage == VIVIFY_FORMULA:
        return _LEAST_TICKS + searched * 4 // 100
    return _LEAST_TICKS + searched // 50 + (size if s.rounds == 1 else 0)


@inline
def _close_round(s: State) -> None:
    """A formula that looked random, yet shrinks, has structure after all."""
    s.stage, s.round_ended = NONE, s.ticks
    s.rephase_at = max(s.rephase_at, s.conflicts + 1)  # the round may have set the phases
    if not s.structured and 10 * s.gone > s.variables:
        s.structured = True
        start_tuned_search(s)
    s.simplify_at = s.conflicts + s.hard_at * s.rounds * (2 if s.structured else 256)
