"""Puts an `Edit` on Qt's undo stack."""

from PySide6.QtGui import QUndoCommand, QUndoStack

from puzzles.undo import Edit


def record(stack: QUndoStack, edit: Edit) -> None:
    stack.push(_Command(edit))


class _Command(QUndoCommand):
    def __init__(self, edit: Edit) -> None:
        super().__init__(edit.title)
        self._edit = edit

    def redo(self) -> None:
        if not self._edit.applied:
            self._edit.apply(self._edit.after)

    def undo(self) -> None:
        self._edit.applied = False
        self._edit.apply(self._edit.before)

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Command) and other._edit.continues(self._edit):
            self._edit.after = other._edit.after
            return True
        return False
