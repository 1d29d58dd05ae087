"""ISO 9660, by the names that DOS sees."""

from collections.abc import Iterator
from typing import NamedTuple

from construct import (
    Bytes,
    Const,
    Default,
    GreedyBytes,
    Int8ul,
    Int16ub,
    Int16ul,
    Int32ub,
    Int32ul,
    Padding,
    Prefixed,
    Rebuild,
    Struct,
    this,
)

from formats import limits
from formats.archives import sectors
from formats.archives.members import Files, Kind, Listing, Member, UnsupportedError, by_first_name
from formats.archives.probe import Probe
from formats.archives.sectors import SECTOR, Framing
from formats.archives.spans import Span, window
from formats.errors import FormatError, LimitError
from formats.schema import parse

FIRST_DESCRIPTOR, MOST_DESCRIPTORS = 16, 16
MARK = b"CD001\1"
PRIMARY, LAST = b"\1" + MARK, b"\xff" + MARK
FOLDER, ASSOCIATED, GOES_ON = 2, 4, 0x80  # flags; an associated file is a Macintosh resource fork
SELF, PARENT = b"\0", b"\1"

Record = Struct(
    "length" / Int8ul,
    "attribute_sectors" / Default(Int8ul, 0),  # they lie before the data
    "sector" / Int32ul,
    Rebuild(Int32ub, this.sector),
    "size" / Int32ul,
    Rebuild(Int32ub, this.size),
    "date" / Default(Bytes(7), bytes([92, 1, 1, 0, 0, 0, 0])),
    "flags" / Int8ul,
    "interleave" / Default(Int16ul, 0),
    "volume" / Default(Bytes(4), b"\1\0\0\1"),
    "name" / Prefixed(Int8ul, GreedyBytes),
)
Descriptor = Struct(
    Const(PRIMARY),
    Padding(73),
    "sectors" / Int32ul,
    Rebuild(Int32ub, this.sectors),
    Padding(32),
    "volumes" / Default(Bytes(8), b"\1\0\0\1" * 2),
    "block_size" / Default(Int16ul, SECTOR),
    Rebuild(Int16ub, this.block_size),
    Padding(24),
    "root" / Record,
)


class _Entry(NamedTuple):
    name: str
    flags: int
    block: int
    size: int
    interleaved: bool = False


def _framing(span: Span) -> Framing | None:
    lead = span.read(FIRST_DESCRIPTOR * SECTOR, FIRST_DESCRIPTOR * (sectors.FRAMINGS[-1].stride - SECTOR) + 32)
    for framing in sectors.FRAMINGS:
        if lead.startswith(MARK, FIRST_DESCRIPTOR * (framing.stride - SECTOR) + framing.start + 1):
            return framing
    return None


def find(probe: Probe) -> int | None:
    # The first sectors are the system's: mostly empty, else raw, or with a Macintosh's or a PC's partition map.
    likely = probe.head.startswith((bytes(16), sectors.SYNC, b"ER")) or probe.head.startswith(b"\x55\xaa", 510)
    return 0 if (likely or not probe.packed) and _framing(probe.span) else None


def _entries(directory: Span) -> Iterator[_Entry]:
    for start in range(0, directory.size, SECTOR):
        sector, at = directory.read(start, SECTOR), 0
        if not sector[:1].strip(b"\0"):
            return
        while at < len(sector) and sector[at]:
            record = parse(Record, sector[at : at + sector[at]], "a record")
            at += record.length
            if record.name not in (SELF, PARENT) and not record.flags & ASSOCIATED:
                name = record.name.partition(b";")[0].removesuffix(b".").decode("cp437")
                block = record.sector + record.attribute_sectors
                yield _Entry(name, record.flags, block, record.size, bool(record.interleave))


def _primary(data: Span) -> bytes:
    for number in range(FIRST_DESCRIPTOR, FIRST_DESCRIPTOR + MOST_DESCRIPTORS):
        if (sector := data.read(number * SECTOR, SECTOR)).startswith(PRIMARY):
            return sector
    raise FormatError("it has no primary volume descriptor")


def members(span: Span, start: int) -> Listing:
    data = sectors.data_of(span, _framing(span) or sectors.PLAIN, FIRST_DESCRIPTOR)
    descriptor = parse(Descriptor, _primary(data), "its volume descriptor")
    block_size = descriptor.block_size or SECTOR
    pending = [_Entry("", FOLDER, descriptor.root.sector, descriptor.root.size)]
    seen, covered = {descriptor.root.sector}, 0
    while pending:
        folder = pending.pop()
        directory = window(data, folder.block * block_size, folder.size)
        covered += directory.size
        limits.OVERLAP.check(covered // data.size)
        try:
            for entry in _entries(directory):
                path = folder.name + entry.name
                if not entry.flags & FOLDER:
                    scattered = entry.interleaved or entry.flags & GOES_ON
                    fault = (
                        UnsupportedError("it lies in several pieces; copy it off the disc first") if scattered else None
                    )
                    yield Member(path, entry.size, window(data, entry.block * block_size, entry.size), fault=fault)
                elif entry.block in seen:
                    yield FormatError(f"the directory {path} leads back to another")
                else:
                    seen.add(entry.block)
                    limits.PATH_LENGTH.check(len(path))
                    pending.append(entry._replace(name=f"{path}/"))
            if directory.size < folder.size:
                raise FormatError("the image is cut short")
        except LimitError:
            raise
        except FormatError as error:
            yield FormatError(f"in the directory {folder.name or '/'}, {error}")


KIND = Kind("iso", find, members)


def _record(name: bytes, flags: int, sector: int, size: int) -> dict[str, int | bytes]:
    return {"length": 34 + len(name) // 2 * 2, "sector": sector, "size": size, "flags": flags, "name": name}


def write(files: Files) -> bytes:
    """Without path tables, and with one sector to a directory."""
    image = bytearray((FIRST_DESCRIPTOR + 2) * SECTOR)

    def store(data: bytes) -> int:
        sector = len(image) // SECTOR
        image.extend(data + bytes(-len(data) % SECTOR))
        return sector

    def put(sector: int, data: bytes) -> None:
        if len(data) > SECTOR:
            raise ValueError("a directory does not fit in its sector")
        image[sector * SECTOR : sector * SECTOR + len(data)] = data

    def directory(content: Files, parent: int | None = None) -> int:
        own = store(bytes(SECTOR))
        records = [_record(SELF, FOLDER, own, SECTOR), _record(PARENT, FOLDER, parent or own, SECTOR)]
        for name, inside in sorted(by_first_name(content).items()):
            if isinstance(inside, bytes):
                records.append(_record(name.encode("cp437") + b";1", 0, store(inside), len(inside)))
            else:
                records.append(_record(name.encode("cp437"), FOLDER, directory(inside, own), SECTOR))
        put(own, b"".join(Record.build(record).ljust(record["length"], b"\0") for record in records))
        return own

    root = _record(SELF, FOLDER, directory(files), SECTOR)
    put(FIRST_DESCRIPTOR, Descriptor.build({"sectors": len(image) // SECTOR, "root": root}))
    put(FIRST_DESCRIPTOR + 1, LAST)
    return bytes(image)
