import re
import shutil
import subprocess
import unicodedata
from dataclasses import replace

import pytest
from PySide6.QtPrintSupport import QPrinter

from puzzles.document import Content
from puzzles.sudoku import analysis
from satgui.ui import dialogs
from tests.sudokus import example

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")


@pytest.fixture
def printed(qtbot, tmp_path, monkeypatch):
    """The text of each page that a workspace prints."""
    path = tmp_path / "out.pdf"
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (path, ""))

    def to_file(*_):
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setOutputFileName(str(path))
        return printer

    def pages(page, button="pdf", **settings):
        page.menu_actions("File")[0].trigger()
        dialog = page.print_dialog
        dialog.form.set_settings(dialog.form.settings | settings)
        getattr(dialog, button).click()
        qtbot.waitUntil(dialog.isHidden, timeout=120_000)
        text = subprocess.run(
            ["pdftotext", "-raw", path, "-"], capture_output=True, check=True
        ).stdout.decode()
        return [" ".join(each.split()) for each in unicodedata.normalize("NFKC", text).split("\f")[:-1]]

    monkeypatch.setattr(dialogs, "ask_printer", to_file)
    return pages


@pytest.mark.parametrize("button", ["pdf", "printer"])
def test_sudokus_several_to_a_page_with_solutions(window, printed, button):
    easy, page = example("easy"), window.show_page("sudoku")
    played = easy.with_marks([(cell, 1) for cell in range(81)])
    page.load(
        Content([example("thermo"), *[example("4x4")] * 3, replace(played, title="<b>Last", ruleset="Go.")])
    )
    first, second, _, last = printed(page, button, puzzles=9, to_a_page="4", with_solutions=True)
    assert "rise from its bulb" in first
    assert second.startswith("5. <b>Last Go.")
    assert sorted(re.findall(r"\d", second[2:])) == sorted(str(digit) for digit in easy.givens if digit)
    assert len(re.findall(r"\d", last[2:])) == len(analysis.judge(easy).solutions[0])


def test_no_word_is_left_out(window, printed):
    page, words = window.show_page("sudoku"), [f"w{number}" for number in range(3000)]
    page.load(Content([replace(example("4x4"), ruleset=" ".join(words))]))
    assert re.findall(r"w\d+", " ".join(printed(page, to_a_page="6"))) == words


def test_a_logic_puzzle_with_its_grid_and_solution(window, printed):
    page = window.show_page("einstein")
    puzzle = page.document.puzzle
    sheet, answer = printed(page, with_solutions=True)
    assert all(clue.text in sheet for clue in puzzle.clues)
    assert all(value in answer for category in puzzle.categories for value in category.values)
