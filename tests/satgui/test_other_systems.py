"""Windows and macOS, as far as they can be simulated here."""

import configparser
import io
import json
import plistlib
import shlex
import subprocess
import sys
from collections import Counter
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMenu

import solvers
from satgui.cli.main import main
from satgui.window import app
from satgui.window.pages import PAGES
from tests.satgui.driving import press, until, until_step

# With Command for Ctrl: VoiceOver, hiding, minimising, Spotlight, switching and screenshots.
TAKEN_ON_A_MAC = {
    "Ctrl+F5",
    "Ctrl+H",
    "Ctrl+M",
    "Ctrl+Space",
    "Ctrl+Tab",
    *(f"Ctrl+Shift+{n}" for n in "345"),
}


def test_wildcards_are_expanded(tmp_path, capsys):
    folder = tmp_path / "set [1]"
    folder.mkdir()
    for name in ("b.cnf", "a.cnf", "c.txt"):
        (folder / name).write_text("p cnf 1 1\n1 0\n")
    assert main(["solve", str(folder / "*.cnf"), str(folder / "*.none"), "--json"]) == 1
    output = capsys.readouterr()
    assert [json.loads(line)["file"][-5:] for line in output.out.splitlines()] == ["a.cnf", "b.cnf"]
    assert "*.none: no such file" in output.err


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path, monkeypatch):
    (tmp_path / "tea.cnf").write_text("čaj\n", encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe := io.BytesIO(), "cp1252"))
    assert main(["solve", str(tmp_path / "tea.cnf")]) == 10
    assert "v čaj" in pipe.getvalue().decode()


@pytest.mark.parametrize(
    ("arguments", "code"), [(["--version"], 0), (["solve", "nothing"], 1), (["solve"], 2)]
)
def test_there_need_be_no_console(monkeypatch, arguments, code):
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main(arguments) == code
    sys.stdout.close()
    sys.stderr.close()


def test_the_switch_interval_is_one_that_windows_can_wait(monkeypatch):
    assert app.switch_seconds() < 0.001
    monkeypatch.setattr(sys, "platform", "win32")
    assert int(app.switch_seconds() * 1e6) // 1000 == 1


def test_start_takes_its_documented_keywords():
    formula = solvers.Formula.from_clauses([[1]])
    assert solvers.start(formula=formula, name="walksat", seed=2).algorithm.name == "walksat"


def shortcuts(menu):
    for item in menu.actions():
        if isinstance(item.menu(), QMenu):
            yield from shortcuts(item.menu())
        elif item.isVisible() and item.shortcuts():
            yield [keys.toString() for keys in item.shortcuts()]


def test_a_mac_can_reach_every_shortcut(new_window, monkeypatch):
    from satgui.ui import widgets

    monkeypatch.setattr(widgets, "ON_A_MAC", True)
    window = new_window()
    for key in PAGES:
        window.show_page(key)
        found = list(shortcuts(window.menuBar()))
        used = Counter(keys for each in found for keys in each)
        assert not TAKEN_ON_A_MAC & used.keys() and max(used.values()) == 1
        for each in found:
            assert not all(keys.split("+")[-1][1:].isdigit() for keys in each), "only function keys"


def test_stepping_without_function_keys(qtbot, window):
    for keys, step in (("Ctrl+T", 1), ("Ctrl+T", 2), ("Ctrl+Shift+T", 1)):
        press(window, keys)
        until_step(qtbot, window, step)
    press(window, "Ctrl+R")
    assert until(qtbot, window, lambda snapshot: snapshot.step > 5).step > 5


def test_the_finder_opens_a_file_by_an_event(qtbot, window, tmp_path):
    (tmp_path / "two.cnf").write_text("p cnf 2 1\n1 2 0\n")
    opener = app.FileOpener(window)
    QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(QUrl.fromLocalFile(tmp_path / "two.cnf")))
    assert until(qtbot, window, lambda snapshot: snapshot.formula.variables == 2).formula.clauses == 1
    QApplication.instance().removeEventFilter(opener)


def test_a_desktop_entry_starts_this_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert main(["desktop"]) == 0
    entry = configparser.RawConfigParser()
    entry.read(tmp_path / "applications/satgui.desktop")
    *command, file = shlex.split(entry["Desktop Entry"]["Exec"])
    assert file == "%f" and entry["Desktop Entry"]["Terminal"] == "false"
    assert subprocess.check_output([*command, "--version"], text=True).startswith("satgui ")
    assert (
        entry["Desktop Entry"]["MimeType"].rstrip(";") in (tmp_path / "mime/packages/satgui.xml").read_text()
    )
    assert main(["desktop", "--remove"]) == 0
    assert not list(tmp_path.rglob("satgui.*"))


def test_a_mac_gets_a_bundle(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "darwin")
    assert main(["desktop"]) == 0
    contents = tmp_path / "Applications/satgui.app/Contents"
    about = plistlib.loads((contents / "Info.plist").read_bytes())
    assert about["CFBundleDocumentTypes"][0]["CFBundleTypeExtensions"] == ["satgui"]
    script = contents / "MacOS" / about["CFBundleExecutable"]
    assert subprocess.check_output([script, "--version"], text=True).startswith("satgui ")
    assert main(["desktop", "--remove"]) == 0 and not contents.parent.exists()


def test_windows_gets_an_association_without_a_console(tmp_path, monkeypatch):
    keys = {}
    winreg = SimpleNamespace(
        HKEY_CURRENT_USER=0,
        REG_SZ=1,
        SetValue=lambda root, key, kind, value: keys.update({key: value}),
        DeleteKey=lambda root, key: keys.pop(key),
    )
    (tmp_path / "pythonw.exe").touch()
    main(["desktop", "--help"])  # its imports come before the pretence
    monkeypatch.setitem(sys.modules, "winreg", winreg)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    monkeypatch.setattr(sys, "platform", "win32")
    assert main(["desktop"]) == 0
    kind = keys[r"Software\Classes\.satgui"]
    assert keys[rf"Software\Classes\{kind}\shell\open\command"].endswith('pythonw.exe -P -m satgui "%1"')
    assert main(["desktop", "--remove"]) == 0 and not keys
