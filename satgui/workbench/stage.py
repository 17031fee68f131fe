"""The middle of a workspace: its own tabs, then the views that suit the algorithm."""

from collections.abc import Sequence

from PySide6.QtWidgets import QAbstractButton, QTabWidget, QWidget

from satgui.engine.snapshot import Activity, Snapshot
from satgui.ui.export import export_picture
from satgui.ui.widgets import column, holder, tool_button
from satgui.workbench.focus import Focus
from satgui.workbench.view import View
from solvers.algorithm import Algorithm
from solvers.formula import Formula


def controls_of(view: QWidget) -> list[QWidget]:
    """What a picture of it leaves out."""
    return list(view.controls if isinstance(view, View) else view.findChildren(QAbstractButton))


class Stage(QTabWidget):
    def __init__(self, focus: Focus, views: Sequence[type[View]]) -> None:
        super().__init__()
        self._focus = focus
        self._snapshot: Snapshot | None = None
        self._subject: tuple[Algorithm | None, Formula | None] = None, None
        self._slots = {holder(column()): kind for kind in views if not kind.pinned}
        self._wanted = ""  # the title of a view that is not offered yet
        self._views: dict[QWidget, View] = {}
        for slot, kind in self._slots.items():
            self.setTabVisible(self.addTab(slot, kind.title), False)
        self.tabBar().setAccessibleName("Views")
        self.setCornerWidget(tool_button("image-outline", "Export this view as a picture", self.export))
        self.currentChanged.connect(self._refresh)
        focus.changed.connect(self._refresh)

    def add(self, widget: QWidget, title: str) -> None:
        """One of the workspace's own tabs. A `View` is given snapshots like the others."""
        if isinstance(widget, View):
            self._views[widget] = widget
        self.insertTab(self.count() - len(self._slots), widget, title)
        self.setCurrentIndex(0)

    def twin(self) -> "Stage":
        """Another, with the shared views alone."""
        other = Stage(self._focus, list(self._slots.values()))
        other.tabBar().setAccessibleName("Views beside")
        return other

    @property
    def title(self) -> str:
        return self._wanted or self.tabText(self.currentIndex())

    @property
    def titles(self) -> list[str]:
        """Of the views on offer."""
        return [self.tabText(index) for index in range(self.count()) if self.isTabVisible(index)]

    def show_view(self, title: str) -> None:
        """Now, or with the next snapshot if that offers it."""
        self._wanted = title
        for index in range(self.count()):
            if self.tabText(index) == title and self.isTabVisible(index):
                self._wanted = ""
                self.setCurrentIndex(index)

    def current_view(self) -> QWidget:
        return self._views.get(self.currentWidget(), self.currentWidget())

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        self._snapshot = snapshot
        if snapshot is not None:
            compiling, (algorithm, formula) = snapshot.activity == Activity.COMPILING, self._subject
            for slot, kind in self._slots.items():
                index = self.indexOf(slot)
                unchanged = snapshot.formula is formula and (
                    compiling or snapshot.setup.algorithm is algorithm
                )
                offered = (unchanged and self.isTabVisible(index)) or kind.applies(snapshot)
                if offered != self.isTabVisible(index):
                    if index == self.currentIndex() and not offered:
                        self._wanted = self._wanted or (kind.title if compiling else "")
                        self.setCurrentIndex(0)
                    self.setTabVisible(index, offered)
            self._subject = algorithm if compiling else snapshot.setup.algorithm, snapshot.formula
            if self._wanted:
                self.show_view(self._wanted)
                self._wanted = self._wanted if compiling else ""
        self._refresh()

    def turn(self, tabs: int) -> None:
        offered = [index for index in range(self.count()) if self.isTabVisible(index)]
        if self.currentIndex() in offered:
            self.setCurrentIndex(offered[(offered.index(self.currentIndex()) + tabs) % len(offered)])

    def export(self) -> None:
        view, stem = self.current_view(), self.tabText(self.currentIndex()).lower()
        export_picture(view, stem, controls_of(view))

    def _refresh(self) -> None:
        front = self.currentWidget()
        if self._snapshot is None and front not in self._views:
            return
        if front in self._slots and front not in self._views and (layout := front.layout()) is not None:
            self._views[front] = self._slots[front](self._focus)
            layout.addWidget(self._views[front])
        if front in self._views:
            self._views[front].show_snapshot(self._snapshot)
