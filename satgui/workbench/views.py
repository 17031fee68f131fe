"""The views that every workspace offers, in the order of their tabs."""

from satgui.workbench.view import View

VIEWS: list[type[View]] = []
