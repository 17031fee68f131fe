import json
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QComboBox, QLineEdit

import solvers
from puzzles.einstein import formats, grid, notation
from satgui.einstein.painting import BLANK, CROSS, FAINT_CROSS, TICK
from satgui.engine.snapshot import Activity
from satgui.ui import dialogs
from satgui.ui.theme import colours
from tests.logic_puzzles import item
from tests.satgui.driving import PATIENCE, choose, click, enter, pixels_near, press, until, until_step

PASTED = """Name: Ann, Bob, Cy
Pet: <b>cat</b>, dog, fox

1. Ann is on the left of Bob.
2. Cy envies the one with the dog.
3. The fox is in the first house.
4. Bob keeps the dog.
"""


@pytest.fixture
def page(window, qtbot):
    page = window.show_page("einstein")
    page.run.set_speed(None)
    analysed(qtbot, page)
    until(qtbot, window)
    return page


def analysed(qtbot, page):
    qtbot.waitUntil(lambda: page.state.analysis is not None, timeout=PATIENCE)
    return page.verdict_bar.verdict.text()


def open_tab(page, tab):
    edit = page.edit_tab
    path = [(page.stage.tabBar(), page.stage.indexOf(tab))]
    if edit.indexOf(tab) >= 0:
        path = [
            (page.stage.tabBar(), page.stage.indexOf(edit)),
            (edit.switches[edit.currentIndex()], edit.indexOf(tab)),
        ]
    for bar, index in path:
        QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
    QApplication.processEvents()
    return tab


def click_clue(clues, row, x=120):
    index = clues.model().index(row, 0)
    clues.scrollTo(index)
    rect = clues.visualRect(index)
    QTest.mouseClick(clues.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(rect.x() + x, rect.y() + 10))


def pick(box, text):
    box.setCurrentIndex(box.findText(text))
    box.activated.emit(box.currentIndex())


def type_clue(qtbot, page, text):
    enter(page.clues_tab.editor.sentence, text)
    qtbot.waitUntil(lambda: any(clue.text == text for clue in page.state.puzzle.clues))


def run_to_the_end(qtbot, window):
    until(qtbot, window)
    press(window, "F5")
    return until(qtbot, window, lambda snapshot: snapshot.activity == Activity.FINISHED)


def meaning(page, row):
    return notation.describe(page.state.puzzle.clues[row], page.state.puzzle)


def cell(page, one, other):
    puzzle = page.state.puzzle
    return grid.cell_of(item(puzzle, one), item(puzzle, other), puzzle)


def paste(qtbot, window, text):
    before = window.page.document.puzzles
    QApplication.clipboard().setText(text)
    window.transport.run_button.setFocus()
    press(window, "Ctrl+V")
    qtbot.waitUntil(lambda: window.page.document.puzzles is not before, timeout=PATIENCE)


@pytest.mark.parametrize("algorithm", ["cdcl", "walksat"])
def test_edit_the_classic_run_it_and_the_german_has_the_fish(qtbot, window, page, algorithm):
    tab = open_tab(page, page.clues_tab)
    click_clue(tab.list, 12)
    pick(tab.editor.rows[0].values[1], "Dane")
    assert page.state.puzzle.clues[12].text == "The Prince smoker is the Dane."
    assert analysed(qtbot, page).startswith("✕ No solution: clues")
    assert tab.list.remark(12) == "contradicts"
    type_clue(qtbot, page, "The German enjoys a Prince.")
    assert analysed(qtbot, page) == "✓ Exactly one solution; clue 15 can go"

    houses = open_tab(page, page.houses_tab).houses
    choose(qtbot, window, algorithm)
    before = pixels_near(page.houses_tab, colours.good)
    run_to_the_end(qtbot, window)
    assert (houses.text_at(1, 3), houses.text_at(4, 3)) == ("German", "fish")
    assert page.houses_tab.headline.text().endswith("The German keeps the fish.")
    assert {page.houses_tab.clues.status(row) for row in range(15)} == {"holds"}
    assert pixels_near(page.houses_tab, colours.good) > before + 1500
    click(page.answer_card.copy)
    assert "Nationality  Norwegian" in QApplication.clipboard().text()


def test_both_boards_follow_stepping_and_rewinding(qtbot, window, page):
    choose(qtbot, window, "walksat")
    view = open_tab(page, page.grid_tab).grid

    def boards(key, step):
        press(window, key)
        snapshot = until_step(qtbot, window, step)
        ticked = [view.mark_at(each) == TICK for each in page.state.derived.encoding.meanings]
        assert ticked == snapshot.assignment.astype(bool).tolist()
        return ticked, [page.houses_tab.houses.text_at(row, at) for row in range(5) for at in range(5)]

    first, second = boards("F10", 1), boards("F10", 2)
    assert first[0] != second[0] and first[1] != second[1]
    assert boards("Shift+F10", 1) == first
    assert "broken" in {page.grid_tab.clues.status(row) for row in range(15)}


def test_paste_flag_correct_and_switch(qtbot, window, page):
    paste(qtbot, window, PASTED)
    qtbot.waitUntil(lambda: "immediately" in page.import_tab.remarks.text(), timeout=PATIENCE)
    assert "Clue 2 is not understood" in page.verdict_bar.verdict.text()
    click(page.import_tab.build)
    tab = page.clues_tab
    assert tab.isVisible() and page.state.clue == 1
    press(window, "F5")
    assert page.problem is None and not page.run.running
    row = tab.editor.rows[0]
    assert [box.currentText() for box in row.values[:2]] == ["Cy", "dog"]
    pick(row.kind, "is next to")
    assert page.state.puzzle.unread == [1]
    click(tab.editor.apply)
    assert (page.state.puzzle.clues[1].text, meaning(page, 1)) == (
        "Cy envies the one with the dog.",
        "Cy is next to dog",
    )
    assert "Exactly one" in analysed(qtbot, page)
    pick(tab.plain, "somewhere")
    assert meaning(page, 0) == "Ann is somewhere left of Bob"
    assert "2 solutions" in analysed(qtbot, page)
    click(page.verdict_bar.browse)
    first = page.houses_tab.houses.text_at(0, 2)
    click(page.verdict_bar.next)
    assert {first, page.houses_tab.houses.text_at(0, 2)} == {"Bob", "Cy"}


def test_clues_are_added_moved_switched_off_deleted_and_undone(qtbot, window, page):
    original = page.state.puzzle
    press(window, "Ctrl+L")
    type_clue(qtbot, page, "The fish is not at an end.")
    tab = page.clues_tab
    click(tab.editor.add_part)
    pick(tab.editor.joiner, "At least one holds")
    click(tab.editor.apply)
    assert meaning(page, 15) == "fish is not at an end" and "; or " in meaning(page, 16)
    click_clue(tab.list, 0)
    QTest.keyClick(tab.list, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    QTest.keyClick(tab.list, Qt.Key.Key_Space)
    assert page.state.puzzle.clues[0] == original.clues[1] and not page.state.puzzle.clues[1].enabled
    click_clue(tab.list, 1, x=12)
    assert page.state.puzzle.clues[1].enabled
    QTest.keyClick(tab.list, Qt.Key.Key_Delete)
    assert original.clues[0] not in page.state.puzzle.clues
    tab.list.setFocus()
    for _ in range(6):
        press(window, "Ctrl+Z")
    assert page.state.puzzle == original and not window.isWindowModified()
    press(window, "Ctrl+Y")
    assert len(page.state.puzzle.clues) == 16


def test_categories_are_edited_and_mistakes_shown_in_place(qtbot, page):
    tab = open_tab(page, page.categories_tab)

    def type_over(row, column, text):
        tab.table.setCurrentIndex(tab.model.index(row, column))
        tab.table.edit(tab.table.currentIndex())
        enter(tab.table.indexWidget(tab.table.currentIndex()), text)
        QApplication.processEvents()

    type_over(4, 1, "yak")
    assert page.state.puzzle.clues[1].text == "The Swede keeps the yak."
    type_over(4, 2, "YAK")
    assert "two values called" in tab.notice.text() and page.state.puzzle.categories[4].values[1] == "bird"
    click(tab.add)
    type_over(5, 0, "Tree: ash, elm, fir, oak, yew")
    assert page.state.puzzle.categories[5].values[4] == "yew"
    tab.size_box.setValue(4)
    assert page.state.puzzle.size == 4 and len(page.state.puzzle.clues) == 15
    assert "not understood" in page.verdict_bar.verdict.text()


def test_the_grid_is_filled_by_hand_checked_and_hinted(qtbot, window, page):
    tab = open_tab(page, page.grid_tab)
    wrong = cell(page, "Dane", "red")
    for mark in (CROSS, TICK):
        QTest.mouseClick(
            tab.grid.viewport(), Qt.MouseButton.LeftButton, pos=tab.grid.cell_rect(wrong).center().toPoint()
        )
        assert tab.grid.mark_at(wrong) == mark
    assert tab.grid.mark_at(cell(page, "Dane", "blue")) == FAINT_CROSS
    QTest.keyClick(tab.grid, Qt.Key.Key_Right)
    QTest.keyClick(tab.grid, Qt.Key.Key_X)
    press(window, "Ctrl+K")
    assert tab.notice.text().startswith("1 wrong mark,")
    click(tab.offer)
    assert tab.grid.mark_at(wrong) == BLANK and page.state.marks == {cell(page, "Dane", "green"): False}
    press(window, "Ctrl+I")
    qtbot.waitUntil(tab.card.isVisible, timeout=PATIENCE)
    assert tab.card.text() == "Look at clue 1."
    press(window, "Ctrl+I")
    assert tab.card.headline.text() == "Clue" and "Brit" not in tab.card.text()
    click(tab.card.go)
    assert tab.card.text().startswith("The Brit lives in the red house. By clue 1.")
    click(tab.card.go)
    assert tab.grid.mark_at(cell(page, "Brit", "red")) == TICK


def test_the_explanation_fills_the_grid(qtbot, page):
    tab = open_tab(page, page.explain_tab)
    qtbot.waitUntil(lambda: tab.finished, timeout=PATIENCE)
    click(tab.next)
    assert tab.card.note.text() == "Clue 2: The Swede has a dog."
    assert np.count_nonzero(tab.grid.table == TICK) == 2
    QTest.keyClick(tab.list, Qt.Key.Key_End)
    assert (
        tab.grid.mark_at(cell(page, "fish", "house 4")) == TICK and "That solves it." in tab.card.note.text()
    )


def test_a_clues_clauses_and_the_export(qtbot, page, tmp_path, monkeypatch):
    tab = open_tab(page, page.encoding_tab)
    click_clue(tab.clues, 2)
    assert tab.summary.text() == "Clue 3: 10 clauses over 10 cells" and len(page.focus.clauses) == 10
    assert [tab.model.headerData(row, Qt.Orientation.Vertical) for row in range(2)] == ["Dane", "tea"]
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "fish.cnf", ""))
    click(tab.export)
    qtbot.waitUntil((tmp_path / "fish.cnf").exists)
    assert solvers.read(tmp_path / "fish.cnf").variables == 125
    assert "c 37 the Dane is in house 2\n" in (tmp_path / "fish.cnf").read_text(encoding="utf-8")


def test_generate_save_and_open_again(qtbot, window, page, tmp_path, monkeypatch):
    press(window, "Ctrl+Shift+N")
    enter(page.generator.form.fields["positions"], "3")
    click(page.generator.go)
    qtbot.waitUntil(lambda: page.state.puzzle.size == 3, timeout=PATIENCE)
    assert analysed(qtbot, page).endswith("every clue is needed")
    made, path = page.state.puzzle, tmp_path / "made.txt"
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (path, page.file_types()[0].filter))
    press(window, "Ctrl+S")
    window.documents.finish_writing()
    assert formats.read(path) == [made]
    path.write_text(path.read_text(encoding="utf-8") * 2, encoding="utf-8")
    window.show_page("formula")
    window.documents.open(path)
    qtbot.waitUntil(lambda: len(page.document.puzzles) == 2, timeout=PATIENCE)
    assert window.page is page and page.verdict_bar.puzzles.isVisible()


def test_a_workbench_file_keeps_the_marks(page):
    page.state.mark({cell(page, "Dane", "tea"): True}, "mark")
    data = json.loads(json.dumps(page.dump()()))
    assert data["puzzles"][0]["marks"] == [[1, 2, 2, 0, True]]
    assert page.undump(data) == replace(page.content(), name="")
    data["puzzles"][0]["marks"][0][1] = 9
    with pytest.raises(ValueError, match="outside the grid"):
        page.undump(data)


def test_every_control_has_a_name(page):
    tabs = [page.stage.widget(at) for at in range(5)]
    for tab in tabs:
        open_tab(page, tab)
    controls = [
        each
        for kind in (QAbstractButton, QComboBox, QLineEdit, QAbstractItemView)
        for part in (*tabs, page.verdict_bar)
        for each in part.findChildren(kind)
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not each.focusProxy()
        and each.window() is page.window()
    ]
    assert len(controls) > 30
    assert [
        each
        for each in controls
        if not (each.accessibleName() or (isinstance(each, QAbstractButton) and each.text()))
    ] == []


def test_random_use_of_every_control(qtbot, window, page, monkeypatch):
    """An exception in a slot or a paint event fails the test."""
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: None)
    random, seen = Random(1), set()
    keys = [Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Space, Qt.Key.Key_Delete, Qt.Key.Key_Escape]
    for _ in range(120):
        tab = page.stage.currentWidget()
        parts = [
            each
            for part in (tab, page.verdict_bar)
            for each in part.findChildren(object)
            if each.isWidgetType()
            and (
                each.focusPolicy() != Qt.FocusPolicy.NoFocus or each.objectName() == "qt_scrollarea_viewport"
            )
        ]
        part, roll = (
            random.choice([each for each in parts if each.isVisible() and each.isEnabled()]),
            random.random(),
        )
        if roll < 0.12:
            page.stage.setCurrentIndex(random.choice([0, 1, 2, 3, 3, 3, 3, 4]))
        elif roll < 0.2:
            press(window, random.choice(["F5", "F10", "Shift+F10", "Ctrl+Z", "Ctrl+Y", "Ctrl+I", "Ctrl+K"]))
        elif roll < 0.22:
            window.open_in("einstein", random.choice(list(page.examples().values())[:4])())
        elif isinstance(part, QComboBox):
            pick(part, random.choice([text for at in range(part.count()) if (text := part.itemText(at))]))
        elif roll < 0.75:
            where = QPoint(random.randrange(max(part.width(), 1)), random.randrange(max(part.height(), 1)))
            QTest.mouseClick(part, Qt.MouseButton.LeftButton, pos=where)
        else:
            QTest.keyClick(part, random.choice(keys))
        QApplication.processEvents()
        seen.add(page.state.puzzle)
    assert len(seen) > 4
