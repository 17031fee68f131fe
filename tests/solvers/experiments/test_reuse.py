import json
import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from puzzles.instances import KINDS
from solvers import InputError, registry
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import from_table
from solvers.parameters import Switch
from tests.experiments import SMALL, outside_command, run_here, timeless

ONLY_ANNEALING = SMALL["algorithms"][:1]


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    run_here(SMALL, folder)
    return folder


def reused(table, out, *folders, commands=None):
    spec = replace(from_table(table, KINDS), commands=commands or {})
    with closing(Experiment(spec, out, reuse=folders)) as experiment:
        return experiment.reused


def from_another_version(folder):
    manifest = json.loads((folder / "experiment.json").read_text())
    del manifest["notes"]
    (folder / "experiment.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({"algorithms": [{"name": "annealing", "parameters": {"cooling": [0.5, 0.95, 0.8]}}]}, 24),
        ({"algorithms": [{"name": "annealing", "parameters": {"normalisation": 3}}]}, 12),
        ({"seeds": [2, 3]}, 18),
        ({"instances": [SMALL["instances"][0] | {"ratio": [4, 5], "count": 4}]}, 18),
        ({"steps": 2000}, 36),
        ({"steps": [15, "2e3"]}, 36),
        ({"steps": ["n", 2001]}, 0),
        ({"seconds": 50}, 0),
        ({"stop_at_optimum": False}, 0),
        ({"prove_optima": False}, 0),
    ],
)
def test_a_changed_experiment_takes_over_what_it_would_have_found(change, count, earlier, tmp_path):
    assert reused(SMALL | change, tmp_path / "out", earlier) == count
    if count:
        assert timeless(run_here(SMALL | change, tmp_path / "out")) == timeless(
            run_here(SMALL | change, tmp_path / "new")
        )


def test_budgets_may_come_from_several_folders(earlier, tmp_path):
    run_here(SMALL | {"steps": 100}, tmp_path / "short")
    assert reused(SMALL | {"steps": [100, 2000]}, tmp_path / "out", earlier, tmp_path / "short") == 36


def test_a_new_default_is_another_setting(earlier, tmp_path, monkeypatch):
    old = registry.algorithm("annealing")
    new = replace(old, parameters=(*old.parameters, Switch("novelty", True, "", released=False)))
    monkeypatch.setattr("solvers.local.annealing.ANNEALING", new)
    assert reused(SMALL | {"algorithms": [{"name": "annealing"}]}, tmp_path / "new", earlier) == 0
    as_before = [{"name": "annealing", "parameters": {"novelty": False}}]
    assert reused(SMALL | {"algorithms": as_before}, tmp_path / "old", earlier) == 12


def test_a_file_counts_by_its_content_and_its_published_optimum(tmp_path):
    (folder := tmp_path / "set").mkdir()
    (folder / "wa.mwcnf").write_text("p mwcnf 2 1\nw 3 4 0\n-1 -2 0\n")
    table = {
        "steps": 50,
        "prove_optima": False,
        "instances": [{"path": folder}],
        "algorithms": ONLY_ANNEALING,
    }
    run_here(table, tmp_path / "first")
    from_another_version(tmp_path / "first")
    (folder / "wa.mwcnf").rename(folder / "wb.mwcnf")
    assert reused(table, tmp_path / "renamed", tmp_path / "first") == 2
    (tmp_path / "set-opt.dat").write_text("b 4 -1 2 0\n")
    assert reused(table, tmp_path / "listed", tmp_path / "first") == 0
    (tmp_path / "set-opt.dat").unlink()
    (folder / "wb.mwcnf").write_text("p mwcnf 2 1\nw 3 5 0\n-1 -2 0\n")
    assert reused(table, tmp_path / "edited", tmp_path / "first") == 0


@pytest.mark.parametrize(
    "table",
    [
        {"instances": [{"kind": "sudoku", "size": 4, "level": "easy", "count": 1}], "steps": 99},
        {"instances": [{"variables": 9, "count": 1}]},
    ],
)
def test_what_no_version_promises_stays_with_its_version(table, tmp_path):
    table = table | {"algorithms": [{"name": "cdcl"}]}
    run_here(table, tmp_path / "first")
    assert reused(table, tmp_path / "same", tmp_path / "first") == 1
    from_another_version(tmp_path / "first")
    assert reused(table, tmp_path / "later", tmp_path / "first") == 0


def test_an_outside_solver_counts_by_its_program(tmp_path):
    table = {"instances": [{"variables": 5, "count": 1}], "algorithms": [{"solver": "x"}]}
    commands = {"x": outside_command(tmp_path / "x.py", "print('s UNKNOWN')")}
    run_here(table, tmp_path / "first", commands=commands)
    assert reused(table, tmp_path / "same", tmp_path / "first", commands=commands) == 1
    (tmp_path / "x.py").write_text("print('s UNSATISFIABLE')")
    assert reused(table, tmp_path / "edited", tmp_path / "first", commands=commands) == 0
    with pytest.raises(InputError, match="program or memory of x has changed"):
        reused(table, tmp_path / "first", commands=commands)


def test_failed_runs_are_not_taken_over_and_the_folder_is_left_as_it_is(tmp_path):
    folder = Path(shutil.copytree(Path(__file__).parent / "results-version-1", tmp_path / "kept"))
    before = {file.name: file.read_bytes() for file in folder.iterdir()}
    manifest = json.loads(before["experiment.json"])
    as_run = [
        {
            "name": each["algorithm"],
            "parameters": registry.algorithm(each["algorithm"]).saved_settings(each["parameters"]),
        }
        for each in manifest["settings"]
    ]
    assert reused(manifest["spec"] | {"algorithms": as_run}, tmp_path / "out", folder) == 7
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == before
