"""The palette of rules, each shown by its own painter."""

from dataclasses import replace
from functools import cache

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from puzzles.sudoku.encoder import Cells
from puzzles.sudoku.model import Rules, classic
from puzzles.sudoku.rules import KINDS, areas, cells, dots, outside, totals, whole
from puzzles.sudoku.rules.base import OnCell, OnEdge, Rule, WholeBoard
from satgui.sudoku import rule_painting
from satgui.sudoku.canvas import Canvas
from satgui.sudoku.geometry import Geometry
from satgui.sudoku.scene import Scene
from satgui.ui import painting, theme
from satgui.ui.theme import colours
from satgui.ui.widgets import tooltip

_COLUMNS = 9
_ROW_HEIGHT = 28
_SAMPLE_SIDE = 40  # of a cell, before a sample is scaled to fit
_ICONS: dict[type[Rule] | None, str] = {
    None: "puzzle-outline",
    whole.AntiKnight: "chess-knight",
    whole.AntiKing: "chess-king",
    whole.DisjointGroups: "dots-grid",
    dots.NonConsecutive: "circle-off-outline",
    dots.AllRatios: "circle-multiple",
    dots.AllXV: "alpha-x-box-outline",
}

Kind = type[Rule] | None  # None stands for the regions


class Palette(QListWidget):
    """Arrows go through it, and typing a rule's name finds it."""

    chosen = Signal(object)
    pressed_again = Signal()  # by a click, Enter or Space

    def __init__(self) -> None:
        super().__init__()
        self.kinds: list[Kind] = [None, *KINDS.values()]
        self.used: set[Kind] = set()
        for kind in self.kinds:
            item = QListWidgetItem(title_of(kind), self)
            item.setToolTip(
                tooltip(f"{title_of(kind)}\n{kind.meaning if kind else 'Jigsaw shapes in place of boxes.'}")
            )
        self.setAccessibleName("Palette of rules")
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setItemDelegate(_Delegate(self))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(-(-len(self.kinds) // _COLUMNS) * _ROW_HEIGHT + 2)
        self.setMinimumWidth(_COLUMNS * 24)
        self.currentRowChanged.connect(lambda row: self.chosen.emit(self.kinds[row]))
        self.itemClicked.connect(lambda: self.pressed_again.emit())

    def show_state(self, kind: Kind, rules: Rules) -> None:
        self.used = {*map(type, rules.extras), *([None] if rules.jigsaw else [])}
        self.blockSignals(True)
        self.setCurrentRow(self.kinds.index(kind))
        self.blockSignals(False)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setGridSize(QSize((self.viewport().width() - 1) // _COLUMNS, _ROW_HEIGHT))
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.pressed_again.emit()
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    def __init__(self, palette: Palette) -> None:
        super().__init__(palette)
        self._palette = palette

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return self._palette.gridSize()

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        kind, area = self._palette.kinds[index.row()], QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5)
        current = index.row() == self._palette.currentRow()
        hovered = option.state & QStyle.StateFlag.State_MouseOver
        rim = (
            colours.text
            if current and self._palette.hasFocus()
            else colours.accent
            if current
            else colours.border
        )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        fill = colours.accent_soft if current else colours.hover if hovered else None
        painting.box(painter, area, fill, painting.pen(rim))
        draw_sample(painter, area.adjusted(3, 3, -3, -3), kind)
        if kind in self._palette.used:
            painting.dot(painter, area.adjusted(0, 4, -4, 0).topRight(), 3, colours.good, colours.surface)
        painter.restore()


def title_of(kind: Kind) -> str:
    noun = kind.noun.removesuffix(" rule") if kind else "regions"
    return noun[0].upper() + noun[1:]


def draw_sample(painter: QPainter, area: QRectF, kind: Kind) -> None:
    if kind is None or kind not in rule_painting.PAINTERS:
        theme.icon(_ICONS.get(kind, "grid")).paint(painter, area.adjusted(2, 2, -2, -2).toRect())
        return
    rules, window = _sample(kind.keyword)
    scale = min(area.width(), area.height()) / window.width() / _SAMPLE_SIDE
    painter.save()
    painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
    painter.translate(area.center())
    painter.scale(scale, scale)
    painter.translate(-window.center() * _SAMPLE_SIDE)
    canvas = Canvas(painter, Geometry(rules.size, 0, 0, _SAMPLE_SIDE, 0, 1.2 / scale), colours)
    for layer in [*rule_painting.Layer] * 2:  # twice, since a thin film would hardly show
        rule_painting.paint(canvas, rules, layer, Scene())
    painter.restore()


@cache
def _sample(keyword: str) -> tuple[Rules, QRectF]:
    """A rule near the corner of a 4×4 board, and the square around it, in cells."""
    kind, path = KINDS[keyword], Cells((0, 1, 5))
    rules, value, window = classic(4), kind.usual(4), QRectF(0.05, 0.05, 1.9, 1.9)
    if issubclass(kind, WholeBoard):
        window = QRectF(1.5, 1.5, 1, 1)
    elif issubclass(kind, outside.LittleKiller):
        path, value, window = (0, 5), 7, QRectF(-0.75, -0.75, 0.75, 0.75)
    elif issubclass(kind, outside.Outside):
        path, value, window = (0, 4), 3, QRectF(0.14, -0.78, 0.72, 0.72)
    elif kind is cells.Allowed:
        return rules.with_rules([cells.Allowed((0,), digits=(1, 2, 4))]), QRectF(0.25, 0.59, 0.5, 0.5)
    elif kind is areas.Quadruple:
        return rules.with_rules([areas.Quadruple((0, 1, 4, 5), digits=(1, 2, 4))]), QRectF(
            0.68, 0.68, 0.64, 0.64
        )
    elif issubclass(kind, OnEdge):
        path, window = (0, 1), QRectF(0.77, 0.27, 0.46, 0.46)
    elif kind in (cells.ColumnIndexer, cells.RowIndexer, cells.BoxIndexer):
        path, window = (0,), QRectF(0.68, 0, 0.32, 0.32)
    elif issubclass(kind, OnCell):
        path, window = (5,), QRectF(1, 1, 1, 1)
    elif kind is areas.Cage:
        path, value, window = (0,), 4, QRectF(0, 0, 1, 1)
    elif kind is areas.Clone:
        return replace(rules, extras=(areas.Clone((0, 5)),)), QRectF(0, 0, 2, 2)
    elif kind is totals.Arrow:
        path = (4, 1)
    return rules.with_rules(kind.drawn(rules, path, value)), window
