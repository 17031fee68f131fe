"""The analysis of a conflict: the first UIP, the learned clause and the jump, or what DPLL reverses."""

from collections.abc import Iterator

from solvers.arrays import FALSE, TRUE, UNASSIGNED
from solvers.insight import DECISION, Conflict, Trail
from solvers.questions.question import Form, Moment, Question, Verdict


def questions(moment: Moment) -> Iterator[Question]:
    conflict, trail = moment.insight_after.conflict, moment.insight.trail
    if moment.step.kind != "conflict" or conflict is None or trail is None or not conflict.level:
        return
    if conflict.uip:
        yield _uip(moment, conflict)
        yield _learned(moment, conflict)
        yield _backjump(moment, conflict)
    else:
        yield _reversed(moment, trail)


def _true_literal(moment: Moment, variable: int) -> int:
    return variable + 1 if moment.value(variable + 1) != FALSE else -variable - 1


def _path_around(conflict: Conflict, avoided: int) -> list[int] | None:
    """A path from the level's decision to the false clause that avoids the literal, if there is one."""
    paths: dict[int, list[int]] = {}
    nodes = [node for node in conflict.nodes if node.level == conflict.level]
    on_level = {node.literal for node in nodes}
    for node in nodes:
        causes = [cause for cause in node.causes if cause in on_level]
        reached = [paths[cause] for cause in causes if cause in paths] if causes else [[]]
        if reached and node.literal != avoided:
            paths[node.literal] = [*min(reached, key=len), node.literal]
    return next((paths[-literal] for literal in conflict.clause if -literal in paths), None)


def _uip(moment: Moment, conflict: Conflict) -> Question:
    def judge(variable: int) -> Verdict:
        literal = _true_literal(moment, variable)
        name, level = moment.name(literal), moment.levels.get(literal)
        if literal == conflict.uip:
            return Verdict(
                True,
                f"Every path from the decision to the conflict passes through {name}, and through no one "
                "literal that is nearer to the conflict.",
            )
        if level != conflict.level:
            where = "unassigned" if level is None else f"from level {level:,}"
            return Verdict(
                False, f"{name} is {where}, and a UIP is on the conflict's level, {conflict.level:,}."
            )
        if path := _path_around(conflict, literal):
            names = [moment.name(each) for each in path]
            shown = " → ".join(names if len(names) <= 6 else [*names[:3], "…", *names[-2:]])
            return Verdict(False, f"The path {shown} reaches the conflict without {name}.")
        return Verdict(False, f"{name} is a UIP, but another one is nearer to the conflict.")

    prompt = f"{moment.written(conflict.clause)} is false. Which literal is the first UIP?"
    return Question("uip", prompt, Form.VARIABLE, abs(conflict.uip) - 1, judge)


def _learned(moment: Moment, conflict: Conflict) -> Question:
    learned, written = set(conflict.learned), moment.written(conflict.learned)
    resolvent = set(conflict.resolutions[-1].resolvent if conflict.resolutions else conflict.clause)
    settled = {-node.literal for node in conflict.nodes if node.level == 0}

    def judge(answer: frozenset[int]) -> Verdict:
        for literal in sorted(answer, key=abs):
            if moment.value(literal) == TRUE:
                return Verdict(
                    False,
                    f"{moment.name(literal)} is true. A learned clause holds the causes' opposites.",
                )
            if moment.value(literal) == UNASSIGNED:
                return Verdict(
                    False, f"{moment.name(literal)} is unassigned, so it is no cause of the conflict."
                )
        late = {each for each in answer if moment.levels.get(-each) == conflict.level} - {-conflict.uip}
        if late:
            return Verdict(
                False,
                f"Of level {conflict.level:,} only the first UIP stays, so {moment.names(late)} must go.",
            )
        if extra := answer - resolvent - learned - settled:
            return Verdict(
                False,
                f"No arrow from {moment.names(-each for each in extra)} crosses the cut at the first UIP.",
            )
        if -conflict.uip not in answer:
            return Verdict(False, "The opposite of the first UIP is missing.")
        if missing := learned - answer:
            level = moment.levels[-min(missing, key=abs)]
            return Verdict(
                False, f"A cause from level {level:,} is missing: an arrow from it crosses the cut."
            )
        if spare := answer - learned:
            why = "is false for good or implied by the rest"
            return Verdict(
                True, f"The run then drops what {why}, {moment.names(spare)}, and learns {written}."
            )
        return Verdict(True, f"The run learns {written}, which forbids the causes of the conflict.")

    prompt = f"The first UIP is {moment.name(conflict.uip)}. Which clause is learned?"
    return Question("learned", prompt, Form.LITERALS, frozenset(learned), judge)


def _backjump(moment: Moment, conflict: Conflict) -> Question:
    asserted, *others = conflict.learned
    goal, name = conflict.backjump, moment.name(asserted)

    def judge(level: float) -> Verdict:
        if level == goal:
            why = (
                "its other literals are all false" if others else "a clause of one literal needs no decision"
            )
            return Verdict(True, f"Level {goal:,} is the earliest on which it forces {name}: there {why}.")
        if level != int(level) or level < 0:
            return Verdict(False, "Levels are whole numbers, from 0.")
        if level >= conflict.level:
            return Verdict(
                False, f"The clause is false on level {conflict.level:,}, so the search must go further back."
            )
        if level > goal:
            return Verdict(False, f"It would force {name} there, but it does so on an earlier level too.")
        freed = [each for each in others if moment.levels[-each] > level]
        return Verdict(
            False,
            f"That would also undo {moment.names(-each for each in freed)}, so nothing would be forced.",
        )

    prompt = f"It learns {moment.written(conflict.learned)}. To which level does it jump back?"
    return Question("backjump", prompt, Form.NUMBER, goal, judge)


def _reversed(moment: Moment, trail: Trail) -> Question:
    decisions = trail.literals[trail.reasons == DECISION].tolist()

    def judge(variable: int) -> Verdict:
        literal = _true_literal(moment, variable)
        name = moment.name(literal)
        if literal == decisions[-1]:
            return Verdict(True, f"{name} is the latest decision whose other branch is untried.")
        if literal in decisions:
            return Verdict(False, f"{name} is an open decision, but not the latest.")
        if literal in moment.levels:
            return Verdict(False, f"{name} is forced or a second branch, so no open decision.")
        return Verdict(False, f"{name} is unassigned.")

    return Question("reversed", "Which decision is reversed?", Form.VARIABLE, abs(decisions[-1]) - 1, judge)
