"""Patterns that would give a second solution. They need a unique puzzle whose only rules are its groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from puzzles.sudoku.techniques.position import Place, Position, members, tight_sets, union
from puzzles.sudoku.techniques.step import Step, Technique

_Finding = tuple[int, str, int]  # the eliminations, the reason, and other candidates that it uses


@dataclass(frozen=True)
class _Rectangle:
    """Four cells in which two digits could be swapped without any group noticing."""

    position: Position
    corners: tuple[int, ...]  # in order round it
    digits: int

    @property
    def area(self) -> int:
        return self.position.layout.area(self.corners)

    @property
    def pair(self) -> int:
        """The candidates and placed digits that would make the pattern."""
        position = self.position
        return (position.alive | position.placed) & self.area & position.layout.with_digits(self.digits)

    @property
    def extras(self) -> int:
        return self.position.alive & self.area & ~self.pair

    def step(self, technique: Technique, finding: _Finding) -> Step:
        layout, (victims, reason, used) = self.position.layout, finding
        digits = layout.digit_names(self.pair)
        lines = (
            f"If {layout.cell_names(self.area)} held only {digits}, the two could be swapped, "
            "and the puzzle would have two solutions.",
            f"{reason} {layout.deny(victims)}.",
        )
        where = Place(
            f"the rectangle from {layout.cell_names(self.pair & -self.pair)}", self.pair & -self.pair
        )
        return Step(technique, where, lines, 0, victims, self.area, self.pair, used, self.extras)


def _rectangles(position: Position, anchors: list[tuple[int, int]], masks: list[int]) -> Iterator[_Rectangle]:
    """Those with one of the anchors, a cell and two digits, as a corner, and one of these in each mask."""
    layout, size = position.layout, position.layout.size
    if not (position.unique and layout.plain):
        return
    seen = set()
    for cell, digits in anchors:
        row, column = divmod(cell, size)
        across = [at for at in range(size) if at != column and masks[row * size + at] & digits]
        down = [at for at in range(size) if at != row and masks[at * size + column] & digits]
        for corners in (
            (cell, row * size + c, r * size + c, r * size + column) for r in down for c in across
        ):
            key = frozenset(corners), digits
            if masks[corners[2]] & digits and key not in seen:
                seen.add(key)
                one, other = (union(1 << each * size for each in corners[at::2]) for at in (0, 1))
                if all((one & g.area).bit_count() == (other & g.area).bit_count() for g in layout.groups):
                    yield _Rectangle(position, corners, digits)


def _open_rectangles(position: Position) -> Iterator[_Rectangle]:
    anchors = [(cell, mask) for cell, mask in enumerate(position.masks) if mask.bit_count() == 2]
    return _rectangles(position, anchors, position.masks)


def unique_rectangles(position: Position) -> Iterator[Step]:
    for rectangle in _open_rectangles(position):
        for kind in (_one_roof, _one_extra_digit, _subset_with_extras, _locked_digit, _crossed):
            for finding in kind(rectangle):
                if finding[0]:
                    yield rectangle.step(Technique.UNIQUE_RECTANGLE, finding)


def _one_roof(rectangle: _Rectangle) -> Iterator[_Finding]:
    """Type 1."""
    layout = rectangle.position.layout
    if len(roof := layout.cells(rectangle.extras)) == 1:
        yield rectangle.pair & layout.area(roof), "Only one corner has another digit, so", 0


def _one_extra_digit(rectangle: _Rectangle) -> Iterator[_Finding]:
    """Types 2 and 5."""
    layout, extras = rectangle.position.layout, rectangle.extras
    if extras.bit_count() > 1 and layout.digits(extras).bit_count() == 1:
        yield layout.common_rivals(extras) & rectangle.position.alive, f"So {layout.say(extras)}, and", 0


def _subset_with_extras(rectangle: _Rectangle) -> Iterator[_Finding]:
    """Type 3: the two corners with extra digits act as one cell of a naked subset."""
    position, layout, extras = rectangle.position, rectangle.position.layout, rectangle.extras
    roof, needed = layout.cells(extras), layout.digits(extras)
    for group in layout.groups if len(roof) == 2 else ():
        if extras & ~group.area:
            continue
        others = [cell for cell in group.cells if position.masks[cell] and cell not in roof]
        for count in range(1, min(5, len(others))):
            for chosen, digits in tight_sets([position.masks[c] | needed for c in others], count, count + 1):
                helpers = position.alive & layout.area(others[at] for at in chosen)
                subset = helpers | extras
                rivals = union(layout.common_rivals(subset & layout.of_digit[d]) for d in members(digits))
                reason = (
                    f"So {layout.say(extras)}. With {layout.cell_names(helpers)} that uses up "
                    f"{layout.digit_names(subset)} in {group.name}, so"
                )
                if digits.bit_count() > count:
                    yield rivals & position.alive & ~subset & ~rectangle.area, reason, helpers


def _locked_digit(rectangle: _Rectangle) -> Iterator[_Finding]:
    """Type 4."""
    position, layout = rectangle.position, rectangle.position.layout
    cells = layout.cells(rectangle.extras)
    roof = layout.area(cells)
    for house in layout.houses if len(cells) == 2 else ():
        for digit in members(rectangle.digits) if not roof & ~house.area else ():
            places = position.by_digit[digit] & house.area
            if places and not places & ~roof:
                reason = f"In {house.name}, {layout.symbols[digit]} must be in one of these corners, so"
                yield rectangle.pair & roof & ~places, reason, 0


def _crossed(rectangle: _Rectangle) -> Iterator[_Finding]:
    """Type 6: the extra digits lie on a diagonal, and one of the two digits forms an X-wing."""
    position, layout, corners = rectangle.position, rectangle.position.layout, rectangle.corners
    roof = layout.cells(rectangle.extras)
    if set(roof) != set(corners[1::2]):
        return
    for digit in members(rectangle.digits):
        for kind in ("row", "column"):
            lines = union(
                each.area for each in layout.houses if each.kind == kind and each.area & rectangle.area
            )
            if _confined(rectangle, digit, lines):
                reason = f"In both {kind}s, {layout.symbols[digit]} must be in a corner, so"
                yield position.by_digit[digit] & layout.area(roof), reason, 0
                break


def _confined(rectangle: _Rectangle, digit: int, lines: int) -> bool:
    position = rectangle.position
    return not (position.alive | position.placed) & position.layout.of_digit[digit] & lines & ~rectangle.area


def hidden_rectangles(position: Position) -> Iterator[Step]:
    layout = position.layout
    for rectangle in _open_rectangles(position):
        for at, corner in enumerate(rectangle.corners):
            if position.masks[rectangle.corners[at - 2]] != rectangle.digits:
                continue
            lines = union(each.area for each in layout.houses if each.kind != "box" and corner in each.cells)
            for digit in members(rectangle.digits):
                victim = rectangle.pair & layout.of_cell[corner] & ~layout.of_digit[digit]
                if victim and _confined(rectangle, digit, lines):
                    reason = (
                        f"In the row and the column of {layout.cell_name(corner)}, {layout.symbols[digit]} "
                        f"must be in a corner. If {layout.say(victim)}, that makes the pattern, so"
                    )
                    yield rectangle.step(Technique.HIDDEN_RECTANGLE, (victim, reason, 0))


def avoidable_rectangles(position: Position) -> Iterator[Step]:
    layout, size = position.layout, position.layout.size
    entries = {each // size: 1 << each % size for each in members(position.placed & ~position.givens)}
    masks = [entries.get(cell, mask) for cell, mask in enumerate(position.masks)]
    anchors = [
        (one, entries[one] | entries[other])
        for house in layout.houses
        if house.kind != "box"
        for one, other in combinations([cell for cell in house.cells if cell in entries], 2)
        if position.alive & layout.with_digits(entries[one] | entries[other])
    ]
    for rectangle in _rectangles(position, anchors, masks):
        for finding in (*_one_roof(rectangle), *_one_extra_digit(rectangle)):
            if finding[0] and rectangle.pair & position.placed:
                yield rectangle.step(Technique.AVOIDABLE_RECTANGLE, finding)


def bug(position: Position) -> Iterator[Step]:
    """Without the one extra candidate, taking the other digit in every cell would be a solution too."""
    layout = position.layout
    crowded = [cell for cell, mask in enumerate(position.masks) if mask.bit_count() not in (0, 2)]
    if not (position.unique and layout.plain and len(layout.groups) == len(layout.houses)):
        return
    if len(crowded) != 1 or position.masks[crowded[0]].bit_count() != 3:
        return
    cell = position.alive & layout.of_cell[crowded[0]]
    for extra in (1 << each for each in members(cell)):
        counts = {(each & ~extra).bit_count() for house in layout.houses for each in position.places(house)}
        if counts <= {0, 2}:
            lines = (
                f"Without the {layout.digit_names(extra)} at {layout.cell_names(extra)}, every empty cell "
                "would have two candidates, each twice in every house.",
                f"Such a board has no solution or several, so {layout.say(extra)}.",
            )
            where = Place("the only cell with three candidates", cell)
            yield Step(Technique.BUG, where, lines, extra, area=layout.of_cell[crowded[0]])
