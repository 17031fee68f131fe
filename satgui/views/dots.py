"""Many coloured dots at once: as shapes while they are few, and as one image beyond that."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from satgui.ui import painting
from solvers.arrays import Array

_MOST_SHAPES = 1200
_LARGEST_SQUARE = 12


def draw_dots(
    painter: QPainter, pixels: Array, shades: Array, palette: Sequence[QColor], size: float
) -> None:
    """Where dots overlap, the one whose shade comes later in the palette shows."""
    area = painter.window()
    x, y = pixels[:, 0], pixels[:, 1]
    seen = np.flatnonzero((x >= 0) & (x < area.width()) & (y >= 0) & (y < area.height()))
    if len(seen) <= _MOST_SHAPES:
        for shade in np.unique(shades[seen]).tolist():
            painter.setPen(painting.pen(palette[shade], size))
            painter.drawPoints([QPointF(*point) for point in pixels[seen[shades[seen] == shade]].tolist()])
        return
    side = min(max(int(size), 1), _LARGEST_SQUARE)
    width, height = area.width() + side, area.height() + side
    cells = np.zeros(height * width, np.uint8)
    np.maximum.at(
        cells, y[seen].astype(np.intp) * width + x[seen].astype(np.intp), shades[seen].astype(np.uint8) + 1
    )
    for shift in (1, width):  # each dot grows into a square
        for _ in range(side - 1):
            cells[shift:] = np.maximum(cells[shift:], cells[:-shift])
    image = QImage(cells.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable([0, *(colour.rgba() for colour in palette)])
    painter.drawImage(QRectF(-(side // 2), -(side // 2), width, height), image)
