"""Seeded random use of the whole window. SATGUI_MONKEY=ACTIONS[,SEED] makes a longer run."""

import faulthandler
import os
import random
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from satgui import failures
from satgui.bundled import asset
from satgui.einstein.import_tab import ImportTab
from satgui.lab.solver_commands import save_command
from satgui.sudoku.editor import Tool
from satgui.sudoku.palette import Palette
from satgui.ui import dialogs
from satgui.window.pages import PAGES
from satgui.workbench.hint_card import HintCard
from satgui.workbench.workspace import Workspace
from solvers import registry
from solvers.experiments.command import quoted
from tests.satgui.driving import PATIENCE, until
from tests.satgui.looking import tab

ACTIONS, SEED, *_ = map(int, f"{os.environ.get('SATGUI_MONKEY', 300)},1".split(","))
KEYS = [
    *"1259ax ",
    *(Qt.Key[f"Key_{name}"] for name in ("Left", "Right", "Up", "Down", "Delete", "Return", "Escape")),
]
ENTRIES = ["0", "1", "7", "0.5", "-3", "n^2", "<b>x", "", "1e99", "Ann is in the first house", "p -> ~q"]
LOGIC = "p v q\n~p v r\n~q\n~r"
STORY = """Three friends (Ann, Bob and Cy) each keep a different pet (cat, dog and fish).

1. Ann does not keep the cat.
2. Bob keeps the fish.
3. Cy is fond of purring."""
SPEC = 'steps = 50\n[[instances]]\nkind = "random"\ncount = 4\nvariables = 9\n[[algorithms]]\n'
PASTES = [
    LOGIC,
    STORY,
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
MOVES_IN_A_PLACE = 8


def choosable(combo):
    """Neither mouse nor keys can land on a separator."""
    model = combo.model()
    return [row for row in range(combo.count()) if model.index(row, 0).flags() & Qt.ItemFlag.ItemIsEnabled]


class Monkey:
    def __init__(self, window, folder):
        self.window, self.folder, self.rng = window, folder, random.Random(SEED)
        self.files = sorted(path for path in asset("").rglob("*") if path.is_file())
        self.place = None  # the part of the window, or the dialog, that it keeps to
        window.stack.built.connect(self.stay_on_this_computer)

    @property
    def area(self):
        is_open = self.place and isValid(self.place) and self.place.isVisible()
        return self.place if is_open else self.window.page

    def stay_on_this_computer(self, key):
        """Whatever it typed as the scheduler would be dialled."""
        if key == "lab":
            self.window.pages[key].experiment_panel.scheduler.setReadOnly(True)

    def explore(self, place):
        assert place.isVisible()
        self.place = place
        for _ in range(MOVES_IN_A_PLACE):
            if self.area is place:  # it may have closed it
                self.rng.choice([self.button, self.button, self.choose, self.tab, self.type, self.poke])()
                QTest.qWait(1)
        self.place = None
        self.dismiss()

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
        found = [each for each in self.area.findChildren(kind) if each.isVisible() and each.isEnabled()]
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
        self.descend(self.rng.choice(self.window.menuBar().actions()))

    def descend(self, item):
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
        button = self.pick(QAbstractButton)
        if isinstance(button, QPushButton) and button.menu():
            self.descend(button.menu().menuAction())
        elif button:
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
        if field := self.pick(self.rng.choice([QLineEdit, QLineEdit, QPlainTextEdit])):
            field.selectAll()
            QTest.keyClicks(field, self.rng.choice(ENTRIES))
            QTest.keyClick(field, Qt.Key.Key_Return)

    def poke(self):
        page = self.area
        area = page.stage if isinstance(page, Workspace) and self.rng.random() < 0.8 else page
        point = QPoint(self.rng.randrange(area.width()), self.rng.randrange(area.height()))
        if target := area.childAt(point):
            click = self.rng.choice([QTest.mouseClick, QTest.mouseClick, QTest.mouseDClick])
            click(target, Qt.MouseButton.LeftButton, pos=target.mapFrom(area, point))
        if (focused := QApplication.focusWidget()) and page.isAncestorOf(focused):
            QTest.keyClick(focused, self.rng.choice(KEYS))

    def open(self):
        self.window.documents.open(self.rng.choice([*self.files, *sorted(self.folder.glob("saved*")) * 5]))

    def paste(self, text=""):
        QApplication.clipboard().setText(text or self.rng.choice(PASTES))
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
            if isinstance(shown, QWidget) and shown not in (self.window, self.place) and shown.isVisible():
                shown.close()


def tour(qtbot, monkey):
    """Opens and yields each of the places that chance alone would seldom find."""
    window = monkey.window

    def settled():
        qtbot.waitUntil(lambda: not window.documents.reading.busy, timeout=PATIENCE)
        if isinstance(window.page, Workspace):
            until(qtbot, window)
        return window.page

    def pasted(text):
        monkey.paste(text)
        return settled()

    def opened(name):
        window.documents.open(asset(name))
        return settled()

    def in_menu(title, text):
        items = window.menus.menus[title].actions()
        items += [each for item in items if item.menu() for each in item.menu().actions()]
        next(each for each in items if each.text().replace("&", "").startswith(text)).trigger()

    def shown(kind):
        def found():
            return [each for each in window.findChildren(kind) if each.isVisible()]

        qtbot.waitUntil(lambda: bool(found()), timeout=PATIENCE)
        return found()[0]

    def dialog(title, text):
        in_menu(title, text)
        monkey.place = shown(QDialog)
        return monkey.place

    yield pasted(LOGIC).editor
    window.open_lesson("cdcl")
    yield settled().coach
    opened("lessons/dpll.cnf").coach.set_your_move(True)
    yield window.page.coach
    window.page.coach.set_your_move(False)
    yield tab(window, "Landscape")
    yield dialog("File", "The run as")
    yield dialog("Help", "The course")
    opened("sudoku/thermo.sudoku").ask_hint()
    yield shown(HintCard)
    window.page.view.tabs.setCurrentIndex(0)
    window.page.view.editor.take(Tool.RULES)
    yield shown(Palette).parentWidget()
    opened("sudoku/easy.sudoku")
    yield tab(window, "Map")
    yield dialog("File", "Print")
    pasted(STORY)
    yield shown(ImportTab)
    save_command("mine", f"{quoted(Path(sys.executable))} -c pass")
    for algorithm in ('solver = "mine"', 'name = "walksat"\n[tune]\nruns = 100'):
        yield pasted(SPEC + algorithm).experiment_panel.form
    window.show_page("formula")


@pytest.fixture
def faults(monkeypatch):
    """Exceptions that the window would show as its own fault."""
    seen = []
    monkeypatch.setattr(failures.log, "error", lambda *_, exc_info: seen.append(exc_info))
    return seen


def test_random_use_meets_no_exception_hang_or_leaked_thread(qtbot, window, faults, tmp_path, monkeypatch):
    monkey = Monkey(window, tmp_path)
    monkeypatch.chdir(tmp_path)  # it may type anything as the Lab's results folder
    monkeypatch.setattr(dialogs, "ask_save", monkey.save_as)
    monkeypatch.setattr(dialogs, "ask_open", lambda *_: monkey.rng.choice(monkey.files))
    monkeypatch.setattr(dialogs, "ask_printer", lambda *_: None)
    monkeypatch.setattr(dialogs, "ask_folder", lambda *_: None)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    closer = QTimer(window, interval=50)
    closer.timeout.connect(monkey.dismiss)
    closer.start()
    try:
        left = ACTIONS
        for place in tour(qtbot, monkey):
            faulthandler.dump_traceback_later(120, exit=True)
            monkey.explore(place)
            left -= 2 * MOVES_IN_A_PLACE  # getting there costs about as much again
            if faults:
                raise faults[0]
        monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: monkey.rng.choice([True, False, False, None]))
        for _ in range(left):
            faulthandler.dump_traceback_later(120, exit=True)
            monkey.act()
            if faults:
                raise faults[0]
    finally:
        faulthandler.cancel_dump_traceback_later()
        closer.stop()
        monkey.dismiss()
    assert len(window.pages) > 1
