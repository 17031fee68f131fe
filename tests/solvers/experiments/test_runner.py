import json
import threading
from contextlib import closing
from dataclasses import replace
from time import thread_time

import numba
import psutil
import pytest

import solvers
from solvers import InputError, registry
from solvers.experiments.folder import open_results
from solvers.experiments.plan import make_plan
from solvers.experiments.pool import Pool
from solvers.experiments.race import Entrant, Race
from solvers.experiments.runner import Experiment, run_experiment
from solvers.experiments.spec import from_table
from solvers.experiments.stopwatch import Stopwatch
from solvers.experiments.trial import Task, perform
from solvers.formats.writer import dimacs
from solvers.generate import random_ksat
from solvers.progress import Cancelled
from tests.experiments import ENDLESS, SMALL, WITH_TROUBLE, input_check, timeless, with_trouble
from tests.formulas import best_weight


@pytest.fixture(scope="module")
def reference():
    return run_experiment(SMALL, jobs=1)


def performed(table):
    plan = make_plan(from_table(table))
    setting = plan.settings[0]
    return perform(
        Task(0, plan.instances[0], setting.algorithm, setting.parameters, 1, plan.budgets, True, False)
    )


def test_each_row_is_what_a_plain_search_gives(reference):
    formulas = {instance.name: instance.formula() for instance in reference.plan.instances}
    optima = {name: best_weight(formula) for name, formula in formulas.items()}
    rows = list(reference.dictionaries())
    assert len(rows) == 6 * 3 * 2 * 2
    for row in rows:
        parameters = {"cooling": row["cooling"]} if row["cooling"] else {}
        search = solvers.start(formulas[row["instance"]], row["algorithm"], seed=row["seed"], **parameters)
        assert row["steps"] <= {"n": 15, "2,000": 2000}[row["budget"]]
        search.advance(row["steps"])
        assert (row["weight"], row["optimum"]) == (search.result().weight, optima[row["instance"]])
        assert row["success"] == (row["weight"] == row["optimum"])
    assert {row["success"] for row in rows} == {True, False}


def test_a_cancelled_experiment_resumes_to_the_same_results(reference, tmp_path):
    def cancel_early(share):
        if share:
            raise Cancelled

    with closing(Experiment(from_table(SMALL), tmp_path)) as first, pytest.raises(Cancelled):
        first.run(1, progress=cancel_early)
    assert 0 < first.results.finished < first.plan.runs
    kept = (tmp_path / "runs.jsonl").read_bytes()
    (tmp_path / "runs.jsonl").write_bytes(kept + b'{"run":35,"vari')  # as a kill might leave it
    assert timeless(run_experiment(SMALL, tmp_path, jobs=2)) == timeless(reference)
    journal = (tmp_path / "runs.jsonl").read_bytes()
    assert journal.startswith(kept)
    assert sorted(json.loads(line)["run"] for line in journal.splitlines()) == list(range(36))
    assert timeless(open_results(tmp_path)[1]) == timeless(reference)


def test_cancelling_leaves_no_process_or_thread(tmp_path):
    before, calls = (set(psutil.Process().children()), set(threading.enumerate())), []

    def cancel_soon(_):
        calls.append(len(psutil.Process().children()))
        if len(calls) > 10:
            raise Cancelled

    with closing(Experiment(from_table(ENDLESS), tmp_path)) as experiment, pytest.raises(Cancelled):
        experiment.run(2, progress=cancel_soon)
    assert max(calls) == len(before[0]) + 2
    assert (set(psutil.Process().children()), set(threading.enumerate())) == before


def test_a_bad_file_costs_its_runs_only_and_can_be_repaired(tmp_path):
    folder, out, warnings = tmp_path / "set", tmp_path / "out", []
    folder.mkdir()
    (folder / "bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
    (folder / "wgood.mwcnf").write_text("p mwcnf 2 1\nw 3 4 0\n-1 -2 0\n")
    (tmp_path / "set-opt.dat").write_text("good 4 -1 2 0\n")
    table = {
        "seeds": 2,
        "prove_optima": False,
        "instances": [{"path": folder}],
        "algorithms": [{"name": "annealing"}],
    }
    results = run_experiment(table, out, jobs=1, warn=warnings.append)
    assert [(row["success"], row["optimum"]) for row in results.dictionaries()] == [(None, None)] * 2 + [
        (True, 4)
    ] * 2
    assert len(warnings) == 1
    assert "bad.cnf: line 2" in warnings[0]
    (folder / "bad.cnf").write_text(dimacs(random_ksat(5, 5, seed=1)))
    assert [row["success"] for row in run_experiment(table, out, jobs=1).dictionaries()] == [True] * 4
    assert len((out / "runs.jsonl").read_text().splitlines()) == 4
    (folder / "bad.cnf").write_text(dimacs(random_ksat(5, 5, seed=2)))
    with pytest.raises(InputError, match=r"set/bad\.cnf has changed"):
        run_experiment(table, out)


@pytest.mark.parametrize(("trouble", "deaths", "failed"), [("dies-once", 1, 0), ("dies-always", 2, 1)])
def test_a_dead_worker_costs_at_most_its_run(trouble, deaths, failed, tmp_path):
    warnings = []
    results = run_experiment(
        with_trouble(trouble, tmp_path / "pid"), jobs=1, kinds=WITH_TROUBLE, warn=warnings.append
    )
    assert (results.finished, len(results.failures)) == (13, failed)
    assert warnings.count("a worker died (exit code 3) during annealing on trouble, seed 1") == deaths


def test_a_worker_reads_its_tasks_from_another_descriptor_than_0():
    pool, plan = Pool(1), make_plan(from_table(SMALL))
    with closing(pool):
        pool.submit(replace(Task.of(plan, 0), instance=replace(plan.instances[0], recipe=input_check)))
        while not (news := pool.collect(1)):
            pass
    assert "failure" not in news[0]


def test_one_run_reports_at_several_times():
    reports = performed(ENDLESS | {"seconds": [0.03, 0.01]})["reports"]
    assert reports[0]["seconds"] >= 0.03 and reports[1]["seconds"] >= 0.01
    assert reports[0]["steps"] >= reports[1]["steps"] > 0


def test_wcnf_is_judged_by_its_cost(tmp_path):
    (tmp_path / "f.wcnf").write_text("p wcnf 1 2\n10 1 0\n3 -1 0\n")
    record = performed({"instances": [{"path": tmp_path}], "algorithms": [{"name": "cdcl"}]})
    assert (record["optimum"], record["reports"][0]["cost"]) == (3, 3)


def test_the_stopwatch_leaves_out_compiling():
    watch, whole = Stopwatch(), thread_time()
    with watch:
        numba.njit(lambda x: x + 1)(1)
    assert watch.compiled
    assert watch.seconds < (thread_time() - whole) / 2


def test_a_race_runs_the_plain_searches_and_keeps_their_early_steps():
    formula = random_ksat(50, 450, seed=1, weighted=True)
    entrants = [
        Entrant("", each, each.settings(), 5) for each in map(registry.algorithm, ("annealing", "cdcl"))
    ]
    race = Race(formula, entrants, 0.05)
    race.run()
    annealing, cdcl = race.lanes
    assert (annealing.result.status, cdcl.result.status) == ("unknown", "unsatisfiable")
    assert annealing.seconds >= 0.05 and annealing.finished
    search = solvers.start(formula, "annealing", seed=5)
    search.advance(100)
    early, curve = search.history.curve("satisfied"), annealing.curves["satisfied"]
    assert curve.mean[curve.steps <= 100].tolist()[-90:] == early.mean.tolist()[-90:]
    assert len(curve.steps) < 5000 < annealing.steps


def test_a_proof_by_one_entrant_ends_the_race_for_those_that_match_it():
    formula = random_ksat(15, 45, seed=1, weighted=True, planted=True)
    entrants = [
        Entrant("", each, each.settings(), 1) for each in map(registry.algorithm, ("annealing", "cdcl"))
    ]
    race = Race(formula, entrants, 60)
    race.run()
    assert [lane.result.weight for lane in race.lanes] == [best_weight(formula)] * 2 == [race.optimum] * 2
    assert race.lanes[0].seconds < 60
