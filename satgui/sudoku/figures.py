"""Which figure a key stands for when Shift or Ctrl is held, on any keyboard."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier

_SHIFTED_FIGURES = ")!@#$%^&*("
_SCAN_CODES = {"linux": range(10, 20), "win32": range(2, 12)}.get(sys.platform, ())  # of 1 to 9, and 0
_MAC_KEYS = (18, 19, 20, 21, 23, 22, 26, 28, 25, 29)


def figure_of(event: QKeyEvent) -> str:
    """With Shift, a key gives another character on each layout, so it is known by its place."""
    if event.modifiers() & (Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier):
        return ""
    if Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_9:
        return chr(event.key())
    if not event.modifiers() & SHIFT:
        return ""
    code, codes = (
        (event.nativeVirtualKey(), _MAC_KEYS)
        if sys.platform == "darwin"
        else (event.nativeScanCode(), _SCAN_CODES)
    )
    if code in codes:
        return str((codes.index(code) + 1) % 10)
    return (
        str(_SHIFTED_FIGURES.index(text))
        if not code and len(text := event.text()) == 1 and text in _SHIFTED_FIGURES
        else ""
    )


def held_with_figure(event: QKeyEvent) -> Qt.KeyboardModifier:
    """On a French keyboard a plain figure takes Shift."""
    held = event.modifiers() & (SHIFT | CONTROL)
    needs_shift = (
        event.text().isdigit()
        and event.nativeScanCode()
        and not event.modifiers() & Qt.KeyboardModifier.KeypadModifier
    )
    return held & ~SHIFT if needs_shift else held
