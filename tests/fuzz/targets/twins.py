"""Each loop in C against its twin in Python. The C one may decline only what Python refuses."""

from collections.abc import Callable
from typing import NamedTuple

from formats import limits, native, pixels
from formats.errors import FormatError
from formats.lz import carmack, dcl, lzexe, lzw, lzw1, stacpack
from tests.fuzz.harness import Target

PLAIN = (
    b"abracadabra" * 30 + bytes(700) + bytes(n * n * n % 251 for n in range(900)) + b"\xa7\xa7\xa8\xa8" + b"abra" * 9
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


def _planes(function, data):
    count = 1 + len(data) % 8
    plane = len(data) // count
    return function(data[: plane * count], plane) if plane else b""


def twins():
    return {
        "planes": Twin("formats", "merge_planes", pixels._merge_planes, _planes, [PLAIN[1000:1164]]),
        "carmack": _codec("carmack", carmack.decompress, carmack.compress),
        "dcl": _codec("dcl", dcl._read, dcl.compress, *dcl._CODES),
        "dcl-coded": _codec("dcl", dcl._read, lambda data: dcl.compress(data, coded=True), *dcl._CODES),
        "lzexe": Twin(
            "formats.lz",
            "lzexe",
            lzexe._read,
            lambda function, data: function(data, limits.PROGRAM_SIZE.value),
            [lzexe.compress(PLAIN)],
        ),
        "lzw": _codec("lzw", lzw.expand, lzw.compress, order="lsb", early=0),
        "lzw1": _codec("lzw", lzw.expand, lzw1.compress, order="msb", early=1),
        "stacpack": _codec("stacpack", stacpack.decompress, stacpack.compress),
    }


def build():
    built = {name: twin for name, twin in twins().items() if native.kernel(twin.package)}
    return {f"twin-{name}": Target(twin.check, twin.seeds) for name, twin in built.items()}
