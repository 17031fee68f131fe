"""The landscape of a small formula, and the map of a large one."""

import numpy as np
import psutil
import pytest
from PySide6.QtCore import QPointF

from satgui.engine import child
from satgui.ui.theme import colours
from satgui.views import symbols
from satgui.views.community_layout import lay_out
from solvers.errors import InputError
from solvers.formula import Formula
from solvers.generate import random_ksat
from solvers.progress import Cancelled
from tests.satgui.driving import PATIENCE, pixels_near, until_step
from tests.satgui.looking import click_at, lesson, offered, search, tab, texts


def grouped(groups=6, size=40):
    """Each group is a random formula, and one clause joins it to the next. Returns the groups too."""
    rng, clauses = np.random.default_rng(1), []
    members = rng.permutation(groups * size).reshape(groups, size) + 1
    for group, following in zip(members, np.roll(members, 1, axis=0), strict=True):
        clauses += [rng.choice(group, 3, replace=False) * rng.choice([-1, 1], 3) for _ in range(4 * size)]
        clauses.append([group[0], following[1]])
    return Formula.from_clauses(clauses), members - 1


def atlas_of(formula):
    return lay_out(formula.variables, formula.literals, formula.starts, lambda _: None)


def test_the_map_finds_the_groups_and_keeps_them_apart():
    formula, groups = grouped()
    atlas = atlas_of(formula)
    assert atlas.communities == 6 and atlas.modularity > 0.8
    assert [len(set(atlas.community_of[group])) for group in groups] == [1] * 6
    points, centres = atlas.points * atlas.size, atlas.centres * atlas.size
    inside = np.linalg.norm(points[:, None] - centres, axis=2) < atlas.radii
    assert (inside == np.eye(6, dtype=bool)[atlas.community_of]).all()
    assert np.sort(np.linalg.norm(points[:, None] - points, axis=2))[:, 1].min() > 1


@pytest.mark.parametrize(
    "clauses",
    [[], [[], [7]], [range(1, 201)], [[each, each + 1] for each in range(1, 1000, 2)], [[5, 5, -5]]],
    ids=["none", "units", "one long", "500 pairs", "loops"],
)
def test_odd_formulas_have_a_map(clauses):
    atlas = atlas_of(Formula.from_clauses(clauses, 1000))
    assert ((atlas.points >= 0) & (atlas.points <= 1)).all()


def test_the_map_is_lit_by_the_search(qtbot, window):
    formula, _ = grouped()
    snapshot = search(qtbot, window, formula, "walksat", 5)
    assert "Landscape" not in offered(window)
    view = tab(window, "Map")
    qtbot.waitUntil(lambda: view.diagram.atlas is not None, timeout=PATIENCE)
    assert ((view.diagram.shades > 0) == (snapshot.insight.variables["Flips"] > 0)).all()
    assert pixels_near(view.diagram, symbols.HEAT) > 20
    assert view.lengths.counts.tolist() == [6, 960] and view.degrees.counts.sum() == 240
    window.workspace.set_run("cdcl", {}, 1, step=30)
    snapshot = until_step(qtbot, window, 30)
    view.light.setCurrentText("Trail")
    view.light.activated.emit(1)
    assert ((view.diagram.shades > 0) == (snapshot.assignment >= 0)).all()
    click_at(view.diagram, QPointF(*view.diagram.pixels(view.diagram.points)[17]))
    assert window.workspace.focus.variables == (17,)


def test_a_child_process_reports_its_failure_and_ends_when_cancelled():
    def cancel(_):
        raise Cancelled

    before = psutil.Process().children()
    with pytest.raises(Cancelled):
        child.call("time:sleep", progress=cancel)
    with pytest.raises(InputError, match="No module named"):
        child.call("satgui.missing:work", progress=lambda _: None)
    assert psutil.Process().children() == before


def test_the_landscape_sets_the_truth_beside_the_surveys(qtbot, window):
    lesson(qtbot, window, "sid")
    window.workspace.run.engine.seek(6)
    until_step(qtbot, window, 6)
    view = tab(window, "Landscape")
    qtbot.waitUntil(lambda: "x6" in texts(view.table) and view.truth is not None)
    written = texts(view.table)
    assert written[written.index("x6") + 1 :][:4] == ["0.00", "0.15", "1.00", "0.62"]
    assert view.summary.startswith("5 models in 2 clusters")


def test_the_landscape_shows_the_path_and_goes_with_its_formula(qtbot, window):
    search(qtbot, window, random_ksat(20, 70, seed=3), "walksat", 6)
    view = tab(window, "Landscape")
    qtbot.waitUntil(lambda: view.space.projection is not None and view.snapshot.path is not None)
    assert len(view.snapshot.path) == 7 and pixels_near(view.space, symbols.STEP) > 30
    assert pixels_near(view.space, colours.series[0]) > 100
    search(qtbot, window, random_ksat(40, 70, seed=3), "walksat", 2)
    assert "Landscape" not in offered(window)
