"""The problem's size, and the best answer to it so far."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from satgui.engine.snapshot import Activity, Snapshot
from satgui.ui import theme
from satgui.ui.jobs import Job, JobBar
from satgui.ui.widgets import PADDING, STRETCH, LiveLabel, button, column, frame, label, row, tool_button
from satgui.workbench import verdict
from solvers import limits, registry
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.result import Result, Status, bound_sentence
from solvers.search import Search
from solvers.wording import counted


class AnswerCard(QWidget):
    optimum_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.optimum: int | None = None
        self.idle_text = ""  # shown while there is no snapshot
        self._proof: Result | None = None
        self._snapshot: Snapshot | None = None
        self.job = Job(self)
        self.title, self.counts, self.status, self.value = (LiveLabel() for _ in range(4))
        for line, pixels, bold in (
            (self.title, 13, True),
            (self.counts, 12, False),
            (self.status, 13, True),
            (self.value, 17, True),
        ):
            line.setFont(theme.font(pixels, bold))
        self.note = label(role="small", wrap=True)
        self.copy = tool_button("content-copy", "Copy the answer")
        self.save = tool_button("content-save-outline", "Save the answer")
        self.prove = button(
            "Prove the optimum", self.prove_optimum, tip="Find the exact optimum with CDCL, and compare."
        )
        body = column(
            label("Problem", "heading"),
            self.title,
            self.counts,
            row(label("Answer", "heading"), STRETCH, self.copy, self.save, gap=0),
            self.status,
            self.value,
            self.note,
            self.prove,
            JobBar(self.job),
            gap=3,
            margin=PADDING,
        )
        self.setLayout(column(frame("card", body)))
        self.job.busy_changed.connect(self._refresh)
        self.show_snapshot(None)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        earlier, self._snapshot = self._snapshot, snapshot
        if snapshot is None or earlier is None or earlier.formula is not snapshot.formula:
            self._proof = None
            self.job.cancel()
            self._set_optimum(snapshot.formula.optimum if snapshot else None)
        if snapshot and snapshot.result.status == Status.OPTIMUM and self._proof is None:
            self._proved(snapshot.result)
        self._refresh()

    def prove_optimum(self) -> None:
        if self._snapshot and self._snapshot.formula.weights is not None:
            formula = self._snapshot.formula
            self.job.start(
                lambda progress: _solve_exactly(formula, progress), self._proved, "Proving", registry.DEFAULT
            )

    def _proved(self, result: Result) -> None:
        self._proof = result
        self._set_optimum(verdict.value(result))
        self._refresh()

    def _set_optimum(self, optimum: int | None) -> None:
        self.optimum = optimum
        self.optimum_changed.emit()

    def _refresh(self) -> None:
        snapshot = self._snapshot
        weighted = snapshot is not None and snapshot.formula.weights is not None
        answered = snapshot is not None and snapshot.result.status != Status.UNKNOWN
        self.copy.setEnabled(answered)
        self.save.setEnabled(answered)
        self.value.setVisible(weighted)
        self.prove.setVisible(weighted and self._proof is None and not self.job.busy)
        note = self._note(snapshot) if snapshot else ""
        self.note.setText(note)
        self.note.setVisible(bool(note))
        if snapshot is None:
            self.counts.setText("")
            self.status.setText(self.idle_text, "muted")
            return
        formula, found = snapshot.formula, verdict.value(snapshot.result)
        self.counts.setText(
            f"{counted(formula.variables, 'variable')}, {counted(formula.clauses, 'clause')}", "muted"
        )
        self.status.setText(*verdict.answer(snapshot))
        self.value.setText(f"{'Cost' if formula.soft else 'Weight'} {'–' if found is None else f'{found:,}'}")

    def _note(self, snapshot: Snapshot) -> str:
        result, algorithm = snapshot.result, snapshot.setup.algorithm
        notes = (
            [result.reason] if snapshot.activity == Activity.FINISHED and result.assignment is None else []
        )
        if self._proof and self._proof.status == Status.UNSATISFIABLE:
            notes.append("CDCL proved that there is no model.")
        if self.optimum is not None and result.status != Status.OPTIMUM:
            notes.append(verdict.gap(result, self.optimum, proved=self._proof is not None))
        elif result.bound is not None and result.status == Status.SATISFIABLE:
            notes.append(bound_sentence(result))
        if snapshot.formula.weights is not None and not algorithm.uses_weights:
            notes.append(f"{algorithm.title} ignores the weights while it searches.")
        return " ".join(notes)


def _solve_exactly(formula: Formula, progress: Progress) -> Result:
    exact = registry.algorithm(registry.DEFAULT)
    search = Search(formula, exact, exact.settings(), seed=1, memory=0)
    limits.run(search, limits.Limits(), progress)
    return search.result()
