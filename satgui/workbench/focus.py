"""What the user is looking at. All of a workspace's views share it, so they highlight one another."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from satgui.engine.snapshot import Snapshot
from satgui.ui.theme import icon
from solvers.arrays import UNASSIGNED
from solvers.breakpoints import NO_BREAKPOINTS


class Focus(QObject):
    changed = Signal()  # the selection, the breakpoints or the question
    imposed = Signal(int)  # a literal, for "what if"
    path_wanted = Signal()  # by a view that draws the latest steps

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.variables: tuple[int, ...] = ()
        self.clauses: tuple[int, ...] = ()
        self.breakpoints = NO_BREAKPOINTS
        self.question = ""  # the topic of the one that is open

    @property
    def hides_states(self) -> bool:
        """The states of the clauses would answer the open question."""
        return self.question in ("forced", "reason", "false")

    def set_question(self, topic: str) -> None:
        if topic != self.question:
            self.question = topic
            self.changed.emit()

    def select(self, variables: Iterable[int] = (), clauses: Iterable[int] = ()) -> None:
        selection = tuple(map(int, variables)), tuple(map(int, clauses))
        if selection != (self.variables, self.clauses):
            self.variables, self.clauses = selection
            self.changed.emit()

    def toggle_breakpoints(self, variables: Iterable[int] = (), clauses: Iterable[int] = ()) -> None:
        old = self.breakpoints
        self.breakpoints = replace(
            old, variables=old.variables ^ set(variables), clauses=old.clauses ^ set(clauses)
        )
        self.changed.emit()

    def clear_breakpoints(self) -> None:
        self.breakpoints = NO_BREAKPOINTS
        self.changed.emit()

    def clear(self) -> None:
        self.variables = self.clauses = ()
        self.clear_breakpoints()

    def what_ifs(self, snapshot: Snapshot, variable: int) -> dict[str, int]:
        """The moves that the user could make with a variable, in words, and the literal of each."""
        verb, value, formula = (
            snapshot.setup.algorithm.what_if,
            snapshot.assignment[variable],
            snapshot.formula,
        )
        refused = not snapshot.moving and (snapshot.steerable is None or not snapshot.steerable[variable])
        if not verb or refused:
            return {}
        if value == UNASSIGNED:
            return {
                f"{verb}: {formula.literal_name(literal)}": literal
                for literal in (variable + 1, -variable - 1)
            }
        literal = -variable - 1 if value else variable + 1
        return {} if snapshot.insight.trail else {f"{verb} to: {formula.literal_name(literal)}": literal}

    def add_variable_actions(self, menu: QMenu, snapshot: Snapshot, variable: int) -> None:
        """What-if moves and a breakpoint, for a context menu."""
        for text, literal in self.what_ifs(snapshot, variable).items():
            move = menu.addAction(icon("source-branch"), text.replace("&", "&&"))
            move.setEnabled(not snapshot.moving)
            move.triggered.connect(lambda _=False, literal=literal: self.imposed.emit(literal))
        name = snapshot.formula.variable_name(variable).replace("&", "&&")
        pause = menu.addAction(f"Pause when “{name}” changes")
        pause.setCheckable(True)
        pause.setChecked(variable in self.breakpoints.variables)
        pause.triggered.connect(lambda: self.toggle_breakpoints(variables=[variable]))

    def add_clause_actions(self, menu: QMenu, clause: int) -> None:
        pause = menu.addAction("Pause when this clause becomes false or unit")
        pause.setCheckable(True)
        pause.setChecked(clause in self.breakpoints.clauses)
        pause.triggered.connect(lambda: self.toggle_breakpoints(clauses=[clause]))
