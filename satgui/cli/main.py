"""The `satgui` command. Each subcommand is a module with `add_arguments` and `run`, imported when named."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from puzzles.registry import PUZZLES
from satgui.cli import console, interrupt

COMMANDS = {
    "solve": "solve formulas: CNF, weighted CNF, WCNF or named CNF",
    **PUZZLES,
    "generate": "make a random formula, Sudoku or logic puzzle",
    "experiment": "run an experiment from its specification",
    "replay": "take a saved run to its step, and check that it arrives as saved",
    "algorithms": "list the algorithms, their parameters and presets",
    "desktop": "add the window to your desktop, to open .satgui files",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return the exit code."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    console.prepare_streams()
    try:
        code = _run_command(words[0], words[1:]) if words and words[0] in COMMANDS else _open_window(words)
        sys.stdout.flush()
    except SystemExit as stop:  # argparse has printed the help or the usage
        if not isinstance(stop.code, int):
            raise
        return stop.code
    except KeyboardInterrupt:
        return 0
    except BrokenPipeError:
        console.discard_output()
        return 0
    except OSError as error:
        print(f"{error.filename or 'satgui'}: {(error.strerror or str(error)).lower()}", file=sys.stderr)
        if error.filename is None:
            console.discard_output()
        return 1
    return code


def _run_command(name: str, words: list[str]) -> int:
    from satgui.cli.output import report
    from solvers.errors import InputError, ParameterError

    module = import_module(f"satgui.cli.{'puzzle' if name in PUZZLES else name}")
    command = module.Command(name) if name in PUZZLES else module
    parser = argparse.ArgumentParser(f"satgui {name}", description=COMMANDS[name], allow_abbrev=False)
    command.add_arguments(parser)
    # Options may stand between files, which argparse cannot combine with `generate`'s subcommands.
    args = parser.parse_args(words) if name == "generate" else parser.parse_intermixed_args(words)
    if "files" in args:
        args.files = console.expanded(args.files)
    try:
        with interrupt.handled():
            return command.run(args)
    except ParameterError as error:
        parser.exit(2, f"{parser.prog}: error: {error}\n")
    except InputError as error:
        return report(error)


def _open_window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "satgui",
        usage="satgui [FILE]\n       satgui COMMAND ...",
        description="Watch SAT solvers think. Without a command, this opens the window.",
        epilog="commands (each has its own --help):\n"
        + "\n".join(f"  {name:<12}{summary}" for name, summary in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a formula, a puzzle or a saved workbench")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    args, others = parser.parse_known_args(words)
    if others:
        is_command = args.file and not os.path.exists(args.file)  # noqa: PTH110
        parser.error(
            f"there is no command {args.file!r}; choose from {', '.join(COMMANDS)}"
            if is_command
            else f"unrecognized arguments: {' '.join(others)}"
        )
    if args.version:
        print("satgui", import_module("importlib.metadata").version("satgui"))
        return 0

    from satgui.cli.display import obstacle

    if message := obstacle():
        print(message, file=sys.stderr)
        return 1
    gc.disable()  # it would only slow the imports down; the window then collects on a timer
    return import_module("satgui.window.app").main(args.file)
