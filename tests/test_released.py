"""What users saved with a release opens, replays and resumes as it did then."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from satgui.cli.main import main
from solvers import registry
from solvers.parameters import Switch
from tests import pins

RELEASE = Path(__file__).parent / "released" / "9a089d4"
PINS = json.loads((RELEASE / "pins.json").read_text())


@pytest.mark.parametrize("file", sorted(RELEASE.glob("*.satgui")), ids=lambda file: file.stem)
def test_a_workbench_file_replays_to_its_digest(file, capsys):
    saved = json.loads(file.read_text(encoding="utf-8"))["run"]
    code = main(["replay", str(file), "--json"])
    reached = json.loads(capsys.readouterr().out)
    assert (reached["step"], reached["digest"]) == (saved["step"], saved["digest"])
    assert reached["matches"] and code == 0


@pytest.mark.parametrize("name", PINS["runs"])
def test_saved_settings_take_the_released_steps(name):
    algorithm, pin = registry.algorithm(name.split()[0]), PINS["runs"][name]
    settings = algorithm.saved_settings(pin["settings"])
    assert {problem: pins.run(algorithm.name, settings, problem) for problem in pin["ends"]} == pin["ends"]


@pytest.mark.parametrize("name", [name for name in PINS["runs"] if name.endswith(" default")])
def test_a_missing_parameter_means_its_released_value(name):
    algorithm, released = registry.algorithm(name.split()[0]), PINS["runs"][name]["settings"]
    assert algorithm.saved_settings({}) == algorithm.saved_settings(released)


def test_a_new_parameter_has_its_default_only_in_new_runs():
    old = registry.algorithm("probsat")
    new = replace(old, parameters=(*old.parameters, Switch("better", True, "", released=False)))
    assert new.settings()["better"] and not new.saved_settings(old.settings())["better"]


@pytest.mark.parametrize("name", PINS["encodings"])
def test_puzzles_keep_the_order_of_their_variables_and_clauses(name):
    assert pins.encodings(pins.PUZZLES / name) == PINS["encodings"][name]


def test_a_half_done_folder_resumes_to_the_whole(tmp_path):
    def runs(folder):
        records = sorted(map(json.loads, (folder / "runs.jsonl").open()), key=lambda record: record["run"])
        kept = ("status", "steps", "best_step", "decisions", "conflicts")
        return [[[report.get(key) for key in kept] for report in each["reports"]] for each in records]

    folder = shutil.copytree(RELEASE / "results-half", tmp_path / "results")
    assert len(runs(folder)) < len(runs(RELEASE / "results-whole"))
    assert main(["experiment", str(RELEASE / "experiment.toml"), "--out", str(folder), "--jobs", "1"]) == 0
    assert runs(folder) == runs(RELEASE / "results-whole")


def test_another_state_is_a_failure(tmp_path, capsys):
    saved = json.loads((RELEASE / "walksat-default.satgui").read_text(encoding="utf-8"))
    saved["run"]["seed"] += 1
    (tmp_path / "edited.satgui").write_text(json.dumps(saved))
    assert main(["replay", str(tmp_path / "edited.satgui"), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["matches"] is False


def test_a_file_without_a_run_is_refused(capsys):
    lab = Path(__file__).parent / "satgui" / "window" / "samples" / "lab-1.satgui"
    assert main(["replay", str(lab), str(RELEASE / "experiment.toml")]) == 1
    errors = capsys.readouterr().err
    assert "holds no run" in errors and "not a workbench file" in errors


def test_replaying_needs_no_qt():
    files = [str(RELEASE / f"{name}.satgui") for name in ("sudoku-expert-cdcl", "cdcl-classic")]
    code = "import sys; sys.modules['PySide6'] = None; from satgui.cli.main import main; sys.exit(main())"
    assert subprocess.run([sys.executable, "-c", code, "replay", *files], capture_output=True).returncode == 0
