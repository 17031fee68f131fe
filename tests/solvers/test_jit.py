"""The cache of compiled kernels survives damage, and does not grow for ever."""

import os
import subprocess
import sys

import pytest

from solvers import jit


def double(number):
    return 2 * number


def run_afresh():
    """Call a new kernel, as a new process would, and tell whether it came from the cache."""
    compiled = jit.kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path)
    return tmp_path


def flip_a_bit(data):
    return data[: len(data) // 2] + bytes([data[len(data) // 2] ^ 1]) + data[len(data) // 2 + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"], ids=["index", "code"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: bytes(len(data)), flip_a_bit],
    ids=["empty", "cut-short", "zeroed", "one-bit"],
)
def test_a_damaged_file_is_compiled_again_and_mended(folder, suffix, damage):
    assert not run_afresh()
    (path,) = folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert not run_afresh()
    assert run_afresh()


def test_a_full_disk_only_loses_the_cache(folder, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert not run_afresh()
    assert not list(folder.rglob("*.nbc"))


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
    environment = os.environ | {"SATGUI_CACHE": str(tmp_path / "file")}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert done.stdout == "[2]\n", done.stderr


def test_a_copy_in_another_folder_does_not_count_as_compiled(tmp_path, monkeypatch):
    before = jit.fingerprint.__wrapped__("solvers.rng")
    monkeypatch.setattr(jit, "_ROOT", tmp_path)  # the sources stay the same: they have been read
    assert jit.fingerprint.__wrapped__("solvers.rng") != before
