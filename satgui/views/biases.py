"""The distribution of W+, W− and W0 over the free variables."""

import numpy as np

from satgui.engine.snapshot import Snapshot
from satgui.ui.theme import colours
from satgui.ui.widgets import LiveLabel, column, row
from satgui.views.histogram import Histogram
from satgui.views.triangle import CORNERS, Triangle
from satgui.workbench.focus import Focus
from satgui.workbench.view import View
from solvers.wording import counted


class BiasView(View):
    title = "Biases"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.summary = LiveLabel("muted")
        self.triangle = Triangle(focus)
        self.histograms = [
            Histogram(name, colour, f"How many free variables have each value of {name}")
            for name, colour in zip(CORNERS, colours.series, strict=False)
        ]
        charts = row((self.triangle, 3), (column(*self.histograms), 2), gap=16)
        self.setLayout(column(self.summary, (charts, 1), margin=12))

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return snapshot.insight.surveys is not None

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        surveys = snapshot.insight.surveys if snapshot else None
        biases = np.zeros((3, 0)) if surveys is None else surveys.biases.T
        free = np.flatnonzero(~np.isnan(biases[0]))
        shares = biases.take(free, axis=1)
        self.triangle.show_biases(snapshot, free, shares)
        for histogram, values in zip(self.histograms, shares, strict=True):
            histogram.show_values(values)
        if surveys is None:
            self.summary.setText(
                "There are no surveys at this step. Go back to before WalkSAT's fresh start."
            )
        elif len(free):
            free_variables = counted(len(free), "free variable")
            self.summary.setText(f"{free_variables}, by the estimated share of clusters that freeze them")
        else:
            self.summary.setText("Every variable is fixed.")
