"""What the Formula workspace has open."""

from dataclasses import dataclass

from satgui.bundled import asset
from satgui.engine.snapshot import Problem
from solvers.formats import reader


@dataclass(frozen=True)
class FormulaDocument:
    problem: Problem
    text: str | None = None  # as it was written, if it is small enough to edit

    @classmethod
    def bundled(cls, relative: str, title: str) -> "FormulaDocument":
        text = asset(relative).read_text(encoding="utf-8")
        return cls(Problem(title, lambda: reader.parse(text)), text)
