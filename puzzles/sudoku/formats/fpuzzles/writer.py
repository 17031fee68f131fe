"""From a puzzle to the JSON of f-puzzles, which SudokuPad plays."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor
from typing import Any

from puzzles.sudoku.drawings import Drawing, Point
from puzzles.sudoku.formats.fpuzzles import keys
from puzzles.sudoku.model import COLOURS, NO_REGION, Puzzle, classic
from puzzles.sudoku.rules import explanations
from puzzles.sudoku.rules.areas import Clone, Quadruple
from puzzles.sudoku.rules.base import OnCell, OnLine, Rule
from puzzles.sudoku.rules.cells import Allowed
from puzzles.sudoku.rules.lines import SlowThermometer
from puzzles.sudoku.rules.outside import LittleKiller, Outside, XSum
from puzzles.sudoku.rules.totals import Arrow, DoubleArrow
from solvers.errors import InputError

Entry = dict[str, Any]

_BLACK, _WHITE = "#000000", "#ffffff"
_SWITCHES, _NEGATIVES, _XV, _LISTS = (
    {kind: key for key, kind in table.items()}
    for table in (keys.SWITCHES, keys.NEGATIVES, keys.XV, keys.LISTS)
)


def to_data(puzzle: Puzzle, solution: Sequence[int] = ()) -> Entry:
    size, grid = puzzle.size, _grid(puzzle)
    words = puzzle.ruleset or "\n".join(explanations(puzzle.rules))
    data: Entry = {"size": size, "title": puzzle.title, "author": puzzle.author, "ruleset": words}
    lists: dict[str, list[Any]] = defaultdict(list)
    for rule in puzzle.rules.extras:
        kind = type(rule)
        if kind in _SWITCHES:
            data[_SWITCHES[kind]] = True
        elif kind in _NEGATIVES:
            lists["negative"].append(_NEGATIVES[kind])
        elif kind in _XV:
            lists["xv"].append({"cells": _names(size, rule.cells), "value": _XV[kind]})
        elif isinstance(rule, Allowed):
            grid[rule.cells[0]]["givenPencilMarks"] = list(rule.digits)
        elif kind in _LISTS:
            lists[_LISTS[kind]].append(_entry(size, rule))
        else:
            raise InputError(f"f-puzzles has no {rule.noun}")
        for drawing in _stand_ins(size, rule) if kind in keys.ALSO_DRAWN else ():
            lists[drawing.shape].append(_drawn(drawing) | {"fromConstraint": keys.ALSO_DRAWN[kind]})
    for drawing in puzzle.drawings:
        row, column = drawing.points[0]
        shading = Drawing("rectangle", ((row, column),), fill=drawing.fill, width=1, height=1)
        if drawing == shading and row in range(size) and column in range(size):
            grid[int(row * size + column)]["c"] = drawing.fill
        else:
            lists["line" if drawing.shape == "arrow" else drawing.shape].append(_drawn(drawing))
    data |= {"grid": [grid[row * size :][:size] for row in range(size)], **lists, "solution": list(solution)}
    return {key: value for key, value in data.items() if value}


def _grid(puzzle: Puzzle) -> list[Entry]:
    grid: list[Entry] = [{"value": digit, "given": True} if digit else {} for digit in puzzle.givens]
    for entry, region, usual in zip(grid, puzzle.rules.regions, classic(puzzle.size).regions, strict=True):
        if region != usual:
            entry["region"] = None if region == NO_REGION else region
    for cell, digit in puzzle.entries:
        grid[cell]["value"] = digit
    for key, notes in (("centerPencilMarks", puzzle.marks), ("cornerPencilMarks", puzzle.corners)):
        for cell, digit in notes:
            grid[cell].setdefault(key, []).append(digit)
    for cell, number in puzzle.colours:
        grid[cell]["highlight"] = COLOURS[number - 1]
    return grid


def _entry(size: int, rule: Rule) -> Entry:
    names = _names(size, rule.cells)
    entry: Entry
    match rule:
        case LittleKiller():
            direction = next(word for word, step in keys.DIRECTIONS.items() if step == rule.step)
            entry = {"cell": _name(rule.place(size)), "direction": direction, "cells": names}
        case Outside():
            entry = {"cell": _name(rule.place(size))}
        case Arrow():
            entry = {"cells": _names(size, rule.bulb), "lines": [names]}
        case OnLine():
            entry = {"lines": [names]}
        case Clone():
            entry = {"cells": _names(size, rule.halves[0]), "cloneCells": _names(size, rule.halves[1])}
        case Quadruple():
            entry = {"cells": names, "values": list(rule.digits)}
        case OnCell() if type(rule) not in keys.INDEXERS.values():
            entry = {"cell": names[0]}
        case _:
            entry = {"cells": names}
    return entry if rule.value == rule.usual(size) else entry | {"value": str(rule.value)}


def _stand_ins(size: int, rule: Rule) -> Iterator[Drawing]:
    """A picture of a rule that SudokuPad would not show."""
    points, shade = tuple(divmod(cell, size) for cell in rule.cells), rule.colour_at(size)
    if isinstance(rule, Outside):
        shape = "circle" if isinstance(rule, XSum) else "rectangle"
        yield Drawing(shape, (rule.place(size),), _BLACK, _WHITE, 0.7, 0.7, text=str(rule.value), ink=_BLACK)
    elif isinstance(rule, Allowed):
        text = ("" if size < 10 else " ").join(map(str, rule.digits))
        yield Drawing("text", points, height=min(0.3, 1.4 / len(text)), text=text, ink=_BLACK)
    elif isinstance(rule, OnCell):
        yield Drawing("rectangle", points, fill=f"{shade}60", width=1, height=1)
    elif isinstance(rule, DoubleArrow):
        yield Drawing("line", points, shade, width=0.06)
        yield from (Drawing("circle", (end,), shade, _WHITE, 0.8, 0.8) for end in (points[0], points[-1]))
    else:
        yield Drawing("line", points, shade, width=0.16)
        if isinstance(rule, SlowThermometer):
            yield Drawing("circle", points[:1], shade, _WHITE, 0.7, 0.7)
        if rule.value != rule.usual(size):
            yield Drawing("text", points[:2], height=0.3, text=str(rule.value), ink=_BLACK)


def _drawn(drawing: Drawing) -> Entry:
    points = drawing.points
    looks = {"outlineC": drawing.stroke, "baseC": drawing.fill, "fontC": drawing.ink, "value": drawing.text}
    entry: Entry = {key: value for key, value in {**looks, "angle": drawing.angle}.items() if value}
    if drawing.shape in ("line", "arrow"):
        return entry | {"lines": [list(map(_name, points))], "width": 2 * drawing.width}
    if len(points) == 1 and all(2 * at % 1 == 0 for at in points[0]):  # on an edge or a corner
        rows, columns = (sorted({floor(at), ceil(at)}) for at in points[0])
        points = tuple((row, column) for row in rows for column in columns)
    entry["cells"] = list(map(_name, points))
    if drawing.shape == "text":
        entry["size"] = drawing.height / 0.8
    elif drawing.shape != "cage":
        entry |= {"width": drawing.width, "height": drawing.height}
    return entry


def _name(point: Point) -> str:
    return f"R{round(point[0] + 1, 3):g}C{round(point[1] + 1, 3):g}"


def _names(size: int, cells: Iterable[int]) -> list[str]:
    return [_name(divmod(cell, size)) for cell in cells]
