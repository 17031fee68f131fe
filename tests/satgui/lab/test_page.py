import csv
import html
import json
import xml.etree.ElementTree as ET

import numpy as np
import psutil
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from puzzles.instances import KINDS
from satgui import workbench_file
from satgui.lab import typed
from satgui.lab.chart_kinds import CHARTS
from satgui.lab.page import Content, LabPage
from satgui.ui import dialogs
from satgui.ui.theme import colours
from solvers.experiments.runner import run_experiment
from solvers.experiments.spec import from_table, to_table
from solvers.experiments.spec_file import read_spec
from tests.experiments import ENDLESS, SMALL, TUNING, outside_command

LONG = 120_000  # a first run may have to compile
NAME = "=<b>x&amp;"


@pytest.fixture
def lab(window):
    return window.show_page("lab")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    (folder / NAME).mkdir()
    (folder / NAME / "f.mwcnf").write_text("p mwcnf 2 1\nw 3 4 0\n-1 -2 0\n")
    instances = [*SMALL["instances"], {"path": str(folder / NAME)}]
    return folder / "out", run_experiment(SMALL | {"instances": instances}, folder / "out", jobs=1)


@pytest.fixture
def view(window, lab, finished, qtbot):
    window.documents.open(finished[0] / "experiment.json")
    view = lab.experiment_view.results
    qtbot.waitUntil(lambda: view.analysis is not None and view.settled, timeout=LONG)
    return view


def settle(qtbot, view):
    qtbot.waitUntil(lambda: view.settled, timeout=LONG)


def cells(table, name):
    column = next(column for column in table.columns if column.name == name)
    return [column.text(row) for row in range(table.model().rowCount())]


def pixels_of(widget, colour):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return int((np.frombuffer(image.constBits(), np.uint32) == colour.rgba()).sum())


def stands_at(run, step):
    return bool(run.snapshot and run.snapshot.setup is run.setup and run.snapshot.step == step)


def retype(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def pick(button, text):
    button.menu().aboutToShow.emit()
    next(item for item in button.menu().actions() if item.text() == text).trigger()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("n, n log n; 5", ["n", "n log n", "5"]),
        ("0.1..0.3 by 0.1, 1 to 2", ["0.1", "0.2", "0.3", "1", "2"]),
        ("25,000, 1,000,000", ["25000", "1000000"]),
        ("100,200", ["100", "200"]),
        ("10..30 step 10", ["10", "20", "30"]),
        ("5..1, 1..2 by 0", ["5..1", "1..2 by 0"]),
    ],
)
def test_typed_lists(text, values):
    assert typed.values_of(text) == values


def test_build_save_and_run_an_experiment(window, lab, qtbot, tmp_path, monkeypatch):
    lab.tabs.setCurrentIndex(1)
    panel, form = lab.experiment_panel, lab.experiment_panel.form
    form.fields["algorithms", 0, "remove"].click()
    pick(form.fields["algorithms",], "CDCL")
    pick(form.fields["algorithms", 0, "parameters", "more"], "Decay")
    retype(qtbot, form.fields["instances", 0, "variables"], "20")
    retype(qtbot, form.fields["instances", 0, "count"], "2")
    decay = form.fields["algorithms", 0, "parameters", "decay"]
    retype(qtbot, decay, "0.8, 7")
    lab.toggle_run()
    assert lab.experiment_view.batch is None
    assert panel.size_text.text().startswith("Decay: must be a number") and decay.property("role") == "bad"
    retype(qtbot, decay, "0.8..0.9 by 0.1")
    qtbot.waitUntil(lambda: panel.size_text.text() == "6 instances × 2 settings × 3 seeds = 36 runs")
    lab.undo_stack.undo()
    assert form.fields["algorithms", 0, "parameters", "decay"].text() == "0.95"
    lab.undo_stack.redo()

    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "mine.toml", lab.file_types()[0].filter))
    window.documents.save()
    window.documents.finish_writing()
    assert read_spec(tmp_path / "mine.toml", KINDS) == panel.spec()
    assert LabPage.undump(json.loads(json.dumps(lab.dump()()))).table == lab.draft.table

    panel.jobs.setValue(1)
    for news in ("", "These runs were done already."):
        panel.run.click()
        assert panel.run.text() == "Stop"
        qtbot.waitUntil(lambda: lab.experiment_view.batch is None, timeout=LONG)
        settle(qtbot, lab.experiment_view.results)
        assert cells(lab.experiment_view.results.summary, "runs") == ["6"] * 6
        assert lab.experiment_view.notice.text() == news


@pytest.mark.parametrize(
    "damage",
    [
        {"instances": 3},
        {"instances": [{"kind": "chess"}]},
        {"algorithms": [{"name": "cdcl", "preset": []}]},
        {"algorithms": [{"name": "cdcl", "parameters": {"branching": "best"}}]},
        {"name": 5},
    ],
)
def test_a_damaged_draft_is_refused(damage):
    with pytest.raises(ValueError, match="no experiment"):
        LabPage.undump(to_table(from_table(SMALL)) | damage)


def test_every_chart_is_drawn(view, qtbot):
    for place in range(len(CHARTS) - 1):  # the last is for tuning
        view.chart_tabs.setCurrentIndex(place)
        settle(qtbot, view)
        drawing = view.chart.drawing
        assert drawing.lines or drawing.boxes or drawing.cells
        if drawing.cells:
            assert pixels_of(view.chart, colours.accent) > 1000
        else:
            assert any(pixels_of(view.chart, colour) > 10 for colour in colours.series)


def test_charts_agree_with_the_rows(view, finished, qtbot):
    rows = [row for row in finished[1].dictionaries() if row["budget"] == "2,000"]
    view.group_by.offer({"algorithm": ""}, [])
    view.group_by.toggle("algorithm")
    view.chart_tabs.setCurrentIndex(1)
    settle(qtbot, view)
    for line in view.chart.drawing.lines:
        own = [row for row in rows if row["algorithm"] == line.label]
        assert line.x[1:].tolist() == sorted(row["best_step"] for row in own if row["success"])
        assert line.y[-1] == pytest.approx(np.mean([row["success"] for row in own]))
    view.set_filter("budget", "n")
    view.chart_tabs.setCurrentIndex(4)
    settle(qtbot, view)
    assert (view.chart.drawing.x.title, view.chart.drawing.y.title) == ("Clause ratio", "Success")
    early = [row for row in finished[1].dictionaries() if row["budget"] == "n"]
    for line in view.chart.drawing.lines:
        assert line.x.tolist() == [0.5, 3, 4]
        for ratio, rate in zip(line.x, line.y, strict=True):
            own = [row["success"] for row in early if (row["algorithm"], row["ratio"]) == (line.label, ratio)]
            assert rate == pytest.approx(np.mean(own))


def test_sort_replay_and_adopt_from_the_keyboard(window, view, qtbot):
    view.adopt.click()
    best = view.analysis.lead.best
    assert window.workspace.algorithm_panel.form.settings == best.parameters
    view.summary.selectRow(1)
    setting = cells(view.summary, "setting")[1]
    qtbot.keyClick(view.summary, Qt.Key.Key_Return)
    settle(qtbot, view)
    assert set(cells(view.runs, "setting")) == {setting}
    view.runs.setCurrentIndex(
        view.runs.model().index(0, [each.name for each in view.runs.columns].index("weight"))
    )
    qtbot.keyClick(view.runs, "s")
    settle(qtbot, view)
    weights = view.analysis.runs["weight"].tolist()
    assert weights == sorted(weights, reverse=True)
    view.runs.selectRow(0)
    step = view.analysis.runs["best_step"][0]
    qtbot.keyClick(view.runs, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: window.page_key == "formula", timeout=LONG)
    run = window.workspace.run
    qtbot.waitUntil(lambda: stands_at(run, step), timeout=LONG)
    assert run.snapshot.result.weight == weights[0]


def test_exports_keep_names_as_text(lab, view, qtbot, tmp_path, monkeypatch):
    view.group_by.offer({"set": ""}, [])
    view.group_by.toggle("set")
    settle(qtbot, view)
    exports, names = lab.experiment_view.exports, ("c.svg", "c.png", "s.csv", "r.csv", "s.tex", "r.html")
    for export, name in zip([exports[0], *exports], names, strict=True):
        monkeypatch.setattr(dialogs, "ask_save", lambda *_, name=name: (tmp_path / name, ""))
        export.trigger()
        qtbot.waitUntil(lambda: not lab.experiment_view.writing.busy)
    name = NAME
    assert name in [text.strip() for text in ET.parse(tmp_path / "c.svg").getroot().itertext()]
    assert r"=\textless{}b\textgreater{}x\&amp;" in (tmp_path / "s.tex").read_text(encoding="utf-8")
    assert html.escape(name) in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert QImage(str(tmp_path / "c.png")).width() == 2 * view.chart.width()
    for file, count in (("s.csv", 3), ("r.csv", 42)):
        sets = [row["set"] for row in csv.DictReader((tmp_path / file).read_text("utf-8-sig").splitlines())]
        assert len(sets) == count and f"'{name}" in sets


def test_every_control_has_a_name_and_a_tab_stop(window, lab, view):
    for place in (0, 1):
        lab.tabs.setCurrentIndex(place)
        controls = [
            w
            for w in lab.findChildren(QWidget)
            if w.isVisible()
            and w.isEnabled()
            and w.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not w.focusProxy()
        ]
        assert all(w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()) for w in controls)
        lab.tabs.setFocus()
        visited = []
        for _ in controls:
            visited.append(QApplication.focusWidget())
            window.focusNextChild()
        assert set(visited) == set(controls)


def test_race_pin_and_race_again(window, lab, qtbot):
    panel, view = lab.race_panel, lab.race_view
    for card in panel.cards[1:3]:
        panel.remove_entrant(card)
    panel.seconds.setValue(0.1)
    for seed in (1, 2):
        panel.seed.setValue(seed)
        lab.toggle_run()
        qtbot.waitUntil(lambda: not view.running, timeout=LONG)
        if seed == 1:
            leader = view.entries[0].lane
            view.pin.click()
    assert [line.dashed for line in view.clauses.drawing.lines] == [False, False, True]
    assert view.entries[2].lane is leader and view.entries[2].label.endswith("seed 1 (pinned)")
    assert all(pixels_of(view.clauses, colour) > 20 for colour in colours.series[:2])
    view.against.setCurrentIndex(1)
    assert view.clauses.drawing.lines[2].x[-1] == leader.steps
    view.table.selectRow(2)
    view.replay.click()
    run = window.workspace.run
    qtbot.waitUntil(lambda: stands_at(run, leader.best_step), timeout=LONG)
    assert (run.setup.seed, run.snapshot.result.weight) == (1, leader.result.weight)


def run_to_the_end(qtbot, lab):
    lab.experiment_panel.jobs.setValue(1)
    lab.toggle_run()
    batch = lab.experiment_view.batch
    qtbot.waitUntil(lambda: lab.experiment_view.batch is None, timeout=LONG)
    settle(qtbot, lab.experiment_view.results)
    return batch


def test_a_changed_experiment_takes_over_and_the_old_one_stays_in_the_list(lab, view, finished, qtbot):
    retype(
        qtbot, lab.experiment_panel.form.fields["algorithms", 0, "parameters", "cooling"], "0.8, 0.9, 0.95"
    )
    batch = run_to_the_end(qtbot, lab)
    assert (batch.experiment.reused, batch.experiment.plan.runs) == (42, 56)
    assert "42 taken over" in lab.experiment_view.status.text() and (batch.folder / "report.html").exists()
    lab.past.click()
    start = lab.experiment_view.start_page
    qtbot.waitUntil(lambda: len(start.past) == 2)
    assert cells(start.table, "runs") == ["56", "42"]
    start.table.opened.emit(1)
    qtbot.waitUntil(lambda: lab.experiment_view.folder == finished[0])


def test_tuning_from_the_form(window, lab, qtbot):
    window.open_in("lab", Content(to_table(from_table(TUNING | {"tune": False}))))
    form = lab.experiment_panel.form
    form.fields["tune",].click()
    retype(qtbot, form.fields["tune", "runs"], "60")
    form.fields["tune", "parameters"].toggle("cooling")
    start, _, tuned = run_to_the_end(qtbot, lab).experiment.plan.settings
    assert start.parameters | {"cooling": 0} == tuned.parameters | {"cooling": 0}
    results = lab.experiment_view.results
    assert results.best.text().startswith("Tuned is no better than the default")
    assert results.chart.drawing.y.title == "Penalty"


def test_saved_files_hold_relative_paths_and_only_a_solvers_name(window, lab, qtbot, tmp_path, monkeypatch):
    (project := tmp_path / "project").mkdir()
    (project / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    window.open_in(
        "lab",
        Content({"instances": [{"kind": "formulas", "path": str(project / "f.cnf")}], "algorithms": []}),
    )
    form = lab.experiment_panel.form
    pick(form.fields["algorithms",], "Your own solver")
    lab.toggle_run()
    assert lab.experiment_panel.size_text.text() == "Command: say what runs for my-solver"
    retype(
        qtbot,
        form.fields["algorithms", 0, "command"],
        outside_command(tmp_path / "secret.py", "print('s SATISFIABLE\\nv -1 0')"),
    )
    for name, kind in (("a.toml", lab.file_types()[0].filter), ("a.satgui", workbench_file.FILTER)):
        monkeypatch.setattr(dialogs, "ask_save", lambda *_, name=name, kind=kind: (project / name, kind))
        window.documents.save(ask=True)
        window.documents.finish_writing()
        text = (project / name).read_text()
        assert '"f.cnf"' in text and "my-solver" in text and "secret" not in text
    window.documents.open(project.rename(tmp_path / "moved") / "a.satgui")
    qtbot.waitUntil(lambda: lab.draft.get(("instances", 0, "path")) == str(tmp_path / "moved" / "f.cnf"))
    run_to_the_end(qtbot, lab)
    assert cells(lab.experiment_view.results.summary, "wrong") == ["1"]
    assert not lab.experiment_view.results.adopt.isEnabled()


@pytest.mark.parametrize("wait", [True, False])
def test_the_header_does_not_outlive_a_stopped_experiment(window, lab, qtbot, wait):
    window.open_in("lab", Content(to_table(from_table(ENDLESS))))
    view = lab.experiment_view
    lab.experiment_panel.jobs.setValue(1)
    lab.toggle_run()
    qtbot.waitUntil(view.status.isVisible, timeout=LONG)
    lab.toggle_run()
    qtbot.waitUntil(lambda: not wait or view.batch is None, timeout=LONG)
    lab.open_ready_made("branching", "quick")
    qtbot.waitUntil(lambda: view.batch is None, timeout=LONG)
    assert view.start_page.isVisible() and not view.status.isVisible()


def test_stopping_and_closing_in_mid_run_leave_nothing_behind(window, lab, qtbot):
    before = set(psutil.Process().children())
    window.open_in("lab", Content(to_table(from_table(ENDLESS))))
    for stop in (lab.toggle_run, window.close):
        lab.toggle_run()
        qtbot.waitUntil(lambda: set(psutil.Process().children()) > before, timeout=LONG)
        stop()
        qtbot.waitUntil(lambda: window.closed or lab.experiment_view.batch is None, timeout=LONG)
        assert set(psutil.Process().children()) == before
