"""The chance that annealing accepts a flip or probSAT draws one, and the survey that a clause sends."""

from collections.abc import Iterator
from math import isclose, prod

from solvers.explanation import Explanation
from solvers.questions.question import Form, Moment, Question, Verdict
from solvers.wording import listed, percent

# An answer may be off by this many percentage points, or by this share of itself.
_POINTS, _SHARE = 1.0, 0.03


def questions(moment: Moment) -> Iterator[Question]:
    step = moment.step
    if {"change", "temperature", "chance"} <= step.facts.keys():
        yield _acceptance(step)
    elif "g(break)" in step.columns and step.ranking and 1 < len(step.rows) == len(step.ranking.candidates):
        yield _lottery(moment)
    elif step.kind == "sweep" and step.rows:
        yield from _survey(moment)


def _chance(topic: str, prompt: str, chance: float, rule: str, working: str) -> Question:
    def judge(answer: float) -> Verdict:
        exact = 100 * chance
        if 0 <= answer <= 100 and isclose(answer, exact, rel_tol=_SHARE, abs_tol=_POINTS):
            return Verdict(True, f"It is {percent(chance)}: {working}.")
        if isclose(answer, chance, rel_tol=_SHARE):
            return Verdict(False, "That is the chance as a share of 1. Give it in percent.")
        return Verdict(False, f"That is too {'high' if answer > exact else 'low'}. {rule}.")

    return Question(topic, prompt, Form.NUMBER, 100 * chance, judge, unit="%")


def _acceptance(step: Explanation) -> Question:
    change, temperature, chance = (step.facts[name] for name in ("change", "temperature", "chance"))
    amount = f"{change:.3g}".replace("-", "−")
    return _chance(
        "acceptance",
        f"The flip changes the score by d = {amount}, at temperature T = {temperature:.3g}. "
        "What is the chance that it is accepted?",
        chance,
        "A loss is accepted with the chance exp(d / T), and any other flip always",
        f"exp({amount} / {temperature:.3g})"
        if change < 0
        else "a flip that loses nothing is always accepted",
    )


def _lottery(moment: Moment) -> Question:
    step = moment.step
    odds = [float(row[step.columns.index("g(break)")]) for row in step.rows]
    names = [moment.name(variable + 1) for variable in step.facts["candidates"]]
    offered = listed([f"{each:.3g} for {name}" for name, each in zip(names, odds, strict=True)])
    best = odds.index(max(odds))
    return _chance(
        "lottery",
        f"The odds g(break) are {offered}. What is the chance that {names[best]} is drawn?",
        odds[best] / sum(odds),
        "A flip's chance is its share of the sum of the odds",
        f"{odds[best]:.3g} out of {sum(odds):.3g}",
    )


def _survey(moment: Moment) -> Iterator[Question]:
    step = moment.step
    fails = [float(row[step.columns.index("Fails")]) for row in step.rows]
    if isclose(prod(fails), step.facts["after"], abs_tol=1e-6):  # a long clause's table is cut short
        others = listed(
            [f"{row[0]} with {percent(each)}" for row, each in zip(step.rows, fails, strict=True)]
        )
        yield _chance(
            "survey",
            f"By the surveys, the other literals of {moment.clause_name(step.clauses[0])} fail: {others}. "
            f"What survey does the clause send to {moment.name(step.variables[0] + 1)}?",
            prod(fails),
            "The clause needs the variable only if all its other literals fail, so multiply their chances",
            "the product of the chances that the others fail",
        )
