import numpy as np
import pytest

import solvers
from solvers import Formula, landscape
from tests.formulas import all_models, random_formula


def surveyed(formula):
    return landscape.survey(formula, lambda _: None)


def flooded(models):
    """The clusters, one flip at a time."""
    left, clusters = set(models), []
    while left:
        cluster = [left.pop()]
        for model in cluster:
            near = {other for other in left if sum(a != b for a, b in zip(model, other, strict=True)) == 1}
            cluster += near
            left -= near
        clusters.append(frozenset(cluster))
    return clusters


def clusters_of(found):
    rows = landscape.values_of(found.models, found.variables)
    return [
        frozenset(map(tuple, rows[found.cluster_of == each].tolist())) for each in range(len(found.sizes))
    ]


@pytest.mark.parametrize("seed", range(8))
def test_models_clusters_and_frozen_shares_equal_a_plain_count(seed):
    formula = random_formula(seed, 10, 18 + 2 * seed)
    models, found = list(map(tuple, np.array(all_models(formula)).tolist())), surveyed(formula)
    fixed = np.array([models[0][0], *[-1] * 9], np.int8)
    narrowed = found.given(fixed, lambda _: None), [each for each in models if each[0] == fixed[0]]
    for part, expected in ((found, models), narrowed):
        clusters = flooded(expected)
        assert set(clusters_of(part)) == set(clusters)
        assert part.sizes.tolist() == sorted(map(len, clusters), reverse=True)
        means = np.array([np.mean(list(each), axis=0) for each in clusters])
        assert np.allclose(part.frozen.T, [(means == 1).mean(axis=0), (means == 0).mean(axis=0)])
        assert np.allclose(part.true_shares, np.mean(expected, axis=0))


def test_odd_clauses_count_as_they_should():
    found = surveyed(Formula.from_clauses([[], [1, -1], [2, 2], [-2], [1]]))
    assert (found.fewest_false, found.models.tolist()) == (2, [1, 3])


def test_the_path_is_that_of_the_run_after_any_jump_or_branch():
    search = solvers.start(Formula.from_clauses([[1, 2], [1, -2], [-1, 2], [-1, -2], [3, 4, 5]]), "annealing")
    tracer = landscape.Tracer(search)
    for step, branches in ((3, False), (4, False), (300, False), (290, True), (295, False)):
        search.seek(step)
        if branches:
            search.branch(-5 if search.assignment[4] else 5)
            search.seek(step + 1)
        path, end, expected = tracer.path(), search.steps, []
        for earlier in range(max(end - landscape.PATH_STEPS, 0), end + 1):
            search.seek(earlier)
            expected.append(search.assignment.tolist())
        assert path.tolist() == expected
