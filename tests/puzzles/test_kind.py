"""A puzzle that only declares itself gets its command, its generator, its instances and its undo."""

import json
from itertools import combinations
from typing import ClassVar

import pytest

from puzzles import instances, registry
from puzzles.analyst import Analyst, Stage
from puzzles.document import Content, Document
from puzzles.kind import PuzzleKind
from puzzles.report import Report
from satgui.cli import main as command_line
from solvers import Formula
from solvers.experiments.instances import Family
from solvers.parameters import Integer


class RooksReport(Report):
    def review(self, outcome, progress):
        outcome.fields["size"] = outcome.puzzle

    def solution_data(self, puzzle, solution):
        return solution

    def lines(self, outcome):
        return [str(outcome.solution)]


class Rooks(PuzzleKind):
    """A puzzle is the size of a board, on which so many rooks must leave one another in peace."""

    name, noun, plural, set_name, report = "rooks", "board", "Boards", "{size} rooks", RooksReport
    examples: ClassVar = {}
    generator = (Integer("size", 3, "Squares in a row.", 1, 9),)

    def recognises(self, text):
        return text.isdigit()

    def entries(self, text, progress=None):
        return map(int, text.split())

    def file_forms(self):
        return {"Sizes (*.txt)": lambda puzzles: " ".join(map(str, puzzles))}

    def dump(self, content):
        return list(content.puzzles)

    def undump(self, data):
        return Content(data)

    def generate(self, settings, seed, progress=None):
        return settings["size"]

    def encode(self, puzzle, settings=None):
        rows = [range(1 + row * puzzle, 1 + (row + 1) * puzzle) for row in range(puzzle)]
        clashes = [(-a, -b) for column in zip(*rows, strict=True) for a, b in combinations(column, 2)]
        return Formula.from_clauses([*map(list, rows), *clashes])

    def decode(self, puzzle, model):
        return model.reshape(puzzle, puzzle).argmax(axis=1).tolist()

    def analysis(self, puzzle, found):
        stage = len(found or ())
        return Stage("", lambda _: [*(found or ()), stage], laborious=stage == 2) if stage < 3 else None


@pytest.fixture
def rooks(monkeypatch):
    known = registry.kind
    monkeypatch.setitem(registry.PUZZLES, "rooks", "place rooks")
    monkeypatch.setitem(command_line.COMMANDS, "rooks", "place rooks")
    monkeypatch.setattr(registry, "kind", lambda name: Rooks() if name == "rooks" else known(name))


def test_it_is_generated_and_solved(rooks, tmp_path, capsys):
    file = str(tmp_path / "boards")
    assert command_line.main(["generate", "rooks", "--size", "4", "--count", "2", "--out", file]) == 0
    assert command_line.main(["rooks", file, "--json", "-a", "walksat"]) == 0
    answers = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(sorted(each["solution"]), each["size"]) for each in answers] == [([0, 1, 2, 3], 4)] * 2


def test_it_serves_as_instances():
    kind = instances._for_experiments(Rooks())
    made = list(kind.instances(Family(kind, count=2), {"size": 2, "seed": 5}))
    assert [(each.name, each.formula().variables) for each in made] == [("2 rooks #5", 4), ("2 rooks #6", 4)]


def test_undoing_returns_to_the_puzzle_that_was_edited():
    edits = []
    document = Document(Content([3, 4]), lambda edit: (edits.append(edit), edit.apply(edit.after)))
    document.mark({"a1": True}, "marking")
    document.edit(5, "growing", keep_marks=False)
    document.go_to(1)
    edits[-1].apply(edits[-1].before)
    assert document.content() == Content([3, 4], marks={0: {"a1": True}})


def test_laborious_analysis_waits_until_someone_looks():
    class AtOnce:
        def start(self, work, done, title, needs):
            done(work(None))

        def cancel(self):
            pass

    analyst = Analyst(Rooks().analysis, AtOnce())
    analyst.analyse(3)
    assert analyst.found == [0, 1]
    analyst.watched = True
    analyst.go_on()
    assert analyst.found == [0, 1, 2]
