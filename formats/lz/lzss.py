"""LZSS whose matches name a place in a ring: Softdisk's method 1, which its tools call LZW."""

from formats.lz.matches import copy_match, tokens
from formats.lz.runs import whole

RING = 4096
SHORTEST, LONGEST = 3, 18
FIRST_PLACE = RING - LONGEST


def expand(data: bytes, size: int) -> tuple[bytes, int]:
    """Up to `size` bytes, fewer if the stream ends early; and how many bytes of the stream that took."""
    out, at, flags = bytearray(b" " * RING), 0, 1
    while len(out) < RING + size and at < len(data):
        if flags == 1:
            flags, at = data[at] | 0x100, at + 1
            continue
        if flags & 1:
            out.append(data[at])
            at += 1
        elif at + 2 <= len(data):
            place = data[at] | data[at + 1] >> 4 << 8
            copy_match(out, (len(out) + FIRST_PLACE - place - 1) % RING + 1, (data[at + 1] & 15) + SHORTEST)
            at += 2
        else:
            break
        flags >>= 1
    return bytes(out[RING : RING + size]), at


def decompress(data: bytes, size: int) -> bytes:
    return whole(expand(data, size)[0], size)


def compress(data: bytes) -> bytes:
    items, at = list[bytes](), 0
    for token in tokens(data, FIRST_PLACE, LONGEST):
        distance, length = (0, 1) if isinstance(token, int) else token
        if length < SHORTEST:
            items += (bytes([byte]) for byte in data[at : at + length])
        else:
            place = (FIRST_PLACE + at - distance) % RING
            items.append(bytes([place & 255, place >> 8 << 4 | length - SHORTEST]))
        at += length
    groups = (items[start : start + 8] for start in range(0, len(items), 8))
    return b"".join(
        bytes([sum(1 << bit for bit, item in enumerate(group) if len(item) == 1)]) + b"".join(group) for group in groups
    )
