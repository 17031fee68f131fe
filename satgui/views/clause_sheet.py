"""All the clauses of a small formula, numbered, with the learned ones and the watched literals."""

from math import ceil

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key
from satgui.ui.theme import colours
from satgui.ui.widgets import label
from satgui.views import symbols
from satgui.views.search_view import SearchView
from satgui.views.table import Column, Rows, shade
from satgui.views.wording import Item, learned_item
from satgui.workbench.focus import Focus
from solvers.formula import Formula
from solvers.states import literals_in, state_of

_MOST_CLAUSES, _MOST_LITERALS = 100, 1000
_TILE_LEFT, _LITERALS_LEFT, _PIXELS = 29, 40, 11
_NARROWEST, _WIDEST = 150, 340
_AROUND = 60  # pixels of heading, legend and margins
_TALLEST = 28  # rows, from which on it asks for a second column

_LEARNED_KEY = Key(
    "learned", lambda painter, area: painting.write(painter, area, "L", colours.accent, pixels=11), width=7
)


def _watch_swatch(painter: QPainter, area: QRectF) -> None:
    symbols.mark_watched(painter, area.center())


class ClauseSheet(SearchView):
    title = "Clause sheet"
    pinned = True

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.cells = _Cells(self)
        self.controls.append(heading := label("Clauses", "heading"))
        self.lay_out(heading, (self.cells, 1))
        self.bar.hide()

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return (
            0 < snapshot.formula.clauses <= _MOST_CLAUSES and len(snapshot.formula.literals) <= _MOST_LITERALS
        )

    def sizeHint(self) -> QSize:
        cells = self.cells
        return QSize(
            (1 if cells.own <= _TALLEST else 2) * cells.cell_width + 24, self.heightForWidth(self.width())
        )

    def heightForWidth(self, width: int) -> int:
        """With room for a few learned clauses."""
        cells = self.cells
        return (ceil(cells.own / max((width - 24) // cells.cell_width, 1)) + 3) * cells.row_height + _AROUND

    def start(self, formula: Formula) -> None:
        widest = max(
            symbols.disjunction_width(formula, formula.clause(each), _PIXELS)
            for each in range(formula.clauses)
        )
        self.cells.cell_width = min(max(ceil(widest) + _LITERALS_LEFT, _NARROWEST), _WIDEST)
        self.cells.own = formula.clauses
        self.cells.scrollToTop()

    def refresh(self, snapshot: Snapshot) -> None:
        learned, watches = snapshot.insight.learned, snapshot.insight.watches
        self.cells.total = self.cells.own + (len(learned.glue) if learned else 0)
        self.cells.flow()
        keys = [_LEARNED_KEY] if self.cells.total > self.cells.own else []
        if watches:
            keys.append(Key("watched after propagation" if watches.ahead else "watched", _watch_swatch))
        self.legend.set_keys(keys)

    def reveal(self, item: Item) -> None:
        if item.clauses:
            self.cells.scroll_to(item.clauses[0] % self.cells.count)


class _Cells(Rows):
    """The clauses run down one column and then the next. The learned ones follow the formula's own."""

    row_height = 19

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The clauses")
        self.own = self.total = 0
        self.cell_width = _NARROWEST
        self._current = -1

    def flow(self) -> None:
        """One column as long as that fits, and otherwise as many as there is room for."""
        across = max(self.width() // self.cell_width, 1)
        down = min(max(self.page if self.own <= self.page else 0, ceil(self.total / across)), self.total)
        self.set_columns([Column("", 0)] * (across if self.total > down else 1))
        self.set_count(down)

    def item_of(self, row: int) -> Item:
        """By its place among all the clauses, which in the first column is its row."""
        snapshot = self.view.snapshot
        if row >= self.own and snapshot and snapshot.insight.learned:
            return learned_item(snapshot.formula, snapshot.insight.learned, row - self.own)
        return Item(clauses=(row,))

    def item_at(self, point: QPointF) -> Item | None:
        row, column = self.row_at(point), self.columnAt(int(point.x()))
        place = self.total if row is None or column < 0 else column * self.count + row
        return self.item_of(place) if place < self.total else None

    def navigate(self, key: int) -> bool:
        keys = Qt.Key
        moves: dict[int, int] = {
            keys.Key_Up: -1,
            keys.Key_Down: 1,
            keys.Key_Left: -self.count,
            keys.Key_Right: self.count,
            keys.Key_Home: -self.total,
            keys.Key_End: self.total,
        }
        if key in moves and self.total:
            selection = self.view.selection
            at = selection.clauses[0] if selection.clauses else self._current if selection.variables else -1
            self._current = min(max(at + moves[key], 0), self.total - 1)
            self.choose(self.item_of(self._current))
            self.scroll_to(self._current % self.count)
        return key in moves

    def draw_cell(self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF) -> None:
        place, view, insight = column * self.count + row, self.view, snapshot.insight
        if place >= self.total:
            return
        item, watches = self.item_of(place), insight.watches
        if place < self.own:
            number, literals = str(place + 1), snapshot.formula.clause(place)
            watched = watches.clauses[place].tolist() if watches else []
            shade(painter, area, place in view.selection.clauses, place in view.touched.clauses)
        else:
            assert insight.learned is not None
            number, literals = (
                f"L{place - self.own + 1}",
                sorted(literals_in(insight.learned, place - self.own), key=abs),
            )
            watched = watches.learned[place - self.own].tolist() if watches else []
            shade(painter, area, item.variables == view.selection.variables, False)
        ink = colours.muted if place < self.own else colours.accent
        painting.write(
            painter,
            QRectF(area.left(), area.top(), _TILE_LEFT - 4, area.height()),
            number,
            ink,
            painting.RIGHT,
            11,
        )
        if not view.focus.hides_states:
            tile = QRectF(area.left() + _TILE_LEFT, area.top() + 5, 10, 10)
            symbols.clause_tile(painter, tile, state_of(literals, snapshot.shown_values))
        room = area.adjusted(_LITERALS_LEFT, -1, 0, -1)
        symbols.disjunction(
            painter,
            room,
            snapshot.formula,
            literals,
            snapshot.assignment,
            view.selection.variables,
            watched,
            _PIXELS,
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.flow()
        super().resizeEvent(event)
