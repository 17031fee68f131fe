import gzip
import random
from dataclasses import replace

import pytest

from puzzles.sudoku import formats
from puzzles.sudoku.formats import cells
from puzzles.sudoku.model import SIZES, Puzzle, classic
from puzzles.sudoku.rules.areas import Cage
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers import InputError
from tests.sudokus import example, random_puzzle

# Its last row is empty, which a careless reader takes for a frame or a margin.
PUZZLE = example("easy").with_givens(dict.fromkeys(range(72, 81), 0))
LINE = formats.write([PUZZLE]).strip()
ZEROS = LINE.replace(".", "0")
FULL = "".join(map(str, random_puzzle(1, 9, share=1).givens))


def grid(separator="", blank=".", puzzle=PUZZLE, symbols=None):
    words = [(symbols[d - 1] if symbols else str(d)) if d else blank for d in puzzle.givens]
    size = puzzle.size
    return "\n".join(separator.join(words[row * size :][:size]) for row in range(size)) + "\n"


def framed(rule, bar="|", separator="", blank="."):
    lines = [rule]
    for number, row in enumerate(grid(blank=blank).split(), 1):
        lines += [bar + bar.join(separator.join(row[at : at + 3]) for at in (0, 3, 6)) + bar]
        lines += [rule] * (number % 3 == 0)
    return "\n".join(lines)


FORMS = {
    **{f"blank {blank}": LINE.replace(".", blank) for blank in ".0_*-x?"},
    "comments and a rating": f"# Mine\n\n{LINE}  ED=2.3/1.2/1.2 # a note\n",
    "hash before": f"00015097c6c3 {ZEROS}  7.2",
    "number before": f"12\t{LINE}",
    "count above": f"1000\n{LINE}",
    "title and date": f"My 100 best puzzles\n2024-01-31\n{LINE}",
    "groups on a line": " ".join(grid().split()) + " rated 2.3",
    "spaced line with a rating": " ".join(LINE) + " 9.0",
    "full-width digits": LINE.replace("8", "８"),
    "slashes": "/".join(grid().split()),
    "wrapped": "\n".join(LINE[at : at + 27] for at in (0, 27, 54)),
    "word processor": LINE.replace("...", "…"),
    "grid": grid(),
    "spaced grid": grid(" ", "0"),
    "dashes in a grid": grid(" ", "-"),
    "double spaced": grid().replace("\n", "\r\n\r\n"),
    "grid block": "Grid 01\n" + grid(blank="0"),
    "simple sudoku": framed("*-----------*") + "\n\nI001\nE450023\nE45002345\nI171\n",
    "dashes and rules": framed("-------------", blank="-"),
    "dotted corners": framed(".-------.-------.-------.", separator=" "),
    "box drawing": framed("├───┼───┼───┤", bar="│"),
    "sadman": f"#AMe\n[Puzzle]\n{grid()}[State]\n{grid().replace('.', '1')}",
    "minus one": "3\n1\n" + grid("\t", "-1").replace("\n", "\t\n"),
    "nested lists": str([list(PUZZLE.givens[at : at + 9]) for at in range(0, 81, 9)]).replace("],", "],\n"),
    "csv": f"{ZEROS},{FULL}",
    "csv header": f'id,solution,puzzle\n1,"{FULL}","{ZEROS}"\n,,\n',
    "csv semicolons": f"sep=;\nquizzes;solutions;rating\n{LINE};{FULL};2,5",
    "sheet": grid("\t", ""),
    "sheet with commas": grid(",", ""),
    "sheet with a title": "Sunday,,,,,,,,\n" + grid(",", ""),
    "sheet with letters": "A;B;C;D;E;F;G;H;I\n" + grid(";", ""),
    "sheet of floats": grid(",", "", symbols=[f"{digit}.0" for digit in range(1, 10)]),
    "markdown": "".join(f"| {row} |\n" for row in grid(" | ", " ").splitlines()),
    "opensudoku": f"<opensudoku><!-- <game data='1'/> -->\n<game id='1'\n data='{ZEROS}'/></opensudoku>",
    "saved opensudoku": '<opensudoku version="2"><game data="version: 1&#10;'
    + "".join(f"{digit or 5}|-|{int(not digit)}|" for digit in PUZZLE.givens)
    + '"/>',
    "sumocue": "SumoCueV1" + "".join(map("={}J{}".format, PUZZLE.givens, classic().regions)),
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_one_puzzle(text):
    assert [replace(puzzle.unplayed(), title="") for puzzle in formats.parse(text)] == [PUZZLE]
    assert formats.recognises(text)


@pytest.mark.parametrize("separator", ["", " ", ","])
@pytest.mark.parametrize(
    ("size", "symbols", "blank"),
    [
        (16, "123456789ABCDEFG", "."),
        (16, "123456789abcdefg", "0"),
        (16, "0123456789ABCDEF", "-"),
        (16, "ABCDEFGHIJKLMNOP", "."),
        (12, "123456789ABC", "."),
        (25, "ABCDEFGHIJKLMNOPQRSTUVWXY", "."),
        (6, "123456", "0"),
        (4, "1234", "."),
    ],
)
def test_alphabets(size, symbols, blank, separator):
    puzzle = random_puzzle(3, size)
    text = grid(separator, blank, puzzle, symbols)
    for form in (text, separator.join(text.splitlines())):
        (read,) = formats.parse(form)
        assert (read.givens, read.symbols) == (puzzle.givens, symbols.upper() if size > 9 else "")


def test_sixteen_small_puzzles_are_not_one_large_one():
    small = [random_puzzle(seed, 4) for seed in range(16)]
    assert formats.parse(formats.write(small)) == small


def test_boxes_of_six_are_two_rows_by_three_columns():
    assert formats.parse("." * 36)[0].rules.region(0) == (0, 1, 2, 6, 7, 8)


def test_killer_codes():
    cages = [3 * 256 + 1] * 2 + [0] * 12 + [7 * 256 + 2] * 2
    (jsudoku,) = formats.parse("2x2:d:k:" + "".join(f"{cage}:" for cage in cages))
    assert jsudoku.rules == classic(4).with_rules([*DIAGONALS, Cage((0, 1), 3), Cage((14, 15), 7)])
    words = ["=3", "+0", "=4", *["=0"] * 13]
    (sumocue,) = formats.parse("SumoCueV1" + "".join(map("{}J{}".format, words, classic(4).regions)))
    assert (sumocue.rules.extras, sumocue.given_cells) == ((Cage((0, 1), 3),), [2])


def test_a_sud_file_without_its_last_row_is_read_with_a_warning():
    (read,) = formats.parse("\n".join(grid(" ", "0").splitlines()[:8]))
    assert read == PUZZLE
    assert "row 9" in read.warnings[0]


REFUSALS = {
    "short line": (f"{LINE}\n{LINE[:80]}\n{LINE}", 2, "found 80 cells"),
    "long line": (LINE + "1", 1, "found 82 cells"),
    "lost zeros": (f"{ZEROS[2:]},{FULL}", 1, "found 79 cells"),
    "rounded": (f"puzzle,solution\n4.30021E+78,{FULL[0]}.6E+80", 2, "spreadsheet"),
    "short row": (grid().replace("\n", "\n\b", 1).replace("\b" + LINE[9], ""), 2, "found 80 cells"),
    "missing row": ("\n".join(grid().split()[:8]), 1, "found 72 cells"),
    "shifted cell": (f"{LINE[:9]}\n{LINE[9:17]}\n{LINE[17:27]}\n" + grid()[30:], 2, "8 cells"),
    "slip": ("q" + LINE[1:], 1, "r1c1 is 'Q'"),
    "spreadsheet error": ("#N/A" + grid(",", "0")[1:], 1, "r1c1 is '#N/A'"),
    "unknown code": (f"{'S<J^' * 20}<\t{FULL}", 1, "unknown format"),
    "digit too high": ("7" + "." * 35, 1, "6×6"),
    "short killer": ("3x3::k:" + "771:" * 80, 1, "found 80 cells"),
    "other jsudoku": ("3x3::s:" + "0:" * 81, 1, "only killers"),
    "newer version": ("satgui sudoku 3\n", 1, "newer"),
    "a cell twice in a cage": (
        f"satgui sudoku 1\ngivens\n{grid(' ')}cage 3 r1c1 r1c2\ncage 4 r1c2 r1c2",
        13,
        "twice",
    ),
    "cut xml": (f'<opensudoku>\n<game data="{ZEROS}"/>\n<game data="12', 3, "cut short"),
    "endless line": ("1" * (cells.MAX_LINE + 1), 1, "limit"),
    "prose": ("Dear reader,\nthere is none here.", None, "no Sudoku"),
}


@pytest.mark.parametrize(("text", "line", "cause"), REFUSALS.values(), ids=REFUSALS)
def test_refusals_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError, match=cause) as error:
        formats.parse(text)
    assert error.value.line == line


def test_the_number_of_puzzles_is_limited(monkeypatch):
    monkeypatch.setattr(formats, "MAX_PUZZLES", 3)
    with pytest.raises(InputError, match="limit of 3"):
        formats.parse(f"{LINE}\n" * 4)


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 4 4\n" + "1 2 3 0\n" * 4,
        "rain -wet\nwet\n",
        "1 -2 3\n-3 4 5\n" * 9,
        "1. The Brit is in house 3.",
    ],
)
def test_other_problems_are_not_claimed(text):
    assert not formats.recognises(text)


def test_files_are_decoded(tmp_path):
    (tmp_path / "file").write_bytes(gzip.compress(f"Énigme\r{grid(chr(0xA0))}".encode("utf-16")))
    assert formats.read(tmp_path / "file") == [replace(PUZZLE, title="Énigme")]


def decorated(seed):
    rng = random.Random(seed)
    size = rng.choice(SIZES)
    puzzle = random_puzzle(seed, size, rng.random(), size < 10 and rng.random() < 0.3, rng.random() < 0.3)
    if rng.random() < 0.5:
        return puzzle
    places = [(rng.randrange(size * size), rng.randint(1, size)) for _ in range(20)]
    return replace(
        puzzle.with_entries(dict(places[:10])).with_marks(places[10:]),
        rules=puzzle.rules.with_rules(DIAGONALS[: rng.randrange(3)]),
        title="".join(rng.choices('ab #"\\\n\xa0é<', k=rng.randrange(6))),
        symbols=rng.choice(["", "ABCDEFGHIJKLMNOPQRSTUVWXY"[:size]]),
    )


@pytest.mark.parametrize("seed", range(40))
def test_what_is_written_is_read_back(seed):
    puzzles = [decorated(3 * seed + offset) for offset in range(1 + seed % 3)]
    assert formats.parse(formats.write(puzzles)) == puzzles


def test_lines_refuse_to_lose_rules():
    with pytest.raises(InputError, match="killer"):
        formats.write_lines([example("killer")])


def test_damaged_text_gives_our_own_error():
    rng = random.Random(1)
    texts = [
        *FORMS.values(),
        "2x2::k:" + "771:" * 16,
        *(formats.write([decorated(seed)]) for seed in range(12)),
    ]
    outcomes = set()
    for _ in range(800):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            junk = "".join(rng.choices('0159.-,;:|\t\n +=J"<Aß²٣', k=rng.choice((0, 1, 3))))
            text = text[:at] + junk + text[at + rng.choice((0, 1, 1, 30, 999)) :]
        formats.recognises(text)
        try:
            outcomes |= {type(puzzle) for puzzle in formats.parse(text)}
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Puzzle, InputError}


def test_public_files(data):
    counts = {
        path.name: len(formats.read(path))
        for path in data.glob("sudoku/*/*")
        if "techniques" not in path.parts
    }
    expected = {"top12.ss": 1, "p096_sudoku.txt": 50, "kaggle-5col-first200.csv": 200, "killer.tsv": 4}
    assert {name: counts[name] for name in expected} == expected
