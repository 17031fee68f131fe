"""The cache of compiled kernels survives damage, and does not grow for ever."""

import os
import subprocess
import sys

import pytest

from solvers import jit, kernel_cache


def double(number):
    return 2 * number


def run_afresh():
    """Call a new kernel, as a new process would, and tell whether it came from the cache."""
    compiled = jit.kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "writable_folder", lambda: tmp_path / "kernels")
    monkeypatch.setenv("SATGUI_CACHE", str(tmp_path))
    (tmp_path / "kernels").mkdir()
    return tmp_path / "kernels"


def flip_a_bit(data):
    return data[: len(data) // 2] + bytes([data[len(data) // 2] ^ 1]) + data[len(data) // 2 + 1 :]


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: bytes(len(data)), flip_a_bit],
    ids=["empty", "cut-short", "zeroed", "one-bit"],
)
def test_a_damaged_file_is_compiled_again_and_mended(folder, damage):
    assert not run_afresh()
    (path,) = folder.rglob("*.kernel")
    path.write_bytes(damage(path.read_bytes()))
    assert not run_afresh()
    assert run_afresh()


def test_a_full_disk_only_loses_the_cache(folder, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert not run_afresh()
    assert not list(folder.rglob("*.kernel"))


def test_only_long_unused_folders_are_removed(folder):
    old, recent, foreign = (folder / name for name in ("0" * 16, "1" * 16, "notes"))
    for each in (old, recent, foreign):
        each.mkdir()
    for each in (old, foreign):
        os.utime(each, (0, 0))
    run_afresh()
    assert (old.exists(), recent.exists(), foreign.exists()) == (False, True, True)


def test_kernels_run_without_a_writable_folder(tmp_path):
    (tmp_path / "file").touch()
    code = (
        "import solvers.clauses as c, solvers; print(c.normalise(solvers.Formula.from_clauses([[2]])).codes)"
    )
    environment = os.environ | dict.fromkeys(("SATGUI_CACHE", "XDG_CACHE_HOME"), str(tmp_path / "file"))
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert done.stdout == "[2]\n", done.stderr


@pytest.mark.parametrize("own", [None, "own"], ids=["nothing-writable", "beside-the-users-own"])
def test_a_warm_cache_is_used_though_it_is_read_only(folder, monkeypatch, own):
    assert not run_afresh()
    monkeypatch.setattr(kernel_cache, "writable_folder", lambda: own and folder.parent / own)
    assert run_afresh()


def test_a_change_to_a_callee_in_another_file_counts(monkeypatch):
    before, source = kernel_cache.fingerprint("solvers.cdcl.steps"), kernel_cache._source
    monkeypatch.setattr(
        kernel_cache, "_source", lambda module: source(module) + ("#" if module == "solvers.rng" else "")
    )
    assert kernel_cache.fingerprint.__wrapped__("solvers.cdcl.steps") != before
