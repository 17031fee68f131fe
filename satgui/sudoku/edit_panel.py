"""The tools, the digit pad or the palette of rules, the hint and the shape of the board."""

from collections import Counter
from collections.abc import Callable
from math import ceil

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QCheckBox,
    QGridLayout,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QToolButton,
    QWidget,
)

from puzzles.sudoku.model import BOXES, COLOURS, SIZES, Puzzle
from puzzles.sudoku.rules.base import WholeBoard
from puzzles.sudoku.rules.outside import Outside
from satgui.sudoku.board import Board
from satgui.sudoku.editor import WITH_MODIFIERS, Editor, Tool
from satgui.sudoku.figures import CONTROL, SHIFT
from satgui.sudoku.palette import Palette, title_of
from satgui.ui import theme
from satgui.ui.widgets import (
    STRETCH,
    button,
    column,
    combo,
    holder,
    ignore_stray_wheel,
    label,
    row,
    scrolled,
    tool_button,
    tooltip,
)

_TOOLS = {
    Tool.GIVENS: ("numeric-1-box", "Type the puzzle's own digits."),
    Tool.ENTRIES: ("pen", "Solve it yourself. Shift with a digit marks a corner, and Ctrl the centre."),
    Tool.MARKS: ("format-align-center", "Digits that a cell can hold. With any tool: Ctrl and the digit."),
    Tool.CORNERS: ("crop-free", "Places where a digit can go. With any tool: Shift and the digit."),
    Tool.COLOURS: ("palette-outline", "A digit gives a colour, or takes it away. With any tool: Ctrl+Shift."),
    Tool.RULES: ("thermometer", "Draw regions, cages, lines, dots and clues."),
}
_REGIONS = "Drag a region over other cells, or type its number."


class EditPanel(QWidget):
    def __init__(
        self, editor: Editor, board: Board, hint: Callable[[], None], generate: Callable[[], None]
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
        self.pad, self.rules = _Pad(editor, board), _RulePicker(editor, board)
        self.advance = QCheckBox("Move on after each given")
        self.advance.setToolTip(
            tooltip("For copying a puzzle: type its rows straight through, with 0 for a gap.")
        )
        self.advance.toggled.connect(lambda on: setattr(editor, "advances", on))
        self.size_choice = combo("Size of the board", _shapes())
        self.size_choice.setToolTip(tooltip("Another size starts an empty board. Undo brings this one back."))
        self.size_choice.activated.connect(lambda: editor.reshape(*self.size_choice.currentData()))
        self.hint = button(
            "Hint", hint, "lightbulb-on-outline", tip="The easiest next step, and why (Ctrl+I)"
        )
        pencil = button(
            "Pencil in", editor.mark_candidates, "dots-grid", tip="Mark every digit that breaks no rule"
        )
        self._helpers = holder(row(self.hint, pencil, gap=4))
        body = column(
            row(*self.tools.values(), gap=1),
            self.rules,
            self._advice,
            self.pad,
            self.advance,
            self._helpers,
            STRETCH,
            row(
                (self.size_choice, 1),
                button("Generate…", generate, "dice-5-outline"),
                tool_button("eraser", "Clear the board", editor.clear_board),
                gap=4,
            ),
            gap=5,
        )
        body.setContentsMargins(0, 4, 0, 0)
        self.setLayout(column(scrolled(body)))
        editor.tool_changed.connect(self._refresh)

    def show_puzzle(self, puzzle: Puzzle) -> None:
        self._puzzle, shapes = puzzle, list(_shapes().values())
        box = puzzle.rules.box
        self.size_choice.setCurrentIndex(shapes.index(box if box in shapes else BOXES[puzzle.size]))
        self._refresh()

    def _refresh(self) -> None:
        puzzle, tool, kind = self._puzzle, self._editor.tool, self._editor.kind
        if puzzle is None:
            return
        ruling = tool == Tool.RULES
        self.tools[tool].setChecked(True)
        advice = kind.meaning if kind and issubclass(kind, WholeBoard) else kind.advice if kind else _REGIONS
        self._advice.setText(f"{title_of(kind)}. {advice}" if ruling else _TOOLS[tool][1])
        self.advance.setVisible(tool == Tool.GIVENS)
        for part, shown in ((self.pad, not ruling), (self._helpers, not ruling), (self.rules, ruling)):
            part.setVisible(shown)
        (self.rules if ruling else self.pad).show_puzzle(puzzle)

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


class _Pad(QWidget):
    """Its keys are for the mouse, and leave the focus on the board. Pointing at one lights its digit."""

    def __init__(self, editor: Editor, board: Board) -> None:
        super().__init__()
        self._editor, self._board = editor, board
        self._grid = QGridLayout(self)
        self._grid.setSpacing(4)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._laid: tuple[list[str], bool] = ([], False)
        self.keys = [self._key(place) for place in range(max(SIZES))]
        self._eraser = self._key(None)
        self._eraser.setIcon(theme.icon("backspace-outline"))
        self._eraser.setAccessibleName("Erase")
        self._eraser.setToolTip("Erase (Delete)")

    def show_puzzle(self, puzzle: Puzzle) -> None:
        colouring = self._editor.tool == Tool.COLOURS
        name = str if colouring else puzzle.symbol
        labels = [name(number + 1) for number in range(self._editor.largest(self._editor.tool))]
        if (labels, colouring) != self._laid:
            self._lay(labels, colouring)
        placed = Counter(() if colouring else puzzle.digits)
        for digit, key in enumerate(self.keys[: len(labels)], 1):
            done = theme.font(15 if len(labels) < 11 else 13)
            done.setStrikeOut(placed[digit] == puzzle.size)
            key.setFont(done)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave, QEvent.Type.Hide):
            lit = event.type() == QEvent.Type.Enter and self._editor.tool != Tool.COLOURS
            self._board.shine_on(watched.property("digit") if lit else 0)
        return False

    def _lay(self, labels: list[str], colouring: bool) -> None:
        self._laid = labels, colouring
        columns = ceil((len(labels) + 1) / ceil((len(labels) + 1) / 7))
        for key in (*self.keys, self._eraser):
            self._grid.removeWidget(key)
            key.hide()
        for place, (key, text) in enumerate(zip(self.keys, labels, strict=False)):
            key.setText(text)
            shade = (
                theme.faded(QColor(COLOURS[place]), 0.42).name(QColor.NameFormat.HexArgb) if colouring else ""
            )
            key.setStyleSheet(f"padding: 0; background: {shade}" if shade else "padding: 0")
        for place, key in enumerate((*self.keys[: len(labels)], self._eraser)):
            self._grid.addWidget(key, *divmod(place, columns))
            key.setFixedHeight(34 if len(labels) < 13 else 25)
            key.show()

    def _key(self, place: int | None) -> QPushButton:
        key = button("", lambda: self._press(place))
        key.setParent(self)
        key.setProperty("digit", 0 if place is None else place + 1)
        key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        key.setStyleSheet("padding: 0")
        key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        key.installEventFilter(self)
        return key

    def _press(self, place: int | None) -> None:
        self._board.setFocus()
        tool = WITH_MODIFIERS.get(QApplication.keyboardModifiers() & (SHIFT | CONTROL), self._editor.tool)
        if place is None:
            self._editor.erase(tool)
        elif place < self._editor.largest(tool):
            self._editor.enter(place + 1, tool)


class _RulePicker(QWidget):
    """The palette, and for the mouse what typing a number, Enter and Delete do."""

    def __init__(self, editor: Editor, board: Board) -> None:
        super().__init__()
        self._editor, self._board = editor, board
        self.choices = Palette()
        self.choices.chosen.connect(editor.take_rule)
        self.choices.pressed_again.connect(self._pick)
        self.value = QSpinBox()
        self.value.setAccessibleName("The rule's number")
        self.value.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        ignore_stray_wheel(self.value)
        self.add = button("Add", self._add, tip="Put the rule on the selected cells (Enter)")
        self.remove = button("Remove", editor.erase, tip="Take rules off the selected cells (Delete)")
        self.setLayout(column(self.choices, row((self.value, 1), self.add, self.remove, gap=4), gap=4))
        self._shown: object = None

    def show_puzzle(self, puzzle: Puzzle) -> None:
        kind, most = self._editor.kind, self._editor.largest(Tool.RULES)
        self.choices.show_state(kind, puzzle.rules)
        if (kind, most) != self._shown:
            self._shown = kind, most
            needed = kind is None or issubclass(kind, Outside)
            name = "region" if kind is None else kind.value_name or "number"
            self.value.setRange(int(kind is None), most)
            self.value.setPrefix(f"{name.split()[-1].capitalize()} ")
            self.value.setSpecialValueText("" if needed else f"No {name.split()[-1]}")
            self.value.setValue((kind and kind.usual(puzzle.size)) or 0)
            self.value.setEnabled(most > 0)

    def _pick(self) -> None:
        """A rule for the whole board needs no cells, so picking it switches it on or off."""
        if self._editor.kind and issubclass(self._editor.kind, WholeBoard):
            self._editor.draw()
        else:
            self._board.setFocus()

    def _add(self) -> None:
        if self.value.value() or not self.value.specialValueText():
            self._editor.enter(self.value.value())
        else:
            self._editor.draw()


def _shapes() -> dict[str, tuple[int, int]]:
    """Each size with its usual boxes, and with those turned upright."""
    shapes = {}
    for size, (rows, columns) in BOXES.items():
        shapes[f"{size} × {size}"] = rows, columns
        if 1 < rows < columns:
            shapes[f"{size} × {size} tall"] = columns, rows
    return shapes
