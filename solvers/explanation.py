"""Why a search took its last step."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from solvers.arrays import Array


@dataclass(frozen=True)
class Ranking:
    """All the moves that a step chose among, so that a student's choice can be judged, ties included."""

    verb: str  # "flip", "decide" or "fix"
    candidates: Array  # variables from 0, or literals if `signed`
    scores: Array
    measure: str  # what a score is: "make − break"
    among: str  # "all variables"
    least: bool = False  # the lowest score is the best
    signed: bool = False
    by_chance: bool = False  # the step may have passed over the best
    tabu: Array | None = None  # a flag for each candidate
    allowed: Array | None = None  # and for those that may be taken, if not all may


@dataclass(frozen=True)
class Explanation:
    kind: str  # "start", "flip", "decision", "conflict", ...
    text: str  # one or two plain sentences with the real numbers
    line: int | None = None  # index into the algorithm's pseudocode
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str | int | float, ...], ...] = ()
    chosen: int | None = None  # the row that was taken
    variables: tuple[int, ...] = ()  # those that the step changed or proposed, from 0
    clauses: tuple[int, ...] = ()  # the formula's clauses that it acted on, from 0
    facts: Mapping[str, Any] = field(default_factory=dict)  # the numbers of `text`, by name
    step: int = 0
    caption: str = ""  # of the table: the moment that its figures belong to, if that has passed
    ranking: Ranking | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        table = [self.columns, *([cell_text(cell) for cell in row] for row in self.rows)] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [f"Step {self.step:,}: {self.text}"]
        for row, cells in enumerate(table, -1):
            padded = "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))
            lines.append(f"{'>' if row == self.chosen else ' '} {padded}".rstrip())
        return "\n".join(lines)


def cell_text(value: str | int | float) -> str:
    if isinstance(value, str):
        return value
    return (
        f"{int(value):,}"
        if abs(value) < 1e19 and (value == int(value) or abs(value) >= 1000)
        else f"{value:.4g}"
    )
