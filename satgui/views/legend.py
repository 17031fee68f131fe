"""A view's key to its symbols."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from satgui.ui.theme import colours
from satgui.views import painting
from satgui.views.states import State
from satgui.views.wording import VALUES
from solvers.arrays import UNASSIGNED

_LINE, _SWATCH, _PIXELS, _GAP = 18, 11, 11, 11


class Key(NamedTuple):
    text: str
    swatch: Callable[[QPainter, QRectF], object] | None = None  # without one, it is a heading
    widest: str = ""  # the room to keep for a text that changes
    width: float = _SWATCH


def line_key(text: str, colour: QColor, width: float = 1.2, dashed: bool = False) -> Key:
    def swatch(painter: QPainter, area: QRectF) -> None:
        painter.setPen(painting.pen(colour, width, dashed))
        painter.drawLine(QPointF(area.left(), area.center().y()), QPointF(area.right(), area.center().y()))

    return Key(text, swatch, width=18)


VALUE_KEYS = {
    value: Key(text, partial(painting.variable_tile, value=value)) for value, text in VALUES.items()
}
STATE_KEYS = {state: Key(state.name.lower(), partial(painting.clause_tile, state=state)) for state in State}
STEP_KEY = Key(
    "this step", lambda painter, area: painting.mark_step(painter, area.adjusted(2, 2, -2, -2), least=0)
)
SELECTED_KEY = Key(
    "selected", lambda painter, area: painting.mark_selected(painter, area.adjusted(2, 2, -2, -2), 3)
)
BREAKPOINT_KEY = Key("breakpoint", lambda painter, area: painting.mark_breakpoint(painter, area.center()))


def value_keys(partial_assignment: bool, round_ends: bool = False) -> list[Key]:
    return [
        Key(
            text,
            partial(painting.variable_tile, value=value, round_ends=round_ends),
            width=_SWATCH + 5 * round_ends,
        )
        for value, text in VALUES.items()
        if partial_assignment or value != UNASSIGNED
    ]


def state_keys(partial_assignment: bool) -> list[Key]:
    return [key for state, key in STATE_KEYS.items() if partial_assignment or state < State.UNIT]


class Legend(QWidget):
    """It wraps onto as many lines as it needs."""

    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self._places: list[QRectF] = []
        self.setAccessibleName("Legend")
        self.setFixedHeight(_LINE)

    def set_keys(self, keys: Sequence[Key]) -> None:
        if [key.text for key in keys] != [key.text for key in self.keys]:
            self.keys = keys
            self.setAccessibleDescription(", ".join(key.text for key in keys))
            self._flow()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, place in zip(self.keys, self._places, strict=True):
                if key.swatch:
                    key.swatch(painter, QRectF(place.left(), place.top() + 3, key.width, _SWATCH))
                words = place.adjusted(key.width + 4 if key.swatch else 0, 0, _GAP, -1)
                painting.write(painter, words, key.text, colours.muted, pixels=_PIXELS, bold=not key.swatch)

    def _flow(self) -> None:
        self._places, left, top = [], 3.0, 0
        for key in self.keys:
            width = painting.text_width(key.widest or key.text, _PIXELS, not key.swatch)
            width += key.width + 4 if key.swatch else 0
            if self._places and left + width > self.width():
                left, top = 3, top + _LINE
            self._places.append(QRectF(left, top, width, _LINE))
            left += width + _GAP
        if self.height() != top + _LINE:
            self.setFixedHeight(top + _LINE)
