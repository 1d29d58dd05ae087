"""Digitised sounds, as in Dangerous Dave 3's library."""

from typing import NamedTuple

from construct import Const, Default, Int8ul, Int16ul, Int32ul, Struct

SampleHeader = Struct(
    "length" / Int32ul,
    "kind" / Default(Int16ul, 1),
    "rate" / Int16ul,
    "bits" / Default(Int8ul, 8),
    Const(b"\0"),
)


class Sample(NamedTuple):
    rate: int
    samples: bytes  # unsigned


def read_sample(data: bytes) -> Sample | None:
    """It has no mark, so None is for what is not one."""
    start = SampleHeader.sizeof()
    if len(data) <= start or data[start - 2 : start] != b"\x08\0":
        return None
    header = SampleHeader.parse(data)
    return Sample(header.rate, data[start:]) if header.length == len(data) - start and header.rate >= 1000 else None


def write_sample(sample: Sample) -> bytes:
    return bytes(SampleHeader.build({"length": len(sample.samples), "rate": sample.rate})) + sample.samples
