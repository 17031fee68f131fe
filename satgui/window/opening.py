"""Finds the page that a file or a pasted text is meant for, and has that page read it."""

from contextlib import closing
from functools import partial
from pathlib import Path

from puzzles.registry import PUZZLES
from satgui import workbench_file
from satgui.window.pages import PAGES, page_class
from satgui.workbench_file import Opened
from solvers.errors import InputError
from solvers.experiments.spec import absolute
from solvers.formats import sets
from solvers.formats.text import clean, naming, read_blocks, read_text
from solvers.progress import Progress

_BY_STRICTNESS = ("formula", "lab", *PUZZLES)


def open_file(path: Path, progress: Progress) -> Opened:
    with naming(path):
        formula = page_class("formula")
        if len(sets.paths_in(path, progress)) > 1:
            return Opened("formula", formula.parse("", str(path), progress))
        with closing(read_blocks(path)) as blocks:  # type: ignore[type-var]
            beginning = next(blocks, "")
        if formula.recognises(beginning) and not workbench_file.recognises(beginning):
            return Opened("formula", formula.parse("", str(path), progress))  # it streams large files itself
        # Named CNF has no header, so it is what remains.
        return _open(read_text(path, progress), str(path), "formula", progress)


def open_text(text: str, in_front: str, progress: Progress) -> Opened:
    """If no page claims a pasted text, the one in front says what is wrong with it."""
    return _open(clean(text), "", in_front, progress)


def _open(text: str, source: str, otherwise: str, progress: Progress) -> Opened:
    if workbench_file.recognises(text):
        return workbench_file.parse(text, partial(_undump, Path(source).parent))
    key = next((key for key in _BY_STRICTNESS if page_class(key).recognises(text)), otherwise)
    return Opened(key, page_class(key).parse(text, source, progress))


def _undump(folder: Path, key: str, data: object) -> object:
    if key not in PAGES:
        raise InputError(f"there is no page {key!r}")
    page = page_class(key)
    return page.undump(page.with_paths(data, lambda path: absolute(path, folder)))
