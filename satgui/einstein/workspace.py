"""The Einstein page: joins the desk to the engine, the window's menus and the tabs."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from puzzles.einstein import edits, formats, printing, saved
from puzzles.einstein.english.reader import plain_note
from puzzles.einstein.puzzle import Puzzle
from puzzles.einstein.wording import clue_numbers
from satgui.einstein.desk import Desk
from satgui.einstein.document import EXAMPLES, Document, Sheet
from satgui.einstein.edit_tab import EditTab
from satgui.einstein.encoding_tab import EncodingTab
from satgui.einstein.explain_tab import ExplainTab
from satgui.einstein.generator_dialog import GeneratorDialog
from satgui.einstein.grid_tab import GridTab
from satgui.einstein.houses_tab import HousesTab
from satgui.einstein.verdict_bar import VerdictBar
from satgui.engine.snapshot import Problem, Snapshot
from satgui.ui import dialogs
from satgui.ui.widgets import action, frame
from satgui.workbench.enlarger import enlarge_action
from satgui.workbench.page import FileType, Host
from satgui.workbench.workspace import Workspace
from solvers.errors import InputError
from solvers.formats import writer
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress


class EinsteinWorkspace(Workspace):
    noun = "puzzle"
    first_speed = 30
    first_widths = (244, 760, 260)
    first_heights = (490, 100)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.desk = desk = Desk(self, self.undo_stack, Document.example(EXAMPLES["Who keeps the fish?"]))
        self.houses_tab = HousesTab(desk, self.focus)
        self.grid_tab = GridTab(desk)
        self.explain_tab = ExplainTab(desk)
        self.edit_tab = EditTab(desk)
        self.clues_tab, self.categories_tab = self.edit_tab.clues, self.edit_tab.categories
        self.encoding_tab = EncodingTab(desk, self.focus, self.export_dimacs)
        self.verdict_bar = VerdictBar(desk)
        self.generator: GeneratorDialog | None = None
        tabs = self.houses_tab, self.grid_tab, self.explain_tab, self.edit_tab, self.encoding_tab
        for tab, title in zip(tabs, ("Houses", "Grid", "Explain", "Edit", "Encoding"), strict=True):
            self.stage.add(tab, title)
        if (card := self.stage.parentWidget()) and (layout := card.layout()):
            layout.setSpacing(2)
            layout.addWidget(frame("rule"))
            layout.addWidget(self.verdict_bar)
        self._actions = {
            "New": [
                action(self, "&Blank puzzle", self._new_blank, "Ctrl+N"),
                action(self, "&Generated puzzle…", self._ask_generator, "Ctrl+Shift+N", "dice-5-outline"),
            ],
            "Export": [
                action(self, "&CNF with variable names (DIMACS)…", self.export_dimacs),
                action(self, "The puzzle as plain &English…", self._export_english),
            ],
            "Edit": [
                action(
                    self,
                    "&New clue",
                    lambda: self._in_tab(self.clues_tab, self.clues_tab.start_new),
                    "Ctrl+L",
                ),
                action(
                    self,
                    "&Hint",
                    lambda: self._in_tab(self.grid_tab, self.grid_tab.hint),
                    "Ctrl+I",
                    "lightbulb-on-outline",
                ),
                action(
                    self,
                    "Chec&k my marks",
                    lambda: self._in_tab(self.grid_tab, self.grid_tab.check),
                    "Ctrl+K",
                ),
                enlarge_action(self),
            ],
        }
        self._tried: set[str] = set()
        self.algorithm_panel.algorithms.activated.connect(self._leave_something_to_watch)
        desk.edited.connect(self._pose)
        desk.selected.connect(self._focus_on_clue)
        desk.editor_wanted.connect(self.edit_clue)
        self.verdict_bar.browse.clicked.connect(self._show_a_board)
        desk.show(desk.document, fresh=True)

    recognises = staticmethod(formats.resembles)
    undump = staticmethod(Document.undump)

    @staticmethod
    def parse(text: str, source: str, progress: Progress) -> Document:
        entries = list(formats.entries(text, progress))
        errors = [entry for entry in entries if isinstance(entry, InputError)]
        if len(errors) == len(entries):
            raise errors[0]
        sheets = tuple(Sheet(entry) for entry in entries if isinstance(entry, Puzzle))
        skipped = (
            f"{len(errors):,} of {len(entries):,} puzzles could not be read. The first: {errors[0]}."
            if errors
            else ""
        )
        return Document(sheets, warnings=(skipped,) if errors else ())

    def load(self, content: Document) -> None:
        self.desk.show(content, fresh=True)
        puzzle = self.desk.puzzle
        notes = [*content.warnings, *puzzle.warnings]
        if puzzle.unread:
            self.edit_clue(puzzle.unread[0])
            notes.insert(0, self._unread_message())
        elif self.encoding_tab.isVisible() or self.categories_tab.isVisible():
            self.show_tab(self.houses_tab)
        plain = plain_note(puzzle)
        if notes or plain:
            tab = self.categories_tab if puzzle.warnings else self.clues_tab
            offer = {"Categories" if puzzle.warnings else "Review the clues": partial(self.show_tab, tab)}
            shown = tab.isVisible()
            self.host.notify(
                " ".join(filter(None, [*notes, plain])),
                "warning" if notes else "info",
                None if shown else offer,
            )

    def dump(self) -> Callable[[], Any]:
        return self.desk.document.dump

    def document_title(self) -> str:
        return self.desk.puzzle.title or "Logic puzzle"

    def file_types(self) -> list[FileType]:
        return [FileType("Logic puzzle as text (*.txt)", self.desk.document.text)]

    def examples(self) -> Mapping[str, Callable[[], Document]]:
        return {title: partial(Document.example, file) for title, file in EXAMPLES.items()}

    def menu_actions(self, menu: str) -> list[QAction]:
        return self._actions[menu]

    def key_help(self) -> Mapping[str, str]:
        return {
            "Arrows": "Move through the houses, the grid or a list",
            "Space": "Grid: cross, tick, blank. Clues: switch on or off",
            "X, O, Delete": "Grid: cross, tick, blank",
            "+, -": "Zoom the grid",
            "Enter": "Edit the selected clue",
            "Alt+Up, Alt+Down": "Move the selected clue",
        }

    def copy_text(self) -> str:
        return (
            self.explain_tab.text()
            if self.stage.currentWidget() is self.explain_tab
            else saved.write(self.desk.puzzle)
        )

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        first = snapshot is not None and self.desk.snapshot is None
        self.desk.follow(snapshot)
        if first:
            self._focus_on_clue()

    def answer_text(self, snapshot: Snapshot) -> str:
        if (model := snapshot.result.assignment) is None:
            return "The clues have no solution.\n"
        return "\n".join(printing.table(self.desk.puzzle, self.desk.derived.encoding.decode(model))) + "\n"

    def show_tab(self, tab: QWidget) -> None:
        if self.edit_tab.indexOf(tab) >= 0:
            self.edit_tab.setCurrentWidget(tab)
            tab = self.edit_tab
        self.stage.setCurrentWidget(tab)

    def edit_clue(self, clue: int) -> None:
        self.show_tab(self.clues_tab)
        self.desk.select(clue)
        self.clues_tab.list.scrollTo(self.clues_tab.list.currentIndex())
        self.clues_tab.editor.sentence.setFocus()

    def export_dimacs(self) -> None:
        if self.run.snapshot is None:
            self.host.notify(self._unread_message() or "The puzzle is still being encoded.", "warning")
        else:
            formula = self.run.snapshot.formula
            self._export(
                "Export the encoding",
                "DIMACS CNF (*.cnf)",
                lambda: writer.dimacs(formula, self.document_title()),
            )

    def _export_english(self) -> None:
        self._export("Export the puzzle", "Text (*.txt)", partial(printing.english, self.desk.puzzle))

    def _export(self, title: str, file_filter: str, text: Callable[[], str]) -> None:
        if chosen := dialogs.ask_save(self, title, self.document_title(), [file_filter]):
            write_atomically(chosen[0], text())
            self.host.notify(f"Saved {chosen[0].name}.", "good")

    def _leave_something_to_watch(self) -> None:
        """Unit propagation alone solves the classic, so here a local search starts out without it."""
        name, settings = self.algorithm_panel.algorithm.name, self.algorithm_panel.form.settings
        if name not in self._tried and settings.get("propagate"):
            self.algorithm_panel.choose(name, {**settings, "propagate": False})
        self._tried.add(name)

    def _pose(self) -> None:
        self.stage.setTabText(0, "Houses" if self.houses_tab.houses.roofed else "Board")
        derived, why_not = self.desk.derived, self._unread_message()
        self.set_problem(
            None if why_not else Problem(self.document_title(), lambda: derived.encoding.formula), why_not
        )

    def _unread_message(self) -> str:
        unread = self.desk.puzzle.unread
        verb, them = ("are", "them") if len(unread) > 1 else ("is", "it")
        return (
            f"{clue_numbers(unread).capitalize()} {verb} not understood. Correct {them} or switch {them} off."
            * bool(unread)
        )

    def _focus_on_clue(self) -> None:
        if self.desk.snapshot:
            clue = self.desk.clue
            self.focus.select(clauses=() if clue is None else self.desk.derived.encoding.clauses_of(clue))

    def _in_tab(self, tab: QWidget, act: Callable[[], None]) -> None:
        self.show_tab(tab)
        act()

    def _show_a_board(self) -> None:
        if self.desk.browsed is not None:
            self.run.pause()
            if self.stage.currentWidget() is not self.grid_tab:
                self.show_tab(self.houses_tab)

    def _new_blank(self) -> None:
        self.host.open_in("einstein", Document.of(edits.blank()))
        if not self.desk.puzzle.clues:
            self.show_tab(self.categories_tab)

    def _ask_generator(self) -> None:
        if self.generator is None:
            self.generator = dialog = GeneratorDialog(self)
            dialog.generated.connect(lambda puzzle: self.host.open_in("einstein", Document.of(puzzle)))
        self.generator.open()
