"""Tar and zip archives of many files. `set.tar.gz/folder/file` is the path of one of them."""

import hashlib
import io
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

from solvers.errors import InputError
from solvers.formats import archive, limits
from solvers.progress import Progress, unwatched

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE = {"[Content_Types].xml", "mimetype"}
_COMPANION = re.compile(
    r"^(readme|licen[cs]e|copying|thumbs\.db|desktop\.ini)"
    r"|\.(dat|drat|html?|jsonl?|log|md|pdf|png|py|sh|sol|svg|tex|toml|tsv|xlsx)$",
    re.IGNORECASE,
)
_SETS_KEPT = 16

Pathlike = str | os.PathLike[str]


class Member(NamedTuple):
    size: int
    digest: str
    deflated: bytes  # a tar file has no index, so a set is read once and kept, in about its size on disk


@dataclass(frozen=True)
class FileSet:
    members: dict[str, Member]

    @cached_property
    def names(self) -> list[str]:
        """Of the problems, in natural order. Notes beside them are left out, unless there is nothing else."""
        seen = [name for name in self.members if not is_hidden(name.split("/"))]
        problems = [name for name in seen if not is_companion(name.rpartition("/")[2])]
        return sorted(problems or seen, key=lambda name: (natural(name), name))

    @cached_property
    def _packed_size(self) -> int:
        return sum(len(member.deflated) for member in self.members.values())

    def chunks(self, name: str, progress: Progress) -> Iterator[bytes]:
        if name not in self.members:
            raise InputError("there is no such file in the archive")
        data = zlib.decompress(self.members[name].deflated)
        return archive.unpacked(io.BytesIO(data), len(data), progress, self._packed_size)


def natural(text: str) -> list[Any]:
    """A sorting key that puts uf20 before uf100."""
    parts = re.split(r"([0-9]{1,18})", text.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def is_companion(name: str) -> bool:
    """Whether a file of this name is a note or an answer that comes with a set of problems."""
    return bool(_COMPANION.search(name))


def is_hidden(parts: Iterable[str]) -> bool:
    return any(part.startswith((".", "__MACOSX")) for part in parts)


def open_set(path: Pathlike, progress: Progress = unwatched) -> FileSet | None:
    """None for any other path. A pipe can be read only once, so it is never looked into."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a folder that may not be entered)
        return None
    status = Path(path).stat()
    slot = _slot(Path(path).absolute(), status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    if not slot:
        slot.append(_peek(archive.chunks(path, progress), progress)[0])
    return slot[0]


@lru_cache(maxsize=_SETS_KEPT)
def _slot(path: Path, *version: int) -> list[FileSet | None]:
    return []


def paths_in(path: Pathlike, progress: Progress = unwatched) -> list[str]:
    """Those of a set's problems; for any other file, just its own."""
    found = open_set(path, progress)
    return [f"{os.fspath(path)}/{name}" for name in found.names] if found else [os.fspath(path)]


def digest(path: Pathlike) -> str | None:
    """Of the content of a file in a set; None for any other path."""
    inside = _enclosing(path)
    member = inside and inside[0].members.get(inside[1])
    return member.digest if member else None


def exists(path: Pathlike) -> bool:
    """Whether there is such a file, on disk or in a set."""
    inside = _enclosing(path)
    return inside[1] in inside[0].members if inside else os.path.isfile(path)  # noqa: PTH113


def chunks(path: Pathlike, progress: Progress) -> Iterator[bytes]:
    """The content of a file, of a file in a set, or of a set's only problem."""
    if inside := _enclosing(path):
        yield from inside[0].chunks(inside[1], progress)
        return
    found, content = _peek(archive.chunks(path, progress), progress)
    if found and len(found.names) > 1:
        example = f"{Path(path).name}/{found.names[0]}"
        advice = "give its name, not a pipe" if path == "-" else f"name one, such as {example}"
        raise InputError(f"this archive holds {len(found.names):,} files; {advice}")
    yield from found.chunks(found.names[0], progress) if found else content


def _enclosing(path: Pathlike) -> tuple[FileSet, str] | None:
    if not os.path.exists(path):  # noqa: PTH110
        for parent in Path(path).parents:
            if found := open_set(parent):
                return found, Path(path).relative_to(parent).as_posix()
    return None


def _peek(content: Iterator[bytes], progress: Progress) -> tuple[FileSet | None, Iterator[bytes]]:
    """The set that this is, or else the content, still whole."""
    taken: list[bytes] = []
    while sum(map(len, taken)) < tarfile.BLOCKSIZE and (chunk := next(content, b"")):
        taken.append(chunk)
    head, content = b"".join(taken)[: tarfile.BLOCKSIZE], chain(taken, content)
    if not head.startswith(_ZIP) and not _is_tar(head):
        return None, content
    try:
        found = FileSet(_kept(_zipped(content, progress) if head.startswith(_ZIP) else _tarred(content)))
    except (
        tarfile.TarError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
        ValueError,
    ) as error:
        if isinstance(error, InputError):
            raise
        kind = "zip" if head.startswith(_ZIP) else "tar"
        raise InputError(f"the {kind} archive is damaged or cut short") from None
    if not found.names:
        raise InputError("this archive holds no files")
    return found, iter(())


def _is_tar(head: bytes) -> bool:
    try:
        return bool(tarfile.TarInfo.frombuf(head, "utf-8", "replace"))
    except tarfile.HeaderError:
        return False


class _Stream(io.RawIOBase):
    def __init__(self, content: Iterator[bytes]) -> None:
        self._content, self._chunk = content, io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        if not (data := self._chunk.read(size)):
            self._chunk = io.BytesIO(next(self._content, b""))
        return data or self._chunk.read(size)


class _StrictInfo(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, tar: tarfile.TarFile) -> Any:
        """tarfile takes a damaged header for the end of the archive, and would lose the files after it."""
        try:
            return super().fromtarfile(tar)
        except tarfile.HeaderError as error:
            if type(error).__name__ != "EOFHeaderError":
                raise tarfile.ReadError from None
            raise


def _tarred(content: Iterator[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(fileobj=_Stream(content), mode="r|", tarinfo=_StrictInfo, errors="replace") as tar:
        for count, entry in enumerate(tar, 1):
            limits.require_at_most(count, limits.MAX_MEMBERS, "files in an archive")
            if entry.issparse():
                raise InputError("the archive holds a sparse file; unpack it first")
            if entry.isfile() and (stream := tar.extractfile(entry)):
                yield entry.name, stream
    for _ in content:  # the checksum of the compression comes last
        pass


def _zipped(content: Iterator[bytes], progress: Progress) -> Iterator[tuple[str, IO[bytes]]]:
    data = b"".join(content)
    with zipfile.ZipFile(io.BytesIO(data)) as opened:
        entries = [entry for entry in opened.infolist() if not entry.is_dir()]
        if _OFFICE.intersection(opened.namelist()):
            raise InputError("this is an office document; save it as plain text")
        limits.require_at_most(len(entries), limits.MAX_MEMBERS, "files in an archive")
        archive.check_size(
            sum(entry.file_size for entry in entries), len(data)
        )  # reading stops at these sizes
        for count, entry in enumerate(entries):
            if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the zip archive has a password or an unusual compression; unpack it first")
            progress(count / len(entries))
            with opened.open(entry) as stream:
                yield entry.filename, stream


def _kept(files: Iterable[tuple[str, IO[bytes]]]) -> dict[str, Member]:
    """As when unpacking, the last file of a name wins. Nothing is written, so a name can do no harm."""
    members = {}
    for name, stream in files:
        size, digest, packer, deflated = 0, hashlib.sha256(), zlib.compressobj(1), []
        while chunk := stream.read(archive.CHUNK):
            size += len(chunk)
            digest.update(chunk)
            deflated.append(packer.compress(chunk))
        parts = [part for part in re.split(r"[/\\]", name) if part.strip(".")]
        members["/".join(parts) or "file"] = Member(
            size, digest.hexdigest(), b"".join([*deflated, packer.flush()])
        )
    return members
