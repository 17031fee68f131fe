import numpy as np
import pytest

import solvers
from solvers.generate import random_ksat
from solvers.local.packing import narrowed, widened
from solvers.stepper import size_of

ARRAYS = {
    "constant": np.full(2000, 7, np.int32),
    "bits": (np.arange(2001) % 3 == 0).astype(np.int8),
    "whole-range": np.tile([-(2**63), 2**63 - 1, 0], 700),
    "unsigned": np.tile(np.array([2**32 - 1, 5, 0], np.uint32), 700),
    "reals": np.tile([-0.5, 0.0, 1e300], 700),
    "mostly-the-least": np.tile(np.array([-3, -3, 70_000, -3, -2], np.int32), 401),
    "zeros-at-the-end": np.pad(np.arange(-50, 50).reshape(-1, 2), ((0, 2000), (0, 0))),
}


@pytest.mark.parametrize("array", ARRAYS.values(), ids=ARRAYS)
def test_narrowing_loses_nothing(array):
    restored = widened(narrowed(array))
    assert restored.dtype == array.dtype and np.array_equal(restored, array)


@pytest.mark.parametrize("name", ["probsat", "walksat", "gsat", "tabu", "annealing", "weighting"])
def test_a_small_checkpoint_leads_to_the_same_steps(name):
    search = solvers.start(random_ksat(3000, 13_500, seed=1, weighted=True), name)
    search.advance(5000)
    saved = search.stepper.save()
    assert size_of(saved) < size_of(search.stepper.state) / 3
    search._checkpoints.add(search.steps, saved)
    search.advance(5000)
    there = search.assignment, search.explain().text
    search.seek(5000)
    search.seek(10_000)
    assert np.array_equal(search.assignment, there[0]) and search.explain().text == there[1]
