"""Tar and zip archives of formulas."""

import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

import solvers
from solvers import InputError
from solvers.experiments.instances import FORMULAS, Family
from solvers.formats import archive, limits, sets

ONE, TWO = b"p cnf 1 1\n1 0\n", b"p cnf 2 1\n1 -2 0\n%\n0\n"
FILES = {
    "./uf/uf-010.cnf": ONE,
    "./uf/uf-09.cnf.xz": lzma.compress(TWO),
    "uf/README": b"About",
    "__MACOSX/uf/._uf-010.cnf": b"\0",
}


def packed(path, files):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as made:
            for name, data in files.items():
                made.writestr(name, data)
        return path
    with tarfile.open(path, f"w:{path.suffix[1:].removeprefix('tar')}") as made:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            made.addfile(entry, io.BytesIO(data))
    return path


@pytest.fixture(params=["set.tar", "set.tar.gz", "set.tar.bz2", "set.zip"])
def path(request, tmp_path):
    return tmp_path / request.param


def test_a_set_is_a_list_of_paths(path):
    paths = sets.paths_in(packed(path, FILES))
    assert paths == [f"{path}/uf/uf-09.cnf.xz", f"{path}/uf/uf-010.cnf"]
    assert [solvers.read(each).variables for each in paths] == [2, 1]
    with pytest.raises(InputError, match="holds 2 files; name one"):
        solvers.read(path)
    with pytest.raises(InputError, match="no such file in the archive"):
        solvers.read(path / "absent")
    assert solvers.read(packed(path, {"../../only": TWO})).variables == 2


def test_the_optimum_beside_a_folder_is_found(path):
    packed(path, {"w/wa.mwcnf": b"p mwcnf 1 1\nw 3 0\n1 0\n", "w-opt.dat": b"a 3 1 0"})
    assert solvers.read(path / "w/wa.mwcnf").optimum == 3


@pytest.mark.parametrize("share", [0.3, 0.6])
def test_a_set_that_is_cut_short_loses_nothing_silently(path, share):
    data = packed(path, {f"{n}.cnf": TWO * n for n in range(1, 40)}).read_bytes()
    path.write_bytes(data[: int(len(data) * share) // 512 * 512 or 100])
    with pytest.raises(InputError, match="cut short"):
        sets.paths_in(path)


@pytest.mark.parametrize("name", ["set.tar.gz", "set.zip"])
def test_the_limits_on_unpacking_cover_the_whole_set(tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, "EXPANSION_CHECKED_FROM", 2**21)
    with pytest.raises(InputError, match="limit of 200 times"):
        sets.paths_in(packed(tmp_path / name, {f"{n}.cnf": b" " * 2**20 for n in range(8)}))
    monkeypatch.setattr(limits, "MAX_MEMBERS", 3)
    with pytest.raises(InputError, match="files in an archive"):
        sets.paths_in(packed(tmp_path / name, FILES))


def test_an_office_document_is_no_set(tmp_path):
    with pytest.raises(InputError, match="office document"):
        solvers.read(packed(tmp_path / "a.zip", {"[Content_Types].xml": b"<a/>"}))


def test_what_an_unpacker_reads_ahead_does_not_count_as_unpacked(tmp_path, monkeypatch):
    class Greedy:
        def __init__(self, source):
            self.source, self.waiting = source, io.BytesIO()

        def read(self, size):
            if not (data := self.waiting.read(size)):
                self.waiting = io.BytesIO(self.source.read(2**17))
            return data or self.waiting.read(size)

    monkeypatch.setitem(archive._UNPACKERS, rb"\x1f\x8b", lambda source: gzip.open(Greedy(source)))  # noqa: SIM115
    monkeypatch.setattr(limits, "EXPANSION_CHECKED_FROM", 2**22)
    (tmp_path / "a").write_bytes(gzip.compress(b" " * 2**20) * 400)
    unpacked = 0
    with pytest.raises(InputError, match="limit of 200 times"):
        for chunk in archive.chunks(tmp_path / "a", lambda _: None):
            unpacked += len(chunk)
    assert unpacked <= 2**22


def test_a_set_serves_as_the_labs_instances(path):
    family = Family(FORMULAS, str(packed(path, FILES).parent))
    instances = list(FORMULAS.instances(family, {}))
    assert [(each.name, each.formula().variables) for each in instances] == [
        ("uf/uf-09.cnf.xz", 2),
        ("uf/uf-010.cnf", 1),
    ]
    packed(path, FILES | {"./uf/uf-010.cnf": TWO})
    again = FORMULAS.instances(family, {})
    assert [one.digest == other.digest for one, other in zip(instances, again, strict=True)] == [True, False]
