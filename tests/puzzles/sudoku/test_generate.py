from collections import Counter

import pytest

from puzzles.sudoku import analysis, formats
from puzzles.sudoku.difficulty import Level, level_of
from puzzles.sudoku.generate import SYMMETRIES, Recipe, generate
from satgui.bundled import asset
from solvers import ParameterError
from tests.sudokus import all_solutions, example


@pytest.mark.parametrize("level", Level)
def test_levels_are_unique_and_seeded(level):
    puzzle = generate(Recipe(level=level), 5)
    assert analysis.judge(puzzle).verdict == analysis.Verdict.UNIQUE
    assert level_of(puzzle) == level
    assert generate(Recipe(level=level), 5) == puzzle
    assert generate(Recipe(level=level), 6).givens != puzzle.givens


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_symmetries(symmetry):
    places = {divmod(cell, 9) for cell in generate(Recipe(symmetry=symmetry), 1).given_cells}
    assert {SYMMETRIES[symmetry](row, column, 8) for row, column in places} == places


@pytest.mark.parametrize("kind", ["diagonal", "jigsaw", "killer"])
def test_variants_have_one_solution(kind):
    puzzle = generate(Recipe(6, **{kind: True}), 1)
    assert puzzle.rules.description == f"6×6 {kind}"
    assert len(all_solutions(puzzle)) == 1


def test_a_drawn_layout_is_kept():
    rules = example("jigsaw").rules
    assert generate(Recipe(), 1, layout=rules).rules == rules


def test_a_level_out_of_reach_is_refused(monkeypatch):
    monkeypatch.setattr("puzzles.sudoku.generate._CELLS_TRIED", 160)
    with pytest.raises(ParameterError, match="no expert puzzle"):
        generate(Recipe(4, Level.EXPERT), 1)


@pytest.mark.parametrize("path", sorted(asset("sudoku").iterdir()), ids=lambda path: path.stem)
def test_the_bundled_examples_have_one_solution(path):
    assert analysis.judge(example(path.stem)).verdict == analysis.Verdict.UNIQUE


def test_levels_agree_with_qqwing(data):
    """`qqwing --solve --stats` calls these easy, intermediate and expert."""
    puzzles = formats.read(data / "sudoku" / "lines" / "17-clue-sample1000.txt")
    assert Counter(map(level_of, puzzles)) == {Level.MEDIUM: 430, Level.HARD: 413, Level.EXPERT: 157}
