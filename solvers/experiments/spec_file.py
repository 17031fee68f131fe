"""Specs as TOML files."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomli_w

from solvers.errors import InputError
from solvers.experiments.instances import KINDS, Kind
from solvers.experiments.spec import Key, Spec, SpecError, from_table, relative, to_table, with_paths
from solvers.formats.text import clean, read_text

MAX_CHARACTERS = 2**20
_LONGEST_REPAIRED = 300  # line; the patterns below take quadratic time

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
# A pasted Windows path: TOML would refuse C:\Users, and silently put a line break into data\new.
_WINDOWS_PATH = re.compile(
    r'^([ \t]*path[ \t]*=[ \t]*")([^"\n\\]*\\[^"\n]*+)(?="[ \t]*(?:#[^"\n]*)?$)', re.I | re.M
)
_CURLY_LINE = re.compile(r"^[^\"'\n]*[“”„‘’][^\"'\n]*$", re.M)
_STRAIGHT = str.maketrans("“”„‘’", '"""\'\'')
_SHOUTED_SWITCH = re.compile(r"^([^\"'\n]*=)([^\"'\n]*\b(?:true|false)\b[^\"'\n]*)$", re.I | re.M)


def read_spec(path: Path, kinds: Sequence[Kind] = KINDS) -> Spec:
    try:
        return parse_spec(read_text(path), kinds, path.absolute().parent)
    except InputError as error:
        raise error.in_file(str(path)) from None


def parse_spec(text: str, kinds: Sequence[Kind] = KINDS, base: Path = Path()) -> Spec:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"an experiment spec holds at most {MAX_CHARACTERS:,} characters")
    text = _WINDOWS_PATH.sub(_forward_slashes, clean(text))
    try:
        return from_table(_loads(text), kinds, base)
    except SpecError as error:
        raise SpecError(error.key, error.problem, _line_of(error.key, text)) from None


def spec_text(spec: Spec, folder: Path | None = None) -> str:
    """With paths that are relative to the folder in which it will lie."""
    return table_text(to_table(spec), folder)


def table_text(table: dict[str, Any], folder: Path | None = None) -> str:
    table = with_paths(table, lambda path: relative(path, folder) if folder else path)
    tune = table.pop("tune", None)
    parts = [_pairs({key: value for key, value in table.items() if key not in ("instances", "algorithms")})]
    parts += [f"[[instances]]\n{_pairs(family)}" for family in table["instances"]]
    for grid in table["algorithms"]:
        parts.append(f"[[algorithms]]\n{_pairs({key: grid[key] for key in grid if key != 'parameters'})}")
        if sweep := grid.get("parameters"):
            parts[-1] += f"[algorithms.parameters]\n{_pairs(sweep)}"
    if tune:
        parts.append(f"[tune]\n{_pairs(tune)}")
    return "\n".join(parts)


def _line_of(key: Key, text: str) -> int | None:
    """The line of the key, or failing that of its table, when the text is laid out in the usual way."""
    lines, found = text.split("\n"), None
    if key[0] == "tune":
        key = ("tune", 0, *key[1:])
    if len(key) > 1 and isinstance(key[1], int):
        header = re.compile(rf"\s*\[\[?\s*{key[0]}\s*\]", re.I)
        headers = [number for number, line in enumerate(lines, 1) if header.match(line)]
        if key[1] >= len(headers):
            return None
        found = headers[key[1]]
    name = re.escape(str(key[-1])).replace("_", "[-_]")
    for number, line in enumerate(lines[found or 0 :], (found or 0) + 1):
        if line.lstrip().startswith("[["):
            break
        if re.search(rf"(^|[.,{{])\s*[\"']?{name}[\"']?\s*=", line, re.I):
            return number
    return found


def _pairs(table: dict[str, object]) -> str:
    """tomli-w would give each value of a list its own line."""
    return "".join(f"{key} = {_value(value)}\n" for key, value in table.items())


def _value(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")


def _forward_slashes(match: re.Match[str]) -> str:
    return match[1] + match[2].replace("\\\\", "/").replace("\\", "/")


def _loads(text: str) -> dict[str, object]:
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_repaired(text))
    except RecursionError:
        raise InputError("not valid TOML: brackets are nested too deeply") from None
    except ValueError as error:
        place = _PLACE.search(str(error))
        line = int(place[1]) if place and place[1] else None
        quoted = f": {text.split(chr(10))[line - 1].strip():.80}" if line else ""
        raise InputError(f"not valid TOML ({_PLACE.sub('', str(error)).lower():.80}){quoted}", line) from None


def _repaired(text: str) -> str:
    """Undo curly quotes, capitals in true and false, and the fences of text copied from Markdown."""
    lines = text.split("\n")
    for place, line in enumerate(lines):
        if line.startswith("```"):
            lines[place] = ""
        elif len(line) < _LONGEST_REPAIRED:
            line = _CURLY_LINE.sub(lambda match: match[0].translate(_STRAIGHT), line)
            lines[place] = _SHOUTED_SWITCH.sub(lambda match: match[1] + match[2].lower(), line)
    return "\n".join(lines)
