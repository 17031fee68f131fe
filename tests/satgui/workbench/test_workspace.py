import csv
import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import solvers
from satgui.engine.snapshot import Activity
from satgui.ui import dialogs
from satgui.ui.charts.widget import colour_of
from solvers import Status, registry
from solvers.formats.writer import dimacs
from solvers.generate import random_ksat
from solvers.trace import Event
from tests.formulas import best_weight, random_formula
from tests.satgui.driving import choose, click, enter, open_text, pixels_near, press, until, until_step
from tests.satgui.looking import lesson


def plots(window):
    return {plot.title: plot for plot in window.workspace.plot_stack.plots}


def fresh(snapshot, step):
    setup = snapshot.setup
    search = solvers.start(snapshot.formula, setup.algorithm.name, seed=setup.seed, **setup.settings)
    search.advance(step)
    return search


def go_to(qtbot, window, step):
    enter(window.workspace.timeline.field, str(step))
    return until_step(qtbot, window, step)


def test_a_weighted_formula_is_opened_watched_and_answered(qtbot, window, tmp_path, monkeypatch):
    formula = random_formula(4, 14, 40, weighted=True)
    optimum = best_weight(formula)
    (tmp_path / "set").mkdir()
    (tmp_path / "set-opt.dat").write_text(f"f-1 {optimum} 0\n")
    (tmp_path / "set" / "wf-1.mwcnf").write_text(dimacs(formula))
    monkeypatch.setattr(dialogs, "ask_open", lambda *_: tmp_path / "set" / "wf-1.mwcnf")
    press(window, "Ctrl+O")
    until(qtbot, window, lambda snapshot: snapshot.formula.variables == 14)

    window.transport.slider.setValue(window.transport.slider.maximum())
    click(window.transport.run_button)
    until(qtbot, window, lambda snapshot: snapshot.result.weight == optimum and snapshot.step > 20_000)
    press(window, "F5")
    paused = until(qtbot, window, lambda snapshot: snapshot.activity == Activity.PAUSED)
    for title in ("Temperature", "Satisfied clauses", "Weight"):
        chart = plots(window)[title].chart
        assert all(len(line.x) > 20 for line in chart.drawing.lines)
        assert pixels_near(chart, colour_of(chart.drawing.lines[-1].style)) > 100, title
    assert (f"Optimum {optimum:,}", None) in plots(window)["Weight"].header.entries

    card = window.workspace.answer_card
    assert "checked" in card.status.text()
    assert card.value.text() == f"Weight {optimum:,}"
    click(card.copy)
    assert "s SATISFIABLE" in QApplication.clipboard().text()
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "answer.txt", ""))
    click(card.save)
    assert (tmp_path / "answer.txt").read_text() == QApplication.clipboard().text()

    press(window, "F10")
    until_step(qtbot, window, paused.step + 1)
    press(window, "Shift+F5")
    assert until_step(qtbot, window, 0).history.end == 0


@pytest.mark.parametrize("name", registry.NAMES)
def test_each_lesson_steps_forwards_and_backwards(qtbot, window, name):
    lesson(qtbot, window, name)
    for _ in range(5):
        press(window, "F10")
    until_step(qtbot, window, 5)
    press(window, "Shift+F10")
    snapshot = until_step(qtbot, window, 4)
    expected = fresh(snapshot, 4)
    assert np.array_equal(snapshot.assignment, expected.assignment)
    assert window.workspace.step_panel.reasoning.explanation.text == expected.explain().text
    assert window.workspace.step_panel.pseudocode.lit == expected.explain().line
    assert ("Temperature" in plots(window)) == (name == "annealing")


def test_clicking_a_plot_goes_to_that_step_and_zooming_recovers_detail(qtbot, window):
    go_to(qtbot, window, 400_000)
    chart = plots(window)["Satisfied clauses"].chart
    point = QPoint(int(chart.picture().x(100_000)), 20)
    QTest.mouseClick(chart.viewport(), Qt.MouseButton.LeftButton, pos=point)
    snapshot = until(qtbot, window, lambda snapshot: snapshot.step < 400_000 and not snapshot.moving)
    assert abs(snapshot.step - 100_000) < 4000
    assert np.array_equal(snapshot.assignment, fresh(snapshot, snapshot.step).assignment)
    assert snapshot.history.end == 400_000

    notch, at = QPoint(0, 120), QPointF(point)
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        chart.viewport(), QWheelEvent(at, chart.mapToGlobal(at), notch, notch, *keys, False)
    )
    assert chart.drawing.x.low > 0 and chart.picture().x(100_000) == pytest.approx(point.x(), abs=2)

    window.workspace.plot_stack.zoom(200_000, 200_100)
    assert len(chart.drawing.lines[0].x) < 5
    until(qtbot, window, lambda snapshot: len(chart.drawing.lines[0].x) >= 100)


def test_run_until_an_improvement_then_go_to_the_best_state(qtbot, window):
    go_to(qtbot, window, 10)
    window.transport.until[Event.IMPROVEMENT].trigger()
    stopped = until(qtbot, window, lambda snapshot: snapshot.stopped_by)
    assert stopped.best_step == stopped.step > 10
    assert not window.transport.until[Event.CONFLICT].isEnabled()
    end = go_to(qtbot, window, 200_000)
    press(window, "Ctrl+B")
    best = until_step(qtbot, window, end.best_step)
    assert np.array_equal(best.assignment, end.result.assignment)


def test_a_breakpoint_pauses_and_a_what_if_branches(qtbot, window):
    before = go_to(qtbot, window, 500)
    focus = window.workspace.focus
    focus.toggle_breakpoints(variables=[3])
    press(window, "F8")
    stopped = until(qtbot, window, lambda snapshot: snapshot.stopped_by == Event.BREAKPOINT)
    assert stopped.assignment[3] != before.assignment[3]

    go_to(qtbot, window, 100)
    (literal,) = focus.what_ifs(window.workspace.run.snapshot, 7).values()
    focus.imposed.emit(literal)
    branched = until_step(qtbot, window, 101)
    assert branched.assignment[7] == (literal > 0)
    assert (branched.history.end, branched.branches) == (101, {100: literal})


def test_proving_the_optimum_shows_the_gap(qtbot, window, tmp_path):
    formula = random_formula(4, 14, 40, weighted=True)
    open_text(qtbot, window, tmp_path / "f.mwcnf", dimacs(formula))
    choose(qtbot, window, "probsat")
    press(window, "F5")
    found = until(qtbot, window, lambda snapshot: snapshot.result.weight).result.weight
    card = window.workspace.answer_card
    click(card.prove)
    until(qtbot, window, lambda snapshot: card.optimum is not None)
    assert card.optimum == best_weight(formula) > found
    assert card.note.text().startswith(f"{card.optimum - found} (")
    assert "ignores the weights" in card.note.text()


def test_a_bad_parameter_is_explained_and_changes_nothing(qtbot, window):
    form, setup = window.workspace.algorithm_panel.form, window.workspace.run.setup
    enter(form.fields["cooling"], "7")
    assert form.error.isVisible()
    assert "Cooling must be a number" in form.error.text()
    assert window.workspace.run.setup is setup
    enter(form.fields["cooling"], "0.5")
    assert until(qtbot, window).setup.settings["cooling"] == 0.5
    assert not form.error.isVisible()
    assert window.workspace.algorithm_panel.presets.currentIndex() == -1


def test_a_fault_in_the_engine_is_shown_and_the_window_lives_on(qtbot, window):
    def broken(*_):
        raise RuntimeError("boom")

    setup = window.workspace.run.setup
    window.workspace.run.load(replace(setup, algorithm=replace(setup.algorithm, stepper=broken)))
    qtbot.waitUntil(lambda: "boom" in window.notice.text())
    press(window, "F5")
    until(qtbot, window, lambda snapshot: snapshot.step > 0)


def test_closing_in_mid_run_ends_the_engine(qtbot, window):
    press(window, "Ctrl+F5")
    press(window, "F5")
    until(qtbot, window, lambda snapshot: snapshot.step > 100_000)
    assert window.close()
    assert not window.workspace.run.engine._thread.is_alive()


def test_plots_export_as_pictures_and_numbers(qtbot, window, tmp_path, monkeypatch):
    snapshot = go_to(qtbot, window, 300)
    stack = window.workspace.plot_stack
    for name in ("plots.png", "plots.svg"):
        monkeypatch.setattr(dialogs, "ask_save", lambda *_, name=name: (tmp_path / name, ""))
        stack.export()
    assert QImage(str(tmp_path / "plots.png")).width() > 600
    drawing = ElementTree.parse(tmp_path / "plots.svg")
    assert "Temperature" in "".join(drawing.getroot().itertext())
    assert len(drawing.findall(".//{*}polyline")) > 300
    rows = [row for row in csv.DictReader(io.StringIO(stack.series_csv())) if row["series"] == "satisfied"]
    assert (len(rows), float(rows[-1]["mean"])) == (301, snapshot.readings["satisfied"])


def test_a_proof_is_exported_from_the_window(qtbot, window, tmp_path, monkeypatch):
    from satgui.window import exports

    open_text(qtbot, window, tmp_path / "f.cnf", dimacs(random_ksat(30, 250, seed=1)))
    assert not exports.has_proof(choose(qtbot, window, "cdcl"))
    press(window, "F5")
    assert exports.has_proof(
        until(qtbot, window, lambda snapshot: snapshot.result.status == Status.UNSATISFIABLE)
    )
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "proof.drat", ""))
    exports.export_proof(window.documents, window.workspace)
    window.documents.finish_writing()
    lines = (tmp_path / "proof.drat").read_text().splitlines()
    assert len(lines) > 3
    assert lines[-1] == "0"


def test_the_pause_of_a_large_run_is_followed_by_its_detail(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr("satgui.engine.engine._SLOW_DETAIL_LITERALS", 0)
    open_text(qtbot, window, tmp_path / "hard.cnf", dimacs(random_ksat(400, 1750, seed=1)))
    choose(qtbot, window, "cdcl")
    window.workspace.run.set_speed(None)
    press(window, "F5")
    assert until(qtbot, window, lambda snapshot: snapshot.step > 10_000).insight.learned is None
    press(window, "F5")
    assert until(qtbot, window, lambda snapshot: snapshot.insight.learned).activity == Activity.PAUSED
