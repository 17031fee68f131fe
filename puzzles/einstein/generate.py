"""Seeded puzzles with exactly one solution and no needless clue."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from puzzles.einstein import wording
from puzzles.einstein.analysis import ClueSolver
from puzzles.einstein.encode import encode, placements, positions
from puzzles.einstein.kinds import KINDS, statement_relation
from puzzles.einstein.puzzle import (
    MAX_CATEGORIES,
    MAX_POSITIONS,
    MIN_POSITIONS,
    POSITION,
    Category,
    Clue,
    Item,
    Puzzle,
    Solution,
    Statement,
)
from puzzles.einstein.relations import holds
from puzzles.einstein.scales import CARDINALS, scale_of
from puzzles.einstein.vocabulary import TOPICS, topic
from solvers.arrays import UNASSIGNED
from solvers.cdcl.incremental import Solver
from solvers.errors import ParameterError
from solvers.progress import Progress, unwatched

# How often each kind is drawn; "not" before a kind negates it.
# fmt: off
LEVELS = {
    "easy": {"same": 8, "at": 3, "just left": 2, "just right": 2, "next": 1, "end": 1},
    "medium": {
        "same": 6, "at": 1, "just left": 2, "just right": 2, "next": 4, "left": 2, "right": 2, "end": 1,
        "not same": 1, "not at": 1, "apart": 1, "in order": 2, "more by": 1, "less": 1,
    },
    "hard": {
        "same": 2, "just left": 1, "just right": 1, "next": 3, "left": 1, "right": 1, "end": 1, "odd": 1,
        "even": 1, "not same": 1, "not next": 1, "apart": 2, "left by": 1, "between": 2, "just between": 1,
        "either": 3, "neither": 1, "pairing": 3, "distinct": 1, "more by": 2, "less by": 2, "more": 1,
    },
}
# fmt: on
_THEMES = [each for each in TOPICS[1:] if len(each.values) >= MAX_POSITIONS and each.name != "Smoke"]
# An easy puzzle is the best of several draws, as many as this effort buys at its number of variables.
_EASY_EFFORT, _MOST_DRAWS = 5000, 40
_TRIES = 400  # random statements of one kind, in search of a true one


def generate(
    size: int = 5, categories: int = 5, level: str = "medium", *, seed: int, progress: Progress = unwatched
) -> Puzzle:
    if not MIN_POSITIONS <= size <= MAX_POSITIONS:
        raise ParameterError(f"a puzzle has {MIN_POSITIONS} to {MAX_POSITIONS} positions, not {size}")
    if not 1 <= categories <= MAX_CATEGORIES:
        raise ParameterError(f"a puzzle has 1 to {MAX_CATEGORIES} categories, not {categories}")
    if level not in LEVELS:
        raise ParameterError(f"there is no level {level!r}; choose from {', '.join(LEVELS)}")
    random = Random(f"{size} {categories} {level} {seed}")
    puzzle = _setting(size, categories, random)
    solution = tuple(tuple(random.sample(range(size), size)) for _ in range(categories))
    draws = _EASY_EFFORT // size**2 // categories if level == "easy" else 1
    drawn = [_minimal_clues(puzzle, solution, level, random, progress)]
    while drawn[-1][0] and len(drawn) < min(draws, _MOST_DRAWS):
        drawn.append(_minimal_clues(puzzle, solution, level, random, progress))
    _, clues = min(drawn, key=lambda draw: draw[0])
    return replace(
        puzzle,
        clues=tuple(wording.worded(clue, puzzle) for clue in clues),
        title=f"{CARDINALS[size].capitalize()} houses, {level}, seed {seed}",
        question=_question(puzzle, clues, random),
    )


def _minimal_clues(
    puzzle: Puzzle, solution: Solution, level: str, random: Random, progress: Progress
) -> tuple[int, list[Clue]]:
    """How many cells are left open by reasoning without any "what if", and the clues."""
    pool: list[Clue] = []
    rival = None  # another solution of the clues so far
    while True:
        progress(None)
        pool += _true_clues(puzzle, solution, rival, LEVELS[level], random)
        solver = ClueSolver(replace(puzzle, clues=tuple(pool)), progress)
        solver.rule_out(solution)
        if not solver.solver.solve(list(solver.switches.values())):
            break
        rival = positions(puzzle, solver.solver.model)
    order = random.sample(range(len(pool)), len(pool))
    # The most telling clues get the first chance to go, or they would crowd out all the others.
    # For an easy puzzle they get the last.
    order.sort(key=lambda index: (pool[index].statements[0].kind in ("same", "at")) == (level == "easy"))
    clues = [pool[index] for index in solver.without_needless(list(range(len(pool))), order)]
    random.shuffle(clues)
    return _open_cells(replace(puzzle, clues=tuple(clues))), clues


def _open_cells(puzzle: Puzzle) -> int:
    values = Solver(encode(puzzle).formula).implied()
    assert values is not None, "the clues are true"
    return int((placements(puzzle, values) == UNASSIGNED).sum())


def _setting(size: int, categories: int, random: Random) -> Puzzle:
    themes = [topic("Name"), *random.sample(_THEMES, categories - 1)]
    chosen = []
    for theme in sorted(themes, key=TOPICS.index):
        values = theme.values[:size] if theme.name == "Age" else random.sample(theme.values[:10], size)
        chosen.append(Category(theme.name, tuple(sorted(values))))
    story = f"{CARDINALS[size].capitalize()} houses stand in a row, numbered from the left."
    return Puzzle(tuple(chosen), story=story)


def _true_clues(
    puzzle: Puzzle, solution: Solution, rival: Solution | None, weights: dict[str, int], random: Random
) -> list[Clue]:
    """A batch of true clues. If there is a rival solution, the first of them rules it out."""
    clues: list[Clue] = []
    wanted = max(1, len(puzzle.items()) // 3) if rival else len(puzzle.items())
    while len(clues) < wanted:
        (kind,) = random.choices(list(weights), list(weights.values()))
        for _ in range(_TRIES):
            statement = _random_statement(kind, puzzle, solution, random)
            if statement is None:
                break
            relation = statement_relation(statement, puzzle)
            if holds(relation, solution) and not (rival and not clues and holds(relation, rival)):
                clues.append(Clue("", (statement,)))
                break
        else:
            weights = weights | {"at": weights.get("at", 0) + 1} if puzzle.size == 2 else weights
    return clues


def _random_statement(name: str, puzzle: Puzzle, solution: Solution, random: Random) -> Statement | None:
    """A statement that is not silly, and likely to be true; None if the puzzle has no room for the kind."""
    negated, name = name.startswith("not "), name.removeprefix("not ")
    kind, count = KINDS[name], len(puzzle.categories)
    ages = next((at for at, each in enumerate(puzzle.categories) if each.name == "Age"), None)
    scale = ages if kind.has_scale else None
    arity = kind.arity or 3
    spread = {"same": 2, "either": 2, "neither": 2, "pairing": 2, "distinct": 3}.get(name, 1)
    if (kind.has_scale and (ages is None or count < 2)) or count < spread or puzzle.size < min(arity, 3):
        return None
    if puzzle.size < 4 and name in ("apart", "left by"):
        return None
    if name == "at":
        item = random.choice(puzzle.items())
        return Statement(name, (item, random.choice(puzzle.items(POSITION))), negated)
    if name in ("either", "pairing"):
        return Statement(name, _alternatives(name, puzzle, solution, random))
    if name == "neither":
        subjects, other = random.sample(range(count), 2)
        items = [*random.sample(puzzle.items(subjects), 2), random.choice(puzzle.items(other))]
    elif spread > 1:
        items = [random.choice(puzzle.items(category)) for category in random.sample(range(count), arity)]
    else:
        items = random.sample([item for item in puzzle.items() if item.category != scale], arity)
    if name == "same" and not wording.speaks_first(items[0], items[1], puzzle):
        items.reverse()
    amount = None
    if kind.has_amount:
        if scale is None:
            amount = Fraction(random.randrange(2, puzzle.size))
        else:
            lowest, *higher = scale_of(puzzle.categories[scale].values).numbers
            amount = random.choice(higher) - lowest
    return Statement(name, tuple(items), negated, amount, scale)


def _alternatives(name: str, puzzle: Puzzle, solution: Solution, random: Random) -> tuple[Item, ...]:
    """Two people, described once from one side of the categories and once from the other."""
    order = random.sample(range(len(puzzle.categories)), len(puzzle.categories))
    cut = random.randrange(1, len(order))
    people = random.sample(range(puzzle.size), 2)

    def described(side: list[int]) -> list[Item]:
        return [Item(c := random.choice(side), solution[c].index(position)) for position in people]

    subjects, others = described(order[:cut]), random.sample(described(order[cut:]), 2)
    return (*subjects[: 1 if name == "either" else 2], *others)


def _question(puzzle: Puzzle, clues: list[Clue], random: Random) -> str:
    """Ask for a value that no clue mentions, where there is one."""
    candidates = [item for item in puzzle.items() if item.category > 0]
    if not candidates:
        return "Who lives where?"
    mentioned = {item for clue in clues for item in clue.items}
    item = random.choice([item for item in candidates if item not in mentioned] or candidates)
    return f"Who {topic(puzzle.categories[item.category].name).predicate.format(puzzle.name(item))}?"
