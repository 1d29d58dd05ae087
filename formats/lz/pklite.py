"""The stream of PKLITE, with small or large length codes, and with or without the extra scrambling of literals."""

from formats import limits, native
from formats.errors import FormatError
from formats.lz.control import ControlStream, ControlWriter, code_table
from formats.lz.matches import copy_match, tokens

LONG = 0


def _run(first: str, values: range) -> dict[str, int]:
    """Consecutive codes of one length for consecutive values."""
    return {f"{int(first, 2) + step:0{len(first)}b}": value for step, value in enumerate(values)}


SMALL_LENGTHS = {"010": 2, "00": 3, "011": LONG} | _run("100", range(4, 6)) | _run("1100", range(6, 10))
LARGE_LENGTHS = (
    {"10": 2, "11": 3, "000": 4, "011100": LONG}
    | _run("0010", range(5, 8))
    | _run("01010", range(8, 11))
    | _run("011010", range(11, 13))
    | _run("0111010", range(13, 16))
    | _run("01111010", range(16, 19))
    | _run("011111010", range(19, 25))
)
HIGH_BYTES = (
    {"1": 0}
    | _run("0000", range(1, 3))
    | _run("00100", range(3, 7))
    | _run("010000", range(7, 14))
    | _run("0101110", range(14, 32))
)


@native.twin("pklite")
def _read(data: bytes, limit: int, lengths: bytes, high_bytes: bytes, *, large: bool, extra: bool) -> tuple[bytes, int]:
    stream = ControlStream(data, 0)
    out = bytearray()
    while True:
        if not stream.bit():
            out.append(stream.byte() ^ stream.bits_left if extra else stream.byte())
            continue
        length = stream.code(lengths)
        if length == LONG:
            code = stream.byte()
            if code == 255:
                return bytes(out), stream.offset
            if code == 254 and large:
                continue
            if code >= 253:
                raise FormatError("the packed data holds an unknown code")
            length = code + (25 if large else 10)
        high = 0 if length == 2 else stream.code(high_bytes)
        copy_match(out, high << 8 | stream.byte(), length)
        if len(out) > limit:
            limits.PROGRAM_SIZE.check(len(out))


def read(data: bytes, *, large: bool, extra: bool) -> tuple[bytes, int]:
    """What the stream at the start of `data` holds, and where it ends: only that tells where the relocations are."""
    tables = map(code_table, (LARGE_LENGTHS if large else SMALL_LENGTHS, HIGH_BYTES))
    return _read(data, limits.PROGRAM_SIZE.value, *tables, large=large, extra=extra)


def compress(data: bytes, *, large: bool, extra: bool) -> bytes:
    lengths = {length: code for code, length in (LARGE_LENGTHS if large else SMALL_LENGTHS).items()}
    highs = {high: code for code, high in HIGH_BYTES.items()}
    stream = ControlWriter()
    for token in tokens(data, 8191, 256):
        if isinstance(token, int):
            stream.bits("0")
            stream.out.append(token ^ 16 - stream.used if extra else token)
            continue
        distance, length = token
        if length in lengths:
            stream.token("1" + lengths[length])
        else:
            stream.token("1" + lengths[LONG], length - (25 if large else 10))
        stream.token("" if length == 2 else highs[distance >> 8], distance & 0xFF)
    stream.token("1" + lengths[LONG], 255)
    return bytes(stream.out)
