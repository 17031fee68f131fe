"""Tab follows the layout. Left to itself, Qt follows the order in which widgets happened to be added."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractScrollArea, QLayout, QScrollArea, QSplitter, QTabWidget, QWidget


def order_tabs(*roots: QWidget | None) -> None:
    for first, second in pairwise(stop for root in roots for stop in _stops(root)):
        QWidget.setTabOrder(first, second)


def _stops(widget: QWidget | None) -> Iterator[QWidget]:
    if widget is None:
        return
    if isinstance(widget, QTabWidget):
        # As its bar's proxy it is a second stop, out of order, which skips all that comes before the bar.
        widget.setFocusProxy(None)  # type: ignore[arg-type]
        widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.focusProxy() is None:
        yield widget
    parts: list[QWidget | None] = []
    if isinstance(widget, QTabWidget):
        parts = [widget.tabBar(), *map(widget.widget, range(widget.count())), widget.cornerWidget()]
    elif isinstance(widget, QSplitter):
        parts = list(map(widget.widget, range(widget.count())))
    elif isinstance(widget, QScrollArea):
        parts = [widget.widget()]
    elif not isinstance(widget, QAbstractScrollArea):
        parts = list(_laid_out(widget.layout()))
    for part in parts:
        yield from _stops(part)


def _laid_out(layout: QLayout | None) -> Iterator[QWidget]:
    for item in map(layout.itemAt, range(layout.count())) if layout else ():
        if item and (widget := item.widget()):
            yield widget
        elif item:
            yield from _laid_out(item.layout())
