"""Hints for the board, and the Explain tab with the whole solution path."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from puzzles.document import Document
from puzzles.sudoku.hint import Remark, applied, next_hint
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.path import Move, Tutor
from satgui.sudoku import signs, step_picture
from satgui.sudoku.board import Board
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.jobs import Job, JobBar
from satgui.ui.legend import Flow, Legend
from satgui.ui.widgets import column, holder
from satgui.workbench.hint_card import Grade, HintCard
from satgui.workbench.solution_path import SolutionPath
from solvers import registry
from solvers.errors import InputError
from solvers.progress import Progress
from solvers.wording import sentence


class Hints(QWidget):
    changed = Signal()  # what `add_to` would add

    def __init__(self, document: Document[Puzzle]) -> None:
        super().__init__()
        self._document = document
        self.hint: Move | Remark | None = None
        self.job, self.card = Job(self), HintCard()
        self.setLayout(column(JobBar(self.job), self.card, gap=0))
        self.card.changed.connect(self.changed.emit)

    def ask(self) -> None:
        """Asking again says more."""
        if self.card.has_more:
            self.card.go_on()
        elif self.card.isHidden():
            self.job.start(partial(next_hint, self._document.puzzle), self._show, "Looking", registry.DEFAULT)

    def clear(self) -> None:
        self.job.cancel()
        self.hint = None
        self.card.clear()

    def add_to(self, scene: Scene) -> None:
        hint = None if self.card.isHidden() else self.hint
        if isinstance(hint, Remark):
            if cells := [*hint.wrong, *(cell for cell, _ in hint.missing)]:
                scene.mark(Sign.CLASH, cells, "mistake")
        elif hint and self.card.grade == Grade.STEP:
            step_picture.show_step(scene, hint, pencilled=bool(self._document.puzzle.marks))
        elif hint:
            step_picture.show_place(scene, hint)

    def _show(self, hint: Move | Remark) -> None:
        self.hint, puzzle, edit = hint, self._document.puzzle, self._document.edit
        if isinstance(hint, Move):
            self.card.offer(hint, lambda: edit(applied(puzzle, hint), "the hint"))
        elif hint.missing:
            restore = partial(edit, puzzle.with_marks([*puzzle.marks, *hint.missing]), "the pencil mark")
            self.card.remark(hint.headline, hint.reason, "warning", ("Put it back", restore))
        elif hint.wrong:
            erase = partial(edit, puzzle.with_entries(dict.fromkeys(hint.wrong, 0)), "erasing")
            self.card.remark(hint.headline, hint.reason, "bad", ("Erase", erase))
        else:
            self.card.remark(hint.headline, hint.reason, "info")


class ExplainTab(SolutionPath[Move]):
    """From the givens, whatever the player has done."""

    def __init__(self, document: Document[Puzzle]) -> None:
        self._document, self._puzzle = document, document.puzzle.unplayed()
        self.board, self._legend = Board(self._puzzle), Legend(Flow.WRAPPED)
        super().__init__(holder(column((self.board, 1), self._legend, gap=0)))
        self.board.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.board.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.board.setAccessibleName("The deductions on the board")
        document.changed.connect(self._follow_document)

    def obstacle(self) -> tuple[str, str] | None:
        fault = self._puzzle.rules.fault
        return ("This is not a Sudoku yet.", sentence(fault)) if fault else None

    def work(self) -> Callable[[Progress], Iterator[Move]]:
        return partial(_path, self._puzzle)

    def draw(self, at: int | None) -> None:
        puzzle, scene = self._puzzle, Scene()
        if at is not None:
            move = self.steps[at]
            puzzle = puzzle.with_entries(dict(move.position.layout.pairs(move.position.placed)))
            step_picture.show_step(scene, move, any(each.step.eliminations for each in self.steps[:at]))
        self.board.show_scene(puzzle, scene)
        signs.explain(scene, self._legend)

    def note(self, at: int) -> str:
        if not self.finished or at < len(self.steps) - 1:
            return super().note(at)
        stuck = self.steps[at].result.alive
        return "Nothing more is forced: there are several solutions." if stuck else "That solves it."

    def _follow_document(self) -> None:
        if (puzzle := self._document.puzzle.unplayed()) != self._puzzle:
            self._puzzle = puzzle
            self.forget()


def _path(puzzle: Puzzle, progress: Progress) -> Iterator[Move]:
    tutor = Tutor.of(puzzle, progress)
    if tutor is None:
        raise InputError("The puzzle has no solution. The board's Setter tab shows what conflicts.")
    return tutor.path()
