"""The strip under the tabs: which puzzle of the file this is, and what a setter wants to know about it."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from puzzles.einstein.wording import clue_numbers
from satgui.einstein.desk import Desk
from satgui.ui.widgets import LiveLabel, button, combo, label, row, tool_button, tooltip


class VerdictBar(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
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
        self.puzzles.activated.connect(desk.turn_to)
        desk.analysing.failed.connect(lambda cause: self.verdict.setText(cause, "bad"))
        desk.edited.connect(self._list_puzzles)
        desk.analysed.connect(self._judge)
        desk.moved.connect(self._follow_browsing)

    def _list_puzzles(self) -> None:
        sheets = self._desk.document.sheets
        titles = [f"{at} of {len(sheets)}  {sheet.puzzle.title}" for at, sheet in enumerate(sheets, 1)]
        self.puzzles.clear()
        self.puzzles.addItems(titles)
        self.puzzles.setCurrentIndex(self._desk.document.index)
        self.puzzles.setVisible(len(sheets) > 1)

    def _judge(self) -> None:
        desk, analysis = self._desk, self._desk.analysis
        self.remedy.hide()
        if unread := desk.puzzle.unread:
            self.verdict.setText(f"? {_subject(unread)} not understood", "warning")
            self._offer("Correct", lambda: desk.editor_wanted.emit(unread[0]))
        elif analysis is None:
            self.verdict.setText("Counting the solutions…", "muted")
        elif not analysis.solutions:
            clues = analysis.contradiction
            claim = f"{clue_numbers(clues)} {'contradict each other' if len(clues) > 1 else 'cannot hold'}"
            self.verdict.setText(f"✕ No solution: {claim}", "bad")
        else:
            count = f"{'More than ' * analysis.more}{len(analysis.solutions)} solutions"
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
        puzzle, spare = self._desk.puzzle, self._desk.analysis.spare if self._desk.analysis else ()
        clues = tuple(
            replace(clue, enabled=False) if at in spare else clue for at, clue in enumerate(puzzle.clues)
        )
        self._desk.edit(replace(puzzle, clues=clues), "switch off the needless clues")

    def _follow_browsing(self) -> None:
        analysis, at = self._desk.analysis, self._desk.browsed
        count = len(analysis.solutions) if analysis else 0
        self.browse.setVisible(count > 0)
        self.browse.setText("Hide" if at is not None else "Show solution" if count == 1 else "Browse")
        for part in (self.back, self.counter, self.next):
            part.setVisible(at is not None and count > 1)
        self.counter.setText("" if at is None else f"{at + 1} of {count}")

    def _toggle_browsing(self) -> None:
        self._desk.browse(0 if self._desk.browsed is None else None)

    def _turn(self, by: int) -> None:
        if self._desk.analysis and self._desk.browsed is not None:
            self._desk.browse((self._desk.browsed + by) % len(self._desk.analysis.solutions))


def _subject(clues: list[int]) -> str:
    return f"{clue_numbers(clues).capitalize()} {'are' if len(clues) > 1 else 'is'}"
