"""Wrapped plain text, and such text whose terms explain themselves under the pointer."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QEvent, QPointF, QSize
from PySide6.QtGui import (
    QColor,
    QFont,
    QHelpEvent,
    QPainter,
    QPaintEvent,
    QTextCharFormat,
    QTextLayout,
    QTextLine,
    QTextOption,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from satgui import glossary
from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip

_NEW_LINE = "\u2028"


class Paragraph:
    """Wrapped text in which some pieces stand out, by default in bold."""

    def __init__(
        self,
        pieces: Sequence[tuple[str, bool]],
        font: QFont,
        width: float,
        emphasis: QTextCharFormat | None = None,
    ) -> None:
        self._layout = layout = QTextLayout(
            "".join(text for text, _ in pieces).replace("\n", _NEW_LINE), font
        )
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        if emphasis is None:
            emphasis = QTextCharFormat()
            emphasis.setFontWeight(QFont.Weight.DemiBold)
        ranges, at = [], 0
        for text, stands_out in pieces:
            if stands_out:
                ranges.append(span := QTextLayout.FormatRange())
                span.start, span.length, span.format = at, _length(text), emphasis
            at += _length(text)
        layout.setFormats(ranges)
        self.height = 0.0
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(max(width, 20))
            line.setPosition(QPointF(0, self.height))
            self.height += line.height() if line.naturalTextWidth() else line.height() / 2
        layout.endLayout()

    def draw(self, painter: QPainter, x: float, y: float, colour: QColor) -> None:
        painter.setPen(colour)
        self._layout.draw(painter, QPointF(x, y))

    def place_at(self, point: QPointF) -> int | None:
        for line in map(self._layout.lineAt, reversed(range(self._layout.lineCount()))):
            if line.naturalTextRect().contains(point):
                return line.xToCursor(point.x(), QTextLine.CursorPosition.CursorOnCharacter)
        return None


class Glossed(Paragraph):
    """The first mention of each term of the glossary has a dotted line under it."""

    def __init__(self, text: str, font: QFont, width: float) -> None:
        self._text, self._mentions = text, glossary.mentions(text)
        dotted = QTextCharFormat()
        dotted.setUnderlineStyle(QTextCharFormat.UnderlineStyle.DotLine)
        dotted.setUnderlineColor(colours.muted)
        super().__init__(list(self._pieces()), font, width, dotted)

    def meaning_at(self, point: QPointF) -> str:
        place = self.place_at(point)
        for start, end, term in self._mentions:
            if place is not None and _length(self._text[:start]) <= place < _length(self._text[:end]):
                return str(term)
        return ""

    def _pieces(self) -> Iterable[tuple[str, bool]]:
        at, seen = 0, set()
        for start, end, term in self._mentions:
            if not term.common and term not in seen:
                seen.add(term)
                yield from ((self._text[at:start], False), (self._text[start:end], True))
                at = end
        yield self._text[at:], False


class Explaining(QWidget):
    """A painted widget whose tooltip depends on what is under the pointer."""

    def meaning_at(self, point: QPointF) -> str:
        raise NotImplementedError

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.meaning_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)


class Prose(Explaining):
    """A wrapping label of glossed text."""

    def __init__(self, colour_name: str = "text") -> None:
        super().__init__()
        self._text, self._colour_name = "", colour_name
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        self._text = text
        self.setAccessibleName(text)
        self.updateGeometry()
        self.update()

    def meaning_at(self, point: QPointF) -> str:
        return Glossed(self._text, self.font(), self.width()).meaning_at(point)

    def sizeHint(self) -> QSize:
        return QSize(40, 0)

    def heightForWidth(self, width: int) -> int:
        return int(Glossed(self._text, self.font(), width).height) + 2

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            Glossed(self._text, self.font(), self.width()).draw(
                painter, 0, 0, getattr(colours, self._colour_name)
            )


def _length(text: str) -> int:
    """As Qt counts it."""
    return len(text.encode("utf-16-le", "replace")) // 2
