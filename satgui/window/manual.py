"""The manual, the course and the glossary in a window of their own. Nothing in it needs a network."""

import re
from functools import cache
from itertools import groupby
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QImage, QTextBlock, QTextCharFormat, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from satgui import course, glossary
from satgui.bundled import DOCS
from satgui.ui import theme
from satgui.ui.theme import colours
from satgui.ui.widgets import column, named, row
from satgui.workbench.coach import finished_lessons

COURSE, GLOSSARY, FIRST_PAGE = "lessons", "glossary", "window.md"
_LEADING = (FIRST_PAGE, "stepping.md", "course.md")
_PICTURE_WIDTH = 700


class Manual(QDialog):
    lesson_wanted = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("satgui manual")
        self.names = list(_pages())
        self.search = named(QLineEdit(placeholderText="Search", clearButtonEnabled=True), "Search the manual")
        self.contents = named(QListWidget(), "Pages of the manual")
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in _pages().values()])
        self.contents.setSpacing(2)
        self.browser = named(_Browser(openLinks=False), "The page")
        self.browser.document().setDocumentMargin(16)
        for part in (self.search, self.contents):
            part.setFixedWidth(220)
        self.setLayout(row(column(self.search, self.contents), (self.browser, 1), margin=8))
        self.resize(parent.size().boundedTo(QSize(1010, 680)))
        self.contents.currentRowChanged.connect(self._show_page)
        self.browser.anchorClicked.connect(self.follow)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find)
        theme.signals.changed.connect(self._show_page)

    def open_page(self, name: str) -> None:
        self.search.clear()
        self.contents.setCurrentRow(self.names.index(name))
        self._show_page()
        self.show()
        self.raise_()
        self.activateWindow()

    def follow(self, link: QUrl) -> None:
        if link.scheme() == "lesson":
            self.close()
            self.lesson_wanted.emit(link.path())
        elif link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.path() in self.names or not link.path():
            self.open_page(link.path() or self.names[self.contents.currentRow()])
            self._go_to_heading(link.fragment())

    def _show_page(self) -> None:
        self.browser.setMarkdown(_pages()[self.names[self.contents.currentRow()]])
        _restyle(self.browser)
        self._find()

    def _narrow(self, words: str) -> None:
        """To the pages that hold the words."""
        found = [words.casefold() in text.casefold() for text in _pages().values()]
        for place, is_found in enumerate(found):
            self.contents.setRowHidden(place, not is_found)
        if any(found) and not found[self.contents.currentRow()]:
            self.contents.setCurrentRow(found.index(True))
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _find(self) -> None:
        if (words := self.search.text()) and not self.browser.find(words):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(words)

    def _go_to_heading(self, anchor: str) -> None:
        for block in _blocks(self.browser):
            slug = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == anchor:
                self.browser.moveCursor(QTextCursor.MoveOperation.End)  # so that it arrives at the top
                self.browser.setTextCursor(QTextCursor(block))
                return


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """The pictures of the manual, at the width of its text."""
        ratio, picture = self.devicePixelRatioF(), QImage(str(DOCS / QUrl(name).path()))
        if picture.width() > _PICTURE_WIDTH:
            picture = picture.scaledToWidth(
                int(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
        return picture


def _blocks(browser: QTextBrowser) -> list[QTextBlock]:
    document = browser.document()
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


def _restyle(browser: QTextBrowser) -> None:
    """Style sheets do not reach Markdown, which Qt sets without any air."""
    for block in _blocks(browser):
        cursor, layout = QTextCursor(block), block.blockFormat()
        if layout.headingLevel():
            layout.setTopMargin(18 if block.blockNumber() else 0)
            layout.setBottomMargin(6)
        elif not (cursor.currentTable() or layout.hasProperty(layout.Property.BlockCodeLanguage)):
            layout.setBottomMargin(9)
        layout.setNonBreakableLines(False)
        cursor.setBlockFormat(layout)
        for span in block.textFormats():
            if span.format.fontFixedPitch() or "monospace" in (span.format.fontFamilies() or ()):
                cursor.setPosition(block.position() + span.start)
                cursor.setPosition(
                    block.position() + span.start + span.length, QTextCursor.MoveMode.KeepAnchor
                )
                code = QTextCharFormat()
                code.setFont(theme.monospace())
                cursor.mergeCharFormat(code)
    for table in browser.document().rootFrame().childFrames():
        if isinstance(table, QTextTable):
            style = table.format()
            style.setBorderBrush(colours.border)
            style.setBorderCollapse(True)
            style.setCellPadding(5)
            table.setFormat(style)


def _pages() -> dict[str, str]:
    return {COURSE: _course(), **_files(), GLOSSARY: _glossary()}


@cache
def _files() -> dict[str, str]:
    names = dict.fromkeys([*_LEADING, *sorted(path.name for path in DOCS.glob("*.md"))])
    return {name: (DOCS / name).read_text(encoding="utf-8") for name in names}


def _course() -> str:
    lines, finished = (
        ["# The course", "Each lesson takes a few minutes, and builds on those before it."],
        finished_lessons(),
    )
    numbered = enumerate(course.lessons().values(), 1)
    for chapter, lessons in groupby(numbered, lambda pair: pair[1].chapter):
        lines.append(f"## {chapter}")
        for number, lesson in lessons:
            tick = " ✓" if lesson.name in finished else ""
            lines.append(f"[{number}. {lesson.title}](lesson:{lesson.name}){tick} – {lesson.summary}")
    return "\n\n".join(lines)


def _glossary() -> str:
    return "\n\n".join(["# Glossary", *(f"**{term.name}** – {term.text}" for term in glossary.terms())])
