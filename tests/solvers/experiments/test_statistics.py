import csv
import random

import numpy as np
import pytest

from solvers.experiments.export import write_csv
from solvers.experiments.plan import make_plan
from solvers.experiments.results import Results
from solvers.experiments.spec import from_table
from solvers.experiments.statistics import Lead, comparable, lead, summarise, wilson
from tests.experiments import SMALL


def results_of(report, table=SMALL):
    results = Results(make_plan(from_table(table)))
    for run in range(results.plan.runs):
        results.add({"run": run, "variables": 15, "clauses": 45, **report(run)})
    return results


def twice(optimum=100, **report):
    return {"optimum": optimum, "reports": [{"status": "satisfiable", "steps": 1, "seconds": 1} | report] * 2}


@pytest.mark.parametrize(
    ("record", "success", "error"),
    [
        (twice(weight=100), True, 0),
        (twice(weight=80), False, 0.2),
        (twice(status="unknown"), False, 1),
        (twice(cost=125), False, 0.2),
        (twice(0, cost=0), True, 0),
        (twice(None, weight=80), True, None),
        (twice(None, status="optimum", weight=80), True, 0),
        (twice(None, status="unsatisfiable"), True, None),
        (twice(None, status="unknown"), False, None),
        ({"failure": "no"}, None, None),
    ],
)
def test_success_and_error(record, success, error):
    row = next(results_of(lambda _: record).dictionaries())
    assert (row["success"], row["error"]) == (success, error)


@pytest.mark.parametrize("by", [["setting"], ["cooling", "ratio"], ["instance", "seed", "budget"], []])
def test_a_summary_equals_a_recount(by):
    rng = random.Random(1)

    def report(run):
        if run % 7 == 0:
            return {"failure": "no"}
        return {
            "optimum": 100,
            "reports": [
                twice(weight=rng.choice([100, 90, 50]), steps=rng.randrange(999), seconds=rng.random())[
                    "reports"
                ][0]
                for _ in range(2)
            ],
        }

    results = results_of(report)
    rows = [row for row in results.dictionaries() if "budget" in by or row["budget"] == "2,000"]
    entries = summarise(results, by).dictionaries()
    assert len(entries) == len({tuple(row[name] for name in by) for row in rows})
    for entry in entries:
        own = [row for row in rows if all(row[name] == entry[name] for name in by)]
        good = [row for row in own if row["status"] != "failed"]
        assert (entry["runs"], entry["failed"]) == (len(good), len(own) - len(good))
        for name, column, statistic in [
            ("success", "success", np.mean),
            ("mean_error", "error", np.mean),
            ("worst_error", "error", max),
            ("median_steps", "steps", np.median),
            ("median_seconds", "seconds", np.median),
            ("mean_seconds", "seconds", np.mean),
        ]:
            assert entry[name] == pytest.approx(statistic([row[column] for row in good]))
        assert entry["mean_decisions"] is None


def test_the_interval_is_wilsons():
    low, high = wilson(np.array([0.5, 0, 1]), np.array([100, 10, 10]))
    assert low == pytest.approx([0.4038, 0, 0.7225], abs=1e-4)
    assert high == pytest.approx([0.5962, 0.2775, 1], abs=1e-4)


@pytest.mark.parametrize(
    ("reports", "best"),
    [
        ([{"weight": 99}, {"weight": 100, "seconds": 9}, {"weight": 99}], 1),
        ([{"weight": 90}, {"weight": 80}, {"weight": 95, "seconds": 9}], 2),
        ([{"weight": 100}, {"weight": 100, "seconds": 0.5}, {"weight": 100}], 1),
    ],
    ids=["success", "then error", "then time"],
)
def test_the_best_setting(reports, best):
    results = results_of(lambda run: twice(**reports[run % 3]))
    found = lead(results, comparable(results, [], {}))
    assert found.best is results.plan.settings[best]
    assert (found.wins, found.losses, found.is_clear) == (6, 0, True)


@pytest.mark.parametrize(
    ("wins", "losses", "clear"),
    [
        (0, 0, False),
        (5, 0, False),
        (9, 1, True),
        (8, 2, False),
        (1, 9, False),
        (1030, 970, False),
        (1060, 940, True),
    ],
)
def test_a_lead_is_clear_by_the_sign_test(wins, losses, clear):
    assert Lead(None, None, "", wins, losses).is_clear == clear


def test_names_stay_text_in_csv(tmp_path):
    names = ["=1+1", "+x", "-x", "@x", " =x", 'a,"b"\n', "é"]
    write_csv(tmp_path / "t.csv", [{"name": name, "weight": -5} for name in names])
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", "'+x", "'-x", "'@x", "' =x", 'a,"b"\n', "é"]
    assert {row["weight"] for row in rows} == {"-5"}
