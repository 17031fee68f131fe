"""Shows the one-time compilation of the algorithms."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from satgui.engine.compiler import compiler
from satgui.ui.widgets import label, row

_POLL_MS = 200


class CompileBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._text = label(role="small")
        self._text.setMinimumWidth(1)  # or it would widen a small window
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(80)
        self.setLayout(row(self._text, self._bar))
        self.setToolTip(
            "The algorithms are compiled for this computer once. The one that you choose goes first."
        )
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._refresh)
        self._timer.start()
        self.hide()

    def _refresh(self) -> None:
        busy = compiler.done < compiler.total
        self.setVisible(busy)
        self._text.setText(f"Compiling {compiler.done + 1} of {compiler.total}")
        self._bar.setRange(0, compiler.total)
        self._bar.setValue(compiler.done)
        if not busy:
            self._timer.stop()
