"""The views that every workspace offers, in the order of their tabs."""

from collections.abc import Sequence

from satgui.views.biases import BiasView
from satgui.views.clause_sheet import ClauseSheet
from satgui.views.clauses import ClausesView
from satgui.views.community_map import MapView
from satgui.views.conflict import ConflictView
from satgui.views.factor_graph import FactorGraphView
from satgui.views.landscape import LandscapeView
from satgui.views.search_tree import TreeView
from satgui.views.trail import TrailView
from satgui.views.variables import VariablesView
from satgui.workbench.view import View

VIEWS: Sequence[type[View]] = [
    VariablesView,
    ClausesView,
    FactorGraphView,
    TrailView,
    ConflictView,
    TreeView,
    BiasView,
    LandscapeView,
    MapView,
    ClauseSheet,
]
