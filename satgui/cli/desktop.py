"""`satgui desktop`: make the window known to this user's desktop, as what opens `.satgui` files."""

import argparse
import os
import plistlib
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from satgui.bundled import asset
from satgui.cli.output import OK
from solvers.formats.atomic import write_atomically

_CLASSES = r"Software\Classes"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--remove", action="store_true", help="take the entry away again")


def run(args: argparse.Namespace) -> int:
    enter = {"win32": _in_registry, "darwin": _as_bundle}.get(sys.platform, _as_desktop_entry)
    place = enter(args.remove)
    print(f"Removed {place}." if args.remove else f"Added {place}: .satgui files now open in the window.")
    return OK


def _launcher() -> list[str]:
    """This very environment, which need not be on the path. pythonw has no console."""
    python = Path(sys.executable)
    silent = python.with_name("pythonw.exe")
    return [str(silent if silent.exists() else python), "-P", "-m", "satgui"]


def _as_desktop_entry(remove: bool) -> Path:
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    entry = data / "applications/satgui.desktop"
    text = asset("desktop/satgui.desktop").read_text(encoding="utf-8")
    files = {
        entry: text.replace("satgui-window", " ".join(map(_quoted, _launcher()))).encode(),
        data / "mime/packages/satgui.xml": asset("desktop/mime.xml").read_bytes(),
        data / "icons/hicolor/scalable/apps/satgui.svg": asset("icons/satgui.svg").read_bytes(),
    }
    _put(files, remove)
    for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if shutil.which(tool):
            subprocess.run([tool, data / folder], capture_output=True)
    return entry


def _quoted(word: str) -> str:
    """A desktop entry escapes its arguments once as a command, and once more as a string."""
    return '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("\\", "\\\\").replace("%", "%%") + '"'


def _as_bundle(remove: bool) -> Path:
    bundle = Path.home() / "Applications/satgui.app"
    script = bundle / "Contents/MacOS/satgui"
    opens = {
        "CFBundleTypeName": "Workbench",
        "CFBundleTypeExtensions": ["satgui"],
        "CFBundleTypeRole": "Editor",
    }
    about = {
        "CFBundleName": "satgui",
        "CFBundleExecutable": script.name,
        "CFBundleIdentifier": "local.satgui",
        "CFBundlePackageType": "APPL",
        "CFBundleDocumentTypes": [opens],
    }
    command = f'#!/bin/sh\nexec {shlex.join(_launcher())} "$@"\n'
    _put({bundle / "Contents/Info.plist": plistlib.dumps(about), script: command.encode()}, remove)
    if remove:
        for folder in (script.parent, script.parent.parent, bundle):
            with suppress(OSError):
                folder.rmdir()
    else:
        script.chmod(0o755)
    return bundle


def _in_registry(remove: bool) -> str:
    winreg = import_module("winreg")
    values = {
        ".satgui": "satgui.workbench",
        "satgui.workbench": "satgui workbench file",
        r"satgui.workbench\shell": "open",
        r"satgui.workbench\shell\open": "",
        r"satgui.workbench\shell\open\command": f'{subprocess.list2cmdline(_launcher())} "%1"',
    }
    for key in reversed(values) if remove else values:
        if remove:
            with suppress(FileNotFoundError):
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\{key}")
        else:
            winreg.SetValue(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\{key}", winreg.REG_SZ, values[key])
    return rf"HKEY_CURRENT_USER\{_CLASSES}\satgui.workbench"


def _put(files: dict[Path, bytes], remove: bool) -> None:
    for path, content in files.items():
        if remove:
            path.unlink(missing_ok=True)
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content)
