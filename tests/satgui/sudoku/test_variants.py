import random
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from puzzles.sudoku import formats
from puzzles.sudoku.formats import fpuzzles
from puzzles.sudoku.model import boxed, classic, empty
from puzzles.sudoku.rules import KINDS
from puzzles.sudoku.rules.base import WholeBoard
from satgui.sudoku.board import Board
from satgui.sudoku.editor import Tool
from satgui.sudoku.rule_painting import PAINTERS
from satgui.sudoku.scene import Scene, Sign
from solvers import start
from tests.satgui.sudoku.user import CONTROL, SHIFT
from tests.sudokus import example, random_rule


def said(user):
    return [" ".join([rule.keyword, *rule.words(user.puzzle.size)]) for rule in user.puzzle.rules.extras]


def with_rules(text, size=9):
    return formats.parse(f"satgui sudoku 2\ngivens {'. ' * size**2}\n{text}")[0]


def test_every_rule_on_cells_is_seen_and_lights_up(themed):
    def picture(rule, broken):
        board = Board(puzzle := empty(classic(6).with_rules(filter(None, [rule]))))
        board.show_scene(puzzle, Scene(broken={rule} if broken else set()))
        return board.grab().toImage()

    for kind in KINDS.values():
        rule = random_rule(kind, classic(6), random.Random(1))
        if kind in PAINTERS or not issubclass(kind, WholeBoard):
            assert picture(None, False) != picture(rule, False) != picture(rule, True), kind


def test_drawing_with_the_mouse(user):
    def click_at(row, column):
        user.click_on(user.board, user.board.geometry_now().point(row, column).toPoint())

    user.load(empty(classic()))
    user.pick("Thermometer")
    user.drag(0, 10, 11, 12, 11)
    user.pick("Arrow")
    user.drag(27, 28, 29, 30)
    user.type("2")
    user.pick("Black dot")
    click_at(5, 0.45)
    user.pick("X")
    click_at(5, 0.55)
    user.pick("Quadruple")
    click_at(6.4, 6.6)
    user.type("771")
    user.pick("Odd cell")
    user.click(79)
    user.click(80)
    user.click(79)
    user.pick("Sandwich sum")
    click_at(-1, 2)
    user.type("0")
    user.pick("Little killer")
    click_at(9, 2)
    click_at(9, 2)
    user.view.edit_panel.rules.value.setValue(31)
    user.view.edit_panel.rules.add.click()
    user.pick("Anti-king")
    assert said(user) == [
        "anti-king",
        "arrow r4c2 r4c3 r4c4 pill r4c1 r4c2",
        "little-killer 31 r9c2 up-left",
        "odd r9c9",
        "quadruple 1 7 7 r7c7 r7c8 r8c7 r8c8",
        "sandwich 0 r1c3 down",
        "thermometer r1c1 r2c2 r2c3",
        "x r6c1 r6c2",
    ]
    user.pick("Anti-king")
    user.pick("Thermometer")
    user.click(11)
    user.press("Delete")
    assert len(said(user)) == 6


def test_drawing_with_the_keyboard(user):
    user.load(empty(classic()))
    user.press("Space", SHIFT)
    palette = user.view.edit_panel.rules.choices
    user.qtbot.keyClicks(palette, "whi")
    user.qtbot.keyClick(palette, Qt.Key.Key_Return)
    for key, modifier in [("Home", SHIFT), ("Right", SHIFT), ("Right", CONTROL), ("Down", CONTROL)]:
        user.press(key, modifier)
    user.press("Insert")
    user.press("Return")
    assert said(user) == ["whisper 5 r1c1 r1c2 r2c3"]
    user.type("4")
    assert said(user) == ["whisper 4 r1c1 r1c2 r2c3"]
    user.pick("Skyscraper clue")
    user.click(40)
    user.type("3")
    assert "edge" in user.view.legend.caption
    user.press("End")
    user.press("Left", SHIFT)
    user.type("3")
    assert said(user)[0] == "skyscraper 3 r5c9 left"


def test_tall_boxes_keep_the_digits(user):
    user.load(empty(classic(6)).with_givens({0: 1}))
    user.qtbot.keyClick(user.view.edit_panel.size_choice, Qt.Key.Key_Down)
    assert user.puzzle == empty(boxed(3, 2)).with_givens({0: 1})


def test_marks_colours_and_pencilling_in(user):
    user.load(with_rules("thermometer r1c1 r1c2 r1c3\nnon-consecutive").with_givens({40: 5}))
    user.take(Tool.ENTRIES)
    user.click(8)
    user.press("Exclam", SHIFT)
    user.press("2", CONTROL)
    user.press("7", CONTROL | SHIFT)
    assert (user.puzzle.corners, user.puzzle.marks, user.puzzle.colours) == (((8, 1),), ((8, 2),), ((8, 7),))
    assert user.window.workspace is user.page
    user.press("M", CONTROL | SHIFT)
    user.wait(lambda: len(user.puzzle.marks) > 1)
    marks = [[digit for at, digit in user.puzzle.marks if at == cell] for cell in (1, 41)]
    assert marks == [[2, 3, 4, 5, 6, 7, 8], [1, 2, 3, 7, 8, 9]]
    plain = user.board.grab().toImage()
    user.board.shine_on(3)
    assert user.board.grab().toImage() != plain


def test_a_broken_rule_lights_up_for_the_player_and_in_a_search(user):
    puzzle = example("thermo")
    user.load(puzzle)
    rule = next(rule for rule in puzzle.rules.extras if not puzzle.givens[rule.cells[0]])
    user.take(Tool.ENTRIES)
    user.click(rule.cells[0])
    user.type("9")
    assert rule in user.board.scene.broken

    user.choose("walksat")
    false = np.flatnonzero(user.seek(20).true_counts == 0)
    labels = {user.view.encoding.formula.labels[clause] for clause in false}
    broken = {each.rule for each in puzzle.rules.relations if each.text in labels}
    assert user.board.scene.broken >= broken != set()

    user.load(puzzle := example("kropki"))
    user.choose("cdcl")
    search, encoding = start(user.snapshot().formula), user.view.encoding
    while search.explain().kind != "conflict" or not encoding.rules_of(
        [search.stepper.insight(True).conflict.reason]
    ):
        assert search.advance(1)
    reason = user.seek(search.steps).insight.conflict.reason
    assert puzzle.rules.parts[encoding.rule_of[reason]].rule in user.board.scene.broken


@pytest.mark.parametrize("algorithm", ["sid", "bsp"])
def test_biases_are_on_the_board(user, algorithm):
    user.load(empty(classic(4)).with_givens({0: 1}))
    user.choose(algorithm)
    biases = user.seek(1).insight.surveys.biases
    assert np.allclose(user.board.scene.biases.ravel(), np.nan_to_num(biases[:, 0] + biases[:, 2] / 2))
    assert Sign.BIAS in dict(user.board.scene.legend())


def test_the_setter_points_at_rules(user):
    user.load(with_rules("thermometer r1c1 r1c2\nthermometer r1c2 r1c1\nodd r4c4", 4))
    assert len(user.analysis().conflicting_rules) == 2
    assert user.board.scene.broken == set(user.puzzle.rules.of(KINDS["thermometer"]))
    assert "the thermometer at r1c2" in user.view.setter.summary.text()


def test_a_link_is_pasted_shown_and_copied(user):
    puzzle = replace(example("arrows"), title="<b>Bold</b>", author="Us", ruleset="Mind the arrows.")
    QApplication.clipboard().setText(fpuzzles.link(puzzle))
    user.press("V", CONTROL)
    user.wait(lambda: user.puzzle == puzzle)
    about = user.view.about
    assert [part.text() for part in (about.title, about.author, about.ruleset) if part.isVisible()] == [
        "<b>Bold</b>",
        "by Us",
        "Mind the arrows.",
    ]
    about.dialog.ask(user.puzzle)
    about.dialog.author.setText("You")
    about.dialog.accept()
    user.page.copy_link()
    user.wait(lambda: not user.page.job.busy)
    assert formats.parse(QApplication.clipboard().text()) == [replace(puzzle, author="You")]
