"""Asks how to print puzzles, shows the first page, and prints them or writes a PDF file."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QPointF, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageSize, QPainter, QPaintEvent, QPdfWriter
from PySide6.QtWidgets import QDialog, QWidget

from satgui.failures import describe
from satgui.ui import dialogs
from satgui.ui.jobs import Job, JobBar
from satgui.ui.theme import colours
from satgui.ui.widgets import PADDING, STRETCH, button, column, label, row
from satgui.workbench.parameter_form import ParameterForm
from satgui.workbench.sheets import PER_PAGE, UNITS, Page, Printing, Sheet, pages
from solvers import registry
from solvers.formats.atomic import write_atomically
from solvers.parameters import Choice, Integer, Switch
from solvers.progress import Progress
from solvers.wording import counted

MOST_PUZZLES = 1000

_PAPERS = {
    "a4": QPageSize.PageSizeId.A4,
    "letter": QPageSize.PageSizeId.Letter,
    "a5": QPageSize.PageSizeId.A5,
}
_IS_AMERICAN = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
_PARAMETERS = (
    Integer("puzzles", 1, "How many puzzles of the list, from the one on the board.", 1, MOST_PUZZLES),
    Choice(
        "to_a_page", "1", "A puzzle whose words do not fit gets a page of its own.", tuple(map(str, PER_PAGE))
    ),
    Choice("paper", "letter" if _IS_AMERICAN else "a4", "The size of the pages.", tuple(_PAPERS)),
    Switch("with_solutions", False, "On pages of their own, after the puzzles."),
)


class PrintDialog(QDialog):
    printed = Signal(str)  # what to tell the user

    def __init__(self, parent: QWidget, printing: Printing) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print")
        self._printing, self._title = printing, ""
        self._puzzles: Sequence[Any] = ()
        self._first, self._numbered, self._last_word = 0, False, ""
        self._steps: Iterator[str] | None = None
        self.job, self._timer = Job(self), QTimer(self, interval=0)
        self._timer.timeout.connect(self._step)
        self.form = ParameterForm(_PARAMETERS, {each.name: each.default for each in _PARAMETERS})
        self.form.setFixedWidth(250)
        self.preview, self.note = _Preview(), label(role="small", wrap=True)
        self.pdf = button("Save as PDF…", self._ask_pdf, role="primary")
        self.pdf.setDefault(True)
        self.printer = button("Print…", self._ask_printer, "printer-outline")
        choices = column(self.form, self.note, JobBar(self.job), STRETCH)
        buttons = row(STRETCH, button("Cancel", self.reject), self.printer, self.pdf)
        self.setLayout(column((row(choices, (self.preview, 1), gap=16), 1), buttons, margin=PADDING + 4))
        self.form.edited.connect(self._show_preview)
        self.job.failed.connect(self.note.setText)
        self.rejected.connect(self._stop)

    def ask(self, puzzles: Sequence[Any], first: int, title: str) -> None:
        self._stop()
        self._puzzles, self._first, self._title = puzzles[first : first + MOST_PUZZLES], first, title
        self._numbered = len(puzzles) > 1
        self.form.fields["puzzles"].setEnabled(len(self._puzzles) > 1)
        self.form.set_settings(self.form.settings | {"puzzles": 1})
        self._show_preview()
        self.open()

    @property
    def _chosen(self) -> Sequence[Any]:
        return self._puzzles[: self.form.settings["puzzles"]]

    @property
    def _paper(self) -> QPageSize:
        return QPageSize(_PAPERS[self.form.settings["paper"]])

    def _show_preview(self) -> None:
        paper = self._paper.size(QPageSize.Unit.Point) * UNITS
        self.preview.show_page(next(self._pages(paper, [])), paper)
        left = f" of the {len(self._puzzles):,} from here on" if len(self._puzzles) > 1 else ""
        self.note.setText(f"{counted(len(self._chosen), 'puzzle')}{left}, without your own marks.")

    def _pages(self, paper: QSizeF, found: Sequence[Sequence[Any]]) -> Iterator[Page]:
        def named(number: int, sheet: Sheet) -> Sheet:
            return replace(sheet, title=f"{number:,}. {sheet.title}") if self._numbered else sheet

        def answer(puzzle: Any, solutions: Sequence[Any]) -> Sheet:
            byline = ("No solution was found.", "The solution", "One of several solutions")[len(solutions)]
            sheet = printing.answer(puzzle, solutions[0]) if solutions else Sheet("")
            return replace(sheet, title=printing.sheet(puzzle).title, byline=byline)

        printing, per_page = self._printing, int(self.form.settings["to_a_page"])
        puzzles, answers = (
            (named(*each) for each in enumerate(sheets, self._first + 1))
            for sheets in (map(printing.sheet, self._chosen), map(answer, self._chosen, found))
        )
        return chain(
            pages(puzzles, paper, per_page), pages(answers, paper, max(per_page, printing.answers_to_a_page))
        )

    def _ask_pdf(self) -> None:
        if chosen := dialogs.ask_save(self, "Save as PDF", self._title, ["PDF document (*.pdf)"]):
            self._start(lambda found: self._write_pdf(chosen[0], found), f"Saved {chosen[0].name}.")

    def _ask_printer(self) -> None:
        if printer := dialogs.ask_printer(self, self._paper):
            self._start(lambda found: self._paint(printer, found), "Sent to the printer.")

    def _start(self, steps: Callable[[list[Sequence[Any]]], Iterator[str]], last_word: str) -> None:
        """Solving is a job. Pages are painted here, one at a time, as Qt's objects belong to this thread."""
        puzzles = self._chosen if self.form.settings["with_solutions"] else ()

        def solve(progress: Progress) -> list[Sequence[Any]]:
            found: list[Sequence[Any]] = []
            for puzzle in puzzles:
                found.append(self._printing.solutions(puzzle, lambda _: progress(len(found) / len(puzzles))))
            return found

        def paint(found: list[Sequence[Any]]) -> None:
            self._steps, self._last_word = steps(found), last_word
            self._timer.start()

        self._stop()
        self.job.start(solve, paint, "Solving", registry.DEFAULT if puzzles else None)

    def _write_pdf(self, path: Path, found: list[Sequence[Any]]) -> Iterator[str]:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self._title)
        writer.setCreator("satgui")
        writer.setPageSize(self._paper)
        writer.setPageMargins(QMarginsF())
        yield from self._paint(writer, found)
        write_atomically(path, bytes(buffer.data().data()))

    def _paint(self, device: QPagedPaintDevice, found: list[Sequence[Any]]) -> Iterator[str]:
        painter = QPainter()
        if not painter.begin(device):
            raise OSError("the printer cannot be used")
        try:
            scale = device.logicalDpiX() / 72 / UNITS
            painter.scale(scale, scale)
            for number, page in enumerate(
                self._pages(QSizeF(device.width(), device.height()) / scale, found), 1
            ):
                if number > 1:
                    device.newPage()
                page.paint(painter)
                yield f"Page {number:,}…"
        except GeneratorExit:
            if hasattr(device, "abort"):  # a printer, which must not get half of the pages
                device.abort()
            raise
        finally:
            painter.end()

    def _step(self) -> None:
        try:
            said = next(self._steps, None) if self._steps else None
        except OSError as error:
            self._stop()
            self.note.setText(describe(error))
            return
        if said:
            self.note.setText(said)
        else:
            self._stop()
            self.accept()
            self.printed.emit(self._last_word)

    def _stop(self) -> None:
        self.job.cancel()
        self._timer.stop()
        self._steps = None


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._page, self._paper = Page(), QSizeF(1, 1)
        self.setMinimumSize(320, 440)
        self.setAccessibleName("The first page")

    def show_page(self, page: Page, paper: QSizeF) -> None:
        self._page, self._paper = page, paper
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self._paper.scaled(QSizeF(self.size()) - QSizeF(1, 1), Qt.AspectRatioMode.KeepAspectRatio)
        with QPainter(self) as painter:
            painter.translate((self.width() - shown.width()) // 2, 0)
            painter.setPen(colours.strong_border)
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRect(QRectF(QPointF(), shown))
            # Painted large and then reduced, since thin lines would fall between the pixels.
            image = QImage((shown * 3 * self.devicePixelRatioF()).toSize(), QImage.Format.Format_RGB32)
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as large:
                large.scale(*[image.width() / self._paper.width()] * 2)
                self._page.paint(large)
            small = image.scaled(image.size() / 3, mode=Qt.TransformationMode.SmoothTransformation)
            painter.drawImage(QRectF(QPointF(), shown).adjusted(1, 1, 0, 0), small)
