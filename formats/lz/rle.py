"""The run lengths of Keen 1-3's screens: a byte tells a run from literals, and says how many."""

from formats.lz.runs import pieces, whole

LITERALS = 128
SHORTEST = 3


def expand(data: bytes, size: int) -> bytes:
    """Up to `size` bytes; fewer if the stream ends early. The last run may overshoot."""
    out, at = bytearray(), 0
    while len(out) < size and at < len(data):
        lead = data[at]
        if lead < LITERALS:
            out += data[at + 1 : at + 2] * (lead + SHORTEST)
            at += 2
        else:
            count = lead - LITERALS + 1
            out += data[at + 1 : at + 1 + count]
            at += 1 + count
    return bytes(out[:size])


def decompress(data: bytes, size: int) -> bytes:
    return whole(expand(data, size), size)


def compress(data: bytes) -> bytes:
    return b"".join(
        bytes([LITERALS + len(piece) - 1]) + piece
        if isinstance(piece, bytes)
        else bytes([piece[1] - SHORTEST, piece[0]])
        for piece in pieces(data, longest_run=127 + SHORTEST, longest_literal=128)
    )
