"""What the Formula workspace has open. No Qt: `satgui replay` reads saved documents too."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from satgui.bundled import asset
from satgui.engine.snapshot import Problem
from satgui.formula import saved
from solvers.errors import InputError
from solvers.formats import headerless, reader, sets, writer
from solvers.formats.text import read_blocks
from solvers.formula import Formula
from solvers.generate import random_ksat
from solvers.logic.translation import Translation
from solvers.progress import Progress, unwatched

MOST_CHARACTERS = 600_000  # in the editor, which reads its text again at each pause in typing
_MOST_NUMBERS = 40_000


def is_small(formula: Formula) -> bool:
    return max(len(formula.literals) + formula.clauses, formula.variables) <= _MOST_NUMBERS


class Reading(NamedTuple):
    """The user's choices among `reader.FORMATS` and `reader.CONVERSIONS`."""

    format: str = "auto"
    conversion: str = "auto"


AUTOMATIC = Reading()


@dataclass(frozen=True)
class FormulaDocument:
    problem: Problem  # of an edited text with a mistake, it raises `error`
    text: str | None = None  # as it was written, if it is small enough to edit
    error: InputError | None = None
    warnings: tuple[str, ...] = ()
    reading: Reading = AUTOMATIC
    path: str = ""
    long_text: str = ""  # one too long to edit that no file holds
    siblings: tuple[str, ...] = ()  # the paths in its archive, its own among them

    @property
    def formula(self) -> Formula | None:
        return None if self.error else self.problem.formula

    @property
    def built(self) -> Formula | None:
        """The formula, if it is there already. Another page's problem is for the engine to build."""
        return vars(self.problem).get("formula")

    @classmethod
    def of(cls, title: str, formula: Formula, text: str | None = None) -> "FormulaDocument":
        problem = Problem(title, lambda: formula)
        return cls(problem, text, warnings=problem.formula.warnings)

    @classmethod
    def failed(cls, title: str, error: InputError, text: str | None) -> "FormulaDocument":
        def build() -> Formula:
            raise error

        return cls(Problem(title, build), text, error)

    @classmethod
    def bundled(cls, relative: str, title: str) -> "FormulaDocument":
        return cls.typed(title, asset(relative).read_text(encoding="utf-8"))

    @classmethod
    def typed(
        cls, title: str, text: str, reading: Reading = AUTOMATIC, progress: Progress = unwatched
    ) -> "FormulaDocument":
        """It keeps the text even if that is no formula."""
        editable, long_text = (text, "") if len(text) <= MOST_CHARACTERS else (None, text)
        try:
            document = cls.of(title, reader.parse(text, "", progress, **reading._asdict()), editable)
        except InputError as error:
            document = cls.failed(title, error, editable)
        return replace(document, reading=reading, long_text=long_text)

    @classmethod
    def of_file(
        cls, path: str, reading: Reading = AUTOMATIC, progress: Progress = unwatched
    ) -> "FormulaDocument":
        """It is read as a stream, and only a small one is kept as text too."""
        text, title = None, Path(path).name
        try:
            text = _short_text(path)
            document = cls.of(title, reader.read(path, progress, **reading._asdict()), text)
        except InputError as error:
            document = cls.failed(title, InputError(error.cause, error.line, column=error.column), text)
        return replace(document, reading=reading, path=path)

    @classmethod
    def read(cls, text: str, source: str, progress: Progress) -> "FormulaDocument":
        """Pasted text, a file or a set of files. Raises InputError, unless the editor can help with it."""
        if source and len(paths := sets.paths_in(source, progress)) > 1:
            return replace(cls.of_file(paths[0], progress=progress), siblings=tuple(paths))
        if source and sets.exists(source):
            document = cls.of_file(source, progress=progress)
        else:
            document = cls.typed(Path(source).name or "Pasted formula", text, progress=progress)
        if error := document.error:
            is_slip = error.column and headerless.is_mostly_logic(document.text or "")
            if not is_slip and "--format" not in error.cause:
                raise error.in_file(source) if source else error
        return document

    @classmethod
    def random(
        cls, variables: int, ratio: float, k: int, seed: int, weighted: bool = False, planted: bool = False
    ) -> "FormulaDocument":
        formula = random_ksat(
            variables, round(variables * ratio), k, seed=seed, weighted=weighted, planted=planted
        )
        title = formula.source[0].upper() + formula.source[1:]
        return cls.of(title, formula, writer.dimacs(formula, title) if is_small(formula) else None)

    def revised(
        self, text: str | None, reading: Reading, progress: Progress = unwatched
    ) -> "FormulaDocument":
        """With another text, or with None the same one, read in this way."""
        if text is None and self.path:
            return self.of_file(self.path, reading, progress)
        title = "New formula" if self._is_replaced_by(text) else self.problem.title
        return self.typed(title, self.long_text if text is None else text, reading, progress)

    def _is_replaced_by(self, text: str | None) -> bool:
        """An example's title would be false of a text that keeps none of its lines. A file keeps its name."""
        if self.path or not self.text or text is None:
            return False
        return set(filter(None, self.text.splitlines())).isdisjoint(text.splitlines())

    def dimacs(self) -> str:
        """A text that is in this form already is kept to the letter, comments and all."""
        if self.text is not None and self.reading.format == "auto" and reader.has_header(self.text):
            return self.text
        return writer.dimacs(self.problem.formula)

    def named_cnf(self) -> str:
        headless = self.text is not None and not reader.has_header(self.text)
        if headless and (
            self.error or (self.problem.formula.format, self.reading.format) == ("named", "auto")
        ):
            return self.text or ""
        return writer.named_cnf(self.problem.formula)

    def as_typed(self) -> str:
        formula = self.formula
        if self.text is None and isinstance(formula, Translation):
            return formula.text
        return self.long_text if self.text is None else self.text

    def to_data(self) -> dict[str, Any]:
        formula = self.formula
        about = {"title": self.problem.title, "optimum": formula and formula.optimum}
        if self.text is None and formula is not None and not isinstance(formula, Translation):
            return about | {"formula": saved.to_data(formula)}
        text = self.as_typed()
        is_settled = self.reading == AUTOMATIC and reader.has_header(text)
        return about | {"text": text} | ({} if is_settled else self.reading._asdict())

    @classmethod
    def from_data(cls, data: Any) -> "FormulaDocument":
        title, optimum = str(data["title"]), None if data["optimum"] is None else int(data["optimum"])
        if "text" not in data:
            return cls.of(title, replace(saved.from_data(data["formula"]), optimum=optimum))
        if not isinstance(data["text"], str):
            raise TypeError("the formula's text is not a string")
        if "format" in data:
            typed = cls.typed(title, data["text"], Reading(data["format"], data["conversion"]))
        else:
            typed = cls._as_released(title, data["text"])
        if typed.error or optimum is None:
            return typed
        return replace(typed, problem=cls.of(title, replace(typed.problem.formula, optimum=optimum)).problem)

    @classmethod
    def _as_released(cls, title: str, text: str) -> "FormulaDocument":
        """Version 0.1 took `p v q` for three names. A run saved with it replays only if they still are."""
        typed = cls.typed(title, text)
        if typed.formula is None or typed.formula.format in ("logic", "csv"):
            named = cls.typed(title, text, Reading("named"))
            if not named.error:
                warning = "this was saved as named CNF, and is still read so; see 'Read as' in the editor"
                return replace(named, warnings=(warning,))
        return typed


def _short_text(path: str) -> str | None:
    text = ""
    for block in read_blocks(path):
        text += block
        if len(text) > MOST_CHARACTERS:
            return None
    return text
