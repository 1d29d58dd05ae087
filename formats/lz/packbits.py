"""The run lengths of ILBM pictures."""

from formats.lz.runs import pieces, whole

NOTHING = 128


def expand(data: bytes, size: int) -> bytes:
    """Up to `size` bytes; fewer if the stream ends early."""
    out, at = bytearray(), 0
    while len(out) < size and at < len(data):
        lead = data[at]
        if lead < NOTHING:
            out += data[at + 1 : at + lead + 2]
            at += lead + 2
        elif lead > NOTHING:
            out += data[at + 1 : at + 2] * (257 - lead)
            at += 2
        else:
            at += 1
    return bytes(out[:size])


def decompress(data: bytes, size: int) -> bytes:
    return whole(expand(data, size), size)


def compress(data: bytes) -> bytes:
    return b"".join(
        bytes([len(piece) - 1]) + piece if isinstance(piece, bytes) else bytes([257 - piece[1], piece[0]])
        for piece in pieces(data, longest_run=128, longest_literal=128)
    )
