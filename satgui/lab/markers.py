"""A series' look. Each has a marker of its own shape, so that colour is never the only signal."""

import math

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap, QPolygonF

from satgui.ui.theme import colours


def _star(corners: int, turn: float, outer: float, inner: float | None = None) -> list[tuple[float, float]]:
    radii = [outer] * corners if inner is None else [outer, inner] * corners
    angles = [math.tau * (place / len(radii) + turn) for place in range(len(radii))]
    return [
        (radius * math.sin(angle), -radius * math.cos(angle))
        for radius, angle in zip(radii, angles, strict=True)
    ]


_SHAPES = (
    _star(20, 0, 1),
    _star(4, 1 / 8, 1.25),
    _star(3, 0, 1.35),
    _star(4, 0, 1.3),
    _star(3, 1 / 2, 1.35),
    _star(4, 1 / 8, 1.6, 0.6),
    _star(5, 0, 1.5, 0.7),
    _star(3, 1 / 4, 1.35),
)


def colour_of(style: int) -> QColor:
    return colours.faint if style < 0 else colours.series[style % len(colours.series)]


def draw_marker(
    painter: QPainter, x: float, y: float, style: int, radius: float = 4, hollow: bool = False
) -> None:
    colour = colour_of(style)
    painter.setPen(QPen(colour, 1.3) if hollow else QPen(colours.surface, 0.8))
    painter.setBrush(colours.surface if hollow else colour)
    shape = _SHAPES[style % len(_SHAPES)]
    painter.drawPolygon(QPolygonF([QPointF(x + radius * dx, y + radius * dy) for dx, dy in shape]))


def marker_icon(style: int | None, hollow: bool = False) -> QIcon:
    """Blank for None, so that rows stay aligned."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    if style is not None:
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(3, 3)
            draw_marker(painter, 8, 8, style, 4.6, hollow)
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
