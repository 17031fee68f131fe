"""What the window needs of a page, and what it offers one."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QWidget

from satgui.engine.snapshot import Setup
from satgui.ui.notice import Offers, Tone
from satgui.workbench.view import View
from solvers.parameters import Settings
from solvers.progress import Progress

_NO_TITLE = re.compile(r"(New|Pasted) \w+|.*\.[a-z]\w{1,7}|")  # a stand-in, or the name of an earlier file


class Host(Protocol):
    """The window, as its pages see it."""

    views: Sequence[type[View]]  # those that every workspace offers

    def notify(self, text: str, tone: Tone = "info", offers: Offers | None = None) -> None:
        """Show a message over the page. An exception that escapes a slot is shown the same way."""

    def withdraw(self, text: str) -> None:
        """Take this message away, if it is still shown."""

    def current_setup(self) -> Setup | None:
        """The problem and algorithm of the workspace that was last in front."""

    def adopt(self, algorithm: str, settings: Settings) -> None:
        """Make these the algorithm and parameters of that workspace."""

    def replay(self, setup: Setup, step: int) -> None:
        """Open the run in the Formula workspace, at the step."""

    def open_in(self, page: str, content: Any) -> None:
        """Bring a page to the front, and give it what its `parse` would return."""

    def may_replace(self, page: "Page") -> bool:
        """Ask about the page's unsaved edits, if it has any. False means that the user cancelled."""


@dataclass(frozen=True)
class FileType:
    """Something that a page can write."""

    filter: str  # "DIMACS CNF (*.cnf)"
    content: Callable[
        [], str | bytes
    ]  # called off the GUI thread; raises InputError if the form cannot hold it
    in_folder: Callable[[Path], str] | None = (
        None  # the same, with paths relative to the folder that it goes to
    )


class Page(QWidget):
    """One tab of the window, with one document.

    The document counts as unsaved while `undo_stack` is not clean. The window asks about that before it
    calls `load`, keeps `dump()` safe against a crash, and marks the stack clean on saving.
    """

    noun = "document"  # "Your {noun} has changes that are not saved."
    renamed = Signal()  # `document_title` changed

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.host = host
        self.file_name = ""  # of the file that Save writes to
        self.undo_stack = QUndoStack(self)

    @classmethod
    def recognises(cls, text: str) -> bool:
        """Does the text look meant for this page, even if it has mistakes? Called off the GUI thread."""
        raise NotImplementedError

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> Any:
        """Read it, off the GUI thread, or raise InputError. `source` is the path, or "" for pasted text."""
        raise NotImplementedError

    def load(self, content: Any) -> None:
        """Show what `parse` returned, as a new document."""
        raise NotImplementedError

    def dump(self) -> Callable[[], Any]:
        """A function that gives the whole document, as it is now, as JSON data. It runs off the GUI thread.

        The data is saved in workbench files, so `undump` must read it in every later version.
        """
        raise NotImplementedError

    @classmethod
    def undump(cls, data: Any) -> Any:
        """Content for `load`, off the GUI thread. KeyError, TypeError and ValueError mean a damaged file."""
        raise NotImplementedError

    @staticmethod
    def with_paths(data: Any, change: Callable[[str], str]) -> Any:
        """Dumped data with each path of another file changed, so that files can move together."""
        return data

    def document_title(self) -> str:
        return ""

    def title(self) -> str:
        """A document without a title of its own goes by the name of its file."""
        own = self.document_title()
        return self.file_name if self.file_name and _NO_TITLE.fullmatch(own) else own

    def name_after(self, file_name: str) -> None:
        self.file_name = file_name
        self.renamed.emit()

    def file_types(self) -> list[FileType]:
        """The forms that Save offers beside the workbench file."""
        return []

    def examples(self) -> Mapping[str, Callable[[], Any]]:
        """For the Examples menu: a title, and a function that returns content for `load`."""
        return {}

    def menu_actions(self, menu: str) -> list[QAction]:
        """The page's own lasting actions for the "File", "New", "Export" and "Edit" menus.

        Their shortcuts work while the page is in front, and appear in the list of shortcuts.
        """
        return []

    def key_help(self) -> Mapping[str, str]:
        """More lines for the list of shortcuts: the keys, and what they do."""
        return {}

    def copy_text(self) -> str:
        """For Edit > Copy, when no text field has the focus."""
        return ""

    def toggle_run(self) -> None:
        """F5."""

    def shut_down(self) -> None:
        """Stop threads and processes; the window is closing. It cancels each `Job` itself."""
