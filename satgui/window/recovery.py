"""Keeps unsaved edits on disk, and offers them back if their window never closed."""

import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from satgui.failures import describe
from satgui.ui.jobs import Job
from satgui.ui.notice import Notice
from satgui.ui.preferences import home
from satgui.window import opening
from satgui.window.documents import Documents, capture
from satgui.window.pages import PAGES, PageStack
from satgui.workbench.page import Page
from satgui.workbench_file import Opened
from solvers.formats.atomic import write_atomically
from solvers.wording import counted

_DELAY_MS = 700


class Recovery(QObject):
    """Each window has a folder and holds its lock, so a folder with a dead owner is what a crash left."""

    def __init__(self, stack: PageStack, documents: Documents, notice: Notice) -> None:
        super().__init__(stack)
        self._stack, self._documents, self._notice = stack, documents, notice
        self._closed = False
        self._root = home() / "recovery"
        self._folder: Path | None = None
        self._lock: QLockFile | None = None
        self._warned = False
        self._job = Job(self)
        self._job.failed.connect(self._warn)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._keep)

    def watch(self, page: Page) -> None:
        page.undo_stack.indexChanged.connect(self._schedule)
        page.undo_stack.cleanChanged.connect(self._schedule)

    def offer(self) -> None:
        """The newest file that a crash left. Dealing with it brings up the next."""
        left = [
            file for folder in self._abandoned() for file in folder.glob("*.satgui") if file.stem in PAGES
        ]
        if left:
            file = max(left, key=lambda file: file.stat().st_mtime)
            self._notice.say(
                f"satgui ended before your edits on the {PAGES[file.stem].title} page were saved."
                + (f" {counted(len(left) - 1, 'more page')} will be offered next." if len(left) > 1 else ""),
                "warning",
                {"Restore": lambda: self._restore(file), "Discard": lambda: self._discard(file)},
            )

    def close(self) -> None:
        self._closed = True
        self._timer.stop()
        if self._folder and self._lock:
            self._lock.unlock()
            shutil.rmtree(self._folder, ignore_errors=True)

    def _schedule(self) -> None:
        if not self._timer.isActive() and not self._closed:
            self._timer.start()

    def _keep(self) -> None:
        if self._job.busy:
            self._timer.start()
            return
        edited = {
            key: capture(key, page)
            for key, page in self._stack.pages.items()
            if not page.undo_stack.isClean()
        }
        try:
            if edited or self._folder:
                folder = self._own_folder()
                self._job.start(lambda _: _write(folder, edited), lambda _: None)
        except OSError as error:
            self._warn(describe(error))

    def _own_folder(self) -> Path:
        if self._folder is None:
            self._root.mkdir(parents=True, exist_ok=True)
            self._folder = Path(tempfile.mkdtemp(dir=self._root))
            self._lock = _lock_of(self._folder)
            self._lock.tryLock(0)
        return self._folder

    def _abandoned(self) -> list[Path]:
        folders = []
        with suppress(OSError):
            for folder in self._root.iterdir():
                lock = _lock_of(folder)
                if folder != self._folder and lock.tryLock(0):
                    lock.unlock()
                    if any(folder.glob("*.satgui")):
                        folders.append(folder)
                    else:
                        shutil.rmtree(folder, ignore_errors=True)
        return folders

    def _restore(self, file: Path) -> None:
        def done(opened: Opened) -> None:
            if self._documents.show(opened):
                self._stack.page.undo_stack.resetClean()
                shutil.copyfile(file, self._own_folder() / file.name)
                self._discard(file)

        self._documents.read(lambda progress: opening.open_file(file, progress), "your edits", done)

    def _discard(self, file: Path) -> None:
        file.unlink(missing_ok=True)
        self.offer()

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            self._notice.say(f"Edits cannot be kept safe against a crash, so save often. {cause}", "warning")


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however long it has lived
    return lock


def _write(folder: Path, edited: dict[str, Callable[[], str]]) -> None:
    for key in PAGES:
        if key in edited:
            write_atomically(folder / f"{key}.satgui", edited[key]())
        else:
            (folder / f"{key}.satgui").unlink(missing_ok=True)
