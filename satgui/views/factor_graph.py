"""The factor graph: variables and clauses joined by their literals, whole or around one node."""

from functools import partial
from time import monotonic

import numpy as np
from PySide6.QtGui import QResizeEvent

from satgui.engine.snapshot import Snapshot
from satgui.ui.jobs import Job
from satgui.ui.legend import Key, Legend, line_key
from satgui.ui.theme import colours
from satgui.ui.widgets import column, combo, row
from satgui.views import factor_layout, symbols
from satgui.views.factor_diagram import FactorDiagram, badge
from satgui.views.factor_layout import Node, Subgraph
from satgui.views.keys import HIDDEN_STATES_KEY, state_keys, value_keys
from satgui.views.search_view import SearchView, is_fast
from satgui.workbench.focus import Focus
from solvers.formula import Formula
from solvers.states import State, state_of
from solvers.wording import counted

_WHOLE, _AROUND = range(2)
_PLAIN_UP_TO, _MOST_NODES, _MOST_EDGES = 110, 450, 2000  # drawn whole at first; at all
_SECONDS_PER_CENTRE = 1.5  # during a fast run
_ROW = 20
_URGENCY = (State.REPLACED, State.TRUE, State.OPEN, State.CRITICAL, State.UNIT, State.FALSE)

_SIGN_KEYS = [line_key("positive", colours.muted), line_key("negated", colours.muted, dashed=True)]
_TRUE_KEY = line_key("true literal", colours.good)
_SURVEY_KEYS = [
    line_key("survey near 0", symbols.HEAT, 1),
    line_key("near 1", symbols.HEAT, 4),
    Key("just fixed", partial(badge, fixed=True)),
    Key("released", partial(badge, fixed=False)),
]


class FactorGraphView(SearchView):
    title = "Graph"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.diagram = FactorDiagram(self)
        self.scope = combo("How much of the graph", {"Whole graph": _WHOLE, "Neighbourhood": _AROUND})
        self.scope.setMinimumWidth(136)
        self.variable_legend, self.clause_legend = Legend(), Legend()
        self.job = Job(self)
        self.scope.activated.connect(lambda: self.redraw())
        legends = column(self.variable_legend, self.clause_legend, gap=0)
        self.controls.append(self.scope)
        self.lay_out(row((legends, 1), self.scope), (self.diagram, 1))

    def start(self, formula: Formula) -> None:
        nodes = formula.variables + formula.clauses
        small = nodes <= _MOST_NODES and len(formula.literals) <= _MOST_EDGES
        self.job.cancel()
        self._whole: Subgraph | None = None
        self._centre, self._centred_at = Node(0, False), -np.inf
        self._arranged: tuple[object, ...] = ()
        self.scope.setVisible(small)
        self.scope.setCurrentIndex(_WHOLE if small and nodes <= _PLAIN_UP_TO else _AROUND)
        self.diagram.name_width = symbols.name_width(formula, 11)

    def refresh(self, snapshot: Snapshot) -> None:
        formula, surveys = snapshot.formula, snapshot.insight.surveys
        if not formula.variables:
            self.diagram.show_graph(None, "The formula has no variables.")
            self.summary = ""
        elif self.scope.currentIndex() == _WHOLE:
            self._show_whole(formula)
        else:
            self._show_neighbourhood(snapshot)
        if surveys and surveys.edges is None:
            self.summary = "Pause or slow down to see the surveys on the edges."
        elif surveys:
            self.summary = (
                "A survey estimates the chance that a clause needs the variable. Select a node for figures."
            )
        states = [HIDDEN_STATES_KEY] if self.focus.hides_states else state_keys(snapshot).values()
        self.variable_legend.set_keys([Key("Variables"), *value_keys(snapshot, round_ends=True)])
        self.clause_legend.set_keys([Key("Clauses", widest="Variables"), *states])
        marks = self.mark_keys()[: 1 if surveys else None]
        self.legend.set_keys([*_SIGN_KEYS, *(_SURVEY_KEYS if surveys else [_TRUE_KEY]), *marks])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.redraw()

    def _show_whole(self, formula: Formula) -> None:
        self._arranged = ()
        if self._whole is None and not self.job.busy:
            self.job.start(partial(factor_layout.whole, formula), self._laid_out)
        self.diagram.show_graph(self._whole, "Laying out the graph…")
        self.summary = f"{counted(formula.variables, 'variable')} and {counted(formula.clauses, 'clause')}"

    def _laid_out(self, graph: Subgraph) -> None:
        self._whole = graph
        self.redraw()

    def _show_neighbourhood(self, snapshot: Snapshot) -> None:
        formula, told = snapshot.formula, snapshot.explanation
        self._find_centre(snapshot)
        self.summary = (
            "It follows the last step. Click a node, or press Enter on it, to stay around that one."
        )
        centre, rows = self._centre, max((self.diagram.height() - 16) // _ROW, 4)
        arranged = (centre, rows, None if is_fast(snapshot) else snapshot)
        if arranged == self._arranged:
            return

        def urgency(clause: int) -> int:
            state = state_of(formula.clause(clause), snapshot.shown_values)
            return len(_URGENCY) if clause in told.clauses else _URGENCY.index(state)

        self._arranged = arranged
        graph, shown, total = factor_layout.around(formula, centre, rows, urgency)
        name = (formula.clause_name if centre.is_clause else formula.variable_name)(centre.number)
        part = f"{shown:,} of " if shown < total else ""
        count = f"{part}its {counted(total, 'variable' if centre.is_clause else 'clause')}"
        self.diagram.show_graph(graph, f"Around “{name}”: {count}", is_whole=False)

    def _find_centre(self, snapshot: Snapshot) -> None:
        """The selection, or else the last step."""
        selection, told = self.selection, snapshot.explanation
        if any(selection):
            if not self.diagram.walking:
                self._centre = Node((selection.clauses or selection.variables)[0], bool(selection.clauses))
        elif not is_fast(snapshot) or monotonic() > self._centred_at + _SECONDS_PER_CENTRE:
            self._centred_at = monotonic()
            if told.variables or told.clauses:
                self._centre = Node((told.variables or told.clauses)[0], not told.variables)
