import re
import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest

from satgui.lab.analysis import Analysis, Query
from satgui.lab.charts import box_plots, scatter, trend
from satgui.lab.conclusion import conclusions
from satgui.lab.report import latex_tables, report
from satgui.markup import latex
from solvers.experiments.plan import make_plan
from solvers.experiments.results import Notes, Results, Round
from solvers.experiments.spec import from_table, to_table
from solvers.experiments.statistics import summarise
from tests.experiments import TUNING

NAME = "<script>&_%{x}"
GRID = {
    "name": NAME,
    "seconds": 10,
    "seeds": 2,
    "instances": [{"count": 6}],
    "algorithms": [{"name": "annealing", "parameters": {"start_temperature": [1, 2], "cooling": [0.8, 0.9]}}],
}


def made_up(plan, report, runs=None, notes=None):
    """`report` is given the places of the instance, the setting and the seed."""
    results = Results(plan, notes)
    for run in range(runs or plan.runs):
        common = {"status": "satisfiable", "steps": 50, "best_step": 9, "seconds": 1, "best_seconds": 1}
        reports = [common | report(*plan.places(run))]
        results.add({"run": run, "variables": 9, "clauses": 9, "optimum": 100, "reports": reports})
    return results


def graded(instance, setting, seed):
    return (
        {"status": "unknown", "seconds": 10}
        if (instance, setting, seed) == (0, 3, 0)
        else {"weight": 100 - setting}
    )


@pytest.fixture(scope="module")
def results():
    return made_up(make_plan(from_table(GRID)), graded)


def test_the_report_is_whole_and_keeps_names_as_text(results, tmp_path):
    named = tuple(
        replace(each, name=NAME, factors={"set": f"{NAME}{place % 2}"})
        for place, each in enumerate(results.plan.instances)
    )
    results = made_up(replace(results.plan, instances=named), graded)
    page = report(to_table(from_table(GRID)), results, tmp_path)
    assert "<script" not in page and not re.search(r"(src|href)=", page)
    assert re.findall("<h2>(.*)</h2>", page)[:4] == ["Conclusion", "Method", "Machine", "Results"]
    assert "Best: annealing start_temperature=1 cooling=0.8. Clearly ahead" in page and "PAR-2" in page
    charts = [ET.fromstring(each) for each in re.findall("<figure>(.*)<figcaption>", page)]
    assert len(charts) == 6 and f"{NAME}0" in charts[-1].itertext()
    assert r"\textless{}script\textgreater{}\&\_\%\{x\}0 & annealing start\_temperature=1" in latex_tables(
        results
    )


def test_latex_spells_what_it_cannot_set():
    assert latex("čaj\n9×9 \\ 数 [1]") == r"čaj 9$\times$9 \textbackslash{} (U+6570) {[}1{]}"


def test_par2_the_best_step_and_why_a_run_ended(results):
    entries = summarise(results).dictionaries()
    assert [(each["par2_seconds"], each["par2_steps"], each["median_best_step"]) for each in entries[:2]] == [
        (1, None, 9),
        (20, None, 9),
    ]
    assert {row["reason"] for row in results.dictionaries()} == {"The time ran out."}
    by_steps = made_up(make_plan(from_table(GRID | {"steps": "5n + 5"})), graded)
    assert [each["par2_steps"] for each in summarise(by_steps).dictionaries()] == [9, 100, 100, 100]
    assert {row["reason"] for row in by_steps.dictionaries()} == {"The steps ran out."}


def test_without_an_optimum_the_best_model_found_is_the_measure(results):
    unproved = Results(results.plan)
    for run in range(4):
        report = {"status": "satisfiable", "cost": (50, 40, 80, 100)[run], "seconds": run + 1}
        unproved.add({"run": run, "variables": 9, "clauses": 9, "reports": [report]})
    assert [each["mean_gap"] for each in summarise(unproved).dictionaries()] == [0.2, 0, 0.5, 0.6]
    assert Analysis(unproved, Query()).lead.best is results.plan.settings[1]


def test_a_run_without_a_model_is_counted_beside_its_box(results):
    drawing = box_plots(Analysis(results, Query()), {"measure": "error"})
    assert drawing.x.high < 0.04 and [box.aside for box in drawing.boxes] == ["1 of 12 at 100%", "", "", ""]


def test_the_scatter_plot_pairs_two_settings_by_instance(results):
    first, _, _, last = results.levels("setting")
    drawing = scatter(Analysis(results, Query()), {"measure": "error", "first": first, "second": last})
    assert not drawing.lines[0].x.any() and np.allclose(drawing.lines[0].y, [0.515] + [0.03] * 5)
    assert f"{first} is better on 6, {last} on 0" in drawing.note


def test_the_trend_and_the_table_share_their_markers(results):
    choices = {"along": "start_temperature", "figure": "mean_error"}
    analysis = Analysis(results, Query(("start_temperature", "cooling")))
    drawing = trend(analysis, choices)
    styles = {line.label: line.style for line in drawing.lines}
    assert drawing.row_styles == {
        group: styles[analysis.groups.label(group, ["cooling"])] for group in range(4)
    }

    growing = made_up(results.plan, graded, runs=1)
    analysis = Analysis(growing, Query(("cooling",)))
    growing.add({"run": 1, "variables": 9, "clauses": 9, "reports": [{"status": "unknown"}]})
    assert [line.style for line in trend(analysis, choices).lines] == [analysis.style(0)]


@pytest.mark.parametrize(
    ("weights", "cooling", "verdict"),
    [
        ((90, 95, 99), 0.5, "clearly better than the default."),
        ((90, 99, 95), 0.5, "no better than the default: it is clearly worse."),
        ((90, 99, 99), 0.5, "no better than the default, as far as these runs can tell."),
        ((90, 95, 99), 0.95, "no better than the default. The search found nothing"),
    ],
)
def test_the_verdict_on_tuning_is_plain(weights, cooling, verdict, tmp_path):
    spec = from_table(TUNING | {"instances": [{"count": 16}]})
    plan = make_plan(spec)
    start, default, tuned = plan.settings
    tuned = replace(tuned, parameters=default.parameters | {"cooling": cooling})
    notes = Notes(rounds=[Round(40, tuned.parameters, [1, 2])], searched=40)
    results = made_up(
        replace(plan, settings=(start, default, tuned)),
        lambda _, at, __: {"weight": weights[at]},
        None,
        notes,
    )
    assert conclusions(results)[0].startswith(f"Tuned is {verdict}")
    assert conclusions(results)[1].startswith("Tuned is clearly better than annealing classic-mn.")
    assert verdict in report(to_table(spec), results, tmp_path)
    assert "has not ended" in report(to_table(spec), Results(plan), tmp_path)
