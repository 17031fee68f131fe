"""The strip under the tabs: which puzzle of the file this is, and what a setter wants to know about it."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from puzzles.einstein.wording import clue_numbers
from satgui.einstein.state import PuzzleState
from satgui.ui.widgets import LiveLabel, button, combo, label, row, tool_button, tooltip


class VerdictBar(QWidget):
    correction_wanted = Signal(int)  # of this clue

    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self._state = state
        self._remedy: Callable[[], object] = print
        self.puzzles = combo("Puzzle of this file")
        self.puzzles.setMinimumContentsLength(12)
        self.puzzles.view().setMinimumWidth(300)
        self.verdict = LiveLabel()
        self.remedy = button("", lambda: self._remedy(), "auto-fix", role="flat")
        self.browse = button(
            "",
            self._toggle_browsing,
            "eye-outline",
            role="flat",
            tip="Put a solution on the board, without searching.",
        )
        self.back = tool_button("chevron-left", "Previous solution", lambda: self._turn(-1))
        self.counter = label(role="muted")
        self.next = tool_button("chevron-right", "Next solution", lambda: self._turn(1))
        layout = row(
            self.puzzles,
            (self.verdict, 1),
            self.remedy,
            self.back,
            self.counter,
            self.next,
            self.browse,
            gap=6,
        )
        layout.setContentsMargins(8, 0, 2, 0)
        self.setLayout(layout)
        self.setFixedHeight(self.browse.sizeHint().height() + 2)
        self.puzzles.activated.connect(state.document.go_to)
        state.edited.connect(self._list_puzzles)
        state.analysed.connect(self._judge)
        state.moved.connect(self._follow_browsing)

    def _list_puzzles(self) -> None:
        puzzles = self._state.document.puzzles
        titles = [f"{at} of {len(puzzles)}  {puzzle.title}" for at, puzzle in enumerate(puzzles, 1)]
        self.puzzles.clear()
        self.puzzles.addItems(titles)
        self.puzzles.setCurrentIndex(self._state.document.current)
        self.puzzles.setVisible(len(puzzles) > 1)

    def _judge(self) -> None:
        state, analysis = self._state, self._state.analysis
        self.remedy.hide()
        if unread := state.puzzle.unread:
            self.verdict.setText(f"? {_subject(unread)} not understood", "warning")
            self._offer("Correct", lambda: self.correction_wanted.emit(unread[0]))
        elif analysis is None:
            self.verdict.setText("Counting the solutions…", "muted")
        elif not analysis.solutions:
            clues = analysis.contradiction
            claim = f"{clue_numbers(clues)} {'contradict each other' if len(clues) > 1 else 'cannot hold'}"
            self.verdict.setText(f"✕ No solution: {claim}", "bad")
            if clues:
                self._offer("Review", lambda: self.correction_wanted.emit(clues[0]))
        elif analysis.unique and (guesses := state.puzzle.guesses):
            self.verdict.setText(
                f"≈ One solution, but not sure: it rests on a guess at {clue_numbers(guesses)}", "warning"
            )
            self._offer("Review", lambda: self.correction_wanted.emit(guesses[0]))
        else:
            count = f"{'More than ' if analysis.more else ''}{len(analysis.solutions)} solutions"
            verdict = "✓ Exactly one solution" if analysis.unique else f"! {count}"
            if analysis.needless:
                together = analysis.needless == analysis.spare
                verdict += f"; {'' if together else 'any one of '}{clue_numbers(analysis.needless)} can go"
                self._offer(
                    "Switch off", self._switch_off_spare, f"Switch off {clue_numbers(analysis.spare)}."
                )
            elif analysis.unique:
                verdict += ", and every clue is needed"
            self.verdict.setText(verdict, "good" if analysis.unique else "warning")
        self._follow_browsing()

    def _offer(self, text: str, remedy: Callable[[], object], tip: str = "") -> None:
        self._remedy = remedy
        self.remedy.setText(text)
        self.remedy.setToolTip(tooltip(tip))
        self.remedy.show()

    def _switch_off_spare(self) -> None:
        puzzle, spare = self._state.puzzle, self._state.analysis.spare if self._state.analysis else ()
        clues = tuple(
            replace(clue, enabled=False) if at in spare else clue for at, clue in enumerate(puzzle.clues)
        )
        self._state.edit(replace(puzzle, clues=clues), "switch off the needless clues")

    def _follow_browsing(self) -> None:
        analysis, at = self._state.analysis, self._state.browsed
        count = len(analysis.solutions) if analysis else 0
        self.browse.setVisible(count > 0)
        self.browse.setText("Hide" if at is not None else "Show solution" if count == 1 else "Browse")
        for part in (self.back, self.counter, self.next):
            part.setVisible(at is not None and count > 1)
        self.counter.setText("" if at is None else f"{at + 1} of {count}")

    def _toggle_browsing(self) -> None:
        self._state.browse(0 if self._state.browsed is None else None)

    def _turn(self, by: int) -> None:
        if self._state.analysis and self._state.browsed is not None:
            self._state.browse((self._state.browsed + by) % len(self._state.analysis.solutions))


def _subject(clues: list[int]) -> str:
    return f"{clue_numbers(clues).capitalize()} {'are' if len(clues) > 1 else 'is'}"
