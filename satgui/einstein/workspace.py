"""The Einstein page: joins the puzzle's state to the engine, the window's menus and the tabs."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from puzzles.document import Content
from puzzles.einstein import edits, printing, saved
from puzzles.einstein.declaration import KIND
from puzzles.einstein.puzzle import Puzzle
from puzzles.einstein.wording import plain_note
from satgui.einstein.edit_tab import EditTab
from satgui.einstein.encoding_tab import EncodingTab
from satgui.einstein.explain_tab import ExplainTab
from satgui.einstein.grid_tab import GridTab
from satgui.einstein.houses_tab import HousesTab
from satgui.einstein.import_tab import ImportTab
from satgui.einstein.paper import PRINTING
from satgui.einstein.state import PuzzleState
from satgui.einstein.verdict_bar import VerdictBar
from satgui.engine.snapshot import Problem, Snapshot
from satgui.ui.widgets import action, frame
from satgui.workbench.page import Host
from satgui.workbench.puzzle_workspace import PuzzleWorkspace
from solvers.formats import writer


class EinsteinWorkspace(PuzzleWorkspace):
    kind = KIND
    printing = PRINTING
    first_speed = 30
    first_widths = (244, 760, 260)
    first_heights = (490, 100)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.state = state = PuzzleState(self, self.document, self.analyst)
        self.houses_tab = HousesTab(state, self.focus)
        self.grid_tab = GridTab(state)
        self.explain_tab = ExplainTab(state)
        self.edit_tab = EditTab(state)
        self.clues_tab, self.categories_tab = self.edit_tab.clues, self.edit_tab.categories
        self.encoding_tab = EncodingTab(state, self.focus, self.export_dimacs)
        self.verdict_bar = VerdictBar(state)
        tabs = self.houses_tab, self.grid_tab, self.explain_tab, self.edit_tab, self.encoding_tab
        for tab, title in zip(tabs, ("Houses", "Grid", "Explain", "Edit", "Encoding"), strict=True):
            self.stage.add(tab, title)
        self.import_tab = ImportTab(state)
        self.stage.add(self.import_tab, "Text")
        self._obstacle = ""  # what the window's banner says of unread clues
        self._enlarged = False  # for the text, and not by the user
        self.stage.currentChanged.connect(self._make_room)
        if (card := self.stage.parentWidget()) and (layout := card.layout()):
            layout.setSpacing(2)
            layout.addWidget(frame("rule"))
            layout.addWidget(self.verdict_bar)
        self.menus["Export"] += [
            action(self, "&CNF with variable names (DIMACS)…", self.export_dimacs),
            action(self, "The puzzle as plain &English…", self._export_english),
        ]
        clues, grid = self.clues_tab, self.grid_tab
        self.menus["Edit"][:0] = [
            action(self, "&New clue", partial(self._in_tab, clues, clues.start_new), "Ctrl+L"),
            action(self, "&Hint", partial(self._in_tab, grid, grid.hint), "Ctrl+I", "lightbulb-on-outline"),
            action(self, "Chec&k my marks", partial(self._in_tab, grid, grid.check), "Ctrl+K"),
        ]
        self._tried: set[str] = set()
        self.algorithm_panel.algorithms.activated.connect(self._leave_something_to_watch)
        state.edited.connect(self._pose)
        state.selected.connect(self._focus_on_clue)
        state.editor_wanted.connect(self.edit_clue)
        self.verdict_bar.correction_wanted.connect(self.correct_clue)
        self.verdict_bar.browse.clicked.connect(self._show_a_board)
        self.document.load(self.first_content)

    def load(self, content: Content[Puzzle]) -> None:
        self.state.start_afresh()
        super().load(content)
        puzzle = self.state.puzzle
        notes = [*content.warnings, *puzzle.warnings]
        doubtful = puzzle.unread or puzzle.guesses or puzzle.warnings
        if puzzle.source and (doubtful or not content.name):  # the tab says all that a banner would
            self.show_tab(self.import_tab)
            if content.warnings:
                self.host.notify(" ".join(content.warnings), "warning")
            return
        if puzzle.unread:
            self.edit_clue(puzzle.unread[0])
            notes.insert(0, KIND.obstacle(self.state.puzzle))
        elif self.encoding_tab.isVisible() or self.categories_tab.isVisible() or self.import_tab.isVisible():
            self.show_tab(self.houses_tab)
        plain = plain_note(puzzle)
        if notes or plain:
            tab = self.categories_tab if puzzle.warnings else self.clues_tab
            offer = {"Categories" if puzzle.warnings else "Review the clues": partial(self.show_tab, tab)}
            shown = tab.isVisible()
            text = " ".join(filter(None, [*notes, plain]))
            self.host.notify(text, "warning" if notes else "info", None if shown else offer)
            self._obstacle = text if puzzle.unread else ""

    def document_title(self) -> str:
        return self.state.puzzle.title or "Logic puzzle"

    def key_help(self) -> Mapping[str, str]:
        return {
            "Arrows": "Move through the houses, the grid or a list",
            "Space": "Grid: cross, tick, blank. Clues: switch on or off",
            "X, O, Delete": "Grid: cross, tick, blank",
            "+, -": "Zoom the grid",
            "Alt+1 to Alt+6": "Text and Edit: take one of the likely meanings",
            "Enter": "Edit the selected clue",
            "Alt+Up, Alt+Down": "Move the selected clue",
        }

    def copy_text(self) -> str:
        return (
            self.explain_tab.text()
            if self.stage.currentWidget() is self.explain_tab
            else saved.write(self.state.puzzle)
        )

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        first = snapshot is not None and self.state.snapshot is None
        started = snapshot and self.state.snapshot and snapshot.step > self.state.snapshot.step
        if started and self.stage.currentWidget() is self.import_tab:
            self.show_tab(self.houses_tab)
        self.state.follow(snapshot)
        if first:
            self._focus_on_clue()

    def answer_text(self, snapshot: Snapshot) -> str:
        if (model := snapshot.result.assignment) is None:
            return "The clues have no solution.\n"
        return "\n".join(printing.table(self.state.puzzle, self.state.derived.encoding.decode(model))) + "\n"

    def show_tab(self, tab: QWidget) -> None:
        if self.edit_tab.indexOf(tab) >= 0:
            self.edit_tab.setCurrentWidget(tab)
            tab = self.edit_tab
        self.stage.setCurrentWidget(tab)

    def correct_clue(self, clue: int) -> None:
        """In the text that it came from, if there is one."""
        if self.import_tab.knows(clue):
            self.show_tab(self.import_tab)
            self.import_tab.go_to_clue(clue)
        else:
            self.edit_clue(clue)

    def edit_clue(self, clue: int) -> None:
        self.show_tab(self.clues_tab)
        self.state.select(clue)
        self.clues_tab.list.scrollTo(self.clues_tab.list.currentIndex())
        self.clues_tab.editor.sentence.setFocus()

    def export_dimacs(self) -> None:
        if self.run.snapshot is None:
            self.host.notify(
                KIND.obstacle(self.state.puzzle) or "The puzzle is still being encoded.", "warning"
            )
        else:
            formula = self.run.snapshot.formula
            self.export(
                "Export the encoding",
                "DIMACS CNF (*.cnf)",
                lambda: writer.dimacs(formula, self.document_title()),
            )

    def _export_english(self) -> None:
        self.export("Export the puzzle", "Text (*.txt)", partial(printing.english, self.state.puzzle))

    def _leave_something_to_watch(self) -> None:
        """Unit propagation alone solves the classic, so here a local search starts out without it."""
        name, settings = self.algorithm_panel.algorithm.name, self.algorithm_panel.form.settings
        if name not in self._tried and settings.get("propagate"):
            self.algorithm_panel.choose(name, {**settings, "propagate": False})
        self._tried.add(name)

    def _make_room(self) -> None:
        """The text and its categories need the width that the plots have."""
        wanted, folded = self.stage.currentWidget() is self.import_tab, not self.columns.sizes()[-1]
        if (wanted and not folded) or (self._enlarged and folded and not wanted):
            self.enlarge.trigger()
        self._enlarged = wanted and not folded

    def _pose(self) -> None:
        self.stage.setTabVisible(self.stage.indexOf(self.import_tab), bool(self.state.puzzle.source))
        if self._obstacle and not self.state.puzzle.unread:
            self.host.withdraw(self._obstacle)
            self._obstacle = ""
        self.stage.setTabText(0, "Houses" if self.houses_tab.houses.roofed else "Board")
        derived, why_not = self.state.derived, KIND.obstacle(self.state.puzzle)
        self.set_problem(
            None if why_not else Problem(self.document_title(), lambda: derived.encoding.formula), why_not
        )

    def _focus_on_clue(self) -> None:
        if self.state.snapshot:
            clue = self.state.clue
            self.focus.select(clauses=() if clue is None else self.state.derived.encoding.clauses_of(clue))

    def _in_tab(self, tab: QWidget, act: Callable[[], None]) -> None:
        self.show_tab(tab)
        act()

    def _show_a_board(self) -> None:
        if self.state.browsed is not None:
            self.run.pause()
            if self.stage.currentWidget() is not self.grid_tab:
                self.show_tab(self.houses_tab)

    def start_empty(self) -> None:
        self.host.open_in(KIND.name, Content([edits.blank()]))
        if not self.state.puzzle.clues:
            self.show_tab(self.categories_tab)
