"""Seeded random use of the whole window. SATGUI_MONKEY=ACTIONS[,SEED] makes a longer run."""

import faulthandler
import os
import random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QTabBar,
    QWidget,
)

from satgui import failures
from satgui.bundled import asset
from satgui.ui import dialogs
from satgui.window.pages import PAGES
from satgui.workbench.workspace import Workspace
from solvers import registry

ACTIONS, SEED, *_ = map(int, f"{os.environ.get('SATGUI_MONKEY', 300)},1".split(","))
KEYS = [
    *"1259ax ",
    *(Qt.Key[f"Key_{name}"] for name in ("Left", "Right", "Up", "Down", "Delete", "Return", "Escape")),
]
ENTRIES = ["0", "1", "7", "0.5", "-3", "n^2", "<b>x", "", "1e99", "Ann is in the first house"]
PASTES = [
    "p cnf 0 0",
    "p cnf 1 2\n1 0\n-1 0",
    "p cnf 2 1\n1 x",
    "a -b\nb c",
    "p v q\n~p v r\n~q\n~r",
    "exactly 2 of (a, b, c)\nweight 2: a xor b & c",
    "p -> (q &",
    "1..4.4....4.4..1",
    "11" + "." * 79,
    "é",
]
# These would end the test, or start processes that fill the machine.
AVOIDED = ("Quit", "full", "Full")


def choosable(combo):
    """Neither mouse nor keys can land on a separator."""
    model = combo.model()
    return [row for row in range(combo.count()) if model.index(row, 0).flags() & Qt.ItemFlag.ItemIsEnabled]


class Monkey:
    def __init__(self, window, folder):
        self.window, self.folder, self.rng = window, folder, random.Random(SEED)
        self.files = sorted(path for path in asset("").rglob("*") if path.is_file())

    def act(self):
        moves = {
            self.transport: 8,
            self.seek: 3,
            self.algorithm: 2,
            self.menu: 3,
            self.button: 5,
            self.choose: 3,
            self.tab: 3,
            self.type: 2,
            self.poke: 8,
            self.open: 1,
            self.paste: 0.5,
            self.turn: 1,
            self.undo: 1,
        }
        self.rng.choices(list(moves), list(moves.values()))[0]()
        QTest.qWait(self.rng.choice([0, 1, 1, 20]))

    def pick(self, kind):
        found = [
            each for each in self.window.page.findChildren(kind) if each.isVisible() and each.isEnabled()
        ]
        return self.rng.choice(found) if found else None

    def transport(self):
        bar = self.window.transport
        common = [bar.run, bar.run, bar.run, bar.step, bar.step, bar.step, bar.back]
        self.rng.choice(
            [*common, bar.reset, *bar.speeds, self.rng.choice(list(bar.until.values()))]
        ).trigger()

    def seek(self):
        if isinstance(self.window.page, Workspace):
            self.window.page.run.engine.seek(int(10 ** self.rng.uniform(0, 4)))

    def algorithm(self):
        self.window.workspace.algorithm_panel.choose(self.rng.choice(registry.NAMES))

    def menu(self):
        item = self.rng.choice(self.window.menuBar().actions())
        while item is not None and isinstance(menu := item.menu(), QMenu):
            menu.aboutToShow.emit()
            item = self.item_of(menu)
        if item is not None:
            item.trigger()

    def item_of(self, menu):
        usable = [each for each in menu.actions() if each.isVisible() and each.isEnabled() and each.text()]
        return self.rng.choice(
            [each for each in usable if not any(word in each.text() for word in AVOIDED)] or [None]
        )

    def button(self):
        if button := self.pick(QAbstractButton):
            button.click()

    def choose(self):
        if (combo := self.pick(QComboBox)) and (rows := choosable(combo)):
            combo.setCurrentIndex(self.rng.choice(rows))
            combo.activated.emit(combo.currentIndex())
            combo.textActivated.emit(combo.currentText())
        elif slider := self.pick(QAbstractSlider):
            slider.triggerAction(QAbstractSlider.SliderAction.SliderPageStepSub)

    def tab(self):
        if (tabs := self.pick(QTabBar)) and tabs.count():
            index = self.rng.randrange(tabs.count())
            if tabs.isTabVisible(index):
                tabs.setCurrentIndex(index)

    def type(self):
        if field := self.pick(QLineEdit):
            field.selectAll()
            QTest.keyClicks(field, self.rng.choice(ENTRIES))
            QTest.keyClick(field, Qt.Key.Key_Return)

    def poke(self):
        page = self.window.page
        area = page.stage if isinstance(page, Workspace) and self.rng.random() < 0.8 else page
        point = QPoint(self.rng.randrange(area.width()), self.rng.randrange(area.height()))
        if target := area.childAt(point):
            click = self.rng.choice([QTest.mouseClick, QTest.mouseClick, QTest.mouseDClick])
            click(target, Qt.MouseButton.LeftButton, pos=target.mapFrom(area, point))
        if (focused := QApplication.focusWidget()) and page.isAncestorOf(focused):
            QTest.keyClick(focused, self.rng.choice(KEYS))

    def open(self):
        self.window.documents.open(self.rng.choice([*self.files, *sorted(self.folder.glob("saved*")) * 5]))

    def paste(self):
        QApplication.clipboard().setText(self.rng.choice(PASTES))
        self.window.documents.paste()

    def turn(self):
        self.window.show_page(self.rng.choice(list(PAGES)))

    def undo(self):
        self.rng.choice([self.window.page.undo_stack.undo, self.window.page.undo_stack.redo])()

    def save_as(self, parent, title, stem, filters):
        chosen = self.rng.choice(list(filters))
        return self.folder / f"saved{dialogs.suffix_of(chosen)}", chosen

    def dismiss(self):
        for shown in QApplication.topLevelWidgets():
            if isinstance(shown, QWidget) and shown is not self.window and shown.isVisible():
                shown.close()


@pytest.fixture
def faults(monkeypatch):
    """Exceptions that the window would show as its own fault."""
    seen = []
    monkeypatch.setattr(failures.log, "error", lambda *_, exc_info: seen.append(exc_info))
    return seen


def test_random_use_meets_no_exception_hang_or_leaked_thread(window, faults, tmp_path, monkeypatch):
    monkey = Monkey(window, tmp_path)
    monkeypatch.chdir(tmp_path)  # it may type anything as the Lab's results folder
    monkeypatch.setattr(dialogs, "ask_save", monkey.save_as)
    monkeypatch.setattr(dialogs, "ask_open", lambda *_: monkey.rng.choice(monkey.files))
    monkeypatch.setattr(dialogs, "ask_printer", lambda *_: None)
    monkeypatch.setattr(dialogs, "ask_folder", lambda *_: None)
    monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: monkey.rng.choice([True, False, False, None]))
    closer = QTimer(window, interval=50)
    closer.timeout.connect(monkey.dismiss)
    closer.start()
    try:
        for _ in range(ACTIONS):
            faulthandler.dump_traceback_later(120, exit=True)
            monkey.act()
            if faults:
                raise faults[0]
    finally:
        faulthandler.cancel_dump_traceback_later()
        closer.stop()
        monkey.dismiss()
    assert len(window.pages) > 1
