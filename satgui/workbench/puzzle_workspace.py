"""What the page of any puzzle does by its declaration. A subclass only draws, and turns input into edits."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import Any, ClassVar

from PySide6.QtGui import QAction

from puzzles.analyst import Analyst
from puzzles.document import Content, Document
from puzzles.kind import PuzzleKind
from satgui.bundled import asset
from satgui.ui import dialogs
from satgui.ui.jobs import Job
from satgui.ui.undo import record
from satgui.ui.widgets import action
from satgui.workbench.enlarger import enlarge_action
from satgui.workbench.generator_dialog import GeneratorDialog
from satgui.workbench.page import FileType, Host
from satgui.workbench.print_dialog import PrintDialog
from satgui.workbench.sheets import Printing
from satgui.workbench.workspace import Workspace
from solvers import registry
from solvers.formats.atomic import write_atomically
from solvers.parameters import Parameter, Settings
from solvers.progress import Progress


class PuzzleWorkspace(Workspace):
    kind: ClassVar[PuzzleKind[Any, Any]]
    printing: ClassVar[Printing]

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.noun = self.kind.noun
        self.first_content = next(iter(self.examples().values()))()
        self.document = Document(self.first_content, partial(record, self.undo_stack))
        self.job, self.analysing = Job(self), Job(self)
        self.analyst = Analyst(self.kind.analysis, self.analysing)
        for job in (self.job, self.analysing):
            job.failed.connect(lambda cause: host.notify(cause, "bad"))
        self.enlarge = enlarge_action(self)
        self.menus: dict[str, list[QAction]] = {
            "New": [
                action(self, f"&Empty {self.noun}", self.start_empty, "Ctrl+N"),
                action(self, f"&Generated {self.noun}…", self.ask_generate, "Ctrl+Shift+N", "dice-5-outline"),
            ],
            "File": [action(self, "&Print, or save as PDF…", self.ask_print, "Ctrl+P", "printer-outline")],
            "Export": [],
            "Edit": [
                action(self, "Next puzzle", partial(self._turn, 1), "Alt+Right"),
                action(self, "Previous puzzle", partial(self._turn, -1), "Alt+Left"),
                self.enlarge,
            ],
        }

    @classmethod
    def recognises(cls, text: str) -> bool:
        return cls.kind.recognises(text)

    @classmethod
    def parse(cls, text: str, source: str, progress: Progress) -> Content[Any]:
        return cls.kind.open(text, source, progress)

    @classmethod
    def undump(cls, data: Any) -> Content[Any]:
        return cls.kind.undump(data)

    def load(self, content: Content[Any]) -> None:
        self.undo_stack.clear()
        self.document.load(content)

    def content(self) -> Content[Any]:
        return self.document.content()

    def dump(self) -> Callable[[], Any]:
        return partial(self.kind.dump, self.content())

    def file_types(self) -> list[FileType]:
        puzzles = list(self.document.puzzles)
        return [FileType(name, partial(write, puzzles)) for name, write in self.kind.file_forms().items()]

    def examples(self) -> Mapping[str, Callable[[], Content[Any]]]:
        return {title: partial(self._example, file) for title, file in self.kind.examples.items()}

    def menu_actions(self, menu: str) -> list[QAction]:
        return self.menus.get(menu, [])

    def export(self, title: str, file_filter: str, text: Callable[[], str | bytes]) -> None:
        if chosen := dialogs.ask_save(self, title, self.document_title(), [file_filter]):
            path = chosen[0]
            self.job.start(
                lambda _: write_atomically(path, text()),
                lambda _: self.host.notify(f"Saved {path.name}.", "good"),
            )

    @cached_property
    def print_dialog(self) -> PrintDialog:
        dialog = PrintDialog(self, self.printing)
        dialog.printed.connect(lambda word: self.host.notify(word, "good"))
        return dialog

    def ask_print(self) -> None:
        self.print_dialog.ask(self.document.puzzles, self.document.current, self.document_title())

    def start_empty(self) -> None:
        raise NotImplementedError

    @cached_property
    def generator(self) -> GeneratorDialog:
        dialog = GeneratorDialog(
            self,
            f"Generate a {self.noun}",
            self.generator_parameters(),
            self.generate,
            lambda _: "It will have exactly one solution.",
            registry.DEFAULT,
        )
        dialog.generated.connect(self.take_generated)
        return dialog

    def generator_parameters(self) -> tuple[Parameter, ...]:
        return self.kind.generator

    def ask_generate(self) -> None:
        self.generator.ask()

    def generate(self, settings: Settings, seed: int, progress: Progress) -> Any:
        """Off the GUI thread."""
        return self.kind.generate(settings, seed, progress)

    def take_generated(self, puzzle: Any) -> None:
        self.host.open_in(self.kind.name, Content([puzzle]))

    def _turn(self, by: int) -> None:
        self.document.go_to(self.document.current + by)

    def _example(self, file: str) -> Content[Any]:
        return self.kind.open(asset(f"{self.kind.name}/{file}").read_text(encoding="utf-8"), file)
