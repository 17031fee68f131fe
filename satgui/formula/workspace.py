"""The workspace for a formula of any kind."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction

from puzzles import registry as puzzles
from puzzles.kind import PuzzleKind
from puzzles.undo import Edit
from satgui.engine.snapshot import Snapshot
from satgui.formula.document import FormulaDocument, Reading, is_small
from satgui.formula.editor import Editor, in_window
from satgui.formula.files import FileList
from satgui.formula.generator_dialog import random_formula_dialog
from satgui.formula.overview import Overview
from satgui.ui.jobs import Job
from satgui.ui.undo import record
from satgui.ui.widgets import action
from satgui.views.wording import Item, describe
from satgui.workbench.generator_dialog import GeneratorDialog
from satgui.workbench.page import FileType, Host
from satgui.workbench.workspace import Workspace
from solvers.formats import headerless, reader, writer
from solvers.formula import Formula
from solvers.logic.translation import Translation
from solvers.progress import Progress, unwatched

_BUNDLED = {
    "Weighted 3-SAT example": "weighted.mwcnf",
    "Planning a picnic": "picnic.cnf",
    "Who took the cake? Typed logic": "cake.txt",
    "A rota, with counts and weights": "rota.txt",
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
        self.job, self.reading_job, self._adopting = Job(self), Job(self), Job(self)
        self._runs_when_read = False
        self._seen: Formula | None = None  # the document's formula, once a snapshot has shown it
        self._new = [
            action(self, "&Empty formula", self.start_empty, "Ctrl+N", "file-outline"),
            action(self, "&Random formula…", self.ask_generate, "Ctrl+Shift+N", "dice-5-outline"),
        ]
        for each, short in zip(self._new, ("New", "Generate…"), strict=True):
            each.setIconText(short)
        self._edit = action(self, "&Edit the formula", self.show_editor, "Ctrl+E", "pencil-outline")
        self._explain = action(
            self, "E&xplain the answer", self.explain_answer, "Ctrl+Shift+E", "lightbulb-outline"
        )
        self.overview, self.editor = Overview(self.focus), Editor(self.undo_stack, self._new, self.focus)
        self.files = FileList()
        self.stage.add(self.overview, Overview.title)
        self.stage.add(self.editor, "Edit")
        self.stage.add(self.files, "Files")
        self.panels.wide_view = self.editor
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self._read_editor)
        self.editor.field.edited.connect(self._typing.start)
        self.editor.field.overflowed.connect(self._open_pasted)
        self.editor.reading_chosen.connect(self._choose_reading)
        self.files.chosen.connect(self._open_sibling)
        for job in (self.job, self.reading_job, self._adopting):
            job.failed.connect(lambda cause: host.notify(cause, "bad"))
        self.load(next(iter(EXAMPLES.values()))())

    @classmethod
    def recognises(cls, text: str) -> bool:
        return reader.has_header(text) or headerless.is_logic(text)

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> FormulaDocument:
        return FormulaDocument.read(text, source, progress)

    def load(self, content: FormulaDocument) -> None:
        was_browsing = self.stage.currentWidget() is self.files
        self._typing.stop()
        self.reading_job.cancel()
        self._runs_when_read = False
        self.undo_stack.clear()
        self.editor.open(content.text)
        self._opened, self._opened_text, self._reading = content, self.editor.field.text, content.reading
        self.editor.show_reading(content.reading)
        self._take(content)
        is_new_set = content.siblings != self.files.paths
        self.files.show_files(content.siblings, content.path)
        self.stage.setTabVisible(self.stage.indexOf(self.files), bool(content.siblings))
        if content.siblings and (is_new_set or was_browsing):
            self.stage.setCurrentWidget(self.files)
        elif content.error or isinstance(content.built, Translation):
            self.show_editor()
        elif was_browsing or self.stage.currentWidget() is self.editor:
            self.stage.setCurrentWidget(self.overview)
        self._report(content)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        """A problem that came without a text is written out once the engine has built it."""
        if snapshot is None or snapshot.formula is self._seen:
            return
        formula = self._seen = snapshot.formula
        if self.document.text is None:
            if is_small(formula) and not (self.document.path or self.document.long_text):
                self.editor.open(writer.dimacs(formula))
                self._opened_text = self.editor.field.text
            self.editor.show_document(self.document, formula)
        if formula.names and any(map(str.isdigit, formula.names[0])):  # a cell's name has numbers
            title = self.document_title()
            self._adopting.start(lambda _: _as_puzzle(formula, title), partial(self._offer_board, formula))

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
        typed = [FileType("Typed logic (*.txt)", lambda: current().as_typed())]
        return [
            *(typed if formula is None or isinstance(formula, Translation) else []),
            FileType(kind, lambda: current().dimacs()),
            FileType("Named CNF (*.cnf)", lambda: current().named_cnf()),
        ]

    def examples(self) -> Mapping[str, Callable[[], Any]]:
        return EXAMPLES

    def menu_actions(self, menu: str) -> list[QAction]:
        return {"New": self._new, "Edit": [self._edit, self._explain]}.get(menu, [])

    def copy_text(self) -> str:
        """The selection in words, or else the formula if it is small."""
        selection = Item(self.focus.variables, self.focus.clauses)
        if self.run.snapshot and any(selection):
            return describe(self.run.snapshot, selection)
        return self.editor.field.text

    def toggle_run(self) -> None:
        if self._typing.isActive():
            self._read_editor()
        if self.reading_job.busy:
            self._runs_when_read = True
            return
        if self.problem and not self.run.running and self.stage.currentWidget() in (self.editor, self.files):
            self.stage.setCurrentWidget(self.overview)
        super().toggle_run()

    def show_editor(self) -> None:
        self.stage.setCurrentWidget(self.editor)
        self.editor.setFocus()

    def explain_answer(self) -> None:
        answer = self.editor.answer
        self.editor.tabs.setCurrentWidget(answer)
        self.show_editor()
        if answer.find_button.isVisible():
            answer.find_answer()

    def start_empty(self) -> None:
        self.host.open_in("formula", FormulaDocument.typed("New formula", ""))

    def ask_generate(self) -> None:
        if self.generator is None:
            self.generator = random_formula_dialog(self)
            self.generator.generated.connect(partial(self.host.open_in, "formula"))
        self.generator.ask()

    def _current(self) -> Callable[..., FormulaDocument]:
        """With the very latest typing. Reading that is left to whichever thread calls the function."""
        document = self.document
        return self._revision() if self._typing.isActive() or self.reading_job.busy else lambda: document

    def _revision(self) -> Callable[..., FormulaDocument]:
        """Undoing every edit brings back what a text cannot hold, such as labels and the known optimum."""
        opened, field = self._opened, self.editor.field
        if field.text == self._opened_text and self._reading == opened.reading:
            return lambda progress=unwatched: opened
        return partial(opened.revised, None if field.isReadOnly() else field.text, self._reading)

    def _read_editor(self) -> None:
        self._typing.stop()
        self.reading_job.start(self._revision(), self._take_revision, "Reading")

    def _take_revision(self, document: FormulaDocument) -> None:
        if not self._typing.isActive():  # or else it is out of date already
            self._take(document)
        if self._runs_when_read:
            self._runs_when_read = False
            self.toggle_run()

    def _take(self, document: FormulaDocument) -> None:
        self.document = document
        self._seen = None
        if document.error:
            self.set_problem(None, f"This is not a formula yet. {in_window(str(document.error))}")
        else:
            self.set_problem(document.problem)
        self.editor.show_document(document, document.built)

    def _choose_reading(self, reading: Reading) -> None:
        if reading != self._reading:
            record(
                self.undo_stack, Edit("the choice of a reading", self._set_reading, self._reading, reading)
            )

    def _set_reading(self, reading: Reading) -> None:
        self._reading = reading
        self.editor.show_reading(reading)
        self._read_editor()

    def _report(self, document: FormulaDocument) -> None:
        """What the reader had to say, with a button for each other reading that it names."""
        messages = [str(document.error)] if document.error and document.path else document.warnings
        named = dict.fromkeys(re.findall(r"--format (\w+)", " ".join(messages)))
        offers = {
            f"Read as {reader.FORMATS[name]}": partial(
                self._choose_reading, self._reading._replace(format=name)
            )
            for name in named
            if name in reader.FORMATS and name != (document.built and document.built.format)
        }
        if messages:
            text = f"{document.problem.title}: {' '.join(map(in_window, messages))}"
            self.host.notify(text, "bad" if document.error else "warning", offers)

    def _open_sibling(self, path: str) -> None:
        siblings = self.files.paths

        def done(document: FormulaDocument) -> None:
            self.host.open_in("formula", replace(document, siblings=siblings))
            self.files.show_files(siblings, self._opened.path)  # the user may have kept their edits

        self.job.start(partial(FormulaDocument.of_file, path, Reading()), done)

    def _open_pasted(self, text: str) -> None:
        self.job.start(partial(FormulaDocument.read, text, ""), partial(self.host.open_in, "formula"))

    def _offer_board(self, formula: Formula, found: tuple[PuzzleKind[Any, Any], object] | None) -> None:
        if found and formula is self._seen:
            kind, content = found
            said = "".join(f" {in_window(warning)}" for warning in formula.warnings)
            offers = {"View on the board": partial(self.host.open_in, kind.name, content)}
            self.host.notify(f"These variables are named after a {kind.noun}'s cells.{said}", "info", offers)


def _as_puzzle(formula: Formula, title: str) -> tuple[PuzzleKind[Any, Any], object] | None:
    for kind in map(puzzles.kind, puzzles.PUZZLES):
        if content := kind.adopt(formula, title):
            return kind, content
    return None
