import json
import random
from dataclasses import replace
from urllib.parse import quote

import pytest

from puzzles.sudoku import check, formats
from puzzles.sudoku.drawings import Drawing
from puzzles.sudoku.formats import fpuzzles
from puzzles.sudoku.formats.fpuzzles import lzstring
from puzzles.sudoku.model import NO_REGION, boxed, classic, empty
from puzzles.sudoku.oracle import solutions
from puzzles.sudoku.rules import KINDS
from solvers.errors import InputError
from tests.sudokus import example, random_rule

SOLUTION = "1234341221434321"
PACKED = fpuzzles.link(KILLER := replace(example("killer"), ruleset="Mine.")).partition("fpuzzles")[2]
SHORTENED = (
    "{id:'a',ce:[[{v:1},,,],[,,{centremarks:[1,2]},],[,,,],[,,,{v:'1'}]],"
    "re:[[[0,0],[0,1],[1,0],[1,1]],[[0,2],[0,3],[1,2],[1,3]],[[2,0],[2,1],[3,0],[3,1]],[[2,2],[2,3],[3,2],[3,3]]],"
    "ca:[{ce:[[0,1],[0,2]],v:5},{v:'title: It\\'s mine'},{v:'rules: One.\\nTwo.'},"
    "{ce:[[0,0],[0,1],[0,2],[0,3]],hidden:t,unique:t}],global:['antiking'],"
    "l:[{wp:[[0.5,0.5],[1.5,0.5]],c:000000,th:12}],o:[{ct:[1,1],w:0.3,h:0.3,r:t,c2:#F,te:'7'}]}"
)


def read(**keys):
    (puzzle,) = formats.parse(json.dumps({"size": 4, "grid": [[{}] * 4] * 4} | keys))
    return puzzle


def said(puzzle):
    return [" ".join([rule.keyword, *rule.words(puzzle.size)]) for rule in puzzle.rules.extras]


@pytest.mark.parametrize(
    ("text", "data"), [("aaaa", "IY5A"), ('{"size":4}', "N4IgzglgXgpiBcAWAvkA"), ("é😀", "JeXg3AB7Q===")]
)
def test_known_compressions(text, data):
    assert (lzstring.compress(text), lzstring.decompress(data.rstrip("="))[0]) == (data, text)


def test_a_link_cannot_unpack_without_end(monkeypatch):
    monkeypatch.setattr(lzstring, "MAX_CHARACTERS", 1000)
    with pytest.raises(InputError, match="limit"):
        formats.parse("https://sudokupad.app/scl" + lzstring.compress("a" * 5000))


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_rule_comes_back_from_a_link(kind):
    rng, rules = random.Random(2), boxed(3, 2)
    rules = rules.with_rules([random_rule(kind, rules, rng) for _ in range(3)])
    (puzzle,) = formats.parse(fpuzzles.link(empty(rules)))
    assert (puzzle.rules, puzzle.warnings, puzzle.drawings) == (rules, (), ())
    assert puzzle.ruleset.startswith("Each row, column and box")


def test_a_file_keeps_progress_and_drawings():
    drawings = (
        Drawing("rectangle", ((1, 1),), fill="#ff0000", width=1, height=1),
        Drawing("line", ((0, 0), (1, 1.5)), "#123456", width=0.2),
    )
    puzzle = replace(empty(classic(4).with_region(range(16), NO_REGION)), drawings=drawings, title="é<b>")
    puzzle = puzzle.with_entries({1: 2}).with_marks([(2, 3)]).with_corners([(2, 4)]).with_colours([(0, 7)])
    puzzle = replace(puzzle, author="A", ruleset="One.\nTwo.")
    assert formats.parse(fpuzzles.write([puzzle, puzzle])) == [puzzle, puzzle]
    assert formats.parse(formats.write([puzzle])) == [puzzle]


@pytest.mark.parametrize(
    "text",
    [
        PACKED,
        f"https://www.f-puzzles.com/?load={PACKED}",
        f"https://f-puzzles.com/?load={quote(PACKED, safe='')}",
        f"Try this: <https://sudokupad.app/fpuz{PACKED.rstrip('=')}?setting-nogrid=1> It is fun.",
        f"app.crackingthecryptic.com/sudoku/?puzzleid=fpuzzles{PACKED.replace('+', ' ')}&x=1",
        f"sudokupad://puzzle/fpuzzles{PACKED}",
        "https://sudokupad.app/fpuzzles"
        + "\n> ".join(PACKED[at : at + 70] for at in range(0, len(PACKED), 70)),
    ],
    ids=["bare", "f-puzzles", "escaped", "in prose", "spaces", "app", "wrapped"],
)
def test_links(text):
    assert formats.recognises(text)
    assert [(puzzle, puzzle.warnings) for puzzle in formats.parse(text)] == [(KILLER, ())]


def test_collapsed_slashes_are_repaired():
    puzzle = replace(KILLER, ruleset="".join(chr(high << 12 | 0xFFF) for high in range(3, 13)))
    assert fpuzzles.link(puzzle).count("%2F%2F") > 1
    assert formats.parse(fpuzzles.link(puzzle).replace("%2F%2F", "/")) == [puzzle]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("https://sudokupad.app/8bNmDd4J9G", "on a server"),
        ("https://sudokupad.app/ctcfan/a-puzzle-with-quite-a-long-name", "on a server"),
        ("https://f-puzzles.com/?id=yxxxxxxx", "on a server"),
        ("see tinyurl.com/abc12345", "on a server"),
        ("https://sudokupad.app/scf" + "Ab3" * 12, "scf"),
        (f"https://sudokupad.app/fpuzzles{PACKED[:200]}", "cut short"),
        ('{"size": 4, "grid": [[{}, {}', "JSON is damaged"),
        ('{"size": 4, "grid": [[{}, {}]]}', "other rows"),
        ('{"cells": [[{}, {}]]}', "square"),
    ],
)
def test_refusals(text, cause):
    assert formats.recognises(text)
    with pytest.raises(InputError, match=cause):
        formats.parse(text)


def test_a_link_to_a_server_may_be_a_remark():
    assert len(formats.parse("# https://sudokupad.app/8bNmDd4J9G\n" + "1" + "." * 80)) == 1
    (puzzle,) = formats.parse(f"https://sudokupad.app/8bNmDd4J9G\nhttps://sudokupad.app/fpuzzles{PACKED}")
    assert "1 link could not be read" in puzzle.warnings[0]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"killercage": [{"cells": ["R1C1", "R5C1"]}]}, "killercage 1: R5C1 is not on the board"),
        ({"thermometer": [{"cells": ["R1C1"]}]}, "thermometer 1"),
        ({"sandwichsum": [{"cell": "R2C2", "value": "3"}]}, "outside"),
        ({"antiking": "no"}, "true or false"),
        ({"grid": [[{"value": 5, "given": True}] * 4] * 4}, "r1c1 has '5'"),
    ],
)
def test_bad_entries_are_named(keys, cause):
    with pytest.raises(InputError, match=cause):
        read(**keys)


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ({"diagonal+": True, "antiking": False, "lockout": []}, ["rising-diagonal"]),
        ({"killercage": [{"cells": ["R2C1", "R1C1"], "value": ""}]}, ["cage 0 r1c1 r2c1"]),
        ({"sandwichsum": [{"cell": "R5C2", "value": "0"}, {"cell": "R0C1"}]}, ["sandwich 0 r4c2 up"]),
        ({"xv": [{"cells": ["R1C1", "R1C2"], "value": "v"}, {"cells": ["R2C1", "R2C2"]}]}, ["v r1c1 r1c2"]),
        ({"whispers": [{"lines": [["R1C1", "R1C2"]]}]}, ["whisper 2 r1c1 r1c2"]),
        (
            {"littlekillersum": [{"cell": "R0C4", "direction": "DL", "value": "6"}]},
            ["little-killer 6 r1c3 down-left"],
        ),
        (
            {"renban": [{"lines": [["R1C1", "R1C2"]]}], "line": [{"lines": [["R1C2", "R1C1"]]}]},
            ["renban r1c1 r1c2"],
        ),
        ({"solution": list(SOLUTION), "cage": [{"value": "msgcorrect: Well done"}]}, []),
    ],
)
def test_what_needs_no_warning(keys, rules):
    assert (said(puzzle := read(**keys)), puzzle.warnings) == (rules, ())


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"lockout": [{"lines": [["R1C1", "R1C2"]]}]}, "unknown key 'lockout'"),
        ({"negative": ["sums"]}, "unknown negative rule 'sums'"),
        ({"line": [{"lines": [["R1C1", "R1C2"]], "fromConstraint": "Renban"}]}, "1 line is only drawn"),
        ({"cage": [{"cells": ["R1C1", "R1C2"], "value": "DR5"}]}, "1 cage is only drawn"),
        ({"killercage": [{"cells": ["R1C1", "R1C2"], "value": "<5"}]}, "'<5' of a cage"),
        ({"foglight": ["R1C1"]}, "fog"),
        ({"solution": list(SOLUTION), "antiking": True}, "stored solution disagrees"),
        ({"cage": [{"value": f"solution: {SOLUTION}"}], "even": [{"cell": "R1C1"}]}, "even cell at r1c1"),
    ],
)
def test_warnings(keys, warning):
    assert warning in read(**keys).warnings[0]


def test_sudokupads_own_format():
    (puzzle,) = formats.parse("https://sudokupad.app/scl" + lzstring.compress(SHORTENED))
    assert (puzzle.given_cells, puzzle.marks) == ([0, 15], ((6, 1), (6, 2)))
    assert (puzzle.title, puzzle.ruleset) == ("It's mine", "One.\nTwo.")
    assert said(puzzle) == ["anti-king", "cage 5 r1c2 r1c3"]
    assert puzzle.drawings[0] == Drawing("line", ((0, 0), (1, 0)), "#000000", width=12 / 64)
    assert "1 line, 1 circle and 1 text are only drawn" in puzzle.warnings[0]


def test_rows_around_a_sudokupad_board_are_no_part_of_it():
    regions = [[[cell // 4 + 1, cell % 4 + 1] for cell in classic(4).region(number)] for number in range(4)]
    cells = [[{"value": 3} if row == 1 and column < 2 else {} for column in range(6)] for row in range(6)]
    (puzzle,) = formats.parse(json.dumps({"cells": cells, "regions": regions}))
    assert (puzzle.rules, puzzle.given_cells, puzzle.drawings[0].points) == (classic(4), [0], ((0, -1),))


def test_damaged_json_is_read_or_refused():
    rng, rules = random.Random(1), classic(4)
    rules = rules.with_rules(random_rule(kind, rules, rng) for kind in KINDS.values())
    outcomes = set()
    for _ in range(300):
        data = part = json.loads(fpuzzles.write([empty(rules)]))
        while True:
            key = rng.choice(list(part) if isinstance(part, dict) else range(len(part)))
            if not (part[key] and isinstance(part[key], dict | list) and rng.random() < 0.8):
                break
            part = part[key]
        part[key] = rng.choice([None, -1, 1e99, "", "R9C9", "R1C1", [], [[]], {}, True])
        try:
            outcomes.add(type(formats.parse(json.dumps(data))[0].rules.fault))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {str, InputError}


def test_published_links_hold_their_solutions(data):
    for line in (data / "sudoku" / "variants" / "dclamage.jsonl").read_text().splitlines()[:12]:
        record = json.loads(line)
        (puzzle,) = formats.parse("https://f-puzzles.com/?load=" + record["load"])
        (found,) = solutions(puzzle, 2)
        assert "".join(map(str, found)) == record["solution"]
        assert check.is_solution(formats.parse(fpuzzles.link(puzzle))[0], found)
