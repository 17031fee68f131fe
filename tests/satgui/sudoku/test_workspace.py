import json

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from puzzles.sudoku import analysis, check, formats
from puzzles.sudoku.model import classic, empty
from puzzles.sudoku.rules.areas import Cage
from satgui.sudoku.scene import Sign
from satgui.ui import dialogs, theme
from solvers import start
from solvers.formats import reader, writer
from tests.satgui.sudoku.user import CONTROL, SHIFT
from tests.sudokus import example


@pytest.mark.parametrize("algorithm", ["cdcl", "walksat"])
def test_a_pasted_puzzle_is_searched_and_solved_on_the_board(user, algorithm):
    puzzle = example("expert").with_givens({example("expert").given_cells[0]: 0})
    QApplication.clipboard().setText(formats.write([puzzle]))
    user.press("V", CONTROL)
    user.wait(lambda: user.puzzle == puzzle)
    user.choose(algorithm)
    assert not user.board.scene.digits
    assert user.pixels_of(theme.colours.good) == 0

    user.press("F5")
    user.wait(lambda: user.board.scene.hides_player and user.page.run.snapshot.step > 5)
    assert not user.board.scene.solved
    user.press("F5", CONTROL)
    user.wait(lambda: user.board.scene.solved)
    assert check.is_solution(puzzle, [user.board.scene.digits[cell] for cell in range(81)])
    assert "checked" in user.view.legend.caption
    assert user.pixels_of(theme.colours.good) > 500

    last = user.snapshot().step
    user.press("F10", SHIFT)
    user.snapshot(last - 1)
    assert not user.board.scene.solved


def test_a_typed_puzzle_is_solved(user):
    puzzle = example("6x6")
    sizes = user.view.edit_panel.size_choice
    for _ in range(5):
        user.qtbot.keyClick(sizes, Qt.Key.Key_Up)
    user.view.edit_panel.advance.click()
    user.click(0)
    user.type(formats.write([puzzle]).strip())
    assert user.puzzle == puzzle
    user.snapshot()
    user.press("F5", CONTROL)
    user.press("F5")
    user.wait(lambda: user.board.scene.solved)


def test_givens_entries_marks_and_undo(user):
    user.load(blank := empty(classic()))
    user.click(0)
    user.type("5")
    user.press("Right")
    user.type(" 5")
    assert (user.puzzle.givens[:2], user.puzzle.entries) == (bytes([5, 0]), ((1, 5),))
    assert user.board.scene.cells(Sign.CLASH) == {0, 1}
    assert user.board.accessibleDescription() == "r1c2, 5, clash"
    user.press("Delete")
    user.press("Down", SHIFT)
    user.type(" 1272")
    assert user.puzzle.marks == ((1, 1), (1, 7), (10, 1), (10, 7))
    for _ in range(7):
        user.press("Z", CONTROL)
    assert user.puzzle == blank
    user.press("Y", CONTROL)
    user.press("C", CONTROL)
    assert QApplication.clipboard().text() == "5" + "." * 80 + "\n"


def test_two_figures_make_one_digit_and_one_edit(user):
    user.load(empty(classic(16)))
    user.click(0)
    user.type("12")
    assert (user.puzzle.givens[0], user.page.undo_stack.count()) == (12, 1)


def test_drawing_cages_and_regions(user):
    user.load(empty(classic(4)))
    user.pick("Cage")
    user.drag(0, 1, 5, 4)
    user.type("10")
    assert user.puzzle.rules.extras == (Cage((0, 1, 4, 5), 10),)
    user.pick("Regions")
    user.drag(8, 9, 10)
    assert "region 3 has 5 cells" in user.view.setter.banner.detail.text()
    user.press("F5")
    assert "region 3" in user.window.notice.text()
    user.click(13)
    user.type("4")
    assert user.puzzle.rules.description == "4×4 jigsaw killer"
    assert user.snapshot().formula.clauses > 0


def test_the_setter_follows_the_edits(user):
    puzzle, setter = example("expert"), user.view.setter
    solution = user.analysis().solutions[0]
    user.wait(lambda: setter.found.rating)
    assert setter.banner.headline.text() == f"✓ One solution · expert · {setter.found.rating}"
    cell = puzzle.givens.index(0)
    user.click(cell)
    user.type(
        str(min(set(range(1, 10)) - {solution[cell], *(puzzle.givens[p] for p in puzzle.rules.peers(cell))}))
    )
    assert cell in user.analysis().conflict
    assert user.board.scene.cells(Sign.CLASH) == set(setter.found.conflict)
    user.drag(*range(18))
    user.press("Delete")
    assert user.analysis().verdict == analysis.Verdict.SEVERAL
    user.wait(setter.differences.isEnabled)
    setter.differences.click()
    assert user.board.scene.cells(Sign.CROWD) == set(setter.found.differences)


def test_a_hint_is_shown_by_degrees_and_applied(user):
    hints = user.view.hints
    user.press("I", CONTROL)
    user.wait(lambda: hints.hint)
    step, layout = hints.hint.step, hints.hint.position.layout
    assert hints.card.text() == f"Look at {step.where.name}." and not user.board.scene.digits
    user.press("I", CONTROL)
    assert hints.card.headline.text() == "Hidden single" and not user.board.scene.digits
    user.press("Return")
    assert user.board.scene.cells(Sign.RING) == set(layout.cells(step.on)) and not user.puzzle.entries
    user.press("Return")
    assert list(user.puzzle.entries) == layout.pairs(step.placements) and hints.card.isHidden()


def test_a_rubbed_out_candidate_is_put_back(user):
    (solution,) = user.analysis().solutions
    cell = user.puzzle.givens.index(0)
    other = cell, solution[cell] % 9 + 1
    user.page.document.edit(user.puzzle.with_marks([other]), "a mark")
    user.press("I", CONTROL)
    user.wait(lambda: user.view.hints.hint)
    assert user.board.scene.cells(Sign.CLASH) == {cell}
    user.press("Return")
    assert set(user.puzzle.marks) == {other, (cell, solution[cell])}


def test_the_path_is_stepped_through_and_its_chains_are_drawn(user):
    tab = user.page.explain_tab
    user.page.stage.setCurrentWidget(tab)
    user.wait(lambda: tab.finished)
    tab.list.setCurrentRow(next(at for at, move in enumerate(tab.steps) if move.step.arrows))
    drawn = tab.board.grab().toImage()
    tab.board.scene.overlay = None
    assert drawn != tab.board.grab().toImage()
    user.qtbot.keyClick(tab.list, Qt.Key.Key_End)
    assert tab.card.note.text() == "That solves it." and tab.board.puzzle.digits.count(0) == 1
    assert user.page.copy_text().count("\n") == len(tab.steps)
    user.page.document.edit(user.puzzle.with_givens({user.puzzle.given_cells[0]: 0}), "the given")
    assert not tab.steps and tab.job.busy


def test_a_conflict_is_drawn_and_follows_rewinding(user):
    search = start(user.load(example("killer")).formula)
    while search.explain().kind != "conflict":
        search.advance(1)
    conflict = user.seek(search.steps).insight.conflict
    scene, encoding = user.board.scene, user.view.encoding
    assert scene.cells(Sign.CONFLICT) == encoding.cells_of(conflict.clause)
    assert scene.cells(Sign.LESSON) == encoding.cells_of(conflict.learned)
    assert scene.denied or scene.cells(Sign.DECISION)
    user.seek(search.steps - 1)
    assert not user.board.scene.cells(Sign.CONFLICT)


def test_local_search_shows_gaps_and_crowds(user):
    user.choose("walksat")
    held = user.seek(3).assignment.reshape(81, 9).sum(axis=1)
    assert user.board.scene.cells(Sign.GAP) == set(np.flatnonzero(held == 0))
    assert user.board.scene.cells(Sign.CROWD) == set(np.flatnonzero(held > 1))
    assert user.board.scene.broken_rows
    assert len(user.board.scene.tags) == 1


def test_cells_and_clauses_point_at_each_other(user):
    panel = user.view.encoding_panel
    user.load(empty(classic()))
    user.view.tabs.setCurrentWidget(panel)
    user.click(40)
    assert panel.heading.text() == "280 clauses about r5c5"
    panel.clauses.selectRow(37)
    assert user.board.scene.cells(Sign.LESSON) == set(range(36, 45))
    panel.first_family.trigger()
    user.snapshot()
    assert panel.counts.text() == "9 variables, 37 clauses"
    assert "Not a full Sudoku" in panel.note.text()


def test_a_round_trip_through_an_outside_solver(user, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "out.cnf", ""))
    user.page.menu_actions("Export")[1].trigger()
    user.wait(lambda: not user.page.job.busy)
    search = start(reader.read(tmp_path / "out.cnf"))
    search.advance(10**7)
    QApplication.clipboard().setText(writer.answer(search.result()))
    user.page.paste_answer()
    user.wait(lambda: user.board.scene.solved)


def test_the_board_is_exported_as_a_picture(user, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "board.svg", ""))
    user.page.export_board()
    assert (tmp_path / "board.svg").read_text().count("</text>") == len(user.puzzle.given_cells)


def test_a_file_of_many_is_a_list_that_keeps_its_edits(user, tmp_path):
    puzzles = [example("easy"), example("killer"), example("16x16")]
    (tmp_path / "many").write_text(formats.write(puzzles))
    user.open(tmp_path / "many")
    assert user.view.puzzle_list.isVisible()
    user.qtbot.keyClick(user.view.puzzle_list, Qt.Key.Key_Down)
    user.click(0)
    user.type("9")
    user.press("Right", Qt.KeyboardModifier.AltModifier)
    saved = user.page.undump(json.loads(json.dumps(user.page.dump()())))
    assert (saved.current, saved.puzzles[1]) == (2, puzzles[1].with_givens({0: 9}))
    user.press("Z", CONTROL)
    assert user.puzzle == puzzles[1]


def test_a_bad_paste_leaves_the_board_alone(user):
    before = user.puzzle
    QApplication.clipboard().setText("1" + "." * 79)
    user.press("V", CONTROL)
    user.wait(lambda: "found 80 cells" in user.window.notice.text())
    assert user.puzzle is before


def test_generating(user):
    dialog = user.page.generator
    user.page.ask_generate()
    dialog.form.fields["killer"].click()
    dialog.go.click()
    user.wait(lambda: user.puzzle.rules.extras)
    assert not dialog.isVisible()
    user.wait(lambda: user.view.setter.found)
    assert user.view.setter.found.verdict == analysis.Verdict.UNIQUE


def test_the_dartmouth_files_open_on_the_board(user, data):
    user.open(data / "dartmouth" / "puzzle1.cnf")
    assert (user.snapshot().formula.clauses, len(user.puzzle.given_cells)) == (3250, 10)
    user.open(data / "dartmouth" / "rows.sol")
    user.wait(lambda: user.board.scene.broken_columns)
    assert not user.board.scene.broken_rows


def test_tab_leads_from_the_board_to_the_rest_of_the_window(user):
    assert user.board.hasFocus()
    reached = set()
    for _ in range(80):
        user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    assert {user.board, user.view.edit_panel.hint} <= reached
    assert any(map(user.page.algorithm_panel.isAncestorOf, reached))
