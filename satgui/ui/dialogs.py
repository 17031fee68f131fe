"""Asking for a file. Tests replace these functions, so call them as `dialogs.ask_...`."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QPagedPaintDevice, QPageSize
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from satgui.ui.preferences import preferences


def ask_open(parent: QWidget, title: str = "Open") -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, _folder())
    return _chosen(name)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, _folder()))


def ask_save(parent: QWidget, title: str, stem: str, filters: Sequence[str]) -> tuple[Path, str] | None:
    """The path and its filter, such as "PNG image (*.png)". A typed suffix outranks the selected filter."""
    dialog = QFileDialog(parent, title, _folder())
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(filters))
    dialog.setDefaultSuffix(suffix_of(filters[0]))
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffix_of(name)))
    dialog.selectFile(re.sub(r'[\\/:*?"<>|.]+', "-", stem))
    path = _chosen(dialog.selectedFiles()[0]) if dialog.exec() else None
    selected = dialog.selectedNameFilter()
    dialog.deleteLater()
    if path is None:
        return None
    return path, next(
        (name for name in (selected, *filters) if suffix_of(name) == path.suffix.lower()), selected
    )


def ask_printer(parent: QWidget, paper: QPageSize) -> QPagedPaintDevice | None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter  # it would slow down the launch

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(paper)
    printer.setFullPage(True)
    dialog = QPrintDialog(printer, parent)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def ask_to_save(parent: QWidget, what: str) -> bool | None:
    """True to save, False to discard, None to cancel."""
    buttons = QMessageBox.StandardButton
    answer = QMessageBox.question(
        parent,
        "Unsaved changes",
        f"Your {what} has changes that are not saved.",
        buttons.Save | buttons.Discard | buttons.Cancel,
        buttons.Save,
    )
    return {buttons.Save: True, buttons.Discard: False}.get(answer)


def suffix_of(file_filter: str) -> str:
    return re.findall(r"\*(\.\w+)", file_filter)[0]


def _folder() -> str:
    return preferences().get("folder", "")


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    preferences().set("folder", str(Path(name).parent))
    return Path(name)
