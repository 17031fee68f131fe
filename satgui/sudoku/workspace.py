"""The workspace for Sudoku."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QTabBar

from puzzles.document import Content
from puzzles.sudoku import exchange, formats
from puzzles.sudoku.analysis import Verdict, at_a_glance
from puzzles.sudoku.declaration import KIND, SudokuContent
from puzzles.sudoku.encode import Encoding, encode
from puzzles.sudoku.formats import fpuzzles
from puzzles.sudoku.formats.cells import as_grid
from puzzles.sudoku.model import Puzzle, classic, empty
from satgui.engine.snapshot import Problem, Snapshot
from satgui.sudoku.board import Board
from satgui.sudoku.board_view import BoardView
from satgui.sudoku.editor import Tool
from satgui.sudoku.hints import ExplainTab
from satgui.sudoku.paper import PRINTING
from satgui.ui import dialogs
from satgui.ui.export import export_picture
from satgui.ui.widgets import action
from satgui.workbench.page import Host
from satgui.workbench.puzzle_workspace import PuzzleWorkspace
from solvers.arrays import Array
from solvers.formats.text import clean, naming, read_text
from solvers.parameters import Parameter, Settings, Switch
from solvers.progress import Progress
from solvers.wording import sentence

_KEEP = Switch("keep_the_rules", False, "Take givens away under the regions and rules on the board.")
_OF_THE_LAYOUT = ("size", "diagonal", "jigsaw", "killer")
_PICTURE_SIDE = 906


class SudokuWorkspace(PuzzleWorkspace):
    kind = KIND
    printing = PRINTING
    first_speed = 300
    first_widths = (228, 760, 276)
    first_heights = (485, 115)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._posed: tuple[object, ...] = ()  # what the problem was made from
        self._encode: Callable[[], Encoding] | None = None
        self._foreign: Encoding | None = None
        self._exports = [
            action(self, "Export &DIMACS with names…", partial(self._export, exchange.dimacs, "DIMACS CNF")),
            action(self, "Export &named CNF…", partial(self._export, exchange.named_cnf, "Named CNF")),
        ]
        self._imports = [
            action(self, "&Load a solver's answer…", self.ask_answer),
            action(self, "Paste a solver's &answer", self.paste_answer),
        ]
        self.view = BoardView(
            self.focus,
            self.document,
            self.analyst,
            self.analysing,
            self._exports + self._imports,
            self.ask_generate,
            self.copy_link,
        )
        self._add_actions()
        self.stage.add(self.view, BoardView.title)
        self.explain_tab = ExplainTab(self.document)
        self.stage.add(self.explain_tab, "Explain")
        self.view.enlarge.clicked.connect(self.enlarge.trigger)
        self.document.changed.connect(self._follow_document)
        self.view.encoding_panel.changed.connect(self._use_own_encoding)
        self.view.hints.job.failed.connect(lambda cause: host.notify(cause, "bad"))
        self.load(self.first_content)

    def load(self, content: Content[Puzzle]) -> None:
        view, content = self.view, SudokuContent.of(content)
        self._foreign, self._posed = content.foreign, ()
        view.encoding_panel.set_options(content.options)
        super().load(content)
        view.board.select((), 0)
        if len(content.puzzles) > 1:
            view.tabs.setCurrentWidget(view.puzzle_list)
        elif content.puzzle.ruleset or content.puzzle.author:
            view.tabs.setCurrentWidget(view.about)
            view.editor.take(Tool.ENTRIES)
        if content.answer is not None:
            view.show_answer(content.answer)
        if warnings := self.document.puzzle.warnings:
            self.host.notify(" ".join(map(sentence, warnings)), "warning")
        self.stage.setCurrentWidget(view)

    def content(self) -> SudokuContent:
        content, options = SudokuContent.of(self.document.content()), self.view.encoding_panel.options
        return replace(content, options=options, foreign=self._foreign_in_use())

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        # The engine's thread has built the encoding by the time that there is a snapshot.
        self.view.show_encoding(self._encode() if snapshot and self._encode else None)

    def toggle_run(self) -> None:
        if self.stage.currentWidget() is self.explain_tab:
            self.stage.setCurrentWidget(self.view)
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
        if self.stage.currentWidget() is self.explain_tab:
            return self.explain_tab.text()
        puzzle = self.document.puzzle
        return formats.write([Puzzle(puzzle.rules, puzzle.givens, symbols=puzzle.symbols)])

    def key_help(self) -> Mapping[str, str]:
        return {
            "Arrows, Home, End": "Move on the board; with Shift, select",
            "Digits, letters": "Write with the tool in hand; two figures in a row make one number",
            "Shift, Ctrl, or both with a digit": "A corner mark, a centre mark, or a colour",
            "Ctrl+Arrows, then + or Insert": "Move without selecting, then add the cell: for diagonal lines",
            "Delete, 0": "Erase",
            "Space, Shift+Space": "Take the next or the previous tool",
            "Enter": "Hear more of the hint, then apply it; draw the rule in hand on the selected cells",
            "Escape": "Back from the search or the hint to your own board",
            "Menu key": "What-if moves and breakpoints for the cell",
        }

    def showEvent(self, event: QShowEvent) -> None:
        """Typing should work at once, unless the user is going through the pages by keyboard."""
        super().showEvent(event)
        if not isinstance(QApplication.focusWidget(), QTabBar):
            self.view.board.setFocus()

    def ask_hint(self) -> None:
        self.stage.setCurrentWidget(self.view)
        self.view.ask_hint()

    def ask_answer(self) -> None:
        if path := dialogs.ask_open(self, "Load a solver's answer"):
            self._load_answer(lambda: read_text(path), str(path))

    def paste_answer(self) -> None:
        text = QApplication.clipboard().text()
        self._load_answer(lambda: clean(text), "")

    def copy_link(self) -> None:
        puzzle, found = self.document.puzzle, self.view.setter.found
        # With drawings, the rules that we know of may not be all.
        sure = found and found.verdict == Verdict.UNIQUE and not puzzle.warnings
        solution = found.solutions[0] if found and sure else ()

        def done(link: str) -> None:
            QApplication.clipboard().setText(link)
            self.host.notify("Copied a link that SudokuPad can play.", "good")

        self.job.start(lambda _: fpuzzles.link(puzzle, solution), done)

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

    def start_empty(self) -> None:
        if self.host.may_replace(self):
            self.load(Content([empty(classic(self.document.puzzle.size))]))
            self.view.editor.take(Tool.GIVENS)
            self.view.board.setFocus()

    def generator_parameters(self) -> tuple[Parameter, ...]:
        fresh = {_KEEP.name: (False,)}
        own = [replace(each, when=fresh) if each.name in _OF_THE_LAYOUT else each for each in KIND.generator]
        return _KEEP, *own

    def ask_generate(self) -> None:
        rules = self.document.puzzle.rules
        self.generator.form.fields[_KEEP.name].setEnabled(rules != classic(rules.size))
        self.generator.ask(size=str(rules.size), keep_the_rules=False)

    def generate(self, settings: Settings, seed: int, progress: Progress) -> Puzzle:
        layout = self.document.puzzle.rules if settings[_KEEP.name] else None
        return KIND.generate(settings, seed, progress, layout)

    def take_generated(self, puzzle: Puzzle) -> None:
        if (earlier := self.document.puzzle).rules.extras and puzzle.rules == earlier.rules:
            puzzle = replace(earlier.unplayed(), givens=puzzle.givens)  # it keeps its title and drawings
        self.document.edit(puzzle, "generating")
        self.view.editor.take(Tool.ENTRIES)
        self.view.board.setFocus()

    def _add_actions(self) -> None:
        view = self.view
        self.menus["Export"] += [action(self, "&Board as a picture…", self.export_board), *self._exports]
        self.menus["Edit"][:0] = [
            action(self, "&Hint", self.ask_hint, "Ctrl+I", "lightbulb-on-outline"),
            action(
                self, "Pencil in all candidates", view.editor.mark_candidates, "Ctrl+Shift+M", "dots-grid"
            ),
            action(self, "Copy with the &marks", self._copy_position, "Ctrl+Shift+C"),
            action(self, "Clear entries and marks", view.editor.clear_progress),
            action(self, "Clear drawings that are no rules", view.editor.clear_drawings),
            action(self, "Copy a SudokuPad &link", self.copy_link, icon_name="link-variant"),
        ]
        self.menus["Edit"] += self._imports

    def _copy_position(self) -> None:
        QApplication.clipboard().setText(formats.write_position(self.document.puzzle))
        self.host.notify("The position is on the clipboard.", "good")

    def _title(self) -> str:
        document, title = self.document, self.document.puzzle.title
        if len(document.puzzles) == 1:
            return title or document.name or "New puzzle"
        return f"{document.current + 1:,}. {title or document.name}"

    def _follow_document(self) -> None:
        """Entries and marks are the player's own, and leave the search alone."""
        puzzle, title = self.document.puzzle, self._title()
        if (posed := (puzzle.rules, puzzle.givens, title)) != self._posed:
            self._posed = posed
            self.analyst.analyse(puzzle, at_a_glance(puzzle))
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
            self.set_problem(Problem(self._title(), lambda: build().formula))

    def _export(self, write: Callable[[Encoding], str], kind: str) -> None:
        if build := self._encoder():
            self.export("Export", f"{kind} (*.cnf)", lambda: write(build()))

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
