"""Analysis, explanation, generation and edits."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from puzzles.einstein import edits, formats, grid, notation, printing
from puzzles.einstein.analysis import analyse
from puzzles.einstein.check import broken_clues
from puzzles.einstein.explain import Explainer, explain
from puzzles.einstein.generate import LEVELS, generate
from puzzles.einstein.puzzle import POSITION, Category
from puzzles.einstein.relations import Same, holds
from solvers import ParameterError
from tests.logic_puzzles import arrangements, example, item, puzzle_of, random_clue

SMALL = puzzle_of(Age="4, 1, 2", Pet="cat, dog, fox")


@pytest.mark.parametrize("seed", range(20))
def test_analysis_and_explanation_agree_with_brute_force(seed):
    random = Random(seed)
    puzzle = replace(SMALL, clues=tuple(random_clue(SMALL, random) for _ in range(random.randint(1, 4))))
    broken = {each: set(broken_clues(puzzle, each)) for each in arrangements(puzzle)}

    def allowed(clues):
        return sorted(each for each in broken if not broken[each] & set(clues))

    every, analysis = set(range(len(puzzle.clues))), analyse(puzzle)
    assert sorted(analysis.solutions) == allowed(every)
    if analysis.solutions:
        assert set(analysis.needless) == {clue for clue in every if allowed(every - {clue}) == allowed(every)}
        assert allowed(every - set(analysis.spare)) == allowed(every)
    else:
        core = analysis.contradiction
        assert not allowed(core) and all(map(allowed, combinations(core, len(core) - 1)))
    known = set()
    for step in explain(puzzle):
        cases = [each for each in allowed(step.clues) if not grid.wrong_marks(dict(step.facts), each)]
        assert set(step.facts) <= known and bool(cases) == bool(step.conclusions)
        assert not any(grid.wrong_marks(dict(step.conclusions), each) for each in cases)
        known |= set(step.conclusions)


@pytest.mark.parametrize("name", ["fish", "zebra", "lighthouses", "market"])
def test_each_example_is_unique_and_explained_to_the_end(name):
    puzzle = example(name)
    (solution,) = analyse(puzzle).solutions
    steps = explain(puzzle)
    placed = {
        cell for step in steps for cell, ticked in step.conclusions if ticked and cell[0].category == POSITION
    }
    assert placed == {
        cell for cell in grid.cells(puzzle) if cell[0].category == POSITION and holds(Same(*cell), solution)
    }
    assert all(step.headline and step.lines for step in steps)


def test_a_large_grid_is_explained_on_its_positions():
    puzzle = generate(8, 6, "easy", seed=1)
    (solution,) = analyse(puzzle).solutions
    marks = {cell: ticked for step in explain(puzzle) for cell, ticked in step.conclusions}
    assert not grid.wrong_marks(marks, solution)
    assert sum(ticked and cell[0].category == POSITION for cell, ticked in marks.items()) == 48
    assert analyse(example("neighbours")).unique


def test_hints_go_on_from_the_marks_and_name_wrong_ones():
    puzzle = example("fish")

    def hint(*pairs):
        marks = {grid.cell_of(item(puzzle, one), item(puzzle, other), puzzle): True for one, other in pairs}
        step = Explainer(puzzle, marks).hint()
        return step.headline, *step.lines

    assert hint() == ("The Brit lives in the red house.", "By clue 1.")
    assert hint(("Brit", "red")) == ("The Swede keeps the dog.", "By clue 2.")
    assert hint(("Dane", "red")) == (
        "These cannot all be true.",
        "Clue 1, and the marks that the Dane lives in the red house.",
    )


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(("size", "categories"), [(2, 1), (2, 2), (3, 3), (3, 10), (4, 4), (5, 5), (7, 2)])
def test_generated_puzzles_are_unique_minimal_and_read_back(size, categories, level):
    puzzle = generate(size, categories, level, seed=size)
    analysis = analyse(puzzle)
    assert analysis.unique and not analysis.needless
    (again,) = formats.parse(printing.english(puzzle))
    assert again.categories == puzzle.categories and not again.unread
    assert analyse(again).solutions == analysis.solutions


def test_the_seed_decides_the_puzzle():
    assert generate(4, 3, seed=1) == generate(4, 3, seed=1) != generate(4, 3, seed=2)
    with pytest.raises(ParameterError, match="2 to 10 positions"):
        generate(11, seed=1)


def test_clues_follow_renamed_and_reordered_values():
    puzzle = puzzle_of("Ann likes her cat.", "Bob likes his dog.", Name="Ann, Bob, Cy", Pet="cat, dog, fox")
    changed = edits.with_categories(
        puzzle, [Category("Name", ("Eve", "Cy", "Bob")), puzzle.categories[1]], [0, 1]
    )
    assert [clue.text for clue in changed.clues] == ["Eve keeps the cat.", "Bob likes his dog."]
    assert notation.describe(changed.clues[1], changed) == "Bob goes with dog"


def test_a_clue_that_loses_a_value_is_flagged_and_comes_back():
    puzzle = puzzle_of(
        "Cy is 30.",
        "Ann is older than the cat owner.",
        Name="Ann, Bob, Cy",
        Age="10, 20, 30",
        Pet="cat, dog, fox",
    )
    assert edits.resized(puzzle, 2).unread == [0]
    assert edits.resized(puzzle, 4).categories[1].values == ("10", "20", "30", "40")
    assert edits.without_category(puzzle, 1).unread == [0, 1]
    assert edits.with_categories(edits.resized(puzzle, 2), puzzle.categories, range(3)) == puzzle


def test_a_blank_puzzle_grows_to_the_limits():
    puzzle = edits.resized(edits.blank(), 10)
    while len(puzzle.categories) < 10:
        puzzle = edits.with_new_category(puzzle)
    assert analyse(puzzle).more
