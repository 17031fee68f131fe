"""Why this step: the explanation, its table, and the pseudocode with the current line lit."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.ui.widgets import PADDING, LiveLabel, column, frame, label, row, scrolled
from satgui.workbench.step_table import LINE, StepTable, light
from solvers.explanation import Explanation

_TOO_FAST = 20  # steps a second, beyond which nobody reads along
_FRAMES_PER_SAMPLE = 12
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class StepPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.reasoning = _Reasoning()
        self.pseudocode = _Pseudocode()
        self._step = LiveLabel("muted")
        self._step.setFont(theme.font(12))
        self._skipped = 0
        self._code_area = _area(self.pseudocode)
        why = column(row(label("This step", "heading"), (self._step, 1)), (_area(self.reasoning), 1), gap=4)
        code = column(label("Pseudocode", "heading"), (self._code_area, 1), gap=4)
        body = row((why, 4), (code, 3), gap=PADDING)
        body.setContentsMargins(PADDING, 9, 6, 6)
        self.setLayout(column(frame("card", body)))

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        sampling = snapshot is not None and snapshot.moving and not 0 < snapshot.rate <= _TOO_FAST
        self._skipped = (
            (self._skipped + 1) % _FRAMES_PER_SAMPLE if sampling and snapshot and snapshot.rate else 0
        )
        if self._skipped:
            return
        if snapshot is None:
            self._step.setText("")
            self.reasoning.set_explanation(Explanation("start", "There is nothing to solve yet."))
            self.pseudocode.set_lines(self.pseudocode.lines, None)
            return
        self._step.setText(f"{snapshot.step:,}" + ("  ·  pause to follow each one" if sampling else ""))
        self.reasoning.set_explanation(snapshot.explanation)
        self.pseudocode.set_lines(snapshot.setup.algorithm.pseudocode, snapshot.explanation.line)
        if not sampling and snapshot.explanation.line is not None:
            self._code_area.ensureVisible(
                0, self.pseudocode.middle_of(snapshot.explanation.line), 0, 2 * LINE
            )


def _area(content: QWidget) -> QScrollArea:
    area = scrolled(column((content, 1)))
    area.setMinimumSize(QSize(120, 40))
    return area


class _Reasoning(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.explanation = Explanation("start", "")
        self._table_font = theme.font(12)
        self._fit()
        self.setAccessibleName("Why this step")

    def set_explanation(self, explanation: Explanation) -> None:
        self.explanation = explanation
        self.setAccessibleDescription(explanation.text)
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(colours.text)
            painter.drawText(self._text_area, Qt.TextFlag.TextWordWrap, self.explanation.text)
            painter.translate(0, self._text_area.height() + 4)
            painter.setFont(self._table_font)
            self._table.paint(painter)

    def _fit(self) -> None:
        room, text = QRect(0, 0, self.width(), 10_000), self.explanation.text
        height = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
        self._text_area = QRect(0, 0, self.width(), height)
        self._table = StepTable(self.explanation, QFontMetrics(self._table_font), self.width())
        self.setMinimumHeight(height + 4 + self._table.height)


class _Pseudocode(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: tuple[str, ...] = ()
        self.lit: int | None = None
        self._areas: list[QRect] = []
        self.setFont(theme.font(12))
        self.setAccessibleName("Pseudocode")

    def set_lines(self, lines: tuple[str, ...], lit: int | None) -> None:
        if (lines, lit) != (self.lines, self.lit):
            self.lines, self.lit = lines, lit
            self.setAccessibleDescription("" if lit is None else lines[lit])
            self._fit()
            self.update()

    def middle_of(self, line: int) -> int:
        return self._areas[line].center().y()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index, (line, area) in enumerate(zip(self.lines, self._areas, strict=True)):
                if index == self.lit:
                    light(painter, QRect(0, area.top(), self.width(), area.height()))
                painter.setPen(colours.text if index == self.lit else colours.muted)
                painter.drawText(area, _LEFT | Qt.TextFlag.TextWordWrap, line.strip())

    def _fit(self) -> None:
        self._areas, top = [], 0
        for line in self.lines:
            left = 8 + 4 * (len(line) - len(line.lstrip()))
            area = QRect(left, top, self.width() - left - 2, 1000)
            area.setHeight(
                self.fontMetrics().boundingRect(area, Qt.TextFlag.TextWordWrap, line.strip()).height() + 2
            )
            self._areas.append(area)
            top += area.height()
        self.setMinimumHeight(top)
