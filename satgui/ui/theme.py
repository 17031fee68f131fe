"""Light and dark themes. Painting code reads `colours` at each paint; `signals.changed` tells the rest."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from string import Template
from typing import Any, cast

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from satgui.bundled import asset

MODES = ("system", "light", "dark")


@dataclass
class Colours:
    """A theme changes these in place, so that icons follow it. Copy one before altering it."""

    window: QColor = field(default_factory=QColor)  # behind the cards
    surface: QColor = field(default_factory=QColor)  # a card
    raised: QColor = field(default_factory=QColor)  # a field on a card
    hover: QColor = field(default_factory=QColor)
    border: QColor = field(default_factory=QColor)
    strong_border: QColor = field(default_factory=QColor)
    text: QColor = field(default_factory=QColor)
    muted: QColor = field(default_factory=QColor)
    faint: QColor = field(default_factory=QColor)
    accent: QColor = field(default_factory=QColor)
    accent_soft: QColor = field(default_factory=QColor)
    on_accent: QColor = field(default_factory=QColor)
    good: QColor = field(
        default_factory=QColor
    )  # bluish green and vermilion stay apart for colour-blind eyes
    good_soft: QColor = field(default_factory=QColor)
    bad: QColor = field(default_factory=QColor)
    bad_soft: QColor = field(default_factory=QColor)
    warning: QColor = field(default_factory=QColor)
    warning_soft: QColor = field(default_factory=QColor)
    series: list[QColor] = field(default_factory=lambda: [QColor() for _ in range(8)])


class _Signals(QObject):
    changed = Signal()


colours = Colours()
signals = _Signals()

_PALETTE = {
    "window": ["Window"],
    "surface": ["Base", "ToolTipBase", "Light"],
    "raised": ["AlternateBase", "Button"],
    "border": ["Mid", "Midlight"],
    "strong_border": ["Dark", "Shadow"],
    "text": ["WindowText", "Text", "ButtonText", "ToolTipText", "BrightText"],
    "faint": ["PlaceholderText"],
    "accent": ["Highlight", "Link", "Accent"],
    "on_accent": ["HighlightedText"],
}


def install(mode: str = "system") -> None:
    """Give the application our style and font, once, and then the theme."""
    app = _application()
    app.setStyle("Fusion")
    font = app.font()
    if font.family().startswith(("DejaVu", "Sans")):  # a bare Linux, where the default is very wide
        font.setFamilies(["Inter", "Noto Sans", "Cantarell", "Liberation Sans", "DejaVu Sans", font.family()])
    font.setPixelSize(13)
    app.setFont(font)
    app.styleHints().colorSchemeChanged.connect(lambda: apply(app.property("theme")))
    apply(mode)


def apply(mode: str) -> None:
    app = _application()
    app.setProperty("theme", mode)
    if mode not in ("light", "dark"):
        mode = "dark" if app.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"
    values = tomllib.loads(asset(f"themes/{mode}.toml").read_text(encoding="utf-8"))
    for colour, name in zip(colours.series, values.pop("series"), strict=True):
        colour.setRgba(QColor(name).rgba())
    palette = QPalette()
    for role, name in values.items():
        getattr(colours, role).setRgba(QColor(name).rgba())
        for qt_role in _PALETTE.get(role, ()):
            palette.setColor(QPalette.ColorRole[qt_role], QColor(name))
    for qt_role in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[qt_role], colours.faint)
    app.setStyleSheet("")  # Qt takes three times as long to replace a sheet as to drop it and set another
    app.setPalette(palette)
    sheet = Template(asset("themes/style.qss").read_text(encoding="utf-8"))
    app.setStyleSheet(sheet.substitute(values, icons=asset("icons").as_posix()))
    signals.changed.emit()


def is_dark() -> bool:
    return colours.surface.lightness() < colours.text.lightness()


@contextmanager
def applied(mode: str) -> Iterator[None]:
    """Light or dark for a moment, in which no window repaints."""
    own = _application().property("theme")
    differs = is_dark() != (mode == "dark")
    if differs:
        apply(mode)
    try:
        yield
    finally:
        if differs:
            apply(own)


def icon(name: str, colour: QColor = colours.text) -> QIcon:
    """A Material Design icon, such as "play". Given one of `colours`, it follows the theme."""
    return cast(QIcon, _icon_font().icon(f"mdi6.{name}", color=colour, color_disabled=colours.faint))


def faded(colour: QColor, opacity: float) -> QColor:
    copy = QColor(colour)
    copy.setAlphaF(opacity)
    return copy


def font(pixels: int, bold: bool = False) -> QFont:
    sized = QFont(QApplication.font())
    sized.setPixelSize(max(pixels, 1))
    sized.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return sized


def monospace(pixels: int = 12) -> QFont:
    fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    fixed.setStyleHint(QFont.StyleHint.Monospace)
    fixed.setPixelSize(pixels)
    return fixed


@cache
def _icon_font() -> Any:
    """Only the one that we use: loading all twelve would take a tenth of the launch."""
    fonts = Path(qtawesome.__file__).parent / "fonts"
    glyphs, names = (next(fonts.glob(f"materialdesignicons6*.{kind}")).name for kind in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", glyphs, names))


def _application() -> QApplication:
    return cast(QApplication, QApplication.instance())
