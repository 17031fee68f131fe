"""A step of simplification in plain words, with examples from the formula."""

from collections.abc import Callable
from typing import NamedTuple

from solvers.cdcl import state
from solvers.cdcl.simplify import gates, lucky
from solvers.cdcl.simplify.examples import Slot, examples
from solvers.cdcl.state import GARBAGE, NONE, State
from solvers.cdcl.wording import source
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.wording import counted

Examples = list[list[Slot]]
Rows = list[tuple[str | int, ...]]


class _Account(NamedTuple):
    text: str
    columns: tuple[str, ...] = ()
    rows: Rows = []  # noqa: RUF012


def explain_simplification(formula: Formula, s: State) -> Explanation:
    technique, account_of = _TECHNIQUES[s.technique]
    found = examples(s)
    text, columns, rows = account_of(formula, s, found)
    variables, clauses = variables_left(s), s.irredundant
    if s.conflict != NONE:
        text += " That leaves a contradiction."
    elif (variables, clauses) != (s.variables_before, s.clauses_before) or s.technique == state.CLOSING:
        text += (
            f" The formula now has {counted(variables, 'free variable')} and {counted(clauses, 'clause')}."
        )
    firsts = [example[0] for example in found] if rows else []
    of_clauses = s.technique not in (state.CONGRUENCE, state.EQUIVALENCE, state.PROBING, state.ELIMINATION)
    counts = {"round": s.rounds, "found": s.found, "variables": variables, "clauses": clauses}
    return Explanation(
        "simplification",
        text,
        columns=columns if rows else (),
        rows=tuple(rows),
        variables=() if of_clauses else tuple(abs(slot.literals[0]) - 1 for slot in firsts),
        clauses=tuple(slot.tag for slot in firsts if slot.tag >= 0) if of_clauses else (),
        facts={"technique": technique, "undone": s.undone, **counts},
        caption=f"The first {len(rows)} of {s.found:,}" if 0 < len(rows) < s.found else "",
    )


def variables_left(s: State) -> int:
    """Neither fixed for good nor removed."""
    return s.variables - s.gone - (int(s.level_start[1]) if s.level else s.assigned)


def _joined(formula: Formula, slot: Slot, sign: str) -> str:
    names = [formula.literal_name(literal) for literal in sorted(slot.literals, key=abs)]
    return f" {sign} ".join([*names, "…"] if slot.size > len(names) else names)


def _clause(formula: Formula, slot: Slot) -> str:
    literals = _joined(formula, slot, "∨") or "the empty clause"
    return f"{source(formula, slot.tag)}: {literals}" if slot.tag >= 0 else literals


def _outcome(formula: Formula, slot: Slot) -> str:
    return "removed" if slot.tag == GARBAGE else _clause(formula, slot)


def _literal(formula: Formula, literal: int) -> str:
    if abs(literal) > formula.variables:  # congruence closure's constant
        return "true" if literal > 0 else "false"
    return formula.literal_name(literal)


def _changes(s: State, noun: str = "clause") -> str:
    if not s.found:
        return f"No {noun} changes."
    return f"It shortens {counted(s.shortened, noun)} and removes {s.found - s.shortened:,}."


def _changed_clauses(formula: Formula, found: Examples) -> tuple[tuple[str, ...], Rows]:
    return ("Clause", "Becomes"), [(_clause(formula, old), _outcome(formula, new)) for old, new, _ in found]


def _opening(formula: Formula, s: State, found: Examples) -> _Account:
    why = f"After {counted(s.conflicts, 'conflict')} it" if s.conflicts else "Before the search begins, it"
    undone = f" It undoes {counted(s.undone, 'assignment')}, as only what always holds counts now."
    text = f"Simplification, round {s.rounds:,}. {why} pays to make the formula smaller."
    return _Account(text + undone if s.undone else text)


def _cleanup(formula: Formula, s: State, found: Examples) -> _Account:
    heading = f"Round {s.rounds:,} ends with a cleanup" if s.technique == state.CLOSING else "Cleanup"
    return _Account(
        f"{heading}: literals that are false for good leave their clauses, and clauses that are true for "
        f"good go. {_changes(s)}",
        *_changed_clauses(formula, found),
    )


def _lucky(formula: Formula, s: State, found: Examples) -> _Account:
    value = "false" if s.tried & lucky.ALL_FALSE else "true"
    end = "last" if s.tried & lucky.BACKWARDS else "first"
    outcome = "satisfies every clause, so the next decisions will follow it" if s.found else "gets stuck"
    return _Account(
        f"Lucky phases: from the {end} variable on, make each {value} where propagation allows. "
        f"That {outcome}."
    )


def _listing(formula: Formula, s: State, found: Examples) -> _Account:
    return _Account(
        f"What follows compares clauses that share a variable, so it lists {counted(s.tried, 'clause')} "
        "under each of their literals, and not just the two watched ones."
    )


def _congruence(formula: Formula, s: State, found: Examples) -> _Account:
    def gate(inputs: Slot) -> str:
        names = [_literal(formula, literal) for literal in inputs.literals]
        if inputs.tag == gates.ITE:
            return "if {} then {} else {}".format(*names)
        return (" ∧ " if inputs.tag == gates.AND else " ⊕ ").join([*names, "…"][: inputs.size])

    def why(pair: Slot, inputs: Slot) -> str:
        return f"it is just {gate(inputs)}" if pair.tag == gates.SAME else f"both come from {gate(inputs)}"

    outcome = f"That shows {counted(s.found, 'output')} equal to another" if s.found else "No two are alike"
    return _Account(
        f"Congruence closure: the clauses spell out {counted(s.tried, 'gate')}, and like gates with equal "
        f"inputs have equal outputs. {outcome}.",
        ("Output", "Equals", "Because"),
        [
            (*(_literal(formula, each) for each in pair.literals), why(pair, inputs))
            for pair, inputs, _ in found
        ],
    )


def _equivalence(formula: Formula, s: State, found: Examples) -> _Account:
    if s.found and found[0][0].literals[0] == -found[0][0].literals[1]:
        outcome = "One cycle holds both values of a variable."
    else:
        outcome = (
            f"That replaces {counted(s.found, 'variable')}." if s.found else "No variable can go that way."
        )
    return _Account(
        "Equivalent literals: those that imply each other, by a cycle of two-literal clauses, always agree, "
        f"so one can stand for all. {outcome}",
        ("Literal", "Equals"),
        [tuple(map(formula.literal_name, pair.literals)) for pair, _, _ in found],
    )


def _parity(formula: Formula, s: State, found: Examples) -> _Account:
    if not s.tried:
        return _Account("Gaussian elimination: no group of clauses spells out a parity constraint.")
    if not s.found:
        outcome = "No sum of them is found to be contradictory."
    elif s.conflict != NONE:
        outcome = f"Adding up {s.found:,} of them cancels every variable, and gives 0 = 1."
    else:
        outcome = "They have a solution, and the next decisions will follow it."
    return _Account(
        f"Gaussian elimination: the clauses spell out {counted(s.tried, 'parity constraint')}. {outcome}",
        ("Constraint",),
        [(f"{_joined(formula, clause, '⊕')} = 1",) for clause, _, _ in found],
    )


def _probing(formula: Formula, s: State, found: Examples) -> _Account:
    outcome = f"A conflict shows {s.found:,} of them to be false for good" if s.found else "None fails"
    return _Account(
        f"Failed literals: suppose {counted(s.tried, 'literal')}, one at a time, and propagate. {outcome}.",
        ("Supposing", "Makes false", "So for good"),
        [
            (
                formula.literal_name(pair.literals[0]),
                _clause(formula, false),
                formula.literal_name(pair.literals[1]),
            )
            for pair, false, _ in found
        ],
    )


def _vivification(formula: Formula, s: State, found: Examples) -> _Account:
    noun = "learned clause" if s.technique == state.VIVIFY_LEARNED else "clause"
    return _Account(
        f"Vivification: suppose the literals of a {noun} false, one by one. If the other clauses object "
        f"before the end, the rest were not needed. {_changes(s, noun)}",
        *_changed_clauses(formula, found),
    )


def _subsumption(formula: Formula, s: State, found: Examples) -> _Account:
    return _Account(
        "Subsumption: a clause that contains another is needless, and one that does but for a negated "
        f"literal can lose that literal. {_changes(s)}",
        ("Clause", "Becomes", "Because of"),
        [(_clause(formula, old), _outcome(formula, new), _clause(formula, by)) for old, new, by in found],
    )


def _elimination(formula: Formula, s: State, found: Examples) -> _Account:
    outcome = (
        f"That removes {counted(s.found, 'variable')}, whose values a model gets at the end."
        if s.found
        else "No variable can go that cheaply."
    )
    return _Account(
        "Variable elimination: a variable's clauses give way to their resolvents on it, if those are few "
        f"enough. {outcome}",
        ("Variable", "Clauses", "Resolvents", "Such as"),
        [
            (
                formula.variable_name(abs(new.literals[0]) - 1),
                old.tag,
                new.tag,
                _joined(formula, resolvent, "∨"),
            )
            for new, old, resolvent in found
        ],
    )


_TECHNIQUES: dict[int, tuple[str, Callable[[Formula, State, Examples], _Account]]] = {
    state.OPENING: ("opening", _opening),
    state.CLEANUP: ("cleanup", _cleanup),
    state.LUCKY: ("lucky_phases", _lucky),
    state.CONGRUENCE: ("congruence", _congruence),
    state.EQUIVALENCE: ("equivalence", _equivalence),
    state.PARITY: ("parity", _parity),
    state.PROBING: ("probing", _probing),
    state.VIVIFY_LEARNED: ("vivification", _vivification),
    state.VIVIFY_FORMULA: ("vivification", _vivification),
    state.LISTING: ("listing", _listing),
    state.SUBSUMPTION: ("subsumption", _subsumption),
    state.ELIMINATION: ("elimination", _elimination),
    state.CLOSING: ("closing", _cleanup),
}
