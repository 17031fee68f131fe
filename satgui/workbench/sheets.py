"""Puzzles laid out on pages, for a printer or a PDF file."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from satgui.ui import theme
from solvers.progress import Progress

UNITS = 10  # to the point, so that fonts of whole pixels come in fine steps
PER_PAGE = {1: (1, 1), 2: (1, 2), 4: (2, 2), 6: (2, 3)}  # columns and rows

_MARGIN, _GUTTER, _GAP = 42 * UNITS, 22 * UNITS, 6 * UNITS
_SIZES = [round(points * UNITS) for points in (11, 10, 9, 8, 7.5, 7)]
_LEADING = 1.3
_PICTURE_SHARE = 0.55  # of a puzzle's room, that its picture should have
_LEAST_SHARE = 0.4


@dataclass(frozen=True)
class Sheet:
    """One puzzle, or its solution."""

    title: str
    byline: str = ""
    paragraphs: Sequence[str] = ()  # a tab follows the number of a numbered one
    draw: Callable[[QPainter, QRectF], None] | None = None
    aspect: float = 1  # the picture's width over its height


@dataclass(frozen=True)
class Printing:
    """How a kind of puzzle looks on paper."""

    sheet: Callable[[Any], Sheet]
    solutions: Callable[[Any, Progress], Sequence[Any]]  # up to two; called off the GUI thread
    answer: Callable[[Any, Any], Sheet]  # for a puzzle and a solution; it is given the puzzle's title
    answers_to_a_page: int  # at least


@dataclass
class Page:
    strokes: list[Callable[[QPainter], None]] = field(default_factory=list)

    def paint(self, painter: QPainter) -> None:
        for stroke in self.strokes:
            painter.save()
            stroke(painter)
            painter.restore()


@dataclass(frozen=True)
class _Line:
    text: str
    indent: float
    font: QFont
    advance: float  # to the next one


def pages(sheets: Iterable[Sheet], paper: QSizeF, per_page: int) -> Iterator[Page]:
    """No word is left out: a puzzle that does not fit its share of a page gets a page or more of its own."""
    whole = QRectF(QPointF(), paper).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    columns, rows = PER_PAGE[per_page]
    step = QPointF((whole.width() + _GUTTER) / columns, (whole.height() + _GUTTER) / rows)
    first = QRectF(whole.left(), whole.top(), step.x() - _GUTTER, step.y() - _GUTTER)
    page, taken = Page(), 0
    for sheet in sheets:
        placed = _place(
            page, sheet, first.translated(taken % columns * step.x(), taken // columns * step.y())
        )
        taken += placed
        if taken and (taken == per_page or not placed):
            yield page
            page, taken = Page(), 0
        if not placed:
            alone = Page()
            yield from [alone] if _place(alone, sheet, whole) else _flowed(sheet, whole)
    if taken:
        yield page


def paper_font(units: float, bold: bool = False) -> QFont:
    font = theme.font(round(units), bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _place(page: Page, sheet: Sheet, room: QRectF) -> bool:
    """In the largest type that leaves the picture its share. In a wide room the words stand beside it."""
    beside = bool(sheet.draw and sheet.paragraphs) and room.width() > 1.3 * sheet.aspect * room.height()
    width = room.width() - sheet.aspect * room.height() * 0.9 - 2 * _GAP if beside else room.width()
    for size in _SIZES[0 if room.width() > 300 * UNITS else 2 :]:
        lines = _lines(sheet, width, size)
        height = sum(line.advance for line in lines) + _GAP
        share = _LEAST_SHARE if size == _SIZES[-1] else _PICTURE_SHARE
        needed = min(share * room.height(), width / sheet.aspect) if sheet.draw and not beside else 0
        if height + needed <= room.height():
            page.strokes.append(partial(_write, lines, room.topLeft()))
            rest = room.adjusted(width + 2 * _GAP, 0, 0, 0) if beside else room.adjusted(0, height, 0, 0)
            _add_picture(page, sheet, rest)
            return True
    return False


def _flowed(sheet: Sheet, room: QRectF) -> Iterator[Page]:
    page, top = Page(), 0.0
    for line in _lines(sheet, room.width(), _SIZES[1]):
        if top + line.font.pixelSize() > room.height():
            yield page
            page, top = Page(), 0.0
        page.strokes.append(partial(_write, [line], room.topLeft() + QPointF(0, top)))
        top += line.advance
    if sheet.draw and top > (1 - _PICTURE_SHARE) * room.height():
        yield page
        page, top = Page(), 0.0
    _add_picture(page, sheet, room.adjusted(0, top + _GAP, 0, 0))
    yield page


def _add_picture(page: Page, sheet: Sheet, room: QRectF) -> None:
    if draw := sheet.draw:
        width = min(room.width(), room.height() * sheet.aspect)
        area = QRectF(room.center().x() - width / 2, room.top(), width, width / sheet.aspect)
        page.strokes.append(lambda painter: draw(painter, area))


def _lines(sheet: Sheet, width: float, size: int) -> list[_Line]:
    lines = _wrapped(sheet.title, paper_font(1.3 * size, bold=True), width)
    for paragraph in filter(None, [sheet.byline, *sheet.paragraphs]):
        number, tab, text = paragraph.partition("\t")
        font, indent = paper_font(size), 2.2 * size
        if tab:
            lines += [_Line(number, 0, font, 0), *_wrapped(text, font, width, indent)]
        else:
            lines += _wrapped(paragraph, font, width)
    return lines


def _wrapped(text: str, font: QFont, width: float, indent: float = 0) -> list[_Line]:
    text, lines = " ".join(text.split()), []
    layout, option = QTextLayout(text, font), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    units = text.encode("utf-16-le", "replace")  # Qt counts in these
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width - indent)
        piece = units[2 * line.textStart() :][: 2 * line.textLength()].decode("utf-16-le", "replace")
        lines.append(_Line(piece, indent, font, _LEADING * font.pixelSize()))
    layout.endLayout()
    return [*lines[:-1], replace(lines[-1], advance=(_LEADING + 0.3) * font.pixelSize())] if lines else []


def _write(lines: list[_Line], corner: QPointF, painter: QPainter) -> None:
    painter.setPen(Qt.GlobalColor.black)
    top = corner.y()
    for line in lines:
        painter.setFont(line.font)
        painter.drawText(
            QPointF(corner.x() + line.indent, top + QFontMetricsF(line.font).ascent()), line.text
        )
        top += line.advance
