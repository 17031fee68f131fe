import random
from dataclasses import replace
from functools import cache

import pytest

from puzzles.sudoku import check, formats
from puzzles.sudoku.encode import DEFAULT, STRONG, encode
from puzzles.sudoku.model import NO_REGION, Puzzle, boxed, classic, empty
from puzzles.sudoku.rules import KINDS, explanations
from solvers.cdcl.incremental import Solver
from tests.sudokus import all_solutions, full_board, random_puzzle, random_rule

every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)

BOARD = """
    1 2 3 4 5 6 7 8 9
    4 5 6 7 8 9 1 2 3
    7 8 9 1 2 3 4 5 6
    2 3 4 5 6 7 8 9 1
    5 6 7 8 9 1 2 3 4
    8 9 1 2 3 4 5 6 7
    3 4 5 6 7 8 9 1 2
    6 7 8 9 1 2 3 4 5
    9 1 2 3 4 5 6 7 8
"""
# Each rule's meaning, worked out on the board above: one that holds, and one that nearly does.
MEANINGS = [
    ("cage 7 r1c1 r1c2 r2c1", "cage 8 r1c1 r1c2 r2c1"),
    ("cage 0 r1c1 r9c9", "cage 0 r1c4 r2c1"),
    ("extra-region r1c1 r2c2 r3c3", "extra-region r1c1 r3c4"),
    ("clone r1c1 r1c2 r2c7 r2c8", "clone r1c1 r1c2 r2c8 r2c7"),
    ("quadruple 4 4 r3c7 r3c8 r4c3 r4c4", "quadruple 4 4 r1c1 r1c2 r2c1 r2c2"),
    ("thermometer r1c1 r1c2 r2c2", "thermometer r1c4 r2c1"),
    ("slow-thermometer r1c4 r2c1 r2c2", "slow-thermometer r1c2 r1c1"),
    ("arrow r2c2 r1c2 r1c3", "arrow r2c2 r1c2 r1c1"),
    ("arrow r1c2 r2c2 r3c1 pill r1c1 r1c2", "arrow r1c2 r2c2 r3c1 pill r1c2 r1c1"),
    ("double-arrow r1c1 r1c2 r1c3 r1c4", "double-arrow r1c1 r1c2 r1c3"),
    ("between r2c2 r1c3 r1c2", "between r2c1 r1c4 r1c2"),
    ("palindrome r3c4 r2c5 r2c7", "palindrome r3c4 r2c5 r2c8"),
    ("renban r1c3 r2c2 r2c1 r1c3", "renban r1c1 r1c2 r2c1"),
    ("nabner r1c1 r2c1 r3c1", "nabner r1c2 r2c2 r1c3"),
    ("whisper 5 r2c6 r2c7 r1c7", "whisper 5 r1c1 r2c2"),
    ("region-sum r1c1 r1c3 r1c4 r2c1", "region-sum r1c1 r1c4 r1c3"),
    ("zipper r1c1 r1c2 r2c2 r1c3 r1c4", "zipper r1c1 r1c2 r2c3 r1c3 r1c4"),
    ("entropic r1c3 r1c4 r2c4 r3c4", "entropic r1c3 r1c4 r2c3"),
    ("modular r1c1 r1c2 r1c3 r1c4", "modular r1c1 r1c2 r2c1"),
    ("white-dot 3 r1c1 r2c1", "white-dot 1 r1c1 r2c1"),
    ("black-dot 2 r1c1 r1c2", "black-dot 3 r1c1 r1c2"),
    ("x r2c6 r2c7", "x r1c2 r1c3"),
    ("v r1c2 r1c3", "v r2c6 r2c7"),
    ("odd r1c1", "odd r1c2"),
    ("even r1c2", "even r1c1"),
    ("maximum r3c3", "maximum r3c2"),
    ("maximum r3c2\nmaximum r3c3", "maximum r3c2\nminimum r4c1"),
    ("minimum r1c1", "minimum r1c2"),
    ("allowed 1 7 r1c1", "allowed 2 7 r1c1"),
    ("column-indexer r1c5", "column-indexer r2c1"),
    ("row-indexer r2c1\nrow-indexer r4c1", "row-indexer r1c2"),
    ("box-indexer r2c2", "box-indexer r1c4"),
    ("little-killer 15 r1c3 down-left", "little-killer 15 r1c3 down-right"),
    ("sandwich 35 r1c1 right\nsandwich 0 r2c9 left", "sandwich 2 r2c1 right"),
    ("x-sum 22 r2c1 right", "x-sum 22 r2c9 left"),
    ("skyscraper 6 r2c1 right", "skyscraper 6 r2c9 left"),
    ("disjoint-groups", "falling-diagonal"),
    ("anti-knight", "rising-diagonal"),
    ("anti-king", "non-consecutive"),
]


@cache
def boards_of(puzzle):
    return all_solutions(puzzle)


def models(puzzle, options):
    encoding = encode(puzzle, options)
    return sorted(map(encoding.decode, Solver(encoding.formula).models(over=puzzle.size**3)))


def obeying(rules, boards):
    return [board for board in boards if all(rule.holds(rules, board) for rule in rules.extras)]


@pytest.mark.parametrize(("true", "false"), MEANINGS, ids=[true.split()[0] for true, _ in MEANINGS])
def test_meanings(true, false):
    for text, expected in ((true, True), (false, False)):
        (puzzle,) = formats.parse(f"satgui sudoku 2\ngivens{BOARD}{text}")
        assert check.is_solution(puzzle, puzzle.givens) == expected
        assert bool(check.clashes(puzzle.rules, puzzle.givens)) != expected


@pytest.mark.parametrize(
    ("negative", "dot"), [("non-consecutive", "black-dot"), ("all-black-dots", "white-dot"), ("all-xv", "x")]
)
def test_a_negative_rule_spares_marked_edges(negative, dot):
    board, rule, plain = full_board(6, random.Random(1)), KINDS[negative](), classic(6)
    edges = [clash.cells for clash in check.clashes(plain.with_rules([rule]), board)]
    dots = [KINDS[dot](edge, KINDS[dot].usual(6)) for edge in edges]
    assert rule.holds(plain.with_rules(dots), board)
    assert not rule.holds(plain.with_rules(dots[1:]), board)


@every_kind
def test_the_models_are_the_boards_that_obey_it(kind):
    rng = random.Random(kind.keyword)
    for start in (empty(classic(4)), random_puzzle(4, 6, 0.3), random_puzzle(1, 5, 0.3)):
        for options in (DEFAULT, STRONG):
            rules = start.rules.with_rules([random_rule(kind, start.rules, rng)])
            assert models(replace(start, rules=rules), options) == obeying(rules, boards_of(start))


@every_kind
def test_a_clash_is_never_early_or_late(kind):
    rng, boards = random.Random(kind.keyword), boards_of(empty(classic(4)))
    for _ in range(4):
        rules = classic(4).with_rules([random_rule(kind, classic(4), rng)])
        good = set(obeying(rules, boards))
        for board in [*good][:20] + rng.sample(boards, 20):
            assert bool(check.clashes(rules, board)) == (board not in good)
            some = [digit if rng.random() < 0.5 else 0 for digit in board]
            if board in good:
                table = check.candidates(rules, some)
                assert not check.clashes(rules, some)
                assert all(some[cell] or table[cell, digit - 1] for cell, digit in enumerate(board))


@pytest.mark.parametrize("seed", range(25))
def test_rules_combine(seed):
    rng, start = random.Random(seed), random_puzzle(4, 6, 0.3)
    rules, board = start.rules, rng.choice(boards_of(start))
    while len(rules.extras) < 6:
        more = rules.with_rules([random_rule(rng.choice(list(KINDS.values())), rules, rng)])
        rules = more if obeying(more, [board]) else rules
    puzzle = replace(start, rules=rules)
    assert models(puzzle, STRONG) == obeying(rules, boards_of(start))
    assert formats.parse(formats.write([puzzle])) == [puzzle]
    assert len(explanations(rules)) > 1


@every_kind
def test_the_text_form_comes_back(kind):
    puzzle = empty(classic(10).with_rules([random_rule(kind, classic(10), random.Random(1))]))
    assert formats.parse(formats.write([puzzle])) == [puzzle]


@pytest.mark.parametrize(
    ("rules", "description", "count"),
    [
        (classic(3), "3×3 classic", 12),
        (boxed(2, 2).with_region(range(16), NO_REGION), "4×4 jigsaw", 576),
        (boxed(4, 1), "4×4 with 4×1 boxes", 576),
    ],
)
def test_latin_squares(rules, description, count):
    assert (rules.description, len(models(empty(rules), DEFAULT))) == (description, count)
    assert formats.parse(formats.write([empty(rules)])) == [empty(rules)]


def test_tall_boxes_are_the_wide_ones_turned():
    wide = random_puzzle(4, 6, 0.3)
    tall = Puzzle(boxed(3, 2), bytes(wide.givens[cell % 6 * 6 + cell // 6] for cell in range(36)))
    assert (tall.rules.box, len(models(tall, DEFAULT))) == ((3, 2), len(boards_of(wide)))
