import csv
import json
import signal
import subprocess
import sys
import tomllib

import psutil
import pytest

from puzzles.instances import KINDS
from satgui.cli.main import main
from satgui.lab.ready_made import SIZES, TITLES, ready_made
from solvers.experiments.plan import make_plan
from solvers.experiments.runner import run_experiment
from tests.experiments import has_ended, outside_command, run_here, wait_until

SPEC = """
seeds = 10
steps = 20000

[[instances]]
variables = 50
ratio = 9
count = 10

[[algorithms]]
name = "annealing"
[algorithms.parameters]
cooling = [0.8, 0.9]
"""


@pytest.fixture
def command(tmp_path):
    (tmp_path / "spec.toml").write_text(SPEC)
    return ["experiment", str(tmp_path / "spec.toml"), "--out", str(tmp_path / "out"), "--jobs", "1"]


def lines(tmp_path):
    journal = tmp_path / "out" / "runs.jsonl"
    return journal.read_bytes().split(b"\n")[:-1] if journal.exists() else []


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
def test_ctrl_c_and_a_kill_lose_and_double_nothing(command, tmp_path, capsys):
    for stop in (signal.SIGINT, signal.SIGKILL):
        before = lines(tmp_path)
        with subprocess.Popen(
            [sys.executable, "-m", "satgui", *command], stdout=subprocess.PIPE, text=True
        ) as process:
            workers = psutil.Process(process.pid)
            wait_until(lambda before=before: len(lines(tmp_path)) > len(before))
            children = workers.children()  # on Python 3.14, the worker and multiprocessing's tracker
            assert children
            process.send_signal(stop)
            output = process.stdout.read()
        wait_until(lambda children=children: all(has_ended(each.pid) for each in children))
        assert lines(tmp_path)[: len(before)] == before and len(lines(tmp_path)) < 200
        assert ("the same command does the rest" in output) == (stop == signal.SIGINT)
    assert main(command) == 0
    output, errors = capsys.readouterr()
    assert "Resuming" in errors and "200 of 200 runs" in output and "annealing cooling=0.8" in output
    assert sorted(json.loads(line)["run"] for line in lines(tmp_path)) == list(range(200))
    with (tmp_path / "out" / "runs.csv").open(encoding="utf-8-sig") as file:
        assert [row["steps"] for row in csv.DictReader(file)] == ["20000"] * 200


def test_an_outside_solver_reuse_and_the_report(command, tmp_path, capsys):
    spec = SPEC.replace("seeds = 10", "").replace("count = 10", "count = 2").replace("ratio = 9", "ratio = 2")
    (tmp_path / "spec.toml").write_text(spec)
    run_here(tomllib.loads(spec), tmp_path / "first")
    (tmp_path / "spec.toml").write_text(spec + '[[algorithms]]\nsolver = "liar"\n')
    assert main(command) == 1
    assert '--solver "liar=COMMAND {file}"' in capsys.readouterr().err
    command += ["--solver", "liar=" + outside_command(tmp_path / "liar.py", "print('s UNSATISFIABLE')")]
    assert main([*command, "--reuse", str(tmp_path)]) == 1
    assert "not a results folder" in capsys.readouterr().err and not (tmp_path / "out").exists()
    assert main([*command, "--reuse", str(tmp_path / "first")]) == 0
    output = capsys.readouterr().out
    assert "4 were taken over" in output and "liar gave 2 wrong answers" in output
    assert "liar gave 2 wrong answers" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert r"\begin{tabular}" in (tmp_path / "out" / "tables.tex").read_text(encoding="utf-8")


def test_an_invalid_spec_is_refused_before_anything_runs(command, tmp_path, capsys):
    (tmp_path / "spec.toml").write_text(SPEC.replace("0.9", "9"))
    assert main(command) == 1
    assert "spec.toml: line 13: algorithms[1].parameters.cooling: must be" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    assert main([*command[:-1], "0"]) == 2


def test_the_command_imports_no_qt():
    code = "import sys, satgui.cli.experiment; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_puzzles_are_instances(tmp_path):
    (tmp_path / "two.txt").write_text("1.....2..3.....4\n12..34..........\n")
    (tmp_path / "vague.txt").write_text("neither a Sudoku nor a riddle")
    instances = [
        {"kind": "sudoku", "path": tmp_path, "encoding": ["minimal", "extended"]},
        {"kind": "sudoku", "size": 4, "level": "easy", "count": 1},
        {"kind": "einstein", "positions": 3, "categories": 2, "count": 1},
    ]
    results = run_experiment({"instances": instances, "algorithms": [{"name": "cdcl"}]}, jobs=1, kinds=KINDS)
    rows = {row["instance"]: row for row in results.dictionaries()}
    assert {name for name, row in rows.items() if not row["success"]} == {
        "vague.txt, minimal #1",
        "vague.txt, extended #1",
    }
    assert len(rows) == 8
    assert rows["two.txt, minimal #2"]["ratio"] < rows["two.txt, extended #2"]["ratio"]


@pytest.mark.parametrize("name", TITLES)
def test_ready_made_experiments_can_be_planned(name, tmp_path):
    quick, full = (make_plan(ready_made(name, size)) for size in SIZES)
    assert 0 < quick.runs < full.runs
    (tmp_path / "instance").write_text("p cnf 1 0")
    (tmp_path / "another").write_text("p cnf 2 0")
    assert make_plan(ready_made(name, "quick", tmp_path)).settings == quick.settings


def test_the_full_survey_grid():
    plan = make_plan(ready_made("survey", "full"))
    assert plan.runs == 2 * 3600
    assert max(instance.factors["variables"] for instance in plan.instances) == 100_000
