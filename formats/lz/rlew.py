"""id's run lengths of words, in which a tag leads a count and a value."""

import itertools

from formats import native
from formats.errors import FormatError
from formats.schema import take, word_bytes, words


@native.twin("rlew")
def decompress(data: bytes, size: int, *, tag: int) -> bytes:
    mark = tag.to_bytes(2, "little")
    out = bytearray()
    position = 0
    while len(out) < size:
        run = data.find(mark, position)
        while run >= 0 and run % 2:
            run = data.find(mark, run + 1)
        out += data[position : run if run >= 0 else None]
        if run < 0 or len(out) >= size:
            break
        count_and_value = take(data, run + 2, 4, "a run of the plane")
        out += count_and_value[2:] * int.from_bytes(count_and_value[:2], "little")
        position = run + 6
        if len(out) > size:
            raise FormatError("a run reaches past the end of the plane")
    if len(out) < size:
        raise FormatError("the plane ends early")
    return bytes(out[:size])


def compress(data: bytes, *, tag: int) -> bytes:
    out: list[int] = []
    for value, run in itertools.groupby(words(data)):
        length = len(list(run))
        for start in range(0, length, 0xFFFF):
            count = min(length - start, 0xFFFF)
            out += (tag, count, value) if count > 3 or value == tag else [value] * count
    return word_bytes(out)
