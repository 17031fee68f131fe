"""A way of looking at a search, shown as a tab of the stage in every workspace."""

from PySide6.QtWidgets import QWidget

from satgui.engine.snapshot import Snapshot
from satgui.workbench.focus import Focus


class View(QWidget):
    """It is built when first shown, and gets snapshots only while it is in front."""

    title = ""
    pinned = False  # it has no tab, and stands beside the stage whenever it applies

    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self.focus = focus
        self.controls: list[QWidget] = []  # an exported picture leaves them out

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        """Should its tab be offered? Once true, the tab stays until the algorithm or formula changes."""
        return True

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        """Called up to 40 times a second, and when the focus changes. The formula may be a new one."""
        raise NotImplementedError
