"""A choice between a few views, side by side."""

from PySide6.QtWidgets import QTabBar

from satgui.ui.widgets import named


def switch(name: str, *titles: str) -> QTabBar:
    bar = named(QTabBar(expanding=False, usesScrollButtons=False), name)
    bar.setProperty("role", "pages")
    for title in titles:
        bar.addTab(title)
    return bar
