"""Alternating inference chains: one search over strong and weak links, whose results are named by shape.

If a chain's first node is false, its strong link makes the second true. The third is a rival of the second
and so false, and so on. Hence the first node or the last is true.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from puzzles.sudoku.techniques.links import Kind, Link, strong_links
from puzzles.sudoku.techniques.position import Layout, Position, first, members, union
from puzzles.sudoku.techniques.step import Arrow, Step, Technique

_LONGEST = 12  # strong links


class _Graph:
    """Nodes are numbered, so that a set of them is an integer too."""

    def __init__(self, position: Position, kinds: Kind, one_digit: bool) -> None:
        layout = position.layout
        leaving: dict[int, dict[int, Link]] = {}
        for link in strong_links(position, kinds):
            leaving.setdefault(link.tail, {}).setdefault(link.head, link)
            leaving.setdefault(link.head, {}).setdefault(link.tail, link.reversed())
        self.nodes = sorted(leaving, key=int.bit_count)
        number = {node: at for at, node in enumerate(self.nodes)}
        self.strong = [{number[head]: link for head, link in leaving[node].items()} for node in self.nodes]
        self.heads = [union(1 << head for head in links) for links in self.strong]
        self.rivals = [layout.common_rivals(node) & position.alive for node in self.nodes]
        starting: dict[int, list[int]] = {}
        for at, node in enumerate(self.nodes):
            starting.setdefault(first(node), []).append(at)
        self.weak = []
        for node, rivals in zip(self.nodes, self.rivals, strict=True):
            if one_digit:
                rivals &= layout.of_digit[first(node) % layout.size]
            near = (at for candidate in members(rivals) for at in starting.get(candidate, ()))
            self.weak.append(union(1 << at for at in near if not self.nodes[at] & ~rivals))

    def spread(self, start: int) -> Iterator[list[list[Link]]]:
        """With one more link each time, the shortest chains from the start that may achieve something."""
        layers = []  # the nodes that each round makes false and true
        false = seen_false = 1 << start
        seen_true, rivals = 0, self.rivals[start]
        while true := union(self.heads[at] for at in members(false)) & ~seen_true:
            layers.append((false, true))
            ends = list(members(true))
            yield [
                self._traced(layers, end)
                for end in ends
                if end >= start and (rivals & self.rivals[end] or self.weak[end] >> start & 1)
            ]
            seen_true |= true
            false = union(self.weak[at] for at in ends) & ~seen_false
            seen_false |= false

    def _traced(self, layers: list[tuple[int, int]], end: int) -> list[Link]:
        chain: list[Link] = []
        tail = -1
        for false, true in reversed(layers):
            head = first(true & self.weak[tail]) if chain else end
            tail = first(false & self.heads[head])
            chain.append(self.strong[tail][head])
        return chain[::-1]


def chains(
    position: Position, kinds: Kind, longest: int = _LONGEST, one_digit: bool = False
) -> Iterator[Step]:
    graph = _Graph(position, kinds, one_digit)
    searches = [graph.spread(start) for start in range(len(graph.nodes))]
    for length in range(1, longest + 1):
        for search in searches:
            position.progress(None)
            for chain in next(search, ()):
                if length > 1 and (step := step_of(position, chain)):
                    yield step


def w_wings(position: Position) -> Iterator[Step]:
    layout = position.layout
    cells = [way for link in strong_links(position, Kind.CELL) for way in (link, link.reversed())]
    for middle in strong_links(position, Kind.HOUSE):
        digit = layout.of_digit[first(middle.tail) % layout.size]
        left, right = (
            [
                link
                for link in cells
                if link.head & digit & layout.rivals[first(end)] & ~middle.tail & ~middle.head
            ]
            for end in (middle.tail, middle.head)
        )
        for one, other in ((one, other) for one in left for other in right if one != other):
            alike = layout.digits(one.tail) == layout.digits(other.tail)
            if alike and (step := step_of(position, [one, middle, other.reversed()])):
                yield step


def step_of(position: Position, chain: Sequence[Link]) -> Step | None:
    """None if the chain achieves nothing."""
    layout = position.layout
    start, end = chain[0].tail, chain[-1].head
    closed = not start & ~layout.common_rivals(end)
    technique = _name(layout, chain, closed)
    victims = layout.common_rivals(start | end)
    if closed:
        victims = _cut_off_by_loop(layout, chain)
    elif technique is Technique.REMOTE_PAIR:
        victims |= layout.common_rivals(chain[0].head | chain[-1].tail)
    victims &= position.alive
    if not victims:
        return None

    placements = start if start == end and start.bit_count() == 1 else 0
    if placements:
        ending = f"So {layout.say(start)} after all."
    elif closed:
        ending = f"That closes the loop, so each link has one true end, and {layout.deny(victims)}."
    elif technique is Technique.REMOTE_PAIR:
        ending = f"So the two ends differ and hold both digits, and {layout.deny(victims)}."
    else:
        ending = f"So {layout.say(start)}, or {layout.say(end)}. Either way, {layout.deny(victims)}."
    arrows = [Arrow(chain[0].tail, chain[0].head, True)]
    lines = [f"If {layout.deny(start)}, then {_consequence(layout, chain[0])}."]
    for before, link in pairwise(chain):
        arrows += [Arrow(before.head, link.tail, False), Arrow(link.tail, link.head, True)]
        lines.append(f"Then {layout.deny(link.tail)}, so {_consequence(layout, link)}.")
    if closed:
        arrows.append(Arrow(end, start, False))
    on, off = union(link.head for link in chain), union(link.tail for link in chain)
    one_digit = layout.digits(on | off).bit_count() == 1
    return Step(
        technique,
        position.digit_of(start) if one_digit else position.start_of(start),
        (*lines, ending),
        placements,
        0 if placements else victims,
        layout.area(layout.cells(union(link.whole for link in chain if link.kind is Kind.SET))),
        on,
        off,
        union(link.whole for link in chain) & ~on & ~off,
        tuple(arrows),
        2 * len(chain),
    )


def _cut_off_by_loop(layout: Layout, chain: Sequence[Link]) -> int:
    """Each weak link has a true end. Each set loses one of its linked digits, and keeps all the others."""
    true = [before.head | link.tail for before, link in pairwise([*chain, chain[0]])]
    for link in chain:
        rest = link.whole & ~link.tail & ~link.head
        true += [rest & layout.of_digit[digit] for digit in members(layout.digits(rest))]
    return union(map(layout.common_rivals, true))


def _consequence(layout: Layout, link: Link) -> str:
    if link.house is None:
        return f"it is {layout.digit_names(link.head)}"
    if link.kind is Kind.SET:
        left = layout.digit_names(link.whole & ~link.tail)
        return f"{layout.cell_names(link.whole)} share {left}, and {layout.say(link.head)}"
    return (
        f"{link.house.name} has its {layout.digit_names(link.head)} at {layout.cell_names(link.head, 'or')}"
    )


def _name(layout: Layout, chain: Sequence[Link], closed: bool) -> Technique:
    kinds = [link.kind for link in chain]
    digits = layout.digits(union(link.tail | link.head for link in chain)).bit_count()
    same_ends = layout.digits(chain[0].tail) == layout.digits(chain[-1].head)
    if Kind.SET in kinds:
        if len(chain) > 2 or not set(kinds) <= {Kind.SET, Kind.CELL}:
            return Technique.ALS_CHAIN
        cells = layout.cells(chain[0].whole | chain[1].whole)
        narrow = len(cells) == layout.digits(chain[0].whole | chain[1].whole).bit_count() == 3
        return Technique.XYZ_WING if narrow and not closed else Technique.ALS_XZ
    if digits == 1 and len(chain) == 2 and not closed:
        return _two_strings(layout, *chain)
    if Kind.GROUPED in kinds:
        return Technique.GROUPED_AIC
    if closed:
        return Technique.LOOP
    if digits == 1:
        return Technique.X_CHAIN
    if set(kinds) == {Kind.CELL} and same_ends:
        if digits == 2:
            return Technique.REMOTE_PAIR
        return Technique.XY_WING if len(chain) == 3 else Technique.XY_CHAIN
    if kinds == [Kind.CELL, Kind.HOUSE, Kind.CELL] and digits == 2 and same_ends:
        return Technique.W_WING
    return Technique.AIC


def _two_strings(layout: Layout, one: Link, other: Link) -> Technique:
    shapes = {link.house.kind for link in (one, other) if link.house}
    grouped = [link.house.kind for link in (one, other) if link.house and link.kind is Kind.GROUPED]
    if shapes == {"row", "column"}:
        return Technique.KITE
    if grouped:
        return Technique.EMPTY_RECTANGLE if grouped == ["box"] and len(shapes) == 2 else Technique.GROUPED_AIC
    base = layout.group_of(one.head | other.tail)
    level = "box" not in shapes and base is not None and base.kind != "box"
    return Technique.SKYSCRAPER if level else Technique.TURBOT_FISH
