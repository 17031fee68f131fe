"""Plain messages where Qt would abort."""

import shutil
import subprocess
import sys

import pytest

from satgui.cli import display
from satgui.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display or libraries")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


def test_no_display(capsys):
    assert main([]) == 1
    errors = capsys.readouterr().err
    assert "DISPLAY is not set" in errors and "xvfb-run" in errors


@pytest.mark.parametrize("variable", ["DISPLAY", "WAYLAND_DISPLAY"])
def test_a_display_that_does_not_answer(monkeypatch, tmp_path, variable):
    monkeypatch.setenv(variable, str(tmp_path / "gone"))
    assert "gone does not answer" in display.obstacle()


@pytest.mark.parametrize("platforms", ["offscreen", "xcb;offscreen"])
def test_offscreen_needs_no_display(monkeypatch, platforms):
    monkeypatch.setenv("QT_QPA_PLATFORM", platforms)
    assert display.obstacle() is None


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs a virtual screen")
def test_qt_really_starts_where_nothing_is_in_the_way():
    code = (
        "from satgui.cli.display import obstacle; print(obstacle())\n"
        "from PySide6.QtWidgets import QApplication; print(QApplication([]).platformName())"
    )
    done = subprocess.run(["xvfb-run", "-a", sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["None", "xcb"], done.stderr


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_every_missing_library_is_named_with_its_package(tmp_path, monkeypatch):
    plugin = tmp_path / "plugins/platforms/libqxcb.so"
    plugin.parent.mkdir(parents=True)
    (tmp_path / "empty.c").write_text("int nothing;")
    absent = ["libxcb-absent.so.4", "libabsent-x11.so.0"]
    build = ["cc", "-shared", "empty.c", "-Wl,--no-as-needed"]
    for name in absent:
        subprocess.run([*build, f"-Wl,-soname,{name}", "-o", name], cwd=tmp_path, check=True)
    subprocess.run([*build, *absent, "-o", plugin], cwd=tmp_path, check=True)
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda name: name if name == "apt-get" else which(name))
    assert "sudo apt-get install libabsent-x11-0 libxcb-absent4\n" in display._library_obstacle(
        tmp_path, "xcb"
    )
