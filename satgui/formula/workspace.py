"""The workspace for a formula of any kind."""

from pathlib import Path

from satgui.engine.snapshot import Problem
from satgui.formula.document import FormulaDocument
from satgui.workbench.page import Host
from satgui.workbench.workspace import Workspace
from solvers.formats import reader
from solvers.progress import Progress


class FormulaWorkspace(Workspace):
    noun = "formula"
    first_algorithm = "annealing"
    first_speed = 3000
    first_widths = (244, 600, 420)
    first_heights = (390, 200)

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.load(FormulaDocument.bundled("formulas/weighted.mwcnf", "Weighted 3-SAT example"))

    @staticmethod
    def recognises(text: str) -> bool:
        return reader.has_header(text)

    @staticmethod
    def parse(text: str, source: str, progress: Progress) -> FormulaDocument:
        """A file is read from its path, as a stream, so `text` may be empty for one."""
        formula = reader.read(source, progress) if source else reader.parse(text, progress=progress)
        return FormulaDocument(Problem(Path(source).name or "Pasted formula", lambda: formula))

    def load(self, content: FormulaDocument) -> None:
        self.set_problem(content.problem)
