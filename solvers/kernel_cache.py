"""Compiled kernels on disk, found by the content of their sources and not by any path or date."""

import hashlib
import os
import pickle
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from solvers.formats.atomic import write_atomically

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from ((?:solvers|puzzles)[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_UNUSED_SECONDS = 30 * 24 * 3600
_CHECKSUM = hashlib.sha256().digest_size


class KernelCache(NullCache):
    """In place of numba's cache, which keeps stale callees and cannot use a read-only folder."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._sources = fingerprint(function.__module__)  # now: an upgrade may replace them while we run

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        saved = load(self._name(signature, context.codegen())) or b""
        checksum, code = saved[:_CHECKSUM], saved[_CHECKSUM:]
        if checksum != hashlib.sha256(code).digest():  # damaged machine code would crash
            return None
        return CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if _source(self._function.__module__) and not compiled.library.has_dynamic_globals:
            code = dumps(compiled._reduce())
            save(self._name(signature, compiled.codegen), hashlib.sha256(code).digest() + code)

    def _name(self, signature: Any, codegen: Any) -> str:
        function = self._function
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        closure = [getattr(value, "__qualname__", value) for value in cells]
        place = function.__module__, function.__code__.co_firstlineno
        key = hashlib.sha256(repr((place, closure, signature, codegen.magic_tuple())).encode())
        return f"{self._sources}/{function.__name__}-{key.hexdigest()[:16]}.kernel"


def load(name: str) -> bytes | None:
    for folder in dict.fromkeys(filter(None, (writable_folder(), _chosen_folder()))):
        with suppress(OSError):
            content = (folder / name).read_bytes()
            with suppress(OSError):
                os.utime((folder / name).parent)  # it is in use
            return content
    return None


def save(name: str, content: bytes) -> None:
    """A full disk only costs compiling again."""
    if folder := writable_folder():
        with suppress(OSError):
            if not (folder / name).parent.exists():
                _remove_unused(folder)
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / name, content)


@cache
def writable_folder() -> Path | None:
    """What a read-only cache lacks goes into the user's own."""
    for folder in (_chosen_folder(), _users_folder()):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


@cache
def fingerprint(*modules: str) -> str:
    """A hash of the modules' sources, of those of ours that they import, and of the compiler."""
    reached, waiting = set(modules), list(modules)
    while waiting:
        found = _imports(waiting.pop()) - reached
        reached |= found
        waiting += found
    target = (sys.version_info[:2], get_host_cpu_name(), numba.__version__, numba.config.BOUNDSCHECK)
    digest = hashlib.sha256(repr(target).encode())
    for module in sorted(reached):
        digest.update(_source(module).encode())
    return digest.hexdigest()[:16]


def _chosen_folder() -> Path:
    chosen = os.environ.get("SATGUI_CACHE")
    return Path(chosen) / "kernels" if chosen else _users_folder()


def _users_folder() -> Path:
    return platformdirs.user_cache_path("satgui") / "kernels"


def _remove_unused(folder: Path) -> None:
    for other in folder.glob("[0-9a-f]" * 16):
        if time.time() - other.stat().st_mtime > _UNUSED_SECONDS:
            shutil.rmtree(other, ignore_errors=True)


@cache
def _imports(module: str) -> frozenset[str]:
    names = set()
    for package, members in _IMPORT.findall(_source(module)):
        names |= {package, *(f"{package}.{member}" for member in re.findall(r"\b[a-z_]+\b", members))}
    # How kernels are stored has no bearing on their code.
    return frozenset(name for name in names if name != __name__ and _source(name))


@cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""
