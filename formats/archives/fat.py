"""Images of floppies with FAT12, and of small hard disks with FAT16."""

from collections.abc import Iterator
from typing import NamedTuple

from construct import Bytes, Default, Int8ul, Int16ul, Int32ul, Padding, Struct

from formats import limits
from formats.archives.members import Files, Kind, Listing, Member, by_first_name
from formats.archives.probe import Probe
from formats.archives.spans import Joined, Span, window
from formats.errors import FormatError
from formats.schema import parse, parse_all, words

SECTOR = 512
FIRST_CLUSTER = 2
MOST_IN_FAT12, MOST_IN_FAT16 = 4084, 65_524
LOWEST_MEDIA = 0xF0
LABEL, FOLDER = 0x08, 0x10  # attributes; long names are labels too
DELETED = 0xE5
FAT_PARTITIONS = (1, 4, 6, 14)
PARTITION_TABLE, BOOT_MARK = 446, b"\x55\xaa"

BootSector = Struct(
    "jump" / Default(Bytes(11), b"\xeb\x3c\x90MSDOS5.0"),
    "sector_size" / Int16ul,
    "cluster_sectors" / Int8ul,
    "reserved" / Int16ul,
    "fats" / Int8ul,
    "root_entries" / Int16ul,
    "sectors" / Int16ul,  # 0: see `many_sectors`
    "media" / Int8ul,
    "fat_sectors" / Int16ul,
    "track_sectors" / Default(Int16ul, 9),
    "heads" / Default(Int16ul, 2),
    Padding(4),
    "many_sectors" / Default(Int32ul, 0),
)
Partition = Struct(Padding(4), "type" / Int8ul, Padding(3), "start" / Int32ul, "sectors" / Int32ul)
DirectoryEntry = Struct(
    "stem" / Bytes(8),
    "extension" / Bytes(3),
    "attributes" / Int8ul,
    Padding(12),
    "date" / Default(Int16ul, 0x21),
    "cluster" / Int16ul,
    "size" / Int32ul,
)
ENTRY: int = DirectoryEntry.sizeof()


class Geometry(NamedTuple):
    sectors: int
    cluster_sectors: int
    root_entries: int
    fat_sectors: int
    media: int
    sector_size: int = SECTOR
    reserved: int = 1
    fats: int = 2

    def fat_offset(self, copy: int) -> int:
        return (self.reserved + copy * self.fat_sectors) * self.sector_size

    @property
    def cluster_size(self) -> int:
        return self.cluster_sectors * self.sector_size

    def cluster_offset(self, cluster: int) -> int:
        root_size = self.root_entries * ENTRY + -self.root_entries * ENTRY % self.sector_size
        return self.fat_offset(self.fats) + root_size + (cluster - FIRST_CLUSTER) * self.cluster_size

    @property
    def clusters(self) -> int:
        return (self.sectors * self.sector_size - self.cluster_offset(FIRST_CLUSTER)) // self.cluster_size


# The first disks do not describe themselves, and a booter's or a virus's code may lie over the fields of later ones.
FLOPPIES = {
    160: Geometry(320, 1, 64, 1, 0xFE),
    180: Geometry(360, 1, 64, 2, 0xFC),
    320: Geometry(640, 2, 112, 1, 0xFF),
    360: Geometry(720, 2, 112, 2, 0xFD),
    720: Geometry(1440, 2, 112, 3, 0xF9),
    1200: Geometry(2400, 1, 224, 7, 0xF9),
    1440: Geometry(2880, 1, 224, 9, 0xF0),
}


def _starts_fat(lead: bytes) -> bool:
    return lead[1:3] == b"\xff\xff" and lead[0] >= LOWEST_MEDIA


def _stated_geometry(span: Span, head: bytes) -> Geometry | None:
    if head[11:13] not in (b"\0\2", b"\0\4", b"\0\x08") or len(head) < SECTOR:  # spares most files the schema
        return None
    boot = parse(BootSector, head, "the boot sector")
    geometry = Geometry(boot.sectors or boot.many_sectors, *(boot[name] for name in Geometry._fields[1:]))
    if not all(geometry) or geometry.fats > 2 or geometry.media < LOWEST_MEDIA or geometry.fat_sectors > 256:
        return None
    has_fat = any(_starts_fat(span.read(geometry.fat_offset(copy), 3)) for copy in range(geometry.fats))
    return geometry if has_fat and 0 < geometry.clusters <= MOST_IN_FAT16 else None


def _geometry(span: Span, head: bytes) -> Geometry | None:
    if stated := _stated_geometry(span, head):
        return stated
    usual = FLOPPIES.get(span.size // 1024) if _starts_fat(head[SECTOR:]) else None
    return usual if usual and usual.media == head[SECTOR] else None


def find(probe: Probe) -> int | None:
    if _geometry(probe.span, probe.head):
        return 0
    if probe.head.startswith(BOOT_MARK, SECTOR - 2):
        for partition in parse(Partition[4], probe.head, "the partition table", PARTITION_TABLE):
            volume = window(probe.span, partition.start * SECTOR, probe.span.size)
            if partition.type in FAT_PARTITIONS and _stated_geometry(volume, volume.read(0, SECTOR)):
                return volume.start
    return None


class _Volume:
    def __init__(self, span: Span, geometry: Geometry) -> None:
        self._span, self._geometry = span, geometry
        self._last = FIRST_CLUSTER + geometry.clusters - 1
        self._tables = [self._read_table(copy) for copy in range(geometry.fats)]
        self._steps = 0

    def _read_table(self, copy: int) -> list[int]:
        geometry = self._geometry
        data = self._span.read(geometry.fat_offset(copy), geometry.fat_sectors * geometry.sector_size)
        if geometry.clusters > MOST_IN_FAT12:
            return list(words(data))
        pairs = (int.from_bytes(data[at : at + 3], "little") for at in range(0, min(len(data), 6144), 3))
        return [value for pair in pairs for value in (pair & 0xFFF, pair >> 12)]

    def _chain(self, table: list[int], cluster: int, most: int) -> list[int]:
        """It ends at an end mark, at anything else that is no cluster, and where it meets itself."""
        chain: dict[int, None] = {}
        while len(chain) < most and FIRST_CLUSTER <= cluster <= self._last and cluster not in chain:
            chain[cluster] = None
            cluster = table[cluster] if cluster < len(table) else 0
        self._steps += len(chain)
        limits.OVERLAP.check(self._steps // (len(self._tables) * self._last))
        return list(chain)

    def content(self, first: int, size: int) -> Span:
        """By the copy of the FAT that leads furthest."""
        cluster_size = self._geometry.cluster_size
        runs: list[list[int]] = []
        for cluster in max((self._chain(table, first, -(-size // cluster_size)) for table in self._tables), key=len):
            if runs and cluster == sum(runs[-1]):
                runs[-1][1] += 1
            else:
                runs.append([cluster, 1])
        parts = []
        for cluster, count in runs:
            parts.append(window(self._span, self._geometry.cluster_offset(cluster), count * cluster_size))
            if parts[-1].size < count * cluster_size:
                break
        return window(Joined(parts), 0, size)


class _Entry(NamedTuple):
    name: str
    is_folder: bool
    cluster: int
    size: int


def _entries(directory: bytes) -> Iterator[_Entry]:
    count = (directory[::ENTRY] + b"\0").index(0)
    for entry in parse_all(DirectoryEntry, directory[: count * ENTRY], "a directory"):
        if entry.stem[0] not in (DELETED, ord(".")) and not entry.attributes & LABEL:
            stem = bytes([DELETED]) + entry.stem[1:] if entry.stem[0] == 5 else entry.stem
            name = b".".join([stem.rstrip(), entry.extension.rstrip()]).rstrip(b".").decode("cp437")
            yield _Entry(name, bool(entry.attributes & FOLDER), entry.cluster, entry.size)


def members(span: Span, start: int) -> Listing:
    span = window(span, start, span.size)
    geometry = _geometry(span, span.read(0, 2 * SECTOR))
    if not geometry:
        raise FormatError("its boot sector is not valid")
    volume, seen = _Volume(span, geometry), {0}
    pending: list[tuple[str, Span]] = [
        ("", window(span, geometry.fat_offset(geometry.fats), geometry.root_entries * ENTRY))
    ]
    while pending:
        folder, directory = pending.pop()
        if not directory.size:
            yield FormatError(f"the directory {folder or '/'} is lost")
        for entry in _entries(directory.read(0, directory.size)):
            path = folder + entry.name
            if not entry.is_folder:
                yield Member(path, entry.size, volume.content(entry.cluster, entry.size))
            elif entry.cluster in seen:
                yield FormatError(f"the directory {path} leads back to another")
            else:
                seen.add(entry.cluster)
                limits.PATH_LENGTH.check(len(path))
                pending.append((f"{path}/", volume.content(entry.cluster, limits.ENTRIES.value * ENTRY)))


KIND = Kind("fat", find, members)


def write(files: Files, kilobytes: int = 360) -> bytes:
    """A floppy. The names must be DOS's."""
    geometry = FLOPPIES[kilobytes]
    table, area = [0xF00 | geometry.media, 0xFFF], bytearray()

    def store(data: bytes) -> int:
        first, count = len(table), -(-len(data) // geometry.cluster_size)
        table.extend([*range(first + 1, first + count), 0xFFF][:count])
        area.extend(data.ljust(count * geometry.cluster_size, b"\0"))
        return first if count else 0

    def directory(content: Files) -> bytes:
        entries = []
        for name, inside in by_first_name(content).items():
            data, attributes = (inside, 0x20) if isinstance(inside, bytes) else (directory(inside), FOLDER)
            stem, _, extension = name.upper().encode("cp437").partition(b".")
            entry = {"stem": stem.ljust(8), "extension": extension.ljust(3), "attributes": attributes}
            entries.append(
                DirectoryEntry.build(entry | {"cluster": store(data), "size": len(data) * (attributes != FOLDER)})
            )
        return b"".join(entries)

    root = directory(files).ljust(geometry.root_entries * ENTRY, b"\0")
    pairs = zip(table[::2], [*table[1::2], 0], strict=False)
    fat = b"".join((even | odd << 12).to_bytes(3, "little") for even, odd in pairs).ljust(
        geometry.fat_sectors * SECTOR, b"\0"
    )
    boot: bytes = BootSector.build(geometry._asdict()).ljust(SECTOR - 2, b"\0") + BOOT_MARK
    if len(table) > FIRST_CLUSTER + geometry.clusters:
        raise ValueError("the files do not fit on the disk")
    return (boot + fat * geometry.fats + root + area).ljust(geometry.sectors * SECTOR, b"\0")
