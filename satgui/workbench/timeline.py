"""The bar under a workspace: where the run stands, and a slider to go anywhere in it."""

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QLineEdit, QSlider, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui.numbers import compact
from satgui.ui.widgets import PADDING, LiveLabel, column, frame, label, named, row, tool_button
from satgui.workbench import verdict

_NOTCHES = 100_000


class Timeline(QWidget):
    sought = Signal(object)  # steps outgrow Qt's 32-bit int

    def __init__(self) -> None:
        super().__init__()
        self._snapshot: Snapshot | None = None
        self._end = 0
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Timeline")
        self.slider.actionTriggered.connect(self._slid)
        self.field = named(QLineEdit(), "Step", "Type a step and press Enter to go there")
        self.field.setValidator(QRegularExpressionValidator(QRegularExpression(r"[0-9,' ]{0,18}"), self))
        self.field.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.field.setFixedWidth(112)
        self.field.returnPressed.connect(self._typed)
        self._length, self._rate, self.state = LiveLabel("muted"), LiveLabel("muted"), LiveLabel()
        for line, width in ((self._length, 118), (self._rate, 110), (self.state, 170)):
            line.setFixedWidth(width)
        self._best = tool_button("trophy-outline", "Go to the best state", self.go_to_best)
        body = row(
            label("Timeline", "heading"), (self.slider, 1), self._best, label("Step", "muted"), self.field
        )
        for line in (self._length, self._rate, self.state):
            body.addWidget(line)
        body.setContentsMargins(PADDING, 4, PADDING, 4)
        self.setLayout(column(frame("card", body)))
        self.show_snapshot(None)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        self._snapshot = snapshot
        step, end = (snapshot.step, snapshot.history.end) if snapshot else (0, 0)
        self.setEnabled(snapshot is not None)
        if not self.slider.isSliderDown():
            self._end = end
            self.slider.setMaximum(min(end, _NOTCHES))
            self.slider.setPageStep(max(self.slider.maximum() // 20, 1))
            self.slider.setValue(round(step * self.slider.maximum() / max(end, 1)))
        if not (self.field.hasFocus() and self.field.isModified()):
            self.field.setText(f"{step:,}")
        self._length.setText(f"of {end:,}" if end > step else "")
        self._rate.setText(f"{compact(snapshot.rate)} steps/s" if snapshot and snapshot.rate else "")
        self.state.setText(verdict.activity(snapshot) if snapshot else "")

    def go_to_best(self) -> None:
        if self._snapshot:
            self.sought.emit(self._snapshot.best_step)

    def ask_for_step(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def _slid(self) -> None:
        self.sought.emit(round(self.slider.sliderPosition() * self._end / max(self.slider.maximum(), 1)))

    def _typed(self) -> None:
        self.field.setModified(False)
        self.sought.emit(int("0" + "".join(filter(str.isdigit, self.field.text()))))
