"""Clusters of one digit, joined by houses that have two places for it, and so true in alternation."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from puzzles.sudoku.techniques.position import Position, members, union
from puzzles.sudoku.techniques.step import Arrow, Step, Technique


class _Cluster(NamedTuple):
    colours: tuple[int, int]
    rivals: tuple[int, int]  # what is false if that colour is true
    arrows: tuple[Arrow, ...]


def _clusters(position: Position, candidates: int) -> Iterator[_Cluster]:
    layout = position.layout
    pairs = [pair for house in layout.houses if (pair := candidates & house.area).bit_count() == 2]
    while pairs:
        colours, arrows = [pairs[0] & -pairs[0], 0], []
        while joined := [pair for pair in pairs if pair & union(colours)]:
            for pair in joined:
                pairs.remove(pair)
                if new := pair & ~union(colours):
                    colours[bool(pair & colours[0])] |= new
                    arrows.append(Arrow(pair ^ new, new, True))
        one, other = (
            union(layout.rivals[each] for each in members(colour)) & candidates for colour in colours
        )
        yield _Cluster((colours[0], colours[1]), (one, other), tuple(arrows))


def _described(position: Position, cluster: _Cluster) -> str:
    one, other = map(position.layout.cell_names, cluster.colours)
    return f"{position.layout.digit_names(cluster.colours[0])} is either at {one}, or else at {other}"


def simple_colouring(position: Position) -> Iterator[Step]:
    layout = position.layout
    for candidates in position.by_digit:
        for cluster in _clusters(position, candidates):
            one, other = cluster.colours
            findings = [
                (colour, f"But {layout.cell_names(colour & rivals)} clash, so")
                for colour, rivals in zip(cluster.colours, cluster.rivals, strict=True)
                if colour & rivals
            ]
            if trapped := cluster.rivals[0] & cluster.rivals[1] & ~one & ~other:
                findings.append((trapped, "Either way,"))
            for victims, lead in findings:
                lines = f"The {_described(position, cluster)}.", f"{lead} {layout.deny(victims)}."
                where = position.digit_of(one)
                yield Step(Technique.COLOURING, where, lines, 0, victims, 0, one, other, 0, cluster.arrows)


def multi_colouring(position: Position) -> Iterator[Step]:
    layout = position.layout
    for candidates in position.by_digit:
        for this, that in permutations(_clusters(position, candidates), 2):
            for side, colour in enumerate(this.colours):
                clashing = [at for at in (0, 1) if this.rivals[side] & that.colours[at]]
                if not clashing:
                    continue
                names = layout.cell_names(colour)
                if len(clashing) == 2:
                    victims, why = colour, f"Putting it at {names} would clash with both of these, so"
                else:
                    (at,) = clashing
                    victims = this.rivals[1 - side] & that.rivals[1 - at] & ~colour & ~that.colours[at]
                    why = (
                        f"It cannot be both at {names} and at {layout.cell_names(that.colours[at])}. "
                        "One of the other two colours is true, so"
                    )
                if victims:
                    lines = (
                        f"The {_described(position, this)}.",
                        f"Also, {_described(position, that)}.",
                        f"{why} {layout.deny(victims)}.",
                    )
                    yield Step(
                        Technique.MULTI_COLOURING,
                        position.digit_of(colour),
                        lines,
                        eliminations=victims,
                        on=this.colours[1 - side] | that.colours[1 - clashing[0]],
                        off=colour | that.colours[clashing[0]],
                        arrows=this.arrows + that.arrows,
                    )
