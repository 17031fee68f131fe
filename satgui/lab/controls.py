"""Small controls that the Lab's forms and results share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import qtawesome
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLayout,
    QMenu,
    QPushButton,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QTabBar,
    QWidget,
)

from satgui.ui.theme import colours, icon
from satgui.ui.widgets import STRETCH, button, column, frame, ignore_stray_wheel, label, named, tooltip


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def menu_button(
    text: str, fill: Callable[[QMenu], object], icon_name: str = "", role: str = ""
) -> QPushButton:
    """Its menu is filled afresh each time that it opens."""
    widget = button(text, lambda: None, icon_name, role)
    widget.setStyleSheet("QPushButton { padding-right: 20px; }")
    menu = QMenu(widget, toolTipsVisible=True)
    menu.aboutToShow.connect(lambda: _refill(menu, fill))
    widget.setMenu(menu)
    return widget


def placeholder(icon_name: str, title: str, advice: str, *below: QLayout) -> QWidget:
    """A card that says what will appear in its place."""
    picture = qtawesome.IconWidget(size=QSize(56, 56))
    picture.setIcon(icon(icon_name, colours.faint))
    parts = (picture, label(title, "figure", wrap=True), label(advice, "muted", wrap=True))
    for part in parts:
        part.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return frame("card", column(STRETCH, *parts, *below, STRETCH, margin=40))


def show_running(run: QPushButton, running: bool, start: str) -> None:
    run.setText("Stop" if running else start)
    run.setIcon(icon("stop" if running else "play", colours.on_accent))


def tab_bar(name: str, titles: Iterable[str]) -> QTabBar:
    bar = named(QTabBar(expanding=False, usesScrollButtons=False), name)
    for title in titles:
        bar.addTab(title)
    return bar


def check_box(text: str, checked: bool, tip: str) -> QCheckBox:
    box = named(QCheckBox(text), text, tip)
    box.setChecked(checked)
    return box


def _refill(menu: QMenu, fill: Callable[[QMenu], object]) -> None:
    menu.clear()
    for submenu in menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        submenu.deleteLater()
    fill(menu)


def clear_layout(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def chain_focus(first: QWidget, *parts: QWidget) -> None:
    """Tab goes from `first` through the parts. Widgets made late would otherwise come last."""
    inside = [widget for part in parts for widget in (part, *part.findChildren(QWidget))]
    stops = [w for w in inside if w.focusPolicy() & Qt.FocusPolicy.TabFocus and w.window() is first.window()]
    for before, after in pairwise([first, *stops]):
        QWidget.setTabOrder(before, after)


class Picker(QComboBox):
    """A drop-down in which several values can be ticked."""

    changed = Signal()

    def __init__(self, name: str, nothing: str = "") -> None:
        super().__init__(minimumContentsLength=5)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        ignore_stray_wheel(self)
        self.picked: list[Any] = []
        self.menu = _StayingMenu(self, toolTipsVisible=True)
        self._nothing = nothing  # what to show with nothing ticked; without it, one tick must stay
        self._titles: dict[Any, str] = {}

    def offer(
        self, titles: Mapping[Any, str], picked: Sequence[Any], tips: Mapping[Any, str] | None = None
    ) -> None:
        self._titles, self.picked = dict(titles), list(picked)
        self.menu.clear()
        for value, title in titles.items():
            item = self.menu.addAction(menu_text(title))
            item.setCheckable(True)
            item.setToolTip(tooltip((tips or {}).get(value, "")))
            item.triggered.connect(lambda _=False, value=value: self.toggle(value))
        self._refresh()

    def toggle(self, value: Any) -> None:
        picked = (
            [each for each in self.picked if each != value] if value in self.picked else [*self.picked, value]
        )
        if picked or self._nothing:
            self.picked = picked
        self._refresh()
        self.changed.emit()

    def showPopup(self) -> None:
        self.menu.setMinimumWidth(self.width())
        corner, height = self.mapToGlobal(self.rect().bottomLeft()), self.menu.sizeHint().height()
        if corner.y() + height > self.screen().availableGeometry().bottom():
            corner.setY(corner.y() - self.height() - height)
        self.menu.popup(corner)

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideRight, self.width() - 36
        )
        painter = QStylePainter(self)
        painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
        painter.end()

    def _refresh(self) -> None:
        for item, value in zip(self.menu.actions(), self._titles, strict=True):
            item.setChecked(value in self.picked)
        self.clear()
        self.addItem(", ".join(self._titles.get(value, str(value)) for value in self.picked) or self._nothing)


class _StayingMenu(QMenu):
    """A click or Space ticks an entry and leaves the menu open."""

    _pressed = False  # the click that opened the menu may end over an entry

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self.actionAt(event.position().toPoint()) is not None
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and (item := self.actionAt(event.position().toPoint())):
            item.trigger()
        self._pressed = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (item := self.activeAction()):
            item.trigger()
        else:
            super().keyPressEvent(event)
