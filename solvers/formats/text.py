"""The decoding layer of every reader: archives, encodings, line ends and invisible characters end here."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice

from solvers.errors import InputError
from solvers.formats import archive, limits, sets
from solvers.formats.code_pages import code_page
from solvers.progress import Progress, unwatched

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_TEXT_BYTES = bytes([*range(32, 256), *b"\t\n\v\f\r\x1a\x1b"])

_REPLACEMENTS = (
    (re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]"), " "),
    (re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"), ""),
    (re.compile("[\x85\u2028\u2029]"), "\n"),
    (re.compile("[\u2010\u2011\u2212]"), "-"),
    (re.compile("[\ud800-\udfff]"), "\ufffd"),
)


def read_text(path: str | os.PathLike[str], progress: Progress = unwatched) -> str:
    """A file's text, tidied by `clean`. The path "-" is standard input. Raises InputError."""
    with naming(path):
        return "".join(read_blocks(path, progress))


def clean(text: str) -> str:
    """Text with \\n for every line end, plain spaces and minus signs, and nothing invisible. Tabs stay."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\f", "\n").replace("\v", "\n").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    if text.isascii():
        return text
    for pattern, replacement in _REPLACEMENTS:
        text = pattern.sub(replacement, text)
    return unicodedata.normalize("NFC", text)


def read_blocks(path: str | os.PathLike[str], progress: Progress = unwatched) -> Iterator[str]:
    """The same text in blocks of whole lines, so that a large file is never in memory at once."""
    return _whole_lines(_decoded(sets.chunks(path, progress)))


def split_blocks(text: str, progress: Progress = unwatched) -> Iterator[str]:
    """Pasted text, as `read_blocks` would give it."""

    def pieces() -> Iterator[str]:
        limits.require_at_most(len(text), limits.MAX_BYTES, "characters")
        for start in range(0, len(text), archive.CHUNK):
            progress(start / len(text))
            yield text[start : start + archive.CHUNK]

    return _whole_lines(pieces())


@contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name on any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise (error.in_file(os.fspath(path)) if path else error) from None


def quoted(word: str) -> str:
    """A piece of the user's text, short and printable, for a message."""
    return repr(word if len(word) <= 30 else word[:29] + "…")


def _whole_lines(pieces: Iterable[str]) -> Iterator[str]:
    waiting: list[str] = []
    for piece in pieces:
        # A \r at the very end may be the first half of a line end.
        cut = piece.rfind("\n") + 1 or piece.rstrip("\r").rfind("\r") + 1
        if cut:
            yield clean("".join([*waiting, piece[:cut]]))
            waiting.clear()
        waiting.append(piece[cut:])
    if rest := "".join(waiting):
        yield clean(rest)


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    head = next(chunks, b"")
    encoding = _wide_encoding(head)
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    for chunk in chain([head.removeprefix(codecs.BOM_UTF8)], chunks, [b""]):
        data = decoder.getstate()[0] + chunk
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError:
            if encoding:
                raise InputError(f"this is binary data or damaged {encoding[:6].upper()}, not text") from None
            decoder = codecs.getincrementaldecoder(code_page(data))("replace")
            text = decoder.decode(data, final=not chunk)
        if "\0" in text or (not encoding and _is_binary(chunk[:4096])):
            # An archive of gigabytes is better refused for its size, and a little further on it will be.
            for _ in islice(chunks, limits.EXPANSION_CHECKED_FROM // archive.CHUNK + 1):
                pass
            raise InputError("this is binary data, not text")
        yield text


def _is_binary(sample: bytes) -> bool:
    return len(sample.translate(None, _TEXT_BYTES)) > len(sample) / 32


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or UTF-16 by the zero in every other byte of mostly Latin text."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > max(min(len(head), 4096) / 4, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
