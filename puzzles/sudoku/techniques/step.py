"""What every technique returns, and the catalogue of their names."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from puzzles.sudoku.techniques.position import Place, Position

_NAKED = "{0} cells of a house have only {0} digits between them, so no other cell there can take those."
_HIDDEN = "{0} digits of a house fit in only {0} cells, so those cells can take nothing else."
_FISH = (
    "In {0} rows a digit is confined to {0} columns, and so leaves the rest of those; or the other way round."
)
_FINNED = "{0} but for a few extra candidates, the fins. What both it and the fins would remove must go."
_SASHIMI = "A finned {0} that lacks a corner. What both it and the fins would remove must go."
_ENDS = " One of the two ends is true, so whatever sees both is false."
_DEADLY = (
    "Four cells of a rectangle cannot hold just two digits, since swapping them would give a second solution."
)


class Technique(Enum):
    """Its name, and a line on how it works."""

    FULL_HOUSE = "Full house", "The last empty cell of a house takes the digit that is missing."
    HIDDEN_SINGLE = "Hidden single", "A digit has only one place left in a house."
    NAKED_SINGLE = "Naked single", "A cell has only one digit left."
    RULE = "Variant rule", "One of the puzzle's own rules, applied to the candidates that are left."
    TOTALS = (
        "Innies and outies",
        "A house has a known sum, so the totals in it leave one for the cells that remain.",
    )
    POINTING = "Pointing", "In a box a digit is confined to one line, so it leaves the rest of that line."
    CLAIMING = "Claiming", "In a line a digit is confined to one box, so it leaves the rest of that box."
    LOCKED = (
        "Locked candidates",
        "A cell that sees all of a digit's places in a house cannot take that digit.",
    )
    NAKED_PAIR = "Naked pair", _NAKED.format("two")
    HIDDEN_PAIR = "Hidden pair", _HIDDEN.format("two")
    NAKED_TRIPLE = "Naked triple", _NAKED.format("three")
    HIDDEN_TRIPLE = "Hidden triple", _HIDDEN.format("three")
    NAKED_QUAD = "Naked quad", _NAKED.format("four")
    HIDDEN_QUAD = "Hidden quad", _HIDDEN.format("four")
    X_WING = "X-wing", _FISH.format("two")
    SWORDFISH = "Swordfish", _FISH.format("three")
    JELLYFISH = "Jellyfish", _FISH.format("four")
    SKYSCRAPER = "Skyscraper", "A digit has two places in each of two parallel lines, one pair level." + _ENDS
    KITE = (
        "Two-string kite",
        "A digit has two places in a row and two in a column, which meet in a box." + _ENDS,
    )
    TURBOT_FISH = (
        "Turbot fish",
        "A digit has two places in each of two houses, and two of them clash." + _ENDS,
    )
    EMPTY_RECTANGLE = (
        "Empty rectangle",
        "In a box a digit lies on one row and one column, and a line with two places for it meets one."
        + _ENDS,
    )
    FINNED_X_WING = "Finned X-wing", _FINNED.format("An X-wing")
    SASHIMI_X_WING = "Sashimi X-wing", _SASHIMI.format("X-wing")
    XY_WING = "XY-wing", "A cell with digits xy sees cells with xz and yz, so one of those two is z."
    XYZ_WING = "XYZ-wing", "A cell with digits xyz sees cells with xz and yz, so one of the three is z."
    W_WING = "W-wing", "Two cells with digits xy cannot both be x, or a house would have no x. So one is y."
    COLOURING = (
        "Simple colouring",
        "Where a digit has two places in a house, give them opposite colours. One whole colour is true.",
    )
    MULTI_COLOURING = (
        "Multi-colouring",
        "Colour two separate clusters of one digit. Colours that see each other cannot both be true.",
    )
    UNIQUE_RECTANGLE = "Unique rectangle", _DEADLY
    HIDDEN_RECTANGLE = "Hidden rectangle", _DEADLY
    AVOIDABLE_RECTANGLE = "Avoidable rectangle", _DEADLY + " Filled cells count, unless they are givens."
    BUG = (
        "BUG+1",
        "If every cell had two candidates, each twice in every house, the solution would not be unique.",
    )
    FINNED_SWORDFISH = "Finned swordfish", _FINNED.format("A swordfish")
    SASHIMI_SWORDFISH = "Sashimi swordfish", _SASHIMI.format("swordfish")
    FINNED_JELLYFISH = "Finned jellyfish", _FINNED.format("A jellyfish")
    SASHIMI_JELLYFISH = "Sashimi jellyfish", _SASHIMI.format("jellyfish")
    REMOTE_PAIR = "Remote pair", "Along a chain of cells with the same two digits, the digits alternate."
    X_CHAIN = "X-chain", "A chain on one digit, through houses that have two places for it." + _ENDS
    XY_CHAIN = "XY-chain", "A chain of cells with two candidates, each of which decides the next." + _ENDS
    AIC = (
        "Alternating inference chain",
        "Links alternate: if this is false that is true, and then the next is false." + _ENDS,
    )
    LOOP = "Continuous loop", "An alternating chain that closes on itself, so each link has one true end."
    GROUPED_AIC = "Grouped chain", "An alternating chain in which several cells in line act as one." + _ENDS
    ALS_XZ = (
        "ALS-XZ",
        "Two sets of cells each have one digit too many. Only one can hold x, so the other must hold z.",
    )
    ALS_CHAIN = (
        "ALS chain",
        "A chain through sets of cells with one digit too many: if they lose one, they hold the rest.",
    )
    FORCING_CHAIN = "Forcing chain", "Suppose a candidate, and follow it until a rule breaks."
    FORCING_NET = "Forcing net", "Suppose a candidate, and combine what follows until a rule breaks."
    FORCING_CASES = "Nested forcing chain", "Suppose a candidate, and show that every case breaks a rule."
    FORCING_SEARCH = (
        "Exhaustive forcing search",
        "No argument short enough to read was found; the solver proved it.",
    )

    def __init__(self, title: str, idea: str) -> None:
        self.title = title
        self.idea = idea[0].upper() + idea[1:]


class Arrow(NamedTuple):
    """From one set of candidates to another. A strong one makes its head true, and a weak one false."""

    tail: int
    head: int
    strong: bool


@dataclass(frozen=True)
class Step:
    """Its numbers are sets of candidates."""

    technique: Technique
    where: Place  # to look
    lines: tuple[str, ...]  # the argument, a sentence at a time
    placements: int = 0
    eliminations: int = 0
    area: int = 0  # the houses or cells in which it takes place
    on: int = 0  # the pattern; in a chain, what turns out true. Filled cells may be among them.
    off: int = 0  # its second colour; in a chain, what turns out false
    extra: int = 0  # fins, extra digits and suppositions
    arrows: tuple[Arrow, ...] = ()
    length: int = 0  # of a chain, in nodes
    depth: int = 0  # of its nested cases


Finder = Callable[[Position], Iterator[Step]]
"""Yields every step of its kind that changes the position, the shortest first."""
