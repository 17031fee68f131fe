"""A rating on Sudoku Explainer's scale: that of the hardest step, if the easiest is always taken.

Its order of techniques is not ours, and it lacks some of ours, so a rating takes a path of its own.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from puzzles.sudoku.path import Tutor
from puzzles.sudoku.techniques import catalogue, singles, uniqueness
from puzzles.sudoku.techniques.catalogue import claiming, fish, hidden, naked, pointing
from puzzles.sudoku.techniques.chains import chains
from puzzles.sudoku.techniques.links import Kind
from puzzles.sudoku.techniques.position import Position, union
from puzzles.sudoku.techniques.sets import als_xz
from puzzles.sudoku.techniques.step import Finder, Step, Technique

HIGHEST = 12.0  # where only a full search gets further

_STRINGS = {Technique.SKYSCRAPER: 0.0, Technique.KITE: 0.1, Technique.TURBOT_FISH: 0.2}


class _Rung(NamedTuple):
    least: float
    finder: Finder
    more: Callable[[Step], float] = lambda step: 0.0


def _for_length(step: Step) -> float:
    """A tenth for each of the marks 4, 6, 8, 12, 16, 24, … that a chain passes. A loop starts lower."""
    length = step.length - 2 if step.technique is Technique.LOOP else step.length
    return sum(length > mark << doubling for mark in (4, 6) for doubling in range(12)) / 10


def _for_cases(step: Step) -> float:
    return HIGHEST if step.technique is Technique.FORCING_SEARCH else _for_length(step) + step.depth / 2


def _direct(finder: Finder) -> Finder:
    """The steps that give a hidden single at once."""

    def find(position: Position) -> Iterator[Step]:
        return (step for step in finder(position) if catalogue.frees_a_single(position, step, naked=False))

    return find


def _ladder(tutor: Tutor) -> list[_Rung]:
    strings = partial(chains, kinds=Kind.HOUSE | Kind.GROUPED, one_digit=True)
    forcing = tutor.forcing
    return [
        _Rung(1.0, singles.full_houses),
        _Rung(1.2, catalogue.box_singles),
        _Rung(1.5, catalogue.line_singles),
        _Rung(1.7, _direct(pointing)),
        _Rung(1.9, _direct(claiming)),
        _Rung(2.0, _direct(hidden[2])),
        _Rung(2.3, singles.naked_singles),
        _Rung(2.4, forcing.rule),
        _Rung(2.5, _direct(hidden[3])),
        _Rung(2.6, pointing),
        _Rung(2.8, claiming),
        _Rung(3.0, naked[2]),
        _Rung(3.2, fish[2]),
        _Rung(3.4, hidden[2]),
        _Rung(3.6, naked[3]),
        _Rung(3.8, fish[3]),
        _Rung(4.0, hidden[3]),
        _Rung(4.0, catalogue.two_strings, lambda step: _STRINGS.get(step.technique, 0.2)),
        _Rung(4.2, catalogue.xy_wings),
        _Rung(4.3, catalogue.grouped_strings),
        _Rung(4.4, catalogue.xyz_wings),
        _Rung(4.5, uniqueness.unique_rectangles),
        _Rung(5.0, naked[4]),
        _Rung(5.2, fish[4]),
        _Rung(5.4, hidden[4]),
        _Rung(5.4, partial(strings, kinds=Kind.HOUSE, longest=3)),
        _Rung(5.5, partial(als_xz, smaller=1, larger=3)),  # the WXYZ-wing
        _Rung(5.6, uniqueness.bug),
        _Rung(5.7, partial(strings, longest=3)),
        _Rung(6.3, partial(als_xz, smaller=1, larger=4)),
        _Rung(6.6, catalogue.x_chains, _for_length),
        _Rung(6.6, catalogue.xy_chains, _for_length),
        _Rung(7.0, catalogue.mixed_chains, _for_length),
        _Rung(7.5, forcing.nishio, _for_length),
        _Rung(8.0, partial(forcing.chains, simple=True), _for_length),
        _Rung(8.5, forcing.chains, _for_length),
        _Rung(8.5, forcing.cases, _for_cases),
    ]


def rate(tutor: Tutor) -> float | None:
    """None unless the puzzle has one solution."""
    if not tutor.start.unique:
        return None
    position, rating, ladder = tutor.start, 1.0, _ladder(tutor)
    while position.alive and rating < HIGHEST:
        easiest, steps = _easiest(position, ladder, rating)
        rating = max(rating, easiest)
        position = position.after(union(s.placements for s in steps), union(s.eliminations for s in steps))
    return round(min(rating, HIGHEST), 1)


def _easiest(position: Position, ladder: list[_Rung], enough: float) -> tuple[float, list[Step]]:
    """The lowest rating of a step, or any that is low enough; and steps that are no harder."""
    lowest = float("inf")
    found: list[tuple[float, Step]] = []
    for rung in ladder:
        if lowest <= max(rung.least, enough) or (found and rung is ladder[-1]):
            break
        position.progress(None)
        found += [
            (rung.least + rung.more(step), step) for step in catalogue.shortest(rung.finder(position), None)
        ]
        lowest = min((rating for rating, _ in found), default=lowest)
    return lowest, [step for rating, step in found if rating <= max(lowest, enough)]
