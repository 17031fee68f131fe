"""SudokuPad's own format. It is a picture: only givens, regions, cages and a few switches are rules."""

import re
from collections.abc import Iterator
from typing import Any

from puzzles.sudoku.drawings import Drawing, Point
from puzzles.sudoku.formats.fpuzzles import keys
from puzzles.sudoku.formats.fpuzzles.draft import FOG, Draft, colour, whole_number
from puzzles.sudoku.model import NO_REGION, Puzzle
from puzzles.sudoku.rules.areas import Cage, ExtraRegion
from solvers.errors import InputError
from solvers.formats.text import quoted

Entry = dict[str, Any]

_LONG_KEYS = {
    **{"ce": "cells", "re": "regions", "ca": "cages", "v": "value", "l": "lines", "a": "arrows"},
    **{"o": "overlays", "u": "underlays", "wp": "wayPoints", "ct": "center", "te": "text", "t": "title"},
    **{"c": "color", "c1": "borderColor", "c2": "backgroundColor", "w": "width", "h": "height"},
    **{"r": "rounded", "fs": "fontSize", "th": "thickness", "hl": "headLength", "cs": "cellSize"},
}
_TOKEN = re.compile(r"""\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\[\]{}:,]|[^\s\[\]{}:,'"]+)""", re.DOTALL)
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)", re.DOTALL)
_WORDS = {"t": True, "true": True, "f": False, "false": False, "null": None}
_SHAPES = ("underlays", "lines", "arrows", "overlays")
_ABOUT = ("title", "author", "rules", "solution")
_KEYS = (
    "cells",
    "regions",
    "cages",
    "metadata",
    "metaData",
    "global",
    "id",
    "cellSize",
    "settings",
    "foglight",
)
_CELL_SIZE = 64  # the unit of pens and letters


def from_data(data: Entry) -> Puzzle:
    board = _Board(data)
    draft = board.draft
    about = {**data, **(data.get("metaData") or {}), **(data.get("metadata") or {})}
    draft.about = {name: about.get(name) for name in _ABOUT}
    switches = data.get("global") or []
    switches = [name for name in switches if not isinstance(switches, dict) or switches[name]]
    for name in [*switches, *(name for name in keys.SWITCHES if about.get(name))]:
        if name in keys.SWITCHES:
            draft.rules.append(keys.SWITCHES[name]())
        else:
            draft.warnings.append(f"the unknown rule {quoted(str(name))} was left out")
    if about.get("norowcol"):
        draft.warnings.append("the puzzle lets digits repeat in rows and columns, and satgui does not")
    if data.get("foglight"):
        draft.warnings.append(FOG)
    board.read_cells()
    board.read_regions()
    for cage in filter(None, data.get("cages") or ()):
        board.read_cage(cage)
    for key in _SHAPES:
        draft.drawings += [
            each for entry in data.get(key) or () if entry for each in board.drawings(key, entry)
        ]
    draft.report_unknown(data, (*_KEYS, *_SHAPES, *_ABOUT, *keys.SWITCHES))
    return draft.finished()


def unshortened(text: str) -> Any:
    """Links shorten the JSON: bare short keys, single quotes, t and f, and nothing at all for {}."""
    tokens = [*_TOKEN.findall(text), ""][::-1]

    def value() -> Any:
        token = tokens.pop()
        if token == "[":
            items = [] if tokens[-1] == "]" else [item()]
            while (after := tokens.pop()) == ",":
                items.append(item())
            expect(after == "]")
            return items
        if token == "{":
            entries, after = {}, tokens.pop() if tokens[-1] == "}" else ","
            while after == ",":
                key = _word(tokens.pop())
                expect(tokens.pop() == ":")
                entries[_LONG_KEYS.get(key, key)] = item()
                after = tokens.pop()
            expect(after == "}")
            return entries
        return _WORDS[token] if token in _WORDS else _word(token)

    def item() -> Any:
        return {} if tokens[-1] in (",", "]", "}") else value()

    def expect(condition: bool) -> None:
        if not condition:
            raise ValueError

    try:
        expect(tokens[-1] == "{")
        return value()
    except (ValueError, IndexError, RecursionError):
        raise InputError("SudokuPad's data is cut short or damaged") from None


def _word(token: str) -> str:
    """Numbers stay words too, as a colour may look like one."""
    if token[0] not in "'\"":
        return token
    plain = {"n": "\n", "t": "\t", "r": "\r"}
    text = _ESCAPE.sub(
        lambda at: chr(int(at[1][1:], 16)) if len(at[1]) > 1 else plain.get(at[1], at[1]), token[1:-1]
    )
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


class _Board:
    """The Sudoku within the picture, which may have rows and columns around it for clues."""

    def __init__(self, data: Entry) -> None:
        self._rows = data["cells"]
        self._regions = [
            [(int(r), int(c)) for r, c in region] for region in data.get("regions") or () if region
        ]
        self._top = self._left = 0
        height, width = len(self._rows), max(map(len, self._rows))
        if sizes := {len(region) for region in self._regions}:
            rows, columns = zip(*(place for region in self._regions for place in region), strict=True)
            if (
                sizes
                == {max(rows) - min(rows) + 1}
                == {max(columns) - min(columns) + 1}
                == {len(self._regions)}
            ):
                self._top, self._left = min(rows), min(columns)
                height = width = len(self._regions)
        if height != width:
            raise InputError(f"the board has {height} rows and {width} columns; a Sudoku is square")
        self.draft = Draft(height)

    def read_cells(self) -> None:
        draft = self.draft
        for row, entries in enumerate(self._rows):
            for column, entry in enumerate(each or {} for each in entries):
                value, cell = entry.get("value"), self._cell(row, column)
                if cell is not None:
                    draft.givens[cell] = 0 if value in (None, "") else draft.digit(value, cell)
                    draft.add_notes("marks", cell, entry.get("centremarks"))
                    draft.add_notes("corners", cell, entry.get("pencilMarks"))
                elif value not in (None, ""):
                    place = self._point((row + 0.5, column + 0.5))
                    draft.drawings.append(Drawing("text", (place,), height=0.6, text=str(value), ink="#000"))
                draft.report_unknown(entry, ("value", "given", "centremarks", "pencilMarks"), " in a cell")

    def read_regions(self) -> None:
        draft = self.draft
        if not self._regions:
            draft.warnings.append("the puzzle names no regions, so the usual boxes are taken")
            return
        draft.regions, number = [NO_REGION] * draft.size**2, 0
        for region in self._regions:
            cells = self._cells(region)
            if len(cells) != draft.size:
                draft.warnings.append(f"regions that do not have {draft.size} cells were left out")
            elif any(draft.regions[cell] != NO_REGION for cell in cells):
                draft.rules.append(ExtraRegion(cells))
            else:
                for cell in cells:
                    draft.regions[cell] = number
                number += 1

    def read_cage(self, cage: Entry) -> None:
        draft, places = self.draft, [(int(row), int(column)) for row, column in cage.get("cells") or ()]
        label = str(cage.get("value") or cage.get("sum") or "")
        if draft.took_note(label) or not places:
            return
        cells, total = self._cells(places), whole_number(label)
        unique = cage.get("unique", total is not None)
        if not cells or not unique or (label and total is None):
            points = tuple(self._point((row + 0.5, column + 0.5)) for row, column in places)
            draft.drawings.append(Drawing("cage", points, "#000", text=label, ink="#000"))
        elif not cage.get("hidden") or len(cells) != draft.size:
            draft.rules.append(Cage(cells, total or 0))
        elif not self._is_house(cells):  # hidden cages also restate the rows, columns and regions
            draft.rules.append(ExtraRegion(cells))

    def drawings(self, key: str, entry: Entry) -> Iterator[Drawing]:
        if key in ("lines", "arrows"):
            if points := tuple(map(self._point, entry.get("wayPoints") or ())):
                width = float(entry.get("thickness") or 2) / _CELL_SIZE
                yield Drawing(key[:-1], points, colour(entry.get("color") or "#000"), width=width)
            else:
                self.draft.warnings.append(
                    "a curve could not be drawn, and any rule that goes with it is not applied"
                )
            return
        centre = (self._point(entry["center"]),)
        stroke, fill = colour(entry.get("borderColor")), colour(entry.get("backgroundColor"))
        width, height, angle = (float(entry.get(name) or 0) for name in ("width", "height", "angle"))
        if stroke or fill:
            yield Drawing(
                "circle" if entry.get("rounded") else "rectangle", centre, stroke, fill, width, height, angle
            )
        if (text := entry.get("text")) not in (None, "", {}):
            letters = float(entry.get("fontSize") or 24) / _CELL_SIZE
            ink = colour(entry.get("textColor") or entry.get("color") or "#000")
            yield Drawing("text", centre, height=letters, angle=angle, text=str(text), ink=ink)

    def _is_house(self, cells: set[int]) -> bool:
        places = [(*divmod(cell, self.draft.size), self.draft.regions[cell]) for cell in cells]
        return any(len(set(each)) == 1 and each[0] != NO_REGION for each in zip(*places, strict=True))

    def _point(self, place: Any) -> Point:
        return float(place[0]) - 0.5 - self._top, float(place[1]) - 0.5 - self._left

    def _cell(self, row: int, column: int) -> int | None:
        row, column, size = row - self._top, column - self._left, self.draft.size
        return row * size + column if 0 <= row < size and 0 <= column < size else None

    def _cells(self, places: list[tuple[int, int]]) -> set[int]:
        """None at all, if one is off the board."""
        cells = [self._cell(*place) for place in places]
        return set() if None in cells else {cell for cell in cells if cell is not None}
