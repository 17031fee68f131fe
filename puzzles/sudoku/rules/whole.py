"""Rules that keep equal digits apart, all over the board."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from puzzles.sudoku.encoder import Cells
from puzzles.sudoku.model import NO_REGION, Group, Rules
from puzzles.sudoku.rules.base import Digits, WholeBoard, all_different


class _Diagonal(WholeBoard):
    adjective, family = "diagonal", "diagonals"
    colour = "#c070b0"

    def line(self, size: int) -> Cells:
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all_different([board[cell] for cell in self.line(rules.size)])

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [Group(self.family, self.name(rules), self.line(rules.size), rule=self)]


class FallingDiagonal(_Diagonal):
    keyword, noun = "falling-diagonal", "falling diagonal"
    meaning = "Digits do not repeat on the diagonal from top left to bottom right."

    def line(self, size: int) -> Cells:
        return tuple(range(0, size * size, size + 1))


class RisingDiagonal(_Diagonal):
    keyword, noun = "rising-diagonal", "rising diagonal"
    meaning = "Digits do not repeat on the diagonal from bottom left to top right."

    def line(self, size: int) -> Cells:
        return tuple(range(size - 1, size * size - 1, size - 1))


DIAGONALS = (FallingDiagonal(), RisingDiagonal())


class _Chess(WholeBoard):
    piece: ClassVar[str]
    moves: ClassVar[tuple[tuple[int, int], ...]]  # those down the board

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(board[cell] != board[other] for cell, other in self._moves(rules.size))

    def groups(self, rules: Rules) -> Iterable[Group]:
        for cell, other in self._moves(rules.size):
            if rules.regions[cell] != rules.regions[other] or rules.regions[cell] == NO_REGION:
                name = f"the {self.piece}'s move from {rules.cell_name(cell)} to {rules.cell_name(other)}"
                yield Group(self.family, name, (cell, other), rule=self)

    def _moves(self, size: int) -> Iterator[tuple[int, int]]:
        for cell in range(size * size):
            for down, right in self.moves:
                if cell // size + down < size and 0 <= cell % size + right < size:
                    yield cell, cell + down * size + right


class AntiKnight(_Chess):
    keyword, noun, piece = "anti-knight", "anti-knight rule", "knight"
    meaning = "Cells a knight's move apart hold different digits."
    moves = ((1, -2), (1, 2), (2, -1), (2, 1))


class AntiKing(_Chess):
    keyword, noun, piece = "anti-king", "anti-king rule", "king"
    meaning = "Cells a king's move apart hold different digits."
    moves = ((1, -1), (1, 1))  # rows and columns see to the rest


class DisjointGroups(WholeBoard):
    keyword, noun, adjective = "disjoint-groups", "disjoint groups rule", "disjoint"
    meaning = "Cells in the same place of their boxes hold different digits."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(all_different([board[cell] for cell in cells]) for cells in self._places(rules))

    def groups(self, rules: Rules) -> Iterable[Group]:
        for number, cells in enumerate(self._places(rules), 1):
            yield Group(self.family, f"disjoint group {number}", tuple(sorted(cells)), rule=self)

    def _places(self, rules: Rules) -> Iterator[Cells]:
        return zip(*filter(None, map(rules.region, range(rules.size))), strict=False)
