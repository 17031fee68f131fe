"""The decorators of all compiled code, and the cache that it is kept in."""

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
from typing import Any, TypeVar, cast

import numba
import platformdirs
from llvmlite.binding import get_host_cpu_name
from numba.core.serialize import dumps

Function = TypeVar("Function", bound=Callable[..., Any])

# Counting references to arrays costs more than the search itself. Without it nothing can allocate.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from (solvers[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_UNUSED_SECONDS = 30 * 24 * 3600


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk. It cannot allocate."""
    folder = cache_folder()
    if folder is None:
        return cast(Function, numba.njit(**_OPTIONS)(function))
    # numba would keep a stale callee from another file, so the folder is named after all the sources.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_in_use(folder / fingerprint(function.__module__)))
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = previous
    with suppress(AttributeError):  # these are private to numba, and kernels work without the guard
        compiled._cache._cache_file = _GuardedFiles(compiled._cache._cache_file)
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """Compile a helper into its callers, where it costs nothing. Python cannot call it."""
    return cast(Function, _helper(function, forceinline=True))


def routine(function: Function) -> Function:
    """Compile a large or rarely run helper once, out of the hot loop. Python cannot call it."""
    return cast(Function, _helper(function, forceinline=False))


def _helper(function: Callable[..., Any], forceinline: bool) -> Any:
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(forceinline=forceinline, **wrappers, **_OPTIONS)(function)


class _GuardedFiles:
    """A kernel's cache files, with a checksum: damaged machine code would crash, so it is compiled again."""

    def __init__(self, files: Any) -> None:
        self._files = files

    def load(self, key: object) -> Any:
        try:
            saved_key, digest, code = self._files.load(key) or (None, None, b"")
            return (
                pickle.loads(code) if saved_key == key and digest == hashlib.sha256(code).digest() else None
            )
        except Exception:  # a damaged pickle can raise anything
            self.flush()
            return None

    def save(self, key: object, compiled: object) -> None:
        code = dumps(compiled)
        with suppress(
            Exception
        ):  # a full disk, or an index that cannot be mended, only costs compiling again
            self._files.save(key, (key, hashlib.sha256(code).digest(), code))

    def flush(self) -> None:
        with suppress(OSError):
            self._files.flush()


@cache
def _in_use(folder: Path) -> Path:
    """Date the folder. A new one means new sources, so those that nothing has used for a month go."""
    with suppress(OSError):
        if not folder.exists():
            for other in folder.parent.glob("[0-9a-f]" * len(folder.name)):
                if time.time() - other.stat().st_mtime > _UNUSED_SECONDS:
                    shutil.rmtree(other, ignore_errors=True)
        os.utime(folder)
    return folder


@cache
def cache_folder() -> Path | None:
    """The writable folder for compiled kernels, if there is one."""
    folder = Path(os.environ.get("SATGUI_CACHE") or platformdirs.user_cache_path("satgui")) / "kernels"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


@cache
def fingerprint(*modules: str) -> str:
    """A hash of the modules' sources, of those that they import from `solvers`, and of the compiler."""
    reached, waiting = set(modules), list(modules)
    while waiting:
        found = _imports(waiting.pop()) - reached
        reached |= found
        waiting += found
    # numba keeps apart what was compiled in another folder, or for another Python or processor.
    target = (_ROOT, sys.version_info[:2], get_host_cpu_name(), numba.__version__, numba.config.BOUNDSCHECK)
    digest = hashlib.sha256(repr(target).encode())
    for module in sorted(reached):
        digest.update(_source(module).encode())
    return digest.hexdigest()[:16]


@cache
def _imports(module: str) -> frozenset[str]:
    names = set()
    for package, members in _IMPORT.findall(_source(module)):
        names |= {package, *(f"{package}.{member}" for member in re.findall(r"\b[a-z_]+\b", members))}
    return frozenset(name for name in names if _source(name))


@cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""
