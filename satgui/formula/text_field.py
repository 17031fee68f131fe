"""A text field for a formula: numbered lines, marked mistakes, and edits that go on the page's undo stack."""

from bisect import bisect
from collections.abc import Callable, Iterator, Mapping, Sequence
from time import monotonic

from PySide6.QtCore import QEvent, QMimeData, QRectF, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
    QUndoStack,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QToolTip, QWidget

from puzzles.undo import Edit
from satgui.formula.document import MOST_CHARACTERS
from satgui.formula.highlighter import Highlighter, units
from satgui.ui import painting, theme
from satgui.ui.theme import colours
from satgui.ui.undo import record
from satgui.ui.widgets import tooltip
from solvers.formats.text import clean

_GUTTER = 46
_PAUSE_SECONDS = 1.5  # typing after a longer one is undone separately
_MOST_HIGHLIGHTED = 100_000  # characters; colouring a longer text would hold up the window


class TextField(QPlainTextEdit):
    edited = Signal()
    overflowed = Signal(str)  # a pasted text too long to edit

    def __init__(self, stack: QUndoStack) -> None:
        super().__init__()
        self.text = ""
        self.marks: Mapping[int, str] = {}  # line number -> "bad" or "warning"
        self.column: int | None = None  # of the mistake on the marked line
        self.spanned: Mapping[int, str] = {}  # the lines of `set_spans`, with their tone
        self.describe: Callable[[int], str] = lambda place: ""  # for a hover over this place in `text`
        self._spans: list[QTextCursor] = []
        self._stack = stack
        self._typed_at = 0.0
        self._typed_to: int | None = None  # where the last insertion ended
        self._gutter = _Gutter(self)
        self._highlighter = Highlighter(self)
        self.setAccessibleName("The formula's text")
        self.setFont(theme.monospace(13))
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setViewportMargins(_GUTTER, 0, 0, 0)
        self.textChanged.connect(self._record)
        self.updateRequest.connect(lambda: self._gutter.update())
        theme.signals.changed.connect(self._restyle)

    def set_text(self, text: str) -> None:
        """As a new document, which is no edit."""
        self._highlighter.setDocument(None)
        self.blockSignals(True)
        self.setPlainText(text)
        self.blockSignals(False)
        self.text = self.toPlainText()

    @property
    def place(self) -> int:
        """The cursor's, in `text`."""
        return self._place_of(self.textCursor())

    def highlight(self, is_logic: bool) -> None:
        document = self.document() if len(self.text) <= _MOST_HIGHLIGHTED else None
        if is_logic != self._highlighter.is_logic or document is not self._highlighter.document():
            self._highlighter.is_logic = is_logic
            self._highlighter.setDocument(document)

    def set_marks(self, marks: Mapping[int, str], column: int | None = None) -> None:
        self.marks, self.column = marks, column
        self._paint_marks()

    def set_spans(self, spans: Sequence[tuple[int, int]], tone: str) -> None:
        """Tint these stretches of `text`."""
        is_narrow = units(self.text) == len(self.text)
        self._spans = [
            self._cursor(*(span if is_narrow else (units(self.text[:place]) for place in span)))
            for span in spans
        ]
        blocks = (self.document().findBlock(cursor.selectionStart()) for cursor in self._spans)
        self.spanned = {block.blockNumber() + 1: tone for block in blocks}
        self._paint_marks()

    def go_to(self, place: int) -> None:
        self.setTextCursor(self._cursor(units(self.text[:place])))

    def go_to_line(self, line: int, column: int = 1) -> None:
        self.setTextCursor(self._cursor(self._position(line, column)))
        self.setFocus()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            cursor = self.cursorForPosition(event.pos())
            is_on_text = event.pos().y() <= self.cursorRect(cursor).bottom() + 2
            text = self.describe(self._place_of(cursor)) if is_on_text else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self.viewport())
            return True
        return super().viewportEvent(event)

    def lines_in_sight(self) -> Iterator[tuple[int, float]]:
        """The number of each, and where its top is."""
        block = self.firstVisibleBlock()
        while block.isValid():
            top = self.blockBoundingGeometry(block).translated(self.contentOffset()).top()
            if top > self.height():
                return
            yield block.blockNumber() + 1, top
            block = block.next()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.Undo):
            self._stack.undo()
        elif event.matches(keys.Redo):
            self._stack.redo()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.isReadOnly():
            self.insertPlainText("\n")  # with Shift, Qt would break the line without numbering it
        else:
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        if len(source.text()) > MOST_CHARACTERS:
            self.overflowed.emit(source.text())
        else:
            self.insertPlainText(clean(source.text()))

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """A dropped file is the window's to open."""
        return source.hasText() and not source.hasUrls()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        port = self.viewport().geometry()
        self._gutter.setGeometry(port.left() - _GUTTER, port.top(), _GUTTER, port.height())

    def _block(self, line: int) -> QTextBlock:
        return self.document().findBlockByNumber(min(line, self.blockCount()) - 1)

    def _position(self, line: int, column: int) -> int:
        block = self._block(line)
        return block.position() + units(block.text()[: column - 1])

    def _place_of(self, cursor: QTextCursor) -> int:
        if self.text.isascii():
            return min(cursor.position(), len(self.text))
        return len(
            self.text.encode("utf-16-le", "replace")[: 2 * cursor.position()].decode("utf-16-le", "replace")
        )

    def _cursor(self, start: int, end: int | None = None) -> QTextCursor:
        cursor, last = QTextCursor(self.document()), self.document().characterCount() - 1
        cursor.setPosition(min(start, last))
        cursor.setPosition(min(start if end is None else end, last), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _paint_marks(self) -> None:
        selections = [_tinted(cursor, next(iter(self.spanned.values()))) for cursor in self._spans]
        for line, tone in self.marks.items():
            block = self._block(line)
            start, end = block.position(), block.position() + block.length() - 1
            whole = _tinted(self._cursor(start, end), tone)
            whole.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            selections.insert(0, whole)
            if self.column and end > start:
                start = min(self._position(line, self.column), end - 1)
                exact = _tinted(self._cursor(start, start + 1), tone)
                exact.format.setBackground(colours.bad)
                exact.format.setForeground(colours.on_accent)
                selections.append(exact)
            else:
                whole.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
                whole.format.setUnderlineColor(getattr(colours, tone))
        self.setExtraSelections(selections)
        self._gutter.update()

    def _record(self) -> None:
        before, after = self.text, self.toPlainText()
        if before != after:
            self.text = after
            at, old, new = _difference(before, after)
            soon = monotonic() < self._typed_at + _PAUSE_SECONDS
            goes_on = soon and at == self._typed_to and not old and len(new) == 1 and new != "\n"
            self._typed_at, self._typed_to = monotonic(), at + len(new) if new else None
            record(self._stack, Edit("typing", self._restore, before, after, lambda _: goes_on, applied=True))
            self.edited.emit()

    def _restore(self, text: str) -> None:
        """Only what differs is replaced, so the cursor shows where that is."""
        at, old, new = _difference(self.text, text)
        self.text, self._typed_to = text, None
        start, cursor = units(text[:at]), self.textCursor()
        cursor.setPosition(start)
        cursor.setPosition(start + units(old), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(new)
        self.setTextCursor(cursor)
        self.edited.emit()

    def _restyle(self) -> None:
        self._highlighter.rehighlight()
        self._paint_marks()


def _tinted(cursor: QTextCursor, tone: str) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor = cursor
    selection.format.setBackground(getattr(colours, f"{tone}_soft"))
    return selection


def _difference(before: str, after: str) -> tuple[int, str, str]:
    """Where the texts part, and what each has until they meet again."""
    at = _shared_start(before, after)
    kept = _shared_start(before[at:][::-1], after[at:][::-1])
    return at, before[at : len(before) - kept], after[at : len(after) - kept]


def _shared_start(one: str, other: str) -> int:
    lengths = range(1, min(len(one), len(other)) + 1)
    return bisect(lengths, False, key=lambda length: one[:length] != other[:length])


class _Gutter(QWidget):
    def __init__(self, field: TextField) -> None:
        super().__init__(field)
        self._field = field

    def paintEvent(self, event: QPaintEvent) -> None:
        field = self._field
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for line, top in field.lines_in_sight():
                area = QRectF(0, top, _GUTTER - 8, field.fontMetrics().height())
                tone = field.marks.get(line) or field.spanned.get(line)
                ink = getattr(colours, tone or "faint")
                painting.write(painter, area, str(line), ink, painting.RIGHT, 11, bool(tone))
                if tone:
                    painting.write(painter, area, "!" if line in field.marks else "▸", ink, bold=True)
