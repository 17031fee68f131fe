"""`satgui replay`: take a workbench file's run to its saved step, and compare."""

import argparse

from puzzles import registry as puzzles
from satgui import workbench_file
from satgui.cli import interrupt, output
from satgui.formula.document import FormulaDocument
from satgui.workbench_file import Opened
from solvers import registry
from solvers.errors import InputError
from solvers.formats.text import naming, read_text
from solvers.formula import Formula
from solvers.search import Search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.satgui", help="saved in the window")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line, one line a file")


def run(args: argparse.Namespace) -> int:
    codes = [output.OK]

    def replay(file: str) -> None:
        opened = open_run(file)
        position, search = opened.position, start(opened)
        assert position
        with interrupt.deferred():
            while search.steps < position.step and not search.finished and not interrupt.requested():
                search.advance_slice(position.step)
        digest = workbench_file.digest(search.assignment)
        matches = search.steps == position.step and position.digest in ("", digest)
        codes.append(output.OK if matches else output.BAD_INPUT)
        if args.json:
            about = {"file": file, "algorithm": position.algorithm, "seed": position.seed}
            output.print_json(about | {"step": search.steps, "digest": digest, "matches": matches})
        else:
            verdict = (
                "as saved" if matches else f"but the file has {position.digest} at step {position.step:,}"
            )
            print(
                output.one_line(f"{file}: {position.algorithm}, step {search.steps:,}, {digest}, {verdict}")
            )

    return max(output.each_file(args.files, replay), *codes)


def open_run(file: str) -> Opened:
    """A workbench file, with its formula as the content."""
    with naming(file):
        text = read_text(file)
        if not workbench_file.recognises(text):
            raise InputError("this is not a workbench file; save one in the window, with File > Save")
        opened = workbench_file.parse(text, _formula)
        if opened.position is None:
            raise InputError("this workbench file holds no run")
        return opened


def start(opened: Opened) -> Search:
    position = opened.position
    assert position
    algorithm = registry.algorithm(position.algorithm)
    return Search(
        opened.content, algorithm, position.parameters, position.seed, branches=position.branches, memory=0
    )


def _formula(page: str, data: object) -> Formula:
    if page == "formula":
        return FormulaDocument.from_data(data).problem.formula
    if page not in puzzles.PUZZLES:
        raise InputError(f"a workbench file of the page {page!r} holds no run")
    kind = puzzles.kind(page)
    return kind.formula(kind.undump(data))
