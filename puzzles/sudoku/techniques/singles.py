"""Digits that can be placed at once, and digits that are locked into part of a house."""

from collections.abc import Iterator

from puzzles.sudoku.techniques.position import House, Position, first, members, union
from puzzles.sudoku.techniques.step import Step, Technique
from solvers.wording import listed, sentence


def without_singles(position: Position) -> Position:
    """With every single placed, and no step to show for it."""
    layout = position.layout
    while True:
        choices = [position.alive & cell for cell in layout.of_cell]
        choices += [house.area & digit for digit in position.by_digit if digit for house in layout.houses]
        if not (singles := union(each for each in choices if each.bit_count() == 1)):
            return position
        position = position.after(singles)


def full_houses(position: Position) -> Iterator[Step]:
    layout = position.layout
    for house in layout.houses:
        last = position.alive & house.area
        if last.bit_count() == 1:
            cell, digit = layout.cell_names(last), layout.digit_names(last)
            text = f"{cell} is the last empty cell of {house.name}, which lacks only {digit}."
            yield Step(Technique.FULL_HOUSE, house, (text,), last, area=house.area)


def hidden_singles(position: Position, boxes: bool) -> Iterator[Step]:
    for house in position.layout.houses:
        if (house.kind == "box") == boxes:
            for place in position.places(house):
                if place.bit_count() == 1:
                    yield _hidden_single(position, house, place)


def _hidden_single(position: Position, house: House, place: int) -> Step:
    layout = position.layout
    digit = first(place) % layout.size
    closed = (
        layout.area(cell for cell in house.cells if position.masks[cell]) & layout.of_digit[digit] & ~place
    )
    blockers = 0
    placed = list(members(position.placed & layout.of_digit[digit]))
    while closed and placed:
        best = max(placed, key=lambda each: (layout.rivals[each] & closed).bit_count())
        if not layout.rivals[best] & closed:
            break
        blockers |= 1 << best
        closed &= ~layout.rivals[best]
    symbol = layout.symbols[digit]
    lines = [f"{layout.cell_names(place)} is the only place for {symbol} in {house.name}."]
    if blockers:
        others = f"the {symbol}{'s' if blockers.bit_count() > 1 else ''} at {layout.cell_names(blockers)}"
        lines.append(f"Its other empty cells {'have lost it or ' if closed else ''}see {others}.")
    return Step(Technique.HIDDEN_SINGLE, house, tuple(lines), place, area=house.area, on=blockers)


def naked_singles(position: Position) -> Iterator[Step]:
    layout = position.layout
    for cell, mask in enumerate(position.masks):
        if mask.bit_count() == 1:
            last = mask << cell * layout.size
            missing, names, seen = layout.all_digits & ~mask, [], 0
            for group in layout.groups:
                there = position.placed & group.area & layout.with_digits(missing) if last & group.area else 0
                if there:
                    missing &= ~layout.digits(there)
                    names.append(group.name)
                    seen |= there
            lines = [f"{layout.cell_name(cell)} can only be {layout.digit_names(last)}."]
            if not missing:
                lines.append(f"Every other digit is already in {listed(names, 'or')}.")
            house = next(house for house in layout.houses if house.area & last)
            yield Step(Technique.NAKED_SINGLE, house, tuple(lines), last, on=seen)


def locked_candidates(position: Position, boxes: bool) -> Iterator[Step]:
    layout = position.layout
    for house in layout.houses:
        if (house.kind == "box") != boxes:
            continue
        for places in position.places(house):
            if places.bit_count() < 2 or not (victims := layout.common_rivals(places) & position.alive):
                continue
            digit, cells = layout.digit_names(places), layout.cell_names(places, "or")
            other = layout.group_of(places | victims)
            technique, also = Technique.LOCKED, ""
            if other:
                also = f", within {other.name}"
                if other in layout.houses and (other.kind == "box") != boxes:
                    technique = Technique.POINTING if boxes else Technique.CLAIMING
            lines = (
                f"In {house.name}, {digit} must be at {cells}{also}.",
                sentence(f"so {layout.deny(victims)}"),
            )
            area = union(each.area for each in (house, other) if each)
            yield Step(technique, house, lines, 0, victims, area, places)
