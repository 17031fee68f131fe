"""Whether a window can open. Qt aborts when it cannot, so this is asked first, without importing Qt."""

import ctypes
import os
import re
import shutil
import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

_HEADLESS = "The commands work without a window: see `satgui --help`."
_PLUGINS = {"xcb": "libqxcb.so", "wayland": "libqwayland*.so", "offscreen": "libqoffscreen.so"}
# Debian names a package after its library, but for these.
_DEBIAN_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def obstacle() -> str | None:
    """What keeps the window from opening, and how to mend it; None if nothing does."""
    package = find_spec("PySide6")
    if package is None or package.origin is None:
        return f"satgui: Qt is not installed. Run:\n  {sys.executable} -m pip install PySide6-Essentials"
    if sys.platform != "linux":
        return None
    qt = Path(package.origin).parent / "Qt"
    obstacles = []
    for platform in _platforms():
        found = _display_obstacle(platform) or _library_obstacle(qt, platform)
        if found is None:
            return None
        obstacles.append(found)
    return obstacles[0]


def missing_libraries(library: Path) -> list[str]:
    """The shared libraries that this one needs, directly or not, and that the system lacks."""
    try:
        ctypes.CDLL(str(library))  # Qt is about to load it anyway, so this costs nothing
    except OSError as error:
        # The loader stops at the first one; ldd names them all.
        ldd = shutil.which("ldd")
        listing = subprocess.run([ldd, library], capture_output=True, text=True).stdout if ldd else ""
        missing = re.findall(r"^\s*(\S+) => not found", listing, re.MULTILINE)
        return sorted(set(missing or re.findall(r"^(\S+): cannot open shared object", str(error))))
    return []


def install_command(libraries: list[str]) -> str | None:
    if shutil.which("apt-get"):
        return "sudo apt-get install " + " ".join(dict.fromkeys(map(_debian_package, libraries)))
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return f"sudo {manager} install " + " ".join(f"'{library}()(64bit)'" for library in libraries)
    if shutil.which("pacman"):
        return f"sudo pacman -Fy && sudo pacman -S --needed $(pacman -Fq {' '.join(libraries)})"
    return None


def _platforms() -> list[str]:
    """The platform plugins that Qt will try, in its order."""
    if chosen := os.environ.get("QT_QPA_PLATFORM", "").strip("; "):
        return [each.partition(":")[0].lower() for each in chosen.split(";") if each]
    return ["wayland", "xcb"] if os.environ.get("WAYLAND_DISPLAY") else ["xcb"]


def _display_obstacle(platform: str) -> str | None:
    if platform not in ("xcb", "wayland"):
        return None
    variable = "DISPLAY" if platform == "xcb" else "WAYLAND_DISPLAY"
    name = os.environ.get(variable)
    if name and (_x_server_answers(name) if platform == "xcb" else _compositor_answers(name)):
        return None
    cause = f"the display {name} does not answer" if name else f"there is no display ({variable} is not set)"
    return (
        f"satgui: the window cannot open, because {cause}.\n"
        "Start it from a desktop, log in with `ssh -X`, or use a virtual screen:\n"
        f"  xvfb-run satgui\n{_HEADLESS}"
    )


def _x_server_answers(name: str) -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # the check of the libraries will name it
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(name), None))
    # A good connection stays open: a bare X server resets when its last client leaves, and would drop Qt's.
    return not xcb.xcb_connection_has_error(connection)


def _compositor_answers(name: str) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        try:
            probe.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True


def _library_obstacle(qt: Path, platform: str) -> str | None:
    """A PySide6 that the system installed has no Qt folder of its own, and nothing is found missing."""
    plugins = sorted(qt.glob(f"plugins/platforms/{_PLUGINS[platform]}")) if platform in _PLUGINS else []
    needed = [*qt.glob("lib/libQt6Widgets.so.6"), *plugins[-1:]]
    missing = sorted({name for library in needed for name in missing_libraries(library)})
    if not missing:
        return None
    command = install_command(missing)
    remedy = f"Install them with:\n  {command}" if command else "Install them with your package manager."
    return (
        f"satgui: the window cannot open, because Qt needs system libraries: {', '.join(missing)}.\n"
        f"{remedy}\n{_HEADLESS}"
    )


def _debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return _DEBIAN_PACKAGES.get(library, f"{name}{'-' if name[-1].isdigit() else ''}{version}")
