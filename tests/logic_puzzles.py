"""Small logic puzzles, and brute force to judge them by."""

from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product

from puzzles.einstein import formats
from puzzles.einstein.kinds import KINDS
from puzzles.einstein.puzzle import POSITION, Category, Clue, Item, Joiner, Puzzle, Statement
from satgui.bundled import asset


def example(name):
    return formats.read(asset(f"einstein/{name}.txt"))[0]


def puzzle_of(*sentences, **categories):
    """A row of houses, with the clues read from English."""
    from puzzles.einstein.english.reader import read_clue

    bare = Puzzle(tuple(Category(name, tuple(values.split(", "))) for name, values in categories.items()))
    return replace(bare, clues=tuple(read_clue(sentence, bare) for sentence in sentences))


def arrangements(puzzle):
    row = tuple(range(puzzle.size))
    return product(
        *([row] if at == puzzle.anchor else permutations(row) for at in range(len(puzzle.categories)))
    )


def random_statement(puzzle, random, name=None):
    """Any statement that the model allows, sensible or not."""
    name = name or random.choice(list(KINDS))
    kind = KINDS[name]
    items = [
        random.choice(puzzle.items() + puzzle.items(POSITION)[:2])
        for _ in range(kind.arity or random.randint(2, 3))
    ]
    if name == "at":
        items[1] = random.choice(puzzle.items(POSITION))
    return Statement(
        name,
        tuple(items),
        bool(kind.denial) and random.random() < 0.4,
        Fraction(random.randint(1, 3)) if kind.has_amount else None,
        random.randrange(len(puzzle.categories)) if kind.has_scale else None,
    )


def random_clue(puzzle, random):
    statements = tuple(random_statement(puzzle, random) for _ in range(random.choice([1, 1, 2, 3])))
    if len(statements) == 3 and random.random() < 0.5:
        statements = (*statements[:2], replace(statements[2], tied=True))
    return Clue("", statements, random.choice(list(Joiner)) if len(statements) > 1 else Joiner.AND)


def item(puzzle, name):
    (found,) = (each for each in puzzle.items() + puzzle.items(POSITION) if puzzle.name(each) == name)
    return Item(*found)
