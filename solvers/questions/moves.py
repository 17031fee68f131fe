"""Which move is best, which is tabu, and what a flip does."""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import TRUE, UNASSIGNED, Array
from solvers.explanation import Ranking, cell_text
from solvers.questions.question import Form, Moment, Question, Verdict
from solvers.wording import counted, listed

_PROMPTS = {"flip": "Which flip is best", "decide": "Which is decided next", "fix": "Which is fixed next"}


def questions(moment: Moment) -> Iterator[Question]:
    ranking, step = moment.step.ranking, moment.step
    if ranking is not None and len(ranking.candidates) > 1:
        if ranking.tabu is not None and ranking.tabu.any():
            yield _tabu(moment, ranking, ranking.tabu)
        yield from _best(moment, ranking)
    elif step.kind != "imposed" and len(step.variables) == 1 and _is_one_flip(moment):
        yield _breaks(moment, step.variables[0])


def _is_one_flip(moment: Moment) -> bool:
    """Made or only proposed."""
    changed = np.flatnonzero(moment.assignment != moment.assignment_after).tolist()
    complete = not (moment.assignment == UNASSIGNED).any() and moment.insight.trail is None
    return complete and (changed == [*moment.step.variables] or moment.step.kind == "rejected")


def _name(moment: Moment, ranking: Ranking, candidate: int) -> str:
    return moment.name(candidate if ranking.signed else candidate + 1)


def _best(moment: Moment, ranking: Ranking) -> Iterator[Question]:
    candidates, scores = ranking.candidates, ranking.scores.astype(float)
    allowed = np.ones(len(scores), bool) if ranking.allowed is None else ranking.allowed
    if not allowed.any():
        return
    top = scores[allowed].min() if ranking.least else scores[allowed].max()
    best = candidates[allowed & np.isclose(scores, top, rtol=1e-9, atol=1e-12)].tolist()
    taken = moment.step.facts["literal"] if ranking.signed else moment.step.variables[0]
    extreme = f"the {'least' if ranking.least else 'highest'} {ranking.measure}"

    def judge(answer: int) -> Verdict:
        name, places = _name(moment, ranking, answer), np.flatnonzero(candidates == answer)
        if not len(places):
            return Verdict(False, f"{name} is not among the candidates, which are {ranking.among}.")
        if not allowed[places[0]]:
            return Verdict(False, f"Flipping {name} is tabu.")
        score = _figure(scores[places[0]])
        if answer not in best:
            flips = f" {_effect(moment, answer)}" if ranking.verb == "flip" else ""
            return Verdict(
                False, f"The {ranking.measure} of {name} is {score}, and another has {_figure(top)}.{flips}"
            )
        rivals = [_name(moment, ranking, each) for each in best[:6] if each != answer][:4]
        more = [f"{len(best) - 1 - len(rivals):,} more"] if len(best) - 1 > len(rivals) else []
        ties = f", in a tie with {listed(rivals + more)}" if rivals else ""
        run = "" if answer == taken else f" The run takes {_name(moment, ranking, taken)}"
        if run:
            run += "." if taken in best else " instead, by chance."
        return Verdict(True, f"{name} has {extreme}, {score}{ties}.{run}")

    if taken in best or ranking.by_chance:
        rest = "" if allowed.all() else ", leaving out the tabu ones"
        prompt = f"{_PROMPTS[ranking.verb]}? It has {extreme} among {ranking.among}{rest}."
        form = Form.LITERAL if ranking.signed else Form.VARIABLE
        yield Question("best", prompt, form, taken if taken in best else best[0], judge)


def _tabu(moment: Moment, ranking: Ranking, flags: Array) -> Question:
    tabu = ranking.candidates[flags].tolist()
    flipped_at = moment.insight.variables["Last flipped"]

    def judge(variable: int) -> Verdict:
        name, step = moment.name(variable + 1), int(flipped_at[variable])
        history = f"was last flipped at step {step:,}" if step else "has not been flipped"
        if variable in tabu:
            return Verdict(
                True,
                f"{name} {history}. The tabu flips are those of {moment.names(each + 1 for each in tabu)}.",
            )
        if variable not in ranking.candidates:
            return Verdict(False, f"{name} is not among the candidates, which are {ranking.among}.")
        return Verdict(
            False, f"{name} {history}, and nothing forbids flipping it at step {moment.step.step:,}."
        )

    return Question(
        "tabu",
        f"Among {ranking.among}, which may not be flipped, because it is tabu?",
        Form.VARIABLE,
        tabu[0],
        judge,
    )


def _changed_clauses(moment: Moment, variable: int) -> tuple[list[int], list[int]]:
    """Those that the flip would make true, and those that it would break."""
    held = variable + 1 if moment.value(variable + 1) == TRUE else -variable - 1
    made = [each for each in moment.clauses_with(-held) if not moment.having(each, TRUE)]
    broken = [
        each
        for each in moment.clauses_with(held)
        if moment.having(each, TRUE) == [held] and -held not in moment.clause(each)
    ]
    return made, broken


def _effect(moment: Moment, variable: int) -> str:
    made, broken = (
        listed([moment.clause_name(each) for each in clauses], most=4) or "no clause"
        for clauses in _changed_clauses(moment, variable)
    )
    return f"Flipping {moment.name(variable + 1)} repairs {made}, and breaks {broken}."


def _breaks(moment: Moment, variable: int) -> Question:
    count = len(_changed_clauses(moment, variable)[1])

    def judge(answer: float) -> Verdict:
        if answer == count:
            return Verdict(True, f"{_effect(moment, variable)} Its break is {counted(count, 'clause')}.")
        rule = f"A flip breaks each clause in which {moment.name(variable + 1)} gives the only true literal"
        return Verdict(False, f"{rule}, and there are {'more' if count > answer else 'fewer'} of those.")

    prompt = (
        f"The next step considers flipping {moment.name(variable + 1)}. How many clauses would that break?"
    )
    return Question("break", prompt, Form.NUMBER, count, judge)


def _figure(score: float) -> str:
    return cell_text(float(score)).replace("-", "−")
