"""The bytes of a file or of standard input, unpacked if they are gzip, bzip2, xz or lzma."""

import bz2
import gzip
import lzma
import math
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import IO, Any

from solvers.errors import InputError
from solvers.formats import limits
from solvers.progress import Progress

CHUNK = 2**18  # small enough to stay in the processor's cache, and to hold the GIL only briefly
# What an unpacker has read ahead would count as packed content. At the start of a file that matters, so
# there it gets this much at once. Python 3.14's gzip asks for more after every member.
_SIP = 2**10

_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    # The older .lzma has no magic: its settings, then an unknown or a plausible size.
    rb"(?s)[\x00-\xe0]\x00...\xff{8}\x00|\]\x00.{8}\x00{4}": lzma.open,
}
_UNSUPPORTED = {
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
    rb"\x1f\x9d": "an archive of Unix compress (.Z)",
    rb"%PDF-": "a PDF document",
    rb"\{\\rtf": "a rich-text document",
    rb"aig \d+ \d+ \d": "an AIGER circuit",
}


def chunks(path: str | os.PathLike[str], progress: Progress) -> Iterator[bytes]:
    """The content, in pieces of CHUNK bytes. The path "-" is standard input."""
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as stream:
            yield from unpacked(stream, 0 if path == "-" else os.fstat(stream.fileno()).st_size, progress)
    except OSError as error:
        is_folder = isinstance(error, IsADirectoryError | PermissionError) and os.path.isdir(path)  # noqa: PTH112
        raise InputError("this is a folder, not a file" if is_folder else _cause(error)) from None


class _Source:
    """A stream whose first bytes can be looked at, even on a pipe, and that counts what was taken."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self.head = stream.read(16)
        self.taken = 0
        self.most_at_once = CHUNK

    def read(self, size: int) -> bytes:
        size = min(size, self.most_at_once if self.taken < CHUNK else CHUNK)
        data = self.head[self.taken : self.taken + size]
        data += self._stream.read(size - len(data))
        self.taken += len(data)
        return data


def unpacked(
    stream: IO[bytes], size: int, progress: Progress, outer_size: float = math.inf
) -> Iterator[bytes]:
    """A file in an archive of `outer_size` may not expand further than that archive could."""
    source = content = _Source(stream)
    for magic, kind in _UNSUPPORTED.items():
        if re.match(magic, source.head):
            raise InputError(f"this is {kind}; save it as plain text, or pack it with gzip, bzip2, xz or zip")
    for magic, unpack in _UNPACKERS.items():
        if re.match(magic, source.head):
            content, source.most_at_once = unpack(source), _SIP
    check_size(size, size)
    total = 0
    try:
        while chunk := content.read(CHUNK):
            total += len(chunk)
            check_size(total, min(source.taken, outer_size))
            progress(min(source.taken / size, 1.0) if size else None)
            yield chunk
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(_cause(error)) from None


def check_size(unpacked: int, packed: float) -> None:
    if unpacked > limits.MAX_BYTES:
        raise InputError(f"the content is larger than the limit of {limits.MAX_BYTES // 2**20:,} MB")
    if unpacked > max(limits.EXPANSION_CHECKED_FROM, limits.MAX_EXPANSION * packed):
        raise InputError(
            f"the archive unpacks to more than the limit of {limits.MAX_EXPANSION} times its size"
        )


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return error.strerror.lower()
    return f"the archive is {'cut short' if isinstance(error, EOFError) else 'damaged'}"
