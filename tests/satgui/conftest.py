import gc
import threading

import pytest


@pytest.fixture(scope="session")
def themed(qapp):
    from satgui.ui import theme

    theme.install("light")
    return qapp


@pytest.fixture
def new_window(themed, qtbot, tmp_path, monkeypatch):
    """Opens windows that keep their files in a scratch folder. A thread that outlives them fails the test."""
    from PySide6.QtCore import QEvent

    from satgui.ui import dialogs
    from satgui.window.main_window import MainWindow

    monkeypatch.setenv("SATGUI_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: False)
    threads, windows = set(threading.enumerate()), []
    gc.disable()  # as in the application: a worker thread must never collect Qt objects

    def open_window():
        windows.append(MainWindow())
        windows[-1].resize(1280, 720)
        windows[-1].show()
        windows[-1].activateWindow()
        qtbot.waitUntil(lambda: windows[-1].workspace.run.snapshot is not None, timeout=120_000)
        return windows[-1]

    yield open_window
    monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: False)
    for window in windows:
        window.close()
        window.deleteLater()
    windows.clear()
    themed.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    assert [thread.name for thread in set(threading.enumerate()) - threads] == []


@pytest.fixture
def window(new_window):
    return new_window()
