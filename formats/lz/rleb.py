"""id's run lengths of bytes, in which a tag leads a count and a value."""

import itertools

from formats.lz.runs import whole

TAG = 0xFE


def decompress(data: bytes, size: int) -> bytes:
    out, at = bytearray(), 0
    while len(out) < size and (run := data.find(TAG, at, len(data) - 2)) >= 0:
        out += data[at:run] + data[run + 2 : run + 3] * data[run + 1]
        at = run + 3
    return whole(bytes(out + data[at:])[:size], size)


def compress(data: bytes) -> bytes:
    out = bytearray()
    for value, run in itertools.groupby(data):
        length = len(list(run))
        for start in range(0, length, 255):
            count = min(length - start, 255)
            out += bytes((TAG, count, value) if count > 3 or value == TAG else [value] * count)
    return bytes(out)
