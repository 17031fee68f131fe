"""Answers for setters, worked out in the background after each edit."""

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from puzzles.analyst import Analyst
from puzzles.sudoku.analysis import Analysis, Verdict
from puzzles.sudoku.difficulty import Level
from satgui.sudoku.scene import Scene, Sign
from satgui.ui.jobs import Job, JobBar
from satgui.ui.theme import font
from satgui.ui.widgets import STRETCH, LiveLabel, button, column, frame, label, scrolled, set_role, tooltip
from solvers.wording import counted, listed

_LEVELS = {
    Level.EASY: "A few rounds of singles solve it.",
    Level.MEDIUM: "Singles solve it, in many rounds.",
    Level.HARD: "It takes locked candidates or pairs.",
    Level.EXPERT: "Singles, locked candidates and pairs do not suffice.",
}


class VerdictBanner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.detail = LiveLabel(), LiveLabel("muted")
        self.headline.setFont(font(14, bold=True))
        self.detail.setFont(font(12))
        lines = column(self.headline, self.detail, gap=0)
        lines.setContentsMargins(10, 5, 8, 5)
        self._frame = frame("info", lines)
        self.setLayout(column(self._frame))

    def say(self, headline: str, detail: str, tone: str) -> None:
        self.headline.setText(headline, "text" if tone == "info" else tone)
        self.detail.setText(detail)
        set_role(self._frame, tone)


class SetterPanel(QWidget):
    changed = Signal()  # what `add_to` would add
    chosen = Signal()  # the user asked to see something

    def __init__(self, analyst: Analyst, job: Job) -> None:
        super().__init__()
        self._analyst, self.job = analyst, job
        self.banner = VerdictBanner()
        self.summary = label(wrap=True)
        self.conflict = self._option(
            "Givens and rules that conflict", "A minimal set: without any one, the rest of it fits."
        )
        self.solution = self._option("The solution", "Write it into the empty cells.")
        self.differences = self._option(
            "Where two solutions differ", "A given in one of these rules one out."
        )
        self.possible = self._option(
            "What each cell can be", "Only digits that some solution really has there."
        )
        self.spare = self._option(
            "What is not needed",
            "Givens are struck out and rules fade. Any one of them can go, but maybe not two.",
        )
        self.conflict.setChecked(True)
        self._options = (self.conflict, self.solution, self.differences, self.possible, self.spare)
        self._heading = label("Show on the board", "heading")
        self._heading.setContentsMargins(0, 8, 0, 0)
        self.resume = button("Go on", analyst.go_on, "play", tip="Finish the analysis")
        body = column(
            self.summary, JobBar(self.job), self.resume, self._heading, *self._options, STRETCH, gap=10
        )
        body.setContentsMargins(2, 10, 2, 0)
        self.setLayout(column(scrolled(body)))
        self.job.busy_changed.connect(lambda: QTimer.singleShot(0, self, self._refresh))
        analyst.changed.connect(self._refresh)
        analyst.changed.connect(self.changed.emit)

    @property
    def found(self) -> Analysis | None:
        return self._analyst.found

    def add_to(self, scene: Scene) -> None:
        found = self.found
        if found is None:
            return
        puzzle = found.puzzle
        if found.conflict and not found.reason and self.conflict.isChecked():
            scene.mark(Sign.CLASH, found.conflict, "these conflict")
        if found.conflicting_rules and self.conflict.isChecked():
            scene.broken.update(found.conflicting_rules)
        if self.spare.isChecked():
            scene.faded.update(found.spare_rules or ())
        if found.spare and self.spare.isChecked():
            scene.mark(Sign.SPARE, found.spare, "not needed")
        if found.verdict == Verdict.UNIQUE and self.solution.isChecked():
            scene.digits, scene.solved, scene.hides_player = dict(enumerate(found.solutions[0])), True, True
        if found.possible is not None and self.possible.isChecked():
            scene.candidates, scene.hides_player = found.possible, True
        if found.verdict == Verdict.SEVERAL and self.differences.isChecked():
            cells, scene.hides_player = found.differences, True
            if scene.candidates is not None:
                scene.mark(Sign.AREA, cells, "two solutions differ")
                return
            scene.digits = {cell: digit for cell, digit in enumerate(found.solutions[0]) if cell not in cells}
            scene.candidates = np.eye(puzzle.size, dtype=bool)[np.array(found.solutions) - 1].any(axis=0)
            scene.mark(Sign.CROWD, cells, "two solutions differ")

    def showEvent(self, event: QShowEvent) -> None:
        self._analyst.watched = True
        if not self.job.busy:
            self._analyst.go_on()

    def hideEvent(self, event: QHideEvent) -> None:
        self._analyst.watched = False

    def _option(self, text: str, tip: str) -> QCheckBox:
        box = QCheckBox(text)
        box.setToolTip(tooltip(tip))
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.clicked.connect(lambda: self.chosen.emit())
        return box

    def _refresh(self) -> None:
        puzzle, found = self._analyst.puzzle, self.found
        if puzzle is None:
            return
        working = self.job.busy
        about = f"{puzzle.rules.description}, {counted(len(puzzle.given_cells), 'given')}"
        verdict = found.verdict if found else None
        self.banner.say(*_headline(found, about, working))
        self.summary.setText("\n\n".join(_summary(found)) if found else "The solutions are not counted yet.")
        self.resume.setVisible(not working and not (found and found.complete))
        self.conflict.setEnabled(verdict == Verdict.NONE)
        self.solution.setEnabled(verdict == Verdict.UNIQUE)
        self.differences.setEnabled(verdict == Verdict.SEVERAL)
        self.possible.setEnabled(verdict == Verdict.SEVERAL)
        self.spare.setEnabled(verdict in (Verdict.UNIQUE, Verdict.SEVERAL))


def _headline(found: Analysis | None, about: str, working: bool) -> tuple[str, str, str]:
    if found is None:
        return "Counting solutions…" if working else "Solutions not counted", about, "info"
    match found.verdict:
        case Verdict.UNFINISHED:
            return "△ Not a Sudoku yet", found.reason, "warning"
        case Verdict.NONE:
            return "✕ No solution", found.reason or about, "bad"
        case Verdict.SEVERAL:
            return "△ Several solutions", about, "warning"
    grades = [str(grade) for grade in (found.level, found.rating) if grade is not None]
    return " · ".join(["✓ One solution", *grades]), about, "good"


def _summary(found: Analysis) -> list[str]:
    lines = [f"{found.reason[0].upper()}{found.reason[1:]}."] if found.reason else []
    rules = found.puzzle.rules
    if found.conflict is not None and not found.reason:
        names = [
            *map(rules.cell_name, found.conflict),
            *(rule.name(rules) for rule in found.conflicting_rules or ()),
        ]
        if names:
            lines.append(f"No solution keeps all of these, so one of them must change: {listed(names)}.")
        else:
            lines.append("The regions and rules have no solution, whatever the givens.")
    if found.level is not None:
        lines.append(f"{str(found.level).capitalize()}. {_LEVELS[found.level]}")
    if found.rating is not None:
        lines[-1] += f" Its hardest step rates {found.rating} on Sudoku Explainer's scale, from 1 to 12."
    if found.verdict == Verdict.SEVERAL:
        lines.append(f"Two of the solutions differ in {counted(len(found.differences), 'cell')}.")
    if found.possible is not None:
        lines[-1] += f" In all, {int((found.possible.sum(axis=1) > 1).sum())} cells are not settled."
    if found.spare:
        lines.append(f"Not needed: {counted(len(found.spare), 'given')}, each implied by the others.")
    elif found.spare is not None and found.puzzle.given_cells:
        lines.append("Every given is needed.")
    if found.spare_rules:
        lines.append(f"Not needed: {listed([rule.name(rules) for rule in found.spare_rules], most=8)}.")
    elif found.spare_rules is not None and rules.extras and found.verdict == Verdict.UNIQUE:
        lines.append("Every rule is needed.")
    return lines
