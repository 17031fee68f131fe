"""Writes a stretch of a run in the form that the file's suffix names."""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from satgui.engine import child
from satgui.handout import page, stretch, traces
from satgui.handout.stretch import Stretch
from solvers.errors import InputError
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress
from solvers.search import Search

FILTERS = ("Web page that steps (*.html)", "Markdown trace (*.md)", "LaTeX trace (*.tex)")
THEMES = ("light", "dark")
_TRACES = {".md": traces.markdown, ".tex": traces.document}
_PAGES = (".html", ".htm")
_DRAW = "satgui.window.frames:draw"
# On Windows the offscreen platform finds no fonts, and there is always a desktop.
_PLATFORM = "windows" if sys.platform == "win32" else "offscreen"


def export(
    path: Path,
    title: str,
    workbench_file: str,
    search: Search,
    steps: tuple[int, int],
    progress: Progress,
    views: Sequence[str] = (),
    theme: str = THEMES[0],
) -> Stretch:
    """The search is the run that the text of the workbench file describes."""
    if path.suffix.lower() not in (*_PAGES, *_TRACES):
        raise InputError(f"{path.name} does not end in .html, .md or .tex")
    told = stretch.replay(title, search, *steps, progress)
    if write := _TRACES.get(path.suffix.lower()):
        text = write(told)
    else:
        numbers = [step.number for step in told.steps]
        with tempfile.TemporaryDirectory() as home:
            environment = {"QT_QPA_PLATFORM": _PLATFORM, "QT_SCALE_FACTOR": "1", "SATGUI_HOME": home}
            frames = child.call(
                _DRAW, workbench_file, numbers, views, theme, progress=progress, environment=environment
            )
        text = page.page(told, frames, theme)
    write_atomically(path, text.encode(errors="replace"))
    return told
