"""Every step that any finder offers is checked against the solutions, not only the step that is taken."""

import random
from dataclasses import replace

import pytest

from puzzles.sudoku import practice
from puzzles.sudoku.generate import Recipe
from puzzles.sudoku.model import Puzzle, classic
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.path import Tutor, opening
from puzzles.sudoku.rating import rate
from puzzles.sudoku.rules import KINDS
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.techniques import catalogue, uniqueness
from puzzles.sudoku.techniques.position import union
from puzzles.sudoku.techniques.step import Technique
from solvers.errors import ParameterError
from tests.sudokus import example, random_puzzle, random_rule

# From `satgui generate sudoku --technique`.
NEEDING = {
    "pointing": "98...2.4..5.7...9...24....7.9.5.......69.71.......4.7.3....64...4...5.1..6.3...25",
    "claiming": "..8..6.247..9..6....3..8..5.3.4........7.2........3.1.4..5..3....7..1..239.6..5..",
    "naked-pair": ".97..3.21........84..8....53.65..1...74...28...9..83.77....1..29........12.3..76.",
    "hidden-pair": "....6.....529...8....3...72..4..8.53.1.....9.73.6..8..58...4....7...634.....5....",
    "naked-triple": "..27.3.4.7.....89....95.....7.24......1...3......75.8.....92....46.....8.3.4.65..",
    "hidden-triple": "4.7.1.3..6.5..4....3..9...........2171.....9335...........2..3....7..4.9..6.3.2.5",
    "x-wing": ".....43.......765.4.1.2....9.6.7..1.2..8.5..6.4..6.7.5....5.1.8.827.......46.....",
    "swordfish": "..3.....27..2...9.42..8.5.....5.8.21....7....65.9.3.....7.9..85.4...6..95.....4..",
    "skyscraper": "8...6....42.3.18...15...7......5..4....4.8....9..1......2...53...85.9.14....3...6",
    "two-string-kite": "...6.3.7..5.....8.7.14...658..7.....3...4...7.....5..654...96.8.6.....2..3.2.6...",
    "turbot-fish": ".8....7.1.....694....5...269..3..4...3.6.7.9...2..9..362...4....918.....4.8....7.",
    "empty-rectangle": ".9...1.42.5......1...75.9..2...49....1.2.8.7....17...9..7.63...9......3.34.8...5.",
    "finned-x-wing": "..3.......765...2...28..6.5.....4.16.4.....3.26.3.....7.8..93...1...257.......1..",
    "sashimi-x-wing": ".6...42....3...8..4...8..95..41..3.7.........1.9..25..94..6...3..2...9....54...8.",
    "xy-wing": "93...8.2....1.....1..9478..6..4...3.....1.....2...5..9..1574..6.....1....9.8...57",
    "xyz-wing": "...53...4.8...1..2..2...7..8....514...56.83...264....8..9...4..2..7...6.6...53...",
    "w-wing": "...98.3....315..4.7.1..2........3..9.25...63.6..7........4..1.6.1..394....7.15...",
    "simple-colouring": ".196....8.5..8.7..2...31..91.6......8..3.6..5......4.69..26...1..5.1..6.4....738.",
    "multi-colouring": "...5.63......7..49.2.....6.29...4..5.1.3.9.7.7..1...96.8.....2.46..3......94.1...",
    "unique-rectangle": "..3..2..1.62....7..41...2.8..716..8....7.4....5..237..6.8...35..7....46.2..6..8..",
    "hidden-rectangle": "9.7.6..4......3...43.8.9.....9.512...4.....7...679.5.....6.2.53...9......6..3.1.8",
    "bug-1": ".87.64.....32.79..2.9...67..9...6..3..4...8..3..5...9..46...2.8..56.97.....48.56.",
}


def board(name):
    return Puzzle(classic(), bytes(int(digit) for digit in NEEDING[name].replace(".", "0")))


def possible(puzzle):
    """The candidates that some solution has, and those that all have."""
    layout, some, every = opening(puzzle, False).layout, 0, -1
    found = list(solutions(puzzle, 3000))
    assert 0 < len(found) < 3000
    for solution in found:
        true = layout.from_pairs(enumerate(solution))
        some, every = some | true, every & true
    return some, every


def check(steps, position, some, every):
    for step in steps:
        assert (
            step.placements | step.eliminations
            and not (step.placements | step.eliminations) & ~position.alive
        )
        assert not step.eliminations & some and not step.placements & ~every, step
        assert all(line.endswith(".") for line in step.lines)


@pytest.mark.parametrize("name", NEEDING)
def test_the_path_names_the_technique_and_all_else_on_offer_is_sound(name):
    tutor = Tutor.of(board(name))
    moves = list(tutor.path())
    assert moves[-1].result.placed == tutor.solution
    position = next(move.position for move in moves if move.step.technique is practice.TECHNIQUES[name])
    for finder in catalogue.NAMED:
        check(finder(position), position, tutor.solution, tutor.solution)


def with_rules(kinds, size, rng):
    """Random rules, and givens from one of their solutions until few solutions are left."""
    while True:
        rules = classic(size)
        for kind in kinds:
            rules = rules.with_rules([random_rule(kind, rules, rng)])
        puzzle = Puzzle(rules, bytes(rules.cells))
        for solution in solutions(puzzle, 1):
            for cell in rng.sample(range(rules.cells), rules.cells):
                if len(list(solutions(puzzle, 4))) < 4:
                    return puzzle
                puzzle = puzzle.with_givens({cell: solution[cell]})


@pytest.mark.parametrize("kind", KINDS.values(), ids=lambda kind: kind.keyword)
def test_under_any_rule_the_path_finds_just_what_is_forced(kind):
    puzzle = with_rules([kind], 6, random.Random(kind.keyword))
    some, every = possible(puzzle)
    tutor = Tutor.of(puzzle)
    position = tutor.start
    for finder in catalogue.BASICS | catalogue.PATTERNS:
        check(finder(position), position, some, every)
    for move in tutor.path():
        check([move.step], move.position, some, every)
        position = move.result
    assert (position.placed, position.placed | position.alive) == (every, some)


def test_a_region_that_is_a_row_counts_once():
    position = opening(Puzzle(classic(5), bytes([0, 0, 1, 2, 3, *[0] * 20])), False)
    assert not list(catalogue.fish[2](position))


@pytest.mark.parametrize("seed", range(3))
def test_chains_are_sound_on_jigsaws_with_several_solutions(seed):
    puzzle = random_puzzle(seed, 6, 0.3, jigsaw=True, killer=seed % 3 == 0)
    position = opening(puzzle, False)
    check((step for finder in catalogue.CHAINS for step in finder(position)), position, *possible(puzzle))


@pytest.mark.parametrize(
    ("name", "finder"),
    [
        ("unique-rectangle", uniqueness.unique_rectangles),
        ("hidden-rectangle", uniqueness.hidden_rectangles),
        ("bug-1", uniqueness.bug),
    ],
)
def test_uniqueness_is_used_only_where_it_is_sound(name, finder):
    puzzle = board(name)
    move = next(move for move in Tutor.of(puzzle).path() if move.step.technique is practice.TECHNIQUES[name])
    steps, position = list(finder(move.position)), move.position
    assert steps and not list(finder(replace(position, unique=False)))
    # A cage over one corner of each pattern tells the two solutions apart.
    cells = {position.layout.cells(step.area)[0] for step in steps}
    spare = puzzle.given_cells[0]
    cages = [Cage({cell, spare}) for cell in cells]
    layout = opening(Puzzle(classic().with_rules(cages), puzzle.givens), True).layout
    assert (
        union(step.area for step in finder(replace(position, layout=layout))) & union(s.area for s in steps)
        == 0
    )


@pytest.mark.parametrize(("name", "rating"), [("x-wing", 3.2), ("swordfish", 3.8), ("xy-wing", 4.2)])
def test_the_rating_is_that_of_the_hardest_step(name, rating):
    assert rate(Tutor.of(board(name))) == rating


def test_only_a_unique_puzzle_has_a_rating():
    assert rate(Tutor.of(example("easy"))) <= 2.3
    assert rate(Tutor.of(random_puzzle(1, 6, 0.1))) is None


def test_a_puzzle_is_made_to_practise_a_technique():
    puzzle = practice.needing(Technique.SKYSCRAPER, Recipe(), seed=5)
    tutor = Tutor.of(puzzle)
    used = {move.step.technique for move in tutor.path()}
    assert tutor.start.unique and Technique.SKYSCRAPER in used and Technique.XY_WING not in used
    assert puzzle == practice.needing(Technique.SKYSCRAPER, Recipe(), seed=5)


def test_a_technique_that_the_board_cannot_need_is_refused(monkeypatch):
    monkeypatch.setattr(practice, "_CELLS_TRIED", 300)
    with pytest.raises(ParameterError, match="Jellyfish"):
        practice.needing(Technique.JELLYFISH, Recipe(size=4), seed=1)
