"""Finding and reading the views of the real window."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractScrollArea, QApplication

from satgui.formula.document import FormulaDocument
from satgui.ui import painting
from tests.satgui.driving import until, until_step


def offered(window):
    stage = window.workspace.stage
    return {stage.tabText(index): index for index in range(stage.count()) if stage.isTabVisible(index)}


def tab(window, title):
    bar = window.workspace.stage.tabBar()
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(offered(window)[title]).center())
    QApplication.processEvents()
    return window.workspace.stage.current_view()


def search(qtbot, window, formula, algorithm, step=0, **settings):
    window.open_in("formula", FormulaDocument.of("test", formula))
    window.workspace.set_run(algorithm, settings, seed=1, step=step)
    return until_step(qtbot, window, step)


def lesson(qtbot, window, name):
    """Its formula and settings, at step 0 and in the usual layout."""
    window.open_lesson(name)
    until(qtbot, window)
    window.workspace.panels.leave_modes()
    window.workspace.reset()
    return until_step(qtbot, window, 0)


def step_until(qtbot, window, condition):
    snapshot = until(qtbot, window)
    while not condition(snapshot):
        assert snapshot.step < 200
        window.workspace.run.engine.step(1)
        snapshot = until_step(qtbot, window, snapshot.step + 1)
    return snapshot


def click_at(widget, point):
    widget = widget.viewport() if isinstance(widget, QAbstractScrollArea) else widget
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=QPointF(point).toPoint())


def texts(widget):
    """All that it writes when it is painted."""
    written, write = [], painting.write

    def recording(painter, area, text, *args, **kwargs):
        written.append(text)
        return write(painter, area, text, *args, **kwargs)

    painting.write = recording
    try:
        widget.grab()
    finally:
        painting.write = write
    return written
