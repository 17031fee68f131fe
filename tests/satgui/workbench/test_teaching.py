"""Lessons, Your move, two views, the clause sheet, the presentation and the manual, as students use them."""

import json

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtTest import QTest

from satgui import course
from satgui.ui import dialogs, theme
from satgui.views import symbols
from solvers.arrays import FALSE, UNASSIGNED
from solvers.formula import Formula
from solvers.states import State
from tests.satgui.driving import click, enter, open_text, press, until, until_step
from tests.satgui.looking import click_at, lesson, search, tab, texts


def pick_clause(window, number):
    cells = window.workspace.panels.sheet.cells
    column, row = divmod(number - 1, cells.count)
    click_at(cells, QPointF(cells.columnViewportPosition(column) + 20, cells.area_of(row).center().y()))


def offer(card, text):
    click(next(each for each in card.offers if each.text() == text))
    return card.verdict.text()


def asked(qtbot, window, topic):
    card = window.workspace.coach.card
    qtbot.waitUntil(lambda: card.question is not None and card.question.topic == topic, timeout=20_000)
    return card


def test_the_whole_course_can_be_walked_with_its_next_button(qtbot, window):
    window.open_lesson("clauses")
    for each in course.lessons().values():
        qtbot.waitUntil(lambda each=each: window.workspace.coach.lesson is each, timeout=20_000)
        coach = window.workspace.coach
        for stop in each.stops:
            until_step(qtbot, window, stop.step)
            assert window.workspace.panels.views == list(stop.views)
            assert coach.text.text() == stop.text
            for topic in [*stop.ask, *(question.topic for question in stop.questions)]:
                click(asked(qtbot, window, topic).give_up)
                assert coach.card.verdict.text()
                if coach.card.go_on.isVisible():
                    click(coach.card.go_on)
            click(coach.next)
    assert not coach.isVisible() and window.workspace.algorithm_panel.isVisible()
    window.menus.manual.open_page("lessons")
    assert window.menus.manual.browser.toPlainText().count("✓") == len(course.lessons())


def test_your_move_is_answered_on_the_views(qtbot, window):
    lesson(qtbot, window, "cdcl")
    window.workspace.run.engine.seek(8)
    until_step(qtbot, window, 8)
    press(window, "F9")
    card = asked(qtbot, window, "false")
    pick_clause(window, 4)
    assert offer(card, "clause 4") == "No. Clause 4 is satisfied by x8."
    pick_clause(window, 5)
    assert offer(card, "clause 5").startswith("Right.")
    click(card.go_on)
    table = tab(window, "Variables").table
    click_at(table, table.area_of(4).center())
    assert offer(card, "x5").startswith("Right.")
    click(card.go_on)
    pick_clause(window, 3)
    offer(card, "¬x1"), offer(card, "¬x5")
    click(card.check)
    assert "learns (¬x5 ∨ ¬x1)" in card.verdict.text()
    click(card.go_on)
    for entry, words in (("one", "Type a number"), ("3", "earlier level"), ("1", "Right.")):
        enter(card.field, entry)
        assert words in card.verdict.text()
    assert (card.right, card.asked, window.workspace.run.snapshot.history.end) == (2, 4, 8)
    click(card.go_on)
    assert until_step(qtbot, window, 9).insight.conflict

    window.workspace.run.engine.seek(10)
    click(asked(qtbot, window, "forced").give_up)
    click(card.go_on)
    pick_clause(window, 11)
    assert offer(card, "learned 1").startswith("Right. Learned clause 1 is unit")


def test_many_answers_are_offered_in_a_menu(qtbot, window):
    window.open_lesson("cdcl")
    card = asked(qtbot, window, "forced")
    window.workspace.focus.select(range(9))
    (chooser,) = card.offers
    next(each for each in chooser.menu().actions() if each.text() == "x7").trigger()
    assert card.verdict.text() == "Right. x7 is forced."


def test_an_open_question_is_not_answered_by_the_views(qtbot, window):
    window.open_lesson("tabu")
    card = asked(qtbot, window, "tabu")
    table = window.workspace.panels.beside.current_view().table
    assert "Tabu" not in table.figures and not window.workspace.step_panel.reasoning.explanation.rows
    click(card.give_up)
    assert table.figures["Tabu"].sum() == 2


def test_no_view_shows_the_unit_clause_that_is_asked_for(qtbot, window):
    window.open_lesson("cdcl")
    card = asked(qtbot, window, "forced")
    tiles = tab(window, "Overview").clauses
    assert set(tiles.looks_of(np.arange(10), 10, tiles.grid)) == {State.OPEN}
    assert "unit" not in texts(tab(window, "Graph"))
    listed = tab(window, "Clauses")
    listed.kind.setCurrentText("Unit")
    assert listed.table.count == 0
    while card.question or card.go_on.isVisible():
        click(card.give_up if card.question else card.go_on)
    assert listed.table.count == 1
    assert "unit" in texts(tab(window, "Graph"))
    tab(window, "Overview")
    assert State.UNIT in tiles.looks_of(np.arange(10), 10, tiles.grid)


def test_the_sheet_and_the_arrows_name_the_same_clauses(qtbot, window):
    lesson(qtbot, window, "cdcl")
    window.workspace.run.engine.seek(14)
    snapshot = until_step(qtbot, window, 14)
    assert {"1", "10", "L1"} <= set(texts(window.workspace.panels.sheet))
    written = [
        text.replace("clause ", "").replace("learned ", "L") for text in texts(tab(window, "Conflict"))
    ]
    assert {"L1", "1", "7", "6", "with 7: ¬x1 ∨ x5 ∨ ¬x9", "with L1: ¬x1 ∨ ¬x5"} <= set(written)
    for index, pair in enumerate(snapshot.insight.watches.clauses.tolist()):
        assert len(set(pair) & set(snapshot.formula.clause(index))) == 2
    search(qtbot, window, Formula.from_clauses([[1, each] for each in range(2, 200)]), "cdcl")
    assert not window.workspace.panels.sheet.isVisible()


def test_a_conflict_at_level_0_has_no_uip(qtbot, window, tmp_path):
    window.workspace.algorithm_panel.choose("cdcl", {"branching": "ordered"})
    open_text(qtbot, window, tmp_path / "zero.cnf", "a b\n-a c\n-b c\n-c d\n-c -d\ne f\n")
    window.workspace.run.engine.seek(100)
    until(qtbot, window, lambda snapshot: snapshot.insight.conflict and not snapshot.insight.conflict.level)
    written = texts(tab(window, "Conflict"))
    assert "The search ends" in written and "first UIP" not in written


def test_a_move_is_offered_only_if_it_will_be_taken(qtbot, window):
    lesson(qtbot, window, "cdcl")
    for step, offered in ((3, 2), (4, 0)):
        window.workspace.run.engine.seek(step)
        assert len(window.workspace.focus.what_ifs(until_step(qtbot, window, step), 8)) == offered


def test_a_saved_file_has_its_name_and_its_views(qtbot, new_window, tmp_path, monkeypatch):
    window, path = new_window(), tmp_path / "homework.satgui"
    window.documents.take("a b\n-a b\n", [])
    until(qtbot, window)
    window.workspace.set_run("cdcl", {}, 1, step=1)
    until_step(qtbot, window, 1)
    press(window, "Ctrl+\\")
    window.workspace.panels.beside.show_view("Trail")
    tab(window, "Conflict")
    monkeypatch.setattr(dialogs, "ask_save", lambda _, title, stem, filters: (path, filters[0]))
    window.documents.save()
    window.documents.finish_writing()
    assert json.loads(path.read_text("utf-8"))["document"]["title"] == path.name
    other = new_window()
    other.documents.open(path)
    until_step(qtbot, other, 1)
    for each in (window, other):
        assert each.windowTitle().startswith(path.name)
        assert each.workspace.answer_card.title.text() == path.name
        assert each.workspace.panels.views == ["Conflict", "Trail"]
        assert each.workspace.panels.beside.current_view().snapshot.step == 1


def test_the_presentation_enlarges_a_live_workspace_and_gives_it_back(qtbot, window):
    lesson(qtbot, window, "cdcl")
    workspace, sizes = window.workspace, window.workspace.columns.sizes()
    press(window, "F11")
    magnifier, cells = workspace.panels.magnifier, workspace.panels.sheet.cells
    qtbot.waitUntil(lambda: magnifier.factor > 1.3)
    point = cells.viewport().mapTo(workspace.columns, cells.area_of(2).center().toPoint())
    QTest.mouseClick(magnifier.viewport(), Qt.MouseButton.LeftButton, pos=magnifier.mapFromScene(point))
    QTest.keyClick(magnifier, Qt.Key.Key_Down)
    assert workspace.focus.clauses == (3,)
    press(window, "F10")
    until_step(qtbot, window, 1)
    press(window, "F11")
    qtbot.waitUntil(lambda: workspace.columns.sizes() == sizes)
    assert workspace.isAncestorOf(workspace.stage) and workspace.plot_stack.isVisible()


def test_terms_explain_themselves_under_the_pointer(qtbot, window):
    lesson(qtbot, window, "cdcl")
    window.workspace.run.engine.seek(9)
    until_step(qtbot, window, 9)
    text = window.workspace.step_panel.reasoning
    points = (QPointF(x, y) for x in range(0, text.width(), 8) for y in range(4, 90, 8))
    assert {"First UIP", "Conflict"} <= {text.meaning_at(point).partition(":")[0] for point in points}
    plot = next(each for each in window.workspace.plot_stack.plots if each.title == "Learned clauses")
    assert "Glue: The number of decision levels" in plot.header.meaning_at(QPointF(QPoint()))


def test_the_manual_opens_searches_and_starts_a_lesson(qtbot, window):
    press(window, "Shift+F1")
    manual = window.menus.manual
    assert manual.isVisible() and manual.browser.toPlainText().startswith("The window")
    assert not manual.browser.loadResource(2, QUrl("images/formula.png")).isNull()
    manual.follow(QUrl("stepping.md#breakpoints"))
    assert manual.browser.textCursor().block().text() == "Breakpoints"
    manual.search.setText("Loveland")
    assert manual.browser.textCursor().selectedText() == "Loveland"
    manual.follow(QUrl("lesson:dpll"))
    qtbot.waitUntil(lambda: window.workspace.coach.lesson is course.lessons()["dpll"])


@pytest.mark.parametrize("mode", ["dark", "light"])
def test_false_and_unassigned_look_different(themed, mode):
    theme.apply(mode)
    assert abs(symbols.value_fill(FALSE).lightness() - symbols.value_fill(UNASSIGNED).lightness()) > 40
