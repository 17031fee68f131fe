"""The solution one deduction at a time, each shown on the grid with the clues and facts behind it."""

from collections.abc import Callable
from functools import partial

from puzzles.einstein.explain import Step, explain
from puzzles.einstein.grid import Cell
from satgui.einstein.grid_view import GridView
from satgui.einstein.state import PuzzleState
from satgui.workbench.solution_path import SolutionPath
from solvers.progress import Progress


def lights_of(step: Step) -> dict[str, list[Cell]]:
    """What `GridView.light` takes to show the step."""
    facts = [cell for cell, _ in step.facts]
    if not step.conclusions:
        return {"wrong": facts}
    return {
        "used": facts,
        "chosen": [cell for cell, _ in step.supposed],
        "new": [cell for cell, _ in step.conclusions],
    }


class ExplainTab(SolutionPath[Step]):
    def __init__(self, state: PuzzleState) -> None:
        self.grid = GridView(state.puzzle, "The deductions on the grid")
        super().__init__(self.grid)
        self._state = state
        state.edited.connect(self.forget)

    def obstacle(self) -> tuple[str, str] | None:
        if self._state.puzzle.unread:
            return "Some clues are not understood.", "Correct them or switch them off on the Edit tab."
        return None

    def work(self) -> Callable[[Progress], list[Step]]:
        return partial(explain, self._state.puzzle, None)

    def draw(self, at: int | None) -> None:
        if at is None:
            self.grid.set_puzzle(self._state.puzzle)
            return
        step = self.steps[at]
        self.grid.show_marks({cell: tick for each in self.steps[: at + 1] for cell, tick in each.conclusions})
        self.grid.light(**lights_of(step))
        if step.conclusions:
            self.grid.reveal(step.conclusions[0][0])

    def note(self, at: int) -> str:
        state, step = self._state, self.steps[at]
        lines = [f"Clue {clue + 1}: {state.puzzle.clues[clue].text}" for clue in step.clues] or [step.idea]
        if self.finished and step is self.steps[-1] and step.conclusions and state.analysis:
            unique = state.analysis.unique
            lines.append(
                "That solves it." if unique else "Nothing more is forced: there are several solutions."
            )
        return "\n".join(lines)
