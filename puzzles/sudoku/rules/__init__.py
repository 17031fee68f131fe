"""The rules beyond rows, columns and regions. docs/architecture.md says how to add one."""

from puzzles.sudoku.model import NO_REGION, Rules
from puzzles.sudoku.rules import areas, cells, dots, lines, outside, totals, whole
from puzzles.sudoku.rules.base import Rule

# As the palette shows them.
SECTIONS: dict[str, tuple[type[Rule], ...]] = {
    "Areas": (areas.Cage, areas.ExtraRegion, areas.Clone, areas.Quadruple),
    "Lines": (
        lines.Thermometer,
        lines.SlowThermometer,
        totals.Arrow,
        totals.DoubleArrow,
        lines.Between,
        lines.Palindrome,
        lines.Renban,
        lines.Nabner,
        lines.Whisper,
        totals.RegionSum,
        totals.Zipper,
        lines.Entropic,
        lines.Modular,
    ),
    "Edges": (dots.Difference, dots.Ratio, dots.X, dots.V),
    "Cells": (
        cells.Odd,
        cells.Even,
        cells.Maximum,
        cells.Minimum,
        cells.Allowed,
        cells.ColumnIndexer,
        cells.RowIndexer,
        cells.BoxIndexer,
    ),
    "Outside": (outside.LittleKiller, outside.Sandwich, outside.XSum, outside.Skyscraper),
    "Whole board": (
        whole.FallingDiagonal,
        whole.RisingDiagonal,
        whole.AntiKnight,
        whole.AntiKing,
        whole.DisjointGroups,
        dots.NonConsecutive,
        dots.AllRatios,
        dots.AllXV,
    ),
}
KINDS = {kind.keyword: kind for kinds in SECTIONS.values() for kind in kinds}


def explanations(rules: Rules) -> list[str]:
    """All that a player must be told, a sentence for each kind of rule."""
    houses = "row, column and region" if rules.jigsaw else "row, column and box"
    if set(rules.regions) == {NO_REGION} or 1 in (rules.box or ()):
        houses = "row and column"
    usual = f"Each {houses} holds every digit once."
    return [usual, *dict.fromkeys(rule.explanation(rules.size) for rule in rules.extras)]
