"""Small pictures that are drawn once and then copied: antialiased outlines are too slow for every frame."""

from collections.abc import Callable, Hashable, Iterable
from math import ceil

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPaintEngine, QPainter, QPixmap, QPixmapCache

from satgui.ui.theme import colours

_MARGIN = 4  # for outlines and eaves that reach past the rectangle


def stamp(
    painter: QPainter,
    corners: Iterable[QPointF],
    size: QSizeF,
    key: Hashable,
    draw: Callable[[QPainter, QRectF], object],
) -> None:
    """Draw the same picture at each corner. The key must tell apart all that `draw` depends on."""
    if painter.paintEngine().type() != QPaintEngine.Type.Raster:  # an SVG stays a drawing
        for corner in corners:
            draw(painter, QRectF(corner, size))
        return
    ratio = painter.deviceTransform().m11()
    name = repr((key, size.toTuple(), ratio, painter.font().key(), colours.surface.rgb()))
    if not QPixmapCache.find(name, picture := QPixmap()):
        picture = QPixmap(*(ceil((side + 2 * _MARGIN) * ratio) for side in (size.width(), size.height())))
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as inner:
            inner.setRenderHint(QPainter.RenderHint.Antialiasing)
            inner.setFont(painter.font())
            draw(inner, QRectF(QPointF(_MARGIN, _MARGIN), size))
        QPixmapCache.insert(name, picture)
    painter.translate(-_MARGIN, -_MARGIN)
    for corner in corners:
        painter.drawPixmap(corner, picture)
    painter.translate(_MARGIN, _MARGIN)
