"""A text field for a formula: numbered lines, marked mistakes, and edits that go on the page's undo stack."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping
from time import monotonic

from PySide6.QtCore import QMimeData, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
    QUndoStack,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QWidget

from puzzles.undo import Edit
from satgui.formula.document import MOST_CHARACTERS
from satgui.ui import painting, theme
from satgui.ui.theme import colours
from satgui.ui.undo import record
from solvers.formats.text import clean

_GUTTER = 46
_PAUSE_SECONDS = 1.5  # typing after a longer one is undone separately
# `c` alone would be a name in named CNF, so a comment needs a word after it.
_COMMENT = re.compile(r"(?<!\S)#.*|^\s*[cC]\s+[^\s-]{2}.*")
_KEYWORD = re.compile(r"^\s*(p\s+m?w?cnf\b.*|[wh](?=\s+-?\d))")
_END = re.compile(r"(?<!\S)0\s*$")


class TextField(QPlainTextEdit):
    edited = Signal()
    overflowed = Signal(str)  # a pasted text too long to edit

    def __init__(self, stack: QUndoStack) -> None:
        super().__init__()
        self.text = ""
        self.marks: Mapping[int, str] = {}  # line number -> "bad" or "warning"
        self._stack = stack
        self._typed_at = 0.0
        self._typed_to: int | None = None  # where the last insertion ended
        self._gutter = _Gutter(self)
        self._highlighter = _Highlighter(self.document())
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
        self.blockSignals(True)
        self.setPlainText(text)
        self.blockSignals(False)
        self.text = self.toPlainText()

    def set_marks(self, marks: Mapping[int, str]) -> None:
        self.marks, selections = marks, []
        for line, tone in marks.items():
            selection = QTextEdit.ExtraSelection()
            selection.cursor = QTextCursor(self._block(line))
            selection.cursor.movePosition(
                QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor
            )
            selection.format.setBackground(getattr(colours, f"{tone}_soft"))
            selection.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            selection.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            selection.format.setUnderlineColor(getattr(colours, tone))
            selections.append(selection)
        self.setExtraSelections(selections)
        self._gutter.update()

    def go_to_line(self, line: int) -> None:
        self.setTextCursor(QTextCursor(self._block(line)))
        self.setFocus()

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
        start, cursor = _units(text[:at]), self.textCursor()
        cursor.setPosition(start)
        cursor.setPosition(start + _units(old), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(new)
        self.setTextCursor(cursor)
        self.edited.emit()

    def _restyle(self) -> None:
        self._highlighter.rehighlight()
        self.set_marks(self.marks)


def _difference(before: str, after: str) -> tuple[int, str, str]:
    """Where the texts part, and what each has until they meet again."""
    at = _shared_start(before, after)
    kept = _shared_start(before[at:][::-1], after[at:][::-1])
    return at, before[at : len(before) - kept], after[at : len(after) - kept]


def _shared_start(one: str, other: str) -> int:
    lengths = range(1, min(len(one), len(other)) + 1)
    return bisect(lengths, False, key=lambda length: one[:length] != other[:length])


def _units(text: str) -> int:
    """Qt counts positions in UTF-16."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class _Gutter(QWidget):
    def __init__(self, field: TextField) -> None:
        super().__init__(field)
        self._field = field

    def paintEvent(self, event: QPaintEvent) -> None:
        field = self._field
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for line, top in field.lines_in_sight():
                area, tone = QRectF(0, top, _GUTTER - 8, field.fontMetrics().height()), field.marks.get(line)
                ink = getattr(colours, tone or "faint")
                painting.write(painter, area, str(line), ink, painting.RIGHT, 11, bool(tone))
                if tone:
                    painting.write(painter, area, "!", ink, bold=True)


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        for pattern, colour in ((_END, colours.faint), (_KEYWORD, colours.accent), (_COMMENT, colours.muted)):
            if found := pattern.search(text):
                self.setFormat(found.start(), _units(found[0]), QColor(colour))
