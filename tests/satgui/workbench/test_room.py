"""What must stay in sight on a small screen, and what a lesson must not leave behind."""

from types import SimpleNamespace

from PySide6.QtCore import QPoint

from satgui.ui import dialogs
from satgui.window import compile_bar
from satgui.window.pages import PAGES
from solvers import registry
from tests.satgui.driving import choose, enter, open_text, until, until_step
from tests.satgui.looking import lesson, tab


def in_full_sight(widget):
    return widget.visibleRegion().boundingRect().size() == widget.size()


def test_no_page_needs_more_than_a_small_screen(qtbot, new_window, monkeypatch):
    """Not even at the first launch, when the bar also tells of the compilation."""
    monkeypatch.setattr(compile_bar, "compiler", SimpleNamespace(done=9, total=11))
    window = new_window()
    bar = window.findChild(compile_bar.CompileBar)
    qtbot.waitUntil(bar.isVisible)
    for key in PAGES:
        page = window.show_page(key)
        until(qtbot, window)
        tabs = page.tabs if key == "lab" else page.stage
        for index in filter(tabs.isTabVisible, range(tabs.count())):
            tabs.setCurrentIndex(index)
            qtbot.wait(1)
            least = window.minimumSizeHint()
            assert least.width() <= 1280 and least.height() <= 720, (key, tabs.tabText(index))


def test_parameters_for_weights_appear_only_with_weights(qtbot, window, tmp_path):
    panel = window.workspace.algorithm_panel
    for text, expected in (
        ("p cnf 2 1\n1 2 0\n", set()),
        ("p mwcnf 2 1\nw 3 4 0\n1 2 0\n", {"bounding"}),
        ("h 1 2 0\n3 -1 -2 0\n", {"bounding", "decimation"}),
    ):
        open_text(qtbot, window, tmp_path / "own.cnf", text)
        shown = set()
        for name in ("cdcl", "annealing"):
            choose(qtbot, window, name)
            if (heading := panel.form.sections["With weights"]).isVisible() and not heading.isChecked():
                heading.click()
            shown |= {key for key, field in panel.form.fields.items() if field.isVisible()}
        assert shown & {"bounding", "decimation"} == expected
        assert heading.isVisible() == ("decimation" in expected)


def test_a_lessons_table_is_in_sight(qtbot, window):
    workspace = window.workspace
    for name in ("annealing", "walksat"):
        window.open_lesson(name)
        until(qtbot, window)
        enter(workspace.timeline.field, "5")
        assert until_step(qtbot, window, 5).explanation.rows
        qtbot.waitUntil(lambda: in_full_sight(workspace.step_panel.reasoning))
        code = workspace.step_panel.pseudocode
        assert workspace.step_panel.rect().contains(code.mapTo(workspace.step_panel, QPoint(code.width(), 0)))


def test_a_short_step_panel_keeps_the_lit_line_of_the_pseudocode(qtbot, window):
    snapshot, panel = until(qtbot, window), window.workspace.step_panel
    assert panel.pseudocode.isVisible() and not panel.line.isVisible()
    window.workspace.rows.setSizes([480, 100])
    qtbot.waitUntil(panel.line.isVisible)
    assert not panel.pseudocode.isVisible()
    assert panel.line.text().endswith(snapshot.setup.algorithm.pseudocode[snapshot.explanation.line].strip())


def test_a_lesson_leaves_only_the_users_own_changes_behind(qtbot, window, tmp_path):
    workspace = window.workspace
    speed, heights = workspace.run.speed, workspace.rows.sizes()
    lesson(qtbot, window, "annealing")
    assert workspace.run.speed == 1
    snapshot = open_text(qtbot, window, tmp_path / "own.cnf", "p cnf 2 1\n1 2 0\n")
    assert snapshot.setup.settings == registry.algorithm("annealing").settings()
    assert workspace.run.speed == speed
    qtbot.waitUntil(lambda: abs(workspace.rows.sizes()[1] - heights[1]) < 20)
    lesson(qtbot, window, "annealing")
    enter(workspace.algorithm_panel.form.fields["cooling"], "0.5")
    snapshot = open_text(qtbot, window, tmp_path / "own.cnf", "p cnf 2 1\n1 2 0\n")
    assert snapshot.setup.settings["cooling"] == 0.5


def test_a_notice_moves_nothing(qtbot, window):
    before = window.workspace.stage.mapTo(window, QPoint()), window.workspace.stage.size()
    window.notify("A long message. " * 20, "bad")
    qtbot.waitUntil(lambda: window.notice.height() > 50 and in_full_sight(window.notice))
    assert (window.workspace.stage.mapTo(window, QPoint()), window.workspace.stage.size()) == before


def test_a_picture_of_a_view_leaves_out_its_controls(qtbot, window, tmp_path, monkeypatch):
    path = tmp_path / "variables.svg"
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (path, ""))
    view = tab(window, "Variables")
    window.workspace.stage.export()
    assert ">x1<" in path.read_text() and "Sort by" not in path.read_text()
    assert view.finder.isVisible() and view.bar.isVisible()
