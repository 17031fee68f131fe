"""Small widgets in the house style. A widget's `role` picks its look in assets/themes/style.qss."""

import html
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from satgui.ui.theme import colours, icon

GAP = 8
PADDING = 12
STRETCH = None
ON_A_MAC = sys.platform == "darwin"

Widget = TypeVar("Widget", bound=QWidget)
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def row(*items: Item, gap: int = GAP, margin: int = 0) -> QBoxLayout:
    """Side by side. An item may be a pair with its stretch factor, or STRETCH for empty space."""
    return _box(QBoxLayout.Direction.LeftToRight, items, gap, margin)


def column(*items: Item, gap: int = GAP, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, gap, margin)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def frame(role: str, layout: QLayout | None = None) -> QFrame:
    """Roles: card, bar, rule; and the tinted info, good, warning, bad."""
    widget = QFrame()
    widget.setProperty("role", role)
    if layout is not None:
        widget.setLayout(layout)
    return widget


def scrolled(layout: QLayout) -> QScrollArea:
    """Scrolls up and down when the content does not fit."""
    content = holder(layout)
    content.setProperty("role", "scrolled")
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Never rich text. Roles: heading, title, figure, muted, small, good, warning, bad."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text.upper() if role == "heading" else text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    if wrap:  # a long word must not widen the panel
        widget.setMinimumWidth(40)
    return widget


def button(
    text: str, action: Callable[[], object], icon_name: str = "", role: str = "", tip: str = ""
) -> QPushButton:
    """Roles: primary, flat, section."""
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setToolTip(tooltip(tip))
    if icon_name:
        widget.setIcon(icon(icon_name, colours.on_accent if role == "primary" else colours.text))
    widget.clicked.connect(lambda: action())
    return widget


def tool_button(icon_name: str, name: str, action: Callable[[], object] | None = None) -> QToolButton:
    widget = QToolButton()
    widget.setProperty("role", "flat")
    widget.setIcon(icon(icon_name, colours.muted))
    widget.setIconSize(QSize(18, 18))
    widget.setToolTip(tooltip(name))
    widget.setAccessibleName(name)
    if action is not None:
        widget.clicked.connect(lambda: action())
    return widget


def combo(name: str, choices: dict[str, Any] | None = None) -> QComboBox:
    """A drop-down of texts and their data that may be narrower than its longest entry."""
    widget = QComboBox()
    widget.setAccessibleName(name)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(5)
    widget.setMaxVisibleItems(16)
    for text, data in (choices or {}).items():
        widget.addItem(text, data)
    ignore_stray_wheel(widget)
    return widget


def action(
    parent: QObject, text: str, slot: Callable[[], object], keys: str = "", icon_name: str = ""
) -> QAction:
    """Several keys are written "F5; Ctrl+R". A Mac's function keys need fn, so there the last is shown."""
    made, sequences = QAction(text, parent), QKeySequence.listFromString(keys) if keys else []
    if ON_A_MAC:  # Command+F5 switches VoiceOver on
        sequences = [each for each in reversed(sequences) if each != QKeySequence("Ctrl+F5")]
    made.setShortcuts(sequences)
    if icon_name:
        made.setIcon(icon(icon_name))
    made.triggered.connect(lambda: slot())
    return made


def keys_of(item: QAction) -> str:
    return " or ".join(keys.toString(QKeySequence.SequenceFormat.NativeText) for keys in item.shortcuts())


def named(widget: Widget, name: str, tip: str = "") -> Widget:
    """Give it a name for screen readers, and a tooltip."""
    widget.setAccessibleName(name)
    widget.setToolTip(tooltip(tip))
    return widget


def tooltip(text: str) -> str:
    """Tooltips guess at rich text, so users' text is escaped. Long lines wrap."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def ignore_stray_wheel(widget: QWidget) -> None:
    """Scrolling a form must not change the values that pass under the pointer."""
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))


class LiveLabel(QWidget):
    """One line that may change at every frame: it never moves the layout, and is cut short if need be."""

    def __init__(
        self, colour_name: str = "text", align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
    ) -> None:
        super().__init__()
        self._text, self._colour_name, self._align = "", colour_name, align
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._text

    def setText(self, text: str, colour_name: str = "") -> None:
        if (text, colour_name or self._colour_name) != (self._text, self._colour_name):
            self._text, self._colour_name = text, colour_name or self._colour_name
            self.setAccessibleName(text)
            self.setToolTip(tooltip(text))
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height() + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(getattr(colours, self._colour_name))
            shown = self.fontMetrics().elidedText(self._text, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), self._align | Qt.AlignmentFlag.AlignVCenter, shown)


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False


def _box(direction: QBoxLayout.Direction, items: tuple[Item, ...], gap: int, margin: int) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setSpacing(gap)
    layout.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, stretch)
        else:
            layout.addLayout(part, stretch)
    return layout
