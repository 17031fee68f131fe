import gzip
import json
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

from benchmarks import einstein as benchmark
from puzzles.einstein import formats, printing, saved
from puzzles.einstein.analysis import analyse
from puzzles.einstein.encode import encode
from puzzles.einstein.english.questions import answers
from puzzles.einstein.english.reader import notes
from puzzles.einstein.english.sentence import SentenceReader
from puzzles.einstein.puzzle import Category, Clue, Puzzle
from solvers import InputError
from tests.logic_puzzles import example, random_clue

LISTS = "Name: Ann, Bob, Zoë\nPet: cat, dog, fox\n"
CLUES = [
    "Ann keeps the cat.",
    "Bob lives in the first house.",
    "Zoë’s pet isn’t the dog.",
    "The fox is next to the dog.",
]
PLAIN = LISTS + "\n" + "\n".join(CLUES)
ANSWER = [{"Name": "Bob", "Pet": "dog"}, {"Name": "Zoë", "Pet": "fox"}, {"Name": "Ann", "Pet": "cat"}]

FORMAT_1 = """Einstein puzzle, format 1
Title: Kept
Place: seat
Ordered by: Price
Left of: somewhere

Categories
Price: $1\\,000, $1\\,500
Name: Ann, Red
Hat: red, blue

Clues
1. Ann paid more.
   = [Ann] is 500 higher in [Price] than [Name: Red]
   ! A note.
2. (off) Either way.
   = [Ann] goes with [Hat: red]; or else [Ann] is not in [#2]
3. Who knows.
   = ?
4. Ann wears the blue hat.
"""


def solved(text):
    (puzzle,) = formats.parse(text)
    assert [puzzle.clues[at] for at in puzzle.unread] == []
    (solution,) = analyse(puzzle).solutions
    return puzzle.rows(solution)


def listed(marker):
    return "\n".join(marker.format(at) + clue for at, clue in enumerate(CLUES, 1))


LAYOUTS = {
    "plain": PLAIN,
    "one paragraph": LISTS + " ".join(CLUES),
    "numbered": LISTS + listed("{}) "),
    "called clues": LISTS + listed("Clue {}: "),
    "tabs": LISTS.replace(": ", "\t").replace(", ", "\t") + listed("{}.\t"),
    "bullets and a story": (
        f"Three friends share a street. Each has a different pet.\n{LISTS}{listed('• ')}\nGood luck!"
    ),
    "markdown": "# Pets\n\n- **Name**: `Ann`, `Bob`, `Zoë`\n- **Pet**: _cat_, _dog_ and _fox_\n"
    "\n---\n## Clues\n" + listed("* "),
    "table": "| Name | Pet |\n|---|---|\n| Ann | cat |\n| Bob | dog |\n| Zoë | fox |\n\nHints:\n"
    + listed("{}. "),
    "lists in prose": "Their names are Ann, Bob and Zoë. The pets are a cat, a dog and a fox.\n\n"
    + listed("- "),
    "lists last": f"Clues:\n{listed('{}. ')}\n\n{LISTS}",
    "wrapped": LISTS + listed("{}. ").replace("next to ", "next to\n   "),
    "blank lines": PLAIN.replace("\n", "\n\n"),
    "set-up as clue 1": LISTS + "0. There are three houses.\n" + listed("{}. "),
    "with its answer": PLAIN + "\n\nAnswer:\nBob keeps the cat.",
    "json": json.dumps({"id": 7, "puzzle": PLAIN}),
    "no lists": "There are three houses.\n" + listed("{}. "),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    assert [sorted(row.values()) for row in solved(LAYOUTS[layout])] == [
        sorted(row.values()) for row in ANSWER
    ]


@pytest.mark.parametrize("case", [str.upper, str.lower, str.title])
def test_letter_case(case):
    assert str(solved(case(PLAIN))).lower() == str(ANSWER).lower()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "gzip"])
def test_files_as_people_save_them(tmp_path, encoding):
    for text in (PLAIN, saved.write(formats.parse(PLAIN)[0])):
        messy = text.replace("\n", " \r\n").replace("keeps the", "keeps\xa0the")
        (tmp_path / "p").write_bytes(
            gzip.compress(messy.encode()) if encoding == "gzip" else messy.encode(encoding)
        )
        assert formats.read(tmp_path / "p") == formats.parse(PLAIN)


@pytest.mark.parametrize("marker", ["", "- ", "{}. "])
@pytest.mark.parametrize("at", [0, 2, 4])
def test_a_sentence_that_is_not_understood_is_never_dropped(marker, at):
    odd = "The tallest lives by the river."
    lines = [marker.format(number) + clue for number, clue in enumerate([*CLUES[:at], odd, *CLUES[at:]], 1)]
    (puzzle,) = formats.parse(LISTS + "\n" + "\n".join(lines))
    assert [puzzle.clues[index].text for index in puzzle.unread] == [odd]


def test_a_clue_in_the_story_is_kept_switched_off_with_a_warning():
    (puzzle,) = formats.parse(f"As all know, Ann keeps the fox.\n{LISTS}Clues:\n{listed('{}. ')}")
    assert not puzzle.clues[-1].enabled and "Ann keeps the fox" in notes(puzzle)[0]


def test_categories_are_inferred_and_the_rest_is_asked_for():
    text = printing.english(example("zebra"))
    unlisted = "\n".join(line for line in text.split("\n") if line.count(",") < 4)
    (puzzle,) = formats.parse(unlisted)
    (solution,) = analyse(puzzle).solutions
    assert (
        answers(SentenceReader(puzzle), solution)
        == "The Norwegian drinks water. The Japanese keeps the zebra."
    )
    (puzzle,) = formats.parse(unlisted.replace("Who owns the zebra?", ""))
    assert puzzle.warnings[-1] == "The text does not name all 5 values of Pet. Please add the rest."


def test_a_shared_value_is_settled_only_by_a_single_solution():
    text = (
        "Pet: cat, dog\nToy: cat, ball\nName: Ann, Bob\n1. Ann is in house 1.\n"
        "2. Ann has the dog.\n3. Bob likes the cat."
    )
    (puzzle,) = formats.parse(text)
    assert puzzle.clues[2].statements[0].items[1].category == 1 and "another reading" in puzzle.clues[2].note
    assert formats.parse(text.replace("2. Ann has the dog.\n", ""))[0].unread == [1]


def test_many_puzzles_with_answers_between_and_one_bad():
    one = (
        ".:: Puzzle 1 ::.\nPet: cat, dog\nJob: cook, vet\n1. Pet:cat == Job:vet\n"
        "2. Pet:dog is on the far left\n"
    )
    text = f"{'=' * 40}\n".join(
        [one + ".:: Answer ::.\n| | 1 | 2 |\n", one.replace("cook, vet", "vet, vet"), one]
    )
    first, bad, last = formats.entries(text)
    assert first == last and len(first.clues) == 2
    assert (bad.line, bad.cause) == (11, "“Job” has two values called “vet”")


def test_a_kept_file_of_format_1():
    (puzzle,) = formats.parse(FORMAT_1)
    assert (puzzle.anchor, puzzle.immediate, puzzle.unread) == (0, False, [2])
    assert saved.write(puzzle) == FORMAT_1 + "   = [Ann] goes with [blue]\n"


@pytest.mark.parametrize("seed", range(20))
def test_any_puzzle_survives_saving(seed):
    random = Random(seed)

    def names(count):
        pieces = [*"ab1,:;[]\\#=!?@<é猫 ", "(off)", "and", "; or ", "Clues", "1. ", "{0}"]
        found = {}
        while len(found) < count:
            if name := " ".join("".join(random.choices(pieces, k=random.randint(1, 4))).split()):
                found[name.casefold()] = name
        return tuple(found.values())

    size = random.randint(2, 10)
    categories = tuple(Category(name, names(size)) for name in names(random.randint(1, 10)))
    puzzle = Puzzle(categories, (), *names(4), anchor=random.choice([None, 0]), immediate=seed % 2 == 0)
    clues = [random_clue(puzzle, random) for _ in range(8)] + [Clue("")]
    clues = [
        replace(clue, text=names(1)[0], note=names(1)[0], enabled=random.random() < 0.7) for clue in clues
    ]
    puzzle = replace(puzzle, clues=tuple(clues))
    assert formats.parse(saved.write(puzzle) * 2) == [puzzle, puzzle]


@pytest.mark.parametrize("seed", range(6))
def test_damaged_input_gives_a_puzzle_or_our_own_error(seed):
    random, read = Random(seed), 0
    texts = [FORMAT_1, printing.english(example("market")), *LAYOUTS.values()]
    junk = [
        *"\n:,.[]()\\|-#*'\"0٣²İ",
        " not ",
        " or ",
        " and ",
        "9" * 5000,
        " between ",
        " than ",
        "1/0",
        "@1",
        "",
    ]
    for _ in range(20):
        text = random.choice(texts)
        for _ in range(random.randint(1, 6)):
            at = random.randrange(len(text))
            text = text[:at] + random.choice(junk) + text[at + random.choice([0, 1, 9]) :]
        with suppress(InputError):
            for puzzle in formats.parse(text):
                assert saved.parse(saved.write(puzzle)) == puzzle
                encode(puzzle)
                read += 1
    assert read


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "no puzzle"),
        ("Just a few words.", None, "found no categories"),
        (PLAIN + "\n" + "x" * 200_001, 8, "at most 200,000 characters"),
        ("\n" * 20_000_001, None, "at most 20,000,000 characters"),
        (LISTS + "- Ann keeps the cat.\n" * 1001, None, "at most 1,000 clues"),
        ("Room: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\n1. Room 1 is at an end.", 1, "2 to 10 values"),
        ('{"puzzle": ', 1, "not a whole JSON object"),
        (FORMAT_1.replace("format 1", "format 2"), 1, "reads only"),
        (FORMAT_1.replace("[Name: Red]", "[Red]"), 14, "more than one category"),
        (FORMAT_1.replace("[#2]", "[#3]"), 17, "no position 3"),
        (FORMAT_1.replace("higher in", "dearer in"), 14, "not one of the forms"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        formats.parse(text)
    assert refusal.value.line == line


def test_what_resembles_a_logic_puzzle():
    assert all(
        map(
            formats.resembles,
            [*LAYOUTS.values(), FORMAT_1, "Pet: cat, dog\nJob: cook, vet\n1. Pet:cat == Job:vet"],
        )
    )
    assert not any(
        map(formats.resembles, ["c it is, was and is\np cnf 1 1\n1 0", "rain -wet\nis -was are", "." * 81])
    )


def test_public_puzzles(data):
    folder = data / "zebra"
    cases = [*benchmark.classics(folder), *list(benchmark.quint(folder))[::30]]
    cases += [
        case
        for name in ("zebralogic", "gridpuzzle")
        for case in list(benchmark.json_lines(folder / f"{name}.jsonl"))[::20]
    ]
    assert {
        name
        for name, text, is_right in cases
        if benchmark.judge(text, is_right)[0] not in benchmark.OUTCOMES[:2]
    } == set()
