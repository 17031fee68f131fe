"""The stage of the Sudoku workspace: the board, its side panel, and the choice of what the board shows."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabWidget

from puzzles.analyst import Analyst
from puzzles.document import Document
from puzzles.sudoku import check
from puzzles.sudoku.encode import Encoding
from puzzles.sudoku.model import Puzzle
from satgui.engine.snapshot import Activity, Snapshot
from satgui.sudoku import search_scenes, signs
from satgui.sudoku.about_panel import AboutPanel
from satgui.sudoku.board import Board
from satgui.sudoku.edit_panel import EditPanel
from satgui.sudoku.editor import Editor
from satgui.sudoku.encoding_panel import EncodingPanel
from satgui.sudoku.hints import Hints
from satgui.sudoku.rule_painting import PAINTERS
from satgui.sudoku.scene import Scene, Sign
from satgui.sudoku.setter_panel import SetterPanel
from satgui.ui.jobs import Job
from satgui.ui.legend import Flow, Legend
from satgui.ui.widgets import column, holder, row, tool_button
from satgui.workbench.focus import Focus
from satgui.workbench.puzzle_list import PuzzleList
from satgui.workbench.view import View
from solvers.arrays import Array
from solvers.wording import counted, listed

_SIDE_WIDTH = 262


class BoardView(View):
    """The board shows what the user turned to last: their own work, the search, or a loaded answer."""

    title = "Board"

    def __init__(
        self,
        focus: Focus,
        document: Document[Puzzle],
        analyst: Analyst,
        analysing: Job,
        exchanges: list[QAction],
        ask_generate: Callable[[], None],
        copy_link: Callable[[], None],
    ) -> None:
        super().__init__(focus)
        self.encoding: Encoding | None = None
        self._document = document
        self._snapshot: Snapshot | None = None
        self._searching = False
        self._turned_away = False  # from a search that is still moving
        self._answer: Array | None = None
        self._remark = ""
        self.board, self.legend = Board(document.puzzle), Legend(Flow.LINE)
        self.enlarge = tool_button(
            "arrow-expand", "Enlarge the board, or bring the panels back (Ctrl+Shift+B)"
        )
        self.enlarge.setIconSize(QSize(14, 14))
        self.editor = Editor(self.board, document)
        self.hints = Hints(document)
        self.edit_panel = EditPanel(self.editor, self.board, self.ask_hint, ask_generate)
        self.about = AboutPanel(document, copy_link)
        self.setter = SetterPanel(analyst, analysing)
        self.encoding_panel = EncodingPanel(exchanges)
        self.puzzle_list = PuzzleList(self._describe)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Side panel")
        self.tabs.setUsesScrollButtons(False)
        self.tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)  # a hint goes first
        self.tabs.tabBar().setStyleSheet("QTabBar::tab { padding: 7px 5px; }")
        parts = {
            "Edit": self.edit_panel,
            "About": self.about,
            "Setter": self.setter,
            "Encoding": self.encoding_panel,
            "List": self.puzzle_list,
        }
        for name, part in parts.items():
            self.tabs.addTab(part, name)
        side = holder(column(self.setter.banner, (self.tabs, 1), self.hints, gap=4))
        side.setFixedWidth(_SIDE_WIDTH)
        self.controls += [side, self.enlarge]
        layout = column((row((self.board, 1), side), 1), row(self.enlarge, (self.legend, 1), gap=0), gap=0)
        layout.setContentsMargins(0, 4, 4, 0)
        self.setLayout(layout)
        self._connect()

    def show_document(self) -> None:
        document = self._document
        self.tabs.setTabVisible(self.tabs.indexOf(self.puzzle_list), len(document.puzzles) > 1)
        self.puzzle_list.show_puzzles(len(document.puzzles), document.current)
        self.edit_panel.show_puzzle(document.puzzle)
        self.about.show_puzzle(document.puzzle)
        self.hints.clear()
        self.show_editor()

    def show_encoding(self, encoding: Encoding | None) -> None:
        if encoding is not self.encoding:
            self.encoding = encoding
            self.encoding_panel.show_encoding(encoding)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        earlier, self._snapshot = self._snapshot, snapshot
        if snapshot is None or (earlier and earlier.setup is not snapshot.setup and not snapshot.step):
            self._searching = False
        if self._turned_away:
            self._turned_away = snapshot is not None and snapshot.moving
        elif snapshot and snapshot.step != (earlier.step if earlier else 0):
            self._searching = snapshot.step > 0 or snapshot.moving
            if self._searching:
                self._answer = None
                self.hints.clear()
        self._redraw()

    def show_search(self) -> None:
        """Also at step 0, where set-up alone may have solved the puzzle."""
        self._searching, self._turned_away, self._answer = True, False, None
        self.hints.clear()
        self._redraw()

    def show_answer(self, values: Array) -> None:
        self.show_editor()
        self._answer = values
        self._redraw()

    def show_editor(self, remark: str = "") -> None:
        self._searching, self._answer, self._remark = False, None, remark
        self._turned_away = self._snapshot is not None and self._snapshot.moving
        self._redraw()

    def ask_hint(self) -> None:
        self.hints.ask()
        self.board.select((), self.board.cell)
        self.board.setFocus()
        self.show_editor()

    def _connect(self) -> None:
        self.board.selection_changed.connect(self._follow_selection)
        self.board.dismissed.connect(self._dismiss)
        self.board.confirmed.connect(self.hints.card.go_on)
        self.board.menu_wanted.connect(self._offer_menu)
        self.editor.refused.connect(self.show_editor)
        self.hints.changed.connect(self._redraw)
        self.setter.changed.connect(self._redraw)
        self.setter.chosen.connect(self.show_editor)
        self.encoding_panel.clauses.chosen.connect(lambda clause: self.focus.select(clauses=[clause]))
        self.puzzle_list.chosen.connect(self._document.go_to)

    def _redraw(self) -> None:
        puzzle, encoding, snapshot = self._document.puzzle, self.encoding, self._snapshot
        ready = encoding and snapshot and snapshot.formula is encoding.formula
        if encoding and self._answer is not None:
            scene = search_scenes.of_answer(encoding, self._answer)
        elif encoding and snapshot and ready and self._searching and snapshot.activity != Activity.COMPILING:
            scene = search_scenes.of_search(encoding, snapshot)
        else:
            scene = self._editor_scene(puzzle)
        if encoding and self.focus.clauses:
            literals = [
                each for clause in self.focus.clauses[:100] for each in encoding.formula.clause(clause)
            ]
            self._point_at(scene, encoding, literals, "selected clause")
        elif encoding and self.focus.variables and self.focus.variables != self._selected_variables():
            self._point_at(scene, encoding, [each + 1 for each in self.focus.variables], "selected variable")
        self.board.show_scene(puzzle, scene)
        signs.explain(scene, self.legend)

    def _editor_scene(self, puzzle: Puzzle) -> Scene:
        scene = Scene(self._remark or self._advice(), "warning" if self._remark else "muted")
        self.setter.add_to(scene)
        self.hints.add_to(scene)
        digits = puzzle.givens if scene.hides_player else puzzle.digits
        if clashes := check.clashes(puzzle.rules, digits):
            scene.mark(Sign.CLASH, [cell for clash in clashes for cell in clash.cells], "clash")
            scene.broken.update(clash.part.rule for clash in clashes if clash.part.rule)
            scene.caption, scene.tone = f"✕ {clashes[0].describe(puzzle)}", "bad"
        elif puzzle.entries and all(digits) and not puzzle.rules.fault:
            scene.caption, scene.tone, scene.solved = "✓ You solved it", "good", True
        return scene

    def _advice(self) -> str:
        snapshot = self._snapshot
        if self.encoding and self.encoding.note:
            return self.encoding.note
        if snapshot and snapshot.activity == Activity.FINISHED and not snapshot.step:
            return "Unit propagation settles this before any search. Run shows the result."
        if unseen := [rule for rule in self._document.puzzle.rules.extras if type(rule) not in PAINTERS]:
            return f"Also in force: {listed([rule.name(self._document.puzzle.rules) for rule in unseen])}."
        return "Type, paste or drop a puzzle. Run (F5) shows the search on the board."

    def _point_at(self, scene: Scene, encoding: Encoding, literals: list[int], meaning: str) -> None:
        cells = encoding.cells_of(literals)
        scene.mark(Sign.WASH, cells)
        scene.mark(Sign.LESSON, cells, meaning)
        scene.tags |= search_scenes.tags(encoding.puzzle, literals)

    def _selected_variables(self) -> tuple[int, ...]:
        size, count = self._document.puzzle.size, self.encoding.formula.variables if self.encoding else 0
        cells = [cell for cell in sorted(self.board.selection) if cell * size < count]
        return tuple(cell * size + offset for cell in cells for offset in range(size))

    def _follow_selection(self) -> None:
        self.encoding_panel.show_cells(self.board.selection)
        self.focus.select(self._selected_variables())

    def _dismiss(self) -> None:
        self.hints.clear()
        self.board.select((), self.board.cell)
        self.show_editor()

    def _offer_menu(self, place: QPoint) -> None:
        puzzle, cell, snapshot = self._document.puzzle, self.board.cell, self._snapshot
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.addAction("Erase", self.editor.erase)
        menu.addAction("Show its clauses", lambda: self.tabs.setCurrentWidget(self.encoding_panel))
        menu.addSeparator()
        for variable in range(cell * puzzle.size, (cell + 1) * puzzle.size):
            if snapshot and variable < snapshot.formula.variables:
                self.focus.add_variable_actions(
                    menu.addMenu(snapshot.formula.variable_name(variable)), snapshot, variable
                )
        menu.popup(place)

    def _describe(self, index: int) -> tuple[str, str]:
        puzzle = self._document.puzzles[index]
        size = counted(len(puzzle.rules.extras), "rule") if puzzle.rules.extras else ""
        name = f"{index + 1:,}. {puzzle.title or puzzle.rules.description}"
        return name, size or counted(len(puzzle.given_cells), "given")
