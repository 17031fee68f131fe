"""run.py's decisions. Its real installation is the first thing that .ci/run does."""

import importlib.util
import shutil
import sys
from pathlib import Path

import pytest


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """A copy of run.py in an empty project, which notes its commands in `steps` and runs none."""
    shutil.copy(Path(__file__).parents[1] / "run.py", tmp_path)
    (tmp_path / "pyproject.toml").write_text("one")
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps, module.failing = [], None

    def succeeds(command):
        if command[1] == "-c":
            return module.PYTHON.exists()
        module.steps.append(command[-1] if command[2] == "pip" else command[2])
        module.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        module.PYTHON.touch()
        return command[2] != module.failing

    module.succeeds = succeeds
    module.hand_over = lambda arguments: arguments
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "ensurepip", shutil)  # Debian's Python may lack it
    return module


def test_it_installs_once_and_passes_arguments_on(launcher):
    for _ in range(2):
        assert launcher.main(["solve", "a.cnf"])[-3:] == ["satgui", "solve", "a.cnf"]
    assert launcher.steps == ["venv", "."]


def test_tests_add_their_own_packages_once(launcher):
    for arguments in ([], ["test"], [], ["test", "-x"]):
        handed = launcher.main(arguments)
    assert (handed, launcher.steps) == (
        ["-m", "pytest", *launcher.ON_ALL_CORES, "-x"],
        ["venv", ".", ".[dev]"],
    )


def test_a_changed_project_is_installed_again(launcher):
    launcher.main([])
    (launcher.ROOT / "pyproject.toml").write_text("two")
    launcher.main([])
    assert launcher.steps == ["venv", ".", "."]


def test_a_failed_installation_is_explained_and_tried_again(launcher):
    launcher.failing = "pip"
    with pytest.raises(SystemExit, match="installation failed"):
        launcher.main([])
    launcher.failing = None
    launcher.main([])
    assert launcher.steps == ["venv", ".", "."]


def test_an_old_python(launcher, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"3\.11 or newer, and this is 3\.8"):
        patch.setattr(sys, "version_info", (3, 8, 10))
        launcher.main([])
    assert not launcher.steps


def test_a_python_without_venv(launcher, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match=r"apt-get install python3\.\d+-venv"):
        launcher.main([])
