import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from satgui.formula.field import Grid
from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.views import symbols
from solvers import check
from solvers.generate import random_ksat
from tests.satgui.driving import pixels_near, press, until, until_step
from tests.satgui.looking import click_at, lesson, search, step_until, texts


def tile_colours(field):
    """From near the lower left of each tile, clear of its label and marks."""
    image, grid = field.grab().toImage(), field.grid
    areas = (field.area_of(index, grid) for index in range(field.total))
    return [
        image.pixelColor(int(area.left() + area.width() * 0.2), int(area.top() + area.height() * 0.23))
        for area in areas
    ]


@pytest.mark.parametrize("count", [1, 5, 60, 729, 5000, 12_000, 100_000, 20_000_000])
@pytest.mark.parametrize("room", [(600, 130), (200, 40), (1500, 500)])
def test_every_thing_has_a_tile_inside_the_field(count, room):
    grid = Grid.fitting(count, *room, label_width=30)
    rows = -(-count // (grid.columns * grid.group))
    assert grid.columns * grid.width <= room[0]
    assert 3 <= rows * grid.height <= room[1]


def test_the_tiles_show_each_value_and_each_false_clause_in_both_themes(qtbot, window):
    formula = random_ksat(40, 170, seed=2)
    snapshot = search(qtbot, window, formula, "annealing")
    view, false = window.workspace.overview, check.true_counts(formula, snapshot.assignment) == 0
    for mode in ("dark", "light"):
        theme.apply(mode)
        assert [
            colour == colours.accent for colour in tile_colours(view.variables)
        ] == snapshot.assignment.tolist()
        assert [colour == colours.bad for colour in tile_colours(view.clauses)] == false.tolist()
    assert f"{false.sum()} false" in view.clause_legend.accessibleDescription()


def test_a_step_is_marked_and_going_back_shows_the_same_picture(qtbot, window):
    search(qtbot, window, random_ksat(40, 170, seed=2), "walksat")
    view = window.workspace.overview
    assert pixels_near(view.variables, symbols.STEP) == pixels_near(view.variables, symbols.HEAT) == 0
    press(window, "F10")
    until_step(qtbot, window, 1)
    assert min(pixels_near(field, symbols.STEP) for field in view.canvases) > 15
    assert pixels_near(view.variables, symbols.HEAT) > 50
    seen = view.grab().toImage()
    for step in (6, 1):
        window.workspace.run.engine.seek(step)
        until_step(qtbot, window, step)
        assert (view.grab().toImage() == seen) == (step == 1)


def test_hovering_and_selecting(qtbot, window):
    formula = random_ksat(40, 170, seed=2)
    search(qtbot, window, formula, "annealing")
    view = window.workspace.overview
    bright = tile_colours(view.clauses)
    QTest.mouseMove(view.clauses, view.clauses.area_of(8, view.clauses.grid).center().toPoint())
    qtbot.waitUntil(lambda: formula.disjunction(formula.clause(8)) in view.bar.text.text())
    click_at(view.variables, view.variables.area_of(10, view.variables.grid).center())
    QTest.keyClick(view.variables, Qt.Key.Key_Right)
    assert view.bar.text.text().startswith("x12: ")
    kept = [now == before for now, before in zip(tile_colours(view.clauses), bright, strict=True)]
    assert kept == [12 in map(abs, formula.clause(clause)) for clause in range(formula.clauses)]


def test_a_large_formula_shares_tiles_and_zooms_down_to_single_variables(qtbot, window):
    formula = random_ksat(100_000, 420_000, seed=1)
    search(qtbot, window, formula, "walksat")
    view = window.workspace.overview
    window.workspace.run.set_speed(None)
    press(window, "F5")
    until(qtbot, window, lambda snapshot: snapshot.step > 50_000)
    press(window, "F5")
    snapshot = until(qtbot, window, lambda snapshot: not snapshot.moving)
    false = np.flatnonzero(check.true_counts(formula, snapshot.assignment) == 0)
    assert f"{len(false):,} false" in view.clause_legend.accessibleDescription()
    assert view.clauses.grid.group > 1
    click_at(view.clauses, view.clauses.area_of(false[500], view.clauses.grid).topLeft() + QPointF(1, 1))
    assert window.workspace.focus.clauses[0] in false
    window.workspace.focus.select([54_321])
    QTest.keyClicks(view.variables, "+" * 12)
    assert view.variables.grid.labelled
    assert view.variables.item_at(view.variables.area_of(54_321, view.variables.grid).center()).variables == (
        54_321,
    )
    assert "too large" in window.workspace.editor.field.placeholderText()


def test_tabu_variables_and_search_weights_are_shown(qtbot, window):
    lesson(qtbot, window, "tabu")
    view = window.workspace.overview
    assert pixels_near(view.variables, colours.bad) == 0
    snapshot = step_until(qtbot, window, lambda snapshot: snapshot.step == 2)
    image, grid = view.variables.grab().toImage(), view.variables.grid
    corners = (
        view.variables.area_of(index, grid).topRight() + QPointF(-7, 4)
        for index in range(view.variables.total)
    )
    signs = [image.pixelColor(corner.toPoint()) == colours.bad for corner in corners]
    assert signs == snapshot.insight.variables["Tabu"].tolist()
    lesson(qtbot, window, "weighting")
    step_until(qtbot, window, lambda snapshot: snapshot.insight.clauses["Search weight"].max() == 2)
    assert "×2" in texts(view.clauses)
