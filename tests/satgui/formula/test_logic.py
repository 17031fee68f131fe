"""Typed logic in the window, and the panels that explain an answer."""

import json
import zipfile

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton, QToolTip

from satgui.cli.main import main
from satgui.formula.document import FormulaDocument, Reading
from satgui.ui import dialogs
from satgui.workbench_file import FILTER
from tests.satgui.driving import PATIENCE, click, enter, open_text, press, until, until_step
from tests.satgui.looking import tab


@pytest.fixture
def pasted(qtbot, window):
    def paste(text, panel="answer"):
        window.documents.take(text, [])
        qtbot.waitUntil(lambda: not window.documents.reading.busy, timeout=PATIENCE)
        editor = tab(window, "Edit")
        editor.tabs.setCurrentWidget(getattr(editor, panel))
        qtbot.waitUntil(lambda: not getattr(editor, panel).job.busy, timeout=PATIENCE)
        return editor

    return paste


def cells(panel):
    table = panel.table
    return [[column.text(row) for column in table.columns] for row in range(table.model().rowCount())]


def tinted(editor):
    return [each.cursor.selectedText() for each in editor.field.extraSelections()]


def pick(choice, name):
    choice.setCurrentIndex(choice.findData(name))
    choice.activated.emit(choice.currentIndex())


def test_a_pasted_contradiction_has_its_core_marked_and_refuted(window, pasted):
    window.stack.turn_to("sudoku")
    editor = pasted("# 🙂\np v q\ns -> t\n~p v r; ~q\n~r")
    assert "Unsatisfiable" in editor.answer.headline.text()
    assert tinted(editor) == ["p v q", "~p v r", "~q", "~r"]
    assert cells(editor.answer)[-1][1].startswith("□") and len(cells(editor.answer)) == 7
    editor.answer.table.selectRow(2)
    assert editor.field.text[editor.field.place :].startswith("~q")
    assert tinted(pasted("p cnf 2 3\n1 0\nc note\n2 0\n-1 0\n")) == ["1 0", "-1 0"]


def test_models_are_browsed_and_counted_further(qtbot, pasted):
    answer = pasted("a & ~b & (c | d)").answer
    assert "3 models" in answer.headline.text() and answer.note.text() == "Always true: a. Always false: b."
    assert ["".join(row[1:]) for row in cells(answer)] == ["TFTT", "TFTF", "TFFT"]
    pasted(" | ".join(f"x{n}" for n in range(11)))
    assert "at least 1,000" in answer.headline.text()
    click(answer.further)
    qtbot.waitUntil(lambda: "with 2,047 models" in answer.headline.text(), timeout=PATIENCE)


def test_the_truth_table(pasted):
    editor = pasted("p -> q\np or q", "truth")
    assert ["".join(row) for row in cells(editor.truth)] == ["TTTTT", "TFFFT", "FTTTT", "FFFTF"]
    editor.truth.table.selectRow(1)
    assert tinted(editor) == ["p -> q"]


def test_statements_and_clauses_lead_to_each_other(qtbot, window, pasted):
    editor = pasted("a\na & b | c", "clauses")
    pick(editor.clauses.conversion, "tseitin")
    until(qtbot, window, lambda snapshot: snapshot.formula.helpers == 1)
    editor.field.go_to_line(2)
    assert editor.clauses.headline.text() == "Statement 2 gives 4 clauses and 1 helper variable"
    assert cells(editor.clauses)[1] == ["2", "helper", "t1 stands for a ∧ b"]
    assert (window.workspace.focus.variables, window.workspace.focus.clauses) == ((3,), (1, 2, 3, 4))
    editor.clauses.table.selectRow(0)
    assert tinted(editor) == ["a"]
    tab(window, "Overview")
    window.workspace.focus.select(variables=[3])
    assert tinted(tab(window, "Edit")) == ["a & b | c"]
    press(window, "Ctrl+Z")
    until(qtbot, window, lambda snapshot: snapshot.formula.helpers == 0)


def test_a_hover_shows_the_brackets_and_a_mistake_its_column(qtbot, pasted):
    editor = pasted("a | b & c -> d")
    at = editor.field.cursorRect().center()
    QApplication.sendEvent(editor.field.viewport(), QHelpEvent(QEvent.Type.ToolTip, at, at))
    assert "(a ∨ (b ∧ c)) → d" in QToolTip.text()
    QToolTip.hideText()
    pasted("a | b\nb & | c")
    assert "Line 2, column 5" in editor.verdict.text() and tinted(editor) == ["b & | c", "|"]
    click(editor.locate)
    assert editor.field.place == 10


def test_what_follows(qtbot, pasted):
    editor = pasted("p -> q\nr\nq -> s\np -> s", "follows")
    panel = editor.follows
    editor.field.go_to_line(4)
    click(panel.ask_own)
    qtbot.waitUntil(lambda: panel.found is not None, timeout=PATIENCE)
    assert tinted(editor) == ["p -> q", "q -> s"]
    enter(panel.claim, "q -> p")
    qtbot.waitUntil(lambda: panel.found is not None, timeout=PATIENCE)
    assert dict(cells(panel)) == {"p": "F", "q": "T", "r": "T", "s": "T"}


def test_a_file_with_two_readings_offers_both(qtbot, window, tmp_path):
    assert open_text(qtbot, window, tmp_path / "f", "1 2 0\n2 -1 0\n").formula.format == "wcnf"
    click(next(each for each in window.findChildren(QPushButton) if each.text() == "Read as DIMACS CNF"))
    until(qtbot, window, lambda snapshot: snapshot.formula.format == "cnf")
    assert window.workspace.editor.format.currentData() == "cnf"


def test_a_set_opens_as_a_list(qtbot, window, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as made:
        for name, text in {"1.cnf": "p cnf 1 0", "2.cnf": "p cnf", "3.cnf": "p cnf 3 0"}.items():
            made.writestr(name, text)
    window.documents.open(tmp_path / "set.zip")
    until(qtbot, window, lambda snapshot: snapshot.formula.variables == 1)
    files = window.workspace.files
    QTest.keyClick(files.list, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: window.workspace.document.error is not None)
    QTest.keyClick(files.list, Qt.Key.Key_Down)
    until(qtbot, window, lambda snapshot: snapshot.formula.variables == 3)
    assert window.workspace.stage.currentWidget() is files


def test_a_saved_run_on_typed_logic_replays(qtbot, window, tmp_path, monkeypatch, capsys):
    text = "exactly 2 of (a, b, c, d)\nweight 2: a & b | c\nweight 1: a & b & c\na xor d"
    window.open_in("formula", FormulaDocument.typed("rules", text, Reading(conversion="tseitin")))
    window.workspace.set_run("annealing", {}, seed=3, step=25)
    until_step(qtbot, window, 25)
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "run.satgui", FILTER))
    window.documents.save()
    window.documents.finish_writing()
    assert main(["replay", str(tmp_path / "run.satgui"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["step"] == 25


@pytest.mark.parametrize(("text", "names"), [("p v q\n~p", 3), ("1,2\n-1,2", 1), ("a implies b\n-a", 3)])
def test_a_text_saved_by_the_release_keeps_its_reading(text, names):
    document = FormulaDocument.from_data({"title": "old", "optimum": None, "text": text})
    for each in (document, FormulaDocument.from_data(document.to_data())):
        assert (each.formula.format, each.formula.variables) == ("named", names)
