"""A stretch as one HTML file, which steps in a browser with no network."""

import re
import zlib
from collections.abc import Iterator, Sequence

from satgui import markup
from satgui.handout.stretch import Stretch

_TAGS_PER_PIECE, _LONGEST_PIECE = 3, 1500
_EMPTY_GROUP = re.compile(r"<g\b[^>]*>\s*</g>")
_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def page(stretch: Stretch, frames: Sequence[Sequence[Sequence[str]]], theme: str) -> str:
    """One picture differs little from the next, so each is a list of pieces that are stored once."""
    pieces: dict[str, int] = {}

    def packed(svg: str) -> list[int]:
        return [pieces.setdefault(piece, len(pieces)) for piece in _pieces(svg)]

    steps = [
        step._asdict() | {"pictures": [{"title": title, "pieces": packed(svg)} for title, svg in frame]}
        for step, frame in zip(stretch.steps, frames, strict=True)
    ]
    return markup.render(
        "run.html", stretch=stretch, theme=theme, data={"steps": steps, "pieces": list(pieces)}
    )


def _pieces(svg: str) -> Iterator[str]:
    """Cut after the tags that their checksum picks, so that a change moves no other cut."""
    text, piece = _EMPTY_GROUP.sub("", _NOT_XML.sub(" ", svg)), ""
    for tag in re.split(r"(?<=>)\s*(?=<)", text):
        piece += tag
        if zlib.crc32(tag.encode()) % _TAGS_PER_PIECE == 0 or len(piece) > _LONGEST_PIECE:
            yield piece
            piece = ""
    yield piece
