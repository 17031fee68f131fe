"""Why this step: the explanation, its table, and the pseudocode with the current line lit."""

from math import ceil

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from satgui import glossary
from satgui.engine.snapshot import Snapshot
from satgui.ui import theme
from satgui.ui.prose import Explaining, Glossed, Paragraph
from satgui.ui.theme import colours
from satgui.ui.widgets import PADDING, LiveLabel, column, frame, holder, label, row, scrolled
from satgui.workbench.step_table import LINE, StepTable, light
from solvers.explanation import Explanation

_TOO_FAST = 20  # steps a second, beyond which nobody reads along
_FRAMES_PER_SAMPLE = 12
_SHORT = 135  # pixels: below this, the pseudocode shrinks to its lit line and the table takes its place
_CODE_SHARE = 0.4  # of the width, at most
_NARROWEST = 280
_CODE_INDENT = 8
_SCROLL_BAR = 14
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class StepPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.reasoning = _Reasoning()
        self.pseudocode = _Pseudocode()
        self._step = LiveLabel("muted")
        self._step.setFont(theme.font(12))
        self.idle_text = ""  # shown while there is no snapshot
        self._skipped = 0
        self._why_area, self._code_area = _area(self.reasoning), _area(self.pseudocode)
        self.line = LiveLabel("accent", Qt.AlignmentFlag.AlignRight)
        self.line.setFont(theme.font(12))
        heading = row(label("This step", "heading"), (self._step, 1), (self.line, 2))
        why = column(heading, (self._why_area, 1), gap=4)
        self._code = holder(column(label("Pseudocode", "heading"), (self._code_area, 1), gap=4))
        body = row((why, 1), self._code, gap=PADDING)
        body.setContentsMargins(PADDING, 9, 6, 6)
        self.setLayout(column(frame("card", body)))
        self.setMinimumWidth(_NARROWEST)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        sampling = snapshot is not None and snapshot.moving and not 0 < snapshot.rate <= _TOO_FAST
        self._skipped = (
            (self._skipped + 1) % _FRAMES_PER_SAMPLE if sampling and snapshot and snapshot.rate else 0
        )
        if self._skipped:
            return
        if snapshot is None:
            self._step.setText("")
            self.reasoning.set_explanation(Explanation("start", self.idle_text))
            self._show_code(self.pseudocode.lines, None)
            return
        self._step.setText(f"{snapshot.step:,}" + ("  ·  pause to follow each one" if sampling else ""))
        self.reasoning.set_explanation(snapshot.explanation)
        self._show_code(snapshot.setup.algorithm.pseudocode, snapshot.explanation.line)
        if not sampling and snapshot.explanation.line is not None:
            self._code_area.ensureVisible(
                0, self.pseudocode.middle_of(snapshot.explanation.line), 0, 2 * LINE
            )

    def overflow(self) -> int:
        """How many pixels of the explanation are out of sight."""
        return max(self.reasoning.minimumHeight() - self._why_area.viewport().height(), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_room()

    def _show_code(self, lines: tuple[str, ...], lit: int | None) -> None:
        is_new = lines != self.pseudocode.lines
        self.pseudocode.set_lines(lines, lit)
        self.line.setText("" if lit is None else f"Pseudocode  ▸  {lines[lit].strip()}")
        if is_new:
            self._share_room()

    def _share_room(self) -> None:
        short = self.height() < _SHORT
        self._code.setVisible(not short)
        self._code.setFixedWidth(min(self.pseudocode.widest() + _SCROLL_BAR, int(_CODE_SHARE * self.width())))
        self.line.setVisible(short)
        self.reasoning.set_abreast(short)


def _area(content: QWidget) -> QScrollArea:
    area = scrolled(column((content, 1)))
    area.setMinimumSize(QSize(120, 40))
    return area


def _indent(line: str) -> int:
    return _CODE_INDENT + 3 * (len(line) - len(line.lstrip()))


class _Reasoning(Explaining):
    def __init__(self) -> None:
        super().__init__()
        self.explanation = Explanation("start", "")
        self._abreast = False
        self._table_font = theme.font(12)
        self._fit()
        self.setAccessibleName("Why this step")

    def set_explanation(self, explanation: Explanation) -> None:
        self.explanation = explanation
        self.setAccessibleDescription(explanation.text)
        self._fit()
        self.update()

    def set_abreast(self, abreast: bool) -> None:
        """Put the table beside the text if it fits there, and not under it."""
        self._abreast = abreast
        self.set_explanation(self.explanation)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._text.draw(painter, 0, 0, colours.text)
            painter.translate(self._table_corner)
            painter.setFont(self._table_font)
            self._table.paint(painter)
            self._caption.draw(painter, 0, self._table.height + 2, colours.muted)

    def meaning_at(self, point: QPointF) -> str:
        return self._text.meaning_at(point) or self._table.meaning_at(point.toPoint() - self._table_corner)

    def _fit(self) -> None:
        table = self._table = StepTable(self.explanation, QFontMetrics(self._table_font), self.width())
        beside = self._abreast and 0 < table.width <= self.width() // 2
        width = self.width() - table.width - PADDING if beside else self.width()
        self._text = Glossed(self.explanation.text, self.font(), width)
        height, caption = ceil(self._text.height), self.explanation.caption if table.height else ""
        self._table_corner = QPoint(width + PADDING, 0) if beside else QPoint(0, height + 4)
        self._caption = Paragraph([(caption, False)], theme.font(11), self.width() - self._table_corner.x())
        below = table.height + (ceil(self._caption.height) + 2 if caption else 0)
        self.setMinimumHeight(max(height, self._table_corner.y() + below))


class _Pseudocode(Explaining):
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

    def widest(self) -> int:
        """The width at which no line wraps."""
        advance = self.fontMetrics().horizontalAdvance
        return max((_indent(line) + advance(line.strip()) + 4 for line in self.lines), default=0)

    def meaning_at(self, point: QPointF) -> str:
        lines = zip(self.lines, self._areas, strict=True)
        return "".join(glossary.explained(line) for line, area in lines if area.contains(point.toPoint()))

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
            left = _indent(line)
            area = QRect(left, top, self.width() - left - 2, 1000)
            area.setHeight(
                self.fontMetrics().boundingRect(area, Qt.TextFlag.TextWordWrap, line.strip()).height() + 2
            )
            self._areas.append(area)
            top += area.height()
        self.setMinimumHeight(top)
