"""Each loop in C against its twin in Python. The C one may decline only what Python refuses."""

import random
import zlib
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fixtures import sci_art
from formats import limits, native, pixels
from formats.errors import FormatError
from formats.lz import (
    arj4,
    carmack,
    control,
    dcl,
    deflate64,
    implode,
    lh5,
    lzexe,
    lzhuf,
    lzw,
    lzw1,
    pklite,
    rlew,
    stacpack,
)
from formats.sci import canvas, cel_runs, reordered, strokes
from tests.fuzz.harness import Target

PLAIN = (
    b"abracadabra" * 30
    + bytes(700)
    + bytes(n * n * n % 251 for n in range(500))
    + bytes(random.Random(1).choices(b"etaoin", k=400))
    + b"\xa7\xa7\xa8\xa8"
    + b"abra" * 9
)


class Twin(NamedTuple):
    package: str
    name: str
    python: Callable
    call: Callable  # takes either of the two, and the input
    seeds: list[bytes]

    def outcomes(self, data):
        try:
            expected = self.call(self.python.__wrapped__, data)
        except FormatError:
            expected = None
        return self.call(getattr(native.kernel(self.package), self.name), data), expected

    def check(self, data):
        result, expected = self.outcomes(data)
        assert result == expected, (self.name, data)


def _codec(name, python, compress, *arguments, **options):
    """The first two bytes are the size."""

    def call(function, data):
        return function(data[2:], int.from_bytes(data[:2]), *arguments, **options)

    seeds = [len(plain).to_bytes(2) + compress(plain) for plain in (PLAIN, PLAIN[:40])]
    return Twin("formats.lz", name, python, call, seeds)


def _pklite(lengths, **options):
    arguments = limits.PROGRAM_SIZE.value, *map(control.code_table, (lengths, pklite.HIGH_BYTES))
    seeds = [pklite.compress(PLAIN, **options)]
    return Twin(
        "formats.lz", "pklite", pklite._read, lambda function, data: function(data, *arguments, **options), seeds
    )


def _deflated(data):
    """Stored and dynamic blocks. Without matches of 258 bytes, deflate is Deflate64 too."""
    coder = zlib.compressobj(wbits=-15)
    blocks = [coder.compress(piece) + coder.flush(zlib.Z_SYNC_FLUSH) for piece in pixels.split(data, 200)]
    return b"".join(blocks) + coder.compress(data[200 * len(blocks) :]) + coder.flush()


def _planes(function, data):
    count = 1 + len(data) % 8
    plane = len(data) // count
    return function(data[: plane * count], plane) if plane else b""


def _strokes(function, data):
    """The first byte chooses the display, and whether the steps soon run out."""
    drawn = canvas.Canvas(canvas.HEIGHT, len(data), dithered=data[:1] < b"\x80")
    drawn.pens[canvas.PRIORITY] = (3, 3)
    drawn.steps_left //= 500 if data[:1] == b"\1" else 1
    end = function(drawn, data, min(1, len(data)), strokes.STROKE_OPCODES, PLAIN[1030:1190], canvas.BRUSH_TABLES)
    return None if end is None else (end, vars(drawn))


def _picture_seeds():
    chance, at = random.Random(1), sci_art.at
    places = lambda count: at(*((chance.randrange(330), chance.randrange(195)) for _ in range(count)))  # noqa: E731
    steps = lambda count: bytes(chance.choices(range(strokes.FIRST_OPCODE), k=count))  # noqa: E731
    shapes = b"\xf0\x01\xf6" + places(12) + b"\xf5" + places(1) + steps(8) + b"\xfb\x02\xf7" + places(1) + steps(9)
    fills = b"".join(pens + b"\xf8" + places(3) for pens in (b"\xf0\x0f", b"\xf1", b"\xf2\x05\xf3", b"\xfc"))
    brushes = b"\xf0\x04" + b"".join(
        bytes([0xF9, size | kind, 0xFA]) + (steps(1) if kind & canvas.BRUSH_TEXTURED else b"") + places(1)
        for size in range(8)
        for kind in range(0, 0x40, 0x10)
    )
    rows = b"\xf9\x03\xf4" + places(1) + steps(5) + b"\xfd" + places(1) + steps(6)
    dots = b"\xf1\xf8" + b"".join(b"\xf6" + at((n, 0), (n, 189)) + b"\xf8" + at((n - 1, 5)) for n in range(1, 320))
    return [first + body for first in (b"\0", b"\x80") for body in (shapes + fills, brushes + rows)] + [b"\0" + dots]


def _sci_twins():
    cel = pixels.Bitmap(50, 20, PLAIN[200:1200], 0)
    controls, apart = (b"".join(rows) for rows in cel_runs.pack_vga_apart(cel))
    amiga = cel_runs._LENGTHS[cel_runs.Display.AMIGA], cel_runs._colours(cel_runs.Display.AMIGA, 77)

    def twin(name, python, call, *seeds):
        return Twin("formats.sci", name, python, call, list(seeds))

    return {
        "strokes": twin("strokes", strokes._draw, _strokes, *_picture_seeds()),
        "byte-runs": twin(
            "byte_runs", cel_runs._expand_bytes, lambda f, data: f(data, 3, 400, 500, *amiga), PLAIN[900:]
        ),
        "vga-runs": twin(
            "vga_runs", cel_runs.expand_vga, lambda f, data: f(data, 0, None, 1000, 9), cel_runs.pack_vga(cel)
        ),
        "vga-runs-apart": twin(
            "vga_runs", cel_runs.expand_vga, lambda f, data: f(data, 0, len(controls), 1000, 9), controls + apart
        ),
        "merged-runs": twin(
            "merge_runs", reordered._merge, lambda f, data: f(data, 0, data, len(controls), 300), controls + apart
        ),
    }


def twins():
    coded = {"wide": True, "coded": True}
    return _sci_twins() | {
        "planes": Twin("formats", "merge_planes", pixels._merge_planes, _planes, [PLAIN[1000:1164]]),
        "arj4": _codec("arj4", arj4.decompress, arj4.compress),
        "deflate64": _codec("deflate64", deflate64.decompress, deflate64.compress),
        "deflate64-blocks": _codec("deflate64", deflate64.decompress, _deflated),
        "implode": _codec("implode", implode.decompress, implode.compress),
        "implode-coded": _codec("implode", implode.decompress, partial(implode.compress, **coded), **coded),
        "lh5": _codec("lh5", lh5.decompress, lh5.compress),
        "lh7": _codec("lh5", lh5.decompress, partial(lh5.compress, count_bits=5), count_bits=5),
        "carmack": _codec("carmack", carmack.decompress, carmack.compress),
        "dcl": _codec("dcl", dcl._read, dcl.compress, *dcl._CODES),
        "dcl-coded": _codec("dcl", dcl._read, partial(dcl.compress, coded=True), *dcl._CODES),
        "lzexe": Twin(
            "formats.lz",
            "lzexe",
            lzexe._read,
            lambda function, data: function(data, limits.PROGRAM_SIZE.value),
            [lzexe.compress(PLAIN)],
        ),
        "lzw": _codec("lzw", lzw.expand, lzw.compress, order="lsb", early=0),
        "lzw1": _codec("lzw", lzw.expand, lzw1.compress, order="msb", early=1),
        "lzhuf": _codec("lzhuf", lzhuf.expand, lzhuf.compress),
        "lh1": _codec("lzhuf", lzhuf.expand, partial(lzhuf.compress, longest=60), longest=60),
        "pklite": _pklite(pklite.SMALL_LENGTHS, large=False, extra=True),
        "pklite-large": _pklite(pklite.LARGE_LENGTHS, large=True, extra=False),
        "rlew": _codec("rlew", rlew.decompress, partial(rlew.compress, tag=0xA7A7), tag=0xA7A7),
        "stacpack": _codec("stacpack", stacpack.decompress, stacpack.compress),
    }


def build():
    built = {name: twin for name, twin in twins().items() if native.kernel(twin.package)}
    return {f"twin-{name}": Target(twin.check, twin.seeds) for name, twin in built.items()}
