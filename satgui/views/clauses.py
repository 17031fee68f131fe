"""The clauses as a list, the formula's own or the learned ones."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QCheckBox

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.legend import Key
from satgui.ui.theme import colours
from satgui.ui.widgets import combo, named, row
from satgui.views import symbols
from satgui.views.finder import Finder, find_clauses, find_variables
from satgui.views.search_view import SearchView
from satgui.views.table import Column, Table
from satgui.views.wording import VALUES, Item, figure, learned_item
from satgui.workbench.focus import Focus
from solvers.arrays import FALSE, TRUE, UNASSIGNED, Array
from solvers.formula import Formula
from solvers.insight import LearnedClauses
from solvers.progress import Progress
from solvers.states import Census, Clauses, State, clauses_with, literals_in, state_of
from solvers.wording import counted

_ALL, _LEARNED = -1, -2
_CHOICES = {
    "All clauses": _ALL,
    **{state.name.capitalize(): int(state) for state in State},
    "Learned": _LEARNED,
}


def _literal_key(value: int) -> Key:
    def swatch(painter: QPainter, area: QRectF) -> None:
        symbols.literal(painter, area, "x", value)

    return Key(VALUES[value], swatch, width=16)


_LITERAL_KEYS = [Key("Literals"), *map(_literal_key, (TRUE, FALSE, UNASSIGNED))]


def _find(formula: Formula, text: str, progress: Progress) -> Array:
    """Flags for the clauses, and then for the variables, by which learned clauses are found."""
    return np.concatenate([find_clauses(formula, text, progress), find_variables(formula, text, progress)])


class ClausesView(SearchView):
    title = "Clauses"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.table = _ClauseTable(self)
        self.finder = Finder("Find a label or a variable", _find)
        self.kind = combo("Which clauses", _CHOICES)
        self.kind.setMinimumWidth(110)
        self.related = named(
            QCheckBox("Of the selection"), "Of the selection", "Only the clauses of the selected variables"
        )
        self._anchor = Item()  # the selection that the list is narrowed to
        self._listed: tuple[object, ...] = ()  # what the list was made from
        for signal in (self.finder.found, self.kind.currentIndexChanged, self.related.toggled):
            signal.connect(self._filter_again)
        self.controls += [self.kind, self.finder, self.related]
        self.lay_out(row(self.kind, (self.finder, 1), self.related), (self.table, 1))

    def start(self, formula: Formula) -> None:
        self.finder.start(formula)
        self._census, self._anchor, self._listed = Census(formula), Item(), ()
        sample = range(formula.clauses - 1, -1, -max(formula.clauses // 24, 1))
        widest = max((painting.text_width(formula.clause_name(clause)) for clause in sample), default=0)
        self._label_width = min(max(widest + 14, 84), 190)
        self.table.rewind()

    def refresh(self, snapshot: Snapshot) -> None:
        table, census, kind, formula = self.table, self._census, self.kind.currentData(), snapshot.formula
        withheld = kind >= 0 and self.focus.hides_states
        census.follow(snapshot.shown_values, snapshot.moving)
        self._follow_selection()
        # A list by state shows the assignment that it was made from.
        table.assignment = census.assignment if kind >= 0 else snapshot.shown_values
        table.source = snapshot.insight.learned if kind == _LEARNED else None if withheld else formula
        sources = (table.source, self.finder.flags, self._anchor, census.states if kind >= 0 else None)
        if not self._listed or any(new is not old for new, old in zip(sources, self._listed, strict=True)):
            self._listed = sources
            table.clauses = self._chosen(formula, kind)
            table.set_count(len(table.clauses))
        table.figures = snapshot.insight.clauses
        table.empty_text = "No clause matches."
        if isinstance(table.source, LearnedClauses):
            table.figures = {"Glue": table.source.glue}
            self.summary = (
                f"{table.count:,} of {counted(len(table.source.glue), 'learned clause')}, newest first"
            )
        elif withheld:
            table.empty_text, self.summary = "The states are hidden until you answer.", ""
        elif table.source is None:
            learning = snapshot.moving and snapshot.insight.trail and not snapshot.insight.tree
            table.empty_text = "Pause to see the learned clauses." if learning else "Nothing is learned here."
            self.summary = ""
        else:
            counts = ", ".join(
                f"{n:,} {state.name.lower()}" for state, n in zip(State, census.counts, strict=True) if n
            )
            shown = f"{table.count:,} of " if table.count < formula.clauses else ""
            self.summary = f"{shown}{counted(formula.clauses, 'clause')}{': ' if counts else ''}{counts}"
        figures = [Column(title, painting.text_width(title) + 16, painting.RIGHT) for title in table.figures]
        table.set_columns(
            [Column("Clause", self._label_width), Column("State", 84), Column("Literals", 0), *figures]
        )
        self.legend.set_keys([*_LITERAL_KEYS, *table.mark_keys()])

    def reveal(self, item: Item) -> None:
        if self.table.source is not self._census.formula:
            return
        clauses = item.clauses
        if not clauses and item.variables and item is self.selection:
            clauses = tuple(clauses_with(self._census.formula, item.variables)[:1])
        if clauses and (place := int(self.table.clauses.searchsorted(clauses[0]))) < self.table.count:
            (self.table.go_to if item is self.selection else self.table.scroll_to)(place)

    def _follow_selection(self) -> None:
        """Picking a row of the narrowed list must not narrow it further."""
        wanted = self.selection if self.related.isChecked() else Item()
        if wanted != self._anchor and not (any(wanted) and any(self._anchor) and self.table.picked == wanted):
            self._anchor = wanted

    def _chosen(self, formula: Formula, kind: int) -> Array:
        source, anchor, found = self.table.source, self._anchor, self.finder.flags
        if source is None:
            return np.zeros(0, int)
        flags = self._census.states == kind if kind >= 0 else np.ones(len(source.starts) - 1, bool)
        if found is not None and source is formula:
            flags &= found[: formula.clauses]
        elif found is not None:
            flags &= _flags(clauses_with(source, np.flatnonzero(found[formula.clauses :])), len(flags))
        if anchor.clauses and source is formula:
            flags &= _flags(np.array(anchor.clauses), len(flags))
        elif anchor.variables:
            flags &= _flags(clauses_with(source, anchor.variables), len(flags))
        return np.flatnonzero(flags)[:: 1 if source is formula else -1]

    def _filter_again(self) -> None:
        self._listed = ()
        self.redraw()
        self.table.rewind()


def _flags(indices: Array, count: int) -> Array:
    flags = np.zeros(count, bool)
    flags[indices] = True
    return flags


class _ClauseTable(Table):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "Clauses")
        self.source: Clauses | None = None
        self.clauses: Array = np.zeros(0, int)
        self.assignment: Array = np.zeros(0, np.int8)
        self.figures: Mapping[str, Array] = {}
        self.picked = Item()

    def choose(self, item: Item) -> None:
        self.picked = item._replace(note="")
        super().choose(item)

    def item_of(self, row: int) -> Item:
        clause = int(self.clauses[row])
        if isinstance(self.source, LearnedClauses) and self.view.snapshot:
            return learned_item(self.view.snapshot.formula, self.source, clause)
        return Item(clauses=(clause,))

    def draw_content(
        self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF
    ) -> None:
        assert self.source is not None
        clause, formula, title = int(self.clauses[row]), snapshot.formula, self.columns[column].title
        if title == "Clause":
            name = formula.clause_name(clause) if self.source is formula else f"learned {clause + 1:,}"
            painting.write(painter, area, name, colours.muted)
        elif title == "State" and self.view.focus.hides_states:
            painting.write(painter, area, "?", colours.faint)
        elif title == "State":
            state = state_of(literals_in(self.source, clause), self.assignment)
            symbols.clause_tile(painter, QRectF(area.left(), area.top() + 4, 13, 13), state)
            ink = colours.bad if state == State.FALSE else colours.text
            painting.write(painter, area.adjusted(18, 0, 6, 0), state.name.lower(), ink)
        elif title == "Literals":
            literals, selected = literals_in(self.source, clause), self.view.selection.variables
            symbols.disjunction(
                painter, area.adjusted(-4, 0, 0, 0), formula, literals, self.assignment, selected
            )
        else:
            painting.write(painter, area, figure(title, self.figures[title][clause]), align=painting.RIGHT)
