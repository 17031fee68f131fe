"""Whole puzzles as people write them. The answers are model-labelled."""

from dataclasses import replace
from pathlib import Path

import pytest

from puzzles.einstein import formats, notation, saved
from puzzles.einstein.analysis import analyse
from puzzles.einstein.english.draft import Corrections
from puzzles.einstein.english.guide import guide
from puzzles.einstein.english.reader import draft, notes
from puzzles.einstein.puzzle import Clue, Item, Term
from tests.logic_puzzles import puzzle_of

CASES = Path(__file__).with_name("cases")
ANSWERS = {
    "silent-who-clause": "Ann dog 9; Bob cat 8; Cy fish 7",
    "silent-two-or-three": "Ann 8; Bob 5; Cy 3",
    "silent-dropped-sentence": "owl; crow; wren",
    "silent-dropped-first-line": "Cy coffee; Ann tea; Bob milk",
    "silent-round-table": "Ann; Bob; Di; Cy",
    "silent-left-of": "red; blue; green",
    "categories-in-prose": "Ann Hill harp; Bob Fox oboe; Cy Lee tuba",
    "categories-only-in-clues": "Irish wool; Polish timber; Danish salt",
    "story-taken-as-clue": "Ann cat; Bob fish; Cy dog",
    "layout-wrapped-line": "Ann Rome; Bob Paris; Cy Oslo",
    "layout-size-guess": "Dane cat; Swede fish; Brit dog",
    "across-the-table": "Ann; Cy; Bob; Di",
    "in-some-order": "Ann dog; Bob cat; Cy fish",
    "arithmetic": "Ann 4; Bob 2; Cy 3",
    "gender": "Ann fish; Di cat; Bob dog",
    "pronoun": "Ann 20 tea; Bob 30 milk; Cy 40 coffee",
    "floors": "Ann 3; Bob 2; Cy 1",
    "unnamed-order": "van; bus; taxi",
    "negation": "Ann dog; Bob cat",
    "harmless-proper-noun": "Ann Monday; Bob Tuesday",
    "silent-verbs": "Ann dog; Bob cat",
}
PETS = "Name: Ann, Bob, Cy\nPet: cat, dog, fox\n"
AGES = "Name: Ann, Bob, Cy\nAge: 2, 3, 5\n"
OWN = {
    "a range": (
        "Ann, Bob and Cy each came on a different day, from Monday to Wednesday.\n"
        "1. Ann came the day after Cy.\n2. Bob came before Cy.",
        "Bob Monday; Cy Tuesday; Ann Wednesday",
    ),
    "a value that is never named": (
        "Name: Ann, Bob, Cy\nPet: cat, dog\n1. Ann has the cat.\n2. Cy has the dog.",
        "Ann cat; Bob unnamed pet; Cy dog",
    ),
    "short first lines": (
        PETS + "Ann got the cat\nBob picked the dog\nCy has no cat",
        "Ann cat; Bob dog; Cy fox",
    ),
    "two and-pairs": (
        PETS + "1. Either Ann has the cat and Bob has the dog, or Ann has the fox and Cy has the dog.\n"
        "2. Cy has no fox.",
        "Ann fox; Bob cat; Cy dog",
    ),
    "bare numbers": (PETS + "1 Ann has the cat.\n2 Bob has no dog.", "Ann cat; Bob fox; Cy dog"),
    "a list given again, with one value respelt": (
        "Name: Ann, Bob, Cy, Di\nPet: cat, dog, fox, owl\n\nPet: cat, dog, fox, howlet\n"
        "1. Ann has the cat.\n2. Bob has the dog.\n3. Cy has the fox.",
        "Ann cat; Bob dog; Cy fox; Di owl",
    ),
    "one who is no number": (
        "Ann, Bob and Cy live on floors 1, 2 and 3. "
        "One of them is a nurse, one is a pilot and one is a chef.\n"
        "1. The chef lives above both Ann and Bob.\n2. Bob is the pilot.\n3. The pilot lives below Ann.",
        "Ann 2 nurse; Bob 1 pilot; Cy 3 chef",
    ),
    "liked best": (PETS + "1. Ann likes the cat best.\n2. Bob has no dog.", "Ann cat; Bob fox; Cy dog"),
    "a name that is also a word": (
        "Amy, Bob and Cy walk their dogs (Rex, Spot and Tip).\nBreed: pug, collie, poodle\n"
        "1. Spot, the poodle, does not belong to Cy.\n2. Amy has Rex.\n3. The collie is not Rex.",
        "pug Amy Rex; collie Cy Tip; poodle Bob Spot",
    ),
    "a title and a surname": (
        "Name: Ann, Bob, Di\nSurname: Hill, Fox, Lee\nPet: cat, dog, owl\n1. The cat is kept by Ms. Hill.\n"
        "2. Ann Lee has the dog.\n3. Bob has no cat.",
        "Ann Lee dog; Bob Fox owl; Di Hill cat",
    ),
    "a sum": (
        AGES + "1. The ages of Ann and Bob add up to 8.\n2. Ann is older than Bob.",
        "Ann 5; Bob 3; Cy 2",
    ),
    "one who is described": (
        "Name: Ann, Bob, Cy\n1. The person just left of Ann is just right of Bob.",
        "Bob; Cy; Ann",
    ),
    "a table with no numbers": (
        "Ann, Bob, Cy and Di sit round a table. Bob is opposite Ann. Cy sits immediately to the left of Ann.",
        "Ann; Cy; Bob; Di",
    ),
}


def case(name):
    return (CASES / f"{name}.txt").read_text(encoding="utf-8")


def answer(text):
    (puzzle,) = formats.parse(text)
    assert [puzzle.clues[at] for at in puzzle.unread] == []
    assert saved.parse(saved.write(puzzle)) == puzzle
    (solution,) = analyse(puzzle).solutions
    return "; ".join(" ".join(row.values()) for row in puzzle.rows(solution))


@pytest.mark.parametrize("name", [*ANSWERS, *OWN])
def test_cases(name):
    text, expected = OWN.get(name) or (case(name), ANSWERS[name])
    assert answer(text) == expected


@pytest.mark.parametrize("name", ["silent-german", "spanish"])
def test_other_languages_are_flagged(name):
    (puzzle,) = formats.parse(case(name))
    assert len(puzzle.unread) == len(puzzle.clues) and "English" in notes(puzzle)[0]


def test_each_paraphrase_is_right_or_flagged():
    (puzzle,) = formats.parse(case("paraphrases"))
    read = {at: notation.describe(clue, puzzle) for at, clue in enumerate(puzzle.clues, 1) if clue.statements}
    assert len(puzzle.clues) == 42 and read == {
        15: "Ann does not go with tea",
        21: "Di does not go with cat",
        22: "Bob goes with one of 40 (Age), 50 (Age)",
        24: "Cy goes with one of 40 (Age), 50 (Age)",
        20: "Cy does not go with milk",
        28: "Ann does not go with cat",
        30: "Ann is in house 3",
        31: "Cy is in house 3",
        35: "Ann goes with red; and dog is next to Ann",
        38: "Bob is immediately left of Ann",
        39: "cat is immediately left of Ann",
    }


def test_an_unknown_verb_is_a_guess_until_the_puzzle_establishes_it():
    clues = "1. Ann tames the cat.\n2. Bob has no dog."
    (guessed,) = formats.parse(PETS + clues)
    assert guessed.guesses == [0] and "not sure" in notes(guessed)[0]
    (told,) = formats.parse(f"Each child tames one pet.\n{PETS}{clues}")
    assert not told.guesses and not told.unread
    assert formats.parse(PETS + "1. Ann tames the cat.")[0].unread == [0]


def test_two_clues_establish_a_verb_of_doing():
    assert formats.parse(PETS + "1. Ann feeds the cat.\n2. Bob has no dog.")[0].guesses == [0]
    (puzzle,) = formats.parse(PETS + "1. Ann feeds the cat.\n2. Bob does not feed the dog.")
    assert not puzzle.guesses and not puzzle.unread


def test_values_listed_with_capitals_may_be_written_without():
    lists = "Room: Hall, Study, Attic\nWeapon: Rope, Bag, Knife\n"
    clues = "1. The person with the rope was in the study.\n2. The person with the bag was not in the hall."
    (puzzle,) = formats.parse(lists + clues)
    assert not puzzle.guesses and not puzzle.unread


def test_an_amount_establishes_what_is_compared():
    lists = "Name: Ann, Bob, Cy\nStamps: 10, 20, 30\n1. Ann has more than Bob.\n"
    assert formats.parse(lists + "2. Cy has less than Bob.")[0].guesses
    (puzzle,) = formats.parse(lists + "2. Cy has 10 less than Bob.")
    assert not puzzle.guesses and not puzzle.unread


def test_a_verb_that_might_as_well_deny_is_flagged():
    assert formats.parse("Name: Ann, Bob\nPet: cat, dog\n1. Ann sold her cat.")[0].unread == [0]


def test_a_story_of_liars_is_not_solved_as_if_all_were_true():
    (puzzle,) = formats.parse(f"One of these clues is false.\n{PETS}1. Ann has the cat.\n2. Bob has the dog.")
    assert [puzzle.clues[at].text for at in puzzle.unread] == ["One of these clues is false."]


@pytest.mark.parametrize("path", sorted(CASES.iterdir()), ids=lambda path: path.stem)
def test_no_word_vanishes(path):
    text = path.read_text(encoding="utf-8")
    rest = list(text)
    for passage in draft(text).passages:
        rest[passage.start : passage.end] = " " * (passage.end - passage.start)
    assert not any(map(str.isalpha, rest))


def test_any_text_opens_in_the_guide():
    shown = guide("Just a few words.", Corrections())
    assert shown.draft.problem and [clue.text for clue in shown.puzzle.clues] == ["Just a few words."]


def test_a_round_table_wraps_and_its_terms_are_saved():
    row = puzzle_of(Name="Ann, Bob, Cy, Di")
    clue = Clue("", *notation.parse("[Ann] is in [#1]; and [Ann] is immediately left of [Bob]", row))
    ring = replace(row, clues=(clue,), ring=True, terms=(Term("a=b", (Item(0, 0), Item(0, 3))),))
    assert {solution[0][1] for solution in analyse(ring).solutions} == {3}
    assert saved.parse(saved.write(ring)) == ring
