"""Opening, pasting and saving, so that what was open stays open until the new thing is safely read."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject
from PySide6.QtWidgets import QApplication, QWidget

from satgui import workbench_file
from satgui.engine.snapshot import Activity
from satgui.ui import dialogs
from satgui.ui.jobs import Job
from satgui.ui.notice import Notice
from satgui.ui.preferences import preferences
from satgui.window import opening
from satgui.window.pages import PageStack
from satgui.workbench.page import FileType, Page
from satgui.workbench.workspace import Workspace
from satgui.workbench_file import Opened, Position
from solvers.experiments.spec import relative
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress

_RECENT = 10


def recent_files() -> list[str]:
    return [name for name in preferences().get("recent", list[object]()) if isinstance(name, str)]


def capture(key: str, page: Page) -> Callable[..., str]:
    """Take the page as it is now. The returned function does the slow part, and may run on any thread."""
    document, position = page.dump(), _position(page) if isinstance(page, Workspace) else None
    views = page.panels.views if isinstance(page, Workspace) else []

    def text(folder: Path | None = None) -> str:
        data = page.with_paths(document(), lambda path: relative(path, folder) if folder else path)
        return workbench_file.write(key, position, data, views)

    return text


def _position(workspace: Workspace) -> Position:
    panel, snapshot = workspace.algorithm_panel, workspace.run.snapshot
    choice = panel.algorithm.name, panel.form.settings, panel.seed
    if not snapshot or snapshot.setup is not workspace.run.setup or snapshot.activity == Activity.COMPILING:
        return Position(*choice, {}, 0, "")
    return Position(
        *choice, dict(snapshot.branches), snapshot.step, workbench_file.digest(snapshot.assignment)
    )


class Documents(QObject):
    def __init__(self, window: QWidget, stack: PageStack, notice: Notice) -> None:
        super().__init__(window)
        self._window, self._stack, self._notice = window, stack, notice
        self._homes: dict[Page, tuple[Path, str]] = {}  # where Save writes without asking, and in which form
        self.reading, self.writing = Job(self), Job(self)
        self.reading.failed.connect(lambda cause: notice.say(f"Not opened. {cause}", "bad"))
        self.writing.failed.connect(lambda cause: notice.say(f"Not saved. {cause}", "bad"))

    def ask_open(self) -> None:
        if path := dialogs.ask_open(self._window):
            self.open(path)

    def open(self, path: Path) -> None:
        def done(opened: Opened) -> None:
            if self.show(opened):
                self._remember(path)
                if path.suffix == dialogs.suffix_of(workbench_file.FILTER):
                    self._homes[self._stack.page] = path, workbench_file.FILTER
                    self._stack.page.name_after(path.name)

        self.read(lambda progress: opening.open_file(path, progress), path.name, done)

    def paste(self) -> None:
        content = QApplication.clipboard().mimeData()
        if not (content and self.take(content.text(), [url.toLocalFile() for url in content.urls()])):
            self._notice.say("The clipboard holds no text or file.", "warning")

    def take(self, text: str, files: list[str]) -> bool:
        """Open what was pasted or dropped, if it is anything."""
        key = self._stack.key
        if any(files):
            self.open(Path(next(filter(None, files))))
        elif text.strip():
            self.read(lambda progress: opening.open_text(text, key, progress), "the text", self.show)
        return any(files) or bool(text.strip())

    def read(self, work: Callable[[Progress], Opened], name: str, done: Callable[[Opened], object]) -> None:
        self.reading.start(work, done, f"Reading {name}")

    def show(self, opened: Opened) -> bool:
        """False if the user would rather keep their unsaved edits."""
        page = self._stack.turn_to(opened.page)
        if not self.may_replace(page):
            return False
        self._notice.hide()
        page.load(opened.content)
        page.undo_stack.clear()
        self._stack.turned.emit()  # a lesson has a speed of its own
        if (position := opened.position) and isinstance(page, Workspace):
            page.set_run(
                position.algorithm, position.parameters, position.seed, position.branches, position.step
            )
            page.run.on_arrival(
                lambda snapshot: self._compare(position, workbench_file.digest(snapshot.assignment))
            )
            if opened.views:
                page.panels.show_views(opened.views)
        return True

    def may_replace(self, page: Page) -> bool:
        if not self.may_lose(page):
            return False
        self._homes.pop(page, None)
        page.file_name = ""
        return True

    def may_lose(self, page: Page) -> bool:
        if page.undo_stack.isClean():
            return True
        self._stack.turn_to(self._stack.key_of(page))
        answer = dialogs.ask_to_save(self._window, page.noun)
        if answer:
            self.save()
            self.finish_writing()
            return page.undo_stack.isClean()
        return answer is not None

    def save(self, ask: bool = False) -> None:
        page = self._stack.page
        filters = [workbench_file.FILTER, *(each.filter for each in page.file_types())]
        home = None if ask else self._homes.get(page)
        if home is None or home[1] not in filters:
            home = dialogs.ask_save(self._window, "Save", Path(page.title() or page.noun).stem, filters)
        if home is None:
            return
        stack, old_name = page.undo_stack, page.file_name
        page.file_name = home[
            0
        ].name  # the file holds its new title, and the page takes it once it is written
        whole = capture(self._stack.key, page)
        own = FileType(workbench_file.FILTER, whole, whole)
        types, page.file_name = {each.filter: each for each in (own, *page.file_types())}, old_name
        saved_edit = stack.command(stack.index() - 1)

        def done() -> None:
            self._homes[page] = home
            page.name_after(home[0].name)
            self._remember(home[0])
            if stack.command(stack.index() - 1) is saved_edit:
                stack.setClean()

        path, form = home[0], types[home[1]]
        content = partial(form.in_folder, path.parent) if form.in_folder else form.content
        self.write(path, lambda _: write_atomically(path, content()), done)

    def write(
        self, path: Path, work: Callable[[Progress], None], done: Callable[[], None] | None = None
    ) -> None:
        def finished(_: None) -> None:
            self._notice.say(f"Saved {path.name}.", "good")
            if done:
                done()

        self.finish_writing()
        self.writing.start(work, finished, f"Saving {path.name}")

    def finish_writing(self) -> None:
        while self.writing.busy:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    def _compare(self, position: Position, digest: str) -> None:
        if position.digest and position.digest != digest:
            self._notice.say(
                f"The replay reached a different state at step {position.step:,} than the one saved. "
                "The file was edited, or comes from a version that searched differently.",
                "warning",
            )

    def _remember(self, path: Path) -> None:
        names = dict.fromkeys([str(path.resolve()), *recent_files()])
        preferences().set("recent", list(names)[:_RECENT])
