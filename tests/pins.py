"""What a release did, beyond the files that it saved. Run in a release's checkout, this prints its pins."""

import hashlib
import json
import random
from itertools import product
from pathlib import Path

from puzzles.einstein import encode as einstein
from puzzles.einstein import formats as einstein_formats
from puzzles.sudoku import encode as sudoku
from puzzles.sudoku import formats as sudoku_formats
from solvers import registry
from solvers.formats import reader
from solvers.generate import random_ksat
from solvers.search import Search

STEPS = 60_000
PUZZLES = Path(__file__).parent / "released" / "puzzles"


def digest(*arrays):
    return hashlib.sha256(b"".join(each.tobytes() for each in arrays)).hexdigest()[:16]


def formula(name):
    if name != "wcnf":
        return random_ksat(170, 730 if name == "cnf" else 620, seed=5, weighted=name == "mwcnf")
    rng = random.Random(5)

    def clause(length):
        return " ".join(str(int(1 + 90 * rng.random()) * (-1) ** (rng.random() < 0.5)) for _ in range(length))

    hard = [f"h {clause(3)} 0\n" for _ in range(250)]
    return reader.parse("".join(hard + [f"{1 + n % 7} {clause(1 + n % 3)} 0\n" for n in range(200)]))


def run(name, settings, problem):
    search = Search(formula(problem), registry.algorithm(name), settings, 3, memory=0)
    search.advance(STEPS)
    return [search.steps, digest(search.assignment)]


def encodings(file):
    if file.suffix == ".txt":
        formulas = [einstein.encode(einstein_formats.read(file)[0]).formula]
    else:
        choices = product(("extended", "minimal"), ("pairwise", "sequential"))
        puzzle = sudoku_formats.read(file)[0]
        formulas = [sudoku.encode(puzzle, sudoku.Options(*each)).formula for each in choices]
    return [digest(each.literals.astype("<i8"), each.starts.astype("<i8")) for each in formulas]


if __name__ == "__main__":
    pins = {"encodings": {file.name: encodings(file) for file in sorted(PUZZLES.iterdir())}, "runs": {}}
    for name in registry.NAMES:
        for preset in registry.algorithm(name).presets:
            settings = registry.algorithm(name).settings(preset)
            ends = {problem: run(name, settings, problem) for problem in ("cnf", "mwcnf", "wcnf")}
            pins["runs"][f"{name} {preset}"] = {"settings": settings, "ends": ends}
    print(json.dumps(pins, indent=1))
