"""What the Formula workspace has open."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from satgui.bundled import asset
from satgui.engine.snapshot import Problem
from satgui.formula import saved
from solvers.errors import InputError
from solvers.formats import reader, writer
from solvers.formats.text import read_text
from solvers.formula import Formula
from solvers.generate import random_ksat
from solvers.progress import Progress

MOST_CHARACTERS = 300_000  # in the editor, which reads its text again at each pause in typing
_MOST_NUMBERS = 40_000


def is_small(formula: Formula) -> bool:
    return max(len(formula.literals) + formula.clauses, formula.variables) <= _MOST_NUMBERS


@dataclass(frozen=True)
class FormulaDocument:
    problem: Problem  # of an edited text with a mistake, it raises `error`
    text: str | None = None  # as it was written, if it is small enough to edit
    error: InputError | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, title: str, formula: Formula, text: str | None = None) -> "FormulaDocument":
        problem = Problem(title, lambda: formula)
        return cls(problem, text, warnings=problem.formula.warnings)

    @classmethod
    def bundled(cls, relative: str, title: str) -> "FormulaDocument":
        return cls.typed(title, asset(relative).read_text(encoding="utf-8"))

    @classmethod
    def typed(cls, title: str, text: str) -> "FormulaDocument":
        """It keeps the text even if that is no formula."""
        try:
            return cls.of(title, reader.parse(text), text)
        except InputError as error:
            return cls(Problem(title, lambda: reader.parse(text)), text, error)

    @classmethod
    def read(cls, text: str, source: str, progress: Progress) -> "FormulaDocument":
        """A file is read from its path, as a stream, so `text` may be empty for one."""
        formula = reader.read(source, progress) if source else reader.parse(text, progress=progress)
        path = Path(source)
        if not text and is_small(formula) and path.is_file() and path.stat().st_size <= MOST_CHARACTERS:
            text = read_text(path, progress)
        return cls.of(
            path.name or "Pasted formula", formula, text if 0 < len(text) <= MOST_CHARACTERS else None
        )

    @classmethod
    def random(
        cls, variables: int, ratio: float, k: int, seed: int, weighted: bool = False, planted: bool = False
    ) -> "FormulaDocument":
        formula = random_ksat(
            variables, round(variables * ratio), k, seed=seed, weighted=weighted, planted=planted
        )
        title = formula.source[0].upper() + formula.source[1:]
        return cls.of(title, formula, writer.dimacs(formula, title) if is_small(formula) else None)

    def dimacs(self) -> str:
        """A text that is in this form already is kept to the letter, comments and all."""
        if self.text is not None and reader.has_header(self.text):
            return self.text
        return writer.dimacs(self.problem.formula)

    def named_cnf(self) -> str:
        headless = self.text is not None and not reader.has_header(self.text)
        if headless and (self.error or self.problem.formula.weights is None):
            return self.text or ""
        return writer.named_cnf(self.problem.formula)

    def to_data(self) -> dict[str, Any]:
        content = (
            {"formula": saved.to_data(self.problem.formula)} if self.text is None else {"text": self.text}
        )
        optimum = None if self.error else self.problem.formula.optimum
        return {"title": self.problem.title, "optimum": optimum, **content}

    @classmethod
    def from_data(cls, data: Any) -> "FormulaDocument":
        title, optimum = str(data["title"]), None if data["optimum"] is None else int(data["optimum"])
        if "text" not in data:
            return cls.of(title, replace(saved.from_data(data["formula"]), optimum=optimum))
        if not isinstance(data["text"], str):
            raise TypeError("the formula's text is not a string")
        typed = cls.typed(title, data["text"])
        return (
            typed
            if typed.error
            else cls.of(title, replace(typed.problem.formula, optimum=optimum), typed.text)
        )
