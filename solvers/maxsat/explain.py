"""A step taken on the side, in plain words."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers.cdcl.pseudocode import CDCL_LINES
from solvers.cdcl.state import ADDED, DERIVED, LEARNED, State
from solvers.cdcl.wording import MOST_ROWS, quoted, source, worth, written
from solvers.clauses import literal_of
from solvers.explanation import Explanation
from solvers.formula import Formula
from solvers.maxsat.note import Note
from solvers.maxsat.reformulation import Count, Reformulation
from solvers.wording import counted, listed

_MOST_LISTED = 4
_DERIVED = {
    DERIVED: "simplified clauses",
    ADDED: "clauses that earlier steps added",
    LEARNED: "learned clauses",
}
# The line of the pseudocode for each kind of step.
_LINES = dict.fromkeys(("core", "group", "forced", "seeking", "minimising"), "core")
_LINES |= dict.fromkeys(("relax", "stratum", "harden", "assumed"), "relax")
_LINES |= dict.fromkeys(("local", "polish"), "improve") | dict.fromkeys(("exhausted", "closed"), "closed")
_LINES["simplification"] = "simplification"


class Narrator:
    """It has a method for each kind of `Note`."""

    def __init__(self, formula: Formula, s: State, cores: Reformulation | None, weight: int) -> None:
        self.formula, self.s, self.cores = formula, s, cores
        self.noun = "soft literal" if formula.soft is None else "soft clause"
        self.bound = weight if formula.soft is None else formula.soft.ceiling - weight

    def explain(self, note: Note, improved: bool) -> Explanation:
        if note.told:
            return replace(note.told, text=f"On the side, in a copy for the other searches: {note.told.text}")
        told = getattr(self, f"_{note.kind}")(note)
        told = Explanation(note.kind, told) if isinstance(told, str) else told
        if improved and note.kind != "closed":
            told = replace(
                told, text=f"{told.text} It finds a better model, of {worth(self.formula, self.s)}."
            )
        own = [literal >> 1 for literal in note.literals[:1000] if literal >> 1 < self.formula.variables]
        softs = (self._soft_clause(2 * variable) for variable in own[:MOST_ROWS])
        clauses = (
            *(clause for clause in softs if clause is not None),
            *(each for each in note.clauses if each >= 0),
        )
        return replace(
            told,
            line=list(CDCL_LINES).index(_LINES[note.kind]),
            variables=tuple(own),
            clauses=tuple(dict.fromkeys(clauses)),
            facts={
                "literals": tuple(map(literal_of, note.literals[:1000])),
                "gain": note.gain,
                "bound": self.bound,
            },
        )

    def _core(self, note: Note) -> Explanation:
        assert self.cores is not None
        size, names = len(note.literals), self._listed(note.literals)
        claim = "cannot hold" if size == 1 else "cannot both hold" if size == 2 else "cannot all hold"
        cut = f" (cut down from {note.number:,})" if note.number > size else ""
        lost = "That loses its weight," if size == 1 else "One of them must fail, and the lightest weighs"
        text = (
            f"Core {self.cores.cores:,}{cut}: {names} {claim}{self._because(note)}. "
            f"{lost} {note.gain:,}. {self._standing()}"
        )
        return self._table(
            note, text, {"Weight left": [weight - note.gain for weight in note.weights[:MOST_ROWS]]}
        )

    def _group(self, note: Note) -> Explanation:
        assert self.cores is not None
        text = (
            f"Group {self.cores.groups:,}: unit propagation shows that at most one of "
            f"{self._listed(note.literals)} can hold. So all but the heaviest are lost, which is "
            f"{note.gain:,}. {self._standing()}"
        )
        return self._table(note, text)

    def _forced(self, note: Note) -> Explanation:
        text = f"With nothing assumed, propagation makes {self._listed(note.literals)} false"
        return self._table(note, f"{text}, which loses {note.gain:,}. {self._standing()}")

    def _relax(self, note: Note) -> Explanation:
        text = (
            f"Relax core {note.number:,}: its first failure is paid for, but a second would cost again. "
            f"So the search now assumes {self._listed(note.literals)}, at weight {note.weights[0]:,}."
        )
        return self._table(note, text)

    def _harden(self, note: Note) -> Explanation:
        text = (
            f"Harden {self._listed(note.literals)}. The bound is within {note.number:,} of the best model, "
            "so no better model can give up that much weight more."
        )
        return self._table(note, text)

    def _stratum(self, note: Note) -> str:
        assert self.cores is not None
        assumed = np.count_nonzero(self.cores.weights >= self.cores.stratum)
        return (
            f"The heaviest {counted(note.number, self.noun)} can hold together, so lighter ones join them: "
            f"the search for cores now assumes the {assumed:,} of weight {self.cores.stratum:,} or more."
        )

    def _assumed(self, note: Note) -> str:
        return (
            f"The search for cores assumes {counted(note.number, self.noun)}, and nothing contradicts that."
        )

    def _seeking(self, note: Note) -> str:
        return f"The search for cores assumes {counted(note.number, self.noun)}, and has no answer yet."

    def _minimising(self, note: Note) -> str:
        return f"To cut down a core of {counted(note.number, self.noun)}, the search leaves out each in turn."

    def _local(self, note: Note) -> str:
        return f"On the side, a local search with clause weighting makes {counted(note.number, 'flip')}."

    def _polish(self, note: Note) -> str:
        last = f" The last insists on {self._listed(note.literals)}." if note.literals else ""
        return (
            f"On the side, a solver makes {counted(note.number, 'short attempt')} near the best model.{last}"
        )

    def _simplification(self, note: Note) -> str:
        return "Unit propagation leaves nothing to simplify for the searches on the side."

    def _exhausted(self, note: Note) -> str:
        if not self.s.models:
            return (
                "The search for cores meets a conflict with nothing assumed: the hard clauses have no model."
            )
        return f"What a better model would have to satisfy is contradictory. {self._standing()}"

    def _closed(self, note: Note) -> str:
        if not self.s.models:
            return "No model is left within the bound, so the formula is unsatisfiable."
        return (
            f"The bound has met the best model, of {worth(self.formula, self.s)}, so that model is optimal."
        )

    def _standing(self) -> str:
        if self.formula.soft is None:
            return f"No model weighs more than {self.bound:,}."
        return f"The lower bound on the cost is now {self.bound:,}."

    def _because(self, note: Note) -> str:
        """The soft clauses themselves are no reason worth naming."""
        own = {self._soft_clause(literal) for literal in note.literals[: len(note.clauses)]}
        names = [source(self.formula, each) for each in sorted(set(note.clauses) - own) if each >= 0]
        names += [name for origin, name in _DERIVED.items() if origin in note.clauses]
        return f", because of {listed(names if len(names) <= 5 else [*names[:4], 'others'])}" if names else ""

    def _table(self, note: Note, text: str, more: dict[str, list[int]] | None = None) -> Explanation:
        columns = {"Weight": list(note.weights[:MOST_ROWS])} | (more or {})
        rows = zip(map(self._name, note.literals[:MOST_ROWS]), *columns.values(), strict=True)
        return Explanation(note.kind, text, columns=(self.noun.capitalize(), *columns), rows=tuple(rows))

    def _listed(self, literals: tuple[int, ...]) -> str:
        if len(literals) > _MOST_LISTED:
            return f"these {counted(len(literals), self.noun)}"
        return listed([self._name(literal) for literal in literals])

    def _name(self, literal: int) -> str:
        formula = self.formula
        if literal >> 1 >= formula.variables:
            assert self.cores is not None
            meaning = self.cores.meanings[literal]
            if isinstance(meaning, Count):
                fail = "fails" if meaning.most == 1 else "fail"
                return f"“at most {meaning.most:,} of core {meaning.core:,} {fail}”"
            return f"“one of the heaviest {meaning.size:,} of group {meaning.group:,} holds”"
        clause = self._soft_clause(literal)
        if clause is None:
            return quoted(formula, literal_of(literal))
        if formula.labels is not None:
            return source(formula, clause)
        return written(formula, [each for each in formula.clause(clause) if each != -literal_of(literal)])

    def _soft_clause(self, literal: int) -> int | None:
        """The clause of the formula that a selector stands for."""
        variable, soft = literal >> 1, self.formula.soft
        if soft is None or not soft.variables <= variable < self.formula.variables:
            return None
        clause = int(self._selected[variable - soft.variables])
        return clause if clause >= 0 else None

    @cached_property
    def _selected(self) -> np.ndarray:
        formula = self.formula
        assert formula.soft is not None
        places = np.flatnonzero(formula.literals < -formula.soft.variables)
        clauses = np.full(formula.variables - formula.soft.variables, -1)
        clauses[-formula.literals[places] - 1 - formula.soft.variables] = (
            np.searchsorted(formula.starts, places, "right") - 1
        )
        return clauses
