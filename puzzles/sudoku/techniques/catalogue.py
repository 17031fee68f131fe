"""The order in which a person would try the techniques."""

from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile

from puzzles.sudoku.techniques import colouring, singles, subsets, uniqueness
from puzzles.sudoku.techniques.chains import chains, w_wings
from puzzles.sudoku.techniques.links import Kind
from puzzles.sudoku.techniques.position import Position, members
from puzzles.sudoku.techniques.sets import als_xz
from puzzles.sudoku.techniques.step import Finder, Step, Technique

_COMPARED = 12  # steps of one kind, of which the most useful is taken


def named(finder: Finder, *techniques: Technique) -> Finder:
    """Only the finder's steps with one of these shapes."""
    return lambda position: (step for step in finder(position) if step.technique in techniques)


two_strings = partial(chains, kinds=Kind.HOUSE, longest=2, one_digit=True)
grouped_strings = partial(chains, kinds=Kind.HOUSE | Kind.GROUPED, longest=2, one_digit=True)
xy_wings = named(partial(chains, kinds=Kind.CELL, longest=3), Technique.XY_WING)
xyz_wings = named(partial(als_xz, smaller=1, larger=2), Technique.XYZ_WING)
x_chains = partial(chains, kinds=Kind.HOUSE, one_digit=True)
xy_chains = partial(chains, kinds=Kind.CELL)
mixed_chains = partial(chains, kinds=Kind.CELL | Kind.HOUSE)
grouped_chains = partial(chains, kinds=Kind.CELL | Kind.HOUSE | Kind.GROUPED)
set_chains = partial(chains, kinds=~Kind(0), longest=6)
box_singles, line_singles = (partial(singles.hidden_singles, boxes=boxes) for boxes in (True, False))
pointing, claiming = (partial(singles.locked_candidates, boxes=boxes) for boxes in (True, False))
naked, hidden, fish, finned = (
    {count: partial(finder, count=count) for count in (2, 3, 4)}
    for finder in (
        subsets.naked_subsets,
        subsets.hidden_subsets,
        subsets.fish,
        partial(subsets.fish, finned=True),
    )
)

# Each finder, with the names of what it is the first to find. Singles need no practice.
Stage = dict[Finder, tuple[Technique, ...]]
SINGLES: Stage = {
    singles.full_houses: (),
    box_singles: (),
    line_singles: (),
    singles.naked_singles: (),
}
BASICS: Stage = {
    pointing: (Technique.POINTING,),
    claiming: (Technique.CLAIMING,),
    naked[2]: (Technique.NAKED_PAIR,),
    hidden[2]: (Technique.HIDDEN_PAIR,),
    naked[3]: (Technique.NAKED_TRIPLE,),
    hidden[3]: (Technique.HIDDEN_TRIPLE,),
    naked[4]: (Technique.NAKED_QUAD,),
    hidden[4]: (Technique.HIDDEN_QUAD,),
}
PATTERNS: Stage = {
    fish[2]: (Technique.X_WING,),
    fish[3]: (Technique.SWORDFISH,),
    fish[4]: (Technique.JELLYFISH,),
    two_strings: (Technique.SKYSCRAPER, Technique.KITE, Technique.TURBOT_FISH),
    named(grouped_strings, Technique.EMPTY_RECTANGLE, Technique.KITE): (Technique.EMPTY_RECTANGLE,),
    finned[2]: (Technique.FINNED_X_WING, Technique.SASHIMI_X_WING),
    xy_wings: (Technique.XY_WING,),
    xyz_wings: (Technique.XYZ_WING,),
    w_wings: (Technique.W_WING,),
    colouring.simple_colouring: (Technique.COLOURING,),
    colouring.multi_colouring: (Technique.MULTI_COLOURING,),
    uniqueness.unique_rectangles: (Technique.UNIQUE_RECTANGLE,),
    uniqueness.hidden_rectangles: (Technique.HIDDEN_RECTANGLE,),
    uniqueness.avoidable_rectangles: (Technique.AVOIDABLE_RECTANGLE,),
    uniqueness.bug: (Technique.BUG,),
    finned[3]: (Technique.FINNED_SWORDFISH, Technique.SASHIMI_SWORDFISH),
    finned[4]: (Technique.FINNED_JELLYFISH, Technique.SASHIMI_JELLYFISH),
}
CHAINS: Stage = {
    x_chains: (Technique.X_CHAIN,),
    xy_chains: (Technique.XY_CHAIN, Technique.REMOTE_PAIR),
    mixed_chains: (Technique.AIC, Technique.LOOP),
    grouped_chains: (Technique.GROUPED_AIC,),
    als_xz: (Technique.ALS_XZ,),
    set_chains: (Technique.ALS_CHAIN,),
}
NAMED = SINGLES | BASICS | PATTERNS | CHAINS


def shortest(steps: Iterator[Step], most: int | None = _COMPARED) -> list[Step]:
    """A finder's first steps, as far as they are equally short."""
    found = list(islice(steps, 1))
    return found + list(islice(takewhile(lambda step: step.length == found[0].length, steps), most))


def best(position: Position, finder: Finder) -> Step | None:
    """Of the finder's shortest steps, the one that helps most."""
    steps = finder(position)
    if finder in SINGLES:
        return next(steps, None)
    return max(shortest(steps), key=partial(_worth, position), default=None)


def _worth(position: Position, step: Step) -> tuple[bool, int, int]:
    used = (step.on | step.off | step.extra).bit_count()
    return bool(step.placements) or frees_a_single(position, step), -used, step.eliminations.bit_count()


def frees_a_single(position: Position, step: Step, naked: bool = True) -> bool:
    layout, left = position.layout, position.alive & ~step.eliminations
    for victim in members(step.eliminations):
        cell, digit = divmod(victim, layout.size)
        areas = [house.area & layout.of_digit[digit] for house in layout.houses if cell in house.cells]
        if any(
            (left & area).bit_count() == 1 for area in ([*areas, layout.of_cell[cell]] if naked else areas)
        ):
            return True
    return False
