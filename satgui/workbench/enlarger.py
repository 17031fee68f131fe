"""Gives a workspace's stage the whole page, for boards that need the room."""

from PySide6.QtGui import QAction

from satgui.ui.widgets import action
from satgui.workbench.workspace import Workspace


def enlarge_action(workspace: Workspace) -> QAction:
    """Folds the plots and the step panel away, or brings them back."""

    before = [list(workspace.first_widths), list(workspace.first_heights)]

    def toggle() -> None:
        widths, heights = workspace.columns.sizes(), workspace.rows.sizes()
        if widths[-1] or heights[-1]:
            before[:] = widths, heights
            widths, heights = [widths[0], sum(widths[1:]), 0], [1, 0]
        else:
            widths, heights = before
        workspace.columns.setSizes(widths)
        workspace.rows.setSizes(heights)

    return action(workspace, "Enlarge the board", toggle, "Ctrl+Shift+B", "arrow-expand")
