"""Which key of f-puzzles stands for which rule."""

from puzzles.sudoku.rules import areas, cells, dots, lines, outside, totals, whole
from puzzles.sudoku.rules.base import Rule

SWITCHES: dict[str, type[Rule]] = {
    "diagonal+": whole.RisingDiagonal,
    "diagonal-": whole.FallingDiagonal,
    "antiknight": whole.AntiKnight,
    "antiking": whole.AntiKing,
    "disjointgroups": whole.DisjointGroups,
    "nonconsecutive": dots.NonConsecutive,
}
NEGATIVES: dict[str, type[Rule]] = {"ratio": dots.AllRatios, "xv": dots.AllXV}
XV: dict[str, type[Rule]] = {"X": dots.X, "V": dots.V}
INDEXERS: dict[str, type[Rule]] = {
    "columnindexer": cells.ColumnIndexer,
    "rowindexer": cells.RowIndexer,
    "boxindexer": cells.BoxIndexer,
}
# Each holds a list of entries.
LISTS: dict[str, type[Rule]] = {
    "killercage": areas.Cage,
    "extraregion": areas.ExtraRegion,
    "clone": areas.Clone,
    "quadruple": areas.Quadruple,
    "odd": cells.Odd,
    "even": cells.Even,
    "maximum": cells.Maximum,
    "minimum": cells.Minimum,
    "difference": dots.Difference,
    "ratio": dots.Ratio,
    "xv": dots.X,
    "arrow": totals.Arrow,
    "littlekillersum": outside.LittleKiller,
    "sandwichsum": outside.Sandwich,
    "xsum": outside.XSum,
    "skyscraper": outside.Skyscraper,
    "thermometer": lines.Thermometer,
    "slowthermometer": lines.SlowThermometer,
    "palindrome": lines.Palindrome,
    "betweenline": lines.Between,
    "renban": lines.Renban,
    "nabner": lines.Nabner,
    "whispers": lines.Whisper,
    "regionsumline": totals.RegionSum,
    "entropicline": lines.Entropic,
    "modularline": lines.Modular,
    "zipperline": totals.Zipper,
    "doublearrow": totals.DoubleArrow,
    **INDEXERS,
}
DIRECTIONS = {"UL": (-1, -1), "UR": (-1, 1), "DL": (1, -1), "DR": (1, 1)}
# SudokuPad does not show these, so a file also draws them, and marks the drawings with these names.
ALSO_DRAWN: dict[type[Rule], str] = {
    outside.XSum: "X Sum",
    outside.Skyscraper: "Skyscraper",
    cells.ColumnIndexer: "Column Indexer",
    cells.RowIndexer: "Row Indexer",
    cells.BoxIndexer: "Box Indexer",
    cells.Allowed: "Given Pencil Marks",
    lines.SlowThermometer: "Slow Thermometer",
    lines.Renban: "Renban",
    lines.Nabner: "Nabner",
    lines.Whisper: "German Whispers",
    totals.RegionSum: "Region Sum Line",
    lines.Entropic: "Entropic Line",
    lines.Modular: "Modular Line",
    totals.Zipper: "Zipper Line",
    totals.DoubleArrow: "Double Arrow",
}
