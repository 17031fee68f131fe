"""Each sentence beside how it was understood, and the editor under them."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from puzzles.einstein.kinds import KINDS, is_plain
from puzzles.einstein.wording import clue_numbers
from satgui.einstein.clue_editor import ClueEditor
from satgui.einstein.clue_list import ClueList
from satgui.einstein.state import PuzzleState
from satgui.einstein.story import Story
from satgui.ui.widgets import STRETCH, button, column, combo, frame, holder, label, row, tool_button


class CluesTab(QWidget):
    def __init__(self, state: PuzzleState, switch: QWidget) -> None:
        super().__init__()
        self._state = state
        self._count = len(state.puzzle.clues)
        self.new = button("New", self.start_new, "plus", tip="Start a new clue (Ctrl+L).")
        self.list = ClueList(state, wide=True)
        self.up = tool_button("arrow-up", "Move the clue up (Alt+Up)", lambda: self._move(-1))
        self.down = tool_button("arrow-down", "Move the clue down (Alt+Down)", lambda: self._move(1))
        self.delete = tool_button("delete-outline", "Delete the clue (Delete)", self.list.delete_selected)
        self.plain_note = label(role="warning")
        self.plain = combo("What plain “on the left of” means", {"immediately": True, "somewhere": False})
        self.plain.setMinimumContentsLength(9)
        self._plain_switch = holder(row(self.plain_note, self.plain, gap=5))
        self.story = Story(state)
        self.editor = ClueEditor(state)
        tools = row(switch, self.new, self.up, self.down, self.delete, STRETCH, self._plain_switch, gap=3)
        self.setLayout(column(tools, self.story, (self.list, 1), frame("rule"), self.editor, gap=5, margin=6))
        self.plain.activated.connect(
            lambda: state.edit(
                replace(state.puzzle, immediate=self.plain.currentData()), "change what “left of” means"
            )
        )
        state.selected.connect(self._refresh)

    def start_new(self) -> None:
        self._state.select(None)
        self.editor.sentence.setFocus()

    def _move(self, by: int) -> None:
        self.list.move_selected((self._state.clue or 0) + by)

    def _refresh(self) -> None:
        puzzle, at = self._state.puzzle, self._state.clue
        self.up.setEnabled(bool(at))
        self.down.setEnabled(at is not None and at < len(puzzle.clues) - 1)
        self.delete.setEnabled(at is not None)
        plain = {
            at: each for at, clue in enumerate(puzzle.clues) for each in clue.statements if is_plain(each)
        }
        self._plain_switch.setVisible(bool(plain))
        if plain:
            phrase = KINDS[plain[min(plain)].kind].title.removeprefix("is ")
            where = clue_numbers(plain) if len(plain) < 4 else f"{len(plain)} clues"
            self.plain_note.setText(f"“{phrase}” ({where}) means")
            self.plain.setCurrentIndex(self.plain.findData(puzzle.immediate))
        if at is None and len(puzzle.clues) == self._count + 1:
            self.list.scrollToBottom()
        self._count = len(puzzle.clues)
