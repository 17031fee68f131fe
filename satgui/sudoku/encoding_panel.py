"""The encoding in the open: its options, its size, and the clauses of the selected cells."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from puzzles.sudoku.encode import AT_MOST_ONE, FAMILIES, STYLES, Encoding, Options
from satgui.ui.theme import font
from satgui.ui.widgets import LiveLabel, column, combo, label, row, tooltip
from satgui.workbench.clause_list import ClauseList
from solvers.wording import counted

_FAMILY_NAMES = {
    "one-cell": "The first cell",
    "cells": "All cells",
    "boxes": "Boxes or regions",
    "cages": "Cages and all other rules",
}
_STYLE_TIP = (
    "Minimal: each cell has one digit, and each digit has a place in each row, column and box.\n"
    "Extended adds the redundant clauses that no digit has two places, which help every solver.\n"
    "Strong also adds what several rules imply together, such as the sums that the rule of 45 leaves."
)
_AT_MOST_ONE_TIP = (
    "How “at most one” is written.\nPairwise: a clause against each pair.\n"
    "Sequential: fewer clauses, with a chain of helper variables."
)


class EncodingPanel(QWidget):
    changed = Signal()  # the user chose other options

    def __init__(self, exchanges: list[QAction]) -> None:
        super().__init__()
        self._encoding: Encoding | None = None
        self._cells: frozenset[int] = frozenset()
        self.style_choice = combo("Encoding", {style.capitalize(): style for style in STYLES})
        self.at_most_one = combo("At most one", {kind.capitalize(): kind for kind in AT_MOST_ONE})
        for choice, tip in ((self.style_choice, _STYLE_TIP), (self.at_most_one, _AT_MOST_ONE_TIP)):
            choice.setToolTip(tooltip(tip))
            choice.activated.connect(lambda: self.changed.emit())
        rules, files = QMenu(self), QMenu(self)
        self.families = {
            name: rules.addAction(_FAMILY_NAMES.get(name, name.capitalize())) for name in FAMILIES
        }
        for family in self.families.values():
            family.setCheckable(True)
            family.triggered.connect(lambda: self.changed.emit())
        rules.addSeparator()
        self.first_family = rules.addAction("Start from one cell", lambda: self._switch_on(1))
        self.next_family = rules.addAction("Add the next family", self._add_next)
        rules.addAction("Switch all on", lambda: self._switch_on(len(FAMILIES)))
        files.addActions(exchanges)
        self._rules, exchange = QPushButton("Rules"), QPushButton("Exchange")
        self._rules.setMenu(rules)
        self._rules.setToolTip(tooltip("Switch families of rules on one at a time, to see what each does."))
        exchange.setMenu(files)
        exchange.setToolTip(tooltip("Give the formula to another solver, and load its answer."))
        self.counts, self.heading = LiveLabel(), LiveLabel("muted")
        self.heading.setFont(font(12))
        self.note = label(role="warning", wrap=True)
        self.clauses = ClauseList("Clauses of the selected cells")
        body = column(
            row((self.style_choice, 1), (self.at_most_one, 1), gap=4),
            row((self._rules, 1), (exchange, 1), gap=4),
            self.counts,
            self.note,
            self.heading,
            (self.clauses, 1),
            gap=4,
        )
        body.setContentsMargins(0, 6, 0, 0)
        self.setLayout(body)

    @property
    def options(self) -> Options:
        families = tuple(name for name, family in self.families.items() if family.isChecked())
        return Options(self.style_choice.currentData(), self.at_most_one.currentData(), families)

    def set_options(self, options: Options) -> None:
        self.style_choice.setCurrentIndex(STYLES.index(options.style))
        self.at_most_one.setCurrentIndex(AT_MOST_ONE.index(options.at_most_one))
        for name, family in self.families.items():
            family.setChecked(name in options.families)

    def show_encoding(self, encoding: Encoding | None) -> None:
        self._encoding = encoding
        self.next_family.setEnabled(len(self.options.families) < len(FAMILIES))
        if encoding is None:
            self.counts.setText("")
        else:
            formula = encoding.formula
            self.counts.setText(
                f"{counted(formula.variables, 'variable')}, {counted(formula.clauses, 'clause')}"
            )
            self.note.setText(encoding.note)
            self.note.setVisible(bool(encoding.note))
        self._list_clauses()

    def show_cells(self, cells: frozenset[int]) -> None:
        self._cells = cells
        self._list_clauses()

    def showEvent(self, event: QShowEvent) -> None:
        self._list_clauses()

    def _list_clauses(self) -> None:
        encoding, cells = self._encoding, sorted(self._cells)
        if encoding is None or not self.isVisible():
            self.heading.setText("")
            self.clauses.show_clauses(None)
        elif cells:
            clauses = encoding.clauses_of(cells)
            whose = (
                encoding.puzzle.rules.cell_name(cells[0]) if len(cells) == 1 else counted(len(cells), "cell")
            )
            self.heading.setText(f"{counted(len(clauses), 'clause')} about {whose}")
            self.clauses.show_clauses(encoding.formula, clauses)
        else:
            self.heading.setText("All clauses. Select a cell for its own.")
            self.clauses.show_clauses(encoding.formula)

    def _switch_on(self, count: int) -> None:
        for place, family in enumerate(self.families.values()):
            family.setChecked(place < count)
        self.changed.emit()

    def _add_next(self) -> None:
        for family in [family for family in self.families.values() if not family.isChecked()][:1]:
            family.trigger()
