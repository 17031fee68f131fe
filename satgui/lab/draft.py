"""The experiment that is being edited: a spec's table that may still have mistakes, with undo."""

from copy import deepcopy
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solvers.experiments.spec import Key

Table = dict[str, Any]


class Draft(QObject):
    edited = Signal()
    reshaped = Signal()  # more changed than the value in one field, so the form must be built again

    def __init__(self, table: Table, undo_stack: QUndoStack) -> None:
        super().__init__(undo_stack)
        self.table = table  # replaced by each edit and never changed, so other threads may keep it
        self._undo_stack = undo_stack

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
            self._undo_stack.push(_Edit(self, table, None if reshape else key))

    def replace(self, table: Table, reshape: bool = True) -> None:
        self.table = table
        if reshape:
            self.reshaped.emit()
        self.edited.emit()


class _Edit(QUndoCommand):
    def __init__(self, draft: Draft, table: Table, field: Key | None) -> None:
        super().__init__("the edit")
        self._draft, self._before, self._after, self._field = draft, draft.table, table, field
        self._on_screen = field is not None

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        """Typing in one field is one edit."""
        if not isinstance(other, _Edit) or self._field is None or other._field != self._field:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._draft.replace(self._after, reshape=not self._on_screen)
        self._on_screen = False

    def undo(self) -> None:
        self._draft.replace(self._before)
