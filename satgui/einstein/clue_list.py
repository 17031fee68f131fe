"""The clues, each lit as held or broken. The wide form shows how each was understood, and edits the list."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QDropEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from puzzles.einstein import edits, notation
from puzzles.einstein.puzzle import Clue
from satgui.einstein import painting
from satgui.einstein.stamps import stamp
from satgui.einstein.state import PuzzleState
from satgui.ui import theme
from satgui.ui.painting import box, pen
from satgui.ui.prose import Paragraph
from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip
from solvers.wording import sentence as as_sentence

Index = QModelIndex | QPersistentModelIndex

_PAD = 4
_TEXT_LEFT = 48
_NO_BREAK = "\xa0"
_MOST_IN_COLUMNS = 40
_COLUMNS_FROM = 560  # pixels: a wider list is set in two columns if all of it then shows


def _padded(height: float) -> int:
    return int(max(height, 15)) + 2 * _PAD


class ClueList(QListView):
    def __init__(self, state: PuzzleState, *, wide: bool = False, lit: bool = True) -> None:
        super().__init__()
        self.shared, self.wide = state, wide
        self.lit = lit and not wide  # whether it follows the board
        self.cited: tuple[int, ...] = ()  # the clues that a hint rests on
        self._states: list[bool | None] = []
        self._paragraphs: dict[int, list[Paragraph]] = {}
        self._row_width = 300
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName("Clues and their meanings" if wide else "Clues")
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumSize(160, 60)
        if wide:
            self.setDragDropMode(QAbstractItemView.DragDropMode.InternalMove)
        self.selectionModel().selectionChanged.connect(self._chosen)
        self.doubleClicked.connect(lambda index: state.editor_wanted.emit(index.row()))
        state.edited.connect(self._reload)
        state.analysed.connect(self._arrange)
        state.selected.connect(self._follow_selection)
        state.moved.connect(self._follow_board)

    def status(self, row: int) -> str:
        clue = self.shared.puzzle.clues[row]
        if not clue.active:
            return "not understood" if clue.enabled else "switched off"
        return {True: "holds", False: "broken", None: ""}[self.shared.board.states[row] if self.lit else None]

    def remark(self, row: int) -> str:
        analysis = self.shared.analysis
        if analysis and row in analysis.contradiction:
            return "contradicts"
        if row in self.shared.puzzle.guesses:
            return "a guess"
        return "not needed" if analysis and row in analysis.needless else ""

    def paragraphs(self, row: int) -> list[Paragraph]:
        """The sentence; in the wide form also the meaning and any note."""
        if row not in self._paragraphs:
            clue, font = self.shared.puzzle.clues[row], theme.font(12)
            width = self._row_width - _TEXT_LEFT - _PAD
            if self.wide:
                meaning = [
                    (text, named is not None) for text, named in notation.spans(clue, self.shared.puzzle)
                ]
                note = f"{as_sentence(self.remark(row))} {clue.note}".strip()
                self._paragraphs[row] = [
                    Paragraph([(clue.text, False)], font, width * 0.52 - 12),
                    Paragraph(meaning or [("Not understood", True)], font, width * 0.48),
                    *([Paragraph([(note, False)], theme.font(11), width * 0.48)] if note else []),
                ]
            else:
                self._paragraphs[row] = [self._sentence(row, self._row_width)]
        return self._paragraphs[row]

    def row_size(self, row: int) -> QSize:
        sentence, *meaning = self.paragraphs(row)
        return QSize(self._row_width, _padded(max(sentence.height, sum(each.height for each in meaning))))

    def two_column_height(self, width: int) -> int:
        """The height at which all the clues show in two even columns."""
        rows = range(min(len(self.shared.puzzle.clues), _MOST_IN_COLUMNS))
        heights = [_padded(self._sentence(row, width // 2 - 8).height) for row in rows]
        return min(max(sum(heights[:cut]), sum(heights[cut:])) for cut in range(len(heights) + 1)) + 4

    def _sentence(self, row: int, width: int) -> Paragraph:
        remark = f"  ({self.remark(row).replace(' ', _NO_BREAK)})" if self.remark(row) else ""
        pieces = [(self.shared.puzzle.clues[row].text, False), (remark, True)]
        return Paragraph(pieces, theme.font(12), width - _TEXT_LEFT - _PAD)

    def toggle(self, row: int) -> None:
        clue = self.shared.puzzle.clues[row]
        changed = edits.with_clue(self.shared.puzzle, row, replace(clue, enabled=not clue.enabled))
        self.shared.edit(changed, f"switch clue {row + 1} {'off' if clue.enabled else 'on'}")

    def move_selected(self, to: int) -> None:
        row = self.shared.clue
        if row is not None and 0 <= to < len(self.shared.puzzle.clues):
            self.shared.edit(edits.with_clue_moved(self.shared.puzzle, row, to), f"move clue {row + 1}")
            self.shared.select(to)

    def delete_selected(self) -> None:
        if (row := self.shared.clue) is not None:
            self.shared.edit(edits.without_clue(self.shared.puzzle, row), f"delete clue {row + 1}")
            self.shared.select(
                min(row, len(self.shared.puzzle.clues) - 1) if self.shared.puzzle.clues else None
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, row = event.key(), self.shared.clue
        if row is None:
            if key in (Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_Space) and self.shared.puzzle.clues:
                self.shared.select(0)
            else:
                super().keyPressEvent(event)
        elif key == Qt.Key.Key_Space:
            self.toggle(row)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.shared.editor_wanted.emit(row)
        elif key == Qt.Key.Key_Escape:
            self.shared.select(None)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.wide:
            self.delete_selected()
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.move_selected(row + (1 if key == Qt.Key.Key_Down else -1))
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if not index.isValid():
            self.shared.select(None)
        elif self.wide and event.position().x() < 24:
            self.toggle(index.row())
        else:
            super().mousePressEvent(event)

    def dropEvent(self, event: QDropEvent) -> None:
        point = event.position().toPoint()
        index, row = self.indexAt(point), self.shared.clue
        gap = len(self.shared.puzzle.clues)
        if index.isValid():
            gap = index.row() + (point.y() > self.visualRect(index).center().y())
        event.setDropAction(Qt.DropAction.IgnoreAction)
        self.setState(QAbstractItemView.State.NoState)
        if row is not None and event.source() is self:
            self.move_selected(gap - (gap > row))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.shared.puzzle.clues:
            with QPainter(self.viewport()) as painter:
                text = (
                    "No clues yet. Type one below."
                    if self.wide
                    else "No clues yet. Add some on the Edit tab."
                )
                painting.line(painter, QRectF(self.viewport().rect()), text, colours.muted)

    def _arrange(self) -> None:
        width = self.width()
        columns = (
            not self.wide and width >= _COLUMNS_FROM and len(self.shared.puzzle.clues) <= _MOST_IN_COLUMNS
        )
        columns = columns and self.isVisible() and self.two_column_height(width) <= self.height()
        self._row_width = width // 2 - 8 if columns else width - 12
        self._paragraphs.clear()
        self.setWrapping(columns)
        self.scheduleDelayedItemsLayout()

    def _reload(self) -> None:
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._arrange()
        self._model.endResetModel()
        if self.isVisible():
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)

    def _chosen(self) -> None:
        if rows := self.selectedIndexes():
            self.shared.select(rows[0].row())

    def _follow_selection(self) -> None:
        if self.shared.clue is None:
            self.clearSelection()
        else:
            self.setCurrentIndex(self._model.index(self.shared.clue))

    def _follow_board(self) -> None:
        if self.lit and self.isVisible() and self.shared.board.states != self._states:
            self._states = self.shared.board.states
            self.viewport().update()


class _Model(QAbstractListModel):
    def __init__(self, view: ClueList) -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._view.shared.puzzle.clues)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsDragEnabled if index.isValid() else Qt.ItemFlag.ItemIsDropEnabled
        )

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.MoveAction

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (
            Qt.ItemDataRole.DisplayRole,
            Qt.ItemDataRole.ToolTipRole,
            Qt.ItemDataRole.AccessibleTextRole,
        ):
            return None
        view, row = self._view, index.row()
        clue = view.shared.puzzle.clues[row]
        meaning = f"Means: {notation.describe(clue, view.shared.puzzle)}." if clue.statements else ""
        details = [
            meaning,
            clue.note,
            ", ".join(filter(None, [view.status(row), view.remark(row)])).capitalize(),
        ]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip("\n".join(filter(None, details)))
        return (
            clue.text
            if role == Qt.ItemDataRole.DisplayRole
            else " ".join([f"{row + 1}. {clue.text}", *details])
        )


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: ClueList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.row_size(index.row())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, row, rect = self._view, index.row(), QRectF(option.rect)
        focused = bool(option.state & QStyle.StateFlag.State_HasFocus)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if view.wide:
            self._draw(row, focused, painter, rect)
        else:  # these follow a running search
            marks = view.status(row), view.remark(row), row == view.shared.clue, row in view.cited, focused
            key = row, view.shared.puzzle.clues[row].text, marks
            stamp(painter, [rect.topLeft()], rect.size(), key, partial(self._draw, row, focused))
        painter.restore()

    def _draw(self, row: int, focused: bool, painter: QPainter, whole: QRectF) -> None:
        view, rect = self._view, whole.adjusted(0.5, 0.5, -2.5, -0.5)
        clue, status, remark = view.shared.puzzle.clues[row], view.status(row), view.remark(row)
        selected = row == view.shared.clue
        fill = colours.accent_soft if selected else None
        if status == "broken" or remark == "contradicts":
            fill = colours.bad_soft
        elif status == "not understood" or row in view.cited:
            fill = colours.warning_soft
        outlined = focused or row in view.cited or (selected and fill is not colours.accent_soft)
        box(painter, rect, fill, pen(colours.accent) if outlined else None)
        self._badge(painter, QRectF(rect.x() + 5, rect.y() + _PAD - 0.5, 15, 15), clue, status)
        painter.setFont(theme.font(11))
        painting.line(
            painter,
            QRectF(rect.x() + 19, rect.y() + _PAD - 0.5, 23, 15),
            str(row + 1),
            colours.muted,
            painting.RIGHT,
        )
        ink = colours.text if clue.enabled else colours.faint
        sentence, *meaning = view.paragraphs(row)
        x, y = rect.x() + _TEXT_LEFT, rect.y() + _PAD
        sentence.draw(painter, x, y, ink)
        x += (rect.width() - _TEXT_LEFT - _PAD) * 0.52
        for paragraph, colour in zip(
            meaning, (ink if status != "not understood" else colours.warning, colours.warning), strict=False
        ):
            paragraph.draw(painter, x, y, colour)
            y += paragraph.height

    def _badge(self, painter: QPainter, rect: QRectF, clue: Clue, status: str) -> None:
        corner = rect.x(), rect.y(), rect.width()
        outline = pen(colours.strong_border)
        if self._view.wide:  # a check box
            box(
                painter,
                rect,
                colours.accent if clue.enabled else colours.raised,
                None if clue.enabled else outline,
                4,
            )
            strokes = painting.tick(*corner) if clue.enabled else ()
        elif status in ("holds", "broken"):
            box(painter, rect, colours.good if status == "holds" else colours.bad, radius=7.5)
            strokes = (painting.tick if status == "holds" else painting.cross_in)(*corner)
        else:
            box(painter, rect.adjusted(1, 1, -1, -1), None, outline, 6.5)
            painter.setFont(theme.font(10, bold=True))
            painting.line(
                painter, rect, {"not understood": "?", "switched off": "–"}.get(status, ""), colours.muted
            )
            strokes = ()
        if strokes:
            painter.setPen(pen(colours.surface, 1.7))
            painter.drawLines(list(strokes))
