"""The kinds of statement: how each is written, and the relations that it is made of.

The editor's drop-downs, the saved format and the encoding all read this one table. In a form, {0} is an
item, {all} a list of items, {rest} all but the first, {n} an amount and {scale} a category. Saved files hold
these forms, so a form may be added but never changed.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from puzzles.einstein.puzzle import POSITION, Clue, Item, Joiner, Puzzle, Statement
from puzzles.einstein.relations import Not, Pair, Relation, Same, all_of, any_of, one_of
from puzzles.einstein.scales import scale_of

Build = Callable[[Statement, Puzzle], Relation]
Number = Fraction | int
Test = Callable[[Number, Number], bool]


@dataclass(frozen=True)
class Kind:
    title: str
    form: str
    denial: str | None  # the negated form, if there is one
    build: Build

    @property
    def arity(self) -> int | None:
        """How many items it takes; None for two or more."""
        return None if re.search("{all}|{rest}", self.form) else len(re.findall(r"{\d}", self.form))

    @property
    def has_amount(self) -> bool:
        return "{n}" in self.form

    @property
    def has_scale(self) -> bool:
        return "{scale}" in self.form


def _numbers(statement: Statement, puzzle: Puzzle, steps: bool = False) -> Sequence[Number]:
    if statement.scale is None:
        return range(puzzle.size)
    scale = scale_of(puzzle.categories[statement.scale].values)
    return scale.ranks if steps else scale.numbers


def _pair(first: Item, second: Item, numbers: Sequence[Number], fits: Test, scale: int | None) -> Pair:
    allowed = frozenset(
        (one, other)
        for one, low in enumerate(numbers)
        for other, high in enumerate(numbers)
        if fits(low, high)
    )
    return Pair(first, second, allowed, POSITION if scale is None else scale)


def _leads(low: Number, high: Number, statement: Statement, puzzle: Puzzle) -> list[Number]:
    """How far the second is beyond the first. Round a table that goes both ways, the shorter first."""
    if not puzzle.ring or statement.scale is not None:
        return [high - low]
    lead = (low - high) % puzzle.size  # a seat's left is the next one clockwise
    return sorted([lead, lead - puzzle.size], key=lambda each: max(each, -each))


def _gap(test: Test, *, steps: bool = False) -> Build:
    """How far the second item is beyond the first: along the row, or in the statement's category."""

    def build(statement: Statement, puzzle: Puzzle) -> Relation:
        # "Four seats to the left" may go the long way round; "somewhere" and "at least" take the short one.
        ways = 1 if statement.kind in ("left", "right", "far") else 2

        def fits(low: Number, high: Number) -> bool:
            return any(
                test(lead, statement.amount or 0) for lead in _leads(low, high, statement, puzzle)[:ways]
            )

        first, second = statement.items
        return _pair(first, second, _numbers(statement, puzzle, steps), fits, statement.scale)

    return build


def _arithmetic(test: Callable[[Number, Number, Number], bool]) -> Build:
    """A test of the two items' numbers in the statement's category, and of the amount."""

    def build(statement: Statement, puzzle: Puzzle) -> Relation:
        def fits(one: Number, other: Number) -> bool:
            return test(one, other, statement.amount or 0)

        first, second = statement.items
        return _pair(first, second, _numbers(statement, puzzle), fits, statement.scale)

    return build


def _sum_of(statement: Statement, puzzle: Puzzle) -> Relation:
    assert statement.scale is not None
    total, *terms = statement.items
    sums = [
        all_of(
            Same(total, Item(statement.scale, at)),
            KINDS["sum"].build(replace(statement, items=tuple(terms), amount=Fraction(number)), puzzle),
        )
        for at, number in enumerate(_numbers(statement, puzzle))
    ]
    return any_of(*sums)


def _opposite(statement: Statement, puzzle: Puzzle) -> Relation:
    first, second = statement.items
    return _pair(
        first,
        second,
        range(puzzle.size),
        lambda low, high: puzzle.size in (2 * (high - low), 2 * (low - high)),
        None,
    )


def _among(statement: Statement, puzzle: Puzzle) -> Relation:
    return any_of(*(Same(statement.items[0], other) for other in statement.items[1:]))


def _within(test: Callable[[int, int], bool]) -> Build:
    """The item is at a position, counted from 1, that passes the test."""

    def build(statement: Statement, puzzle: Puzzle) -> Relation:
        ruled_out = [at for at in range(puzzle.size) if not test(at + 1, puzzle.size)]
        return all_of(*(Not(Same(statement.items[0], Item(POSITION, at))) for at in ruled_out))

    return build


def _between(step: str, *, ordered: bool) -> Build:
    def build(statement: Statement, puzzle: Puzzle) -> Relation:
        middle, first, second = statement.items
        orders = [
            all_of(
                *(
                    KINDS[step].build(Statement(step, two), puzzle)
                    for two in ((left, middle), (middle, right))
                )
            )
            for left, right in [(first, second), (second, first)][: 1 if ordered else 2]
        ]
        return any_of(*orders)

    return build


def _same(statement: Statement, puzzle: Puzzle) -> Relation:
    return Same(*statement.items)


def _distinct(statement: Statement, puzzle: Puzzle) -> Relation:
    return all_of(*(Not(Same(one, other)) for one, other in combinations(statement.items, 2)))


def _either(statement: Statement, puzzle: Puzzle) -> Relation:
    subject, one, other = statement.items
    return all_of(Not(Same(one, other)), one_of(Same(subject, one), Same(subject, other)))


def _pairing(statement: Statement, puzzle: Puzzle) -> Relation:
    a, b, c, d = statement.items
    matches = [any_of(Same(x, y), Same(x, z)) for x, y, z in ((a, c, d), (b, c, d), (c, a, b), (d, a, b))]
    return all_of(Not(Same(a, b)), Not(Same(c, d)), *matches)


def _plain(statement: Statement, puzzle: Puzzle) -> Relation:
    exact = resolved(statement, puzzle)
    return KINDS[exact.kind].build(exact, puzzle)


def _is(title: str, rest: str, build: Build) -> Kind:
    return Kind(title, f"{{0}} is {rest}", f"{{0}} is not {rest}", build)


KINDS: dict[str, Kind] = {
    "same": Kind("goes with", "{0} goes with {1}", "{0} does not go with {1}", _same),
    "at": _is("is at a position", "in {1}", _same),
    "end": _is("is at an end", "at an end", _within(lambda at, size: at in (1, size))),
    "middle": _is("is in the middle", "in the middle", _within(lambda at, size: abs(2 * at - size - 1) < 2)),
    "odd": _is("is at an odd position", "at an odd position", _within(lambda at, _: at % 2 == 1)),
    "even": _is("is at an even position", "at an even position", _within(lambda at, _: at % 2 == 0)),
    "next": _is("is next to", "next to {1}", _gap(lambda gap, _: abs(gap) == 1)),
    "just left": _is("is immediately left of", "immediately left of {1}", _gap(lambda gap, _: gap == 1)),
    "just right": _is("is immediately right of", "immediately right of {1}", _gap(lambda gap, _: gap == -1)),
    "left": _is("is somewhere left of", "somewhere left of {1}", _gap(lambda gap, _: gap > 0)),
    "right": _is("is somewhere right of", "somewhere right of {1}", _gap(lambda gap, _: gap < 0)),
    "left by": _is("is some places left of", "{n} places left of {1}", _gap(lambda gap, n: gap == n)),
    "right by": _is("is some places right of", "{n} places right of {1}", _gap(lambda gap, n: gap == -n)),
    "apart": _is("is some places away from", "{n} places away from {1}", _gap(lambda gap, n: abs(gap) == n)),
    "far": _is(
        "is at least some places from",
        "at least {n} places from {1}",
        _gap(lambda gap, n: gap >= n or -gap >= n),
    ),
    "opposite": _is("is opposite", "opposite {1}", _opposite),
    "parity": Kind(
        "has the same parity as",
        "{0} and {1} are at positions of the same parity",
        "{0} and {1} are at positions of different parity",
        _gap(lambda gap, _: gap % 2 == 0),
    ),
    "between": _is(
        "is somewhere between",
        "somewhere between {1} and {2}",
        _between("left", ordered=False),
    ),
    "in order": _is(
        "is between, in that order",
        "somewhere between {1} and {2}, in that order",
        _between("left", ordered=True),
    ),
    "just between": _is(
        "is immediately between",
        "immediately between {1} and {2}",
        _between("just left", ordered=False),
    ),
    "either": Kind("goes with either … or", "{0} goes with either {1} or {2}, not both", None, _either),
    "among": Kind("goes with one of", "{0} goes with one of {rest}", "{0} goes with none of {rest}", _among),
    "neither": Kind(
        "neither … nor", "neither {0} nor {1}, who are different, goes with {2}", None, _distinct
    ),
    "pairing": Kind(
        "one … the other", "of {0} and {1}, one goes with {2} and the other with {3}", None, _pairing
    ),
    "distinct": Kind("are all different", "{all} are all different", None, _distinct),
    "less": _is("is lower than", "lower in {scale} than {1}", _gap(lambda gap, _: gap > 0)),
    "more": _is("is higher than", "higher in {scale} than {1}", _gap(lambda gap, _: gap < 0)),
    "less by": _is("is an amount lower than", "{n} lower in {scale} than {1}", _gap(lambda gap, n: gap == n)),
    "more by": _is(
        "is an amount higher than", "{n} higher in {scale} than {1}", _gap(lambda gap, n: gap == -n)
    ),
    "differ by": _is(
        "differs by an amount from",
        "{n} higher or lower in {scale} than {1}",
        _gap(lambda gap, n: abs(gap) == n),
    ),
    "steps less": _is(
        "is some steps lower than",
        "{n} steps lower in {scale} than {1}",
        _gap(lambda gap, n: gap == n, steps=True),
    ),
    "steps more": _is(
        "is some steps higher than",
        "{n} steps higher in {scale} than {1}",
        _gap(lambda gap, n: gap == -n, steps=True),
    ),
    "steps apart": _is(
        "is some steps higher or lower than",
        "{n} steps higher or lower in {scale} than {1}",
        _gap(lambda gap, n: abs(gap) == n, steps=True),
    ),
    "well above": _is(
        "is at least an amount higher than",
        "at least {n} higher in {scale} than {1}",
        _gap(lambda gap, n: -gap >= n),
    ),
    "times": _is(
        "is a multiple of", "{n} times {1} in {scale}", _arithmetic(lambda one, other, n: one == n * other)
    ),
    "sum": Kind(
        "add up to an amount",
        "{0} and {1} add up to {n} in {scale}",
        "{0} and {1} do not add up to {n} in {scale}",
        _arithmetic(lambda one, other, n: one + other == n),
    ),
    "sum of": _is("is the sum of", "the sum of {1} and {2} in {scale}", _sum_of),
    "plain left": _is("is on the left of", "on the left of {1}", _plain),
    "plain right": _is("is on the right of", "on the right of {1}", _plain),
    "plain between": _is("is between", "between {1} and {2}", _plain),
}


def is_plain(statement: Statement) -> bool:
    """Whether its meaning hangs on the puzzle's `immediate` switch."""
    return statement.kind.startswith("plain ")


def resolved(statement: Statement, puzzle: Puzzle) -> Statement:
    if not is_plain(statement):
        return statement
    return replace(statement, kind=statement.kind.replace("plain ", "just " if puzzle.immediate else ""))


def statement_relation(statement: Statement, puzzle: Puzzle) -> Relation:
    built = KINDS[statement.kind].build(statement, puzzle)
    return Not(built) if statement.negated else built


def clue_relation(clue: Clue, puzzle: Puzzle) -> Relation:
    join = {Joiner.AND: all_of, Joiner.OR: any_of, Joiner.XOR: one_of}
    parts = ([statement_relation(statement, puzzle) for statement in part] for part in clue.parts)
    return join[clue.joiner](*(join[clue.joiner.inner](*part) for part in parts))
