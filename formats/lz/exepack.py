"""The run lengths of EXEPACK, which are read from the end backwards."""

import itertools

from formats.errors import FormatError

FILL, COPY, LAST = 0xB0, 0xB2, 0x01
PADDING = b"\xff"


def decompress(data: bytes, size: int) -> bytes:
    write = size
    out = bytearray(data[:size].ljust(size, b"\0"))
    read = len(data.rstrip(PADDING))
    while True:
        if read < 3:
            raise FormatError("the packed data ends early")
        opcode, count = data[read - 1], int.from_bytes(data[read - 3 : read - 1], "little")
        if opcode & ~LAST not in (FILL, COPY):
            raise FormatError(f"the packed data holds an unknown command, {opcode:02X}")
        stored = 1 if opcode & ~LAST == FILL else count
        read -= 3 + stored
        write -= count
        if read < 0 or write < 0:
            raise FormatError("a command reaches outside the image")
        out[write : write + count] = data[read : read + stored] * (count if stored == 1 else 1)
        if opcode & LAST:
            return bytes(out)


def compress(data: bytes) -> bytes:
    runs = [bytes(run) for _, run in itertools.groupby(data)]
    packed = b""
    for is_long, group in itertools.groupby(runs, lambda run: len(run) > 8):
        for part in group if is_long else [b"".join(group)]:
            for piece in (part[start : start + 0xF000] for start in range(0, len(part), 0xF000)):
                opcode = (FILL if is_long else COPY) | (0 if packed else LAST)
                packed += (piece[:1] if is_long else piece) + len(piece).to_bytes(2, "little") + bytes([opcode])
    return packed
