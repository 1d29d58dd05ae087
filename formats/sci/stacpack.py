"""STACpack (LZS), the codec of SCI2 and later."""

from formats.bits import BitReader
from formats.errors import FormatError
from formats.lz import copy_match


def decompress(data: bytes, size: int) -> bytes:
    read = BitReader(data, "msb").read
    out = bytearray()
    while len(out) < size:
        if not read(1):
            out.append(read(8))
            continue
        distance = read(7 if read(1) else 11)
        if not distance:
            raise FormatError("the STACpack stream ends early")
        length = 2 + read(2)
        if length == 5:
            length += read(2)
        if length == 8:
            while (group := read(4)) == 15:
                length += group
            length += group
        copy_match(out, distance, length)
    return bytes(out)
