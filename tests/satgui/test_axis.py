"""The labels on a plot's axis."""

import math

import pytest

from satgui.ui.plot import Axis


@pytest.mark.parametrize(
    ("low", "high", "labels"),
    [(0.11, 0.165, ["0.12", "0.14", "0.16"]), (0.5, 200, ["1", "10", "100"])],
    ids=["within-a-decade", "over-decades"],
)
def test_a_logarithmic_axis_is_labelled_with_round_numbers(qapp, low, high, labels):
    axis = Axis("left")
    axis.setLogMode(True)
    ((spacing, ticks),) = axis.tickValues(math.log10(low), math.log10(high), 60)
    assert axis.tickStrings(ticks, 1, spacing) == labels
