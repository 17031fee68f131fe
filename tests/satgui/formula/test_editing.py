import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

import solvers
from satgui.formula.document import FormulaDocument
from satgui.formula.workspace import EXAMPLES
from satgui.ui import dialogs
from satgui.ui.theme import colours
from solvers.errors import InputError
from solvers.formats import reader
from solvers.formula import Formula
from solvers.generate import random_ksat
from solvers.result import Status
from tests.satgui.driving import click, enter, open_text, pixels_near, press, until
from tests.satgui.looking import tab

CONTROL = Qt.KeyboardModifier.ControlModifier


def type_lines(field, *lines):
    for line in lines:
        QTest.keyClicks(field, line)
        QTest.keyClick(field, Qt.Key.Key_Return)


def through_json(document):
    return FormulaDocument.from_data(json.loads(json.dumps(document.to_data())))


def test_a_formula_is_typed_and_solved_at_once(qtbot, window):
    window.workspace.algorithm_panel.choose("cdcl")
    press(window, "Ctrl+N")
    field = window.workspace.editor.field
    assert field.hasFocus()
    assert not window.isWindowModified()
    type_lines(field, "rain -wet", "wet")
    assert window.isWindowModified()
    press(window, "F5")
    assert until(qtbot, window, lambda snapshot: snapshot.result.model).result.model == ["rain", "wet"]
    assert window.workspace.stage.currentWidget() is window.workspace.overview


def test_an_example_keeps_its_title_until_none_of_it_is_left():
    example = EXAMPLES["Planning a picnic"]()
    assert example.revised(f"{example.text}\nrain", example.reading).problem.title == "Planning a picnic"
    assert example.revised("p v q\n\n~p", example.reading).problem.title == "New formula"


def test_a_mistake_is_marked_on_its_line_and_undone(qtbot, window, tmp_path):
    opened = open_text(qtbot, window, tmp_path / "f.cnf", "c kept 🙂\np cnf 2 2\n1 2 0\n-1 0\n").formula
    editor = tab(window, "Edit")
    editor.field.go_to_line(3)
    QTest.keyClicks(editor.field, "oops ")
    qtbot.waitUntil(lambda: window.workspace.problem is None)
    assert editor.field.marks == {3: "bad"}
    assert "Line 3" in editor.verdict.text()
    assert pixels_near(editor.field, colours.bad) > 20
    QTest.keyClick(editor.field, Qt.Key.Key_Z, CONTROL)
    assert not window.isWindowModified()
    assert until(qtbot, window).formula is opened
    window.workspace.undo_stack.redo()
    assert editor.field.toPlainText() == "c kept 🙂\np cnf 2 2\noops 1 2 0\n-1 0\n"


def test_the_latest_typing_is_saved_even_if_it_is_no_formula(qtbot, window):
    press(window, "Ctrl+N")
    type_lines(window.workspace.editor.field, "p cnf 2 1", "1 x")
    saved = window.workspace.dump()()
    press(window, "Ctrl+N")
    window.open_in("formula", FormulaDocument.from_data(saved))
    assert window.workspace.editor.field.toPlainText() == "p cnf 2 1\n1 x\n"
    assert window.workspace.editor.field.marks == {2: "bad"}
    press(window, "F5")
    assert "Line 2" in window.notice.text()


def test_saving_keeps_comments_or_converts(qtbot, window, tmp_path, monkeypatch):
    text = "# weather\nrain -wet\nwet\n"
    open_text(qtbot, window, tmp_path / "f.cnf", text)
    for kind in ("Named", "DIMACS"):
        path = tmp_path / f"{kind}.cnf"
        monkeypatch.setattr(
            dialogs,
            "ask_save",
            lambda *asked, path=path: (path, next(f for f in asked[3] if f.startswith(path.stem))),
        )
        press(window, "Ctrl+Shift+S")
        qtbot.waitUntil(lambda path=path: path.name in window.notice.text())
    assert (tmp_path / "Named.cnf").read_text() == text
    assert (tmp_path / "DIMACS.cnf").read_text() == "c 1 rain\nc 2 wet\np cnf 2 2\n1 -2 0\n2 0\n"


def test_the_readers_warnings_are_shown(qtbot, window, tmp_path):
    open_text(qtbot, window, tmp_path / "f.cnf", "p cnf 2 1\n1 -3 0\n")
    assert "variable 3 is beyond" in window.notice.text()
    assert window.workspace.editor.field.marks == {2: "warning"}


def test_a_paste_too_large_to_edit_is_opened_instead(qtbot, window):
    QApplication.clipboard().setText("p cnf 9 90000\n" + "1 -2 0\n" * 90_000)
    QTest.keyClick(tab(window, "Edit").field, Qt.Key.Key_V, CONTROL)
    until(qtbot, window, lambda snapshot: snapshot.formula.clauses == 90_000)
    assert window.workspace.editor.field.isReadOnly()


def test_the_generator_refuses_the_impossible_and_makes_what_was_asked(qtbot, window):
    press(window, "Ctrl+Shift+N")
    dialog = window.workspace.generator
    fields = dialog.form.fields
    for name, value in (("variables", "3"), ("ratio", "2.5"), ("seed", "7"), ("k", "4")):
        fields[name].setText(value)
        fields[name].editingFinished.emit()
    click(dialog.go)
    qtbot.waitUntil(lambda: "4 variables or more" in dialog.note.text())
    fields["weighted"].click()
    fields["planted"].click()
    enter(fields["variables"], "30")
    made = until(qtbot, window, lambda snapshot: snapshot.formula.variables == 30).formula
    expected = random_ksat(30, 75, 4, seed=7, weighted=True, planted=True)
    assert np.array_equal(made.literals, expected.literals)
    assert np.array_equal(reader.parse(window.workspace.editor.field.text).weights, expected.weights)


def test_a_formula_named_after_cells_is_offered_the_board(qtbot, window):
    cells = [f"{row}{column}" for row in "1234" for column in "1234"]
    text = "".join(" ".join(cell + digit for digit in "1234") + "\n" for cell in cells) + "-111 -112\n123\n"
    window.open_in("formula", FormulaDocument.typed("cells", text))
    qtbot.waitUntil(lambda: "Sudoku" in window.notice.text())
    click(window.notice.findChild(QPushButton))
    assert window.page_key == "sudoku"
    assert list(window.page.document.puzzle.givens[:3]) == [0, 3, 0]


@pytest.mark.parametrize(
    "formula",
    [
        Formula.from_clauses([]),
        Formula.from_clauses([[], [1, 1], []], 4, weights=[2**62, 0, -5, 1], optimum=9),
        Formula.from_clauses([[1, -2]], names=["a b", "é"], negations=["no a", "no é"], labels=["clue 1"]),
        reader.parse("3 1 2 0\nh -1 0\n2 -2 0\n0 1 0\n"),
        random_ksat(3000, 9000, seed=1),
    ],
    ids=["empty", "weights", "words", "soft", "long"],
)
def test_a_formula_without_a_text_is_saved_whole(formula):
    def plain(value):
        if hasattr(value, "literals"):
            return {
                key: plain(each)
                for key, each in vars(value).items()
                if key not in ("source", "warnings", "format", "lines")
            }
        return list(value) if isinstance(value, np.ndarray | list | tuple) else value

    assert plain(through_json(FormulaDocument.of("f", formula)).problem.formula) == plain(formula)


def test_a_text_keeps_its_known_optimum():
    text = "c note\np mwcnf 1 1\nw 5 0\n1 0\n"
    restored = through_json(FormulaDocument.of("f", replace(reader.parse(text), optimum=5), text))
    assert (restored.text, restored.problem.formula.optimum) == (text, 5)


@pytest.mark.parametrize(
    "damage",
    [
        {"clauses": ["1 9 0"]},
        {"clauses": ["1 2"]},
        {"names": ["a"]},
        {"variables": -1},
        {"variables": 10**12},
    ],
)
def test_a_damaged_formula_is_refused(damage):
    data = FormulaDocument.of("f", Formula.from_clauses([[1, 2]])).to_data()
    with pytest.raises((InputError, ValueError)):
        FormulaDocument.from_data(data | {"formula": data["formula"] | damage})


@pytest.mark.parametrize("title", [title for title in EXAMPLES if "random" not in title])
def test_the_bundled_examples_are_what_they_say(title):
    document = EXAMPLES[title]()
    assert (document.error, document.warnings) == (None, ())
    search = solvers.start(document.problem.formula, "cdcl", seed=1)
    search.advance(10**6)
    solved = Status.SATISFIABLE if search.formula.weights is None else Status.OPTIMUM
    assert search.result().status == (Status.UNSATISFIABLE if "pigeons" in title else solved)
