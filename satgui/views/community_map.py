"""A map of a large formula: its variables by community, lit by what the search does with them."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter

from satgui.engine import child
from satgui.engine.snapshot import Snapshot
from satgui.ui import painting
from satgui.ui.jobs import Job, JobBar
from satgui.ui.legend import Key, line_key
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import STRETCH, button, column, combo, holder, label, row
from satgui.views import symbols
from satgui.views.community_layout import Atlas
from satgui.views.diagram import Diagram
from satgui.views.dots import draw_dots
from satgui.views.histogram import Histogram
from satgui.views.search_view import SearchView
from satgui.views.wording import LAST_FLIPPED, Item, is_partial
from satgui.workbench.focus import Focus
from solvers.arrays import UNASSIGNED, Array
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.states import clauses_with
from solvers.wording import counted

_FEWEST_VARIABLES = 100
_DEGREES = 8  # of light
_MOST_MARKS, _MOST_SPOKES = 100, 150
_SIDE_WIDTH = 156
_DOT_ROOM = 14  # pixels across each variable, at the zoom that shows them one by one
# What each light shows when it is faint, and when it is bright.
_LIGHTS = {
    "Flips": ("flipped earlier", "just flipped"),
    "Activity": ("less active", "most active"),
    "Trail": ("early on the trail", "late on the trail"),
    "Values": ("false", "true"),
    "Degree": ("in few clauses", "in many"),
}


def lay_out(formula: Formula, progress: Progress) -> Atlas:
    arrays = formula.variables, formula.literals, formula.starts
    return child.call("satgui.views.community_layout:lay_out", *arrays, progress=progress)


def _palette(light: str) -> list[QColor]:
    """Unlit first."""
    unlit = painting.mix(colours.raised, colours.muted, 0.2)
    if light == "Values":
        return [unlit, *[colours.muted] * (_DEGREES - 1), colours.accent]
    faint, bright = (colours.accent, colours.text) if light == "Trail" else (symbols.HEAT, colours.bad)
    first = painting.mix(unlit, faint, 0.3)
    rising = [painting.mix(first, faint, step / (_DEGREES - 3)) for step in range(_DEGREES - 2)]
    return [unlit, *rising, painting.mix(faint, bright, 0.5), bright]


def _degrees(shares: Array) -> Array:
    return np.ceil(shares.clip(0, 1) * _DEGREES).astype(np.uint8)


class MapView(SearchView):
    title = "Map"

    def __init__(self, focus: Focus) -> None:
        super().__init__(focus)
        self.diagram, self.job = _MapDiagram(self), Job(self)
        self.light = combo("Light by")
        self.light.activated.connect(lambda: self.redraw())
        self.lengths = Histogram(
            "Lengths", colours.series[2], "How many clauses have each number of literals"
        )
        self.degrees = Histogram(
            "Degrees", colours.series[0], "How many variables are in each number of clauses"
        )
        self.again = button("Lay it out", self._lay_out_map)
        self.job.failed.connect(self._fail)
        self.job.busy_changed.connect(
            lambda busy: self.again.setVisible(not busy and self.diagram.atlas is None)
        )
        chooser, bar = holder(row(label("Light", "small"), (self.light, 1), gap=6)), JobBar(self.job)
        side = holder(column(chooser, (self.lengths, 1), (self.degrees, 1), self.again, STRETCH, gap=6))
        side.setFixedWidth(_SIDE_WIDTH)
        for histogram in (self.lengths, self.degrees):
            histogram.setMaximumHeight(130)
        self.controls += [chooser, bar, self.again]
        self.lay_out(bar, (row((self.diagram, 1), side), 1))

    @staticmethod
    def applies(snapshot: Snapshot) -> bool:
        return snapshot.formula.variables >= _FEWEST_VARIABLES

    def start(self, formula: Formula) -> None:
        self.diagram.show_atlas(None)
        self._lay_out_map()

    def refresh(self, snapshot: Snapshot) -> None:
        columns, atlas = snapshot.insight.variables, self.diagram.atlas
        offered = {
            "Flips": LAST_FLIPPED in columns,
            "Activity": "Activity" in columns,
            "Trail": snapshot.insight.trail is not None,
        }
        lights = [light for light in _LIGHTS if offered.get(light, True)]
        if lights != [self.light.itemText(index) for index in range(self.light.count())]:
            self.light.clear()
            self.light.addItems(lights)
        self.summary, light = "", self.light.currentText()
        if atlas:
            self.diagram.shades, self.diagram.palette_of = (
                self._shades(snapshot, atlas, light),
                partial(_palette, light),
            )
            weak = ": weak, as in a random formula" if atlas.modularity < 0.3 and atlas.communities else ""
            found = f"{atlas.communities:,} {'community' if atlas.communities == 1 else 'communities'}"
            variables = counted(snapshot.formula.variables, "variable")
            self.summary = f"{variables} in {found}. Modularity {atlas.modularity:.2f}{weak}."
        shades = {_LIGHTS[light][0]: 1, _LIGHTS[light][1]: _DEGREES}
        if light == "Trail" or (light == "Values" and is_partial(snapshot)):
            shades["unassigned"] = 0
        keys = [Key(text, partial(_swatch, light=light, shade=shade)) for text, shade in shades.items()]
        self.legend.set_keys([*keys, line_key("shared clauses", colours.border, 3), *self.mark_keys()[:1]])

    def reveal(self, item: Item) -> None:
        if item is self.selection and item.variables and self.diagram.atlas:
            self.diagram.bring_into_sight(item.variables[0])

    def _lay_out_map(self) -> None:
        if self.snapshot:
            self.job.start(partial(lay_out, self.snapshot.formula), self._take, "Finding the communities")

    def _take(self, atlas: Atlas) -> None:
        self.diagram.show_atlas(atlas)
        self.again.hide()
        self.degrees.show_whole_numbers(atlas.degrees)
        if self.snapshot:
            self.lengths.show_whole_numbers(np.diff(self.snapshot.formula.starts))
            self.refresh(self.snapshot)
        self.redraw()

    def _fail(self, cause: str) -> None:
        self.diagram.empty_text = f"There is no map: {cause}"
        self.diagram.update()

    @staticmethod
    def _shades(snapshot: Snapshot, atlas: Atlas, light: str) -> Array:
        """They depend on the step alone, so that going back shows what was seen."""
        columns, trail, values = snapshot.insight.variables, snapshot.insight.trail, snapshot.assignment
        if light == "Flips":
            last, span = columns[LAST_FLIPPED], max(len(values) // 4, 50)
            flips = int(last.max())  # not the step, which in SID and BSP counts sweeps too
            return _degrees((last - max(flips - span, 0)) / min(span, max(flips, 1)))
        if light == "Activity":
            return _degrees(np.sqrt(columns["Activity"] / max(columns["Activity"].max(), 1e-9)) - 0.02)
        if light == "Trail" and trail:
            shades = np.zeros(len(values), np.uint8)
            shades[np.abs(trail.literals) - 1] = 1 + np.arange(len(trail.literals)) * _DEGREES // max(
                len(trail.literals), 1
            )
            return shades
        if light == "Values":
            return np.where(values == UNASSIGNED, 0, np.where(values == 1, _DEGREES, 1))
        return _degrees(np.log1p(atlas.degrees) / np.log1p(max(atlas.degrees.max(), 1)))


def _swatch(painter: QPainter, area: QRectF, light: str, shade: int) -> None:
    painting.dot(painter, area.center(), 4.5, _palette(light)[shade])


class _MapDiagram(Diagram):
    def __init__(self, view: SearchView) -> None:
        super().__init__(view, "The variables, by community")
        self.margin = np.full(2, 6.0)
        self.show_atlas(None)

    def show_atlas(self, atlas: Atlas | None) -> None:
        self.atlas, self.zoom, self.current, self.empty_text = atlas, 0, -1, ""
        self.points = atlas.points if atlas else np.zeros((0, 2))
        self.shades: Array = np.zeros(len(self.points), np.uint8)
        self.palette_of = partial(_palette, "")
        self._placed: tuple[object, Array] = None, self.points
        self._painted: tuple[object, QImage] = None, QImage()
        self._spokes: tuple[object, Array] = None, np.zeros(0, int)

    def item_of(self, node: int) -> Item:
        return Item((node,))

    def size_of(self, node: int) -> tuple[float, float]:
        side = max(self._unit() * 1.6, 4)
        return side, side

    def draw_nodes(self, painter: QPainter, snapshot: Snapshot) -> None:
        if (atlas := self.atlas) is None:
            self.explain_emptiness(painter, self.empty_text)
            return
        fitting = float((self.room / atlas.size).min())  # both sides alike, so that discs stay round
        self.ample, self.needed = atlas.size * fitting, atlas.size * max(_DOT_ROOM / 2, fitting)
        unit, view = self._unit(), self.view
        if painter.paintEngine().type() == QPaintEngine.Type.SVG:
            self._draw_ground(painter, atlas)
        else:
            painter.drawImage(QRectF(self.rect()), self._ground(atlas, painter.deviceTransform().m11()))
        pixels = self._placed_variables()
        draw_dots(painter, pixels, self.shades, self.palette_of(), min(1.5 * unit + 1, 16))
        if len(view.selection.variables) == 1:
            start, ends = (
                pixels[view.selection.variables[0]].tolist(),
                pixels[self._neighbours(snapshot.formula)],
            )
            painter.setPen(painting.pen(faded(colours.text, 0.45)))
            painter.drawLines([QLineF(*start, *end) for end in ends.tolist()])
        marked = [*view.selection.variables, *view.focus.breakpoints.variables, *view.touched.variables]
        for variable in set(marked[:_MOST_MARKS]):
            self.mark(painter, self.area_of(variable, *pixels[variable].tolist()), Item((variable,)), 8)

    def _draw_ground(self, painter: QPainter, atlas: Atlas) -> None:
        centres = self.pixels(atlas.centres)
        for ends, traffic in zip(
            centres[atlas.roads].reshape(-1, 4).tolist(), atlas.traffic.tolist(), strict=True
        ):
            painter.setPen(painting.pen(colours.border, 1 if traffic < 0.4 else 3))
            painter.drawLine(QLineF(*ends))
        for (x, y), radius in zip(centres.tolist(), (atlas.radii * self._unit()).tolist(), strict=True):
            painting.dot(painter, QPointF(x, y), radius, colours.raised, colours.border)

    def _ground(self, atlas: Atlas, scale: float) -> QImage:
        """Hundreds of smooth lines would take most of a frame, and they stay as they are."""
        look = self.pixels(np.eye(2)).tobytes(), self.size(), scale, colours.surface.rgb()
        if look != self._painted[0]:
            image = QImage(self.size() * scale, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(scale)
            image.fill(colours.surface)
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._draw_ground(painter, atlas)
            self._painted = look, image
        return self._painted[1]

    def _unit(self) -> float:
        """The pixels in a unit of the atlas."""
        return float(self.extent[0] / self.atlas.size[0]) if self.atlas else 1

    def _placed_variables(self) -> Array:
        frame = self.pixels(np.eye(2)).tobytes()
        if frame != self._placed[0]:
            self._placed = frame, self.pixels(self.points)
        return self._placed[1]

    def _neighbours(self, formula: Formula) -> Array:
        """Of the selected variable."""
        selected = self.view.selection.variables
        if selected != self._spokes[0]:
            literals = [
                each
                for clause in clauses_with(formula, selected)[:_MOST_SPOKES]
                for each in formula.clause(clause)[:_MOST_SPOKES]
            ]
            self._spokes = selected, np.unique(np.abs(np.array(literals, int)) - 1)[:_MOST_SPOKES]
        return self._spokes[1]
