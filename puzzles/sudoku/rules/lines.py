"""Lines that order or compare their digits."""

from collections.abc import Iterable
from itertools import combinations, islice, pairwise
from typing import Any, ClassVar

import numpy as np

from puzzles.sudoku import sums
from puzzles.sudoku.encoder import Encoder
from puzzles.sudoku.model import Group, Rules
from puzzles.sudoku.relations import Relation, pairs
from puzzles.sudoku.rules.base import Digits, OnLine, all_different


class _Rising(OnLine):
    advice = "Drag from the bulb, or select its cells in order and press Enter."
    rise: ClassVar[int]  # the least, at each step
    claim: ClassVar[str]

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(second - first >= self.rise for first, second in pairwise(self.on(board)))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, self.claim)]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        least = 1
        for digit in digits:
            if not least <= (digit or least) <= relation.size:
                return False
            least = (digit or least) + self.rise
        return True

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        for low, high in pairwise(self.cells):
            sums.below(encoder, relation.text, low, high, self.rise)


class Thermometer(_Rising):
    keyword, noun, adjective, rise = "thermometer", "thermometer", "thermo", 1
    meaning, claim = "Digits on a thermometer rise from its bulb.", "{} rises from its bulb"

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [self.group(rules)]


class SlowThermometer(_Rising):
    keyword, noun, adjective, rise = "slow-thermometer", "slow thermometer", "slow thermo", 0
    meaning, claim = "Digits on a hollow thermometer never fall, going from its bulb.", "{} never falls"


class Palindrome(OnLine):
    keyword = noun = "palindrome"
    meaning = "A grey line reads the same in both directions."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return self.on(board) == self.on(board)[::-1]

    def relations(self, rules: Rules) -> Iterable[Relation]:
        mirrored = zip(self.cells[: len(self.cells) // 2], reversed(self.cells), strict=False)
        return pairs(self, rules, mirrored, "{} and {} are the same", np.equal)


class Between(OnLine):
    keyword, noun, adjective = "between", "between line", "between-line"
    meaning = "Digits on a line that joins two circles lie strictly between those in the circles."

    def holds(self, rules: Rules, board: Digits) -> bool:
        low, high = sorted((board[self.cells[0]], board[self.cells[-1]]))
        return all(low < digit < high for digit in self.on(board)[1:-1])

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, "the digits on {} lie between its ends")] if len(self.cells) > 2 else []

    def fits(self, relation: Relation, digits: Digits) -> bool:
        inner = list(filter(None, digits[1:-1]))
        for first, last in ((digits[0], digits[-1]), (digits[-1], digits[0])):
            low, high = first or 1, last or relation.size
            if high - low > 1 and all(low < digit < high for digit in inner):
                return True
        return False

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        first, *inner, last = self.cells
        lower = f"the low end of {self.name(encoder.rules)}"
        (rising,) = encoder.helpers(encoder.rules.cell_name(first), [lower], (first, last))
        for low, high, unless in ((first, last, -rising), (last, first, rising)):
            for cell in inner:
                sums.below(encoder, relation.text, low, cell, unless=unless)
                sums.below(encoder, relation.text, cell, high, unless=unless)
            sums.below(
                encoder, relation.text, low, high, 1 + max(map(len, encoder.rules.cliques(inner))), unless
            )
        for cell in inner:
            encoder.restrict(relation.text, cell, (encoder.digits > 1) & (encoder.digits < encoder.size))


class Renban(OnLine):
    keyword, noun = "renban", "renban line"
    colour = "#d060d8"
    meaning = "A purple line holds a run of consecutive digits, in any order."

    def holds(self, rules: Rules, board: Digits) -> bool:
        digits = sorted(board[cell] for cell in set(self.cells))
        return all(second == first + 1 for first, second in pairwise(digits))

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [self.group(rules)]

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, "{} holds consecutive digits", self.group(rules).cells)]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        return max(digits) - min(filter(None, digits), default=0) < len(digits)

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        name, cells = self.name(encoder.rules), relation.cells
        runs = [tuple(range(low, low + len(cells))) for low in range(1, encoder.size - len(cells) + 2)]
        encoder.one_set(relation.text, name, cells, runs, encoder.has(name, cells))


class Nabner(OnLine):
    keyword, noun = "nabner", "nabner line"
    colour = "#d8c020"
    meaning = "No two digits anywhere on a yellow line are equal or consecutive."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(abs(board[cell] - board[other]) >= 2 for cell, other in combinations(set(self.cells), 2))

    def groups(self, rules: Rules) -> Iterable[Group]:
        return [self.group(rules)]

    def relations(self, rules: Rules) -> Iterable[Relation]:
        return [self.own(rules, "{} holds no consecutive digits", self.group(rules).cells)]

    def fits(self, relation: Relation, digits: Digits) -> bool:
        return not any(digit + 1 in digits for digit in digits if digit)

    def add_clauses(self, relation: Relation, encoder: Encoder) -> None:
        name, cells, count = self.name(encoder.rules), relation.cells, len(relation.cells)
        has = encoder.has(name, cells)
        encoder.builder.across(relation.text, -has[:-1], -has[1:])
        # Spread out, any digits from a shorter range make such a set. Long lines have few.
        packed = list(islice(combinations(range(1, encoder.size - count + 2), count), sums.MOST_SETS + 1))
        if len(packed) <= sums.MOST_SETS:
            sets = [tuple(digit + place for place, digit in enumerate(each)) for each in packed]
            encoder.one_set(relation.text, name, cells, sets, has)


class Whisper(OnLine):
    keyword, noun, adjective, value_name = "whisper", "whisper line", "whispers", "least difference"
    colour = "#40c040"
    meaning = "Neighbours on a green line differ by at least half the size of the board, or by its number."

    def holds(self, rules: Rules, board: Digits) -> bool:
        return all(abs(first - second) >= self.value for first, second in pairwise(self.on(board)))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        claim = f"{{}} and {{}} differ by at least {self.value}"
        return pairs(self, rules, pairwise(self.cells), claim, lambda a, b: abs(a - b) >= self.value)

    def colour_at(self, size: int) -> str:
        return self.colour if self.value == self.usual(size) else "#ff9020"

    def explanation(self, size: int) -> str:
        line = "a green line" if self.value == self.usual(size) else f"an orange line marked {self.value}"
        return f"Neighbours on {line} differ by at least {self.value}."

    @classmethod
    def usual(cls, size: int) -> int:
        return (size + 1) // 2


class _Cycling(OnLine):
    """Digits are of three sorts, and any three in a row along the line have one of each."""

    claim: ClassVar[str]

    def sort(self, size: int, digit: Any) -> Any:
        """For a digit, or an array of them."""
        raise NotImplementedError

    def holds(self, rules: Rules, board: Digits) -> bool:
        sorts = [self.sort(rules.size, digit) for digit in self.on(board)]
        return all(all_different(sorts[first : first + 3]) for first in range(len(sorts)))

    def relations(self, rules: Rules) -> Iterable[Relation]:
        def alike(first: Any, second: Any) -> Any:
            return self.sort(rules.size, first) == self.sort(rules.size, second)

        near, far, third = (zip(self.cells, self.cells[steps:], strict=False) for steps in (1, 2, 3))
        yield from pairs(
            self, rules, [*near, *far], self.claim.format("{}", "{}", "different"), lambda a, b: ~alike(a, b)
        )
        yield from pairs(self, rules, third, self.claim.format("{}", "{}", "equal"), alike)


class Entropic(_Cycling):
    keyword, noun, claim = "entropic", "entropic line", "{} and {} lie in {} thirds of the digits"
    colour = "#ffa080"
    meaning = "Any three cells in a row on a peach line hold a low, a middle and a high digit."

    def sort(self, size: int, digit: Any) -> Any:
        outer = (size + 1) // 3
        return np.digitize(digit, (outer + 1, size - outer + 1))


class Modular(_Cycling):
    keyword, noun, claim = "modular", "modular line", "{} and {} leave {} remainders by 3"
    colour = "#20b0b0"
    meaning = "Any three cells in a row on a teal line leave different remainders when divided by 3."

    def sort(self, size: int, digit: Any) -> Any:
        return digit % 3
