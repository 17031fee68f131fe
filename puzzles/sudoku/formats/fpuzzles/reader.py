"""From the JSON of f-puzzles to a puzzle. What cannot be given a meaning is shown as drawn, or reported."""

import re
from collections.abc import Iterator
from typing import Any

from puzzles.sudoku.drawings import Drawing, Point
from puzzles.sudoku.encoder import Cells
from puzzles.sudoku.formats.fpuzzles import keys
from puzzles.sudoku.formats.fpuzzles.draft import FOG, Draft, colour, whole_number
from puzzles.sudoku.model import COLOURS, NO_REGION, Puzzle, cell_name
from puzzles.sudoku.rules.areas import Cage, Clone, Quadruple
from puzzles.sudoku.rules.base import OnCell, OnLine, Rule
from puzzles.sudoku.rules.cells import Allowed
from puzzles.sudoku.rules.dots import X
from puzzles.sudoku.rules.outside import LittleKiller, Outside
from puzzles.sudoku.rules.totals import Arrow
from solvers.errors import InputError
from solvers.formats.text import quoted

Entry = dict[str, Any]

_PLACE = re.compile(r"\s*R(-?[0-9]{1,3}(?:\.[0-9]+)?)C(-?[0-9]{1,3}(?:\.[0-9]+)?)\s*", re.IGNORECASE)
_SHAPES = ("line", "cage", "rectangle", "circle", "text")
_FOG_KEYS = ("fogofwar", "foglight")
_OTHER_KEYS = ("size", "grid", "title", "author", "ruleset", "solution", "negative")
_SETTINGS = ("highlightConflicts", "disabledlogic", "truecandidatesoptions")
_NOTES = {"centerPencilMarks": "marks", "cornerPencilMarks": "corners"}
_CELL_KEYS = ("value", "given", "region", "givenPencilMarks", *_NOTES, "highlight", "c", "cArray", "parity")
_ENTRY_KEYS = ("cell", "cells", "lines", "value", "values", "direction", "cloneCells")
_LOOKS = (
    "outlineC",
    "fontC",
    "baseC",
    "width",
    "height",
    "size",
    "angle",
    "fromConstraint",
    "isNewConstraint",
)


def from_data(data: Entry) -> Puzzle:
    grid = data["grid"]
    size = whole_number(data.get("size", len(grid)))
    if size != len(grid) or any(len(row) != size for row in grid):
        raise InputError(
            f"the size is {quoted(str(data.get('size')))}, but the grid has other rows or columns"
        )
    draft = Draft(len(grid))
    draft.about = {name: data.get(name) for name in ("title", "author", "solution")} | {
        "rules": data.get("ruleset")
    }
    for cell, entry in enumerate(entry for row in grid for entry in row):
        _read_cell(draft, cell, entry or {})
    _read_switches(draft, data)
    for key, kind in keys.LISTS.items():
        for number, entry in enumerate(data.get(key) or (), 1):
            try:
                draft.report_unknown(entry, (*_ENTRY_KEYS, *_LOOKS), f" in {key!r}")
                for rule in _rules(draft, kind, entry):
                    rule.validate(draft.size)
                    draft.rules.append(rule)
            except InputError as error:
                raise InputError(f"{key} {number}: {error.cause}") from None
            except (KeyError, TypeError, AttributeError, IndexError):
                raise InputError(f"{key} {number}: its cells are missing, or not a list") from None
    _read_drawings(draft, data)
    draft.report_unknown(data, (*keys.SWITCHES, *keys.LISTS, *_SHAPES, *_FOG_KEYS, *_OTHER_KEYS, *_SETTINGS))
    return draft.finished()


def _read_cell(draft: Draft, cell: int, entry: Entry) -> None:
    if (value := entry.get("value")) not in (None, "") and entry.get("given"):
        draft.givens[cell] = draft.digit(value, cell)
    elif value:
        draft.add_notes("entries", cell, [value])
    if "region" in entry:
        region = NO_REGION if entry["region"] in (None, -1) else whole_number(entry["region"])
        if region is None or region >= draft.size:
            name = cell_name(draft.size, cell)
            raise InputError(
                f"{name} is in region {quoted(str(entry['region']))}; they count from 0 to {draft.size - 1}"
            )
        draft.regions[cell] = region
    if allowed := entry.get("givenPencilMarks"):
        draft.rules.append(Allowed((cell,), digits=tuple({draft.digit(each, cell) for each in allowed})))
    for key, kind in _NOTES.items():
        draft.add_notes(kind, cell, entry.get(key))
    if shade := _cell_colour(entry.get("c")):
        draft.shading.append(Drawing("rectangle", (divmod(cell, draft.size),), fill=shade, width=1, height=1))
    if shade := _cell_colour(entry.get("highlight")):
        distances = [
            sum(abs(a - b) for a, b in zip(_channels(shade), _channels(each), strict=True))
            for each in COLOURS
        ]
        draft.notes["colours"].append((cell, distances.index(min(distances)) + 1))
    draft.report_unknown(entry, _CELL_KEYS, " in a cell")


def _cell_colour(value: Any) -> str:
    """Old files number the colours."""
    if isinstance(value, int):
        return COLOURS[(value - 1) % len(COLOURS)] if value else ""
    shade = colour(value)
    return shade if shade and _channels(shade) != [255, 255, 255] else ""


def _channels(shade: str) -> list[int]:
    figures = shade[1:] if len(shade) > 5 else "".join(2 * figure for figure in shade[1:])
    return list(bytes.fromhex(figures[:6]))


def _read_switches(draft: Draft, data: Entry) -> None:
    for key, kind in keys.SWITCHES.items():
        if data.get(key) not in (None, True, False, []):
            raise InputError(f"{key} is true or false, not {quoted(str(data[key]))}")
        if data.get(key):
            draft.rules.append(kind())
    negatives = data.get("negative") or []
    for name in [negatives] if isinstance(negatives, str) else negatives:
        if name in keys.NEGATIVES:
            draft.rules.append(keys.NEGATIVES[name]())
        else:
            draft.warnings.append(
                FOG if name in _FOG_KEYS else f"the unknown negative rule {quoted(str(name))} was left out"
            )
    if any(map(data.get, _FOG_KEYS)):
        draft.warnings.append(FOG)


def _rules(draft: Draft, kind: type[Rule], entry: Entry) -> Iterator[Rule]:
    size, text = draft.size, "" if entry.get("value") is None else str(entry["value"]).strip()
    value = whole_number(text) if text else kind.usual(size)
    if kind is X:
        if text.upper() in keys.XV:
            yield keys.XV[text.upper()](_cells(size, entry["cells"]))
        elif text:
            _keep_as_text(draft, entry, text)
    elif text and (value is None or not kind.value_name):
        yield from _with_odd_value(draft, kind, entry, text)
    elif value is None:
        return
    elif issubclass(kind, Outside):
        yield _outside(size, kind, entry, value)
    elif kind is Arrow:
        yield from _arrows(draft, entry)
    elif issubclass(kind, OnLine):
        yield from (kind(_cells(size, line), value) for line in entry["lines"] if line)
    elif issubclass(kind, OnCell):
        yield from (
            kind((cell,)) for cell in _cells(size, entry["cells"] if "cells" in entry else [entry["cell"]])
        )
    elif not (cells := _cells(size, entry["cells"])):
        return
    elif kind is Clone:
        if len(cells) != len(entry["cloneCells"]):
            raise InputError("a clone needs as many cells as its original")
        yield Clone(cells + _cells(size, entry["cloneCells"]))
    elif kind is Quadruple:
        if values := entry.get("values"):
            yield Quadruple(cells, digits=tuple(draft.digit(each, cells[0]) for each in values))
    else:
        yield kind(tuple(set(cells)), value)


def _with_odd_value(draft: Draft, kind: type[Rule], entry: Entry, text: str) -> Iterator[Rule]:
    """A cage labelled "?" still forbids repeats, but a dot labelled so is no longer known."""
    if kind is Cage and draft.took_note(text):
        return
    if kind is Cage or not kind.value_name:
        yield from _rules(draft, kind, entry | {"value": None})
    draft.warnings.append(
        f"the value {quoted(text)} of a {kind.noun} has no known meaning, and is not applied"
    )
    _keep_as_text(draft, entry, text, in_corner=kind is Cage)


def _keep_as_text(draft: Draft, entry: Entry, text: str, in_corner: bool = False) -> None:
    names = (
        entry["lines"][0][:1] if "lines" in entry else [entry["cell"]] if "cell" in entry else entry["cells"]
    )
    points = tuple(map(_point, names))
    if in_corner:
        points = ((min(points)[0] - 0.28, min(points)[1] - 0.25),)
    draft.drawings.append(Drawing("text", points, height=0.25 if in_corner else 0.4, text=text, ink="#000"))


def _outside(size: int, kind: type[Outside], entry: Entry, value: int) -> Rule:
    row, column = map(int, _point(entry["cell"]))
    if kind is not LittleKiller:
        step = ((row < 0) - (row >= size), (column < 0) - (column >= size))
    elif (direction := str(entry.get("direction")).upper()) in keys.DIRECTIONS:
        step = keys.DIRECTIONS[direction]
    else:
        raise InputError(f"the direction {quoted(direction)} is none of {', '.join(keys.DIRECTIONS)}")
    return kind.facing(size, row, column, step, value)


def _arrows(draft: Draft, entry: Entry) -> Iterator[Rule]:
    bulb = _cells(draft.size, entry["cells"])
    lines = [_cells(draft.size, line) for line in entry.get("lines") or () if len(line) > 1]
    for line in lines:
        if line[0] not in bulb:
            raise InputError(f"its line starts at {cell_name(draft.size, line[0])}, outside the bulb")
        yield Arrow(line, pill=bulb if len(bulb) > 1 else ())
    if not lines:
        draft.drawings += [Drawing("circle", (divmod(c, draft.size),), "#909090", "", 0.8, 0.8) for c in bulb]


def _read_drawings(draft: Draft, data: Entry) -> None:
    """Those that only show a rule that was read are left to that rule's own picture."""
    drawn = [rule for rule in draft.rules if type(rule) in keys.ALSO_DRAWN]
    lines = {
        frozenset(divmod(cell, draft.size) for cell in rule.cells)
        for rule in drawn
        if isinstance(rule, OnLine)
    }
    places = {divmod(cell, draft.size) for rule in drawn for cell in rule.cells}
    places |= {rule.place(draft.size) for rule in drawn if isinstance(rule, Outside)}
    for shape in _SHAPES:
        for entry in data.get(shape) or ():
            if shape == "cage" and draft.took_note(entry.get("value")):
                continue
            marked = entry.get("fromConstraint") or entry.get("isNewConstraint")
            for names in entry.get("lines") or () if shape == "line" else [entry.get("cells") or ()]:
                points = tuple(map(_point, names))
                shown = (
                    frozenset(points) in lines if shape == "line" else marked and places.issuperset(points)
                )
                if points and not shown:
                    draft.drawings.append(_drawing(shape, points, entry))


def _drawing(shape: str, points: tuple[Point, ...], entry: Entry) -> Drawing:
    width, height, angle = (float(entry.get(name) or 0) for name in ("width", "height", "angle"))
    if shape == "line":
        width /= 2  # it is given in half cells
    elif shape == "text":
        height = 0.8 * float(entry.get("size") or 0.5)
    stroke, fill, ink = (colour(entry.get(name)) for name in ("outlineC", "baseC", "fontC"))
    text = "" if entry.get("value") is None else str(entry["value"])
    return Drawing(shape, points, stroke, fill, width, height, angle, text, ink)


def _point(name: Any) -> Point:
    if not (found := _PLACE.fullmatch(str(name))):
        raise InputError(f"{quoted(str(name))} is not a cell, such as R1C2")
    return float(found[1]) - 1, float(found[2]) - 1


def _cells(size: int, names: list[Any]) -> Cells:
    points = [_point(name) for name in names]
    for name, point in zip(names, points, strict=True):
        if not all(at in range(size) for at in point):
            raise InputError(f"{name} is not on the board")
    return tuple(int(row) * size + int(column) for row, column in points)
