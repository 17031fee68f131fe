"""The menu bar. Parts of it belong to the page in front, and are filled in again when that changes."""

from collections.abc import Callable
from functools import cached_property, partial
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from satgui import course
from satgui.ui import theme
from satgui.ui.notice import Notice
from satgui.ui.preferences import preferences
from satgui.ui.theme import icon
from satgui.ui.widgets import action
from satgui.views.search_view import KEY_HELP
from satgui.window import exports, help
from satgui.window.documents import Documents, recent_files
from satgui.window.manual import COURSE, FIRST_PAGE, GLOSSARY, Manual
from satgui.window.pages import PAGES, PageStack
from satgui.window.transport import Transport
from satgui.workbench.page import Page
from satgui.workbench.workspace import Workspace
from satgui.workbench_file import Opened


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        stack: PageStack,
        documents: Documents,
        notice: Notice,
        transport: Transport,
        open_lesson: Callable[[str], None],
    ) -> None:
        super().__init__(window)
        self._window, self._stack, self._documents, self._notice = window, stack, documents, notice
        self._transport, self._open_lesson = transport, open_lesson
        self._undo = QUndoGroup(self)
        self._lent: list[tuple[QMenu, QAction]] = []
        self._of_workspaces: list[QAction] = []
        self._modes: dict[QAction, Callable[[Workspace], bool]] = {}
        self.menus = {
            title: window.menuBar().addMenu(f"&{title}") for title in ("File", "Edit", "Run", "View", "Help")
        }
        self._file(self.menus["File"])
        self._edit(self.menus["Edit"])
        self._run(self.menus["Run"])
        self._view(self.menus["View"])
        self._help(self.menus["Help"])

    def attach(self, page: Page) -> None:
        self._undo.addStack(page.undo_stack)
        self._undo.setActiveStack(page.undo_stack)
        for menu, item in self._lent:
            menu.removeAction(item)
        places = {
            "New": self._new,
            "Export": self._export,
            "Edit": self.menus["Edit"],
            "File": self.menus["File"],
        }
        self._lent = [(menu, item) for name, menu in places.items() for item in page.menu_actions(name)]
        for menu, item in self._lent:
            if menu is places["File"]:
                menu.insertAction(self._export.menuAction(), item)
            else:
                menu.addAction(item)
        for item in self._of_workspaces:
            item.setVisible(isinstance(page, Workspace))
        for menu in (self._new, self._export):
            menu.menuAction().setEnabled(not menu.isEmpty())
        self._examples.menuAction().setEnabled(bool(page.examples()))
        self.show_modes()

    def show_modes(self) -> None:
        for item, is_on in self._modes.items():
            item.setChecked(is_on(self._stack.workspace))

    @cached_property
    def manual(self) -> Manual:
        made = Manual(self._window)
        made.lesson_wanted.connect(self._open_lesson)
        return made

    def _file(self, menu: QMenu) -> None:
        documents = self._documents
        self._new = menu.addMenu(icon("file-outline"), "&New")
        menu.addAction(action(self, "&Open…", documents.ask_open, "Ctrl+O", "folder-open-outline"))
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        self._examples = menu.addMenu("E&xamples")
        self._examples.aboutToShow.connect(self._list_examples)
        menu.addSeparator()
        menu.addAction(action(self, "&Save", documents.save, "Ctrl+S", "content-save-outline"))
        menu.addAction(action(self, "Save &as…", lambda: documents.save(ask=True), "Ctrl+Shift+S"))
        self._export = menu.addMenu(icon("export"), "&Export")
        self._for_workspace(self._export, "The &run as a web page or a trace…", self._hand_over)
        self._for_workspace(self._export, "The &view as a picture…", lambda page: page.stage.export())
        self._for_workspace(self._export, "The &plots as a picture…", lambda page: page.plot_stack.export())
        self._for_workspace(self._export, "The &series as CSV…", partial(exports.export_series, documents))
        self._proof = self._for_workspace(
            self._export, "&DRAT proof…", partial(exports.export_proof, documents)
        )
        self._export.addSeparator()
        self._export.aboutToShow.connect(self._offer_proof)
        menu.addSeparator()
        menu.addAction(action(self, "&Quit", self._window.close, "Ctrl+Q"))

    def _edit(self, menu: QMenu) -> None:
        undo, redo = self._undo.createUndoAction(self, "&Undo"), self._undo.createRedoAction(self, "&Redo")
        undo.setShortcut(QKeySequence("Ctrl+Z"))
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        for item, name in ((undo, "undo"), (redo, "redo")):
            item.setIcon(icon(name))
            menu.addAction(item)
        menu.addSeparator()
        menu.addAction(action(self, "&Copy", self._copy, "Ctrl+C", "content-copy"))
        menu.addAction(action(self, "&Paste", self._documents.paste, "Ctrl+V", "content-paste"))
        menu.addSeparator()

    def _run(self, menu: QMenu) -> None:
        transport = self._transport
        menu.addActions([transport.run, transport.step, transport.back, transport.reset])
        menu.addMenu(transport.until_menu)
        menu.addSeparator()
        self._mode(
            menu,
            "&Your move",
            "F9; Ctrl+U",
            lambda page: page.coach.your_move,
            lambda page: page.coach.set_your_move,
        )
        self._for_workspace(menu, "Go to the a&nswer", lambda page: page.coach.take_keyboard(), "Ctrl+J")
        for group in (transport.jumps, transport.speeds, [transport.prove, transport.clear]):
            menu.addSeparator()
            menu.addActions(group)

    def _view(self, menu: QMenu) -> None:
        for number, (key, entry) in enumerate(PAGES.items(), 1):
            menu.addAction(
                action(self, f"&{entry.title}", partial(self._stack.turn_to, key), f"Ctrl+{number}")
            )
        menu.addSeparator()
        self._for_workspace(menu, "&Next view", lambda page: page.stage.turn(1), "Ctrl+PgDown")
        self._for_workspace(menu, "&Previous view", lambda page: page.stage.turn(-1), "Ctrl+PgUp")
        self._mode(
            menu,
            "Two views side &by side",
            "Ctrl+\\",
            lambda page: page.panels.side_by_side,
            lambda page: page.panels.set_side_by_side,
        )
        self._mode(
            menu,
            "&Clauses of a small formula",
            "",
            lambda page: page.panels.sheet_wanted,
            lambda page: page.panels.set_sheet_wanted,
        )
        self._mode(
            menu,
            "Present&ation",
            "F11; Ctrl+Shift+L",
            lambda page: bool(page.panels.magnifier),
            lambda page: page.panels.present,
        )
        self._for_workspace(menu, "Zoom the plots &in", lambda page: page.plot_stack.zoom_by(1 / 4), "Ctrl+=")
        self._for_workspace(menu, "Zoom the plots &out", lambda page: page.plot_stack.zoom_by(4), "Ctrl+-")
        self._for_workspace(menu, "&Reset the layout", Workspace.reset_layout)
        menu.addSeparator()
        themes, group = menu.addMenu(icon("theme-light-dark"), "&Theme"), QActionGroup(self)
        for mode in theme.MODES:
            item = action(group, f"&{mode.capitalize()}", partial(self._set_theme, mode))
            item.setCheckable(True)
            item.setChecked(mode == preferences().get("theme", "system"))
            themes.addAction(group.addAction(item))

    def _help(self, menu: QMenu) -> None:
        menu.addAction(
            action(self, "The &course", partial(self._open_manual, COURSE), "Ctrl+Shift+K", "school-outline")
        )
        lessons = menu.addMenu("&Lessons")
        lessons.aboutToShow.connect(lambda: self._list_lessons(lessons))
        menu.addSeparator()
        menu.addAction(
            action(
                self,
                "&Manual",
                partial(self._open_manual, FIRST_PAGE),
                "Shift+F1; Ctrl+Shift+H",
                "book-open-outline",
            )
        )
        menu.addAction(action(self, "&Glossary", partial(self._open_manual, GLOSSARY)))
        menu.addAction(
            action(self, "&Keyboard shortcuts", self._list_shortcuts, "F1; Ctrl+/", "keyboard-outline")
        )
        menu.addAction(action(self, "&About satgui", lambda: self._notice.say(help.about())))

    def _for_workspace(
        self, menu: QMenu, text: str, slot: Callable[[Workspace], object], keys: str = ""
    ) -> QAction:
        made = action(self, text, lambda: slot(self._stack.workspace), keys)
        menu.addAction(made)
        self._of_workspaces.append(made)
        return made

    def _mode(
        self,
        menu: QMenu,
        text: str,
        keys: str,
        is_on: Callable[[Workspace], bool],
        switch: Callable[[Workspace], Callable[[bool], object]],
    ) -> None:
        item = self._for_workspace(menu, text, lambda page: switch(page)(not is_on(page)), keys)
        item.setCheckable(True)
        self._modes[item] = is_on

    def _hand_over(self, workspace: Workspace) -> None:
        from satgui.window.handout_dialog import HandoutDialog  # its templates would slow the launch

        if snapshot := workspace.run.snapshot:
            workspace.run.pause()
            HandoutDialog(self._documents, self._stack.key, workspace, snapshot).open()
        else:
            self._notice.say("There is no run to export yet.", "warning")

    def _open_manual(self, page: str) -> None:
        self.manual.open_page(page)

    def _list_lessons(self, menu: QMenu) -> None:
        menu.clear()
        for _, chapter in groupby(course.lessons().values(), lambda lesson: lesson.chapter):
            menu.addSeparator()
            for lesson in chapter:
                menu.addAction(action(menu, lesson.title, partial(self._open_lesson, lesson.name)))

    def _offer_proof(self) -> None:
        self._proof.setEnabled(exports.has_proof(self._stack.workspace.run.snapshot))

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in map(Path, recent_files()):
            text = f"{path.name}  –  {path.parent}".replace("&", "&&")
            menu.addAction(action(menu, text, partial(self._documents.open, path)))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _list_examples(self) -> None:
        documents, key = self._documents, self._stack.key

        def open_example(title: str, content: Callable[[], object]) -> None:
            documents.read(lambda _: Opened(key, content()), title, documents.show)

        self._examples.clear()
        for title, content in self._stack.page.examples().items():
            self._examples.addAction(action(self._examples, title, partial(open_example, title, content)))

    def _list_shortcuts(self) -> None:
        sections = {title: dict(help.shortcuts_of(menu)) for title, menu in self.menus.items()}
        sections[PAGES[self._stack.key].title] = dict(self._stack.page.key_help())
        sections["Views of a search"] = KEY_HELP
        help.ShortcutList(self._window, sections).show()

    def _copy(self) -> None:
        if text := self._stack.page.copy_text():
            QApplication.clipboard().setText(text)
            self._notice.say("Copied.", "good")

    def _set_theme(self, mode: str) -> None:
        preferences().set("theme", mode)
        theme.apply(mode)
