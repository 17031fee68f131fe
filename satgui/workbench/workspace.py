"""A page on which one problem is searched: the shared panels around a stage of its own."""

from PySide6.QtWidgets import QApplication

from satgui.course import Lesson, Stop
from satgui.engine.snapshot import Problem, Setup, Snapshot
from satgui.ui import dialogs
from satgui.ui.widgets import column
from satgui.workbench.algorithm_panel import AlgorithmPanel
from satgui.workbench.answer_card import AnswerCard
from satgui.workbench.coach import Coach
from satgui.workbench.focus import Focus
from satgui.workbench.page import Host, Page
from satgui.workbench.panels import Panels
from satgui.workbench.plot_stack import PlotStack
from satgui.workbench.run import Run
from satgui.workbench.stage import Stage
from satgui.workbench.step_panel import StepPanel
from satgui.workbench.timeline import Timeline
from solvers import registry
from solvers.formats import writer
from solvers.formats.atomic import write_atomically
from solvers.parameters import Settings

_LESSON_SPEED = 1


class Workspace(Page):
    """A subclass adds its tabs with `stage.add`, calls `set_problem` on each edit, and draws snapshots.

    It starts with an example loaded, and needs no compiled kernel to do so.
    """

    first_algorithm = registry.DEFAULT
    first_speed: float | None = 300  # steps a second
    first_widths = (244, 700, 320)  # of the algorithm panel, the stage and the plots, at 1280 pixels
    first_heights = (440, 150)  # of the stage and the step panel, at 720 pixels

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.problem: Problem | None = None
        self._why_not = self._question = ""
        self._lesson: Lesson | None = None  # the one whose speed and settings are in force
        self.focus = Focus(self)
        self.run = Run(self, self.first_speed)
        self.algorithm_panel = AlgorithmPanel(self.first_algorithm)
        self.answer_card = AnswerCard()
        self.stage = Stage(self.focus, host.views)
        self.step_panel = StepPanel()
        self.plot_stack = PlotStack()
        self.timeline = Timeline()
        self.coach = Coach(self.focus, self.run)
        self._lay_out()
        self._connect()

    def set_problem(self, problem: Problem | None, why_not: str = "") -> None:
        """Start the problem at step 0. With None there is nothing to run, and `why_not` says why."""
        self.problem, self._why_not = problem, why_not or "There is nothing to solve yet."
        self.step_panel.idle_text = "Preparing the search…" if problem else self._why_not
        self.answer_card.idle_text = "Preparing…" if problem else "Nothing to solve"
        self.focus.clear()
        self._forget_lesson()
        self._restart()
        self.renamed.emit()

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        """Draw the search. The snapshot is always of the current problem; None comes between problems."""

    def answer_text(self, snapshot: Snapshot) -> str:
        """What Copy and Save give for the answer."""
        return writer.answer(snapshot.result)

    def set_run(
        self,
        algorithm: str,
        settings: Settings,
        seed: int,
        branches: dict[int, int] | None = None,
        step: int = 0,
    ) -> None:
        self.algorithm_panel.choose(algorithm, settings, seed)
        self._restart(branches, step)

    def teach(self, lesson: Lesson) -> None:
        """Lead through the lesson, whose file has just been loaded."""
        self._lesson = lesson
        self.run.set_speed(_LESSON_SPEED)
        self.coach.begin(lesson)
        self.coach.take_keyboard()

    def reset_layout(self) -> None:
        self.panels.leave_modes()
        self.panels.reset()

    def document_title(self) -> str:
        return self.problem.title if self.problem else ""

    def toggle_run(self) -> None:
        if self.problem is None:
            self.host.notify(self._why_not, "warning")
        elif self.run.snapshot is None and self.run.engine.idle:  # after a failure, try again
            self._restart()
        self.run.toggle()

    def reset(self) -> None:
        """Back to step 0, forgetting the history and any branches."""
        self._restart()

    def shut_down(self) -> None:
        self.run.close()

    def _restart(self, branches: dict[int, int] | None = None, step: int = 0) -> None:
        panel = self.algorithm_panel
        choice = panel.algorithm, panel.form.settings, panel.seed
        self.run.load(Setup(self.problem, *choice, branches or {}) if self.problem else None, step)

    def _lay_out(self) -> None:
        self.panels = Panels(
            coach=self.coach,
            choices=self.algorithm_panel,
            answer=self.answer_card,
            stage=self.stage,
            step=self.step_panel,
            sheet=next(kind for kind in self.host.views if kind.pinned)(self.focus),
            plots=self.plot_stack,
            widths=self.first_widths,
            heights=self.first_heights,
        )
        self.columns, self.rows = self.panels.columns, self.panels.rows
        self.setLayout(column((self.panels, 1), self.timeline))

    def _connect(self) -> None:
        engine = self.run.engine
        self.run.shown.connect(self._show)
        self.renamed.connect(lambda: self.answer_card.title.setText(self.title() if self.problem else "–"))
        self.coach.changed.connect(self.panels.arrange)
        self.coach.stopped.connect(self._go_to_stop)
        self.focus.changed.connect(self._follow_focus)
        self.run.failed.connect(self._complain)
        self.answer_card.job.failed.connect(self._complain)
        self.algorithm_panel.changed.connect(self._restart)
        self.focus.changed.connect(lambda: engine.set_breakpoints(self.focus.breakpoints))
        self.focus.path_wanted.connect(lambda: engine.trace_path())
        self.focus.imposed.connect(lambda literal: engine.impose(literal))
        self.timeline.sought.connect(lambda step: engine.seek(step))
        self.plot_stack.step_clicked.connect(lambda step: engine.seek(step))
        self.plot_stack.zoomed.connect(lambda first, last: engine.zoom(first, last))
        self.answer_card.optimum_changed.connect(self._show_optimum)
        self.answer_card.copy.clicked.connect(self._copy_answer)
        self.answer_card.save.clicked.connect(self._save_answer)

    def _show(self, snapshot: Snapshot | None) -> None:
        if snapshot:
            self.algorithm_panel.form.suit(snapshot.formula)
        self.show_snapshot(snapshot)
        self.coach.show_snapshot(snapshot)
        snapshot = self.coach.veiled(snapshot)
        for part in (self.panels, self.step_panel, self.plot_stack, self.answer_card, self.timeline):
            part.show_snapshot(snapshot)
        if self.coach.lesson and self.stage.title == "Overview":
            self.panels.make_room_for_step(self.step_panel.overflow())

    def _follow_focus(self) -> None:
        if self.focus.question != self._question:
            self._question = self.focus.question
            for part in (self.panels, self.step_panel):
                part.show_snapshot(self.coach.veiled(self.run.snapshot))
        self.panels.refresh_sheet()

    def _go_to_stop(self, stop: Stop) -> None:
        """From the start, which also undoes any what-if moves and hides the steps to come."""
        if lesson := self.coach.lesson:
            self.set_run(lesson.algorithm, lesson.all_settings, lesson.seed, step=stop.step)
            self.panels.show_views(stop.views)
            variables, clauses = (
                [number - 1 for number in stop.select.get(kind, ())] for kind in ("variables", "clauses")
            )
            self.run.on_arrival(lambda _: self.focus.select(variables, clauses))

    def _forget_lesson(self) -> None:
        """Its pace, settings and views would not suit the next problem. The user's own changes are kept."""
        if lesson := self._lesson:
            self._lesson = None
            self.coach.end()
            self.panels.set_side_by_side(False)
            self.algorithm_panel.forget(lesson.algorithm, lesson.all_settings, lesson.seed)
            if self.run.speed == _LESSON_SPEED:
                self.run.set_speed(self.first_speed)

    def _show_optimum(self) -> None:
        self.plot_stack.optimum = self.answer_card.optimum
        self.plot_stack.redraw()

    def _complain(self, message: str) -> None:
        self.host.notify(message, "bad")

    def _copy_answer(self) -> None:
        if self.run.snapshot:
            QApplication.clipboard().setText(self.answer_text(self.run.snapshot))
            self.host.notify("The answer is on the clipboard.", "good")

    def _save_answer(self) -> None:
        if snapshot := self.run.snapshot:
            text = self.answer_text(snapshot)
            if chosen := dialogs.ask_save(self, "Save the answer", "answer", ["Text (*.txt)"]):
                write_atomically(chosen[0], text)
                self.host.notify(f"Saved the answer as {chosen[0].name}.", "good")
