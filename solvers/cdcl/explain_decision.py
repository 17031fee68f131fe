"""Why the branching rule chose its literal, and which came next."""

import numpy as np

from solvers.arrays import Array
from solvers.cdcl.inspection import activities, eliminated_variables
from solvers.cdcl.state import DLIS, FREQUENT, NONE, ORDERED, QUEUE, RANDOM, USER, State
from solvers.cdcl.wording import quoted
from solvers.clauses import literal_of, literals_of
from solvers.explanation import Explanation, Ranking, cell_text
from solvers.formula import Formula
from solvers.wording import counted

_RIVALS = 5
_FREE = "the free variables"


def explain_decision(formula: Formula, s: State) -> Explanation:
    code = int(s.trail[s.shown - 1])
    free = ~eliminated_variables(s)
    free[s.trail[: s.shown - 1] >> 1] = False
    among = counted(int(free.sum()), "free variable")
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, float], ...] = ()
    ranking, candidates = None, np.flatnonzero(free)
    if s.decider == USER:
        why = "you chose it"
    elif free.sum() == 1:
        why = "its variable is the last one free"
    elif s.decider == RANDOM:
        why = f"it was drawn at random from the {among}"
    elif s.decider == ORDERED:
        why = f"its variable is the first of the {among}{_phase(formula, s, code)}"
        ranking = Ranking("decide", candidates, candidates + 1, "number", _FREE, least=True)
    elif s.decider == QUEUE:
        columns, moves = ("Variable", "Moves to the front since"), s.queue_stamp - s.moved_at
        rows = tuple(
            (formula.variable_name(each), int(moves[each])) for each in _leaders(-moves, free, code >> 1)
        )
        why = f"of the {among}, its own is first in the queue, to whose front a conflict moves its variables"
        why += _phase(formula, s, code)
        ranking = Ranking(
            "decide", candidates, moves[candidates], "distance from the front", _FREE, least=True
        )
    elif s.decider == DLIS:
        columns = ("Literal", "Clauses not yet true")
        leaders = _leaders(s.tally, np.repeat(free, 2), code)
        rows = tuple((formula.literal_name(literal_of(each)), int(s.tally[each])) for each in leaders)
        why = f"it satisfies {counted(int(s.tally[code]), 'more clause')}, and no free literal satisfies more"
        codes, measure = np.flatnonzero(np.repeat(free, 2)), "count of clauses not yet true"
        ranking = Ranking(
            "decide", literals_of(codes), s.tally[codes], measure, "the free literals", signed=True
        )
    else:
        scores = np.floor(s.activity) if s.decider == FREQUENT else activities(s)
        columns = ("Variable", "Clauses of three" if s.decider == FREQUENT else "Activity")
        rows = tuple(
            (formula.variable_name(each), float(scores[each])) for each in _leaders(scores, free, code >> 1)
        )
        why = _score(s, rows[0][1], among) + _phase(formula, s, code)
        measure = "count of clauses of three literals" if s.decider == FREQUENT else "activity"
        ranking = Ranking("decide", candidates, scores[candidates], measure, _FREE)
    facts = {"literal": literal_of(code), "level": s.level, "free": int(free.sum())}
    return Explanation(
        "decision",
        f"Nothing is forced, so decide {quoted(formula, literal_of(code))} on level {s.level:,}: {why}.",
        columns=columns,
        rows=rows,
        chosen=0 if rows else None,
        variables=(code >> 1,),
        facts=facts | ({"score": rows[0][1]} if rows else {}),
        ranking=ranking,
    )


def _leaders(scores: Array, free: Array, chosen: int) -> list[int]:
    rivals = np.flatnonzero(free)
    rivals = rivals[rivals != chosen]
    if len(rivals) > 1000:
        rivals = rivals[np.argpartition(-scores[rivals], _RIVALS)[:_RIVALS]]
    return [chosen, *rivals[np.argsort(-scores[rivals], kind="stable")[:_RIVALS]].tolist()]


def _score(s: State, score: float, among: str) -> str:
    if s.decider == FREQUENT:
        return (
            f"its variable is in {counted(int(score), 'clause')} of three literals, the most of the {among}"
        )
    if score == 0:
        return f"of the {among} none has been in a recent conflict, so it takes the next in line"
    return f"of the {among}, none was more active in recent conflicts than its own, at {cell_text(score)}"


def _phase(formula: Formula, s: State, code: int) -> str:
    if s.weighted and s.losses[code ^ 1]:
        return f". The other value would lose {int(s.losses[code ^ 1]):,} of weight"
    if s.weighted and s.models and s.saving_phases:
        return ". It has this value in the best model"
    if s.walks and not s.false_count and s.walk_phases[code >> 1] == code & 1:
        return ". The local search gave it this value"
    if s.target[code >> 1] != NONE:
        return ". It had this value on the longest recent trail without a conflict"
    if s.saving_phases and s.conflicts:
        return ". It takes its saved phase: its last value, or else the default"
    return ""
