"""A puzzle and its solution as text for people."""

from puzzles.einstein.puzzle import Puzzle, Solution


def english(puzzle: Puzzle) -> str:
    """The puzzle to hand to a solver: no meanings, and none of the clues that are switched off."""
    categories = [f"{each.name}: {', '.join(each.values)}" for each in puzzle.categories]
    clues = [
        f"{at}. {clue.text}" for at, clue in enumerate((each for each in puzzle.clues if each.enabled), 1)
    ]
    blocks = [
        puzzle.title and f"# {puzzle.title}",
        puzzle.story,
        "\n".join(categories),
        "\n".join(["Clues:", *clues]),
    ]
    return "\n\n".join(filter(None, [*blocks, puzzle.question])) + "\n"


def table(puzzle: Puzzle, solution: Solution) -> list[str]:
    """A line for each category, with a column for each position."""
    rows = puzzle.rows(solution)
    lines = [[name, *(row[name] for row in rows)] for name in rows[0]]
    if puzzle.anchor is None:
        lines.insert(0, [puzzle.place.capitalize(), *map(str, range(1, puzzle.size + 1))])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
