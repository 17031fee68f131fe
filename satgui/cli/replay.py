"""`satgui replay`: take a workbench file's run to its saved step, and compare."""

import argparse
import sys
from pathlib import Path

from puzzles import registry as puzzles
from satgui import workbench_file
from satgui.cli import interrupt, output
from satgui.formula.document import FormulaDocument
from satgui.handout import stretch
from satgui.workbench_file import Opened
from solvers import registry
from solvers.errors import InputError
from solvers.formats.text import naming, read_text
from solvers.formula import Formula
from solvers.search import Search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.satgui", help="saved in the window")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line, one line a file")
    group = parser.add_argument_group(
        "export", f"One export holds up to {stretch.MOST_STEPS:,} steps after its first."
    )
    group.add_argument(
        "--out", type=Path, metavar="X", help="write the run as .html, which steps, or as .md or .tex"
    )
    group.add_argument("--from", type=int, dest="first", metavar="STEP", help="default: as early as fits")
    group.add_argument("--to", type=int, dest="last", metavar="STEP", help="default: the saved step")
    group.add_argument(
        "--view",
        action="append",
        default=[],
        metavar="TITLE",
        help="a view to draw, such as Trail; may be repeated",
    )
    group.add_argument(
        "--theme", choices=("light", "dark"), default="light", help="of an .html; default: light"
    )


def run(args: argparse.Namespace) -> int:
    codes = [output.OK]
    if args.out and len(args.files) > 1:
        return output.report(InputError("--out takes the run of one file"))
    if not args.out and (args.first is not None or args.last is not None or args.view):
        return output.report(InputError("--from, --to and --view need --out"))

    def replay(file: str) -> None:
        opened = open_run(file)
        position, search = opened.position, start(opened)
        assert position
        if args.out:
            _export(args, file, search, position.step)
        with interrupt.deferred():
            search.approach(position.step)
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


def _export(args: argparse.Namespace, file: str, search: Search, saved_step: int) -> None:
    from satgui.handout.export import export  # a plain replay needs no templates

    first, last = stretch.bounds(saved_step, args.first, args.last)
    try:
        told = export(
            args.out,
            Path(file).stem,
            read_text(file),
            search,
            (first, last),
            lambda _: None,
            args.view,
            args.theme,
        )
    except OSError as error:
        raise InputError(f"{args.out} cannot be written: {error.strerror}") from None
    limit = (
        f" An export holds {stretch.MOST_STEPS:,}; --from picks others."
        if first and args.first is None
        else ""
    )
    print(
        output.one_line(f"{args.out}: steps {first:,} to {told.steps[-1].number:,}.{limit}"), file=sys.stderr
    )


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
