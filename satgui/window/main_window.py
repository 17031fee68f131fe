"""The window: a bar of pages and the transport, a place for messages, and the page in front."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

from satgui import course
from satgui.bundled import asset
from satgui.engine.snapshot import Setup
from satgui.formula.document import FormulaDocument
from satgui.ui.jobs import JobBar, finish_jobs
from satgui.ui.notice import Notice, Offers, Tone
from satgui.ui.overlay import Overlay
from satgui.ui.preferences import preferences
from satgui.ui.tab_order import order_tabs
from satgui.ui.widgets import GAP, STRETCH, column, frame, holder, row
from satgui.views.catalogue import VIEWS
from satgui.window import opening
from satgui.window.compile_bar import CompileBar
from satgui.window.documents import Documents
from satgui.window.menus import Menus
from satgui.window.pages import PAGES, PageStack
from satgui.window.recovery import Recovery
from satgui.window.transport import Transport
from satgui.workbench.page import Page
from satgui.workbench.workspace import Workspace
from satgui.workbench_file import Opened, Position
from solvers import registry
from solvers.parameters import Settings


class MainWindow(QMainWindow):
    """It is the `Host` of its pages."""

    views = VIEWS

    def __init__(self) -> None:
        super().__init__()
        self.closed = False
        self.notice = Notice()
        self.transport = Transport()
        self.stack = PageStack(self)
        self.pages, self.show_page = self.stack.pages, self.stack.turn_to
        self.documents = Documents(self, self.stack, self.notice)
        self.recovery = Recovery(self.stack, self.documents, self.notice)
        self.menus = Menus(self, self.stack, self.documents, self.notice, self.transport, self.open_lesson)
        self.stack.built.connect(self._adopt_page)
        self.stack.turned.connect(self._follow_page)
        jobs = JobBar(self.documents.reading), JobBar(self.documents.writing)
        bar = row(self.stack.tabs, STRETCH, CompileBar(), STRETCH, self.transport)
        bar.setContentsMargins(GAP, 2, GAP, 6)
        body = column((self.stack, 1), margin=GAP)
        centre = holder(column(frame("bar", bar), (body, 1), gap=0))
        self.setCentralWidget(centre)
        self._messages = Overlay(centre, *jobs, self.notice)
        self.setWindowIcon(QIcon(str(asset("icons/satgui.svg"))))
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1440, 860)))
        self.restoreGeometry(_recalled("geometry"))
        self.show_page(self.page_key)
        self.transport.run_button.setFocus()
        self.recovery.offer()

    @property
    def page(self) -> Page:
        return self.stack.page

    @property
    def page_key(self) -> str:
        return self.stack.key

    @property
    def workspace(self) -> Workspace:
        return self.stack.workspace

    def notify(self, text: str, tone: Tone = "info", offers: Offers | None = None) -> None:
        self.notice.say(text, tone, offers)

    def withdraw(self, text: str) -> None:
        if self.notice.accessibleName() == text:
            self.notice.hide()

    def current_setup(self) -> Setup | None:
        setup = self.workspace.run.setup
        return setup and replace(setup, branches={})

    def adopt(self, algorithm: str, settings: Settings) -> None:
        self.workspace.algorithm_panel.choose(algorithm, settings)
        title = PAGES[self.stack.key_of(self.workspace)].title
        self.notify(
            f"The {title} page now uses {registry.algorithm(algorithm).title} with these settings.", "good"
        )

    def replay(self, setup: Setup, step: int) -> None:
        position = Position(setup.algorithm.name, setup.settings, setup.seed, dict(setup.branches), step, "")
        self.documents.show(Opened("formula", FormulaDocument(setup.problem), position))

    def open_in(self, page: str, content: Any) -> None:
        self.documents.show(Opened(page, content))

    def may_replace(self, page: Page) -> bool:
        return self.documents.may_replace(page)

    def open_lesson(self, name: str) -> None:
        lesson = course.lesson_for(name)

        def begin(opened: Opened) -> None:
            if self.documents.show(opened):
                self.workspace.teach(lesson)
                self.transport.attach(self.page)

        self.documents.read(lambda progress: opening.open_file(lesson.path, progress), "the lesson", begin)

    def show(self) -> None:
        """At the screen's own height, the title bar would push the timeline out of sight."""
        if self.height() == self.screen().availableSize().height():
            self.showMaximized()
        else:
            super().show()

    def focusNextPrevChild(self, forwards: bool) -> bool:
        order_tabs(self.centralWidget(), self._messages)  # pages, views and forms come and go
        return super().focusNextPrevChild(forwards)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.source() is None and (event.mimeData().hasUrls() or event.mimeData().hasText()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        content = event.mimeData()
        self.documents.take(content.text(), [url.toLocalFile() for url in content.urls()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.closed:
            return
        self.documents.finish_writing()
        if not all(self.documents.may_lose(page) for page in list(self.pages.values())):
            event.ignore()
            return
        self.closed = True
        _remember("geometry", self.saveGeometry())
        for key, page in self.pages.items():
            if isinstance(page, Workspace):
                page.panels.leave_modes()
                _remember(f"{key} columns", page.columns.saveState())
                _remember(f"{key} rows", page.rows.saveState())
            page.shut_down()
        finish_jobs(self)
        self.recovery.close()

    def _follow_page(self) -> None:
        self.transport.attach(self.page)
        self.menus.attach(self.page)
        self._retitle()

    def _adopt_page(self, key: str) -> None:
        page = self.pages[key]
        self.recovery.watch(page)
        page.renamed.connect(self._retitle)
        page.undo_stack.cleanChanged.connect(self._retitle)
        if isinstance(page, Workspace):
            page.columns.restoreState(_recalled(f"{key} columns"))
            page.rows.restoreState(_recalled(f"{key} rows"))
            page.run.shown.connect(self.transport.refresh)
            page.focus.changed.connect(self.transport.refresh)
            page.coach.lesson_wanted.connect(self.open_lesson)
            page.panels.rearranged.connect(self.menus.show_modes)
            page.algorithm_panel.lesson_wanted.connect(
                lambda: self.open_lesson(page.algorithm_panel.algorithm.name)
            )

    def _retitle(self) -> None:
        if not self.closed:
            title = self.page.title().replace("[*]", "[*][*]") or PAGES[self.page_key].title
            self.setWindowTitle(f"{title}[*] – satgui")
            self.setWindowModified(not self.page.undo_stack.isClean())


def _remember(key: str, state: QByteArray) -> None:
    preferences().set(key, bytes(state.toHex().data()).decode())


def _recalled(key: str) -> QByteArray:
    return QByteArray.fromHex(preferences().get(key, "").encode(errors="replace"))
