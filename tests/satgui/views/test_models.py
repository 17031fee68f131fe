"""What the views compute, without a window."""

from itertools import combinations, pairwise

import numpy as np
import pytest

import solvers
from satgui.views import factor_layout, implications
from satgui.views.factor_layout import Node
from satgui.views.finder import find_clauses, find_variables
from satgui.views.search_tree import recent_part, tidy
from solvers.arrays import ELIMINATED
from solvers.formula import Formula
from solvers.generate import random_ksat
from solvers.progress import unwatched
from solvers.states import Census, State, clauses_with, state_of, states_of


def test_clause_states_follow_their_definitions():
    clauses = [[1, -2], [1, 2], [2, -1], [2, 3], [3, 4], [], [1, 3], [-2, 3, 4], [1, 1], [3, 3], [1, -1]]
    formula, assignment = Formula.from_clauses(clauses), np.array([1, 0, -1, -1], np.int8)
    names = "true critical false unit open false critical critical critical unit critical"
    expected = [State[name.upper()] for name in names.split()]
    assert states_of(formula, assignment).tolist() == expected
    assert states_of(formula, assignment, 8, 10).tolist() == expected[8:10]
    assert [state_of(clause, assignment) for clause in clauses] == expected
    assert clauses_with(formula, [3]).tolist() == [4, 7]
    assert clauses_with(formula, [2, 3]).tolist() == [3, 4, 6, 7, 9]


def test_a_clause_with_an_eliminated_variable_is_replaced_whatever_the_others_are():
    clauses, assignment = [[1, 3], [], [2, -3], [2, 4], [-1, 2]], np.array([1, 0, ELIMINATED, -1], np.int8)
    expected = [State.REPLACED, State.FALSE, State.REPLACED, State.UNIT, State.FALSE]
    assert states_of(Formula.from_clauses(clauses), assignment).tolist() == expected
    assert [state_of(clause, assignment) for clause in clauses] == expected


def test_a_hurried_census_is_late_but_never_mixed(monkeypatch):
    monkeypatch.setattr("solvers.states.monotonic", lambda: 0.0)
    formula, rng = random_ksat(20_000, 84_000, seed=1), np.random.default_rng(1)
    census, counted = Census(formula), set()
    for _ in range(12):
        assignment = rng.integers(0, 2, formula.variables).astype(np.int8)
        census.follow(assignment, hurried=True)
        assert np.array_equal(census.states, states_of(formula, census.assignment))
        counted.add(census.assignment.tobytes())
    assert 1 < len(counted) < 6
    census.follow(assignment, hurried=False)
    assert census.counts == np.bincount(states_of(formula, assignment), minlength=len(State)).tolist()


def test_finding_matches_numbers_whole_and_takes_text_literally():
    plain = Formula.from_clauses([[1, 2], [12], [-1]] + [[3]] * 1300)
    assert np.flatnonzero(find_variables(plain, "X1", unwatched)).tolist() == [0]
    assert np.flatnonzero(find_clauses(plain, "x1", unwatched)).tolist() == [0, 2]
    assert np.flatnonzero(find_clauses(plain, "clause 1203", unwatched)).tolist() == [1202]
    assert not find_clauses(plain, ".*(", unwatched).any()


def test_the_whole_graph_is_laid_out_the_same_each_time_with_no_node_on_another():
    formula = random_ksat(14, 50, seed=2)
    graph = factor_layout.whole(formula, unwatched)
    assert np.array_equal(graph.points, factor_layout.whole(formula, unwatched).points)
    pixels = graph.points * (560, 240)
    assert min(np.hypot(*(one - other)) for one, other in combinations(pixels, 2)) > 15
    joined = np.hypot(*(pixels[graph.ends[:, 0]] - pixels[graph.ends[:, 1]]).T).mean()
    assert joined < 0.6 * np.mean([np.hypot(*(one - other)) for one, other in combinations(pixels, 2)])


@pytest.mark.parametrize("centre", [Node(7, False), Node(7, True)])
def test_a_neighbourhood_holds_real_edges_and_keeps_the_urgent_clauses(centre):
    formula = random_ksat(20, 200, seed=3)
    urgent = int(clauses_with(formula, [7])[-1])
    graph, shown, total = factor_layout.around(formula, centre, 8, lambda clause: clause == urgent)
    for entry, ends in zip(graph.entries, graph.ends, strict=True):
        variable, clause = sorted((graph.nodes[end] for end in ends), key=lambda node: node.is_clause)
        assert abs(formula.literals[entry]) - 1 == variable.number
        assert formula.starts[clause.number] <= entry < formula.starts[clause.number + 1]
    assert (shown, total) == ((3, 3) if centre.is_clause else (8, len(clauses_with(formula, [7]))))
    assert centre.is_clause or Node(urgent, True) in graph.nodes


def test_implications_run_rightwards_and_the_cut_parts_the_learned_clause_from_the_conflict():
    search, conflicts = solvers.start(random_ksat(70, 310, seed=1), "cdcl", seed=1), 0
    while not search.finished and search.steps < 700:
        search.advance(1)
        insight = search.stepper.insight(True)
        conflict = insight.conflict
        drawing = (
            implications.of_conflict(conflict)
            if conflict
            else implications.of_latest_level(search.formula, insight)
        )
        across = drawing.points[:, 0]
        assert all(across[tail] < across[head] for arrow in drawing.arrows for tail, head in pairwise(arrow))
        if conflict and conflict.learned:
            conflicts += 1
            crossing = {
                -drawing.nodes[arrow[0]].literal
                for arrow in drawing.arrows
                if across[arrow[0]] < drawing.cut < across[arrow[-1]] and drawing.nodes[arrow[0]].level
            }
            assert crossing == set(conflict.resolutions[-1].resolvent) >= set(conflict.learned)
        elif search.explain().kind == "propagation" and drawing.nodes[-1].causes:
            clause = search.explain().facts["clause"]
            assert set(drawing.nodes[-1].causes) == {-literal for literal in clause[1:]}
    assert conflicts > 5


def test_a_long_search_tree_is_cut_to_its_latest_part_with_no_two_nodes_in_one_place():
    search = solvers.start(random_ksat(70, 330, seed=1), "dpll", seed=1, branching="ordered")
    while len((tree := search.stepper.insight(True).tree).parents) < 450 and not search.finished:
        search.advance(200)
    kept, parents = recent_part(tree)
    assert tree.current in kept
    assert len(kept) < len(tree.parents)
    assert [kept[parent - 1] if parent else -1 for parent in parents] == tree.parents[kept].tolist()
    assert len(set(zip(*tidy(parents), strict=True))) == len(kept) + 1
