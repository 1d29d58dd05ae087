"""STACpack (LZS), the codec of SCI2 and later."""

from formats import native
from formats.bits import BitReader, from_bits
from formats.errors import FormatError
from formats.lz.matches import copy_match, tokens


@native.twin("stacpack")
def decompress(data: bytes, size: int, /) -> bytes:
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


def compress(data: bytes) -> bytes:
    bits = []
    for token in tokens(data, 2047, 300):
        if isinstance(token, int):
            bits.append(f"0{token:08b}")
            continue
        distance, length = token
        bits.append(f"11{distance:07b}" if distance < 128 else f"10{distance:011b}")
        if length < 8:
            bits.append(f"{length - 2:02b}" if length < 5 else f"11{length - 5:02b}")
        else:
            bits.append("1111" * (1 + (length - 8) // 15) + f"{(length - 8) % 15:04b}")
    return from_bits("".join(bits) + "110000000")
