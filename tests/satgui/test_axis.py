"""The labels on a plot's axis."""

import pytest

from satgui.ui.charts.drawing import Scale


@pytest.mark.parametrize(
    ("low", "high", "log", "labels"),
    [
        (0.11, 0.165, True, ["0.12", "0.14", "0.16"]),
        (0.5, 200, True, ["1", "10", "100"]),
        (0, 2_500_000, False, ["0", "1 M", "2 M"]),
        (200_000, 200_100, False, ["200,000", "200,050", "200,100"]),
    ],
    ids=["within-a-decade", "over-decades", "large", "large-and-close"],
)
def test_an_axis_is_labelled_with_round_numbers(low, high, log, labels):
    assert [text for _, text in Scale("", low, high, log=log).ticks(3)] == labels
