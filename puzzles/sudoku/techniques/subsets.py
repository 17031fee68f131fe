"""So many things that fit in just as many places: naked and hidden subsets, and fish."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from puzzles.sudoku.techniques.position import House, Position, members, tight_sets, union
from puzzles.sudoku.techniques.step import Step, Technique
from solvers.wording import listed, sentence

_NAKED = {2: Technique.NAKED_PAIR, 3: Technique.NAKED_TRIPLE, 4: Technique.NAKED_QUAD}
_HIDDEN = {2: Technique.HIDDEN_PAIR, 3: Technique.HIDDEN_TRIPLE, 4: Technique.HIDDEN_QUAD}
_FISH = {2: Technique.X_WING, 3: Technique.SWORDFISH, 4: Technique.JELLYFISH}
_FINNED = {2: Technique.FINNED_X_WING, 3: Technique.FINNED_SWORDFISH, 4: Technique.FINNED_JELLYFISH}
_SASHIMI = {2: Technique.SASHIMI_X_WING, 3: Technique.SASHIMI_SWORDFISH, 4: Technique.SASHIMI_JELLYFISH}
_FIN_LINES = 2  # fins lie in one box, beside a line of the fish


def naked_subsets(position: Position, count: int) -> Iterator[Step]:
    layout = position.layout
    for group in layout.groups:
        for chosen, digits in tight_sets([position.masks[cell] for cell in group.cells], count, count):
            subset = position.alive & layout.area(group.cells[index] for index in chosen)
            rivals = (layout.common_rivals(subset & layout.of_digit[digit]) for digit in members(digits))
            if victims := union(rivals) & position.alive & ~subset:
                text = (
                    f"In {group.name}, {layout.cell_names(subset)} must share {layout.digit_names(subset)}."
                )
                lines = text, sentence(f"so {layout.deny(victims)}")
                yield Step(_NAKED[count], group, lines, 0, victims, group.area, subset)


def hidden_subsets(position: Position, count: int) -> Iterator[Step]:
    layout = position.layout
    for house in layout.houses:
        places = position.places(house)
        for chosen, _ in tight_sets([each >> digit for digit, each in enumerate(places)], count, count):
            subset = union(places[digit] for digit in chosen)
            if victims := position.alive & layout.area(layout.cells(subset)) & ~subset:
                text = (
                    f"In {house.name}, {layout.digit_names(subset)} fit only at {layout.cell_names(subset)}."
                )
                lines = text, sentence(f"so {layout.deny(victims)}")
                yield Step(_HIDDEN[count], house, lines, 0, victims, house.area, subset)


def fish(position: Position, count: int, finned: bool = False) -> Iterator[Step]:
    houses = position.layout.houses
    rows, columns = ([house for house in houses if house.kind == kind] for kind in ("row", "column"))
    for candidates in position.by_digit:
        position.progress(None)
        for bases, covers in ((rows, columns), (columns, rows)):
            crossed = [
                union(1 << at for at, cover in enumerate(covers) if line & cover.area) if line else 0
                for line in (candidates & base.area for base in bases)
            ]
            for chosen, reached in tight_sets(crossed, count, count + _FIN_LINES if finned else count):
                if (reached.bit_count() > count) == finned:
                    lines = [covers[at] for at in members(reached)]
                    yield from _covered(position, candidates, [bases[at] for at in chosen], lines)


def _covered(position: Position, candidates: int, bases: list[House], crossed: list[House]) -> Iterator[Step]:
    """The fish with these base lines. The crossed lines that are left out of the cover hold the fins."""
    layout, count = position.layout, len(bases)
    base_area = union(base.area for base in bases)
    inside = candidates & base_area
    outside = candidates & union(line.area for line in crossed) & ~base_area
    seen = {line: outside & ~line.area & layout.common_rivals(inside & line.area) for line in crossed}
    for spare in combinations([line for line in crossed if seen[line]], max(0, len(crossed) - count)):
        victims = outside
        for line in spare:
            victims &= seen[line]
        if not victims:
            continue
        fins = inside & union(line.area for line in spare)
        body, digit = inside & ~fins, layout.digit_names(inside)
        text = f"In {_names(bases)}, {digit} fits only in {_names([c for c in crossed if c not in spare])}"
        if fins:
            whole = all((body & base.area).bit_count() > 1 for base in bases)
            technique = (_FINNED if whole else _SASHIMI)[count]
            lines = (
                f"{text}, or at {layout.cell_names(fins, 'or')}.",
                f"Unless a fin is {digit}, that takes all the {digit}s of those {crossed[0].kind}s.",
                f"Either way, {layout.deny(victims)}.",
            )
        else:
            technique = _FISH[count]
            lines = (
                f"{text}.",
                f"That takes all the {digit}s of those {crossed[0].kind}s.",
                f"So {layout.deny(victims)}.",
            )
        yield Step(technique, position.digit_of(body), lines, 0, victims, base_area, body, extra=fins)


def _names(lines: Sequence[House]) -> str:
    return f"{lines[0].kind}s {listed([line.name.split()[-1] for line in lines])}"
