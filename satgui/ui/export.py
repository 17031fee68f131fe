"""Any widget as a PNG or SVG picture."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QPoint
from PySide6.QtGui import QImage, QPaintDevice, QPainter, QRegion
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QWidget

from satgui.ui import dialogs
from satgui.ui.theme import colours
from solvers.formats.atomic import write_atomically

PICTURES = ("PNG image (*.png)", "SVG image (*.svg)")
_PNG_SCALE = 2


def export_picture(widget: QWidget, stem: str, without: Sequence[QWidget] = ()) -> None:
    """Ask where, and write. The window shows an OSError as a message."""
    if chosen := dialogs.ask_save(widget, "Export picture", stem, PICTURES):
        with _hidden(without):
            write_picture(widget, chosen[0])


def write_picture(widget: QWidget, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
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
    write_atomically(path, bytes(buffer.data().data()))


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
    with QPainter(device) as painter:
        painter.fillRect(widget.rect(), colours.surface)
        # A graphics view has a `render` of its own, with other arguments.
        QWidget.render(widget, painter, QPoint(), QRegion(), QWidget.RenderFlag.DrawChildren)
