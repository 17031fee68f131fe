"""The last step of CDCL or DPLL in plain words."""

from dataclasses import replace

import numpy as np

from solvers import check
from solvers.cdcl import state
from solvers.cdcl.explain_decision import explain_decision
from solvers.cdcl.inspection import conflict, implication, learned_clause
from solvers.cdcl.pseudocode import CDCL_LINES, DPLL_LINES
from solvers.cdcl.state import BOUND, LEARNED, State
from solvers.cdcl.wording import counted, listed, quoted, written
from solvers.clauses import literal_of
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.insight import Conflict

MOST_ROWS = 12


def explain(formula: Formula, s: State) -> Explanation:
    explanation = _EXPLAINERS[s.kind](formula, s)
    lines = list(CDCL_LINES if s.learning else DPLL_LINES)
    return replace(
        explanation, line=lines.index("refutation" if s.status == state.EXHAUSTED else explanation.kind)
    )


def _start(formula: Formula, s: State) -> Explanation:
    size = f"{counted(formula.variables, 'variable')} and {counted(formula.clauses, 'clause')}"
    return Explanation("start", f"Nothing is assigned yet. The formula has {size}.")


def _propagation(formula: Formula, s: State) -> Explanation:
    node = implication(s, literal_of(s.trail[s.shown - 1]))
    forced, clause = quoted(formula, node.literal), (node.literal, *(-cause for cause in node.causes))
    if node.reason == BOUND:
        text = f"Propagate {forced}: without it, no model from here can beat {_best(formula, s)}."
    elif node.causes:
        given = f"{listed(formula, node.causes)} {'holds' if len(node.causes) == 1 else 'hold'}"
        text = f"Propagate {forced}: since {given}, it is the only way left to satisfy {_source(formula, node.reason)}."
    else:
        text = f"Propagate {forced}: it is the only literal of {_source(formula, node.reason)}."
    rows = [(formula.literal_name(node.literal), "forced true", node.level)]
    rows += [
        (formula.literal_name(other), "false", int(s.levels[abs(other) - 1])) for other in clause[1:MOST_ROWS]
    ]
    return Explanation(
        "propagation",
        text,
        columns=("Literal of the clause", "Value", "Level"),
        rows=tuple(rows),
        chosen=0,
        variables=(abs(node.literal) - 1,),
        clauses=(node.reason,) * (node.reason >= 0),
        facts={"literal": node.literal, "level": node.level, "reason": node.reason, "clause": clause},
    )


def _conflict(formula: Formula, s: State) -> Explanation:
    found = conflict(s)
    if found.reason == BOUND:
        cause = f"no model from here can beat {_best(formula, s)}"
    elif found.clause:
        cause = (
            f"every literal of {_source(formula, found.reason)}, {written(formula, found.clause)}, is false"
        )
    else:
        cause = f"{_source(formula, found.reason)} is empty, so nothing satisfies it"
    if not found.level:
        verdict = "that model is optimal" if found.reason == BOUND else "the best model is optimal"
        outcome = f"No decision is to blame, so {verdict if s.models else 'the formula is unsatisfiable'}."
    elif s.learning:
        outcome = _analysis(formula, found)
    else:
        outcome = f"So the decision {quoted(formula, -learned_clause(s)[0])} fails."
    rows = _derivation(formula, found) if found.learned else ()
    facts = {"clause": found.clause, "reason": found.reason, "level": found.level, "backjump": found.backjump}
    return Explanation(
        "conflict",
        f"Conflict at level {found.level:,}: {cause}. {outcome}",
        columns=("Resolve on", "With", "Clause so far") if rows else (),
        rows=rows,
        chosen=len(rows) - 1 if rows else None,
        variables=tuple(abs(literal) - 1 for literal in found.clause),
        clauses=(found.reason,) * (found.reason >= 0),
        facts=facts | ({"learned": found.learned, "uip": found.uip, "glue": s.glue} if found.learned else {}),
    )


def _analysis(formula: Formula, found: Conflict) -> str:
    uip, steps = quoted(formula, found.uip), len(found.resolutions)
    traced = (
        f"Tracing it back through {counted(steps, 'reason')} leaves {uip} as its one cause on this level"
        if steps
        else f"Its one cause on this level is {uip}"
    )
    return f"{traced} (the first UIP), and the search learns {written(formula, found.learned)}."


def _derivation(formula: Formula, found: Conflict) -> tuple[tuple[str, str, str], ...]:
    reasons = {abs(node.literal) - 1: node.reason for node in found.nodes}
    rows = [("", _source(formula, found.reason), formula.disjunction(found.clause))]
    skipped = max(len(found.resolutions) - MOST_ROWS, 0)
    if skipped:
        rows.append(("…", counted(skipped, "more reason"), "…"))
    for step in found.resolutions[skipped:]:
        source = _source(formula, reasons[step.variable])
        rows.append((formula.variable_name(step.variable), source, formula.disjunction(step.resolvent)))
    dropped = len(found.resolutions[-1].resolvent if found.resolutions else found.clause) - len(found.learned)
    if dropped:
        rows.append(("", f"minus {counted(dropped, 'implied literal')}", formula.disjunction(found.learned)))
    return tuple(rows)


def _backjump(formula: Formula, s: State) -> Explanation:
    learned = learned_clause(s)
    literal, undone = quoted(formula, learned[0]), counted(s.undone, "assignment")
    facts = {"from": s.conflict_level, "level": s.level, "undone": s.undone, "literal": learned[0]}
    if not s.learning:
        text = (
            f"Backtrack to level {s.level:,}, undoing {undone}. The decision {quoted(formula, -learned[0])} "
            f"has failed, so its other branch is taken: {literal}."
        )
        return Explanation("backtrack", text, variables=(abs(learned[0]) - 1,), facts=facts)
    why = "the highest level among its other literals" if len(learned) > 1 else "as it depends on no decision"
    text = (
        f"Jump back from level {s.conflict_level:,} to level {s.level:,}, undoing {undone}. The learned clause "
        f"{written(formula, learned)} forces {literal} there, {why}."
    )
    levels = [s.conflict_level, *(int(s.levels[abs(other) - 1]) for other in learned[1:])]
    by_level = sorted(zip(learned, levels, strict=True), key=lambda pair: -pair[1])[:MOST_ROWS]
    return Explanation(
        "backjump",
        text,
        columns=("Learned literal", "Made false on level"),
        rows=tuple((formula.literal_name(other), level) for other, level in by_level),
        chosen=1 if len(learned) > 1 else None,
        variables=(abs(learned[0]) - 1,),
        facts=facts | {"learned": learned},
    )


def _restart(formula: Formula, s: State) -> Explanation:
    if s.switched:
        why = f"the search changes to its {'stable mode, with few' if s.stable else 'focused mode, with many'} restarts"
    elif s.stable:
        why = f"{counted(s.restart_wait, 'conflict')} have passed since the last one"
    else:
        why = f"the glue of recent learned clauses averages {s.recent_glue:.2f}, against {s.usual_glue:.2f} usually"
    text = (
        f"Restart {s.restarts:,}: {why}. It undoes {counted(s.undone, 'assignment')} and keeps "
        f"{counted(s.kept, 'learned clause')}."
    )
    facts = {"restarts": s.restarts, "undone": s.undone, "kept": s.kept, "conflicts": s.restart_wait}
    return Explanation("restart", text, facts=facts)


def _reduction(formula: Formula, s: State) -> Explanation:
    text = (
        f"Delete {s.undone:,} of the {counted(s.kept + s.undone, 'learned clause')}, to keep propagation fast. "
        "Those go that have high glue (they span many levels) and have not been in a conflict lately."
    )
    return Explanation("reduction", text, facts={"deleted": s.undone, "kept": s.kept})


def _model(formula: Formula, s: State) -> Explanation:
    text = "Every variable has a value and no clause is false: this is a model"
    facts = {"decisions": s.decisions, "conflicts": s.conflicts}
    if formula.weights is None:
        effort = f"{counted(s.decisions, 'decision')} and {counted(s.conflicts, 'conflict')}"
        return Explanation("model", f"{text}. It took {effort}.", facts=facts)
    text = f"{text}, of {_worth(formula, s)}. From now on only a better one will do."
    return Explanation("model", text, facts=facts | {"weight": check.weight(formula.weights, s.best)})


def _worth(formula: Formula, s: State) -> str:
    if formula.soft is not None:
        return f"cost {check.cost(formula.soft, s.best):,}"
    return f"weight {check.weight(np.asarray(formula.weights), s.best):,}"


def _best(formula: Formula, s: State) -> str:
    return f"the best so far, of {_worth(formula, s)}"


def _source(formula: Formula, reason: int) -> str:
    if reason < 0:
        return "a learned clause" if reason == LEARNED else "the bound on the weight"
    return formula.clause_name(reason) if formula.labels is None else f"“{formula.clause_name(reason)}”"


_EXPLAINERS = {
    state.START: _start,
    state.PROPAGATION: _propagation,
    state.DECISION: explain_decision,
    state.CONFLICT: _conflict,
    state.BACKJUMP: _backjump,
    state.RESTART: _restart,
    state.REDUCTION: _reduction,
    state.MODEL: _model,
}
