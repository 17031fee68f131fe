"""The lessons are held to their runs, and the glossary to its terms."""

import numpy as np
import pytest

from satgui import course, glossary
from solvers import registry
from solvers.questions.examiner import Examiner
from tests.formulas import all_models
from tests.lessons import lesson_search


@pytest.mark.parametrize("name", course.lessons())
def test_each_stop_shows_and_asks_what_it_says(name):
    stops, search = course.lessons()[name].stops, lesson_search(name)
    assert len(stops) >= 3
    assert any(stop.ask or stop.questions for stop in stops)
    for stop in stops:
        search.seek(stop.step)
        assert search.steps == stop.step
        assert stop.shows in search.explain().text
        assert set(stop.ask) <= {question.topic for question in Examiner(search).questions()}
        assert not (stop.ask and stop.questions)
        assert 1 <= len(stop.views) <= 2
        assert all(len(choice) <= 36 for question in stop.questions for choice in question.choices)


def test_the_course_covers_every_algorithm_in_order():
    assert [course.lesson_for(name).algorithm for name in registry.NAMES] == list(registry.NAMES)
    names = list(course.lessons())
    milestones = ["clauses", "propagation", "dpll", "cdcl", "annealing", "weights", "sid"]
    assert sorted(milestones, key=names.index) == milestones
    assert lesson_search("annealing").formula.weights is None


def test_the_survey_lesson_tells_the_truth_about_its_models():
    models = np.array(all_models(lesson_search("sid").formula))
    assert len(models) == 5
    assert not models[:, 5].any()
    assert (np.flatnonzero((models == models[0]).all(axis=0)) + 1).tolist() == [1, 3, 5, 6, 7, 8]


def test_the_longest_spelling_of_a_term_wins():
    text = "The first UIP, two UIPs, low Glue, W− and unit propagation; but no tabular ſweep."
    found = [each.term.name for each in glossary.mentions(text)]
    assert found == ["first UIP", "UIP", "glue", "bias", "unit propagation"]
