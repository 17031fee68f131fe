"""ALS-XZ: two almost locked sets, of which only one can hold the digit x, and which both have z.

It is a chain of two links. Pairing the sets directly finds every one, where the search of `chains` would
keep only one way between the same two ends.
"""

from collections.abc import Iterator

from puzzles.sudoku.techniques.chains import step_of
from puzzles.sudoku.techniques.links import Kind, Link, almost_locked_sets
from puzzles.sudoku.techniques.position import House, Position, members
from puzzles.sudoku.techniques.step import Step


class _Set:
    def __init__(self, position: Position, house: House, whole: int) -> None:
        layout = position.layout
        self.whole, self.digits = whole, layout.digits(whole)
        self.count = self.digits.bit_count() - 1
        self.house = house if self.count > 1 else None
        self.parts = {digit: whole & layout.of_digit[digit] for digit in members(self.digits)}
        self.seen = 0  # the candidates that see all of their digit in the set
        for digit, part in self.parts.items():
            self.seen |= layout.common_rivals(part) & position.by_digit[digit]

    def link(self, false: int, true: int) -> Link:
        kind = Kind.SET if self.house else Kind.CELL
        return Link(self.parts[false], self.parts[true], kind, self.house, self.whole)


def als_xz(position: Position, smaller: int = 8, larger: int = 8) -> Iterator[Step]:
    """Of sets with at most so many cells; the fewest cells first."""
    sets = [_Set(position, *each) for each in almost_locked_sets(position, largest=larger)]
    pairs = []
    for at, one in enumerate(sets):
        if one.count > smaller:
            break
        position.progress(None)
        pairs += [
            (one, other)
            for other in sets[at + 1 :]
            if one.seen & other.whole and other.seen & one.whole and not one.whole & other.whole
        ]
    for one, other in sorted(pairs, key=lambda pair: pair[0].count + pair[1].count):
        common = list(members(one.digits & other.digits))
        restricted = [digit for digit in common if not other.parts[digit] & ~one.seen]
        for z in restricted[1:2] or (common if restricted else ()):
            x, victims = restricted[0], one.seen & other.seen & position.by_digit[z]
            promising = z != x and (victims or z in restricted)
            if promising and (step := step_of(position, [one.link(z, x), other.link(x, z)])):
                yield step
