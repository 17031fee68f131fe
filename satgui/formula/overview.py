"""The whole formula at a glance: a field of variables above a field of clauses."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from satgui.engine.snapshot import Snapshot
from satgui.formula.field import Field, Grid
from satgui.ui import painting
from satgui.ui.legend import Key, Legend
from satgui.ui.theme import colours
from satgui.ui.widgets import column
from satgui.views import symbols
from satgui.views.keys import (
    BREAKPOINT_KEY,
    HIDDEN_STATES_KEY,
    STEP_KEY,
    VALUE_KEYS,
    possible_values,
    state_keys,
)
from satgui.views.search_view import SearchView
from satgui.views.wording import LAST_FLIPPED, Item
from satgui.workbench.focus import Focus
from solvers.arrays import ELIMINATED, FALSE, TRUE, Array
from solvers.formula import Formula
from solvers.states import Census, State, clauses_with

_HEATS, _WEIGHTS, _SHADES = 5, 13, 9  # how many degrees of each are told apart
_MOST_RELATED = 2000
_TABU, _SEARCH_WEIGHT = "Tabu", "Search weight"


def _heat_swatch(painter: QPainter, area: QRectF) -> None:
    painting.box(painter, area, None, painting.pen(symbols.HEAT, 2.2), 2)


def _tabu_swatch(painter: QPainter, area: QRectF) -> None:
    symbols.mark_tabu(painter, area.center(), 5)


def _weight_swatch(painter: QPainter, area: QRectF) -> None:
    painting.box(painter, area.adjusted(0, 4.5, 0, -4), colours.muted, radius=1)


def _with_count(key: Key, count: int, total: int) -> Key:
    return key._replace(text=f"{count:,} {key.text}", widest=f"{10 ** len(str(total)) - 1:,} {key.text}")


def _shades(flags: Array, starts: Array, group: int) -> Array:
    """The share of each tile's things that are flagged, in degrees."""
    sizes = np.minimum(len(flags) - starts, group)
    return (np.add.reduceat(flags, starts, dtype=np.int32) * (_SHADES - 1) + sizes // 2) // sizes


class Overview(SearchView):
    title = "Overview"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.variables, self.clauses = _Variables(self), _Clauses(self)
        self.variable_legend, self.clause_legend = Legend(), Legend()
        self._related_to: Item | None = None
        self._fields: QBoxLayout = column(
            self.variable_legend, self.variables, self.clause_legend, self.clauses, gap=1
        )
        self.lay_out((self._fields, 1))
        self.legend.hide()  # each field has its own

    def start(self, formula: Formula) -> None:
        self.variables.start(formula)
        self.clauses.start(formula)
        self._related_to = None
        self._share_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()
        self.redraw()

    def refresh(self, snapshot: Snapshot) -> None:
        formula, variables, clauses = snapshot.formula, self.variables, self.clauses
        variables.follow(snapshot)
        clauses.search_weights = snapshot.insight.clauses.get(_SEARCH_WEIGHT)
        clauses.census.follow(snapshot.shown_values, snapshot.moving)
        if self.selection != self._related_to:
            self._related_to = self.selection
            self._relate(formula)
        keys = [
            _with_count(
                VALUE_KEYS[value], int(np.count_nonzero(variables.values == value)), formula.variables
            )
            for value in possible_values(snapshot)
        ]
        keys += [Key(variables.heat_name, _heat_swatch)] * bool(variables.heat_name)
        keys += [Key("tabu", _tabu_swatch)] * (_TABU in snapshot.insight.variables)
        keys += [Key("weight", _weight_swatch)] * (formula.weights is not None and variables.grid.height > 20)
        self.variable_legend.set_keys([Key("VARIABLES"), *keys, STEP_KEY])
        keys = [
            _with_count(key, clauses.census.counts[state], formula.clauses)
            for state, key in state_keys(snapshot).items()
        ]
        if self.focus.hides_states:
            keys = [HIDDEN_STATES_KEY]
        keys += [Key("×n: search weight")] * (clauses.search_weights is not None and clauses.grid.labelled)
        self.clause_legend.set_keys(
            [Key("CLAUSES"), *keys, *[BREAKPOINT_KEY] * self.focus.breakpoints.watching]
        )
        notes = [
            note for note in (self._scale(variables, "variables"), self._scale(clauses, "clauses")) if note
        ]
        self.summary = (
            "  ·  ".join([*notes, "scroll to zoom"])
            if notes
            else "A critical clause is true by one literal alone."
        )

    def reveal(self, item: Item) -> None:
        if item is self.selection:
            for field in (self.variables, self.clauses):
                for index in field.among(item)[:1]:
                    field.bring_into_sight(index)

    def _share_height(self) -> None:
        """The variables get more than their share if that shows their names, and less if they are few."""
        sizes = [(field.total + 1) ** 0.12 for field in (self.variables, self.clauses)]
        share, room = sizes[0] / sum(sizes), max(self.variables.height() + self.clauses.height(), 1)
        for_names = (self.variables.labelled_height + 2) / room
        share = for_names if share < for_names < 0.7 else min(share, 3.2 * for_names)
        self._fields.setStretchFactor(self.variables, round(1000 * share))
        self._fields.setStretchFactor(self.clauses, round(1000 * (1 - share)))

    def _relate(self, formula: Formula) -> None:
        """A selected variable leaves its clauses bright, and a selected clause its variables."""
        variables, clauses, _ = self.selection
        self.clauses.related = clauses_with(formula, variables) if variables and not clauses else None
        literals = [literal for clause in clauses[:_MOST_RELATED] for literal in formula.clause(clause)]
        self.variables.related = np.abs(np.array(literals, int)) - 1 if clauses else None

    @staticmethod
    def _scale(field: Field, things: str) -> str:
        if field.span < field.total:
            return f"{things} {field.first + 1:,} to {field.first + field.span:,}"
        group = field.grid.group
        return f"{group:,} {things} to a tile" if group > 1 else ""


class _Variables(Field):
    looks = _SHADES**3 * _HEATS

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The variables, as tiles")
        self.heat_name = ""
        self.values = self._heat = self._weights = np.zeros(0, np.int8)

    def start(self, formula: Formula) -> None:
        self._formula = formula
        sample = range(formula.variables - 1, -1, -max(formula.variables // 100, 1))
        widest = max((painting.text_width(formula.variable_name(each), 11) for each in sample), default=0)
        self.reset(formula.variables, min(widest + (9 if formula.names else 7), 220))
        self._weights = np.zeros(formula.variables, np.int8)
        if formula.weights is not None:
            sizes = np.abs(formula.weights.astype(float))
            self._weights = np.ceil(sizes / sizes.max(initial=1) * (_WEIGHTS - 1)).astype(np.int8)

    def follow(self, snapshot: Snapshot) -> None:
        """Heat depends on the step alone, so that going back shows what was seen."""
        columns, self.values = snapshot.insight.variables, snapshot.shown_values
        self._tabu = columns.get(_TABU, np.zeros(self.total, bool))
        self.heat_name, self._heat = "", np.zeros(self.total, np.int8)
        if (last := columns.get(LAST_FLIPPED)) is not None:
            self.heat_name, span = "flipped lately", min(max(self.total // 7, 1), 150)
            for degree in range(1, _HEATS):
                self._heat += last > max(snapshot.step - degree * span, 0)
        elif (activity := columns.get("Activity")) is not None:
            self.heat_name, highest = "in recent conflicts", max(activity.max(initial=0), 1)
            for degree in range(1, _HEATS):
                self._heat += activity > highest * degree / _HEATS
            self._heat[self.values == ELIMINATED] = 0

    def looks_of(self, starts: Array, stop: int, grid: Grid) -> Array:
        values, heat = self.values[self.first : stop], self._heat[self.first : stop]
        if grid.group == 1:
            kinds = 2 * (values.astype(np.int16) + 1) + self._tabu[self.first : stop]
            return (kinds * _WEIGHTS + self._weights[self.first : stop]) * _HEATS + heat
        starts = starts - self.first
        true, free = (_shades(flags, starts, grid.group) for flags in (values == TRUE, values < 0))
        gone = _shades(values == ELIMINATED, starts, grid.group)
        return ((gone * _SHADES + true) * _SHADES + free) * _HEATS + np.maximum.reduceat(heat, starts)

    def paint_look(self, painter: QPainter, area: QRectF, look: int, grid: Grid) -> None:
        look, heat = divmod(look, _HEATS)
        if grid.group == 1:
            kind, weight = divmod(look, _WEIGHTS)
            symbols.variable_tile(painter, area, kind // 2 - 1, heat / (_HEATS - 1), weight / (_WEIGHTS - 1))
            if kind % 2:
                radius = min(area.height() / 3, 2.5 + area.height() / 14)
                symbols.mark_tabu(painter, area.topRight() + QPointF(-radius - 1, radius + 1), radius)
            return
        gone, true, free = (int(degree) / (_SHADES - 1) for degree in np.unravel_index(look, (_SHADES,) * 3))
        assigned = painting.mix(
            symbols.value_fill(FALSE), colours.accent, min(true / max(1 - free - gone, 0.01), 1)
        )
        left = painting.mix(assigned, colours.raised, min(free / max(1 - gone, 0.01), 1))
        cold = painting.mix(left, symbols.value_fill(ELIMINATED), gone)
        painter.fillRect(area, symbols.glow(heat / (_HEATS - 1)) if heat else cold)

    def paint_label(self, painter: QPainter, area: QRectF, index: int, grid: Grid) -> None:
        name, ink = self._formula.variable_name(index), symbols.value_ink(self.values[index])
        room = area.adjusted(1, 0, -1, -2 if self._formula.weights is not None else 0)
        large = grid.height >= 40 and grid.width > 1.25 * self.label_width
        painting.write(painter, room, name, ink, painting.CENTRE, 13 if large else 11)

    def item_of(self, first: int, stop: int) -> Item:
        if stop - first == 1:
            return Item((first,))
        names = self._formula.variable_name
        true, false = (np.count_nonzero(self.values[first:stop] == value) for value in (TRUE, FALSE))
        note = f"{names(first)} to {names(stop - 1)}: {true:,} true, {false:,} false"
        if gone := np.count_nonzero(self.values[first:stop] == ELIMINATED):
            note += f", {gone:,} eliminated"
        return Item((first + int(self._heat[first:stop].argmax()),), note=note)

    def among(self, item: Item) -> tuple[int, ...]:
        return item.variables


class _Clauses(Field):
    looks = _SHADES + _SHADES**3

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The clauses, as tiles")
        self.search_weights: Array | None = None
        self._shown: tuple[Array | None, tuple[object, ...]] = None, ()

    @property
    def states(self) -> Array:
        """All alike while they would answer the open question."""
        states = self.census.states
        return np.full_like(states, State.OPEN) if self.view.focus.hides_states else states

    def follow_view(self) -> None:
        """The census of a large formula changes only every few frames."""
        view, states = self.view, self.states if self.view.snapshot else None
        rest = view.selection, view.touched, view.focus.breakpoints, self.first, self.span
        if states is not self._shown[0] or rest != self._shown[1] or self.grid.labelled:
            self._shown = states, rest
            self.update()

    def start(self, formula: Formula) -> None:
        self.census = Census(formula)
        self._known: tuple[Array, tuple[int, ...], Array] | None = None
        sample = range(formula.clauses - 1, -1, -max(formula.clauses // 60, 1))
        widths = sorted(painting.text_width(self._written(clause), 11) for clause in sample) or [0]
        self.reset(formula.clauses, min(min(widths[-1], 1.6 * widths[len(widths) // 2]) + 40, 280))

    def looks_of(self, starts: Array, stop: int, grid: Grid) -> Array:
        states, part = self.states, (self.first, stop, grid.group)
        if grid.group == 1:
            return states[self.first : stop]
        if self._known is None or self._known[0] is not states or self._known[1] != part:
            self._known = (
                states,
                part,
                self._blend(states[self.first : stop], starts - self.first, grid.group),
            )
        return self._known[2]

    def paint_look(self, painter: QPainter, area: QRectF, look: int, grid: Grid) -> None:
        if grid.group == 1:
            symbols.clause_tile(painter, area, look, grid.labelled)
            return
        if look < _SHADES:
            colour = painting.mix(colours.bad_soft, colours.bad, (look / (_SHADES - 1)) ** 1.5)
        else:
            colour = symbols.state_fill(State.TRUE)
            degrees = np.unravel_index(look - _SHADES, (_SHADES,) * 3)
            for state, degree in zip((State.CRITICAL, State.OPEN, State.REPLACED), degrees, strict=True):
                colour = painting.mix(colour, symbols.state_fill(state), int(degree) / (_SHADES - 1))
        painter.fillRect(area, colour)

    def paint_label(self, painter: QPainter, area: QRectF, index: int, grid: Grid) -> None:
        ink = colours.on_accent if self.states[index] == State.FALSE else colours.text
        room, weights = area.adjusted(18, 0, -3, 0), self.search_weights
        if weights is not None and weights[index] > 1:
            width = painting.write(painter, room, f"×{weights[index]:,}", ink, painting.RIGHT, 11, bold=True)
            room.setRight(room.right() - width - 2)
        painting.write(painter, room, self._written(index), ink, pixels=11)

    def item_of(self, first: int, stop: int) -> Item:
        if stop - first == 1:
            return Item(clauses=(first,))
        false = self.states[first:stop] == State.FALSE
        note = f"clauses {first + 1:,} to {stop:,}"
        if not self.view.focus.hides_states:
            note += f": {np.count_nonzero(false):,} false"
        return Item(clauses=(first + int(false.argmax()),), note=note)

    def among(self, item: Item) -> tuple[int, ...]:
        return item.clauses

    def _written(self, clause: int) -> str:
        return self.census.formula.disjunction(self.census.formula.clause(clause), 6)

    @staticmethod
    def _blend(states: Array, starts: Array, group: int) -> Array:
        """One false clause is enough to tint its tile, and the tiles with the most are darkest."""
        false = np.add.reduceat(states == State.FALSE.value, starts, dtype=np.int32)
        critical = _shades(states == State.CRITICAL.value, starts, group)
        undecided = _shades(states >= State.UNIT.value, starts, group)
        replaced = _shades(states == State.REPLACED.value, starts, group)
        darkness = -(-false * (_SHADES - 1) // max(false.max(), 1))
        return np.where(false, darkness, _SHADES + (critical * _SHADES + undecided) * _SHADES + replaced)
