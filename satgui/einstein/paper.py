"""A logic puzzle on paper: its story and clues with an empty grid, and its solution as a table."""

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from puzzles.einstein import grid
from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.puzzle import POSITION, Item, Puzzle, Solution
from puzzles.einstein.wording import axis_name
from satgui.workbench.sheets import Printing, Sheet, paper_font
from solvers.progress import Progress

_CELL = 100  # the side of a cell of the grid, before it is scaled to fit
_LETTERS = 62
_LONGEST = 7 * _CELL  # of a value; a longer one is set smaller
_LARGEST_SCALE = 2.4  # so that a small grid or table does not fill the page

_LEFT, _CENTRE, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight)
)


def _sheet(puzzle: Puzzle) -> Sheet:
    categories = [f"{each.name}: {', '.join(each.values)}" for each in puzzle.categories]
    clues = [
        f"{at}.\t{clue.text}" for at, clue in enumerate((each for each in puzzle.clues if each.enabled), 1)
    ]
    story, question = (text.replace("\t", " ").splitlines() for text in (puzzle.story, puzzle.question))
    has_grid = len(grid.axes(puzzle)) > 1
    words = [*story, *([] if has_grid else categories), *clues, *question]
    return Sheet(puzzle.title or "Logic puzzle", "", words, partial(_draw_grid, puzzle) if has_grid else None)


def _solutions(puzzle: Puzzle, progress: Progress) -> list[Solution]:
    return [] if puzzle.unread else ClueSolver(puzzle, progress).solutions(2)


def _answer(puzzle: Puzzle, solution: Solution) -> Sheet:
    rows = puzzle.rows(solution)
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    if puzzle.anchor is None:
        table = [[str(at) if at else puzzle.place.capitalize(), *row] for at, row in enumerate(table)]
    widths = [_width(list(column)) + _CELL for column in zip(*table, strict=True)]
    return Sheet(
        "", draw=partial(_draw_table, table, widths), aspect=sum(widths) / (1.2 * _CELL * len(table))
    )


def _draw_grid(puzzle: Puzzle, painter: QPainter, area: QRectF) -> None:
    """The columns run through the axes and the rows back again, so the blocks form a staircase."""
    axes, block = grid.axes(puzzle), puzzle.size * _CELL
    columns, rows = axes[:-1], axes[:0:-1]
    top, left = (
        _width([_name(puzzle, item) for axis in each for item in puzzle.items(axis)]) + 1.5 * _CELL
        for each in (columns, rows)
    )
    _fit(painter, area, left + len(columns) * block, top + len(rows) * block)
    for at, (column, row) in enumerate(zip(columns, rows, strict=True)):
        for axis, sideways in ((column, True), (row, False)):
            painter.save()
            painter.translate(*((left + at * block, top) if sideways else (left, top + at * block)))
            _draw_names(puzzle, painter, axis, top if sideways else left, sideways)
            painter.restore()
        for along in range(len(columns) - at):
            whole = QRectF(left + along * block, top + at * block, block, block)
            painter.setPen(QPen(Qt.GlobalColor.darkGray, 3))
            for line in range(_CELL, block, _CELL):
                painter.drawLine(
                    whole.adjusted(line, 0, 0, 0).topLeft(), whole.adjusted(line, 0, 0, 0).bottomLeft()
                )
                painter.drawLine(
                    whole.adjusted(0, line, 0, 0).topLeft(), whole.adjusted(0, line, 0, 0).topRight()
                )
            painter.setPen(QPen(Qt.GlobalColor.black, 8, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(whole)


def _draw_names(puzzle: Puzzle, painter: QPainter, axis: int, room: float, sideways: bool) -> None:
    """Of one category, from the corner of its first block: to the left of that, or turned above it."""
    block, length, title = puzzle.size * _CELL, room - 1.3 * _CELL, axis_name(axis, puzzle)
    title = title[:1].upper() + title[1:]
    if sideways:
        _write(painter, QRectF(0, -room, block, _CELL), title, _CENTRE, bold=True)
        painter.rotate(-90)
    for at, item in enumerate(puzzle.items(axis)):
        place = QRectF(0.25 * _CELL if sideways else -0.25 * _CELL - length, at * _CELL, length, _CELL)
        _write(painter, place, _name(puzzle, item), _LEFT if sideways else _RIGHT)
    if not sideways:
        painter.rotate(-90)
        _write(painter, QRectF(-block, -room, block, _CELL), title, _CENTRE, bold=True)


def _draw_table(table: list[list[str]], widths: list[float], painter: QPainter, area: QRectF) -> None:
    height = 1.2 * _CELL
    _fit(painter, area, sum(widths), height * len(table), 1.7)
    for down, row in enumerate(table):
        for along, text in enumerate(row):
            cell = QRectF(sum(widths[:along]), down * height, widths[along], height)
            _write(painter, cell.adjusted(10, 0, -10, 0), text, _CENTRE, bold=not down)
            painter.setPen(QPen(Qt.GlobalColor.darkGray, 3))
            painter.drawRect(cell)


def _fit(painter: QPainter, area: QRectF, width: float, height: float, most: float = _LARGEST_SCALE) -> None:
    scale = min(area.width() / width, area.height() / height, most)
    painter.translate(area.center().x() - scale * width / 2, area.top())
    painter.scale(scale, scale)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _write(painter: QPainter, area: QRectF, text: str, align: Qt.AlignmentFlag, bold: bool = False) -> None:
    width = QFontMetricsF(paper_font(_LETTERS, bold)).horizontalAdvance(text)
    painter.setFont(paper_font(int(_LETTERS * min(1, area.width() / max(width, 1))), bold))
    painter.setPen(Qt.GlobalColor.black)
    painter.drawText(area, align | Qt.TextFlag.TextDontClip, text)


def _width(texts: list[str]) -> float:
    return min(_LONGEST, max(map(QFontMetricsF(paper_font(_LETTERS)).horizontalAdvance, texts)))


def _name(puzzle: Puzzle, item: Item) -> str:
    return str(item.value + 1) if item.category == POSITION and puzzle.anchor is None else puzzle.name(item)


PRINTING = Printing(_sheet, _solutions, _answer, answers_to_a_page=2)
