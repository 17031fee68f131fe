"""The commands around `solve`, and the way to the window."""

import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

import solvers
from satgui.cli import display
from satgui.cli.main import COMMANDS, main
from solvers import registry
from solvers.formats.reader import parse


@pytest.fixture
def satgui(capsys):
    return lambda *arguments: (main(arguments), *capsys.readouterr())


@pytest.mark.parametrize("command", ["", *COMMANDS, "generate ksat", "generate sudoku", "generate einstein"])
def test_help(satgui, command):
    code, output, _ = satgui(*command.split(), "--help")
    assert code == 0 and output.startswith(f"usage: satgui {command}")


def test_no_command_imports_qt():
    code = (
        "import sys; from satgui.cli.main import COMMANDS, main\n"
        "assert not any(main([name, '--help']) for name in COMMANDS) and main(['algorithms']) == 0\n"
        "assert not {'PySide6', 'pyqtgraph'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("arguments", ["slove a.cnf", "--magic", "generate", "solve", "algorithms magic"])
def test_bad_usage(satgui, arguments):
    code, output, errors = satgui(*arguments.split())
    assert (code, output) == (2, "") and "error:" in errors


def test_algorithms_lists_what_start_accepts(satgui):
    listed = json.loads(satgui("algorithms", "--json")[1])
    assert [each["name"] for each in listed] == list(registry.NAMES)
    for each in listed:
        algorithm = registry.algorithm(each["name"])
        defaults = {parameter["name"]: parameter["default"] for parameter in each["parameters"]}
        assert algorithm.settings(overrides=defaults) == algorithm.settings()
        for preset in each["presets"]:
            assert algorithm.settings(overrides=preset["parameters"]) == algorithm.settings(preset["name"])
    text = satgui("algorithms", "cdcl")[1]
    assert "-p branching=" in text and "--preset classic" in text and "annealing" not in text


def test_generated_formulas_follow_the_options_and_the_seed(satgui, tmp_path):
    arguments = ["generate", "ksat", "-n", "30", "--ratio", "2", "-k", "4", "--weighted", "--seed"]
    first, again, other = (satgui(*arguments, seed)[1] for seed in "556")
    formula = parse(first)
    assert (len(formula.weights), formula.clauses, len(formula.literals)) == (30, 60, 240)
    assert first == again and parse(other).literals.tolist() != formula.literals.tolist()
    assert satgui("generate", "ksat", "--out", str(tmp_path / "a.cnf")) == (0, "", "")
    assert solvers.read(tmp_path / "a.cnf").clauses == 427


@pytest.mark.parametrize("arguments", ["-n 2", "-n 1e12", "--ratio 1e308", "--ratio nan", "-k 9"])
def test_impossible_formulas_are_bad_usage(satgui, arguments):
    assert satgui("generate", "ksat", *arguments.split())[:2] == (2, "")


@pytest.mark.parametrize("kind", ["sudoku", "einstein"])
def test_generated_puzzles_are_read_back_with_one_solution(satgui, tmp_path, kind):
    assert satgui("generate", kind, "--seed", "3", "--out", str(tmp_path / "puzzle"))[0] == 0
    assert json.loads(satgui(kind, str(tmp_path / "puzzle"), "--json", "--count", "2")[1])["solutions"] == 1


def test_a_file_goes_to_the_window(satgui, monkeypatch):
    monkeypatch.setattr(display, "obstacle", lambda: None)
    monkeypatch.setitem(sys.modules, "satgui.window.app", SimpleNamespace(main=lambda file: len(file or "")))
    monkeypatch.setattr("gc.disable", lambda: None)
    assert (satgui()[0], satgui("a.cnf")[0]) == (0, 5)
