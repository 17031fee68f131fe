"""Starts the window."""

import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from satgui.engine.compiler import compiler
from satgui.failures import describe
from satgui.ui import theme
from satgui.ui.preferences import preferences
from satgui.window.garbage import collect_on_this_thread
from satgui.window.main_window import MainWindow
from satgui.window.pages import page_class

_SWITCH_SECONDS = (
    0.0001  # the engine needs the GIL briefly but often; by default it would wait 5 ms each time
)


def launch() -> MainWindow:
    """The window, shown, in an application that is ready for `exec`."""
    app = QApplication.instance() or QApplication(["satgui"])
    app.setApplicationName("satgui")
    sys.setswitchinterval(_SWITCH_SECONDS)
    theme.install(preferences().get("theme", "system"))
    compiler.start(first=getattr(page_class("formula"), "first_algorithm", ""))
    window = MainWindow()
    window.show()
    collect_on_this_thread(window)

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
