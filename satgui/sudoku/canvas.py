"""Strokes, shapes and words on a board, measured in cells, in the colours of a theme or of paper."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from puzzles.sudoku.drawings import Drawing
from satgui.sudoku.geometry import Geometry, outline
from satgui.ui.painting import mix, pen
from satgui.ui.theme import Colours, faded, font

LEGIBLE = 7  # pixels
PAPER = Colours(
    surface=QColor("white"),
    strong_border=QColor("#808080"),
    text=QColor("black"),
    muted=QColor("#404040"),
    accent=QColor("#505050"),
    good=QColor("#505050"),
    series=[QColor("white") for _ in range(8)],
)

_GREY = 30  # the saturation below which a setter's colour follows the theme


class Canvas:
    def __init__(self, painter: QPainter, geometry: Geometry, colours: Colours) -> None:
        self.painter, self.geometry, self.colours, self.side = painter, geometry, colours, geometry.cell

    @property
    def dark(self) -> bool:
        return self.colours.surface.lightness() < 128

    def centre(self, *cells: int) -> QPointF:
        return sum((self.geometry.squares[cell].center() for cell in cells), QPointF()) / len(cells)

    def centres(self, cells: Iterable[int]) -> list[QPointF]:
        return [self.centre(cell) for cell in cells]

    def soft(self, colour: QColor, strength: float) -> QColor:
        """Opaque, so that shapes may overlap."""
        return mix(self.colours.surface, colour, strength)

    def fill(self, cells: Iterable[int], colour: QColor) -> None:
        for cell in cells:
            self.painter.fillRect(self.geometry.squares[cell], colour)

    def pen(self, colour: QColor, width: float) -> QPen:
        return pen(colour, max(self.geometry.pixel, width * self.side))

    def stroke(
        self, points: Sequence[QPointF], colour: QColor, width: float, dashes: Sequence[float] = ()
    ) -> None:
        made = self.pen(colour, width)
        if dashes:
            made.setDashPattern(dashes)
        self.painter.setPen(made)
        self.painter.drawPolyline(QPolygonF([*points, points[-1] + QPointF(0.01, 0)]))

    def disc(self, centre: QPointF, radius: float, fill: QColor | None, rim: QPen | None = None) -> None:
        self._use(fill, rim)
        self.painter.drawEllipse(centre, radius * self.side, radius * self.side)

    def square(self, centre: QPointF, radius: float, fill: QColor | None, rim: QPen | None = None) -> None:
        reach = QPointF(radius, radius) * self.side
        self._use(fill, rim)
        self.painter.drawRect(QRectF(centre - reach, centre + reach))

    def head(self, tail: QPointF, tip: QPointF, colour: QColor, width: float, length: float = 0.2) -> None:
        """Of an arrow that comes from the tail."""
        barbs = [QLineF(tip, tail), QLineF(tip, tail)]
        for barb, turn in zip(barbs, (38, -38), strict=True):
            barb.setLength(length * self.side)
            barb.setAngle(barb.angle() + turn)
        self.stroke([barbs[0].p2(), tip, barbs[1].p2()], colour, width)

    def towards(self, start: QPointF, end: QPointF, distance: float) -> QPointF:
        line = QLineF(start, end)
        return line.pointAt(distance * self.side / line.length()) if line.length() else start

    def text(
        self, centre: QPointF, text: str, height: float, colour: QColor, bold: bool = False, room: float = 0
    ) -> None:
        """Centred on its capitals, and made smaller if it is wider than the room."""
        sized = font(max(1, round(height * self.side)), bold)
        if room and (width := QFontMetricsF(sized).horizontalAdvance(text)) > room * self.side:
            sized.setPixelSize(max(1, int(sized.pixelSize() * room * self.side / width)))
        metrics = QFontMetricsF(sized)
        self.painter.setFont(sized)
        self.painter.setPen(colour)
        self.painter.drawText(
            centre + QPointF(-metrics.horizontalAdvance(text), metrics.capHeight()) / 2, text
        )

    def cage(self, cells: Sequence[int], label: str, colour: QColor, ink: QColor, depth: int = 0) -> QRectF:
        """Returns where the label stands. Cages that overlap lie at different depths."""
        geometry, painter = self.geometry, self.painter
        width = geometry.whole(max(0.9, self.side / 60))
        inset = geometry.whole(self.side * (0.085 + 0.05 * depth))
        dashed = QPen(colour, width, c=Qt.PenCapStyle.FlatCap)
        dashed.setDashPattern([3, 2])
        painter.setFont(font(max(LEGIBLE, round(self.side * 0.23)), bold=True))
        metrics = QFontMetricsF(painter.font())
        corner = geometry.squares[min(cells)].topLeft() + QPointF(0.064, 0.077) * self.side
        corner += QPointF(0.3 * depth * self.side, 0)
        room = QRectF(corner.x(), corner.y(), metrics.horizontalAdvance(label) + 1.5, metrics.capHeight() + 2)
        crisp = geometry.pixel / 2 * (round(width / geometry.pixel) % 2)
        lines = outline(geometry, frozenset(cells), inset)
        painter.setPen(dashed)
        painter.drawLines(
            [(_clear_of(room, line) if label else line).translated(crisp, crisp) for line in lines]
        )
        if depth and label:
            painter.fillRect(room, self.colours.surface)
        painter.setPen(ink)
        painter.drawText(corner + QPointF(0, metrics.capHeight()), label)
        return room

    def pill(self, area: QRectF, text: str, colour: QColor) -> None:
        """In the painter's font."""
        self._use(colour, None)
        self.painter.drawRoundedRect(area, 3, 3)
        self.painter.setPen(self.colours.on_accent)
        self.painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)

    def drawing(self, drawing: Drawing) -> None:
        """As its setter drew it."""
        geometry, painter = self.geometry, self.painter
        points = [geometry.point(*point) for point in drawing.points]
        stroke, fill = self._theirs(drawing.stroke), self._theirs(drawing.fill)
        ink = self._theirs(drawing.ink) or self.colours.text
        if drawing.shape in ("line", "arrow"):
            self.stroke(points, stroke or self.colours.muted, drawing.width)
            if drawing.shape == "arrow" and len(points) > 1:
                self.head(points[-2], points[-1], stroke or self.colours.muted, drawing.width)
        elif drawing.shape == "cage":
            if cells := [cell for point in points if (cell := geometry.cell_at(point)) is not None]:
                self.cage(cells, drawing.text, stroke or self.colours.muted, ink)
        else:
            painter.save()
            painter.translate(geometry.point(*drawing.centre))
            painter.rotate(drawing.angle)
            reach = QPointF(drawing.width, drawing.height) * self.side / 2
            if fill and is_shading(drawing):
                fill = faded(fill, fill.alphaF() / 2)
            self._use(fill, self.pen(stroke, 0.025) if stroke else None)
            if drawing.shape == "circle":
                radius = min(reach.x(), reach.y())
                painter.drawRoundedRect(QRectF(-reach, reach), radius, radius)
            elif drawing.shape == "rectangle":
                painter.drawRect(QRectF(-reach, reach))
            height = drawing.height if drawing.shape == "text" else 0.7 * drawing.height
            rows = drawing.text.splitlines()
            for number, row in enumerate(rows):
                down = (number - (len(rows) - 1) / 2) * height * self.side
                self.text(QPointF(0, down), row, height, ink, room=drawing.width)
            painter.restore()

    def _theirs(self, name: str) -> QColor | None:
        """Setters draw on white. On a dark board, their greys are turned over and their colours dimmed."""
        if not name:
            return None
        figures = name[1:] if len(name) > 5 else "".join(2 * figure for figure in name[1:])
        colour = QColor(*bytes.fromhex(figures))
        if not self.dark:
            return colour
        if colour.hsvSaturation() < _GREY:
            return faded(self.soft(self.colours.text, round(1 - colour.lightnessF(), 2)), colour.alphaF())
        return faded(self.soft(colour, 0.65), colour.alphaF())

    def _use(self, fill: QColor | None, rim: QPen | None) -> None:
        self.painter.setPen(rim or Qt.PenStyle.NoPen)
        self.painter.setBrush(fill or Qt.BrushStyle.NoBrush)


def is_shading(drawing: Drawing) -> bool:
    """Whether it belongs under the lines of the grid."""
    return drawing.shape == "rectangle" and min(drawing.width, drawing.height) >= 1


def _clear_of(room: QRectF, line: QLineF) -> QLineF:
    """A cage's line, shortened if it starts under the total."""
    if not room.adjusted(-1, -1, 0, 0).contains(line.p1()):
        return line
    start = QPointF(room.right(), line.y1()) if line.dx() > line.dy() else QPointF(line.x1(), room.bottom())
    return QLineF(start, line.p2())
