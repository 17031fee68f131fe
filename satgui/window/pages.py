"""The window's pages. Each is imported and built when it is first needed, which keeps the launch quick."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar

from puzzles.registry import PUZZLES
from satgui.ui.widgets import named
from satgui.workbench.page import Host, Page
from satgui.workbench.workspace import Workspace


class Entry(NamedTuple):
    title: str
    module: str
    name: str


PAGES = {
    **{
        key: Entry(key.capitalize(), f"satgui.{key}.workspace", f"{key.capitalize()}Workspace")
        for key in ("formula", *PUZZLES)
    },
    "lab": Entry("Lab", "satgui.lab.page", "LabPage"),
}


def page_class(key: str) -> type[Page]:
    return getattr(import_module(PAGES[key].module), PAGES[key].name)


class PageStack(QStackedWidget):
    built = Signal(str)
    turned = Signal()

    workspace: Workspace  # the one that was last in front

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self.pages: dict[str, Page] = {}
        self.key = next(iter(PAGES))
        self.tabs = named(QTabBar(expanding=False, usesScrollButtons=False), "Pages")
        self.tabs.setProperty("role", "pages")
        for entry in PAGES.values():
            self.tabs.addTab(entry.title)
        self.tabs.currentChanged.connect(lambda index: self.turn_to(list(PAGES)[index]))

    @property
    def page(self) -> Page:
        return self.pages[self.key]

    def key_of(self, page: Page) -> str:
        return next(key for key, other in self.pages.items() if other is page)

    def turn_to(self, key: str) -> Page:
        if key not in self.pages:
            self.pages[key] = page_class(key)(self._host)
            self.addWidget(self.pages[key])
            self.built.emit(key)
        if key != self.key:
            self.workspace.run.pause()  # a hidden run would only take a core from the visible one
        self.key, page = key, self.pages[key]
        if isinstance(page, Workspace):
            self.workspace = page
        if self.currentWidget() is not page or self.tabs.currentIndex() != list(PAGES).index(key):
            self.setCurrentWidget(page)
            if isinstance(page, Workspace) and page.algorithm_panel.lesson_button.hasFocus():
                page.stage.tabBar().setFocus()  # on Qt's pick, the first control, Space would open a lesson
            self.tabs.setCurrentIndex(list(PAGES).index(key))
        self.turned.emit()
        return page
