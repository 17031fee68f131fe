"""Any widget as a PNG or SVG picture."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QPoint
from PySide6.QtGui import QImage, QPaintDevice, QPainter, QRegion
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QWidget

from satgui.ui import dialogs, theme
from satgui.ui.theme import colours
from solvers.formats.atomic import write_atomically

PICTURES = ("PNG image (*.png)", "SVG image (*.svg)")
_DARK_PICTURES = ("PNG image, dark (*.png)", "SVG image, dark (*.svg)")
_PNG_SCALE = 2
_HINT = re.compile(r"\b(Click|Drag|Press|Type|click|scroll)\b|\(F\d+\)")
_drawing = False


def export_picture(widget: QWidget, stem: str, without: Sequence[QWidget] = ()) -> None:
    """Ask where, and write. It is light, for paper, unless asked otherwise. An OSError becomes a message."""
    filters = (*PICTURES, *_DARK_PICTURES) if theme.is_dark() else PICTURES
    if chosen := dialogs.ask_save(widget, "Export picture", stem, filters):
        with theme.applied("dark" if chosen[1] in _DARK_PICTURES else "light"), _hidden(without):
            write_picture(widget, chosen[0])


def write_picture(widget: QWidget, path: Path) -> None:
    write_atomically(path, picture(widget, path.suffix))


def picture(widget: QWidget, suffix: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix.lower() == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(widget.logicalDpiX())  # otherwise axes and curves get different scales
        drawing.setSize(widget.size())
        drawing.setViewBox(widget.rect())
        _render(widget, drawing)
    else:
        image = QImage(widget.size() * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_SCALE)
        _render(widget, image)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def caption(text: str) -> str:
    """For painting: in a picture, it loses the sentences that tell the user what to click or press."""
    if not _drawing:
        return text
    return " ".join(part for part in re.split(r"(?<=\.) |(?=  ·  )", text) if not _HINT.search(part))


@contextmanager
def _hidden(parts: Sequence[QWidget]) -> Iterator[None]:
    shown, focused = [part for part in parts if not part.isHidden()], QApplication.focusWidget()
    for part in shown:
        part.hide()
    QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    try:
        yield
    finally:
        for part in shown:
            part.show()
        if focused:
            focused.setFocus()


def _render(widget: QWidget, device: QPaintDevice) -> None:
    global _drawing
    _drawing = True
    try:
        with QPainter(device) as painter:
            painter.fillRect(widget.rect(), colours.surface)
            # A graphics view has a `render` of its own, with other arguments.
            QWidget.render(widget, painter, QPoint(), QRegion(), QWidget.RenderFlag.DrawChildren)
    finally:
        _drawing = False
