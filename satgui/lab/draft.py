"""The experiment that is being edited: a spec's table that may still have mistakes, with undo."""

from copy import deepcopy
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from puzzles.undo import Edit
from satgui.ui.undo import record
from solvers.experiments.spec import Key

Table = dict[str, Any]


class Draft(QObject):
    edited = Signal()
    reshaped = Signal()  # more changed than the value in one field, so the form must be built again

    def __init__(self, table: Table, undo_stack: QUndoStack) -> None:
        super().__init__(undo_stack)
        self.table = table  # replaced by each edit and never changed, so other threads may keep it
        self._undo_stack = undo_stack
        self._field: Key | None = None  # of the last edit

    def get(self, key: Key, default: Any = None) -> Any:
        value: Any = self.table
        for part in key:
            if isinstance(part, str) and part not in value:
                return default
            value = value[part]
        return value

    def set(self, key: Key, value: Any, reshape: bool = False) -> None:
        """None removes the key. An index just past a list's end appends."""
        table = deepcopy(self.table)
        parent: Any = table
        for part in key[:-1]:
            parent = parent.setdefault(part, {}) if isinstance(part, str) else parent[part]
        if isinstance(last := key[-1], int):
            parent[last : last + 1] = [] if value is None else [value]
        elif value is None:
            parent.pop(last, None)
        else:
            parent[last] = value
        if table != self.table:
            before = self.table
            self.replace(table, reshape)
            typing = not reshape and key == self._field  # in one field, it is one edit
            self._field = None if reshape else key
            edit = Edit("the edit", self.replace, before, table, lambda _: typing, applied=True)
            record(self._undo_stack, edit)

    def replace(self, table: Table, reshape: bool = True) -> None:
        self.table = table
        if reshape:
            self._field = None
            self.reshaped.emit()
        self.edited.emit()
