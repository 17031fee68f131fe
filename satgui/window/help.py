"""The list of shortcuts, and what the program is."""

from collections.abc import Iterator, Mapping
from importlib import metadata

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QMenu, QWidget

from satgui.ui.widgets import STRETCH, column, frame, keys_of, label, row, scrolled


def about() -> str:
    try:
        version = f" {metadata.version('satgui')}"
    except metadata.PackageNotFoundError:
        version = ""
    return f"satgui{version}, a workbench for watching SAT solvers think."


def shortcuts_of(menu: QMenu) -> Iterator[tuple[str, str]]:
    for item in menu.actions():
        if isinstance(submenu := item.menu(), QMenu):
            yield from ((keys, f"{_text(item)}: {text}") for keys, text in shortcuts_of(submenu))
        elif not item.shortcut().isEmpty():
            yield keys_of(item), _text(item)


class ShortcutList(QDialog):
    def __init__(self, parent: QWidget, sections: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keyboard shortcuts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        sides = [column(), column()]
        lengths = [0, 0]
        for title, lines in sections.items():
            if lines:
                side = lengths.index(min(lengths))
                sides[side].addWidget(_section(title, lines))
                lengths[side] += len(lines) + 2
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.close)
        self.setLayout(
            column(scrolled(row(*((column(side, STRETCH), 1) for side in sides))), close, margin=12)
        )
        self.resize(820, 640)


def _section(title: str, lines: Mapping[str, str]) -> QWidget:
    grid = QGridLayout()
    grid.setVerticalSpacing(4)
    grid.setColumnMinimumWidth(0, 110)
    grid.setColumnStretch(1, 1)
    for line, (keys, text) in enumerate(lines.items()):
        grid.addWidget(label(keys, "title", wrap=True), line, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(text, wrap=True), line, 1)
    return frame("card", column(label(title, "heading"), grid, margin=12))


def _text(item: QAction) -> str:
    return item.text().replace("&", "").rstrip("…")
