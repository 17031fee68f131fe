"""The workspace for Sudoku."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QApplication, QTabBar

from puzzles.sudoku import exchange, formats
from puzzles.sudoku.encode import Encoding, encode
from puzzles.sudoku.formats.cells import as_grid
from puzzles.sudoku.model import Puzzle, classic, empty
from satgui.bundled import asset
from satgui.engine.snapshot import Problem, Snapshot
from satgui.sudoku.board import Board
from satgui.sudoku.board_view import BoardView
from satgui.sudoku.document import Content, Document
from satgui.sudoku.editor import Tool
from satgui.ui import dialogs
from satgui.ui.export import export_picture
from satgui.ui.jobs import Job
from satgui.ui.widgets import action
from satgui.workbench.enlarger import enlarge_action
from satgui.workbench.page import FileType, Host
from satgui.workbench.workspace import Workspace
from solvers.arrays import Array
from solvers.formats.atomic import write_atomically
from solvers.formats.text import clean, naming, read_text
from solvers.progress import Progress

EXAMPLES = {
    "Classic, expert": "expert",
    "Classic, easy": "easy",
    "Diagonal": "diagonal",
    "Jigsaw": "jigsaw",
    "Killer": "killer",
    "4×4, small enough to step through": "4x4",
    "6×6": "6x6",
    "16×16": "16x16",
    "25×25": "25x25",
}
_PICTURE_SIDE = 906


class SudokuWorkspace(Workspace):
    noun = "Sudoku"
    first_speed = 300
    first_widths = (228, 760, 276)
    first_heights = (485, 115)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        content = _example(next(iter(EXAMPLES.values())))
        self.document = Document(self.undo_stack, content)
        self.job = Job(self)
        self._posed: tuple[object, ...] = ()  # what the problem was made from
        self._encode: Callable[[], Encoding] | None = None
        self._foreign: Encoding | None = None
        self._enlarge = enlarge_action(self)
        self._exports = [
            action(self, "Export &DIMACS with names…", partial(self._export, exchange.dimacs, "DIMACS CNF")),
            action(self, "Export &named CNF…", partial(self._export, exchange.named_cnf, "Named CNF")),
        ]
        self._imports = [
            action(self, "&Load a solver's answer…", self.ask_answer),
            action(self, "Paste a solver's &answer", self.paste_answer),
        ]
        self.view = BoardView(self.focus, self.document, self._exports + self._imports)
        self._menus = self._make_actions()
        self.stage.add(self.view, BoardView.title)
        self.view.enlarge.clicked.connect(self._enlarge.trigger)
        self.document.changed.connect(self._follow_document)
        self.view.encoding_panel.changed.connect(self._use_own_encoding)
        for job in (self.job, self.view.setter.job, self.view.hint_card.job):
            job.failed.connect(lambda cause: host.notify(cause, "bad"))
        self.load(content)

    @staticmethod
    def recognises(text: str) -> bool:
        return exchange.is_named_after_cells(text) or formats.recognises(text)

    @staticmethod
    def parse(text: str, source: str, progress: Progress) -> Content:
        return Content.parse(text, source, progress)

    def load(self, content: Content) -> None:
        view = self.view
        self._foreign, self._posed = content.foreign, ()
        view.encoding_panel.set_options(content.options)
        self.document.load(content)
        view.board.select((), 0)
        if len(content.puzzles) > 1:
            view.tabs.setCurrentWidget(view.puzzle_list)
        if content.answer is not None:
            view.show_answer(content.answer)
        if warning := self.document.puzzle.warning:
            self.host.notify(f"{content.name}: {warning}.", "warning")
        self.stage.setCurrentWidget(view)

    def dump(self) -> Callable[[], Any]:
        document, options = self.document, self.view.encoding_panel.options
        return Content(
            list(document.puzzles), document.name, document.current, options, self._foreign_in_use()
        ).to_data

    @staticmethod
    def undump(data: Any) -> Content:
        return Content.from_data(data)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        # The engine's thread has built the encoding by the time that there is a snapshot.
        self.view.show_encoding(self._encode() if snapshot and self._encode else None)

    def toggle_run(self) -> None:
        self.view.show_search()
        super().toggle_run()

    def answer_text(self, snapshot: Snapshot) -> str:
        puzzle, model = self.document.puzzle, snapshot.result.assignment
        if model is None or self.view.encoding is None:
            return "No solution\n"
        words = [puzzle.symbol(digit) if digit else "." for digit in self.view.encoding.decode(model)]
        return "\n".join([*as_grid(words, puzzle.size), ""])

    def copy_text(self) -> str:
        """The puzzle, as a line if that holds its rules and givens."""
        puzzle = self.document.puzzle
        return formats.write([Puzzle(puzzle.rules, puzzle.givens, symbols=puzzle.symbols)])

    def file_types(self) -> list[FileType]:
        puzzles = list(self.document.puzzles)
        types = [
            FileType("Sudoku with all its details (*.sudoku)", lambda: formats.write(puzzles, in_full=True))
        ]
        return [*types, FileType("Sudoku, a line each (*.txt)", lambda: formats.write_lines(puzzles))]

    def examples(self) -> Mapping[str, Callable[[], Content]]:
        return {title: partial(_example, name) for title, name in EXAMPLES.items()}

    def menu_actions(self, menu: str) -> list[QAction]:
        return self._menus.get(menu, [])

    def key_help(self) -> Mapping[str, str]:
        return {
            "Arrows, Home, End": "Move on the board; with Shift, select",
            "Digits, letters": "Write with the tool in hand; two figures in a row make one number",
            "Delete, 0": "Erase",
            "Space, Shift+Space": "Take the next or the previous tool",
            "Enter": "Fill in the hint; make a cage without a total",
            "Escape": "Back from the search or the hint to your own board",
            "Menu key": "What-if moves and breakpoints for the cell",
        }

    def showEvent(self, event: QShowEvent) -> None:
        """Typing should work at once, unless the user is going through the pages by keyboard."""
        super().showEvent(event)
        if not isinstance(QApplication.focusWidget(), QTabBar):
            self.view.board.setFocus()

    def shut_down(self) -> None:
        self.view.setter.stop()
        super().shut_down()

    def ask_answer(self) -> None:
        if path := dialogs.ask_open(self, "Load a solver's answer"):
            self._load_answer(lambda: read_text(path), str(path))

    def paste_answer(self) -> None:
        text = QApplication.clipboard().text()
        self._load_answer(lambda: clean(text), "")

    def export_board(self) -> None:
        """Without the cursor and the coordinates, as it would be printed."""
        board = Board(self.document.puzzle, editable=False)
        board.show_scene(self.document.puzzle, self.view.board.scene)
        board.setParent(self)
        board.resize(_PICTURE_SIDE, _PICTURE_SIDE)
        try:
            export_picture(board, "sudoku")
        finally:
            board.deleteLater()

    def _make_actions(self) -> dict[str, list[QAction]]:
        view, document = self.view, self.document
        return {
            "New": [
                action(self, "&Empty Sudoku", self._start_empty, "Ctrl+N"),
                action(self, "&Generated Sudoku…", view.ask_generate, "Ctrl+Shift+N", "dice-5-outline"),
            ],
            "Export": [action(self, "&Board as a picture…", self.export_board), *self._exports],
            "Edit": [
                action(self, "&Hint", view.ask_hint, "Ctrl+I", "lightbulb-on-outline"),
                action(
                    self, "Pencil in all candidates", view.editor.mark_candidates, "Ctrl+Shift+M", "dots-grid"
                ),
                action(self, "Clear entries and marks", view.editor.clear_progress),
                action(self, "Next puzzle", lambda: document.go_to(document.current + 1), "Alt+Right"),
                action(self, "Previous puzzle", lambda: document.go_to(document.current - 1), "Alt+Left"),
                self._enlarge,
                *self._imports,
            ],
        }

    def _start_empty(self) -> None:
        if self.host.may_replace(self):
            self.load(Content([empty(classic(self.document.puzzle.size))]))
            self.view.editor.take(Tool.GIVENS)
            self.view.board.setFocus()

    def _follow_document(self) -> None:
        """Entries and marks are the player's own, and leave the search alone."""
        puzzle, title = self.document.puzzle, self.document.title_of(self.document.current)
        if (posed := (puzzle.rules, puzzle.givens, title)) != self._posed:
            self._posed = posed
            self.view.setter.analyse(puzzle)
            self._pose()
        elif self.run.running:
            self.run.toggle()
        self.view.show_document()

    def _use_own_encoding(self) -> None:
        self._foreign = None
        self._pose()

    def _foreign_in_use(self) -> Encoding | None:
        puzzle, foreign = self.document.puzzle, self._foreign
        fits = foreign and (foreign.puzzle.rules, foreign.puzzle.givens) == (puzzle.rules, puzzle.givens)
        return foreign if fits else None

    def _pose(self) -> None:
        puzzle, options, foreign = (
            self.document.puzzle,
            self.view.encoding_panel.options,
            self._foreign_in_use(),
        )
        self.view.show_encoding(None)
        if puzzle.rules.fault:
            self._encode = None
            self.set_problem(None, f"This is not a Sudoku yet: {puzzle.rules.fault}.")
        else:
            build = self._encode = cache(lambda: foreign or encode(puzzle, options))
            self.set_problem(Problem(self.document.title_of(self.document.current), lambda: build().formula))

    def _export(self, write: Callable[[Encoding], str], kind: str) -> None:
        if (build := self._encoder()) and (
            chosen := dialogs.ask_save(self, "Export", "sudoku", [f"{kind} (*.cnf)"])
        ):
            path = chosen[0]
            self.job.start(
                lambda _: write_atomically(path, write(build())),
                lambda _: self.host.notify(f"Saved {path.name}.", "good"),
            )

    def _load_answer(self, read: Callable[[], str], source: str) -> None:
        if not (build := self._encoder()):
            return

        def work(_: Progress) -> Array:
            with naming(source):
                return exchange.read_answer(read(), build())

        def done(values: Array) -> None:
            if build is self._encode:
                self.view.show_answer(values)

        self.job.start(work, done)

    def _encoder(self) -> Callable[[], Encoding] | None:
        if self._encode is None:
            self.host.notify(f"This is not a Sudoku yet: {self.document.puzzle.rules.fault}.", "warning")
        return self._encode


def _example(name: str) -> Content:
    return Content(formats.parse(asset(f"sudoku/{name}.sudoku").read_text(encoding="utf-8")))
