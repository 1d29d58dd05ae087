"""PC-Install's archive, which Apogee's later downloads hold as a `.SHR` file. It has no sizes and no checksums."""

from construct import Const, Default, Int8ul, Int16ul, Int32ul, Padding, Struct

from formats.archives.members import Files, Kind, Listing, Member, at_once
from formats.archives.probe import Probe
from formats.archives.spans import Span, window
from formats.errors import FormatError
from formats.lz import dcl
from formats.schema import DosString, parse

MARK, VOLUME_MARK = b"\x74\0", b"\x75\0"
LEAD = bytes(13) + MARK  # from the second byte; the first numbers a volume

ArchiveHeader = Struct(Padding(14), Const(MARK), "count" / Int16ul, "mark" / Default(Int16ul, MARK[0]), Padding(38))
MemberHeader = Struct(
    "name" / DosString(128),
    "attributes" / Default(Int8ul, 0x20),
    Padding(7),
    "packed_size" / Int32ul,
    "date" / Default(Int32ul, 0x21),
    "time" / Default(Int32ul, 0),
    Padding(20),
)
OldArchiveHeader = Struct(Padding(13), Const(MARK[:1]), "count" / Int16ul, Const(MARK[:1]), Padding(39))
OldMemberHeader = Struct("name" / DosString(14), Padding(6), "packed_size" / Int32ul, Padding(24))


def _is_old(head: bytes) -> bool:
    return head.startswith(LEAD[:-1]) and head.startswith(MARK, 16)


def find(probe: Probe) -> int | None:
    is_usual = probe.head.startswith(LEAD, 1) and probe.head.startswith((MARK, VOLUME_MARK), 18)
    return 0 if is_usual or _is_old(probe.head) else None


def members(span: Span, start: int) -> Listing:
    head = span.read(0, ArchiveHeader.sizeof())
    archive, member = (OldArchiveHeader, OldMemberHeader) if _is_old(head) else (ArchiveHeader, MemberHeader)
    at, count = archive.sizeof(), parse(archive, head, "its header").count
    for number in range(1, count + 1):
        what = f"the header of member {number} of {count}"
        header = parse(member, span.read(at, member.sizeof()), what)
        if not header.name or min(header.name) < " ":
            raise FormatError(f"{what} is not valid")
        at += member.sizeof()
        packed = window(span, at, header.packed_size)
        fault = FormatError("it is cut short") if packed.size < header.packed_size else None
        yield Member(header.name, None, packed, at_once(dcl.expand), fault=fault)
        at += header.packed_size


KIND = Kind("shr", find, members)


def write(files: Files, *, old: bool = False) -> bytes:
    archive, member = (OldArchiveHeader, OldMemberHeader) if old else (ArchiveHeader, MemberHeader)
    out = [archive.build({"count": len(files)})]
    for name, data in files.items():
        packed = dcl.compress(data) if data else b""
        out += [member.build({"name": name.replace("/", "\\"), "packed_size": len(packed)}), packed]
    return b"".join(out)
