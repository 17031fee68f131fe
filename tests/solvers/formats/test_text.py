"""A text reads the same however it was saved."""

import bz2
import codecs
import gzip
import io
import lzma
import random
import sys
import tracemalloc

import pytest

import solvers
from solvers import InputError
from solvers.formats import archive, limits
from solvers.formats.text import clean, read_text

TEXT = "The café’s owner\tdrinks tea\n\n" * 20 + "1 -2 0"

SAVED = {
    "utf-8": TEXT.encode(),
    "utf-8-with-mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16-without-mark": TEXT.encode("utf-16-le"),
    "utf-16-big-endian-without-mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "crlf-converted-twice": TEXT.replace("\n", "\r\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "unicode-line-ends": TEXT.replace("\n", "\u2028").encode(),
    "no-break-spaces": TEXT.replace(" ", "\xa0").encode("cp1252"),
    "decomposed-accents": TEXT.replace("é", "e\u0301").encode(),
    "zero-width-spaces": TEXT.replace(" ", " \u200b").encode(),
    "dos-end-of-file": TEXT.encode() + b"\x1a",
    "gzip": gzip.compress(TEXT.encode()),
    "gzip-in-two-members": gzip.compress(TEXT[:9].encode()) + gzip.compress(TEXT[9:].encode()),
    "bzip2": bz2.compress(TEXT.encode("utf-16")),
    "xz": lzma.compress(TEXT.encode()),
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "input.txt").write_bytes(data)
        return tmp_path / "input.txt"

    return save


@pytest.mark.parametrize("chunk", [archive.CHUNK, 17], ids=["whole", "in-pieces"])
@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_text(saved, monkeypatch, form, chunk):
    monkeypatch.setattr(archive, "CHUNK", chunk)
    assert read_text(saved(SAVED[form])) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Норвежец живёт в первом доме. Англичанин живёт в красном доме.", "cp1251"),
        ("Der Däne trinkt Tee, und das grüne Haus steht links vom weißen.", "cp1252"),
        ("né -où", "cp1252"),
        ("ノルウェー人は一番目の家に住んでいる。イギリス人は赤い家に住んでいる。", "cp932"),
        ("créée", "cp1252"),
        ("Ääkköset päällä", "cp1252"),
        ("€20, £5, 25°", "cp1252"),
        ("Привет", "cp1251"),
        ("Łódź, Kraków, Gdańsk", "cp1250"),
        ("Şükrü kırmızı evde yaşıyor", "cp1254"),
        ("数独一号", "gbk"),
        ("café crème à Noël", "mac_roman"),
    ],
    ids=ascii,
)
def test_legacy_code_pages(saved, text, encoding):
    assert read_text(saved(text.encode(encoding))) == text


@pytest.mark.parametrize("form", ["utf-16", "xz"])
def test_standard_input(monkeypatch, form):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVED[form])))
    assert read_text("-") == TEXT


def test_pasted_text_is_tidied_alike():
    assert clean("\ufeff1\xa0−2\r\n3\t4\r") == "1 -2\n3\t4\n"


REFUSED = {
    "noise": (random.Random(1).randbytes(300).replace(b"\0", b""), "binary"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
    "zeros-after-a-crash": (b"p cnf 1 2\n1 0\n" + bytes(100), "binary"),
    "zip": (b"PK\x03\x04rest", "zip"),
    "half-a-character": (SAVED["utf-16"][:-1], "UTF-16"),
    "gzip-cut-short": (SAVED["gzip"][:-9], "cut short"),
    "gzip-damaged": (SAVED["gzip"][:-8] + bytes(8), "damaged"),
    "bzip2-damaged": (SAVED["bzip2"][:20] + bytes(200), "archive"),
    "xz-damaged": (SAVED["xz"][:30] + bytes(200), "archive"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_what_is_no_text_is_refused(saved, form):
    data, cause = REFUSED[form]
    with pytest.raises(InputError, match=f"input.txt: .*{cause}"):
        read_text(saved(data))


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("filling", [b"\0", b" ", b"c padding\n"], ids=["zeros", "one-line", "comments"])
def test_a_small_archive_of_gigabytes_is_refused_in_bounded_memory(saved, monkeypatch, filling):
    monkeypatch.setattr(limits, "EXPANSION_CHECKED_FROM", 2**22)
    path = saved(gzip.compress(filling * (2**20 // len(filling))) * 4096)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit of 200 times"):
            solvers.read(path)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "packed"])
def test_the_size_limit(saved, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    assert len(read_text(saved(pack(b"\n" * 2**20)))) == 2**20
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_text(saved(pack(b"\n" * (2**20 + 1))))


def test_one_stray_byte_does_not_make_utf8_a_legacy_text(tmp_path):
    (tmp_path / "file").write_bytes("žlutý kůň\n".encode() + b"# \xff\n")
    assert read_text(tmp_path / "file").startswith("žlutý kůň\n")
