"""The card beside the stage that leads through a lesson, or asks about each step before it is taken."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from satgui import course
from satgui.course import Lesson, Stop
from satgui.engine.snapshot import Activity, Snapshot
from satgui.ui.preferences import preferences
from satgui.ui.prose import Prose
from satgui.ui.widgets import (
    PADDING,
    STRETCH,
    button,
    column,
    frame,
    holder,
    label,
    row,
    scrolled,
    tool_button,
)
from satgui.workbench.focus import Focus
from satgui.workbench.question_card import QuestionCard
from satgui.workbench.run import Run

_FINISHED_LESSONS = "finished lessons"


def finished_lessons() -> list[object]:
    return preferences().get(_FINISHED_LESSONS, list[object]())


class Coach(QWidget):
    changed = Signal()  # a lesson began or ended, or Your move was switched
    stopped = Signal(object)  # the lesson came to this Stop
    lesson_wanted = Signal(str)

    def __init__(self, focus: Focus, run: Run) -> None:
        super().__init__()
        self.lesson: Lesson | None = None
        self.your_move = False
        self._focus, self._run, self._place = focus, run, 0
        self._asked_at: object = None
        self.card, self.text = QuestionCard(focus), Prose()
        self._heading, self._title, self._score = (
            label(role="heading"),
            label(role="title", wrap=True),
            label(role="small"),
        )
        self._rule = frame("rule")
        self.leave = tool_button("close", "Close", self._leave)
        self.back = button("Back", lambda: self.go_to(self._place - 1))
        self.next = button("Next", self._go_on, role="primary")
        self.again = button("", lambda: self.go_to(self._place), "restore", "flat")
        self._area = scrolled(
            column(self._title, self.text, self.again, self._rule, self.card, STRETCH, margin=3)
        )
        self._stops = holder(row(self.back, STRETCH, self.next, margin=3))
        top = row(self._heading, STRETCH, self._score, self.leave, gap=2)
        top.setContentsMargins(3, 0, 0, 0)
        body = column(top, (self._area, 1), self._stops, gap=2)
        body.setContentsMargins(PADDING - 3, 4, 6, 6)
        self.setLayout(column(frame("card", body)))
        self.card.finished.connect(lambda: run.engine.step(1))
        self.card.changed.connect(self._follow_card)
        self._area.verticalScrollBar().rangeChanged.connect(self._keep_verdict_in_sight)
        self.hide()

    @property
    def stop(self) -> Stop | None:
        return self.lesson.stops[self._place] if self.lesson else None

    def begin(self, lesson: Lesson) -> None:
        self.lesson, self.your_move, self._place = lesson, False, 0
        self.changed.emit()
        self.go_to(0)

    def end(self) -> None:
        if self.lesson:
            self.lesson = None
            self._arrange()
            self.changed.emit()

    def set_your_move(self, asking: bool) -> None:
        """It ends a lesson, and goes on with that lesson's run."""
        self.end()
        self.your_move, self.card.asked, self.card.right = asking, 0, 0
        if asking:
            self._run.pause()
        self._arrange()
        self.changed.emit()

    def go_to(self, place: int) -> None:
        if self.lesson and 0 <= place < len(self.lesson.stops):
            self._place = place
            self._arrange()
            self.stopped.emit(self.stop)
            if place == len(self.lesson.stops) - 1 and self.lesson.name not in finished_lessons():
                preferences().set(_FINISHED_LESSONS, [*finished_lessons(), self.lesson.name])

    def take_keyboard(self) -> None:
        self.next.setFocus()
        self.card.take_keyboard()

    def veiled(self, snapshot: Snapshot | None) -> Snapshot | None:
        """Without the figures that would answer the open question."""
        if snapshot is None or self._focus.question != "tabu":
            return snapshot
        columns = {title: column for title, column in snapshot.insight.variables.items() if title != "Tabu"}
        explanation = replace(snapshot.explanation, rows=(), caption="")
        return replace(
            snapshot, insight=replace(snapshot.insight, variables=columns), explanation=explanation
        )

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        stop, self.card.snapshot = self.stop, snapshot
        if not (stop or self.your_move) or (snapshot and snapshot.activity == Activity.SEEKING):
            return
        away = bool(
            stop
            and snapshot
            and snapshot.activity != Activity.COMPILING
            and (snapshot.step != stop.step or snapshot.branches)
        )
        self.again.setVisible(away)
        if stop and not stop.ask:
            moment: object = stop if snapshot else None
        elif snapshot and snapshot.questions is not None and not away:
            moment = snapshot.setup, snapshot.step, dict(snapshot.branches)
        else:
            moment = None
        if moment != self._asked_at:
            self._asked_at = moment
            self._ask(snapshot if moment else None, stop)

    def _ask(self, snapshot: Snapshot | None, stop: Stop | None) -> None:
        questions = (snapshot.questions or ()) if snapshot else ()
        if stop:
            own = stop.questions if snapshot else ()
            self.card.ask([*own, *(each for each in questions if each.topic in stop.ask)])
        elif snapshot is None:
            self.card.ask((), otherwise="Pause to be asked about the next step.")
        elif snapshot.activity == Activity.FINISHED:
            self.card.ask((), otherwise="The search has finished. Step back or reset to be asked again.")
        else:
            self.card.ask(questions, "Take the step", "There is nothing to work out about the next step.")
        self._rule.setVisible(bool(stop and self.card.question))

    def _arrange(self) -> None:
        lesson, stop = self.lesson, self.stop
        for part in (self._title, self.text, self._stops):
            part.setVisible(lesson is not None)
        self._heading.setText("YOUR MOVE")
        if lesson and stop:
            last = self._place == len(lesson.stops) - 1
            self._heading.setText(f"LESSON  ·  STOP {self._place + 1} OF {len(lesson.stops)}")
            self._title.setText(lesson.title)
            self.text.setText(stop.text)
            self.again.setText(f"Return to step {stop.step:,}")
            self.back.setEnabled(self._place > 0)
            self.next.setText("Next" if not last else "Next lesson" if course.after(lesson) else "Finish")
        self._asked_at = None
        self._ask(None, stop)
        self._area.verticalScrollBar().setValue(0)
        self._run.engine.set_asking(self.your_move or bool(stop and stop.ask))
        self.setVisible(bool(lesson or self.your_move))
        self.show_snapshot(self._run.snapshot)
        self.again.hide()

    def _follow_card(self) -> None:
        card = self.card
        self._score.setText(
            f"{card.right:,} of {card.asked:,} right" if self.your_move and card.asked else ""
        )
        self._focus.set_question(card.question.topic if card.question else "")
        if self.lesson and card.verdict.text() and card.go_on.isHidden():
            self.next.setFocus()

    def _keep_verdict_in_sight(self) -> None:
        if self.card.verdict.text() or (self.card.offers and (self._focus.variables or self._focus.clauses)):
            bar = self._area.verticalScrollBar()
            QTimer.singleShot(0, bar, lambda: bar.setValue(bar.maximum()))

    def _go_on(self) -> None:
        if self.lesson and self._place < len(self.lesson.stops) - 1:
            self.go_to(self._place + 1)
        elif self.lesson and (following := course.after(self.lesson)):
            self.lesson_wanted.emit(following.name)
        else:
            self.end()

    def _leave(self) -> None:
        self.set_your_move(False)
