import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from satgui.ui.export import write_picture
from satgui.ui.theme import colours
from satgui.views.biases import BiasView
from satgui.views.histogram import BINS
from solvers.formats.writer import dimacs
from solvers.generate import random_ksat
from tests.satgui.driving import choose, enter, open_text, pixels_near, until, until_step


def bias_tab(window):
    stage = window.workspace.stage
    return next(tab for tab in range(stage.count()) if stage.tabText(tab) == BiasView.title)


def show_biases(qtbot, window, tmp_path, formula, step):
    open_text(qtbot, window, tmp_path / "random.cnf", dimacs(formula))
    choose(qtbot, window, "sid")
    enter(window.workspace.timeline.field, str(step))
    snapshot = until_step(qtbot, window, step)
    window.workspace.stage.setCurrentIndex(bias_tab(window))
    return window.workspace.stage.current_view(), snapshot


@pytest.mark.parametrize("variables", [200, 3000], ids=["dots", "density"])
def test_the_free_variables_are_counted_and_drawn(qtbot, window, tmp_path, variables):
    formula = random_ksat(variables, int(4.2 * variables), seed=1)
    view, snapshot = show_biases(qtbot, window, tmp_path, formula, 100)
    biases = snapshot.insight.surveys.biases[snapshot.assignment < 0]
    assert window.workspace.stage.isTabVisible(bias_tab(window))
    assert 0 < len(biases) < variables
    for histogram, values, colour in zip(view.histograms, biases.T, colours.series, strict=False):
        assert np.array_equal(histogram.counts, np.histogram(values, BINS, (0, 1))[0])
        assert pixels_near(histogram, colour) > 100
    assert pixels_near(view.triangle, colours.accent) > 20
    write_picture(view, tmp_path / "biases.svg")
    assert "frozen true" in (tmp_path / "biases.svg").read_text(encoding="utf-8")


def test_a_click_on_a_dot_selects_its_variable(qtbot, window, tmp_path):
    view, snapshot = show_biases(qtbot, window, tmp_path, random_ksat(20, 80, seed=1), 1)
    qtbot.waitUntil(lambda: view.triangle.width() > 210)
    biases = snapshot.insight.surveys.biases
    variable = int(biases[:, 0].argmax())
    (dot,) = view.triangle.points(biases[[variable]].T)
    assert dot.x() > view.triangle.width() / 2
    QTest.mouseClick(view.triangle, Qt.MouseButton.LeftButton, pos=dot.toPoint())
    assert view.focus.variables == (variable,)


def test_the_view_says_when_there_are_no_surveys_and_leaves_with_the_algorithm(qtbot, window, tmp_path):
    view, _ = show_biases(qtbot, window, tmp_path, random_ksat(100, 800, seed=1), 1010)
    assert view.summary.text().startswith("There are no surveys")
    assert not view.histograms[0].counts.any()
    choose(qtbot, window, "walksat")
    until(qtbot, window)
    assert not window.workspace.stage.isTabVisible(bias_tab(window))
