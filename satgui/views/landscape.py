"""The models of a small formula and the search among them, beside the truth about each variable."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.jobs import Job, JobBar
from satgui.ui.theme import colours
from satgui.ui.widgets import row
from satgui.views.model_space import KEYS, ModelSpace, Projection, project
from satgui.views.search_view import SearchView
from satgui.views.table import Column, Table
from satgui.views.wording import Item
from satgui.workbench.focus import Focus
from solvers import landscape
from solvers.arrays import UNASSIGNED, Array
from solvers.formula import Formula
from solvers.landscape import Landscape
from solvers.progress import Progress
from solvers.wording import counted

_TIPS = {
    "True": "The share of the models, or else of the best states, in which it is true",
    "W+": "The true share of the clusters in which it is frozen true",
    "W−": "The true share of the clusters in which it is frozen false",
    "≈W+": "The surveys' estimate of W+",
    "≈W−": "The surveys' estimate of W−",
}
_FIGURE_WIDTH, _WIDEST_NAME = 44, 110


def _surveyed(formula: Formula, progress: Progress) -> Projection:
    return project(landscape.survey(formula, progress))


class LandscapeView(SearchView):
    title = "Landscape"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.space, self.table = ModelSpace(self), _Truth(self)
        self.job, self._narrowing = Job(self), Job(self)
        self.job.failed.connect(self.space.fail)
        self.controls.append(bar := JobBar(self.job))
        self.lay_out(bar, (row((self.space, 1), self.table), 1))
        focus.path_wanted.emit()

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return 0 < snapshot.formula.variables <= landscape.MOST_VARIABLES

    def start(self, formula: Formula) -> None:
        self.space.show_projection(None)
        self.truth: Landscape | None = None  # of the formula as the fixed variables leave it
        self._fixed = b""
        self._narrowing.cancel()
        self.job.cancel()
        if formula.variables <= landscape.MOST_VARIABLES:
            self.job.start(partial(_surveyed, formula), self._take, "Trying every assignment")

    def refresh(self, snapshot: Snapshot) -> None:
        projection, surveys = self.space.projection, snapshot.insight.surveys
        figures: dict[str, Array] = {}
        if projection:
            self._narrow(projection.landscape, snapshot)
        if self.truth and self.truth.fewest_false:
            figures = {"True": self.truth.true_shares}
        elif self.truth:
            figures = {"W+": self.truth.frozen[:, 0], "W−": self.truth.frozen[:, 1]}
            if surveys:
                plus, minus = surveys.biases[:, 0], surveys.biases[:, 1]
                figures = {"W+": figures["W+"], "≈W+": plus, "W−": figures["W−"], "≈W−": minus}
            else:
                figures = {"True": self.truth.true_shares, **figures}
        self.table.show_figures(snapshot.formula, figures)
        self.summary = self._summary(projection.landscape, snapshot) if projection else ""
        dot = "best state" if projection and projection.landscape.fewest_false else KEYS[0].text
        self.legend.set_keys([KEYS[0]._replace(text=dot), *KEYS[1:]])

    def _take(self, projection: Projection) -> None:
        self.space.show_projection(projection)
        self.redraw()

    def _narrow(self, whole: Landscape, snapshot: Snapshot) -> None:
        """Surveys speak of the formula that is left, so its own clusters are the ones to compare."""
        values, surveys = snapshot.assignment, snapshot.insight.surveys
        if surveys:
            values = np.where(np.isnan(surveys.biases[:, 0]), values, UNASSIGNED)
        elif not snapshot.insight.trail:
            values = np.full_like(values, UNASSIGNED)
        if values.tobytes() != self._fixed and not (snapshot.moving and self._narrowing.busy):
            self._fixed, self.truth = values.tobytes(), None
            if (values == UNASSIGNED).all():
                self._narrowing.cancel()
                self.truth = whole
            else:
                self._narrowing.start(partial(whole.given, values), self._take_truth)

    def _take_truth(self, truth: Landscape) -> None:
        self.truth = truth
        self.redraw()

    @staticmethod
    def _summary(whole: Landscape, snapshot: Snapshot) -> str:
        values, clusters = snapshot.assignment, counted(len(whole.sizes), "cluster")
        if whole.fewest_false:
            false = counted(whole.fewest_false, "clause")
            return f"No model. At best {false} false, in {counted(len(whole.models), 'state')}."
        found = f"{counted(len(whole.models), 'model')} in {clusters}."
        if snapshot.moving and snapshot.path is None:
            return f"{found} Pause or slow down to see the path."
        if (values == UNASSIGNED).any():
            return f"{found} The values so far leave {np.count_nonzero(whole.agreeing(values)):,}."
        place, flips = whole.nearest(values)
        where = f"{counted(flips, 'flip')} from" if flips else "in"
        return f"{found} The search is {where} cluster {whole.cluster_of[place] + 1:,}."


class _Truth(Table):
    row_height = 19
    gutter = 8

    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The truth about each variable")
        self.figures: dict[str, Array] = {}

    def show_figures(self, formula: Formula, figures: dict[str, Array]) -> None:
        """While new figures are on their way, the columns stay."""
        self.figures = figures
        if figures:
            self.set_columns(
                [
                    Column("", 0),
                    *(Column(title, _FIGURE_WIDTH, painting.RIGHT, _TIPS[title]) for title in figures),
                ]
            )
        names = max(painting.text_width(formula.variable_name(each)) for each in range(formula.variables))
        self.setFixedWidth(
            int(min(max(names, 30), _WIDEST_NAME)) + 40 + _FIGURE_WIDTH * (len(self.columns) - 1)
        )
        self.set_count(formula.variables)

    def item_of(self, row: int) -> Item:
        return Item((row,))

    def draw_content(
        self, painter: QPainter, snapshot: Snapshot, row: int, column: int, area: QRectF
    ) -> None:
        title = self.columns[column].title
        if column == 0:
            painting.write(painter, area, snapshot.formula.variable_name(row))
        elif title in self.figures:
            share = float(self.figures[title][row])
            ink = colours.accent if title.startswith("≈") else colours.text
            painting.write(
                painter,
                area.adjusted(-6, 0, 0, 0),
                "–" if np.isnan(share) else f"{share:.2f}",
                ink,
                painting.RIGHT,
            )
