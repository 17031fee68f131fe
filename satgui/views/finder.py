"""A search field for variables and clauses. Names can be many and lazy, so it looks in the background."""

import re
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from satgui.ui.jobs import Job
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.states import clauses_with

_BETWEEN_REPORTS = 2048


def find_variables(formula: Formula, text: str, progress: Progress) -> Array:
    """A flag for each variable whose name holds the text."""
    return _matching(formula.variable_name, formula.variables, text, progress)


def find_clauses(formula: Formula, text: str, progress: Progress) -> Array:
    """A flag for each clause whose label holds the text, or the name of one of whose variables does."""
    found = _matching(formula.clause_name, formula.clauses, text, progress)
    found[clauses_with(formula, np.flatnonzero(find_variables(formula, text, progress)))] = True
    return found


def _matching(name_of: Callable[[int], str], count: int, text: str, progress: Progress) -> Array:
    """Numbers match whole, so that x1 does not find x12."""
    before = r"(?<!\d)" if text[0].isdigit() else ""
    after = r"(?!\d)" if text[-1].isdigit() else ""
    search = re.compile(before + re.escape(text.replace(",", "")) + after, re.IGNORECASE).search
    found = np.zeros(count, bool)
    for first in range(0, count, _BETWEEN_REPORTS):
        progress(first / count)
        indices = range(first, min(first + _BETWEEN_REPORTS, count))
        found[first : indices.stop] = [bool(search(name_of(index).replace(",", ""))) for index in indices]
    return found


class Finder(QLineEdit):
    """`flags` marks the matches in the current formula. It is None while nothing is looked for."""

    found = Signal()

    def __init__(self, prompt: str, find: Callable[[Formula, str, Progress], Array]) -> None:
        super().__init__(placeholderText=prompt, clearButtonEnabled=True)
        self.flags: Array | None = None
        self.job = Job(self)
        self._find = find
        self._formula: Formula | None = None
        self.setAccessibleName(prompt)
        self.textChanged.connect(self._look)

    def start(self, formula: Formula) -> None:
        self._formula, self.flags = formula, None
        if self.text():
            self._look()

    def _look(self) -> None:
        formula, text, find = self._formula, self.text().strip(), self._find
        if formula and text:
            self.job.start(lambda progress: find(formula, text, progress), self._show)
        else:
            self.job.cancel()
            if self.flags is not None:
                self._show(None)

    def _show(self, flags: Array | None) -> None:
        self.flags = flags
        self.found.emit()
