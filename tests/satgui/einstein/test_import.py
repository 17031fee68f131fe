"""The guided import, driven as a person would."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from puzzles.einstein import edits, notation, saved
from puzzles.einstein.puzzle import Clue
from tests.satgui.driving import PATIENCE, click, enter

STORY = """Three friends 🐈 each keep a <b>pet</b> of some kind.
Name: Ann, Bob, Cy
Pet: cat, dog, fox

1. Ann keeps the cat.
2. Bob looks after Reynard
   every day.
"""


@pytest.fixture
def tab(window):
    return window.show_page("einstein").import_tab


def paste(qtbot, window, text):
    tab = window.show_page("einstein").import_tab
    QApplication.clipboard().setText(text)
    window.documents.paste()
    qtbot.waitUntil(lambda: tab.guide is not None and tab.guide.draft.text == text.strip(), timeout=PATIENCE)
    assert tab.isVisible()


def settled(qtbot, window):
    page = window.show_page("einstein")
    qtbot.waitUntil(lambda: not page.import_tab.job.busy, timeout=PATIENCE)
    return [notation.describe(clue, page.state.puzzle) or "?" for clue in page.state.puzzle.clues]


def type_cell(table, row, column, text):
    table.setCurrentCell(row, column)
    table.edit(table.currentIndex())
    enter(next(each for each in table.findChildren(QLineEdit) if each.isVisible()), text)
    QApplication.processEvents()


def test_a_synonym_and_a_likely_meaning_repair_a_clue_and_are_undone(qtbot, window, tab):
    paste(qtbot, window, STORY.replace("Ann keeps the cat", "Ann is not with the dog"))
    assert "<b>pet</b>" in tab.text.toPlainText() and "CLUE\xa02\xa0?" in tab.text.toPlainText().replace(
        " ", "\xa0"
    )
    assert [STORY[mark.start : mark.end] for mark in tab.guide.marks[:4]] == ["Ann", "Bob", "Cy", "cat"]
    assert tab.text.words == "Reynard"
    tab.make_term(1, "fox")
    assert settled(qtbot, window) == ["Ann does not go with dog", "?"]
    click(next(each for each in tab.meanings.buttons if each.text().endswith("Bob goes with fox")))
    assert settled(qtbot, window) == ["Ann does not go with dog", "Bob goes with fox"]
    page = window.show_page("einstein")
    assert "Term: reynard = [fox]" in saved.write(page.state.puzzle)
    page.undo_stack.undo()
    page.undo_stack.undo()
    assert settled(qtbot, window)[1] == "?" and not tab.guide.corrections.terms


def test_a_text_with_no_categories_opens_and_is_built_up(qtbot, window, tab):
    paste(qtbot, window, "The zorp is blick.\nThe wug is not quax.")
    assert "categories" in tab.summary.text() and settled(qtbot, window) == ["?", "?"]
    type_cell(tab.table, 0, 0, "Thing: zorp, wug, dax")
    settled(qtbot, window)
    for word, category in (("blick", None), ("quax", 1)):
        start = tab.guide.draft.text.index(word)
        tab.text.select(start, start + len(word))
        tab.make_value(category)
        meanings = settled(qtbot, window)
    assert meanings == ["zorp goes with blick", "wug does not go with quax"]
    assert tab.table.item(1, 2).text() == "2 of 3"


def test_roles_rewording_and_edits_made_elsewhere_are_kept(qtbot, window, tab):
    paste(qtbot, window, STORY + "3. Cy lives next to a tree.")
    page = window.show_page("einstein")
    puzzle = page.state.puzzle
    extra = Clue("Mine.", *notation.parse("[Cy] does not go with [cat]", puzzle))
    page.state.edit(edits.with_clue(puzzle, len(puzzle.clues), extra), "add")
    settled(qtbot, window)
    tab.go_to_clue(2)
    tab.role.setCurrentIndex(0)
    assert settled(qtbot, window) == ["Ann goes with cat", "?", "Cy does not go with cat"]
    enter(tab.rewording, "Bob has the fox")
    assert settled(qtbot, window) == ["Ann goes with cat", "Bob goes with fox", "Cy does not go with cat"]
    assert page.state.puzzle.clues[1].text == "Bob looks after Reynard every day."


def test_a_guess_is_not_shown_as_sure_until_it_is_accepted(qtbot, window, tab):
    paste(qtbot, window, "Name: Ann, Bob, Cy\nPet: cat, dog, fox\n1. Ann feeds the cat.\n2. Bob has no dog.")
    page = window.show_page("einstein")
    qtbot.waitUntil(lambda: "not sure" in page.verdict_bar.verdict.text(), timeout=PATIENCE)
    click(tab.confirm)
    qtbot.waitUntil(lambda: page.verdict_bar.verdict.text().startswith("✓"), timeout=PATIENCE)


def test_the_banner_goes_with_the_last_unread_clue_and_a_new_category_is_named(qtbot, window):
    page = window.show_page("einstein")
    QApplication.clipboard().setText(saved.write(edits.blank()) + "1. Who knows.\n   = ?\n")
    window.documents.paste()
    qtbot.waitUntil(lambda: "not understood" in window.notice.text(), timeout=PATIENCE)
    QTest.keyClick(page.clues_tab.list, Qt.Key.Key_Backspace)
    assert (page.state.puzzle.clues, window.notice.text()) == ((), "")
    page.show_tab(page.categories_tab)
    click(page.categories_tab.add)
    assert QApplication.focusWidget().selectedText() == page.state.puzzle.categories[-1].name
