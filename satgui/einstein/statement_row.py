"""One statement as a row of drop-downs."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from puzzles.einstein.kinds import KINDS
from puzzles.einstein.notation import number_text
from puzzles.einstein.puzzle import POSITION, Item, Puzzle, Statement
from puzzles.einstein.scales import Measure, scale_of
from satgui.ui.widgets import combo, named, row, tool_button

_BARE_VERBS = {"goes": "go", "has": "have", "differs": "differ", "add": "add"}
_GROUP_STARTS = ("next", "between", "either", "less", "plain left")


def fitted(statement: Statement, puzzle: Puzzle) -> Statement:
    """The statement with just the blanks that its kind has, each filled with something sensible."""
    kind = KINDS[statement.kind]
    items = list(statement.items)
    if statement.kind == "at" and (len(items) < 2 or items[1].category != POSITION):
        items[1:] = [Item(POSITION, 0)]
    used = {item.category for item in items}
    by_value = sorted(puzzle.items(), key=lambda item: (item.category in used, item.value, item.category))
    spare = [item for item in (*by_value, *puzzle.items(POSITION)) if item not in items]
    items = (items + spare)[: kind.arity or max(len(items), 2)]
    scale = None
    if kind.has_scale:
        ordered = (
            at
            for at, each in enumerate(puzzle.categories)
            if scale_of(each.values).measure is not Measure.LISTED
        )
        scale = next(ordered, 0) if statement.scale is None else statement.scale
    result = replace(
        statement, items=tuple(items), scale=scale, negated=statement.negated and bool(kind.denial)
    )
    choices = amounts(result, puzzle)
    amount = statement.amount if statement.amount in choices else next(iter(choices), Fraction(1))
    return replace(result, amount=amount if kind.has_amount else None)


def amounts(statement: Statement, puzzle: Puzzle) -> list[Fraction]:
    """The differences, sums or ratios that can occur."""
    if not KINDS[statement.kind].has_amount:
        return []
    if statement.scale is None or statement.kind.startswith("steps"):
        return list(map(Fraction, range(1, puzzle.size)))
    pairs = list(combinations(sorted(scale_of(puzzle.categories[statement.scale].values).numbers), 2))
    if statement.kind == "sum":
        return sorted({low + high for low, high in pairs if low + high >= 0})
    if statement.kind == "times":
        ratios = {high / low for low, high in pairs if low > 0}
        return sorted(
            ratios | {1 / ratio for ratio in ratios}, key=lambda ratio: (ratio < 1, ratio.denominator, ratio)
        )
    return sorted({high - low for low, high in pairs})


def _denied(title: str) -> str:
    verb, _, rest = title.partition(" ")
    return f"is not {rest}" if verb == "is" else f"does not {_BARE_VERBS[verb]} {rest}"


class StatementRow(QWidget):
    changed = Signal(object)  # the new statement

    def __init__(self) -> None:
        super().__init__()
        self.kind = combo("Kind of clue")
        for name, kind in KINDS.items():
            if name in _GROUP_STARTS:
                self.kind.insertSeparator(self.kind.count())
            self.kind.addItem(kind.title, name)
        self.kind.setMaxVisibleItems(22)
        self.kind.view().setMinimumWidth(230)
        self.negated = named(QCheckBox("Not"), "Negate", "Say the opposite.")
        self.amount, self.scale = combo("Amount"), combo("Category to compare")
        self.values: list[QComboBox] = []
        self.fewer = tool_button("minus", "One value fewer", lambda: self._lengthen(-1))
        self.more = tool_button("plus", "One value more", lambda: self._lengthen(1))
        self._line = row(
            (self.kind, 4), (self.amount, 1), (self.scale, 2), self.fewer, self.more, self.negated, gap=4
        )
        self.setLayout(self._line)
        self._puzzle: Puzzle | None = None
        for box in (self.kind, self.amount, self.scale):
            box.activated.connect(self._changed)
        self.negated.clicked.connect(self._changed)

    def show_statement(self, statement: Statement, puzzle: Puzzle) -> None:
        self.statement, kind = statement, KINDS[statement.kind]
        while len(self.values) < len(statement.items):
            self._add_value_box()
        self._puzzle = puzzle
        for at, box in enumerate(self.values):
            box.setVisible(at < len(statement.items))
            if at < len(statement.items):
                self._fill(
                    box, puzzle, statement.items[at], only_positions=statement.kind == "at" and at == 1
                )
        for name, each in KINDS.items():
            self.kind.setItemText(
                self.kind.findData(name),
                _denied(each.title) if statement.negated and each.denial else each.title,
            )
        self.kind.setCurrentIndex(self.kind.findData(statement.kind))
        self.negated.setChecked(statement.negated)
        self.negated.setVisible(kind.denial is not None)
        self._amounts = sorted(
            {*amounts(statement, puzzle), *([] if statement.amount is None else [statement.amount])}
        )
        self.amount.clear()
        self.amount.addItems(list(map(number_text, self._amounts)))
        self.amount.setCurrentIndex(
            self._amounts.index(statement.amount) if statement.amount is not None else 0
        )
        self.amount.setVisible(kind.has_amount)
        self.scale.clear()
        self.scale.addItems([f"in {category.name}" for category in puzzle.categories])
        self.scale.setCurrentIndex(statement.scale or 0)
        self.scale.setVisible(kind.has_scale)
        for tool, possible in (
            (self.fewer, len(statement.items) > 2),
            (self.more, len(statement.items) <= puzzle.size),
        ):
            tool.setVisible(kind.arity is None)
            tool.setEnabled(possible)

    def _add_value_box(self) -> None:
        count = len(self.values)
        box = combo(f"Value {count + 1}")
        box.setMinimumContentsLength(2)
        box.view().setMinimumWidth(190)
        box.activated.connect(self._changed)
        self.values.append(box)
        self._line.insertWidget(count + 3 if count else 0, box, 3)
        parts = [item.widget() for at in range(self._line.count()) if (item := self._line.itemAt(at))]
        for one, other in pairwise(filter(None, parts)):
            QWidget.setTabOrder(one, other)

    def _fill(self, box: QComboBox, puzzle: Puzzle, chosen: Item, only_positions: bool) -> None:
        groups = [] if only_positions else list(range(len(puzzle.categories)))
        if only_positions or puzzle.anchor is None or chosen.category == POSITION:
            groups.append(POSITION)
        box.clear()
        for category in groups:
            if box.count():
                box.insertSeparator(box.count())
            for item in puzzle.items(category):
                box.addItem(puzzle.label(item), f"{item.category} {item.value}")
        box.setCurrentIndex(max(0, box.findData(f"{chosen.category} {chosen.value}")))

    def _lengthen(self, by: int) -> None:
        if self._puzzle:
            items = self.statement.items
            spare = [item for item in self._puzzle.items() if item not in items]
            self.changed.emit(replace(self.statement, items=(*items, *spare)[: len(items) + by]))

    def _changed(self) -> None:
        if self._puzzle:
            boxes = self.values[: len(self.statement.items)]
            chosen = Statement(
                self.kind.currentData(),
                tuple(Item(*map(int, box.currentData().split())) for box in boxes),
                self.negated.isChecked(),
                self._amounts[self.amount.currentIndex()] if self._amounts else None,
                None if self.statement.scale is None else self.scale.currentIndex(),
                self.statement.tied,
            )
            self.changed.emit(fitted(chosen, self._puzzle))
