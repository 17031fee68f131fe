"""KSudoku's saved games."""

import re
from dataclasses import replace
from xml.etree import ElementTree

from puzzles.sudoku.formats.cells import SIZE_OF, wrong_count
from puzzles.sudoku.model import NO_REGION, Puzzle, Rules, classic
from puzzles.sudoku.rules.areas import Cage, ExtraRegion
from puzzles.sudoku.rules.whole import DIAGONALS
from solvers.errors import InputError
from solvers.wording import counted

_SUM, _NO_OPERATOR = "4", "0"


def recognises(text: str) -> bool:
    return "<ksudoku" in text[:4096].lower()


def parse(text: str) -> Puzzle:
    if "<!ENTITY" in text:
        raise InputError("a KSudoku game defines no entities")
    try:
        game = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
        graph, values = game.find(".//puzzle/graph"), game.findtext(".//puzzle/values", "").strip()
        if graph is None:
            raise InputError("the KSudoku game has no puzzle")
        puzzle = Puzzle(rules := _rules(graph, len(values)), bytes(_digits(values, rules.size)))
    except ElementTree.ParseError as error:
        raise InputError("the XML is damaged", error.position[0]) from None
    except (KeyError, ValueError) as error:
        raise error if isinstance(error, InputError) else InputError("the KSudoku game is damaged") from None
    moves = len(game.findall(".//history/*"))
    return (
        puzzle.with_warning(f"its history of {counted(moves, 'move')} is not replayed") if moves else puzzle
    )


def _digits(values: str, size: int) -> list[int]:
    if not re.fullmatch("[_b-z]*", values):
        raise InputError("the KSudoku board has gaps, or signs that are no digits")
    turned = [values[_turned(cell, size)] for cell in range(size * size)]
    return [0 if letter == "_" else ord(letter) - ord("a") for letter in turned]


def _rules(graph: ElementTree.Element, cells: int) -> Rules:
    kind, variant = graph.get("type", "sudoku"), graph.get("specific-type", "Plain")
    if kind == "roxdoku" or graph.get("sizeZ", "1") != "1" or int(graph.attrib["order"]) ** 2 != cells:
        raise InputError(f"only square boards are read, which this {variant} game of KSudoku does not have")
    if cells not in SIZE_OF:
        raise wrong_count(cells, None)
    rules = classic(size := SIZE_OF[cells])
    if kind != "custom":
        if variant not in ("Plain", "XSudoku"):
            raise InputError(f"the KSudoku game does not say what the rules of {variant} are")
        return rules.with_rules(DIAGONALS) if variant == "XSudoku" else rules

    def members(element: ElementTree.Element) -> tuple[int, ...]:
        return tuple(sorted(_turned(int(word), size) for word in (element.text or "").split()))

    lines = {group.cells for group in rules.groups if group.family != "boxes"}
    areas = list(dict.fromkeys(map(members, graph.iter("clique"))))
    whole = graph.find("sudokugroups")
    if whole is None and not lines <= set(areas):
        raise InputError("in this KSudoku game, rows and columns may repeat digits")
    if whole is not None and whole.get("withblocks", "1") == "0":
        whole = None
    if whole is None:
        rules = replace(rules, regions=(NO_REGION,) * cells)
    for area in (area for area in areas if area not in lines):
        if len(area) == size and all(rules.regions[cell] == NO_REGION for cell in area if cell < cells):
            rules = rules.with_region(area, max(rules.regions) + 1)
        else:
            rules = rules.with_rules([ExtraRegion(area) if len(area) == size else Cage(area)])
    for cage in graph.iter("cage"):
        if variant == "Mathdoku" or cage.get("operator", _NO_OPERATOR) not in (_SUM, _NO_OPERATOR):
            raise InputError("only a killer's cages are read, not those of Mathdoku")
        rules = rules.with_rules([Cage(members(cage), int(cage.attrib["value"]))])
    return rules


def _turned(cell: int, size: int) -> int:
    """KSudoku counts down the columns."""
    return cell % size * size + cell // size
