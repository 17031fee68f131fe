"""Why the answer holds: the models and what they share, or a minimal core and its refutation."""

from functools import partial

import numpy as np

from satgui.formula.document import is_small
from satgui.formula.panel import MOST_COLUMNS, Panel, truth_column
from satgui.ui.jobs import JobBar
from satgui.ui.table import Column
from satgui.ui.widgets import button, column, row
from solvers import check, registry
from solvers.arrays import Array
from solvers.cores import clauses_of, minimal_core, statement_of
from solvers.counting import backbone, count_models, models
from solvers.formula import Formula
from solvers.logic import wording
from solvers.logic.translation import Translation
from solvers.progress import Progress
from solvers.refutation import MOST_LINES, Line, refute
from solvers.wording import counted, listed

_MOST_MODELS = 1000  # that can be browsed
_MOST_VALUES = 5_000_000
_FURTHER = 100  # times as many, each time that the count is continued
_MOST_NAMED = 24


class AnswerPanel(Panel):
    title = "Answer"
    tone = "bad"

    def __init__(self) -> None:
        super().__init__()
        self.count: int | None = None
        self.core: list[int] | None = None
        self._limit = 0
        self._shared = ""  # what all the models have in common
        self._origins: list[int | None] = []  # the statement of each row
        self.find_button = button("Find the answer", self.find_answer, tip="Solve it with CDCL, and explain.")
        self.further = button("Count further", self._count_further, role="flat")
        top = row((self.headline, 1), self.further, self.find_button)
        self.setLayout(column(top, self.note, JobBar(self.job), (self.table, 1), gap=4, margin=6))
        self.job.busy_changed.connect(self._offer)
        self.table.picked.connect(self._pick)
        self._is_complete = False
        self._offer()

    def show_formula(self, formula: Formula | None) -> None:
        self.count, self.core, self._shared, self._origins, self._is_complete = None, None, "", [], False
        super().show_formula(formula)
        self._offer()

    def start(self) -> None:
        if self.formula is not None and is_small(self.formula):
            self.find_answer()
        elif self.formula is not None:
            self.say("This formula is large, so its answer may take long.", "muted")

    def find_answer(self) -> None:
        if self.formula is not None:
            self._limit = max(min(_MOST_MODELS, _MOST_VALUES // max(self.formula.variables, 1)), 2)
            self.work(partial(_models, self._limit), self._show_models, "Solving", registry.DEFAULT)

    def _show_models(self, found: tuple[Array, list[int]]) -> None:
        (values, scores), formula = found, self.formula
        assert formula is not None
        self.count = len(values)
        if not self.count:
            self.say("✗ Unsatisfiable", "bad")
            self.work(_explanation, self._show_core, "Finding a minimal core", registry.DEFAULT)
            return
        shown = range(min(formula.own_variables, MOST_COLUMNS))
        columns = [
            Column("model", "Model", lambda row: f"{row + 1:,}", numeric=True, colour=lambda _: "muted")
        ]
        if scores:
            title = "Cost" if formula.soft else "Weight"
            columns.append(Column("score", title, lambda row: f"{scores[row]:,}", numeric=True))
        columns += [truth_column(f"{each}", formula.variable_name(each), values[:, each]) for each in shown]
        self.fill(columns, len(values))
        self._say_count()
        self.work(backbone, self._show_backbone, "Finding what never varies", registry.DEFAULT)

    def _show_backbone(self, fixed: list[int] | None) -> None:
        formula = self.formula
        assert formula is not None and fixed is not None
        groups = {
            "true": [each for each in fixed if each > 0],
            "false": [-each for each in fixed if each < 0],
        }
        self._shared = " ".join(
            f"Always {value}: {listed([formula.literal_name(each) for each in group], most=_MOST_NAMED)}."
            for value, group in groups.items()
            if group
        )
        self._shared = self._shared or "Every variable is true in some model and false in another."
        self._is_complete = True
        self._say_count()

    def _count_further(self) -> None:
        limit = self._limit * _FURTHER

        def done(count: int) -> None:
            self.count, self._limit = count, limit
            self._say_count()

        self.work(
            lambda formula, progress: count_models(formula, limit, progress),
            done,
            "Counting",
            registry.DEFAULT,
        )

    def _say_count(self) -> None:
        assert self.formula is not None and self.count is not None
        own, rows, notes = self.formula.own_variables, self.table.model().rowCount(), [self._shared]
        if own < 64 and self.count == 2**own:
            notes = ["Every assignment is a model: this is a tautology."]
        if rows < self.count or self.count == self._limit:
            notes.append(f"The table has the first {rows:,} that were found.")
        if own > MOST_COLUMNS:
            notes.append(f"It shows {MOST_COLUMNS} of the {own:,} variables.")
        at_least = "at least " if self.count == self._limit else ""
        self.say(
            f"✓ Satisfiable, with {at_least}{counted(self.count, 'model')}", "good", " ".join(notes).strip()
        )
        self._offer()

    def _show_core(self, found: tuple[list[int], list[Line] | None]) -> None:
        (core, proof), formula = found, self.formula
        assert formula is not None
        self.core, self._is_complete = core, True
        note = wording.core_text(formula, core)
        if proof:
            rows, origins = wording.refutation_rows(formula, proof), statement_of(formula)
            self._origins = [None if line.clause is None else int(origins[line.clause]) for line in proof]
            columns = [
                Column("line", "Line", lambda row: f"{row + 1}", numeric=True, colour=lambda _: "muted"),
                Column("clause", "Refutation by resolution", lambda row: rows[row][0]),
                Column("reason", "Reason", lambda row: rows[row][1], colour=lambda _: "muted"),
            ]
        else:
            note += f" No refutation of at most {MOST_LINES} lines was found."
            self._origins = list(core)
            columns = [
                Column(
                    "number", wording.noun(formula).title(), lambda row: f"{core[row] + 1:,}", numeric=True
                ),
                Column("text", "Minimal core", lambda row: wording.statement_text(formula, core[row])),
            ]
        self.fill(columns, len(self._origins))
        self.say("✗ Unsatisfiable", "bad", note)
        self.mark(core)
        self._offer()

    def _pick(self) -> None:
        for chosen in self.table.selected_rows()[:1] if self._origins else ():
            if (statement := self._origins[chosen]) is not None:
                self.pointed.emit(statement)

    def _offer(self) -> None:
        is_idle = self.formula is not None and not self.job.busy
        self.find_button.setVisible(is_idle and not self._is_complete)
        self.further.setVisible(is_idle and self._is_complete and self.count == self._limit)


def _models(limit: int, formula: Formula, progress: Progress) -> tuple[Array, list[int]]:
    """The own variables' values, in the order of a truth table or else best first; and each model's score."""
    found = list(models(formula, limit, progress))
    if isinstance(formula, Translation) and found:
        formula.check(np.array(found))
    found.sort(key=lambda model: model.tobytes(), reverse=True)
    scores = []
    if formula.soft is not None:
        scores = [check.cost(formula.soft, model) for model in found]
    elif formula.weights is not None:
        scores = [check.weight(formula.weights, model) for model in found]
    if scores:
        order = sorted(range(len(found)), key=scores.__getitem__, reverse=formula.soft is None)
        found, scores = [found[each] for each in order], [scores[each] for each in order]
    return np.array(found, np.int8).reshape(len(found), formula.variables)[:, : formula.own_variables], scores


def _explanation(formula: Formula, progress: Progress) -> tuple[list[int], list[Line] | None]:
    core = minimal_core(formula, progress=progress)
    assert core is not None
    return core, refute(formula, clauses_of(formula, core), progress)
