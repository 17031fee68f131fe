"""The last step of CDCL or DPLL in plain words."""

from dataclasses import replace

from solvers.cdcl import rephase, side, state
from solvers.cdcl.explain_conflict import explain_backjump, explain_conflict
from solvers.cdcl.explain_decision import explain_decision
from solvers.cdcl.explain_simplification import explain_simplification
from solvers.cdcl.inspection import implication
from solvers.cdcl.pseudocode import CDCL_LINES, DPLL_LINES
from solvers.cdcl.state import BOUND, State
from solvers.cdcl.wording import MOST_ROWS, quoted, quoted_list, source, within_reach, worth
from solvers.clauses import literal_of
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.wording import counted

_PHASES = {
    rephase.BEST: "those of the longest trail without a conflict",
    rephase.WALKED: "what a local search makes of the saved ones",
    rephase.INVERTED: "all true",
    rephase.ORIGINAL: "all false",
}


def explain(formula: Formula, s: State) -> Explanation:
    explanation = _EXPLAINERS[s.kind](formula, s)
    line = "refutation" if s.status == state.EXHAUSTED else explanation.kind
    return replace(explanation, line=list(CDCL_LINES if s.learning else DPLL_LINES).index(line))


def _start(formula: Formula, s: State) -> Explanation:
    size = f"{counted(formula.variables, 'variable')} and {counted(formula.clauses, 'clause')}"
    return Explanation("start", f"Nothing is assigned yet. The formula has {size}.")


def _propagation(formula: Formula, s: State) -> Explanation:
    node = implication(s, literal_of(s.trail[s.shown - 1]))
    settled = node.reason == state.DERIVED and not node.causes
    clause, name = (node.literal, *(-cause for cause in node.causes)), source(formula, node.reason)
    facts = {"literal": node.literal, "level": node.level, "reason": node.reason, "clause": clause}
    if node.reason == BOUND:
        facts["reach"], reach = within_reach(formula, s)
        loss = f"The other value loses {int(s.losses[s.trail[s.shown - 1] ^ 1]):,}"
        why = f"{reach}. {loss}, too much to beat the best model, of {worth(formula, s)}"
    elif settled:
        why = "simplification has shown that it holds for good"
    elif node.causes:
        given = f"{quoted_list(formula, node.causes)} {'hold' if node.causes[1:] else 'holds'}"
        why = f"since {given}, it is the only way left to satisfy {name}"
    else:
        why = f"it is the only literal of {name}"
    rows = (
        (formula.literal_name(each), "false" if place else "forced true", int(s.levels[abs(each) - 1]))
        for place, each in enumerate(clause[:MOST_ROWS])
    )
    return Explanation(
        "propagation",
        f"Propagate {quoted(formula, node.literal)}: {why}.",
        columns=() if settled else ("Literal of the clause", "Value", "Level"),
        rows=() if settled else tuple(rows),
        chosen=None if settled else 0,
        variables=(abs(node.literal) - 1,),
        clauses=(node.reason,) if node.reason >= 0 else (),
        facts=facts,
    )


def _restart(formula: Formula, s: State) -> Explanation:
    if s.rephased != state.NONE:
        why = f"it is time to try other phases: {_PHASES[s.rephased]}"
    elif s.switched:
        why = "it is time for the " + ("stable mode, with few" if s.stable else "focused mode, with many")
    elif s.stable:
        why = f"{counted(s.restart_wait, 'conflict')} have passed since the last"
    else:
        why = f"recent learned clauses have glue {s.recent_glue:.2f}, worse than the usual {s.usual_glue:.2f}"
    reused = f" and {counted(s.level, 'decision')} that would only be made again" if s.level else ""
    text = (
        f"Restart {s.restarts:,}: {why}{' restarts' if s.switched else ''}. It undoes "
        f"{counted(s.undone, 'assignment')}, and keeps {counted(s.kept, 'learned clause')}{reused}."
    )
    facts = {"restarts": s.restarts, "undone": s.undone, "kept": s.kept, "conflicts": s.restart_wait}
    return Explanation("restart", text, facts=facts)


def _walk(formula: Formula, s: State) -> Explanation:
    rephasing, following = (
        s.tuned and s.rephasing,
        "All decisions are undone, and the next will follow its values",
    )
    false = s.fewest_false if rephasing else s.false_count
    facts = {"flips": s.flips, "false": false, "undone": s.undone}
    if s.walk_given:
        return Explanation("walk", f"The local search on the side has a model. {following}.", facts=facts)
    if not false:
        outcome = f"satisfies every clause. {following}"
    elif rephasing:
        outcome = f"at its best leaves {counted(false, 'clause')} false. {following}"
    else:
        outcome = f"leaves {counted(false, 'clause')} false, so nothing changes here"
    text = f"On the side, a local search makes {counted(s.flips, 'flip')} and {outcome}."
    return Explanation("walk", text, facts=facts)


def _side_turn(formula: Formula, s: State) -> Explanation:
    algorithm = side.ALGORITHMS[(s.side_turns - 1) % len(side.ALGORITHMS)]
    outcome = (
        f"its best values leave {counted(s.side_false, 'clause')} false, so nothing changes here"
        if s.side_false
        else "it satisfies every clause"
    )
    text = (
        f"{algorithm.title} has a turn on the side. After {counted(s.side_steps, 'step')} in all, {outcome}."
    )
    facts = {"algorithm": algorithm.name, "steps": s.side_steps, "false": s.side_false, "undone": 0}
    return Explanation("walk", text, facts=facts)


def _reduction(formula: Formula, s: State) -> Explanation:
    text = (
        f"Delete {s.undone:,} of the {counted(s.kept + s.undone, 'learned clause')}, to keep propagation "
        "fast. Those go that are long, span many levels (their glue) and have not been in a conflict lately."
    )
    return Explanation("reduction", text, facts={"deleted": s.undone, "kept": s.kept})


def _model(formula: Formula, s: State) -> Explanation:
    if s.weighted:
        ending = f", of {worth(formula, s)}. From now on only a better one will do"
    else:
        ending = f". It took {counted(s.decisions, 'decision')} and {counted(s.conflicts, 'conflict')}"
    text = f"Every variable has a value and no clause is false: this is a model{ending}."
    if s.gone:
        text += (
            f" The {counted(s.gone, 'eliminated variable')} got values from the clauses that were set aside."
        )
    return Explanation("model", text, facts={"decisions": s.decisions, "conflicts": s.conflicts})


_EXPLAINERS = {
    state.START: _start,
    state.PROPAGATION: _propagation,
    state.DECISION: explain_decision,
    state.CONFLICT: explain_conflict,
    state.BACKJUMP: explain_backjump,
    state.RESTART: _restart,
    state.WALK: _walk,
    state.SIDE: _side_turn,
    state.REDUCTION: _reduction,
    state.MODEL: _model,
    state.SIMPLIFICATION: explain_simplification,
}
