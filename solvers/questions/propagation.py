"""Which literal is forced and by which clause, and which clause is false."""

from collections.abc import Iterator

from solvers.arrays import FALSE, TRUE, UNASSIGNED
from solvers.questions.question import Form, Moment, Question, Verdict
from solvers.wording import sentence


def questions(moment: Moment) -> Iterator[Question]:
    step = moment.step
    if step.kind == "propagation" and (reasons := _reasons(moment, step.facts["literal"])):
        literal, reason = step.facts["literal"], step.facts["reason"]
        yield _forced(moment, literal)
        yield _reason(moment, literal, reason if reason in reasons else reasons[0])
    elif step.kind == "conflict" and step.facts["clause"]:
        clause = step.facts["clause"]
        same = [each for each in moment.clauses_with(clause[0]) if set(moment.clause(each)) == set(clause)]
        if same:
            met = step.facts["reason"] if step.facts["reason"] in same else same[0]
            yield _false(moment, met, "The next step meets a conflict.", "The run meets")
    elif step.kind == "raise" and step.clauses:
        yield _false(moment, step.clauses[0], "No flip gains, so the false clauses get heavier.", "So is")


def _reasons(moment: Moment, literal: int) -> list[int]:
    """The clauses that force it."""
    return [
        index
        for index in moment.clauses_with(literal)
        if moment.having(index, UNASSIGNED) == [literal] and not moment.having(index, TRUE)
    ]


def _forced(moment: Moment, taken: int) -> Question:
    def judge(literal: int) -> Verdict:
        name = moment.name(literal)
        if moment.value(literal) != UNASSIGNED:
            return Verdict(
                False, f"{name} is {'true' if moment.value(literal) == TRUE else 'false'} already."
            )
        if _reasons(moment, literal):
            order = "" if literal == taken else f" So is {moment.name(taken)}, which the run takes first."
            return Verdict(True, f"{name} is forced.{order}")
        if opposed := _reasons(moment, -literal):
            return Verdict(False, sentence(f"{moment.clause_name(opposed[0])} forces its opposite"))
        unsatisfied = [each for each in moment.clauses_with(literal) if not moment.having(each, TRUE)]
        if not unsatisfied:
            return Verdict(False, f"No clause needs {name}: none that holds it is still to be satisfied.")
        nearest = min(unsatisfied, key=lambda each: len(moment.having(each, UNASSIGNED)))
        return Verdict(
            False, f"No clause forces {name}: {moment.clause_name(nearest)} {moment.standing(nearest)}."
        )

    return Question("forced", "Which literal is forced?", Form.LITERAL, taken, judge)


def _reason(moment: Moment, literal: int, used: int) -> Question:
    def judge(index: int) -> Verdict:
        right, told = (
            index in _reasons(moment, literal),
            f"{moment.clause_name(index)} {moment.standing(index)}",
        )
        if literal not in moment.clause(index):
            told = f"{moment.clause_name(index)} does not hold the literal {moment.name(literal)}"
        other = (
            f" The run uses {moment.clause_name(used)}, which does so too." if right and index != used else ""
        )
        return Verdict(right, sentence(told) + other)

    prompt = f"The run propagates {moment.name(literal)}. Which clause forces it?"
    return Question("reason", prompt, Form.CLAUSE, used, judge)


def _false(moment: Moment, met: int, opening: str, also: str) -> Question:
    def judge(index: int) -> Verdict:
        right = moment.having(index, FALSE) == moment.clause(index)
        other = f" {also} {moment.clause_name(met)}." if right and index != met else ""
        return Verdict(right, sentence(f"{moment.clause_name(index)} {moment.standing(index)}") + other)

    return Question("false", f"{opening} Which clause is false?", Form.CLAUSE, met, judge)
