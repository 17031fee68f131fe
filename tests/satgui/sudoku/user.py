import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from puzzles.document import Content
from satgui.engine.snapshot import Activity
from satgui.sudoku.editor import Tool
from solvers import registry

COMPILING = 120_000
CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


class User:
    """Works the Sudoku page through its widgets."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.page = window.show_page("sudoku")
        self.view, self.board = self.page.view, self.page.view.board
        self.wait(window.isActiveWindow)

    @property
    def puzzle(self):
        return self.page.document.puzzle

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=COMPILING)

    def load(self, puzzle):
        self.page.load(Content([puzzle]))
        return self.snapshot()

    def snapshot(self, step=None):
        run = self.page.run

        def arrived():
            current = run.snapshot and run.snapshot.setup is run.setup and step in (None, run.snapshot.step)
            return current and run.snapshot.activity in (Activity.PAUSED, Activity.FINISHED)

        self.wait(arrived)
        return run.snapshot

    def seek(self, step):
        self.page.run.engine.seek(step)
        return self.snapshot(step)

    def choose(self, algorithm):
        self.page.algorithm_panel.choose(algorithm, registry.algorithm(algorithm).settings(), 1)
        self.page.reset()
        self.snapshot()

    def point(self, cell):
        return self.board.geometry_now().squares[cell].center().toPoint()

    def click(self, cell):
        self.qtbot.mouseClick(self.board, Qt.MouseButton.LeftButton, pos=self.point(cell))

    def drag(self, *cells):
        self.qtbot.mousePress(self.board, Qt.MouseButton.LeftButton, pos=self.point(cells[0]))
        for cell in cells[1:]:
            self.qtbot.mouseMove(self.board, self.point(cell))
        self.qtbot.mouseRelease(self.board, Qt.MouseButton.LeftButton, pos=self.point(cells[-1]))

    def type(self, text):
        self.qtbot.keyClicks(self.board, text)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.board.setFocus()
        self.qtbot.keyClick(self.board, Qt.Key[f"Key_{key}"], modifier)

    def take(self, tool):
        self.view.edit_panel.tools[tool].click()

    def pick(self, name):
        self.take(Tool.RULES)
        palette = self.view.edit_panel.rules.choices
        (item,) = palette.findItems(name, Qt.MatchFlag.MatchExactly)
        self.click_on(palette.viewport(), palette.visualItemRect(item).center())

    def click_on(self, widget, point):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point)

    def open(self, path):
        self.window.documents.open(path)
        self.wait(lambda: not self.window.documents.reading.busy)

    def analysis(self):
        self.view.tabs.setCurrentWidget(self.view.setter)
        self.wait(lambda: self.view.setter.found and self.view.setter.found.complete)
        return self.view.setter.found

    def pixels_of(self, colour):
        image = self.board.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
        return int((np.frombuffer(image.constBits(), np.uint32) == colour.rgb()).sum())
