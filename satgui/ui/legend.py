"""The key to the symbols of a view, a board or a chart."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent

from satgui import glossary
from satgui.ui import export, painting
from satgui.ui.prose import Explaining
from satgui.ui.theme import colours

SWATCH = 11
_LINE, _PIXELS, _GAP, _EDGE = 18, 11, 11, 3


class Flow(Enum):
    WRAPPED = auto()  # onto as many lines as it needs
    LINE = auto()  # at the right of one line, after the caption
    COLUMN = auto()  # a key to a line, cut short to the width that it is given


class Key(NamedTuple):
    text: str
    swatch: Callable[[QPainter, QRectF], object] | None = None  # without one, it is a heading
    widest: str = ""  # the room to keep for a text that changes
    width: float = SWATCH
    height: float = SWATCH

    @property
    def indent(self) -> float:
        return self.width + 4 if self.swatch else 0

    @property
    def room(self) -> float:
        return self.indent + painting.text_width(self.widest or self.text, _PIXELS, not self.swatch)


def line_key(text: str, colour: QColor, width: float = 1.2, dashed: bool = False) -> Key:
    def swatch(painter: QPainter, area: QRectF) -> None:
        painter.setPen(painting.pen(colour, width, dashed))
        painter.drawLine(QPointF(area.left(), area.center().y()), QPointF(area.right(), area.center().y()))

    return Key(text, swatch, width=18)


class Legend(Explaining):
    def __init__(self, flow: Flow = Flow.WRAPPED) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self.caption, self._tone = "", "muted"
        self._flow = flow
        self._places: list[QRectF] = []
        self.setAccessibleName("Legend")
        if flow != Flow.COLUMN:
            self.setFixedHeight(_LINE)

    @property
    def widest(self) -> int:
        """The width at which a column cuts no key short."""
        return max((ceil(key.room) + 2 * _EDGE for key in self.keys), default=0)

    def set_keys(self, keys: Sequence[Key]) -> None:
        """A view calls this at every frame, so only new texts repaint it. Call `update` for new swatches."""
        earlier, self.keys = self.keys, keys
        if [key.text for key in keys] != [key.text for key in earlier]:
            self.setAccessibleDescription(", ".join(key.text for key in keys))
            self._place()
            self.update()

    def set_caption(self, caption: str, tone: str = "muted") -> None:
        """For `Flow.LINE`. The tone is the name of a colour."""
        if (caption, tone) != (self.caption, self._tone):
            self.caption, self._tone = caption, tone
            self.setAccessibleName(caption or "Legend")
            self.update()

    def meaning_at(self, point: QPointF) -> str:
        under = [
            key.text for key, place in zip(self.keys, self._places, strict=True) if place.contains(point)
        ]
        return glossary.explained(" ".join(under)) or "".join(under) or self.caption

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, place in zip(self.keys, self._places, strict=True):
                if key.swatch:
                    top = place.top() + (place.height() - key.height) // 2
                    painter.save()
                    key.swatch(painter, QRectF(place.left(), top, key.width, key.height))
                    painter.restore()
                words = place.adjusted(key.indent, 0, 0, -1)
                painting.write(painter, words, key.text, colours.muted, pixels=_PIXELS, bold=not key.swatch)
            if self.caption:
                end = self._places[0].left() - _GAP if self._places else self.width()
                area, colour = QRectF(_EDGE, 0, max(end - _EDGE, 0), _LINE), getattr(colours, self._tone)
                painting.write(
                    painter, area, export.caption(self.caption), colour, bold=self._tone != "muted"
                )

    def _place(self) -> None:
        self._places, left, top = [], float(_EDGE), 0.0
        if self._flow == Flow.LINE:
            left = self.width() - sum(key.room + _GAP for key in self.keys)
        for key in self.keys:
            if self._flow == Flow.COLUMN:
                self._places.append(QRectF(left, top, self.width() - left, key.height + _LINE - SWATCH))
                top = self._places[-1].bottom()
                continue
            if self._flow == Flow.WRAPPED and self._places and left + key.room > self.width():
                left, top = _EDGE, top + _LINE
            self._places.append(QRectF(left, top, key.room + _GAP, _LINE))
            left += key.room + _GAP
        if self._flow == Flow.WRAPPED and self.height() != top + _LINE:
            self.setFixedHeight(int(top) + _LINE)
