"""The workspace for a formula of any kind."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction

from puzzles import registry as puzzles
from puzzles.kind import PuzzleKind
from satgui.engine.snapshot import Snapshot
from satgui.formula.document import FormulaDocument, is_small
from satgui.formula.editor import Editor
from satgui.formula.generator_dialog import random_formula_dialog
from satgui.formula.overview import Overview
from satgui.ui.jobs import Job
from satgui.ui.widgets import action
from satgui.views.wording import Item, describe
from satgui.workbench.generator_dialog import GeneratorDialog
from satgui.workbench.page import FileType, Host
from satgui.workbench.workspace import Workspace
from solvers.formats import reader, writer
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.wording import sentence

_BUNDLED = {
    "Weighted 3-SAT example": "weighted.mwcnf",
    "Planning a picnic": "picnic.cnf",
    "Colouring South America": "colouring.cnf",
    "Six pigeons, five holes": "pigeons.cnf",
    "A guest list, as MaxSAT": "guests.wcnf",
}
EXAMPLES: dict[str, Callable[[], FormulaDocument]] = {
    **{
        title: partial(FormulaDocument.bundled, f"formulas/{file}", title) for title, file in _BUNDLED.items()
    },
    "Hard random 3-SAT, 250 variables": partial(FormulaDocument.random, 250, 4.26, k=3, seed=1),
    "Large random 3-SAT, 100,000 variables": partial(FormulaDocument.random, 100_000, 4.2, k=3, seed=1),
}

_TYPING_PAUSE_MS = 350


class FormulaWorkspace(Workspace):
    noun = "formula"
    first_algorithm = "annealing"
    first_speed = 300
    first_widths = (244, 640, 380)
    first_heights = (410, 180)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.generator: GeneratorDialog | None = None
        self.job = Job(self)
        self._seen: Formula | None = None  # the document's formula, once a snapshot has shown it
        self._new = [
            action(self, "&Empty formula", self.start_empty, "Ctrl+N", "file-outline"),
            action(self, "&Random formula…", self.ask_generate, "Ctrl+Shift+N", "dice-5-outline"),
        ]
        for each, short in zip(self._new, ("New", "Generate…"), strict=True):
            each.setIconText(short)
        self._edit = action(self, "&Edit the formula", self.show_editor, "Ctrl+E", "pencil-outline")
        self.overview, self.editor = Overview(self.focus), Editor(self.undo_stack, self._new)
        self.stage.add(self.overview, Overview.title)
        self.stage.add(self.editor, "Edit")
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self._read_editor)
        self.editor.field.edited.connect(self._typing.start)
        self.editor.field.overflowed.connect(self._open_pasted)
        self.job.failed.connect(lambda cause: host.notify(cause, "bad"))
        self.load(next(iter(EXAMPLES.values()))())

    @classmethod
    def recognises(cls, text: str) -> bool:
        return reader.has_header(text)

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> FormulaDocument:
        return FormulaDocument.read(text, source, progress)

    def load(self, content: FormulaDocument) -> None:
        self._typing.stop()
        self.undo_stack.clear()
        self.editor.open(content.text)
        self._opened, self._opened_text = content, self.editor.field.text
        self._take(content)
        if content.error:
            self.show_editor()
        elif self.stage.currentWidget() is self.editor:
            self.stage.setCurrentWidget(self.overview)
        if content.warnings:
            self.host.notify(f"{content.problem.title}: {'; '.join(content.warnings)}.", "warning")

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        """A problem that came without a text is written out once the engine has built it."""
        if snapshot is None or snapshot.formula is self._seen:
            return
        formula = self._seen = snapshot.formula
        if self.document.text is None and is_small(formula):
            self.editor.open(writer.dimacs(formula))
            self._opened_text = self.editor.field.text
            self.editor.show_verdict(self.document)
        if formula.names and any(map(str.isdigit, formula.names[0])):  # a cell's name has numbers
            title = self.document_title()
            self.job.start(lambda _: _as_puzzle(formula, title), partial(self._offer_board, formula))

    def dump(self) -> Callable[[], Any]:
        current, title = self._current(), self.title()
        return lambda: current().to_data() | {"title": title}

    @classmethod
    def undump(cls, data: Any) -> FormulaDocument:
        return FormulaDocument.from_data(data)

    def document_title(self) -> str:
        return self.document.problem.title

    def file_types(self) -> list[FileType]:
        current, formula = self._current(), self._seen
        kind = "DIMACS CNF (*.cnf)"
        if formula is not None and formula.weights is not None:
            kind = "DIMACS WCNF (*.wcnf)" if formula.soft else "DIMACS weighted CNF (*.mwcnf)"
        return [
            FileType(kind, lambda: current().dimacs()),
            FileType("Named CNF (*.cnf)", lambda: current().named_cnf()),
        ]

    def examples(self) -> Mapping[str, Callable[[], Any]]:
        return EXAMPLES

    def menu_actions(self, menu: str) -> list[QAction]:
        return {"New": self._new, "Edit": [self._edit]}.get(menu, [])

    def copy_text(self) -> str:
        """The selection in words, or else the formula if it is small."""
        selection = Item(self.focus.variables, self.focus.clauses)
        if self.run.snapshot and any(selection):
            return describe(self.run.snapshot, selection)
        return self.editor.field.text

    def toggle_run(self) -> None:
        if self._typing.isActive():
            self._read_editor()
        if self.problem and not self.run.running and self.stage.currentWidget() is self.editor:
            self.stage.setCurrentWidget(self.overview)
        super().toggle_run()

    def show_editor(self) -> None:
        self.stage.setCurrentWidget(self.editor)
        self.editor.setFocus()

    def start_empty(self) -> None:
        self.host.open_in("formula", FormulaDocument.typed("New formula", ""))

    def ask_generate(self) -> None:
        if self.generator is None:
            self.generator = random_formula_dialog(self)
            self.generator.generated.connect(partial(self.host.open_in, "formula"))
        self.generator.ask()

    def _current(self) -> Callable[[], FormulaDocument]:
        """With the very latest typing. Reading that is left to whichever thread calls the function."""
        document, text = self.document, self.editor.field.text
        if self._typing.isActive():
            return partial(FormulaDocument.typed, document.problem.title, text)
        return lambda: document

    def _read_editor(self) -> None:
        """Undoing every edit brings back what a text cannot hold, such as labels and the known optimum."""
        self._typing.stop()
        text = self.editor.field.text
        self._take(
            self._opened if text == self._opened_text else FormulaDocument.typed(self.document_title(), text)
        )

    def _take(self, document: FormulaDocument) -> None:
        self.document = document
        self._seen = None
        self.editor.show_verdict(document)
        if document.error:
            self.set_problem(None, f"This is not a formula yet. {sentence(str(document.error))}")
        else:
            self.set_problem(document.problem)

    def _open_pasted(self, text: str) -> None:
        self.job.start(partial(FormulaDocument.read, text, ""), partial(self.host.open_in, "formula"))

    def _offer_board(self, formula: Formula, found: tuple[PuzzleKind[Any, Any], object] | None) -> None:
        if found and formula is self._seen:
            kind, content = found
            said = "".join(f" {sentence(warning)}" for warning in formula.warnings)
            offers = {"View on the board": partial(self.host.open_in, kind.name, content)}
            self.host.notify(f"These variables are named after a {kind.noun}'s cells.{said}", "info", offers)


def _as_puzzle(formula: Formula, title: str) -> tuple[PuzzleKind[Any, Any], object] | None:
    for kind in map(puzzles.kind, puzzles.PUZZLES):
        if content := kind.adopt(formula, title):
            return kind, content
    return None
