"""The compression in f-puzzles and SudokuPad links: lz-string's `compressToBase64`.

It is LZW over UTF-16 units. Codes 0 and 1 bring a new unit of 8 or 16 bits, and code 2 is the end. The
libraries for it have no limit on their output, and do not say where the data is damaged.
"""

from string import ascii_lowercase, ascii_uppercase, digits

from solvers.errors import InputError

ALPHABET = ascii_uppercase + ascii_lowercase + digits + "+/"
MAX_CHARACTERS = 5_000_000

_END = 2
_BITS = {ord(character): f"{value:06b}" for value, character in enumerate(ALPHABET)}


class DamageError(ValueError):
    def __init__(self, place: int) -> None:
        super().__init__(place)
        self.place = place  # the character at which it showed


def decompress(data: str) -> tuple[str, int]:
    """The text, and how many characters held it. The data has only characters of the alphabet."""
    bits, at = data.translate(_BITS), 0

    def number(width: int) -> int:
        nonlocal at
        at += width
        if at > len(bits):
            raise DamageError(len(data))
        return int(bits[at - width : at][::-1], 2)

    table, pieces, length = ["", "", ""], list[str](), 0
    while (code := number(len(table).bit_length())) != _END:
        if code < _END:
            table.append(piece := chr(number(8 << code)))
        elif code > len(table) or not pieces:
            raise DamageError(at // 6)
        else:
            piece = table[code] if code < len(table) else pieces[-1] + pieces[-1][0]
        if pieces:
            table.append(pieces[-1] + piece[0])
        pieces.append(piece)
        if (length := length + len(piece)) > MAX_CHARACTERS:
            raise InputError(f"the link unpacks to more than the limit of {MAX_CHARACTERS:,} characters")
    return "".join(pieces).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace"), at // 6


def compress(text: str) -> str:
    raw = text.encode("utf-16-le", "replace")
    units = "".join(chr(low | high << 8) for low, high in zip(raw[::2], raw[1::2], strict=True))
    codes: dict[str, int] = {}  # the reader's table, but for its three reserved slots
    bits: list[str] = []
    previous, at = "", 0

    def put(number: int, width: int) -> None:
        bits.append(f"{number:0{width}b}"[::-1])

    while at < len(units):
        width, piece = (len(codes) + 3).bit_length(), units[at]
        if is_new := piece not in codes:
            wide = int(ord(piece) > 255)
            put(wide, width)
            put(ord(piece), 8 << wide)
            codes[piece] = len(codes) + 3
        if previous:
            codes[previous + piece] = len(codes) + 3
        if not is_new:
            while at + len(piece) < len(units) and piece + units[at + len(piece)] in codes:
                piece += units[at + len(piece)]
            put(codes[piece], width)
        previous, at = piece, at + len(piece)
    put(_END, (len(codes) + 3).bit_length())
    stream = "".join(bits)
    stream += "0" * (6 - len(stream) % 6)
    data = "".join(ALPHABET[int(stream[first : first + 6], 2)] for first in range(0, len(stream), 6))
    return data + "=" * (-len(data) % 4)
