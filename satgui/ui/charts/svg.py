"""A drawing as SVG in the light theme, made without Qt."""

import html
import math
import tomllib

from satgui.bundled import asset
from satgui.ui.charts.drawing import Drawing, Ink
from satgui.ui.charts.picture import Numbers, Picture


def svg(drawing: Drawing, width: int, height: int) -> str:
    surface = _Surface()
    picture = Picture(drawing, surface, width, height)
    _axes(picture, drawing, surface, height)
    picture.paint()
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{html.escape(drawing.description)}" font-family="Helvetica, Arial, sans-serif" '
        f'stroke-linejoin="round">{"".join(surface.parts)}</svg></svg>'
    )


def _axes(picture: Picture, drawing: Drawing, surface: "_Surface", height: int) -> None:
    left, top, right, bottom = picture.left, picture.top, picture.right, picture.bottom
    for value, text in picture.y_ticks:
        y = float(picture.y(value))
        surface.text(left - 5, y, text, "muted", align=1)
        if drawing.y.grid:
            surface.line([left, right], [y, y], "border", opacity=0.6)
    for value, text in picture.x_ticks:
        x = float(picture.x(value))
        surface.text(x, bottom + 11, text, "muted", align=0.5)
        if drawing.x.grid:
            surface.line([x, x], [top, bottom], "border", opacity=0.6)
    surface.line([left, left, right], [top, bottom, bottom], "strong_border")
    surface.text(
        (left + right) / 2, bottom + 29, picture.elided(drawing.x.title, right - left, 12), "text", 0.5, 12
    )
    surface.parts.append('<g transform="rotate(-90)">')
    surface.text(-(top + bottom) / 2, 9, picture.elided(drawing.y.title, height, 12), "text", 0.5, 12)
    surface.parts.append("</g>")


class _Surface:
    def __init__(self) -> None:
        self.parts: list[str] = []
        self._theme = tomllib.loads(asset("themes/light.toml").read_text(encoding="utf-8"))

    def line(
        self, xs: Numbers, ys: Numbers, ink: Ink, width: float = 1, opacity: float = 1, dashed: bool = False
    ) -> None:
        dashes = ' stroke-dasharray="4 4"' if dashed else ""
        stroke = f'stroke="{self._colour(ink)}" stroke-width="{width}" opacity="{opacity:.2g}"{dashes}'
        self.parts.append(f'<path d="{_path(xs, ys)}" fill="none" {stroke}/>')

    def fill(self, xs: Numbers, ys: Numbers, ink: Ink, opacity: float = 1) -> None:
        self.parts.append(f'<path d="{_path(xs, ys)}" fill="{self._colour(ink)}" opacity="{opacity:.2g}"/>')

    def text(self, x: float, y: float, text: str, ink: Ink, align: float = 0, size: int = 11) -> None:
        if text:
            anchor = ("start", "middle", "end")[round(2 * align)]
            place = f'x="{x:.1f}" y="{y + 0.35 * size:.1f}" text-anchor="{anchor}" font-size="{size}"'
            self.parts.append(f'<text {place} fill="{self._colour(ink)}">{html.escape(text)}</text>')

    def measure(self, text: str, size: int = 11) -> float:
        """A generous guess, since the reader's browser chooses the font."""
        return size * sum(
            0.36 if each in " .,:;iljtfr-()/" else 0.63 if each < "\u2e80" else 1 for each in text
        )

    def clip(self, left: float, top: float, right: float, bottom: float) -> None:
        """An inner picture clips by itself, and needs no name that another chart of the page might have."""
        x, y, width, height = (f"{each:.1f}" for each in (left, top, right - left, bottom - top))
        box = f'x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}"'
        self.parts.append(f"<svg {box}>")

    def _colour(self, ink: Ink) -> str:
        if isinstance(ink, str):
            return self._theme[ink]
        return self._theme["faint"] if ink < 0 else self._theme["series"][ink % len(self._theme["series"])]


def _path(xs: Numbers, ys: Numbers) -> str:
    steps, command = [], "M"
    for x, y in zip(xs, ys, strict=True):
        if math.isfinite(x + y):
            steps.append(f"{command}{x:.1f} {y:.1f}")
        command = " " if math.isfinite(x + y) else "M"
    return "".join(steps)
