import errno
import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QUndoCommand
from PySide6.QtWidgets import QApplication, QPushButton

from satgui import workbench_file
from satgui.ui import dialogs
from satgui.ui.preferences import home
from satgui.window.documents import recent_files
from satgui.window.opening import open_file
from satgui.window.pages import PAGES
from satgui.workbench.workspace import Workspace
from solvers.progress import unwatched
from tests.satgui.driving import PATIENCE, choose, click, open_text, press, until, until_step

SAMPLES = sorted((Path(__file__).parent / "samples").glob("*.satgui"))
GRID = "1..4.4....4.4..1"
RIDDLE = "name: Ann, Bo\npet: cat, dog\n\n1. Ann has the cat.\n2. Bo is in the first house.\n"


@pytest.fixture
def saving_to(monkeypatch, tmp_path):
    def choose_file(name="work.satgui"):
        monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / name, workbench_file.FILTER))
        return tmp_path / name

    return choose_file


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.documents.reading.busy, timeout=PATIENCE)
    window.documents.finish_writing()


def edit(window):
    window.page.undo_stack.push(QUndoCommand("an edit"))


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("c x\np cnf 2 1\n1 -2 0\n", "formula"),
        ("rain -wet\nwet\n", "formula"),
        ("h 1 2 0\n3 -1 0\n", "formula"),
        (GRID, "sudoku"),
        (RIDDLE, "einstein"),
    ],
    ids=["dimacs", "named", "wcnf", "sudoku", "einstein"],
)
def test_the_content_picks_the_page(qtbot, window, tmp_path, text, page):
    window.show_page("lab")
    (tmp_path / "file.dat").write_bytes(gzip.compress(text.replace("\n", "\r\n").encode("utf-16")))
    window.documents.open(tmp_path / "file.dat")
    settle(qtbot, window)
    assert window.page_key == page
    assert recent_files() == [str(tmp_path / "file.dat")]


def test_pasting_and_dropping_open_too(qtbot, window, tmp_path):
    QApplication.clipboard().setText(GRID)
    press(window, "Ctrl+V")
    settle(qtbot, window)
    assert window.page_key == "sudoku"
    (tmp_path / "f.cnf").write_text("p cnf 7 1\n1 0\n")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(tmp_path / "f.cnf")])
    modifier = Qt.KeyboardModifier.NoModifier
    window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, modifier)
    )
    assert until(qtbot, window).formula.variables == 7


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"p cnf 2 1\n1 x 0\n", "line 2"),
        (b"\x00\x01\x02\xff" * 50, "not text"),
        (b'{"format": "satgui", "version": 1', "damaged"),
        (b'{"format": "satgui", "version": 1, "page": "formula", "run": null, "document": 5}', "damaged"),
        (b'{"format": "satgui", "version": 99}', "newer satgui"),
        (None, "bad.txt"),
    ],
    ids=["bad-literal", "binary", "cut-short", "wrong-shape", "from-the-future", "missing"],
)
def test_a_bad_file_is_explained_and_what_was_open_stays(qtbot, window, tmp_path, content, cause):
    problem = window.workspace.problem
    if content is not None:
        (tmp_path / "bad.txt").write_bytes(content)
    window.documents.open(tmp_path / "bad.txt")
    settle(qtbot, window)
    assert "bad.txt" in window.notice.text()
    assert cause in window.notice.text()
    assert window.workspace.problem is problem


@pytest.mark.parametrize("page", ["formula", "sudoku", "einstein"])
def test_a_workbench_file_hands_over_an_exact_step(qtbot, new_window, saving_to, page):
    teacher, path = new_window(), saving_to()
    teacher.show_page(page)
    teacher.workspace.set_run("walksat", {"propagate": False}, seed=9, step=5)
    (literal,) = teacher.workspace.focus.what_ifs(until_step(qtbot, teacher, 5), 2).values()
    teacher.workspace.focus.imposed.emit(literal)
    teacher.workspace.run.engine.step(10)
    given = until_step(qtbot, teacher, 16)
    teacher.documents.save()
    settle(qtbot, teacher)

    student = new_window()
    student.documents.open(path)
    taken = until_step(qtbot, student, 16)
    assert student.page_key == page
    assert np.array_equal(taken.assignment, given.assignment)
    assert (taken.explanation.text, taken.setup.seed, taken.branches) == (
        given.explanation.text,
        9,
        {5: literal},
    )
    assert "different state" not in student.notice.text()


def test_there_is_a_sample_of_each_page_in_each_version():
    kept = {(saved["version"], saved["page"]) for saved in (json.loads(path.read_text()) for path in SAMPLES)}
    assert kept == {(version, page) for version in range(1, workbench_file.VERSION + 1) for page in PAGES}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_kept_sample_opens_whole(qtbot, window, path):
    saved = json.loads(path.read_text())
    window.documents.open(path)
    settle(qtbot, window)
    assert window.page_key == saved["page"]
    assert json.loads(json.dumps(window.page.dump()())) == saved["document"]
    if isinstance(window.page, Workspace):
        snapshot = until_step(qtbot, window, saved["run"]["step"])
        assert workbench_file.digest(snapshot.assignment) == saved["run"]["digest"]


def test_a_replay_that_arrives_elsewhere_says_so(qtbot, window, tmp_path):
    saved = json.loads(next(path for path in SAMPLES if "formula" in path.name).read_text())
    saved["run"]["seed"] += 1
    open_text(qtbot, window, tmp_path / "edited.satgui", json.dumps(saved))
    qtbot.waitUntil(lambda: "different state" in window.notice.text())


def test_closing_asks_about_unsaved_edits(qtbot, window, monkeypatch, saving_to):
    edit(window)
    monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: None)
    assert not window.close()
    monkeypatch.setattr(dialogs, "ask_to_save", lambda *_: True)
    saving_to("no/such/folder.satgui")
    assert not window.close()
    assert window.notice.text().startswith("Not saved.")
    path = saving_to()
    assert window.close()
    assert workbench_file.recognises(path.read_text())


def test_a_full_disk_leaves_the_old_file_whole(qtbot, window, monkeypatch, saving_to):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = saving_to()
    path.write_text("the old one")
    edit(window)
    monkeypatch.setattr("os.fsync", full)
    press(window, "Ctrl+S")
    settle(qtbot, window)
    assert "No space left" in window.notice.text()
    assert path.read_text() == "the old one"
    assert window.isWindowModified()


def test_edits_are_offered_back_after_a_crash_but_not_taken_from_a_live_window(qtbot, new_window, tmp_path):
    first = new_window()
    open_text(qtbot, first, tmp_path / "f.cnf", "p cnf 7 1\n1 -7 0\n")
    edit(first)
    qtbot.waitUntil(lambda: any(home().glob("recovery/*/formula.satgui")))
    assert new_window().notice.text() == ""

    (kept,) = home().glob("recovery/*/formula.satgui")
    shutil.copytree(kept.parent, kept.parent.with_name("crashed"), ignore=shutil.ignore_patterns("lock"))
    second = new_window()
    assert "Formula page" in second.notice.text()
    click(next(each for each in second.notice.findChildren(QPushButton) if each.text() == "Restore"))
    assert until(qtbot, second).formula.clause(0) == [1, -7]
    assert second.isWindowModified()
    assert not (kept.parent.with_name("crashed") / "formula.satgui").exists()


@pytest.mark.parametrize(
    "damage", ["{", "[1]", '{"recent": 3, "geometry": "zz", "formula rows": [], "theme": 1}']
)
def test_damaged_preferences_are_replaced(qtbot, new_window, damage):
    home().mkdir()
    (home() / "preferences.json").write_text(damage)
    window = new_window()
    choose(qtbot, window, "walksat")
    assert recent_files() == []
    window.close()
    assert json.loads((home() / "preferences.json").read_text())["geometry"] != "zz"


def test_the_layout_is_remembered(new_window):
    first = new_window()
    first.workspace.rows.setSizes([500, 0])
    first.close()
    assert new_window().workspace.rows.sizes()[1] == 0


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_the_order_of_keys_does_not_matter(qapp, sample, tmp_path):
    reordered = tmp_path / sample.name
    reordered.write_text(json.dumps(json.loads(sample.read_text(encoding="utf-8")), sort_keys=True))
    ours, theirs = (open_file(path, unwatched) for path in (sample, reordered))
    assert (theirs.page, theirs.position) == (ours.page, ours.position)
