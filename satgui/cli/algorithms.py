"""`satgui algorithms`: what each algorithm declares about itself."""

import argparse
import shutil
import textwrap
from collections.abc import Iterator

from satgui.cli.output import OK, print_json
from solvers import registry
from solvers.algorithm import Algorithm
from solvers.parameters import Parameter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these algorithms")
    parser.add_argument("--json", action="store_true", help="print a JSON list of objects")


def run(args: argparse.Namespace) -> int:
    algorithms = [registry.algorithm(name.lower()) for name in args.names or registry.NAMES]
    if args.json:
        print_json([_as_json(algorithm) for algorithm in algorithms])
    else:
        print("\n\n".join("\n".join(_as_text(algorithm)) for algorithm in algorithms))
    return OK


def _as_json(algorithm: Algorithm) -> dict[str, object]:
    return {
        "name": algorithm.name,
        "title": algorithm.title,
        "description": algorithm.description,
        "complete": algorithm.complete,
        "uses_weights": algorithm.uses_weights,
        "parameters": [
            {
                "name": each.name,
                "default": each.parse(each.default),
                "values": each.expected,
                "help": each.help,
            }
            for each in algorithm.parameters
        ],
        "presets": [
            {"name": name, "description": preset.description, "parameters": algorithm.settings(name)}
            for name, preset in algorithm.presets.items()
        ],
    }


def _as_text(algorithm: Algorithm) -> Iterator[str]:
    remark = " (the default)" if algorithm.name == registry.DEFAULT else ""
    yield f"{algorithm.name}: {algorithm.title}{remark}"
    yield _wrapped(algorithm.description, 2)
    for parameter in algorithm.parameters:
        yield f"  -p {parameter.name}={_value(parameter.default)}"
        yield _wrapped(f"{parameter.help} Takes {parameter.expected}.{_condition(parameter)}", 6)
    for name, preset in algorithm.presets.items():
        yield f"  --preset {name}"
        yield _wrapped(preset.description, 6)


def _condition(parameter: Parameter) -> str:
    parts = [f"{name}={' or '.join(map(_value, values))}" for name, values in parameter.when.items()]
    return f" Only with {' and '.join(parts)}." if parts else ""


def _value(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f'"{text}"' if " " in text else text


def _wrapped(text: str, indent: int) -> str:
    width = min(max(shutil.get_terminal_size().columns, 40), 110)
    return textwrap.fill(text, width, initial_indent=" " * indent, subsequent_indent=" " * indent)
