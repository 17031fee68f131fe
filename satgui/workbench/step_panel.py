"""Why this step: the explanation, its table, and the pseudocode with the current line lit."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.ui.widgets import PADDING, LiveLabel, column, frame, label, row, scrolled
from solvers.explanation import Explanation, cell_text

_LINE = 17
_TOO_FAST = 20  # steps a second, beyond which nobody reads along
_FRAMES_PER_SAMPLE = 12
_MOST_ROWS = 200
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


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
        body = row((why, 1), (code, 1), gap=PADDING)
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
                0, self.pseudocode.middle_of(snapshot.explanation.line), 0, 2 * _LINE
            )


def _area(content: QWidget) -> QScrollArea:
    area = scrolled(column((content, 1)))
    area.setMinimumSize(QSize(120, 40))
    return area


class _Reasoning(QWidget):
    """Painted by hand, because laying out labels and a table at every frame is slow."""

    def __init__(self) -> None:
        super().__init__()
        self.explanation = Explanation("start", "")
        self._text_height = 0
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
            area = QRect(0, 0, self.width(), self._text_height)
            painter.drawText(area, Qt.TextFlag.TextWordWrap, self.explanation.text)
            if self.explanation.rows:
                painter.translate(0, self._text_height + 4)
                self._paint_table(painter)

    def _fit(self) -> None:
        room = QRect(0, 0, self.width(), 10_000)
        self._text_height = (
            self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, self.explanation.text).height()
        )
        rows = min(len(self.explanation.rows), _MOST_ROWS)
        self.setMinimumHeight(self._text_height + (4 + _LINE * (rows + 1) if rows else 0))

    def _paint_table(self, painter: QPainter) -> None:
        explanation = self.explanation
        table = [
            explanation.columns,
            *([cell_text(cell) for cell in cells] for cells in explanation.rows[:_MOST_ROWS]),
        ]
        painter.setFont(theme.font(12))
        metrics = painter.fontMetrics()
        widths = _column_widths(metrics, table, self.width() - 12)
        for line, cells in enumerate(table):
            area = QRect(0, line * _LINE, min(sum(widths) + 14, self.width()), _LINE)
            if line - 1 == explanation.chosen:
                _light(painter, area)
            painter.setPen(colours.text if line else colours.muted)
            left = 8
            for cell, width, sample in zip(cells, widths, explanation.rows[0], strict=True):
                text = metrics.elidedText(cell, Qt.TextElideMode.ElideRight, width - 6)
                align = _LEFT if isinstance(sample, str) else _RIGHT
                painter.drawText(QRect(left, area.top(), width - 6, _LINE), align, text)
                left += width


def _column_widths(metrics: QFontMetrics, table: list, room: int) -> list[int]:
    """Each column gets what it needs; if that is too much, the widest give way."""
    needs = [max(map(metrics.horizontalAdvance, cells)) + 8 for cells in zip(*table, strict=True)]
    spare = min(max(room - sum(needs), 0) // len(needs), 14)
    cap = max(needs)
    while cap > 24 and sum(min(need, cap) for need in needs) > room:
        cap -= 4
    return [min(need, cap) + spare for need in needs]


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
                    _light(painter, QRect(0, area.top(), self.width(), area.height()))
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


def _light(painter: QPainter, area: QRect) -> None:
    painter.fillRect(area, colours.accent_soft)
    painter.fillRect(QRect(area.left(), area.top(), 3, area.height()), colours.accent)
