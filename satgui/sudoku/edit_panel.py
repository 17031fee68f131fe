"""The tools, the digit pad, the hint and the shape of the board."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QGridLayout,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from puzzles.sudoku.model import SIZES, Puzzle
from puzzles.sudoku.rules.whole import DIAGONALS
from satgui.sudoku.editor import Editor, Tool
from satgui.ui import theme
from satgui.ui.widgets import STRETCH, button, column, combo, label, row, scrolled, tooltip

_TOOLS = {
    Tool.GIVENS: ("numeric-1-box", "Type the puzzle's own digits."),
    Tool.ENTRIES: ("pen", "Solve it yourself. The solvers ignore your entries."),
    Tool.MARKS: ("pencil-outline", "Type digits to pencil them in, or rub them out."),
    Tool.REGIONS: ("puzzle-outline", "Drag a region over other cells, or type its number."),
    Tool.CAGES: ("selection", "Select cells, then type their total. Enter makes a cage with none."),
}
_PAD_COLUMNS = {4: 5, 6: 4, 9: 5, 12: 7, 16: 6, 25: 7}


class EditPanel(QWidget):
    def __init__(
        self, editor: Editor, board: QWidget, hint: Callable[[], None], generate: Callable[[], None]
    ) -> None:
        super().__init__()
        self._editor, self._board = editor, board
        self._puzzle: Puzzle | None = None
        self.tools = {tool: self._tool_button(tool) for tool in Tool}
        group = QButtonGroup(self)
        for each in self.tools.values():
            group.addButton(each)
        self._advice = label(role="small", wrap=True)
        self._advice.setMinimumHeight(2 * self._advice.fontMetrics().lineSpacing())
        self._advice.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._pad = QGridLayout()
        self._pad.setSpacing(4)
        self._labels: list[str] = []
        self.keys = [self._key(place) for place in range(max(SIZES))]
        self._eraser = self._key(None)
        self._eraser.setIcon(theme.icon("backspace-outline"))
        self._eraser.setAccessibleName("Erase")
        self._eraser.setToolTip("Erase (Delete)")
        self.advance = QCheckBox("Move on after each given")
        self.advance.setToolTip(
            tooltip("For copying a puzzle: type its rows straight through, with 0 for a gap.")
        )
        self.advance.toggled.connect(lambda on: setattr(editor, "advances", on))
        self.size_choice = combo("Size of the board", {f"{size} × {size}": size for size in SIZES})
        self.size_choice.setToolTip(tooltip("Another size starts an empty board. Undo brings this one back."))
        self.size_choice.activated.connect(lambda: editor.resize(self.size_choice.currentData()))
        self.diagonal = QCheckBox("Diagonals")
        self.diagonal.setToolTip(tooltip("The two long diagonals hold every digit too."))
        self.diagonal.clicked.connect(editor.set_diagonal)
        self.hint = button(
            "Hint", hint, "lightbulb-on-outline", tip="The easiest next cell, and why (Ctrl+I)"
        )
        body = column(
            row(*self.tools.values(), gap=2),
            self._advice,
            self._pad,
            self.advance,
            row(
                self.hint,
                button("Pencil in", editor.mark_candidates, "dots-grid", tip="Mark every candidate"),
                gap=4,
            ),
            STRETCH,
            row((self.size_choice, 1), (self.diagonal, 1)),
            row(
                button("Generate…", generate, "dice-5-outline"),
                button("Clear", editor.clear_board, "eraser"),
                gap=4,
            ),
            gap=6,
        )
        body.setContentsMargins(0, 6, 0, 0)
        self.setLayout(column(scrolled(body)))
        editor.tool_changed.connect(self._refresh)

    def show_puzzle(self, puzzle: Puzzle) -> None:
        self._puzzle = puzzle
        self.size_choice.setCurrentIndex(SIZES.index(puzzle.size))
        self.diagonal.setChecked(DIAGONALS[0] in puzzle.rules.extras)
        self._refresh()

    def _refresh(self) -> None:
        puzzle, tool = self._puzzle, self._editor.tool
        if puzzle is None:
            return
        self.tools[tool].setChecked(True)
        self._advice.setText(_TOOLS[tool][1])
        self.advance.setVisible(tool == Tool.GIVENS)
        name = str if tool == Tool.REGIONS else puzzle.symbol
        labels = list("1234567890") if tool == Tool.CAGES else [name(n + 1) for n in range(puzzle.size)]
        if labels != self._labels:
            self._lay_pad(labels, 6 if tool == Tool.CAGES else _PAD_COLUMNS.get(puzzle.size, 6))
        placed = Counter(puzzle.digits if tool not in (Tool.REGIONS, Tool.CAGES) else ())
        for digit, key in enumerate(self.keys[: len(labels)], 1):
            done = theme.font(15 if len(labels) < 11 else 13)
            done.setStrikeOut(placed[digit] == puzzle.size)
            key.setFont(done)

    def _lay_pad(self, labels: list[str], columns: int) -> None:
        self._labels = labels
        for key in (*self.keys, self._eraser):
            self._pad.removeWidget(key)
            key.hide()
        for key, text in zip(self.keys, labels, strict=False):
            key.setText(text)
        for place, key in enumerate((*self.keys[: len(labels)], self._eraser)):
            self._pad.addWidget(key, *divmod(place, columns))
            key.setFixedHeight(34 if len(labels) < 13 else 25)
            key.show()

    def _tool_button(self, tool: Tool) -> QToolButton:
        made = QToolButton()
        made.setText(tool.value)
        made.setCheckable(True)
        made.setProperty("role", "flat")
        made.setIcon(theme.icon(_TOOLS[tool][0]))
        made.setIconSize(QSize(18, 18))
        made.setFont(theme.font(11))
        made.setStyleSheet("padding: 3px 0")
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        made.setToolTip(tooltip(f"{_TOOLS[tool][1]}\nOn the board, Space takes the next tool."))
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.clicked.connect(lambda: self._take(tool, made))
        return made

    def _take(self, tool: Tool, source: QWidget) -> None:
        self._editor.take(tool)
        if not source.hasFocus():  # a click; the keyboard keeps its place
            self._board.setFocus()

    def _key(self, place: int | None) -> QPushButton:
        """The keys are for the mouse, and leave the focus on the board."""
        key = button("", lambda: self._press(place))
        key.setParent(self)
        key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        key.setStyleSheet("padding: 0")
        key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return key

    def _press(self, place: int | None) -> None:
        self._board.setFocus()
        if place is None:
            self._editor.erase()
        elif self._editor.tool == Tool.CAGES:
            self._editor.type(self._labels[place])
        else:
            self._editor.enter(place + 1)
