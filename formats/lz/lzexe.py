"""The stream of LZEXE, which ends with a mark of its own."""

from formats import limits, native
from formats.errors import FormatError, LimitError
from formats.lz.control import ControlStream, ControlWriter
from formats.lz.matches import copy_match, tokens

MOST_PADDING = 31


def _decode(stream: ControlStream, out: bytearray, limit: int) -> None:
    """Add to `out` up to the end mark."""
    bit, byte = stream.bit, stream.byte
    while True:
        if bit():
            out.append(byte())
        elif not bit():
            length = 2 + 2 * bit() + bit()
            copy_match(out, 256 - byte(), length)
        else:
            low, high = byte(), byte()
            length = (high & 7) + 2 if high & 7 else byte() + 1
            if length == 1:
                return
            if length > 2:  # 2 only tells the loader to move its segments
                copy_match(out, 8192 - ((high >> 3) << 8 | low), length)
                if len(out) > limit:
                    limits.PROGRAM_SIZE.check(len(out))


@native.twin("lzexe")
def _read(data: bytes, limit: int, /) -> tuple[bytes, int]:
    """What the stream holds, and where it ends."""
    stream, out = ControlStream(data, 0), bytearray()
    _decode(stream, out, limit)
    return bytes(out), stream.offset


def decompress(data: bytes, size: int | None = None) -> bytes:
    """The format does not store its size, so the caller may not know it."""
    out, end = _read(data, limits.PROGRAM_SIZE.value)
    # Damage soon decodes as an end mark. Without a signature, this is also all that shows that it is LZEXE.
    if len(data) - end > MOST_PADDING or size not in (None, len(out)):
        raise FormatError("the packed data ends early")
    return out


def salvage(data: bytes) -> bytes:
    """What a damaged stream still gives. It falls back into step after a while, though not at the old offsets."""
    stream, out = ControlStream(data, 0), bytearray()
    while stream.offset < len(data):
        try:
            _decode(stream, out, limits.PROGRAM_SIZE.value)
        except LimitError:
            raise
        except FormatError:
            continue
    return bytes(out)


def compress(data: bytes) -> bytes:
    stream = ControlWriter()
    for token in tokens(data, 8192, 256):
        if isinstance(token, int):
            stream.token("1", token)
            continue
        distance, length = token
        high, low = divmod(8192 - distance, 256)
        if length <= 5 and distance <= 256:
            stream.token(f"00{length - 2:02b}", 256 - distance)
        elif length <= 9:
            stream.token("01", low, high << 3 | length - 2)
        else:
            stream.token("01", low, high << 3, length - 1)
    stream.token("01", 0, 0xF0, 1)
    stream.token("01", 0, 0xF0, 0)
    return bytes(stream.out)
