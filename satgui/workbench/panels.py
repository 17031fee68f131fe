"""Where a workspace's panels stand: as usual, with two views, in a lesson, or enlarged for a projector."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from satgui.engine.snapshot import Snapshot
from satgui.ui.widgets import GAP, PADDING, STRETCH, column, frame, holder, scrolled
from satgui.workbench.coach import Coach
from satgui.workbench.magnifier import Magnifier
from satgui.workbench.stage import Stage
from satgui.workbench.view import View

_LESSON_WIDTH, _PRESENTED_COACH_WIDTH, _PLOTS_WIDTH = 300, 250, 300
_ROOM_FOR_TWO = 800  # pixels; a narrower stage takes the plots' room for its second view
_NARROWEST_VIEW = 200
_TALLEST_STEP = 0.45  # of the height, as far as a lesson lets the step panel grow
_TALLEST_SHEET = 0.6


class Panels(QWidget):
    rearranged = Signal()

    def __init__(
        self,
        *,
        coach: Coach,
        choices: QWidget,
        answer: QWidget,
        stage: Stage,
        step: QWidget,
        sheet: View,
        plots: QWidget,
        widths: Sequence[int],
        heights: Sequence[int],
    ) -> None:
        super().__init__()
        self.coach, self.stage, self.sheet = coach, stage, sheet
        self.beside: Stage | None = None
        self.magnifier: Magnifier | None = None
        self.sheet_wanted = True
        self.wide_view: QWidget | None = None  # a tab of the stage that takes the right column's room
        self._was_wide = False
        self._answer, self._plots, self._first_sizes = answer, plots, (list(widths), list(heights))
        self._own_sizes: tuple[list[int], list[int]] | None = None  # the user's, while a mode has moved them
        self._snapshot: Snapshot | None = None
        self._choices = frame(
            "card", column(scrolled(column(choices, STRETCH, margin=PADDING - 3)), margin=3)
        )
        self._left = holder(column((coach, 3), (self._choices, 1), answer))
        self._left.setMinimumWidth(widths[0])
        self._sheet_card = frame("card", column(sheet, margin=3))
        self._sheet_card.hide()
        self._beside_slot = column(margin=4)
        self._beside_card = frame("card", self._beside_slot)
        self._beside_card.hide()
        stage_card = frame("card", column(_narrowed(stage), margin=4))
        self._stages = _splitter(Qt.Orientation.Horizontal, stage_card, self._beside_card)
        self._stages.setChildrenCollapsible(False)
        self._right = _splitter(Qt.Orientation.Vertical, self._sheet_card, plots)
        self._right.setStretchFactor(1, 1)
        self.rows = _splitter(Qt.Orientation.Vertical, self._stages, step)
        self.columns = _splitter(Qt.Orientation.Horizontal, self._left, self.rows, self._right)
        self.rows.setCollapsible(0, False)
        self.columns.setCollapsible(1, False)
        self.columns.setStretchFactor(1, 3)
        self.columns.setStretchFactor(2, 3)
        self._slot = column(self.columns)
        self.setLayout(self._slot)
        stage.currentChanged.connect(lambda: self.arrange() if self._is_wide != self._was_wide else None)
        self.reset()

    @property
    def side_by_side(self) -> bool:
        return not self._beside_card.isHidden()

    @property
    def _is_wide(self) -> bool:
        return self.stage.currentWidget() is self.wide_view

    @property
    def views(self) -> list[str]:
        """The titles of those in front."""
        return [self.stage.title, *([self.beside.title] if self.beside and self.side_by_side else [])]

    def show_views(self, titles: Sequence[str]) -> None:
        self.stage.show_view(titles[0])
        if len(titles) > 1:
            self._second_stage().show_view(titles[1])
        self.set_side_by_side(len(titles) > 1)

    def set_side_by_side(self, both: bool) -> None:
        if both != self.side_by_side:
            beside = self._second_stage()
            self._beside_card.setVisible(both)
            if both:
                beside.show_snapshot(self._snapshot)
                if beside.title == self.stage.title:
                    beside.turn(1)
        self.arrange()

    def set_sheet_wanted(self, wanted: bool) -> None:
        self.sheet_wanted = wanted
        self.show_snapshot(self._snapshot)
        self.arrange()

    def present(self, presenting: bool) -> None:
        if presenting and not self.magnifier:
            self._keep_own_sizes()
            self.magnifier = Magnifier(self.columns)
            self._slot.addWidget(self.magnifier)
            self.magnifier.show()
            self.magnifier.setFocus()
        elif self.magnifier and not presenting:
            self.magnifier.release()
            self.magnifier = None
            self._slot.addWidget(self.columns)
            self.columns.show()
        self.arrange()

    def reset(self) -> None:
        self._own_sizes = self._first_sizes
        self.arrange()

    def leave_modes(self) -> None:
        """Back to the sizes that the user chose, which are the ones to remember."""
        if self._is_wide:
            self.stage.setCurrentIndex(0)
        self.present(False)
        self.coach.set_your_move(False)
        self.set_side_by_side(False)

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        earlier, self._snapshot = self._snapshot, snapshot
        self.stage.show_snapshot(snapshot)
        if self.beside:
            self.beside.show_snapshot(snapshot if self.side_by_side else None)
        if snapshot is None:  # between problems the sheet stays, or every edit would move the plots
            self.sheet.show_snapshot(None)
            return
        shown, was_shown = self.sheet_wanted and self.sheet.applies(snapshot), not self._sheet_card.isHidden()
        self._sheet_card.setVisible(shown)
        self.sheet.show_snapshot(snapshot if shown else None)
        if shown != was_shown or (shown and (earlier is None or earlier.formula is not snapshot.formula)):
            self.arrange()

    def refresh_sheet(self) -> None:
        if not self._sheet_card.isHidden():
            self.sheet.show_snapshot(self._snapshot)

    def make_room_for_step(self, more: int) -> None:
        """A lesson is read from the step's table, and the view of its tiny formula can spare the room."""
        heights = self.rows.sizes()
        wanted = min(heights[1] + more, int(_TALLEST_STEP * sum(heights)))
        if 0 < heights[1] < wanted:
            self.rows.setSizes([sum(heights) - wanted, wanted])

    def arrange(self) -> None:
        stop, presenting, sheet = self.coach.stop, self.magnifier is not None, not self._sheet_card.isHidden()
        wide = self._was_wide = self._is_wide
        sheet = sheet and not wide
        if in_a_mode := bool(stop or presenting or wide or self.side_by_side):
            self._keep_own_sizes()
        widths, heights = self._own_sizes or (self.columns.sizes(), self.rows.sizes())
        crowded = self.side_by_side and widths[1] < _ROOM_FOR_TWO
        plots = not wide and (stop.plots if stop else not (presenting or crowded))
        for part in (self._choices, self._answer):
            part.setVisible(not (stop or presenting))
        self._left.setVisible(not presenting or bool(stop or self.coach.your_move))
        self._plots.setVisible(plots)
        self._right.setVisible(plots or sheet)
        self._right.refresh()  # its parts may have come and gone while it was hidden
        if self.magnifier:
            self.magnifier.fit()
        if in_a_mode:
            left = _LESSON_WIDTH if stop else widths[0]
            if presenting:
                left = 0 if self._left.isHidden() else _PRESENTED_COACH_WIDTH
            right = widths[2] if plots and not stop else self._right_width(plots, sheet)
            widths = [left, max(self.columns.width() - left - right - 2 * GAP, _NARROWEST_VIEW), right]
            self._stages.setSizes([3 * widths[1], 2 * widths[1]])
        if self._own_sizes:
            self.columns.setSizes(widths)
            self.rows.setSizes(heights)
        if not in_a_mode:
            self._own_sizes = None
        if sheet:
            height = self.columns.height()
            needed = min(self.sheet.heightForWidth(widths[2]), int(_TALLEST_SHEET * height))
            self._right.setSizes([needed, height - needed])
        self.rearranged.emit()

    def _right_width(self, plots: bool, sheet: bool) -> int:
        for_sheet = min(self.sheet.sizeHint().width(), self.columns.width() // 3) if sheet else 0
        return max(for_sheet, _PLOTS_WIDTH if plots else 0)

    def _keep_own_sizes(self) -> None:
        laid_out = self.columns.isVisible() and sum(self.columns.sizes()) > self.columns.width() // 2
        self._own_sizes = self._own_sizes or (
            (self.columns.sizes(), self.rows.sizes()) if laid_out else self._first_sizes
        )

    def _second_stage(self) -> Stage:
        if self.beside is None:
            self.beside = self.stage.twin()
            self._beside_slot.addWidget(_narrowed(self.beside))
        return self.beside


def _narrowed(stage: Stage) -> Stage:
    stage.setMinimumWidth(_NARROWEST_VIEW)
    return stage


def _splitter(orientation: Qt.Orientation, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, handleWidth=GAP)
    for part in parts:
        splitter.addWidget(part)
    return splitter
