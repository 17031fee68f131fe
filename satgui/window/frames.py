"""Draws the pictures of an export, in a process of its own: a hidden window steps through the run."""

import gc
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QWidget

from satgui.ui import export, theme
from satgui.ui.jobs import Job
from satgui.window import opening
from satgui.window.main_window import MainWindow
from satgui.workbench.stage import controls_of
from satgui.workbench.workspace import Workspace
from solvers.errors import InputError
from solvers.progress import Progress
from solvers.wording import listed

_ONE_VIEW, _TWO_VIEWS = QSize(760, 380), QSize(520, 380)
_NOT_OF_THE_SEARCH = ("Edit", "Explain", "Encoding")


def draw(
    workbench_file: str, steps: Sequence[int], views: Sequence[str], mode: str, progress: Progress
) -> list[list[tuple[str, str]]]:
    """For each step, the title and the SVG of each view. Without `views`, those that the file has open."""
    QApplication(["satgui"])
    gc.disable()  # a worker thread must never collect Qt objects
    theme.install(mode)
    window = MainWindow()
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    window.resize(1280, 720)
    window.show()
    opened = opening.open_text(workbench_file, "formula", lambda _: None)
    window.documents.show(replace(opened, views=()))
    page, frames = window.workspace, []
    for unseen in (page.plot_stack, page.step_panel, page.timeline, page.answer_card):
        unseen.setUpdatesEnabled(False)
    _arrive(page, steps[0])
    titles = _titles(page, views, opened.views)
    for step in steps:
        _arrive(page, step)
        frames.append(_frame(page, titles))
        progress(len(frames) / len(steps))
    return frames


def _wait(condition: Callable[[], object]) -> None:
    QApplication.processEvents()
    while not condition():
        time.sleep(0.002)
        QApplication.processEvents()


def _arrive(page: Workspace, step: int) -> None:
    run = page.run
    run.engine.seek(step)
    _wait(
        lambda: (
            run.engine.idle
            or ((now := run.snapshot) and now.setup is run.setup and now.step == step and not now.moving)
        )
    )
    if run.engine.idle:
        raise InputError(f"the run cannot be drawn at step {step:,}")


def _titles(page: Workspace, wanted: Sequence[str], saved: Sequence[str]) -> list[str]:
    """Those asked for, or else those that were open, or else the one that shows the algorithm's idea."""
    offered = {title.lower(): title for title in page.stage.titles if title not in _NOT_OF_THE_SEARCH}
    if unknown := [title for title in wanted if title.lower() not in offered]:
        raise InputError(f"this run has no view {unknown[0]!r}; it has {listed(list(offered.values()))}")
    if chosen := [offered[title.lower()] for title in wanted or saved if title.lower() in offered]:
        return chosen
    own = ["Tree", "Conflict"] if page.stage.tabText(0) == "Overview" else []
    return [next((title for title in own if title.lower() in offered), page.stage.tabText(0))]


def _frame(page: Workspace, titles: Sequence[str]) -> list[tuple[str, str]]:
    pictures = []
    for title in titles:
        page.stage.show_view(title)
        view = page.stage.current_view()
        pictures.append((title, _svg(view, _ONE_VIEW if len(titles) == 1 else _TWO_VIEWS)))
    if (sheet := page.panels.sheet).isVisible():
        width = sheet.sizeHint().width()
        pictures.append(
            ("Clauses", _svg(sheet, QSize(width, max(sheet.heightForWidth(width), _ONE_VIEW.height()))))
        )
    return pictures


def _svg(view: QWidget, size: QSize) -> str:
    for control in controls_of(view):
        control.hide()
    view.setFixedSize(size.expandedTo(view.minimumSizeHint()))
    _wait(lambda: not any(job.busy for job in view.findChildren(Job)))
    return export.picture(view, ".svg").decode(errors="replace")
