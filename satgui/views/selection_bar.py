"""The foot of a view: what is selected, and buttons for what-if moves and breakpoints."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.widgets import LiveLabel, button, row, tooltip
from satgui.workbench.focus import Focus
from solvers.arrays import UNASSIGNED


class SelectionBar(QWidget):
    def __init__(self, focus: Focus) -> None:
        super().__init__()
        self._focus = focus
        self._snapshot: Snapshot | None = None
        self._literals: list[int] = []
        self.text = LiveLabel("muted")
        self.text.setFont(theme.font(12))
        self.what_ifs = [
            button("", partial(self.impose, choice), "source-branch", "flat") for choice in (0, 1)
        ]
        self.breakpoint = button(
            "Breakpoint",
            self.toggle_breakpoint,
            "pause-circle-outline",
            "flat",
            "Pause when the variable changes, or when the clause becomes false or unit (B)",
        )
        self.breakpoint.setCheckable(True)
        for each in (*self.what_ifs, self.breakpoint):
            each.setFont(theme.font(12))
            each.hide()
        layout = row((self.text, 1), *self.what_ifs, self.breakpoint, gap=0)
        layout.setContentsMargins(3, 0, 0, 0)
        self.setLayout(layout)
        self.setFixedHeight(26)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        focus, self._snapshot = self._focus, snapshot
        moves: dict[str, int] = {}
        if snapshot and len(focus.variables) == 1 and not focus.clauses and not snapshot.moving:
            moves = focus.what_ifs(snapshot, focus.variables[0])
        self._literals = list(moves.values())
        for choice, control in enumerate(self.what_ifs):
            control.setVisible(choice < len(moves))
        for control, (words, literal), key in zip(
            self.what_ifs, moves.items(), ("W", "Shift+W"), strict=False
        ):
            assert snapshot is not None
            free = int(snapshot.assignment[abs(literal) - 1]) == UNASSIGNED
            control.setText(snapshot.setup.algorithm.what_if + free * (" true" if literal > 0 else " false"))
            control.setAccessibleName(words)
            control.setToolTip(tooltip(f"{words}, and branch the run from here ({key})"))
        self.breakpoint.setVisible(bool(snapshot and (focus.variables or focus.clauses)))
        self.breakpoint.setChecked(not any(self._unwatched()))

    def impose(self, choice: int) -> None:
        if choice < len(self._literals):
            self._focus.imposed.emit(self._literals[choice])

    def toggle_breakpoint(self) -> None:
        """On the whole selection, or off if all of it has one."""
        unwatched = self._unwatched()
        self._focus.toggle_breakpoints(*(unwatched if any(unwatched) else self._selected()))

    def fill(self, menu: QMenu) -> None:
        """The same choices, for a context menu."""
        focus, (variables, clauses) = self._focus, self._selected()
        if self._snapshot and len(variables) == 1:
            focus.add_variable_actions(menu, self._snapshot, *variables)
        elif len(clauses) == 1:
            focus.add_clause_actions(menu, *clauses)
        elif variables or clauses:
            pause = menu.addAction("Pause on any of these", self.toggle_breakpoint)
            pause.setCheckable(True)
            pause.setChecked(self.breakpoint.isChecked())
        if focus.breakpoints.watching:
            menu.addAction("Clear the breakpoints", focus.clear_breakpoints)

    def _selected(self) -> tuple[set[int], set[int]]:
        focus = self._focus
        return (set(), set(focus.clauses)) if focus.clauses else (set(focus.variables), set())

    def _unwatched(self) -> tuple[set[int], set[int]]:
        (variables, clauses), watched = self._selected(), self._focus.breakpoints
        return variables - watched.variables, clauses - watched.clauses
