import numpy as np

import solvers
from solvers.checkpoints import Checkpoints
from solvers.history import BUCKETS
from tests.formulas import random_formula

UNSATISFIABLE = random_formula(1, 30, 260)


def walk():
    return solvers.start(UNSATISFIABLE, "probsat", seed=1)


def satisfied_at_each_step(search, steps):
    counts = []
    for _ in range(steps):
        search.advance(1)
        counts.append(search.stepper.readings()["satisfied"])
    return np.array(counts)


def test_buckets_keep_the_minimum_mean_and_maximum_of_their_steps():
    steps = 4 * BUCKETS - 1
    counts = satisfied_at_each_step(walk(), steps)[3:].reshape(-1, 4)
    search = walk()
    search.advance(steps)
    curve = search.history.curve("satisfied")
    assert len(search.history.cells) == BUCKETS
    assert curve.steps[1:].tolist() == list(range(4, steps, 4))
    assert (curve.low[1:] == counts.min(axis=1)).all()
    assert (curve.high[1:] == counts.max(axis=1)).all()
    assert (curve.mean[1:] == counts.mean(axis=1)).all()
    coarse = search.history.curve("satisfied", 100)
    assert len(coarse.steps) <= 100
    assert (coarse.low.min(), coarse.high.max()) == (curve.low.min(), curve.high.max())


def test_rewinding_and_replaying_leaves_the_history_as_it_was():
    rewound, straight = walk(), walk()
    rewound.advance(9000)
    rewound.seek(1234)
    assert rewound.history.end == 9000
    rewound.seek(20_000)
    straight.advance(20_000)
    assert np.array_equal(rewound.history.cells, straight.history.cells)


def test_a_branch_forgets_exactly_the_old_future():
    branched, fresh = walk(), walk()
    branched.advance(6000)
    branched.seek(5001)
    fresh.advance(5001)
    literal = -1 if fresh.assignment[0] else 1
    for search in (branched, fresh):
        search.branch(literal)
        search.seek(7000)
    assert np.array_equal(branched.history.cells, fresh.history.cells)


def test_an_excursion_recovers_every_step_of_a_stretch():
    search = walk()
    search.advance(300_000)
    twin = search.excursion(200_000)
    twin.advance(200_100 - twin.steps)
    assert search.steps == 300_000
    search.seek(200_000)
    assert twin.history.curve("satisfied").mean.tolist() == satisfied_at_each_step(search, 100).tolist()


def test_checkpoints_stay_within_their_memory_and_evenly_spread():
    checkpoints = Checkpoints(memory=50 * 800)
    for step in range(1, 5001):
        checkpoints.add(step, (np.zeros(100),))
        assert checkpoints.size <= checkpoints.memory
    assert max(step - checkpoints.before(step)[0] for step in range(5001)) < 3 * 5000 / 50
