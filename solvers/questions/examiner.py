"""Looks one step ahead of a search, and asks about that step."""

from solvers.questions import analysis, chances, moves, propagation
from solvers.questions.question import Moment, Question
from solvers.search import Search


class Examiner:
    """A twin of the search takes the step, so that the search's own history gives nothing away."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._twin: Search | None = None

    def questions(self) -> tuple[Question, ...]:
        """In the order to ask them, as a later one may answer an earlier. None if nothing can be foreseen."""
        search, twin, step = self._search, self._twin, self._search.steps
        if search.finished or step in search.branches:
            return ()
        if twin is None or twin.branches != search.branches or not step <= twin.steps <= step + 1:
            twin = self._twin = search.excursion(step)
        twin.advance(step + 1 - twin.steps)
        moment = Moment(
            search.formula,
            search.assignment,
            search.stepper.insight(detailed=True),
            twin.explain(),
            twin.assignment,
            twin.stepper.insight(detailed=True),
        )
        return tuple(
            each for kind in (propagation, analysis, moves, chances) for each in kind.questions(moment)
        )
