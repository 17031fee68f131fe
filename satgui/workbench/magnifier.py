"""Shows a widget enlarged, with all that is in it, for a projector. It stays live, and its text sharp."""

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QPainter, QResizeEvent, QTransform
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QWidget

_LEAST_SCALE = 1.35
_ROOM = QSizeF(940, 480)  # a larger screen gets larger type, as long as this much stays in sight


class Magnifier(QGraphicsView):
    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(self.Shape.NoFrame)
        self.setAccessibleName("Presentation")
        self.setAcceptDrops(False)  # they are for the window
        self.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content.setParent(None)
        self._proxy = self.scene().addWidget(content)
        content.setWindowFlag(Qt.WindowType.BypassGraphicsProxyWidget)  # menus and dialogs stay real windows
        content.show()

    @property
    def factor(self) -> float:
        return self.transform().m11()

    def release(self) -> None:
        self._proxy.setWidget(None)  # type: ignore[arg-type]
        self._content.setWindowFlag(Qt.WindowType.BypassGraphicsProxyWidget, False)
        self.hide()
        self.deleteLater()

    def fit(self) -> None:
        """Never so large that the content cannot be laid out."""
        size, least = QSizeF(self.viewport().size()), self._content.minimumSizeHint()
        wanted = max(min(size.width() / _ROOM.width(), size.height() / _ROOM.height()), _LEAST_SCALE)
        factor = max(
            min(wanted, size.width() / max(least.width(), 1), size.height() / max(least.height(), 1)), 1
        )
        self.setTransform(QTransform.fromScale(factor, factor))
        self._proxy.resize(size / factor)
        self.setSceneRect(self._proxy.geometry())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()
