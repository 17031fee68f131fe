"""Sorting in a kernel."""

from solvers.cdcl.linking import on_demand
from solvers.cdcl.state import State

_FEW = 40


@on_demand
def sort_keys(s: State, count: int) -> None:
    """The first of `s.keys`, stably, by their high halves. As many again after them are overwritten."""
    if count <= _FEW:
        for end in range(1, count):
            key, place = s.keys[end], end
            while place > 0 and s.keys[place - 1] >> 32 > key >> 32:
                s.keys[place] = s.keys[place - 1]
                place -= 1
            s.keys[place] = key
        return
    differing, source, target = 0, 0, count
    for place in range(count):
        differing |= s.keys[place] ^ s.keys[0]
    for shift in range(32, 64, 8):
        if differing >> shift & 255:
            for digit in range(256):
                s.digits[digit] = 0
            for place in range(source, source + count):
                s.digits[s.keys[place] >> shift & 255] += 1
            start = target
            for digit in range(256):
                s.digits[digit], start = start, start + s.digits[digit]
            for place in range(source, source + count):
                digit = s.keys[place] >> shift & 255
                s.keys[s.digits[digit]] = s.keys[place]
                s.digits[digit] += 1
            source, target = target, source
    for place in range(source):
        s.keys[place] = s.keys[source + place]
