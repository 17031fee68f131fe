import pytest

from puzzles.einstein import grid
from puzzles.einstein.analysis import analyse
from puzzles.einstein.explain import explain
from puzzles.einstein.generate import generate
from puzzles.einstein.puzzle import Category, Item, Puzzle


@pytest.mark.parametrize("seed", range(3))
def test_a_hard_puzzle_is_argued_from_what_is_known(seed):
    puzzle = generate(5, 4, "hard", seed=seed)
    (solution,) = analyse(puzzle).solutions
    known = set()
    for step in explain(puzzle):
        assert known.issuperset(step.facts) and not grid.wrong_marks(dict(step.conclusions), solution)
        if step.length > 1:
            assert step.lines[0].startswith("Suppose ") and len(step.lines) > step.length
        known.update(step.conclusions)
    assert sum(ticked and cell[0].category < 0 for cell, ticked in known) == 20


@pytest.mark.parametrize(
    ("first", "second", "ticked", "phrase"),
    [
        (
            "Price: $6, $7",
            "Food: hamburger, soup",
            False,
            "the person who eats hamburger does not go with $6",
        ),
        ("Nationality: Greek, Dane", "Pets: six, two", True, "the Greek goes with six"),
        ("Customers: Ann, Bob", "Food: soup, rice", True, "Ann eats soup"),
        ("Vintages: 1984, 1988", "Wines: Rioja, Soave", True, "Rioja goes with 1984"),
    ],
)
def test_marks_read_naturally(first, second, ticked, phrase):
    named = (text.split(": ") for text in (first, second))
    puzzle = Puzzle(tuple(Category(name, tuple(values.split(", "))) for name, values in named), anchor=0)
    assert grid.phrases([(grid.cell_of(Item(0, 0), Item(1, 0), puzzle), ticked)], puzzle) == [phrase]
