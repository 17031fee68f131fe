"""What the views share: selection, hovering, what-if and breakpoints, and a cap on their cost."""

from time import perf_counter, thread_time
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from satgui.engine.snapshot import Activity, Snapshot
from satgui.ui import export, painting, widgets
from satgui.ui.legend import Key, Legend
from satgui.ui.theme import colours, faded
from satgui.views import symbols
from satgui.views.keys import BREAKPOINT_KEY, SELECTED_KEY, STEP_KEY
from satgui.views.selection_bar import SelectionBar
from satgui.views.wording import Item, describe
from satgui.workbench.focus import Focus
from satgui.workbench.view import View
from solvers.formula import Formula

KEY_HELP = {
    "Arrows": "Move the selection in a view",
    "W, Shift+W": "What if: flip the selected variable, or make it true or false",
    "B": "Set or clear a breakpoint on the selection",
    "+, −, 0": "Zoom a view in, out, or to fit",
    "Escape": "Clear the selection",
}

_READABLE_RATE = 20  # steps a second
_SKIPPING_RATE = 5  # from here on a snapshot may be skipped, since the next one comes soon
_REST_PER_WORK = 3  # then a view is drawn again after this many times as long as it last took


def is_fast(snapshot: Snapshot) -> bool:
    """Too fast to follow single steps."""
    return snapshot.activity == Activity.SEEKING or (snapshot.moving and snapshot.rate > _READABLE_RATE)


class SearchView(View):
    """A subclass calls `lay_out` with its canvases, and brings them up to date in `refresh`."""

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.snapshot: Snapshot | None = None
        self.selection = Item()
        self.touched = Item()  # by the last step; nothing while the run is too fast to follow
        self.hovered: Item | None = None
        self.summary = ""
        self.canvases: list[Pointable] = []
        self.legend, self.bar = Legend(), SelectionBar(focus)
        self.controls.append(self.bar)
        self.seconds_drawing = 0.0
        self._formula: Formula | None = None
        self._rest_until = 0.0

    def lay_out(self, *parts: widgets.Item) -> None:
        layout = widgets.column(*parts, self.legend, self.bar, gap=2)
        layout.setContentsMargins(6, 6, 6, 0)
        self.setLayout(layout)
        self.setFocusProxy(self.canvases[0])

    def start(self, formula: Formula) -> None:
        """Forget the last formula."""

    def refresh(self, snapshot: Snapshot) -> None:
        raise NotImplementedError

    def reveal(self, item: Item) -> None:
        """Bring a new selection, or what the last step touched, into sight."""

    def mark_keys(self) -> list[Key]:
        return (
            [STEP_KEY, SELECTED_KEY, BREAKPOINT_KEY]
            if self.focus.breakpoints.watching
            else [STEP_KEY, SELECTED_KEY]
        )

    def show_snapshot(self, snapshot: Snapshot | None) -> None:
        earlier, selection = self.snapshot, Item(self.focus.variables, self.focus.clauses)
        reselected = selection != self.selection
        fast = snapshot is not None and is_fast(snapshot)
        same_run = snapshot and earlier and snapshot.setup is earlier.setup and snapshot is not earlier
        hurried = snapshot is not None and snapshot.moving and (fast or snapshot.rate > _SKIPPING_RATE)
        if hurried and same_run and not reselected and perf_counter() < self._rest_until:
            return
        began, worked = perf_counter(), thread_time()
        self.snapshot, self.selection = snapshot, selection
        if snapshot is None:
            self.hovered = None
        else:
            if snapshot.formula is not self._formula:
                self._formula, self.hovered = snapshot.formula, None
                self.start(snapshot.formula)
            told = snapshot.explanation
            self.touched = Item() if fast else Item(told.variables, told.clauses)
            self.refresh(snapshot)
            if reselected and any(selection):
                self.reveal(selection)
            elif snapshot is not earlier and any(self.touched):
                self.reveal(self.touched)
        self.bar.show_snapshot(snapshot)
        self.say()
        for canvas in self.canvases:
            canvas.follow_view()
        self._rest_until = began + _REST_PER_WORK * (thread_time() - worked + self.seconds_drawing)
        self.seconds_drawing = 0

    def redraw(self) -> None:
        """After a change of its own. Out of sight it may lag, and a newer selection not fit its formula."""
        if self.selection == Item(self.focus.variables, self.focus.clauses):
            self.show_snapshot(self.snapshot)

    def say(self) -> None:
        item = self.hovered or self.selection
        if self.snapshot and any(item):
            self.bar.text.setText(describe(self.snapshot, item, not self.focus.hides_states), "text")
        else:
            self.bar.text.setText(self.summary if self.snapshot else "", "muted")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        shifted = event.modifiers() == Qt.KeyboardModifier.ShiftModifier
        plain = shifted or event.modifiers() == Qt.KeyboardModifier.NoModifier
        if plain and event.key() == Qt.Key.Key_W:
            self.bar.impose(int(shifted))
        elif plain and event.key() == Qt.Key.Key_B:
            self.bar.toggle_breakpoint()
        elif event.key() == Qt.Key.Key_Escape and any(self.selection):
            self.focus.select()
        else:
            super().keyPressEvent(event)


if TYPE_CHECKING:
    _Widget = QWidget
else:  # Qt lets a class have only one widget among its bases
    _Widget = object


class Pointable(_Widget):
    """Mixed into a widget, it makes a part of a view, whose items can be hovered and selected."""

    def __init__(self, view: SearchView, name: str) -> None:
        super().__init__()
        self.view = view
        self._by_keyboard = False
        view.canvases.append(self)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumHeight(24)

    def item_at(self, point: QPointF) -> Item | None:
        raise NotImplementedError

    def navigate(self, key: int) -> bool:
        """Act on a key, if it means something here."""
        raise NotImplementedError

    def follow_view(self) -> None:
        self.update()

    def choose(self, item: Item) -> None:
        self.view.hovered = None
        self.view.focus.select(item.variables, item.clauses)
        self.view.say()
        self.setAccessibleDescription(self.view.bar.text.text())

    def mark(self, painter: QPainter, area: QRectF, item: Item, radius: float = 6) -> None:
        """Whichever of the three marks a single variable or clause has earned."""
        view, watched = self.view, self.view.focus.breakpoints
        side, index = (1, item.clauses[0]) if item.clauses else (0, item.variables[0])
        if index in (view.selection.variables, view.selection.clauses)[side]:
            symbols.mark_selected(painter, area, radius)
            area = area.adjusted(-2, -2, 2, 2)
        if index in (view.touched.variables, view.touched.clauses)[side]:
            symbols.mark_step(painter, area)
        if index in (watched.variables, watched.clauses)[side]:
            symbols.mark_breakpoint(painter, area.topLeft() + QPointF(2, 2))

    def explain_emptiness(self, painter: QPainter, text: str) -> None:
        text = export.caption(text)
        painter.setPen(colours.muted)
        painter.setFont(self.font())
        painter.drawText(
            painter.window().adjusted(24, 0, -24, 0),
            Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap,
            text,
        )

    def finish_painting(self, painter: QPainter, began: float) -> None:
        """Show that it has the keyboard, and count the time since painting began."""
        if self.hasFocus() and self._by_keyboard:
            painting.box(painter, QRectF(painter.window()), None, painting.pen(faded(colours.accent, 0.6)))
        self.view.seconds_drawing += thread_time() - began

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.gotFocus():
            self._by_keyboard = event.reason() in (
                Qt.FocusReason.TabFocusReason,
                Qt.FocusReason.BacktabFocusReason,
            )
        elif event.type() == QEvent.Type.Leave:
            self._hover(None)
        elif isinstance(event, QHelpEvent) and self.view.snapshot:
            item = self._item_at(QPointF(event.pos()))
            text = describe(self.view.snapshot, item, not self.view.focus.hides_states) if item else ""
            QToolTip.showText(event.globalPos(), widgets.tooltip(text.replace("  ·  ", "\n")), self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._item_at(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self._item_at(event.position())
        if item or event.button() == Qt.MouseButton.LeftButton:
            self.choose(item or Item())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (self.view.snapshot and self.navigate(event.key())):
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.view.bar.fill(menu)
        if menu.isEmpty():
            menu.addAction("Select a variable or a clause first").setEnabled(False)
        menu.popup(event.globalPos())

    def _item_at(self, point: QPointF) -> Item | None:
        return self.item_at(point) if self.view.snapshot else None

    def _hover(self, item: Item | None) -> None:
        if item != self.view.hovered:
            self.view.hovered = item
            self.setCursor(Qt.CursorShape.PointingHandCursor if item else Qt.CursorShape.ArrowCursor)
            self.view.say()


class Canvas(Pointable, QWidget):
    """A part of a view that is painted as a whole."""

    def draw(self, painter: QPainter, snapshot: Snapshot) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        began = thread_time()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.view.snapshot:
                painter.save()
                self.draw(painter, self.view.snapshot)
                painter.restore()
            self.finish_painting(painter, began)
