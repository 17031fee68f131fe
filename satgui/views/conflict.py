"""The implication graph as it grows, and at a conflict its analysis, from the cut to the backjump."""

from functools import partial
from itertools import pairwise
from time import monotonic
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QResizeEvent
from PySide6.QtWidgets import QSplitter

from satgui.engine.snapshot import Activity, Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key, line_key
from satgui.ui.theme import colours, faded
from satgui.views import implications, symbols
from satgui.views.diagram import Diagram
from satgui.views.implications import FALSE_CLAUSE, Drawing
from satgui.views.search_view import SearchView, is_fast
from satgui.views.table import Column, Table
from satgui.views.trail import literal_chip, reason_keys
from satgui.views.wording import Item, learned_index, learned_item, source
from satgui.workbench.focus import Focus
from solvers.arrays import Array
from solvers.formula import Formula
from solvers.insight import LEARNED, Conflict, Implication, Insight
from solvers.wording import counted

_SECONDS_PER_GRAPH = 0.5  # during a fast run
_ROW, _CHIP, _ARROW = 25, 19, 20
_CURVED_UP_TO = 60  # arrows; curves are slow to draw
_CROWD = 20
_MOST_WRITTEN = 40


def _earlier_chip(painter: QPainter, area: QRectF) -> None:
    painting.box(painter, area, colours.hover)


def _learned_mark(painter: QPainter, area: QRectF) -> None:
    painting.box(painter, QRectF(area.right() - 4, area.top(), 4, area.height()), symbols.HEAT, radius=2)


_EARLIER_KEY = Key("from @level", _earlier_chip, width=16)
_ANALYSIS_KEYS = [Key("learned", _learned_mark, width=4), line_key("cut", colours.bad, 1.5, dashed=True)]


class _Tag(NamedTuple):
    """The clause of a node's arrows."""

    number: str
    name: str
    item: Item


def _tag(snapshot: Snapshot, node: Implication) -> _Tag | None:
    if node.reason >= 0:
        return _Tag(
            str(node.reason + 1), snapshot.formula.clause_name(node.reason), Item(clauses=(node.reason,))
        )
    learned, forced = snapshot.insight.learned, [node.literal] if node.literal else []
    index = (
        learned_index(learned, [*forced, *(-cause for cause in node.causes)])
        if node.reason == LEARNED
        else None
    )
    if learned is None or index is None:
        return None
    return _Tag(f"L{index + 1}", f"learned {index + 1:,}", learned_item(snapshot.formula, learned, index))


def _tag_width(text: str) -> float:
    return painting.text_width(text, 10) + 8


def _draw_tag(painter: QPainter, area: QRectF, text: str = "", selected: bool = False) -> None:
    painting.box(painter, area, colours.surface, painting.pen(colours.text if selected else colours.faint), 6)
    painting.write(painter, area, text, colours.text if selected else colours.muted, painting.CENTRE, 10)


_TAG_KEY = Key("reason", partial(_draw_tag, text="n"), width=15, height=13)


class ConflictView(SearchView):
    title = "Conflict"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.diagram, self.steps = _ImplicationDiagram(self), _Analysis(self)
        self._split = QSplitter(Qt.Orientation.Vertical, handleWidth=6, childrenCollapsible=False)
        self._split.addWidget(self.diagram)
        self._split.addWidget(self.steps)
        self._split.setStretchFactor(0, 3)
        self._split.setStretchFactor(1, 1)
        self.lay_out((self._split, 1))

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return snapshot.insight.trail is not None

    def start(self, formula: Formula) -> None:
        self._insight: Insight | None = None
        self._drawn_at = -np.inf

    def refresh(self, snapshot: Snapshot) -> None:
        insight, formula, fast = snapshot.insight, snapshot.formula, is_fast(snapshot)
        if insight is self._insight or (fast and monotonic() < self._drawn_at + _SECONDS_PER_GRAPH):
            return
        self._insight, self._drawn_at, conflict = insight, monotonic(), None if fast else insight.conflict
        drawing = (
            implications.of_conflict(conflict) if conflict else implications.of_latest_level(formula, insight)
        )
        self.steps.show_conflict(snapshot, conflict)
        self.diagram.show_drawing(snapshot, drawing, conflict)
        self._share_height()
        if conflict is None:
            level = f"What level {drawing.nodes[-1].level:,} has forced so far. " if drawing.nodes else ""
            self.summary = (
                f"{level}F7 runs to the next conflict." if snapshot.activity == Activity.PAUSED else level
            )
        else:
            self.summary = (
                f"Conflict at level {conflict.level:,}. An arrow leads from a cause to what it forces."
            )
        if drawing.omitted:
            self.summary = (
                self.summary.rstrip() + f" {counted(drawing.omitted, 'earlier literal')} not drawn."
            )
        learning = _ANALYSIS_KEYS if conflict and conflict.learned else []
        self.legend.set_keys([*reason_keys(snapshot), _EARLIER_KEY, _TAG_KEY, *learning])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()

    def _share_height(self) -> None:
        """The analysis gets whole lines, and at most half of the room."""
        height, line = self._split.height() - self._split.handleWidth(), self.steps.row_height
        lines = min(self.steps.count, max(height // 2 // line, 2))
        self._split.setSizes([height - lines * line, lines * line])

    def reveal(self, item: Item) -> None:
        if item is self.selection:
            for node, each in enumerate(self.diagram.drawing.nodes):
                if item.variables == (abs(each.literal) - 1,):
                    self.diagram.bring_into_sight(node)


class _ImplicationDiagram(Diagram):
    drawing: Drawing

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The implication graph")
        self.zoom = 1
        self.setMinimumHeight(80)

    def show_drawing(self, snapshot: Snapshot, drawing: Drawing, conflict: Conflict | None) -> None:
        formula = snapshot.formula
        heads = {arrow[-1] for arrow in drawing.arrows}
        self._tags = {node: tag for node in heads if (tag := _tag(snapshot, drawing.nodes[node]))}
        self._tag_areas: dict[int, QRectF] = {}
        tag_width = max((_tag_width(tag.number) for tag in self._tags.values()), default=0)
        self.drawing, self._conflict, self.current = drawing, conflict, -1
        self._level = max((node.level for node in drawing.nodes), default=0)
        self._labels = [
            "conflict"
            if node.literal == FALSE_CLAUSE
            else formula.literal_name(node.literal) + (f" @{node.level}" if node.level < self._level else "")
            for node in drawing.nodes
        ]
        self._widths = [min(max(painting.text_width(text, 11) + 12, 34), 200) for text in self._labels]
        widest = max(self._widths, default=0)
        self.points = drawing.points[: len(drawing.nodes)]
        gaps = np.array([drawing.columns - 1, drawing.rows - 1])
        self.needed, self.ample = (
            gaps * (widest + tag_width + _ARROW, _ROW),
            gaps * (widest + 130, 2.4 * _ROW),
        )
        self.margin = np.array([widest / 2 + 8, 28 if drawing.cut else 16])
        literals = [node.literal for node in drawing.nodes]
        uip = self._uip = (
            literals.index(conflict.uip) if conflict and conflict.uip and conflict.uip in literals else None
        )
        self.centre = np.array([1.0, 0.5])
        if drawing.cut and uip is not None:
            self.centre = np.array(
                [drawing.cut + 0.2 * self.room[0] / self.extent[0], drawing.points[uip, 1]]
            )

    def item_of(self, node: int) -> Item:
        literal, reason = self.drawing.nodes[node].literal, self.drawing.nodes[node].reason
        if literal != FALSE_CLAUSE:
            return Item((abs(literal) - 1,))
        return (
            Item(clauses=(reason,))
            if reason >= 0
            else Item(note="The false clause is not one of the formula's.")
        )

    def item_at(self, point: QPointF) -> Item | None:
        tagged = [self._tags[node].item for node, area in self._tag_areas.items() if area.contains(point)]
        return tagged[0] if tagged else super().item_at(point)

    def size_of(self, node: int) -> tuple[float, float]:
        return (self._widths[node], _CHIP) if self.roomy else (9, 9)

    def draw_nodes(self, painter: QPainter, snapshot: Snapshot) -> None:
        drawing, conflict, roomy = self.drawing, self._conflict, self.roomy
        if not drawing.nodes:
            self.explain_emptiness(
                painter, "Nothing is assigned. Press Step (F10), or F7 for the next conflict."
            )
            return
        pixels = self.pixels(drawing.points)
        cut = drawing.cut and float(self.pixels(np.array([drawing.cut, 0]))[0])
        if cut is not None:
            self._draw_cut(painter, cut)
        reaches = [width / 2 if roomy else 4.5 for width in self._widths]
        texts = self._place_tags(pixels, reaches) if roomy else {}
        self._tag_areas = {node: area for node, area in self._tag_areas.items() if node in texts}
        self._draw_arrows(painter, (pixels + 0.5).tolist(), reaches + [0] * (len(pixels) - len(reaches)))
        for node, text in texts.items():
            _draw_tag(
                painter,
                self._tag_areas[node],
                text,
                self._tags[node].item.clauses == self.view.selection.clauses != (),
            )
        for node in np.flatnonzero(self.in_sight(pixels[: len(reaches)])).tolist():
            each, (x, y), half = drawing.nodes[node], pixels[node].tolist(), _CHIP / 2 if roomy else 4.5
            area = QRectF(round(x - reaches[node]), y - half + 0.5, round(2 * reaches[node]), 2 * half)
            text = self._labels[node] if roomy else ""
            if each.literal == FALSE_CLAUSE:
                painting.box(painter, area, colours.bad)
                painting.write(painter, area, text, colours.on_accent, painting.CENTRE, 11)
                continue
            if each.level < self._level:
                _earlier_chip(painter, area)
                painting.write(painter, area.adjusted(3, 0, -3, 0), text, align=painting.CENTRE, pixels=11)
            else:
                literal_chip(painter, area, each.reason, text, 11)
            if conflict and -each.literal in conflict.learned:
                _learned_mark(painter, area)
            if (
                conflict is None
                or abs(each.literal) - 1 not in self.view.touched.variables
                or any(self.view.selection)
            ):
                self.mark(painter, area, self.item_of(node))
        if cut is not None:
            self._name_sides(painter, cut)
        if self._uip is not None:
            self._flag_uip(painter, self.area_of(self._uip, *pixels[self._uip].tolist()))

    def _place_tags(self, pixels: Array, reaches: list[float]) -> dict[int, str]:
        """All the arrows into a node come from one clause, so they meet in its tag. Returns their texts."""
        gap = float(self.extent[0]) / max(self.drawing.columns - 1, 1) - 2 * max(reaches) - _ARROW
        by_name = all(_tag_width(tag.name) <= gap for tag in self._tags.values())
        texts = {node: tag.name if by_name else tag.number for node, tag in self._tags.items()}
        for node, text in texts.items():
            (x, y), width = pixels[node].tolist(), _tag_width(text)
            self._tag_areas[node] = QRectF(x - reaches[node] - 8 - width, y - 6, width, 13)
        return texts

    def _flag_uip(self, painter: QPainter, area: QRectF) -> None:
        painting.box(painter, area.adjusted(-1, -1, 1, 1), None, painting.pen(symbols.HEAT, 2), 5)
        flag = QRectF(area.center().x() - 24, area.top() - 12, 48, 12)
        painting.box(painter, flag, symbols.HEAT, radius=3)
        painting.write(painter, flag, "first UIP", QColor("black"), painting.CENTRE, 10, bold=True)

    def _draw_cut(self, painter: QPainter, x: float) -> None:
        painter.fillRect(QRectF(x, 0, self.width() - x, self.height()), faded(colours.bad, 0.06))
        painter.setPen(painting.pen(colours.bad, 1.5, dashed=True))
        painter.drawLine(QLineF(x, 0, x, self.height()))

    def _name_sides(self, painter: QPainter, x: float) -> None:
        for text, colour, side in (("reason side", colours.muted, -1), ("conflict side", colours.bad, 1)):
            width = painting.text_width(text, 11) + 6
            area = QRectF(x + side * (width / 2 + 3) - width / 2, 0, width, 15)
            painting.box(painter, area, colours.surface, radius=3)
            painting.write(painter, area, text, colour, painting.CENTRE, 11)

    def _draw_arrows(self, painter: QPainter, pixels: list[list[float]], reaches: list[float]) -> None:
        """Each leaves a node's right edge and meets the next one's left."""
        curved = len(self.drawing.arrows) <= _CURVED_UP_TO and not (
            self.view.snapshot and is_fast(self.view.snapshot)
        )
        lane = max(reaches) * 0.8
        for emphasis, colour in enumerate((colours.border, colours.faint, colours.text)):
            arrows = [arrow for arrow in self.drawing.arrows if self._emphasis(arrow) == emphasis]
            path, lines = QPainterPath(), []
            for tail, head in {leg for arrow in arrows for leg in pairwise(arrow)}:
                (left, start), (right, end) = pixels[tail], pixels[head]
                left, right = (
                    left + (reaches[tail] or lane),
                    right - (reaches[head] + 4 if reaches[head] else lane),
                )
                if tag := self._tag_areas.get(head):
                    lines.append(QLineF(tag.right(), end, right, end))
                    right = tag.left()
                if curved:
                    path.moveTo(left, start)
                    path.cubicTo((left + right) / 2, start, (left + right) / 2, end, right, end)
                else:
                    lines.append(QLineF(left, start, right, end))
                if not reaches[head]:
                    lines.append(QLineF(right, end, right + 2 * lane, end))
            painter.strokePath(path, painting.pen(colour))
            painter.setPen(painting.pen(colour))
            painter.drawLines(lines)
            painter.setBrush(colour)
            for head in {arrow[-1] for arrow in arrows}:
                x, y = pixels[head][0] - reaches[head] - 1, pixels[head][1]
                painter.drawPolygon([QPointF(x, y), QPointF(x - 5, y - 2.5), QPointF(x - 5, y + 2.5)])

    def _emphasis(self, arrow: list[int]) -> int:
        """A selected node's arrows stand out. In a crowd, those from earlier levels recede."""
        tail, head = self.drawing.nodes[arrow[0]], self.drawing.nodes[arrow[-1]]
        if any(self.view.selection.variables == (abs(end.literal) - 1,) for end in (tail, head)):
            return 2
        return int(tail.level == self._level or len(self.drawing.arrows) <= _CROWD)


class _Analysis(Table):
    """From the false clause to the backjump. Selecting a line marks its clause in the graph."""

    row_height = 18

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The analysis of the conflict", titled=False)
        # What is done, with what, and the clause after it.
        self.lines: list[tuple[str, str, tuple[int, ...]]] = []

    def show_conflict(self, snapshot: Snapshot, conflict: Conflict | None) -> None:
        self.lines, self.current = _lines(snapshot, conflict) if conflict else [], -1
        self.setVisible(bool(self.lines))
        if self.lines:
            sample = self.lines[-_MOST_WRITTEN:]
            widths = (
                max(painting.text_width(line[part], bold=part == 0) for line in sample) + 14
                for part in (0, 1)
            )
            self.set_columns([*(Column("", width) for width in widths), Column("", 0)])
        self.set_count(len(self.lines))
        self.scrollToBottom()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollToBottom()

    def item_of(self, row: int) -> Item:
        what, detail, clause = self.lines[row]
        written = self.view.snapshot.formula.disjunction(clause) if self.view.snapshot else ""
        return Item(tuple(abs(literal) - 1 for literal in clause), note=f"{what}, {detail}: {written}")

    def is_among(self, item: Item, others: Item) -> bool:
        return self.current >= 0 and item == self.item_of(self.current) and super().is_among(item, others)

    def draw_content(
        self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF
    ) -> None:
        what, detail, clause = self.lines[row]
        outcome = not what.startswith(("Resolve", "False", "Minimise"))
        if column == 0:
            painting.write(painter, area, what, bold=outcome)
        elif column == 1:
            painting.write(painter, area, detail, colours.muted)
        elif clause or not outcome:
            painting.write(painter, area, snapshot.formula.disjunction(clause, _MOST_WRITTEN), bold=outcome)


def _lines(snapshot: Snapshot, conflict: Conflict) -> list[tuple[str, str, tuple[int, ...]]]:
    formula = snapshot.formula

    def name_of(reason: int, literals: tuple[int, ...]) -> str:
        index = learned_index(snapshot.insight.learned, literals) if reason == LEARNED else None
        return source(formula, reason) if index is None else f"learned {index + 1:,}"

    reasons = {abs(node.literal) - 1: node.reason for node in conflict.nodes}
    lines = [("False clause", name_of(conflict.reason, conflict.clause), conflict.clause)]
    for step in conflict.resolutions:
        name = formula.variable_name(step.variable)
        reason = f"{name_of(reasons[step.variable], step.reason)}: {formula.disjunction(step.reason, 6)}"
        lines.append((f"Resolve on {name}", f"with {reason}", step.resolvent))
    if conflict.learned:
        dropped = len(lines[-1][2]) - len(conflict.learned)
        lines.append(
            (
                "Learn",
                f"less {dropped:,} redundant" if dropped else "to forbid these causes",
                conflict.learned,
            )
        )
        lines.append((f"Backjump to level {conflict.backjump:,}", "where it forces", conflict.learned[:1]))
    elif conflict.level:
        lines.append((f"Backtrack to level {conflict.backjump:,}", "for the other branch", ()))
    else:
        lines.append(("The search ends", "no decision to undo", ()))
    return lines
