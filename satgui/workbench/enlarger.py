"""Gives a workspace's stage the whole page, for boards that need the room."""

from PySide6.QtGui import QAction

from satgui.ui.widgets import action
from satgui.workbench.workspace import Workspace


def enlarge_action(workspace: Workspace) -> QAction:
    """Folds the plots and the step panel away, or brings them back."""

    def toggle() -> None:
        panel, *rest = workspace.columns.sizes()
        if rest[-1] or workspace.rows.sizes()[-1]:
            workspace.columns.setSizes([panel, sum(rest), 0])
            workspace.rows.setSizes([1, 0])
        else:
            workspace.reset_layout()

    return action(workspace, "Enlarge the board", toggle, "Ctrl+Shift+B", "arrow-expand")
