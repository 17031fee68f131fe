"""Starts the window."""

import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from satgui.engine.compiler import compiler
from satgui.failures import describe
from satgui.ui import theme
from satgui.ui.preferences import preferences
from satgui.ui.widgets import ON_A_MAC
from satgui.window.garbage import collect_on_this_thread
from satgui.window.main_window import MainWindow
from satgui.window.pages import page_class


class FileOpener(QObject):
    """macOS hands a double-clicked file over as an event, not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        if app := QApplication.instance():
            app.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.documents.open(Path(event.file()))
        return isinstance(event, QFileOpenEvent)


def switch_seconds() -> float:
    """The engine needs the GIL briefly but often; by default it would wait 5 ms each time.

    Windows waits in whole milliseconds, and would spin on anything less.
    """
    return 0.001 if sys.platform == "win32" else 0.0001


def launch() -> MainWindow:
    """The window, shown, in an application that is ready for `exec`."""
    app = QApplication.instance() or QApplication(["satgui"])
    app.setApplicationName("satgui")
    QApplication.setDesktopFileName("satgui")
    sys.setswitchinterval(switch_seconds())
    theme.install(preferences().get("theme", "system"))
    compiler.start(first=getattr(page_class("formula"), "first_algorithm", ""))
    window = MainWindow()
    window.show()
    collect_on_this_thread(window)
    if ON_A_MAC:  # elsewhere the filter would only slow every event down
        FileOpener(window)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        window.notify(describe(error), "bad")

    sys.excepthook = report
    return window


def main(file: str | None = None) -> int:
    window = launch()
    if file:
        window.documents.open(Path(file))
    signal.signal(signal.SIGINT, lambda *_: window.close())
    try:
        return QApplication.exec()
    finally:
        compiler.close()
