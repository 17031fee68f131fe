"""Reading typed logic, and finding minimal cores: `python -m benchmarks.logic`."""

import random
import time
from collections.abc import Callable, Iterator
from functools import partial

import solvers
from benchmarks.common import data_folder, print_table
from solvers.cores import minimal_core
from solvers.formats.reader import CONVERSIONS, parse
from solvers.logic.parser import parse_logic

STATEMENTS = 10_000
SHAPES = {
    "clauses": "{} v ~{} v {}",
    "rules": "({} & ~{}) -> ({} | {})",
    "nested": "({} xor {}) <-> not ({} and ({} or {} -> {}))",
}
SETS = ("uuf50-218", "uuf100-430", "ssa", "bf")
FILES_PER_SET = 3


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def reading_rows() -> Iterator[list[str]]:
    rng = random.Random(1)
    for name, shape in SHAPES.items():
        names = ([f"x{rng.randrange(3000)}" for _ in range(6)] for _ in range(STATEMENTS))
        text = "\n".join(shape.format(*each) for each in names)
        works = [partial(parse_logic, text), *(partial(parse, text, conversion=each) for each in CONVERSIONS)]
        yield [name, f"{len(text) // 1000}", *(f"{seconds(work):.2f}" for work in works)]


def core_rows() -> Iterator[list[str]]:
    minimal_core(solvers.Formula.from_clauses([[1], [-1]]))  # loads the kernels
    for name in SETS:
        for path in sorted((data_folder() / "satlib" / name).iterdir())[:FILES_PER_SET]:
            formula, began = solvers.read(path), time.process_time()
            if (core := minimal_core(formula)) is not None:
                yield [
                    path.name,
                    f"{formula.clauses:,}",
                    f"{len(core):,}",
                    f"{time.process_time() - began:.2f}",
                ]


def main() -> None:
    print_table(
        ["Statements", "kB", "Parsing, s", *(f"{title}, s" for title in CONVERSIONS.values())], reading_rows()
    )
    print_table(["File", "Clauses", "Core", "Seconds"], core_rows())


if __name__ == "__main__":
    main()
