"""The command of an outside solver. It comes from the user, never from a file, and no shell sees it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from solvers.errors import InputError
from solvers.experiments.instances import digest_of, file_digest

_CODE = {".py", ".jar", ".class", ".js", ".ts", ".rb", ".pl", ".sh", ".ps1", ".jl", ".lua", ".dll", ".java"}
_IMPORT = re.compile(r"^\s*(?:from|import)\s.*", re.MULTILINE)


def split(command: str) -> tuple[str, ...]:
    """Its words, with the program found. Quotes keep a path with spaces together."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":  # where both of these are ordinary in paths
        lexer.escape, lexer.quotes = "", '"'
    try:
        words = [os.path.expanduser(word) for word in lexer]  # noqa: PTH111 (a word need not be a path)
    except ValueError as error:
        raise InputError(f"the command cannot be read: {str(error).lower()}") from None
    if not any("{file}" in word for word in words[1:]):
        raise InputError("the command needs {file} where the formula's path goes, as in: kissat {file}")
    runnable = "\0" not in command and shutil.which(words[0])
    if (
        words[0].lower().endswith(".py")
        and Path(words[0]).is_file()
        and (sys.platform == "win32" or not runnable)
    ):
        return (sys.executable, *words)
    if not runnable:
        exists = os.path.exists(words[0])  # noqa: PTH110 (it never raises)
        raise InputError(f"{words[0]} is not executable" if exists else f"there is no program {words[0]}")
    return tuple(words)


def quoted(path: Path) -> str:
    return subprocess.list2cmdline([path]) if sys.platform == "win32" else shlex.quote(str(path))


def shown(words: Sequence[str]) -> str:
    return " ".join(f'"{word}"' if " " in word else word for word in words)


def filled(words: Sequence[str], file: Path, seed: int) -> list[str]:
    program, *arguments = words
    arguments = [word.replace("{seed}", str(seed)).replace("{file}", str(file)) for word in arguments]
    return [shutil.which(program) or program, *arguments]  # Windows itself would only look for an .exe


def program_digest(words: Sequence[str]) -> str:
    """Of the command and the code that it names, so that a rebuilt or edited solver is another solver."""
    files = [Path(shutil.which(words[0]) or words[0])]
    for word in words[1:]:  # `python -m solver` and `java Solver` leave out the suffix
        names = [name for name in (word, f"{word}.py", f"{word}.class") if os.path.isfile(name)]  # noqa: PTH113
        files += [Path(name) for name in names if Path(name).suffix.lower() in _CODE or _is_executable(name)]
    for file in files:  # it grows by the modules that a Python script imports from beside itself
        if file.suffix == ".py":
            imported = re.findall(r"\w+", " ".join(_IMPORT.findall(file.read_text("latin-1"))))
            for name in dict.fromkeys(imported):
                beside = [*file.parent.glob(f"{name}.py"), *sorted(file.parent.glob(f"{name}/**/*.py"))]
                files += [each for each in beside if each not in files]
    return digest_of(tuple(words), *map(file_digest, files))


def _is_executable(name: str) -> bool:
    return name.lower().endswith(".exe") if sys.platform == "win32" else os.access(name, os.X_OK)
