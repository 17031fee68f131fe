import json

import pytest

from puzzles.sudoku import check, formats
from satgui.cli.main import main
from tests.sudokus import all_solutions, example, random_puzzle


@pytest.fixture
def sudoku(tmp_path, capsys):
    def run(puzzles, *options):
        (tmp_path / "puzzles").write_text(formats.write(puzzles), encoding="utf-8")
        assert main(["sudoku", str(tmp_path / "puzzles"), *options]) == 0
        lines = capsys.readouterr().out.splitlines()
        return [json.loads(line) for line in lines] if "--json" in options else lines

    return run


def board(answer):
    return tuple(digit for row in answer["solution"] for digit in row)


@pytest.mark.parametrize("options", [(), ("-a", "walksat"), ("-p", "branching=dlis")], ids=str)
def test_a_mixed_file_is_solved_in_order(sudoku, options):
    puzzles = [example("easy"), example("6x6"), random_puzzle(1, 4, 0, killer=True)]
    answers = sudoku(puzzles, "--json", *options)
    assert [answer["status"] for answer in answers] == ["satisfiable"] * 3
    assert all(
        check.is_solution(puzzle, board(answer)) for puzzle, answer in zip(puzzles, answers, strict=True)
    )


def test_a_collection_is_counted(sudoku):
    puzzles = [random_puzzle(seed, 4, 0.35).with_givens({0: 1}) for seed in range(250)]
    answers = sudoku(puzzles, "--json", "--count", "5")
    for puzzle, answer in zip(puzzles, answers, strict=True):
        solutions = all_solutions(puzzle)
        assert answer["solutions"] == min(5, len(solutions))
        assert board(answer) in solutions if solutions else answer["status"] == "unsatisfiable"
    assert {answer["solutions"] for answer in answers} >= {0, 1, 2, 5}


@pytest.mark.parametrize("seed", ["1", "2"])
def test_a_long_collection_reports_the_steps_that_it_took(sudoku, seed):
    few, many = (
        sudoku([example("expert")] + [example("easy")] * more, "--json", "--seed", seed) for more in (1, 250)
    )
    assert [answer["steps"] for answer in many[:2]] == [answer["steps"] for answer in few]
    assert many[0]["conflicts"] > 0


def test_clashing_givens_are_not_searched(sudoku):
    (answer,) = sudoku([example("easy").with_givens({0: 1, 1: 1})], "--json", "-a", "walksat")
    assert (answer["status"], answer["steps"], answer["solution"]) == ("unsatisfiable", 0, None)
    assert "row 1 repeats 1" in answer["warnings"][0]


def test_a_step_limit_gives_unknown(sudoku):
    (answer,) = sudoku([example("expert")], "--json", "--steps", "10")
    assert (answer["status"], answer["steps"]) == ("unknown", 10)


def test_one_puzzle_prints_as_a_grid_and_several_as_lines(sudoku):
    puzzle = example("4x4")
    digits = "".join(map(str, all_solutions(puzzle)[0]))
    assert sudoku([puzzle]) == [" ".join(digits[at : at + 4]) for at in range(0, 16, 4)]
    assert sudoku([puzzle] * 2, "--count", "2") == [f"{digits}  1 solution"] * 2


def test_a_bad_file_does_not_stop_the_others(tmp_path, capsys):
    (tmp_path / "bad").write_text("1" + "." * 79)
    (tmp_path / "good").write_text("." * 81)
    assert main(["sudoku", str(tmp_path / "bad"), str(tmp_path / "good"), "--json"]) == 1
    output = capsys.readouterr()
    assert json.loads(output.out)["status"] == "satisfiable"
    assert "bad: line 1: found 80 cells" in output.err


def test_generating(capsys):
    assert main(["generate", "sudoku", "--size", "6", "--killer", "--count", "2", "--seed", "3"]) == 0
    first, second = formats.parse(capsys.readouterr().out)
    assert first != second
    assert (first.rules.description, len(all_solutions(first))) == ("6×6 killer", 1)


def test_published_counts(data, capsys):
    path = data / "sudoku" / "lines" / "tdoku-solution-counts.txt"
    main(["sudoku", str(path), "--json", "--count", "1000"])
    counts = [json.loads(line)["solutions"] for line in capsys.readouterr().out.splitlines()]
    assert counts == [int(line.split(":")[1]) for line in path.read_text().splitlines()]


def test_the_path_places_every_empty_cell(sudoku):
    puzzle = example("expert")
    (answer,) = sudoku([puzzle], "--explain", "--json")
    steps, rows = answer["deductions"], answer["solution"]
    placed = sorted(each for step in steps for each in step["placements"])
    blanks = [divmod(cell, 9) for cell, digit in enumerate(puzzle.givens) if not digit]
    assert placed == [[row + 1, column + 1, rows[row][column]] for row, column in blanks]
    assert all(rows[r - 1][c - 1] != digit for step in steps for r, c, digit in step["eliminations"])
    lines = sudoku([puzzle], "--explain")
    assert lines[0] == f"Step 1. {steps[0]['technique']}: {steps[0]['text']}"
    assert answer["rating"] > 3 and lines[-1] == f"rating {answer['rating']}"


def test_a_path_needs_a_solution_and_a_rating_needs_just_one(sudoku):
    several = random_puzzle(1, 4, 0.3)
    clashing, open_ = sudoku([several.with_givens({0: 1, 1: 1}), several], "--explain", "--json")
    assert (clashing["rating"], clashing["deductions"], open_["rating"]) == (None, [], None)
    assert "several solutions" in open_["warnings"][-1]
