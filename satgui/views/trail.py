"""The trail: a line for each decision level, with the decision and then all that it forced."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QResizeEvent

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key
from satgui.ui.theme import colours
from satgui.views import symbols
from satgui.views.search_view import SearchView
from satgui.views.table import Rows
from satgui.views.wording import Item
from satgui.workbench.focus import Focus
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.insight import BOUND, DECISION, LEARNED, OTHER_BRANCH, SIMPLIFIED, Trail
from solvers.wording import counted

_NO_TRAIL = Trail(*[np.zeros(0, np.int32)] * 3)
_MARGIN, _GAP, _SCROLL_BAR = 80, 5, 10
_BLURRED_RATE = 5000  # steps a second, beyond which every frame is all new and only decisions are named


def literal_chip(painter: QPainter, area: QRectF, reason: int, text: str = "", pixels: int = 12) -> None:
    """Solid for a decision, pale if a clause forced it, outlined if a learned one did, dashed otherwise."""
    if reason == DECISION:
        painting.box(painter, area, colours.accent)
    elif reason >= 0:
        painting.box(painter, area, colours.accent_soft)
    else:
        painting.box(painter, area, colours.surface, painting.pen(colours.accent, 1.3, reason != LEARNED))
    if text:
        ink = colours.on_accent if reason == DECISION else colours.text
        painting.write(painter, area.adjusted(3, 0, -3, 0), text, ink, painting.CENTRE, pixels)


def reason_keys(snapshot: Snapshot) -> list[Key]:
    kinds = {DECISION: "decision", 0: "forced"}
    if snapshot.insight.tree:
        kinds[OTHER_BRANCH] = "other branch" if snapshot.formula.weights is None else "other branch or bound"
    else:
        kinds[LEARNED] = "by a learned clause"
        others = {BOUND: "the bound"} if snapshot.formula.weights is not None else {}
        if snapshot.insight.trail and SIMPLIFIED in snapshot.insight.trail.reasons:
            others[SIMPLIFIED] = "simplification"
        if others:  # they look alike
            kinds[min(others)] = f"by {' or '.join(others.values())}"
    return [Key(text, partial(literal_chip, reason=reason), width=16) for reason, text in kinds.items()]


class TrailView(SearchView):
    title = "Trail"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.levels = _Levels(self)
        self.lay_out((self.levels, 1))

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return snapshot.insight.trail is not None

    def start(self, formula: Formula) -> None:
        self.levels.name_width = min(max(symbols.name_width(formula) + 8, 44), 200)

    def refresh(self, snapshot: Snapshot) -> None:
        trail = snapshot.insight.trail or _NO_TRAIL
        if trail is not self.levels.trail:
            self.levels.show_trail(trail)
        level = int(trail.levels[-1]) if len(trail.levels) else 0
        self.summary = (
            f"{len(trail.literals):,} of {counted(snapshot.formula.variables, 'variable')} assigned, "
            f"up to level {level:,}"
        )
        self.legend.set_keys([*reason_keys(snapshot), *self.mark_keys()])

    def reveal(self, item: Item) -> None:
        if item is self.selection and (place := self.levels.selected_place()) is not None:
            self.levels.scroll_to(self.levels.row_of(place))


class _Levels(Rows):
    row_height = 28

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The trail")
        self.trail, self.empty_text = _NO_TRAIL, "Nothing is assigned. Press Step (F10)."
        self.name_width = self.chip_width = 44.0
        self._across = 1
        self._starts: Array = np.zeros(
            1, int
        )  # where each level begins on the trail, and where the last ends
        self._first_rows: Array = np.zeros(1, int)

    def show_trail(self, trail: Trail) -> None:
        self.trail = trail
        room = self.width() - _MARGIN - _SCROLL_BAR
        self._across = max(int(room // (self.name_width + _GAP)), 1)
        self.chip_width = max(room // self._across - _GAP, _GAP)
        changes = np.flatnonzero(trail.levels[1:] != trail.levels[:-1]) + 1
        self._starts = np.concatenate([[0], changes, [len(trail.levels)]])
        self._first_rows = np.append(0, np.cumsum(-(-np.diff(self._starts) // self._across)))
        self.set_count(int(self._first_rows[-1]))
        self.scrollToBottom()

    def row_of(self, place: int) -> int:
        level = int(self._starts.searchsorted(place, "right")) - 1
        return int(self._first_rows[level] + (place - self._starts[level]) // self._across)

    def selected_place(self) -> int | None:
        variables = self.view.selection.variables
        places = np.flatnonzero(np.abs(self.trail.literals) == variables[0] + 1) if variables else np.zeros(0)
        return int(places[0]) if len(places) else None

    def item_of(self, row: int) -> Item:
        return Item(tuple(self._item(place).variables[0] for place in self._places(row)))

    def draw_cell(self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF) -> None:
        trail, places = self.trail, self._places(row)
        blurred, level = snapshot.moving and snapshot.rate > _BLURRED_RATE, int(trail.levels[places[0]])
        if level % 2:
            painter.fillRect(area, colours.raised)
        opens = places[0] == 0 or trail.levels[places[0] - 1] != level
        if opens or area.top() <= 0:
            caption = QRectF(4, area.top(), _MARGIN - 6, area.height())
            painting.write(painter, caption, f"Level {level:,}", colours.muted if opens else colours.faint)
        for across, place in enumerate(places):
            literal, reason = int(trail.literals[place]), int(trail.reasons[place])
            chip = QRectF(_MARGIN + across * (self.chip_width + _GAP), area.top() + 4, self.chip_width, 20)
            if blurred and reason != DECISION:
                painter.fillRect(chip, colours.accent_soft)
            else:
                literal_chip(painter, chip, reason, snapshot.formula.literal_name(literal))
                self.mark(painter, chip, Item((abs(literal) - 1,)))

    def item_at(self, point: QPointF) -> Item | None:
        row, column = self.row_at(point), int((point.x() - _MARGIN) // (self.chip_width + _GAP))
        if row is None or not 0 <= column < len(self._places(row)):
            return None
        return self._item(self._places(row)[column])

    def navigate(self, key: int) -> bool:
        keys, last, place = Qt.Key, len(self.trail.literals) - 1, self.selected_place()
        along: dict[int, int] = {
            keys.Key_Left: -1,
            keys.Key_Right: 1,
            keys.Key_Home: -last,
            keys.Key_End: last,
        }
        down: dict[int, int] = {
            keys.Key_Up: -1,
            keys.Key_Down: 1,
            keys.Key_PageUp: -self.page,
            keys.Key_PageDown: self.page,
        }
        if last < 0 or key not in along | down:
            return False
        if place is None:
            place = 0 if key == keys.Key_Home else last
        elif key in along:
            place = min(max(place + along[key], 0), last)
        else:
            row = self.row_of(place)
            others = self._places(min(max(row + down[key], 0), self.count - 1))
            place = others[min(place - self._places(row)[0], len(others) - 1)]
        self.choose(self._item(place))
        return True

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_trail(self.trail)
        super().resizeEvent(event)

    def _item(self, place: int) -> Item:
        return Item((abs(int(self.trail.literals[place])) - 1,))

    def _places(self, row: int) -> range:
        level = int(self._first_rows.searchsorted(row, "right")) - 1
        first = int(self._starts[level] + (row - self._first_rows[level]) * self._across)
        return range(first, min(first + self._across, int(self._starts[level + 1])))
