"""The five relations that every clue is made of, and whether they hold in a solution."""

from dataclasses import dataclass

from puzzles.einstein.puzzle import POSITION, Item, Solution


@dataclass(frozen=True)
class Same:
    """The two items share a position. Either may be a position itself."""

    first: Item
    second: Item


@dataclass(frozen=True)
class Pair:
    """The two items' values in the `scale` category, or their positions, are one of the allowed pairs."""

    first: Item
    second: Item
    allowed: frozenset[tuple[int, int]]
    scale: int = POSITION


@dataclass(frozen=True)
class Not:
    part: "Relation"


@dataclass(frozen=True)
class AllOf:
    parts: tuple["Relation", ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Relation", ...]


Relation = Same | Pair | Not | AllOf | AnyOf


def all_of(*parts: Relation) -> Relation:
    return parts[0] if len(parts) == 1 else AllOf(parts)


def any_of(*parts: Relation) -> Relation:
    return parts[0] if len(parts) == 1 else AnyOf(parts)


def one_of(*parts: Relation) -> Relation:
    clashes = [any_of(Not(one), Not(other)) for at, one in enumerate(parts) for other in parts[:at]]
    return all_of(any_of(*parts), *clashes)


def holds(relation: Relation, solution: Solution) -> bool:
    match relation:
        case Same(first, second):
            return _reading(first, POSITION, solution) == _reading(second, POSITION, solution)
        case Pair(first, second, allowed, scale):
            return (_reading(first, scale, solution), _reading(second, scale, solution)) in allowed
        case Not(part):
            return not holds(part, solution)
        case AllOf(parts):
            return all(holds(part, solution) for part in parts)
        case AnyOf(parts):
            return any(holds(part, solution) for part in parts)


def _reading(item: Item, scale: int, solution: Solution) -> int:
    position = item.value if item.category == POSITION else solution[item.category][item.value]
    return position if scale == POSITION else solution[scale].index(position)
