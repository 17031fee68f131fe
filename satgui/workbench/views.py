"""The views that every workspace offers, in the order of their tabs."""

from satgui.survey.biases import BiasView
from satgui.workbench.view import View

VIEWS: list[type[View]] = [BiasView]
