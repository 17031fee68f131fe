"""A conflict, what is learned from it, and the jump back, in plain words."""

from solvers.cdcl.inspection import conflict, learned_clause
from solvers.cdcl.state import BOUND, DERIVED, State
from solvers.cdcl.wording import MOST_ROWS, quoted, source, within_reach, worth, written
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.insight import Conflict
from solvers.wording import counted


def explain_conflict(formula: Formula, s: State) -> Explanation:
    found = conflict(s, MOST_ROWS)
    facts: dict[str, object] = {"clause": found.clause, "reason": found.reason, "level": found.level}
    if found.reason == BOUND:
        facts["reach"], reach = within_reach(formula, s)
        cause = f"{reach}, which does not beat the best model, of {worth(formula, s)}"
    elif found.clause:
        name, literals = source(formula, found.reason), written(formula, found.clause)
        cause = f"every literal of {name}, {literals}, is false"
    elif found.reason == DERIVED:
        cause = "simplification has derived the empty clause, which nothing satisfies"
    else:
        cause = f"{source(formula, found.reason)} is empty, so nothing satisfies it"
    if not found.level:
        verdict = "the best model is optimal" if s.models else "the formula is unsatisfiable"
        outcome = f"No decision is to blame, so {verdict}."
    elif s.learning:
        outcome = _analysis(formula, found)
        facts |= {"learned": found.learned, "uip": found.uip, "glue": s.glue, "backjump": found.backjump}
    else:
        outcome = f"So the latest open decision, {quoted(formula, -learned_clause(s)[0])}, fails."
    rows = _derivation(formula, found) if found.learned else ()
    return Explanation(
        "conflict",
        f"Conflict at level {found.level:,}: {cause}. {outcome}",
        columns=("Resolve on", "With", "Clause so far") if rows else (),
        rows=rows,
        chosen=len(rows) - 1 if rows else None,
        variables=tuple(abs(literal) - 1 for literal in found.clause),
        clauses=(found.reason,) if found.reason >= 0 else (),
        facts=facts,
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
    rows = [("", source(formula, found.reason), formula.disjunction(found.clause))]
    skipped = max(len(found.resolutions) - MOST_ROWS, 0)
    if skipped:
        rows.append(("…", counted(skipped, "more reason"), "…"))
    for step in found.resolutions[skipped:]:
        reason = f"{source(formula, reasons[step.variable])}: {formula.disjunction(step.reason)}"
        rows.append((formula.variable_name(step.variable), reason, formula.disjunction(step.resolvent)))
    resolvent = found.resolutions[-1].resolvent if found.resolutions else found.clause
    if dropped := len(resolvent) - len(found.learned):
        shorter = f"drop {counted(dropped, 'redundant literal')}"
        if not set(found.learned) <= set(resolvent):
            shorter = f"shrink by {counted(dropped, 'literal')}: each level's give way to their common cause"
        rows.append(("", shorter, formula.disjunction(found.learned)))
    return tuple(rows)


def explain_backjump(formula: Formula, s: State) -> Explanation:
    learned = learned_clause(s)
    literal, undone = quoted(formula, learned[0]), counted(s.undone, "assignment")
    facts = {"level": s.level, "undone": s.undone, "literal": learned[0]}
    if not s.learning:
        text = (
            f"Backtrack to level {s.level:,}, undoing {undone}. The decision {quoted(formula, -learned[0])} "
            f"has failed, so take its other branch: {literal}."
        )
        return Explanation("backtrack", text, variables=(abs(learned[0]) - 1,), facts=facts)
    why = "its other literals are all false" if learned[1:] else "no decision is needed"
    text = (
        f"Jump back to level {s.level:,}, undoing {undone}. That is the earliest level on which the learned "
        f"clause {written(formula, learned)} forces {literal}: there {why}."
    )
    levels = [s.conflict_level, *(int(s.levels[abs(other) - 1]) for other in learned[1:])]
    by_level = sorted(zip(learned, levels, strict=True), key=lambda pair: -pair[1])[:MOST_ROWS]
    return Explanation(
        "backjump",
        text,
        columns=("Learned literal", "Made false on level"),
        rows=tuple((formula.literal_name(other), level) for other, level in by_level),
        chosen=1 if learned[1:] else None,
        variables=(abs(learned[0]) - 1,),
        facts=facts | {"learned": learned},
    )
