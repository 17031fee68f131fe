"""The window's pages. Each is imported and built when it is first needed, which keeps the launch quick."""

from importlib import import_module
from typing import NamedTuple

from satgui.workbench.page import Page


class Entry(NamedTuple):
    title: str
    module: str
    name: str


PAGES = {
    "formula": Entry("Formula", "satgui.formula.workspace", "FormulaWorkspace"),
    "sudoku": Entry("Sudoku", "satgui.sudoku.workspace", "SudokuWorkspace"),
    "einstein": Entry("Einstein", "satgui.einstein.workspace", "EinsteinWorkspace"),
    "lab": Entry("Lab", "satgui.lab.page", "LabPage"),
}


def page_class(key: str) -> type[Page]:
    return getattr(import_module(PAGES[key].module), PAGES[key].name)
