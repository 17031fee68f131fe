"""What a sentence says, as a formula about people, and how that becomes the statements of a clue."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from puzzles.einstein.kinds import KINDS, statement_relation
from puzzles.einstein.notation import MAX_STATEMENTS
from puzzles.einstein.puzzle import POSITION, Item, Joiner, Puzzle, Statement
from puzzles.einstein.relations import holds

# Categories for the people whom a sentence does not name: one who is described, one who is not, a pronoun.
DESCRIBED, NAMELESS, PRONOUN = -10, -11, -12
HOLE = Item(-13, 0)  # whoever a description or a predicate is about


class Form(NamedTuple):
    """A kind of statement with its items, or one of these with its parts:

    and, or, not, xor
    also    the "and" of "tea and milk", which has no clear meaning under a "not"
    choice  "either … or": exclusive as it stands, and inclusive under a "not"
    some    there is someone, the item, of whom the part holds
    hint    implied by custom only, as "the girl" implies a girl's name
    unknown words that name no value; they say nothing, with or without a "not"
    """

    op: str
    items: tuple[Item, ...] = ()
    parts: tuple["Form", ...] = ()
    amount: Fraction | None = None
    scale: int | None = None


TRUE, FALSE, UNKNOWN = Form("and"), Form("or"), Form("unknown")


class Senseless(Exception):
    """This way to take the sentence cannot be what was meant."""


def same(one: Item, other: Item) -> Form:
    return TRUE if one == other else Form("same", (one, other))


def joined(op: str, *parts: Form) -> Form:
    if op not in ("and", "or"):
        return Form(op, parts=parts)
    flat = tuple(dict.fromkeys(each for part in parts for each in (part.parts if part.op == op else [part])))
    decisive = FALSE if op == "and" else TRUE
    return decisive if decisive in flat else flat[0] if len(flat) == 1 else Form(op, parts=flat)


def both(*parts: Form) -> Form:
    return joined("and", *parts)


def negated(form: Form) -> Form:
    return Form("not", parts=(form,))


def some(who: Item, form: Form) -> Form:
    return Form("some", (who,), (form,))


def conjuncts(form: Form) -> list[Form]:
    return [each for part in form.parts for each in conjuncts(part)] if form.op in ("and", "also") else [form]


def items_of(form: Form) -> Iterator[Item]:
    yield from form.items
    for part in form.parts:
        yield from items_of(part)


def twin(who: Item, form: Form) -> Item | None:
    """Somebody whom the form says that this one is."""
    for part in conjuncts(form):
        if part.op == "same" and who in part.items:
            return part.items[part.items[0] == who]
        if part.op == "some" and (other := twin(who, part.parts[0])) not in (None, part.items[0]):
            return other
    return None


@lru_cache(maxsize=16384)
def put(form: Form, old: Item, new: Item) -> Form:
    items = tuple(new if item == old else item for item in form.items)
    if form.op == "same":
        return same(*items)
    parts = tuple(put(part, old, new) for part in form.parts)
    return both(*parts) if form.op == "and" else form._replace(items=items, parts=parts)


def statements(form: Form, puzzle: Puzzle, hints: bool) -> tuple[tuple[Statement, ...], Joiner]:
    """No statements, if it says nothing. Raises `Senseless` if it cannot hold or cannot be written."""
    for who in dict.fromkeys(_free(form)):
        form = some(who, form)
    normal = _Normaliser(puzzle, hints).normal(form, True)
    if normal == FALSE or _clashes(normal):
        raise Senseless
    joiner = {"or": Joiner.OR, "xor": Joiner.XOR}.get(normal.op, Joiner.AND)
    if joiner is Joiner.XOR and all(len(_spread(part, "or")) == 1 for part in normal.parts):
        parts = [_spread(part, "or")[0] for part in normal.parts]
    else:
        joiner = min(Joiner.AND, Joiner.OR, key=lambda each: (_length(normal, each), each is not joiner))
        if _length(normal, joiner)[0] > MAX_STATEMENTS:
            raise Senseless
        parts = _spread(normal, joiner)
        if len(parts) == 1 and len(parts[0]) > 1:
            parts, joiner = [[each] for each in parts[0]], joiner.inner
    found = [replace(_statement(each), tied=at > 0) for part in parts for at, each in enumerate(part)]
    return tuple(found), joiner if len(found) > 1 else Joiner.AND


def essence(found: Sequence[Statement], joiner: Joiner) -> object:
    """Equal for two lists of statements that differ only in which of a person's values names them."""
    if joiner is not Joiner.AND:
        return tuple(map(_canonical, found)), joiner
    alone = [not each.tied and not (found[at + 1 :] and found[at + 1].tied) for at, each in enumerate(found)]
    links = [
        each
        for each, free in zip(found, alone, strict=True)
        if free and each.kind in ("same", "at") and not each.negated
    ]
    groups = _groups([each.items for each in links])
    rest = (
        replace(each, items=tuple(min(groups.get(item, [item])) for item in each.items))
        for each in found
        if each not in links
    )
    return frozenset(groups.values()), frozenset(map(_canonical, rest))


def _canonical(statement: Statement) -> Statement:
    kind, items = statement.kind, statement.items
    if kind in ("left by", "right by") and statement.amount == 1:
        kind, statement = f"just {kind.removesuffix(' by')}", replace(statement, amount=None)
    if kind in ("same", "at", "next", "apart", "opposite"):
        return replace(statement, kind="same" if kind == "at" else kind, items=tuple(sorted(items)))
    mirrored = kind.replace("right", "left").replace("more", "less")
    return replace(statement, kind=mirrored, items=items if mirrored == kind else items[::-1])


class _Normaliser:
    """Leaves only and, or and xor, over statements about items and their denials."""

    def __init__(self, puzzle: Puzzle, hints: bool) -> None:
        self.puzzle, self.hints = puzzle, hints
        self.cases = 0  # how many splits into cases enclose the form at hand

    def normal(self, form: Form, true: bool) -> Form:
        every, any_ = ("and", "or") if true else ("or", "and")
        match form.op:
            case "unknown":
                return TRUE
            case "hint":
                return self.normal(form.parts[0] if self.hints else TRUE, true)
            case "not":
                return self.normal(form.parts[0], not true)
            case "also" if not true:
                raise Senseless
            case "and" | "also":
                whole = self._merged(every, [self.normal(part, true) for part in form.parts])
                if form.op == "also" and not self.cases and _clashes(whole):
                    raise Senseless
                return whole
            case "xor" if not true:
                raise Senseless
            case "xor" | "choice" if true and len(form.parts) == 2:
                return self._exclusive(
                    self.normal(form.parts[0], True), self.normal(form.parts[1], True), form
                )
            case "or" | "choice":
                return self._merged(any_, [self.normal(part, true) for part in form.parts])
            case "xor":
                return Form("xor", parts=tuple(self.normal(part, True) for part in form.parts))
            case "some":
                return self._someone(form.items[0], form.parts[0], true)
        return self._atom(form, true)

    def _someone(self, who: Item, form: Form, true: bool) -> Form:
        if (other := twin(who, form)) is not None:
            return self.normal(put(form, who, other), true)
        if form.op == "some" and (other := twin(form.items[0], form.parts[0])) is not None:
            return self._someone(who, put(form.parts[0], form.items[0], other), true)
        parts = conjuncts(form)
        about = [part for part in parts if who in items_of(part)]
        if len(about) < len(parts):
            rest = [part for part in parts if part not in about]
            return self.normal(both(*rest, some(who, both(*about)) if about else TRUE), true)
        if form.op in ("or", "choice"):
            return self.normal(joined("or", *(some(who, part) for part in form.parts)), true)
        if who.category == NAMELESS:
            raise Senseless
        groups = (part.items[1:] for part in parts if part.op == "among" and part.items[0] == who)
        scales = (part.scale for part in parts if part.scale is not None)
        cases = next(groups, None) or self.puzzle.items(next(scales, POSITION))
        if self.cases > 2:
            raise Senseless
        self.cases += 1
        split = self.normal(Form("or", parts=tuple(put(form, who, case) for case in cases)), true)
        self.cases -= 1
        return split

    def _atom(self, form: Form, true: bool) -> Form:
        first, *others = form.items
        if form.op in (
            "loose left",
            "loose right",
        ):  # nobody says "not to the left of" of the next house only
            form = form._replace(op=form.op.replace("loose ", "plain " if true else ""))
        if any(item.category < POSITION for item in form.items):
            raise Senseless
        categories = {item.category for item in form.items}
        if form.op == "among":
            if first in others or len(categories) == 1:
                return TRUE if (first in others) == true else FALSE
            if len(others) == 1:
                form = form._replace(op="same")
        elif form.op == "same" and len(categories) == 1 and not self.cases:
            raise Senseless
        elif len(set(form.items)) < len(form.items):
            if not self.cases:
                raise Senseless
            return FALSE if true else TRUE
        elif self.cases and categories == {POSITION if form.scale is None else form.scale}:
            in_order = (tuple(range(self.puzzle.size)),) * len(self.puzzle.categories)
            return (
                TRUE if holds(statement_relation(_statement(form), self.puzzle), in_order) == true else FALSE
            )
        elif form.op == "same" and len(categories) == 1:
            return FALSE if true else TRUE
        return form if true else _denial(form)

    def _exclusive(self, one: Form, other: Form, said: Form) -> Form:
        if one.op == other.op == "same" and len(shared := set(one.items) & set(other.items)) == 1:
            return Form(
                "either", (*shared, *(item for item in one.items + other.items if item not in shared))
            )
        if {TRUE, FALSE} & {one, other} or (said.op == "choice" and not one.op == other.op == "same"):
            return joined("or", one, other)  # "either next to A or next to B" may well be both
        return Form("xor", parts=(one, other))

    def _merged(self, op: str, parts: list[Form]) -> Form:
        """Many alternatives for one person are one statement."""
        form = joined(op, *parts)
        if form.op == "or" and len(form.parts) > 3 and all(part.op == "same" for part in form.parts):
            for who in set.intersection(*(set(part.items) for part in form.parts)):
                return Form("among", (who, *(item for item in items_of(form) if item != who)))
        return form


def _free(form: Form) -> Iterator[Item]:
    yield from (item for item in form.items if item.category == DESCRIBED and form.op != "some")
    for part in form.parts:
        yield from (item for item in _free(part) if form.op != "some" or item != form.items[0])


def _denial(form: Form) -> Form:
    if form.op == "not":
        return form.parts[0]
    if form.op in ("and", "or"):
        return joined("or" if form.op == "and" else "and", *map(_denial, form.parts))
    if form.op not in KINDS or not KINDS[form.op].denial:
        raise Senseless
    return negated(form)


def _opened(form: Form) -> Form:
    """An xor in terms of and and or."""
    if form.op != "xor":
        return form
    parts = form.parts
    clashes = (
        joined("or", _denial(one), _denial(other)) for at, one in enumerate(parts) for other in parts[:at]
    )
    return both(joined("or", *parts), *clashes)


def _length(form: Form, outer: str) -> tuple[int, int]:
    """The statements and the parts that `_spread` would give."""
    form = _opened(form)
    if form.op not in ("and", "or"):
        return 1, 1
    sizes = [_length(part, outer) for part in form.parts]
    if form.op == outer:
        return sum(size for size, _ in sizes), sum(count for _, count in sizes)
    count = prod(count for _, count in sizes)
    return sum(size * count // each for size, each in sizes), count


def _spread(form: Form, outer: str) -> list[list[Form]]:
    """The form in two levels: parts that `outer` joins, of statements that the other connective joins."""
    form = _opened(form)
    if form.op not in ("and", "or"):
        return [[form]]
    spread = [_spread(part, outer) for part in form.parts]
    if form.op == outer:
        return [part for each in spread for part in each]
    return [[each for part in choice for each in part] for choice in product(*spread)]


def _statement(form: Form) -> Statement:
    if form.op == "not":
        return replace(_statement(form.parts[0]), negated=True)
    if form.op == "same" and any(item.category == POSITION for item in form.items):
        return Statement("at", tuple(sorted(form.items, reverse=True)))
    return Statement(form.op, form.items, amount=form.amount, scale=form.scale)


def _groups(links: list[tuple[Item, ...]]) -> dict[Item, frozenset[Item]]:
    groups: dict[Item, frozenset[Item]] = {}
    for link in links:
        group = frozenset(each for item in link for each in groups.get(item, [item]))
        groups |= dict.fromkeys(group, group)
    return groups


def _clashes(form: Form) -> bool:
    """Whether it gives one person two values of a category, or sets a person apart from themselves."""
    parts = conjuncts(form)
    groups = _groups([part.items for part in parts if part.op == "same"])
    if any(len({item.category for item in group}) < len(group) for group in groups.values()):
        return True
    apart: list[tuple[Item, ...]] = [
        part.items for part in parts if len(part.items) == 2 and part.op not in ("same", "among")
    ]
    apart += [part.parts[0].items for part in parts if part.op == "not" and part.parts[0].op == "same"]
    return any(other in groups.get(one, ()) for one, other in apart)
