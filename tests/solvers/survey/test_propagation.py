import random
from math import log

import numpy as np
import pytest

import solvers
from solvers import Formula, check
from solvers.clauses import code_of, normalise
from solvers.generate import random_ksat
from solvers.insight import DECISION
from solvers.rng import new_rng
from solvers.survey import graph as graphs
from solvers.survey.propagation import biases, complexity, draw_surveys, new_scratch, new_witness, sweep
from tests.formulas import random_formula
from tests.solvers.survey import equations


class Rig:
    def __init__(self, formula):
        clauses = normalise(formula)
        self.formula, self.origin = formula, clauses.origin
        self.graph = graphs.build(clauses, formula.variables)
        self.scratch, self.witness = new_scratch(self.graph), new_witness(self.graph)
        draw_surveys(self.graph, new_rng(1))

    def fix(self, literal):
        self.graph.counts[graphs.CHANGED] = 0
        return graphs.fix(self.graph, code_of(literal), DECISION) == graphs.NO_CLAUSE

    def release(self, variable):
        self.graph.counts[graphs.CHANGED] = 0
        graphs.release(self.graph, variable)

    def sweep(self):
        return sweep(self.graph, self.scratch, self.witness)

    def converge(self, epsilon):
        assert any(self.sweep() < epsilon for _ in range(2000))
        return complexity(self.graph, self.scratch)

    def surveys(self):
        edges = graphs.literal_surveys(self.graph, self.formula, self.origin)
        return equations.read_surveys(self.formula, edges)

    def live_clauses(self):
        """In the order of a sweep, as a list for each bucket."""
        firsts = self.graph.buckets[:, graphs.FIRST_SLOT]
        return [
            self.origin[self.graph.clause_at[first : first + live]].tolist()
            for first, live in zip(firsts, self.graph.live, strict=True)
        ]


@pytest.mark.parametrize(
    ("variables", "clauses", "lengths", "messy", "block"),
    [(30, 120, (3,), False, 1), (40, 150, (2, 3, 3, 4, 4, 7), True, 1), (260, 220, (2, 3, 3, 5), False, 8)],
    ids=["3-sat", "mixed-lengths", "in-blocks"],
)
def test_the_fast_update_equals_the_equations(variables, clauses, lengths, messy, block):
    rig = Rig(random_formula(3, variables, clauses, lengths, messy=messy))
    assert graphs.propagate_units(rig.graph) == graphs.NO_CLAUSE
    for literal in (1, -2, 3):
        if rig.graph.values[abs(literal) - 1] < 0:
            assert rig.fix(literal)
        before = rig.surveys()
        expected = dict(before)
        for bucket in rig.live_clauses():
            for first in range(0, len(bucket), block):
                for update in [
                    equations.updated(expected, clause) for clause in bucket[first : first + block]
                ]:
                    expected |= update
        assert rig.sweep() == pytest.approx(max(abs(expected[edge] - before[edge]) for edge in before))
        assert rig.surveys() == pytest.approx(expected, abs=1e-10)
    assert complexity(rig.graph, rig.scratch) == pytest.approx(equations.complexity(expected))
    free = np.flatnonzero(rig.graph.values < 0)
    direct = [equations.biases(expected, variable) for variable in free]
    assert biases(rig.graph.products)[free] == pytest.approx(np.array(direct), abs=1e-10)


def test_complexity_at_ratio_4_2_is_about_0_006_a_variable():
    """One formula of this size strays by about 0.0008, so the range is asked of a mean."""
    totals = [Rig(random_ksat(25_000, 105_000, seed=seed)).converge(1e-3) for seed in range(1, 7)]
    assert 0.0050 < np.mean(totals) / 25_000 < 0.0063


def test_complexity_is_zero_on_easy_formulas_and_negative_past_the_threshold():
    assert Rig(random_ksat(10_000, 35_000, seed=1)).converge(1e-6) == pytest.approx(0, abs=1e-6)
    assert Rig(random_ksat(10_000, 43_300, seed=1)).converge(1e-3) < -10


def test_a_release_raises_the_complexity_by_minus_the_log_of_the_support():
    rig = Rig(random_ksat(3000, 12_600, seed=2))
    rig.converge(1e-3)
    shares = biases(rig.graph.products)
    doubtful = np.argsort(abs(shares[:, :2].min(axis=1) - 0.1))[:3].tolist()
    for variable in doubtful:
        assert rig.fix((variable + 1) * (1 if shares[variable, 0] > shares[variable, 1] else -1))
    for variable in doubtful:
        before = rig.converge(1e-9)
        support = equations.support(rig.formula, rig.graph.values, rig.surveys(), variable)
        rig.release(variable)
        assert support < 0.97
        assert rig.converge(1e-9) - before == pytest.approx(-log(support), rel=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_fixing_then_releasing_in_another_order_restores_the_graph(seed):
    rng, formula = random.Random(seed), random_formula(seed, 50, 150, lengths=(2, 3, 3, 4, 6))
    rig, fresh = Rig(formula), Rig(formula)
    graph = rig.graph
    for variable in rng.sample(range(50), 30):
        if graph.values[variable] < 0:
            if not rig.fix(rng.choice((1, -1)) * (variable + 1)):
                break
            rig.sweep()
    fixed = np.flatnonzero(graph.values >= 0).tolist()
    assert len(fixed) > 3
    for variable in rng.sample(fixed, len(fixed)):
        before = rig.surveys()
        rig.release(variable)
        true, after = check.true_counts(formula, graph.values), rig.surveys()
        assert np.array_equal(graph.true_count, true)
        assert np.array_equal(graph.free_count, check.free_counts(formula, graph.values))
        assert set().union(*rig.live_clauses()) == set(np.flatnonzero(true == 0))
        assert after == dict.fromkeys(after, 0.0) | before
    assert after.keys() == fresh.surveys().keys()
    assert graph.counts[: graphs.CHANGED].tolist() == [50, 150]
    literals = [sign * number for number in range(1, 51) for sign in (1, -1)]
    assert graph.products == pytest.approx(
        [equations.no_warning(after, each) for each in literals], abs=1e-12
    )
    for clause in range(150):
        assert graph.codes[graphs.edges_of(graph, clause)].tolist() == list(
            map(code_of, formula.clause(clause))
        )


def test_a_product_that_underflowed_comes_back():
    star = Formula.from_clauses([[1, other] for other in range(2, 3000)])
    rig = Rig(star)
    assert rig.graph.products[0] < 1e-300
    rig.converge(1e-9)
    assert biases(rig.graph.products)[0] == pytest.approx([0, 0, 1])


def test_a_very_long_clause_beside_many_short_ones():
    clauses = [list(range(1, 20_001)), *([-number, -number - 1] for number in range(1, 20_000))]
    search = solvers.start(Formula.from_clauses(clauses), "sid")
    search.advance(5000)
    assert search.result().status == "satisfiable"
