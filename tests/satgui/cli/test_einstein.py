import json

import pytest

from satgui.bundled import asset
from satgui.cli.main import main

FISH = str(asset("einstein/fish.txt"))
TWO = "Name: Ann, Bob, Cy\nPet: cat, dog, fox\n1. Ann is on the left of Bob.\n2. Bob is on the left of Cy.\n"


@pytest.fixture
def einstein(tmp_path, capsys):
    def run(text, *options):
        (tmp_path / "puzzle").write_text(text, encoding="utf-8")
        assert main(["einstein", str(tmp_path / "puzzle"), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("algorithm", ["cdcl", "walksat"])
def test_the_german_has_the_fish(capsys, algorithm):
    assert main(["einstein", FISH, "--json", "--count", "5", "-a", algorithm]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["status"], record["solutions"], record["unread"]) == ("satisfiable", 1, [])
    assert (record["solution"][3]["Nationality"], record["solution"][3]["Pet"]) == ("German", "fish")


def test_text_with_an_explanation(capsys):
    assert main(["einstein", FISH, "--explain"]) == 0
    text = capsys.readouterr().out
    assert "= green is immediately left of white" in text and "By clue 1." in text
    assert "The German keeps the fish." in text and "taken to mean immediately" in text


def test_several_solutions_none_and_unread(einstein):
    several = einstein(TWO, "--count", "4")
    assert several["solutions"] == 4 and "The clues allow more than one solution." in several["warnings"]
    none = einstein(TWO + "3. The cat is next to the dog.\n4. Cy is in house 1.", "--count", "4")
    assert (none["status"], none["solutions"], none["warnings"][-1]) == (
        "unsatisfiable",
        0,
        "Clues 2 and 4 cannot both hold.",
    )
    unread = einstein(TWO + "3. Ann envies Bob.")
    assert (unread["status"], unread["unread"], unread["solution"]) == ("unread", ["Ann envies Bob."], None)


def test_the_switch_for_plain_left(einstein):
    text = TWO.replace("Bob is on the left of Cy", "Cy is in the middle")
    assert einstein(text, "--left-of", "immediately")["status"] == "unsatisfiable"
    assert einstein(text, "--left-of", "somewhere")["status"] == "satisfiable"
    chosen = einstein(text)
    assert chosen["status"] == "satisfiable" and "taken to mean somewhere" in " ".join(chosen["warnings"])


def test_a_bad_file_does_not_stop_the_others(tmp_path, capsys):
    (tmp_path / "bad").write_text("Pet: cat, cat\n1. The cat is in house 1.")
    assert main(["einstein", str(tmp_path / "bad"), FISH, "--json"]) == 1
    printed = capsys.readouterr()
    assert printed.err == f"{tmp_path / 'bad'}: line 1: “Pet” has two values called “cat”\n"
    assert json.loads(printed.out)["status"] == "satisfiable"


def test_a_generated_puzzle_is_solved(einstein, capsys):
    assert main(["generate", "einstein", "--positions", "4", "--categories", "3", "--seed", "5"]) == 0
    assert einstein(capsys.readouterr().out, "--count", "2")["solutions"] == 1
