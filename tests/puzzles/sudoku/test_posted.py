"""Puzzles as forums, programs and other solvers pass them on. Each form is tried as a kind."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from puzzles.sudoku import check, formats
from puzzles.sudoku.model import Puzzle, boxed, classic
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers import InputError
from tests.sudokus import example, random_puzzle

CASES = Path(__file__).parent / "cases"
P = ".58..21....7..3...3...1..54..5.7.....2.....1.....9.6..58..6...2...4..3....35..78."
S = "958642137417953826362718954895176243726834519134295678581367492279481365643529781"
ANSWERS = {
    "jigsaw-line-silent.txt": "432619758761835429398274615659487132245196387"
    "187543296924751863873962541516328974",
    "jigsaw-two-grids.txt": "863519274592736481174628359439185762321467598"
    "658294137287351946945872613716943825",
    "6x6-tall-boxes.txt": "652143325416416352164235543621231564",
}
ROWS = [P[at : at + 9] for at in range(0, 81, 9)]
NUMBERS = [[int(cell.replace(".", "0")) for cell in row] for row in ROWS]
PUZZLE = Puzzle(classic(), bytes(digit for row in NUMBERS for digit in row))
JIGSAW = example("jigsaw")


def one(text):
    (puzzle,) = formats.parse(text)
    assert formats.recognises(text)
    return puzzle


def solved(puzzle):
    return ["".join(map(str, board)) for board in solutions(puzzle, 2)]


def lines(rows, form="{row}", labels="ABCDEFGHI", join=" ".join):
    return "".join(
        form.format(label=label, row=join(row)) + "\n" for label, row in zip(labels, rows, strict=True)
    )


@pytest.mark.parametrize(
    "name",
    sorted(
        path.name for path in CASES.iterdir() if not path.name[:2].strip("x").isdigit() or "6x6-" in path.name
    ),
)
def test_each_case_has_its_one_solution(name):
    assert solved(one((CASES / name).read_text(encoding="utf-8"))) == [ANSWERS.get(name, S)]


def test_other_sizes():
    assert [formats.read(CASES / name)[0].rules.box for name in ("8x8.txt", "10x10.txt")] == [(2, 4), (2, 5)]
    with pytest.raises(InputError, match="36×36"):
        formats.read(CASES / "36x36.txt")


@pytest.mark.parametrize(
    "name", ["hodoku-library-line.txt", "ss-clipboard-2grids.txt", "ss-clipboard-3grids.txt"]
)
def test_progress_stays_apart_from_the_givens(name):
    (puzzle,) = formats.read(CASES / name)
    assert puzzle.givens == PUZZLE.givens and puzzle.entries and not puzzle.warnings
    assert bool(puzzle.marks) == name.startswith("ss")


BRACES = "{\n" + ",\n".join("{" + ", ".join(map(str, row)) + "}" for row in NUMBERS) + "\n}"
FORMS = {
    "c": f"int main() {{\n int board[9][9] = {BRACES};\n solve(board, 0, 0); }}",
    "java": "char[][] board = new char[][]"
    + str([list(row) for row in ROWS]).replace("[", "{").replace("]", "}"),
    "tuples": f"grid = {tuple(map(tuple, NUMBERS))}  # I'm stuck",
    "numpy print": str(NUMBERS).replace(",", "").replace("] ", "]\n "),
    "numpy floats": "np.array(" + str(NUMBERS).replace(",", ".,").replace("].,", "],") + ", dtype=float)",
    "flat": f"cells = {list(PUZZLE.givens)}",
    "strings": f"ROWS = {json.dumps(ROWS, indent=4)}",
    "empty strings": json.dumps([[str(digit or "") for digit in row] for row in NUMBERS]),
    "prolog": "problem(1, " + str(NUMBERS).replace("0", "_") + ").",
    "matlab": "A = [" + ";\n".join(" ".join(map(str, row)) for row in NUMBERS) + "];",
    "solution first": json.dumps({"id": 7, "solution": S, "data": P, "date": "2024-01-31"}),
    "nested": json.dumps({"newboard": {"grids": [{"value": NUMBERS, "solution": list(map(int, S))}]}}),
    "string of rows": json.dumps({"puzzle": "\n".join(ROWS)}),
    "triple quotes": 'puzzle = """' + "\n".join(ROWS) + '"""',
    "quoted post": "Re: help\n" + lines(ROWS, "> {row}"),
    "html": "<pre>" + lines(ROWS, "{row}<br>") + "</pre>",
    "fence": "```text\n" + lines(ROWS) + "```",
    "arrow": lines(ROWS).replace("5 4\n", "5 4  <-- this row\n"),
    "numbered rows": "  A B C D E F G H I\n" + lines(ROWS, "{label} {row}", "123456789"),
    "both numbered": "   123456789\n" + lines(ROWS, "{label} |{row}|", "123456789", "".join),
    "r and c": "   c1 c2 c3 c4 c5 c6 c7 c8 c9\n" + lines(ROWS, "r{label} {row}", "123456789"),
    "row words": lines(ROWS, "Row {label}: {row}", "123456789"),
    "no I": "  1 2 3 4 5 6 7 8 9\n"
    + lines(ROWS, "{label} | {row} | {label}", "ABCDEFGHJ")
    + "  1 2 3 4 5 6 7 8 9",
    "pandas": "   0  1  2  3  4  5  6  7  8\n" + lines(ROWS, "{label}  {row}", "012345678").replace(".", "0"),
    "pandas csv": ",0,1,2,3,4,5,6,7,8\n"
    + lines(ROWS, "{label},{row}", "012345678", ",".join).replace(".", "0"),
    "columns only": "1 2 3 4 5 6 7 8 9\n-----------------\n" + lines(ROWS),
    "solo link": "https://example.org/solo.html#" + (CASES / "solo-id.txt").read_text(),
    "wiki": "sudokuwiki.org/sudoku.htm?bd=S9B" + "".join(f"0{digit}" for digit in PUZZLE.givens),
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_puzzle_without_a_warning(text):
    puzzle = one(text)
    assert (puzzle.rules, puzzle.givens, puzzle.warnings) == (PUZZLE.rules, PUZZLE.givens, ())


def test_several_in_one_text():
    other = example("easy").givens
    for text in (
        json.dumps([NUMBERS, list(other)]),
        f'{{"p": "{P}"}}\n{{"p": {list(other)}}}',
        f"a = {NUMBERS}\nb = {list(other)}",
    ):
        assert [puzzle.givens for puzzle in formats.parse(text)] == [PUZZLE.givens, other]


@pytest.mark.parametrize("symbols", ["123456789", "012345678", "ABCDEFGHI", "abcdefghi"])
@pytest.mark.parametrize("layout", ["line", "reversed", "lines", "grids", "regions first", "json"])
def test_regions_come_with_their_puzzle(symbols, layout):
    cells = "".join(str(digit or ".") for digit in JIGSAW.givens)
    regions = "".join(symbols[region] for region in JIGSAW.rules.regions)
    grids = ["".join(each[at : at + 9] + "\n" for at in range(0, 81, 9)) for each in (cells, regions)]
    text = {
        "line": f"{cells},{regions}",
        "reversed": f"{regions} {cells}",
        "lines": f"{cells}\n{regions}",
        "grids": "\nRegions:\n".join(grids),
        "regions first": "\n".join(grids[::-1]),
        "json": json.dumps({"puzzle": cells, "regions": [list(row) for row in grids[1].split()]}),
    }[layout]
    assert replace(one(text), title=JIGSAW.title) == JIGSAW


@pytest.mark.parametrize("box", [(2, 3), (3, 2), (4, 2), (2, 4), (5, 2), (4, 3)])
@pytest.mark.parametrize("marks", ["bars", "rules", "both"])
def test_a_frame_shows_the_boxes(box, marks):
    height, width, size = *box, box[0] * box[1]
    stacks = [" ".join(["1", *"." * (size - 1)][at : at + width]) for at in range(0, size, width)]
    rows = [(" " if marks == "rules" else " | ").join(stacks)]
    rows += [rows[0].replace("1", ".")] * (size - 1)
    rule = "" if marks == "bars" else "--+--\n"
    text = rule.join("\n".join(rows[at : at + height]) + "\n" for at in range(0, size, height))
    assert formats.parse(text)[0].rules == boxed(*box)


def played(seed):
    rng = random.Random(seed)
    puzzle = PUZZLE.with_entries({cell: int(S[cell]) for cell in rng.sample(range(81), 20 * (seed % 2))})
    cells, offsets = check.candidates(puzzle.rules, puzzle.digits).nonzero()
    marks = [(int(cell), int(at) + 1) for cell, at in zip(cells, offsets, strict=True)]
    return puzzle.with_marks(mark for mark in marks if mark[1] == int(S[mark[0]]) or rng.random() < 0.8)


@pytest.mark.parametrize("seed", range(4))
def test_a_copied_position_is_read_back(seed):
    assert one(formats.write_position(played(seed))) == played(seed)
    jigsaw = JIGSAW.with_marks([(JIGSAW.givens.index(0), 1)])
    assert one(formats.write_position(jigsaw)) == jigsaw


@pytest.mark.parametrize("width", [9, 81, 729])
@pytest.mark.parametrize("blank", ".0")
def test_candidates_without_a_filled_cell_are_the_puzzle(width, blank):
    board = random_puzzle(5, 9, share=1).givens
    places = "".join(
        str(d) if d in (digit, (digit + cell // 2 % 7) % 9 + 1) else blank
        for cell, digit in enumerate(board)
        for d in range(1, 10)
    )
    puzzle = one("\n".join(places[at : at + width] for at in range(0, 729, width)))
    assert not any(puzzle.givens) and "count as rules" in puzzle.warnings[0]
    assert bytes(next(solutions(puzzle, 1))) == board


def test_a_forums_signs_are_reported():
    text = (
        (CASES / "hodoku-pencilmarks.txt")
        .read_text()
        .replace("| 69     5", "| *69    5")
        .replace("379 ", "37-9")
        .replace(" 29  ", " 29# ")
    )
    assert "signs in" in one(text).warnings[0] and solved(one(text)) == [S]


def test_solo_variants():
    assert one("2x2x:1n2").rules == classic(4).with_rules(DIAGONALS)
    assert one("3x2:1zi").rules == boxed(3, 2)
    rows = one("4j:1n2,l____________")
    assert rows.rules.regions == (0,) * 4 + (1,) * 4 + (2,) * 4 + (3,) * 4
    killer = one("2x2kdx:p,l____________,10c10c10c10c")
    assert killer.rules.extras == tuple(Cage(tuple(range(at, at + 4)), 10) for at in range(0, 16, 4))


def test_a_custom_ksudoku_game():
    graph = """<graph order="4" type="custom" sizeX="4" sizeY="4" sizeZ="1" specific-type="KillerSudoku">
        <sudokugroups at="0" withblocks="1"/><cage operator="4" value="3" size="2">0 4</cage></graph>"""
    text = f"<ksudoku><game><puzzle>{graph}<values>_d{'_' * 14}</values></puzzle></game></ksudoku>"
    assert one(text) == Puzzle(classic(4).with_rules([Cage((0, 1), 3)]), bytes([0] * 4 + [3] + [0] * 11))
    with pytest.raises(InputError, match="Mathdoku"):
        formats.parse(text.replace('operator="4"', 'operator="3"'))


UNUSED = {
    "second puzzle on the line": f"{P} {P[::-1]}",
    "another's solution": f"{P},{S[::-1]}",
    "cages in json": json.dumps({"grid": NUMBERS, "cages": [[10, 0, 1], [7, 2, 3]]}),
    "row in prose": lines(ROWS) + "then I got 9 5 8 6 4 2 1 3 7 at the top",
    "moves": lines(ROWS) + "\nI001\nE450023",
    "solution below": lines(ROWS) + "\n" + lines([S[at : at + 9] for at in range(0, 81, 9)]),
    "step": f":0100:3:{P}::312 313::",
}


@pytest.mark.parametrize("text", UNUSED.values(), ids=UNUSED)
def test_unused_digits_are_reported(text):
    puzzle = one(text)
    assert puzzle.givens == PUZZLE.givens and "not" in puzzle.warnings[0]


REFUSALS = {
    "short list": (str([*NUMBERS[:8], NUMBERS[8][:8]]), "80 cells"),
    "missing list": (str(NUMBERS[:8]), "72 cells"),
    "regions alone": ("".join(str(region + 1) for region in JIGSAW.rules.regions), "map of regions"),
    "solo seed": ("3x3#529619113385357", "random seed"),
    "short solo": ("3x3:a5_8b2", "6 cells"),
    "wiki killer": (f"sudokuwiki.org/SudokuX.aspx?bd={P}", "classic solver"),
    "two digits in a cell": (lines(ROWS).replace("5 8", "58 8", 1), "r1c2 is '58'"),
    "eleven": ("1 2 3 4 5 6 7 8 9 10 .\n" * 11, "11×11"),
}


@pytest.mark.parametrize(("text", "cause"), REFUSALS.values(), ids=REFUSALS)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        formats.parse(text)


def test_lists_of_clauses_are_left_to_the_formula_page():
    assert not formats.recognises("[[1, -2, 3, 4], [-1, 2, 3, -4], [1, 2, -3, 4], [1, 2, 3, 4]]")


def test_damage_gives_our_own_error():
    rng = random.Random(2)
    texts = [
        *FORMS.values(),
        *(path.read_text() for path in CASES.iterdir()),
        "4jk:p,l____________,l____________,10o",
    ]
    outcomes = set()
    for _ in range(500):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            junk = "".join(rng.choices('0159.-,:|\n +[]{"<az_²', k=rng.choice((0, 1, 2))))
            text = text[:at] + junk + text[at + rng.choice((0, 1, 1, 30)) :]
        formats.recognises(text)
        try:
            outcomes |= {type(puzzle) for puzzle in formats.parse(text)}
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Puzzle, InputError}
