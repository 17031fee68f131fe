"""Guessing the encoding of text that is not valid UTF-8."""

import re

_CODE_PAGES = [
    *(f"cp{page}" for page in range(1250, 1255)),
    "mac_roman",
    "cp850",
    "cp932",
    "gb18030",
    "cp949",
]

_SMALL = "àáâãäåæçèéêëìíîïñòóôõöøùúûüœß"
_CAPITALS = _SMALL.removesuffix("ß").upper()
_PUNCTUATION = "\xa0‘’‚“”„«»•–—…¬¡¿"
_SIGNS = "£€§©®°±²³µ·×½ºª"
_NOT_WESTERN = re.compile(
    f"[^\0-\x7f{_SMALL}{_CAPITALS}{_PUNCTUATION}{_SIGNS}]"
    f"|[{_SMALL}{_CAPITALS}{_SIGNS}]{{3}}"
    f"|[a-z{_SMALL}][{_CAPITALS}]"
    f"|[A-Za-z{_SMALL}{_CAPITALS}][{_SIGNS}‚„][a-z{_SMALL}]"
)


def code_page(data: bytes) -> str:
    """A detector needs a few sentences, so whatever reads well as Windows 1252, the commonest, is that."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()])[:8192]
    as_utf8 = sample.decode(errors="replace")
    if 4 * as_utf8.count("\ufffd") <= sum(letter > "\x7f" for letter in as_utf8) > 0:
        return "utf-8"  # with a stray byte: a legacy text would seldom pass for UTF-8 at all
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from chardet import detect  # slow to import, and seldom needed

    return detect(sample, include_encodings=_CODE_PAGES)["encoding"] or "cp1252"
