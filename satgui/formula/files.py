"""The files of an archive, to choose from."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from satgui.ui.widgets import column, label
from satgui.workbench.puzzle_list import PuzzleList
from solvers.wording import counted


class FileList(QWidget):
    chosen = Signal(str)  # a path

    def __init__(self) -> None:
        super().__init__()
        self.paths: tuple[str, ...] = ()
        self._note = label(role="muted", wrap=True)
        self.list = PuzzleList(self._describe)
        self.list.setAccessibleName("Files in the archive")
        self.list.horizontalHeader().resizeSection(1, 200)
        self.list.chosen.connect(lambda row: self.chosen.emit(self.paths[row]))
        self.setLayout(column(self._note, (self.list, 1), margin=6))
        self.setFocusProxy(self.list)

    def show_files(self, paths: tuple[str, ...], current: str) -> None:
        self.paths = paths
        self._note.setText(f"The archive holds {counted(len(paths), 'file')}. The Lab can run them all.")
        self.list.show_puzzles(len(paths), paths.index(current) if current in paths else 0)

    def _describe(self, row: int) -> tuple[str, str]:
        path = Path(self.paths[row])
        return path.name, path.parent.name
