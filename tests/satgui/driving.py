"""Driving the window as a user would."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

PATIENCE = 120_000  # milliseconds: a first use may have to compile


def press(window, keys):
    window.activateWindow()
    for _ in range(500):  # qWaitForWindowActive is content with a dialog of the window that has just closed
        if QApplication.focusWindow() is window.windowHandle():
            break
        QTest.qWait(10)
    QTest.keySequence(window, QKeySequence(keys))


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def until(qtbot, window, condition=lambda snapshot: True):
    """Wait for a snapshot of the current run that meets the condition."""

    def met():
        run = window.workspace.run
        current = run.snapshot is not None and run.snapshot.setup is run.setup
        return bool(not window.documents.reading.busy and current and condition(run.snapshot))

    qtbot.waitUntil(met, timeout=PATIENCE)
    return window.workspace.run.snapshot


def until_step(qtbot, window, step):
    return until(qtbot, window, lambda snapshot: snapshot.step == step and not snapshot.moving)


def choose(qtbot, window, name):
    algorithms = window.workspace.algorithm_panel.algorithms
    algorithms.setCurrentIndex(algorithms.findData(name))
    algorithms.activated.emit(algorithms.currentIndex())
    return until(qtbot, window)


def open_text(qtbot, window, path, text):
    path.write_text(text, encoding="utf-8")
    window.documents.open(path)
    return until(qtbot, window)


def pixels_near(widget, colour):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    rgb = np.array(image.constBits()).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(rgb - colour.getRgb()[:3]).sum(axis=1) < 90).sum())
