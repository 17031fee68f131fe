"""Messages that float over a corner of the window, so that their coming and going moves nothing."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from satgui.ui.widgets import column

_WIDTH, _EDGE = 520, 14
_ABOVE = 58  # the timeline stays free


class Overlay(QWidget):
    """As tall as those of its parts that are shown, in the lower right of its parent."""

    def __init__(self, parent: QWidget, *parts: QWidget) -> None:
        super().__init__(parent)
        self._parts = parts
        self._layout = column(*parts, gap=4)
        self._layout.setSizeConstraint(self._layout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._layout)
        for part in parts:
            part.setProperty("floating", True)
        for watched in (parent, self, *parts):
            watched.installEventFilter(self)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kinds = QEvent.Type
        if event.type() in (kinds.ShowToParent, kinds.HideToParent, kinds.LayoutRequest, kinds.Resize) and (
            watched is not self or event.type() == kinds.LayoutRequest
        ):
            self._place()
        return False

    def _place(self) -> None:
        if (parent := self.parentWidget()) is None:
            return
        width = min(_WIDTH, parent.width() - 2 * _EDGE)
        height = (
            self._layout.totalHeightForWidth(width)
            if self._layout.hasHeightForWidth()
            else self.sizeHint().height()
        )
        if all(part.isHidden() for part in self._parts):
            height = 0
        self.setGeometry(parent.width() - width - _EDGE, parent.height() - height - _ABOVE, width, height)
        for part in self._parts:  # a part that was shown in no room has yet to lay itself out
            if layout := part.layout():
                layout.setGeometry(part.contentsRect())
        self.raise_()
