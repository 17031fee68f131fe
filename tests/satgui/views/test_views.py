from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from satgui.formula.document import FormulaDocument
from satgui.ui import dialogs
from satgui.ui.theme import colours
from satgui.views import symbols
from satgui.views.factor_layout import Node
from solvers import check, registry
from solvers.formula import Formula
from solvers.generate import random_ksat
from tests.satgui.driving import click, pixels_near, press, until, until_step
from tests.satgui.looking import click_at, lesson, offered, search, step_until, tab, texts

FORMULA = random_ksat(40, 170, seed=5, weighted=True)
Key = Qt.Key


def node_point(diagram, node):
    return QPointF(*diagram.pixels(diagram.points)[node])


def test_variables_show_the_algorithms_columns_and_sort_and_filter(qtbot, window):
    snapshot = search(qtbot, window, FORMULA, "tabu", 25)
    view, columns = tab(window, "Variables"), snapshot.insight.variables
    assert {"Weight", "Last flipped", "Flips", "Tabu"} <= {column.title for column in view.table.columns}
    view.order.setFocus()
    QTest.keyClicks(view.order, "Last")
    latest, written = snapshot.explanation.variables[0], texts(view.table)
    row = written[: len(view.table.columns)]
    value = "true" if snapshot.assignment[latest] else "false"
    assert row[:5] == [
        f"x{latest + 1}",
        value,
        f"{FORMULA.weights[latest]:,}",
        "25",
        str(columns["Flips"][latest]),
    ]
    assert row[-1] == "yes"
    QTest.keyClicks(view.finder, "x3")
    qtbot.waitUntil(lambda: view.table.variables.tolist() == [2])


def test_clauses_filter_by_state_text_and_selection(qtbot, window):
    snapshot = search(qtbot, window, FORMULA, "annealing", 3)
    view, counts = tab(window, "Clauses"), check.true_counts(FORMULA, snapshot.assignment)
    for kind, count in (("False", 0), ("Critical", 1)):
        view.kind.setCurrentText(kind)
        assert view.table.clauses.tolist() == np.flatnonzero(counts == count).tolist() != []
        assert f"clause {view.table.clauses[0] + 1}" in texts(view)
    view.kind.setCurrentIndex(0)
    window.workspace.focus.select([6])
    view.related.click()
    with_x7 = [index for index in range(FORMULA.clauses) if 7 in map(abs, FORMULA.clause(index))]
    assert view.table.clauses.tolist() == with_x7
    click_at(view.table, view.table.area_of(1).center())
    assert window.workspace.focus.clauses == (with_x7[1],)
    assert view.table.clauses.tolist() == with_x7
    QTest.keyClicks(view.finder, f"clause {with_x7[2] + 1}")
    qtbot.waitUntil(lambda: view.table.clauses.tolist() == [with_x7[2]])


def test_a_selection_in_one_view_shows_in_the_others(qtbot, window):
    search(qtbot, window, FORMULA, "walksat", 2)
    table = tab(window, "Variables").table
    QTest.keyClick(table, Key.Key_End)
    assert window.workspace.focus.variables == (39,)
    graph = tab(window, "Graph")
    assert graph.diagram.graph.nodes[0] == Node(39, False)
    QTest.keyClick(graph.diagram, Key.Key_Left)
    (clause,) = window.workspace.focus.clauses
    assert 40 in map(abs, FORMULA.clause(clause))
    assert graph.diagram.graph.nodes[0] == Node(39, False)
    QTest.keyClick(graph.diagram, Key.Key_Return)
    assert graph.diagram.graph.nodes[0] == Node(clause, True)
    clauses = tab(window, "Clauses")
    assert f"clause {clause + 1}" in texts(clauses.table)
    QTest.keyClick(clauses.table, Key.Key_Escape)
    assert window.workspace.focus.clauses == ()


@pytest.mark.parametrize("way", ["button", "key", "menu"])
def test_what_if_and_breakpoints(qtbot, window, way):
    before = search(qtbot, window, FORMULA, "annealing", 5)
    view = tab(window, "Variables")
    view.table.scrollToTop()
    click_at(view.table, view.table.area_of(3).center())

    def use(button, key, words):
        if way == "button":
            click(button)
        elif way == "key":
            QTest.keyClick(view.table, key)
        else:
            QApplication.sendEvent(
                view.table.viewport(),
                QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint()),
            )
            menu = next(each for each in view.findChildren(QMenu) if each.isVisible())
            next(each for each in menu.actions() if each.text().startswith(words)).trigger()
            menu.close()

    use(view.bar.what_ifs[0], Key.Key_W, "Flip")
    flipped = until_step(qtbot, window, 6)
    assert np.flatnonzero(flipped.assignment != before.assignment).tolist() == [3]
    use(view.bar.breakpoint, Key.Key_B, "Pause")
    assert view.bar.breakpoint.isChecked()
    press(window, "F8")
    stopped = until(qtbot, window, lambda snapshot: snapshot.step > 6 and not snapshot.moving)
    assert stopped.assignment[3] == before.assignment[3]


def test_the_lesson_of_cdcl_shows_trail_cut_learned_clause_and_backjump(qtbot, window):
    lesson(qtbot, window, "cdcl")
    snapshot = step_until(qtbot, window, lambda snapshot: snapshot.insight.conflict)
    names, conflict = snapshot.formula.literal_name, snapshot.insight.conflict
    written = texts(tab(window, "Trail").levels)
    assert [text for text in written if not text.startswith("Level")] == list(
        map(names, snapshot.insight.trail.literals)
    )
    assert written[written.index(f"Level {conflict.level}") + 1] == "x4"

    view = tab(window, "Conflict")
    expected = {"first UIP", "x1 @1", "conflict side", "Resolve on x8", "¬x5 ∨ ¬x1", "Backjump to level 1"}
    assert expected <= set(texts(view))
    assert pixels_near(view.diagram, symbols.HEAT) > 300
    click_at(
        view.diagram, node_point(view.diagram, [node.literal for node in view.diagram.drawing.nodes].index(7))
    )
    assert "forced by clause 3" in view.bar.text.text()
    click_at(view.steps, view.steps.area_of(view.steps.count - 2).center())
    assert set(window.workspace.focus.variables) == {0, 4}

    step_until(qtbot, window, lambda snapshot: -5 in snapshot.insight.trail.literals)
    assert "first UIP" not in texts(view)
    assert view.diagram.drawing.nodes[-1].causes == (1,)
    clauses = tab(window, "Clauses")
    clauses.kind.setCurrentText("Learned")
    assert {"learned 1", "2", "¬x5", "¬x1"} <= set(texts(clauses.table))


def test_the_tree_of_dpll_grows_and_marks_its_dead_ends(qtbot, window):
    lesson(qtbot, window, "dpll")
    view = tab(window, "Tree")
    assert pixels_near(view.diagram, colours.bad) == 0
    step_until(qtbot, window, lambda snapshot: -2 in snapshot.insight.tree.literals)
    assert texts(view.diagram) == ["x1", "x2", "x3", "¬x3", "¬x2"]
    assert pixels_near(view.diagram, colours.bad) > 10
    click_at(view.diagram, node_point(view.diagram, 1))
    assert window.workspace.focus.variables == (1,)


def test_the_factor_graph_shows_surveys_and_what_was_fixed_and_released(qtbot, window):
    lesson(qtbot, window, "bsp")
    view = tab(window, "Graph")
    qtbot.waitUntil(lambda: view.diagram.graph is not None)
    fixing = step_until(qtbot, window, lambda snapshot: len(snapshot.insight.surveys.fixed))
    assert pixels_near(view.diagram, symbols.HEAT) > 300

    def badge_colour(variable):
        return (
            view.diagram.grab()
            .toImage()
            .pixelColor((node_point(view.diagram, variable) - QPointF(0, 14)).toPoint())
        )

    assert badge_colour(fixing.insight.surveys.fixed[0]) == colours.text
    releasing = step_until(qtbot, window, lambda snapshot: len(snapshot.insight.surveys.released))
    assert badge_colour(releasing.insight.surveys.released[0]) == colours.bad
    free = int(np.flatnonzero(releasing.assignment < 0)[0])
    click_at(view.diagram, node_point(view.diagram, free))
    strongest = np.nanmax(releasing.insight.surveys.edges[np.abs(releasing.formula.literals) == free + 1])
    assert f"{strongest:.2f}" in texts(view.diagram)


def test_a_large_graph_is_zoomed_panned_and_fitted(qtbot, window):
    search(qtbot, window, FORMULA, "walksat")
    view = tab(window, "Graph")
    QTest.keyClicks(view.scope, "W")
    qtbot.waitUntil(lambda: view.diagram.graph is not None)
    diagram = view.diagram
    assert diagram.in_sight(diagram.pixels(diagram.points)).all()
    QTest.keyClicks(diagram, "++++")
    before = diagram.pixels(diagram.points)
    assert not diagram.in_sight(before).all()
    QTest.mousePress(diagram, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    QTest.mouseMove(diagram, QPoint(130, 110))
    QTest.mouseRelease(diagram, Qt.MouseButton.LeftButton, pos=QPoint(130, 110))
    assert np.abs(diagram.pixels(diagram.points) - before - (30, 10)).max() <= 1
    QTest.keyClicks(diagram, "0")
    assert diagram.in_sight(diagram.pixels(diagram.points)).all()


def test_every_view_of_every_lesson_draws_and_names_itself(qtbot, window):
    for name in registry.NAMES:
        look_at_lesson(qtbot, window, name)


def look_at_lesson(qtbot, window, name):
    lesson(qtbot, window, name)
    window.workspace.run.engine.seek(3)
    until_step(qtbot, window, 3)
    assert ("Trail" in offered(window), "Tree" in offered(window)) == (
        name in ("cdcl", "dpll"),
        name == "dpll",
    )
    for title in offered(window).keys() - {"Edit", "Biases"}:
        view = tab(window, title)
        qtbot.waitUntil(lambda view=view: any(texts(view.canvases[0])))
        assert all(canvas.accessibleName() for canvas in view.canvases)
        assert view.bar.text.text()


def test_odd_formulas_are_drawn_and_walked(qtbot, window):
    for clauses in ([], [[]], [[1], [-1]], [[1, 1, -1]], [range(1, 3000)]):
        walk_through(qtbot, window, Formula.from_clauses(clauses))


def walk_through(qtbot, window, formula):
    window.workspace.algorithm_panel.choose("dpll")
    window.open_in("formula", FormulaDocument.of("odd", formula))
    until(qtbot, window, lambda snapshot: snapshot.insight.tree)
    window.workspace.run.engine.seek(2)
    until(qtbot, window, lambda snapshot: not snapshot.moving and (snapshot.step or snapshot.result.reason))
    for title in offered(window).keys() - {"Edit"}:
        view = tab(window, title)
        for canvas in view.canvases:
            for key in (Key.Key_Right, Key.Key_Down, Key.Key_End, Key.Key_Plus, Key.Key_B):
                QTest.keyClick(canvas, key)
            click_at(canvas, canvas.rect().center())
        assert texts(view)
        assert set(window.workspace.focus.breakpoints.variables) <= set(range(formula.variables))


@pytest.mark.parametrize("page", ["sudoku", "einstein"])
def test_puzzles_are_shown_in_their_own_words(qtbot, window, page):
    window.show_page(page)
    window.workspace.set_run("cdcl", {}, seed=1, step=30)
    snapshot = until_step(qtbot, window, 30)
    formula, latest, stage = (
        snapshot.formula,
        int(snapshot.insight.trail.literals[-1]),
        window.workspace.stage,
    )
    words = {
        "Variables": formula.variable_name(abs(latest) - 1),
        "Clauses": formula.clause_name(snapshot.explanation.clauses[0]),
        "Graph": formula.variable_name(abs(latest) - 1),
        "Trail": formula.literal_name(latest),
        "Conflict": formula.literal_name(latest),
    }
    for title, phrase in words.items():
        stage.setCurrentIndex(offered(window)[title])
        QApplication.processEvents()
        assert phrase in texts(stage.current_view())


def test_every_view_exports_and_names_stay_text(qtbot, window, tmp_path, monkeypatch):
    formula = Formula.from_clauses([[1, 2], [-1, 2], [1, -2], [-1, -2]], names=["<b>a&", "b"])
    search(qtbot, window, formula, "dpll", 2)
    for title in offered(window).keys() - {"Edit"}:
        view = tab(window, title)
        qtbot.waitUntil(lambda view=view: any(texts(view.canvases[0])))
        for suffix in ("svg", "png"):
            monkeypatch.setattr(
                dialogs, "ask_save", lambda *_, suffix=suffix: (tmp_path / f"view.{suffix}", "")
            )
            window.workspace.stage.export()
        drawn = [text.text or "" for text in ElementTree.parse(tmp_path / "view.svg").iterfind(".//{*}text")]
        assert any("<b>a&" in text for text in drawn), title
        assert QImage(str(tmp_path / "view.png")).size() == view.size() * 2
