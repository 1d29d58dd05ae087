"""Archives that are known by their mark but not opened, each with what the user can do about it."""

import re
from typing import NamedTuple

from formats.archives.members import Kind, Listing, UnsupportedError
from formats.archives.probe import Probe
from formats.archives.spans import Span

LONGEST_WINDOWS_STUB = 4 << 20
UNINSTALLER = b"InUn"  # at 0x30. Inno Setup leaves one beside what it installed, with the marks but no files


class Foreign(NamedTuple):
    what: str
    advice: str
    mark: bytes | None  # a pattern for the start of the file
    in_program: tuple[bytes, ...] = ()  # the marks of its self-extractor


BY_7ZIP, IN_DOSBOX = "unpack it first, with 7-Zip for example", "install the game first, in DOSBox if need be"
FOREIGN = (
    Foreign("a 7z archive", BY_7ZIP, rb"7z\xbc\xaf\x27\x1c", (b"7z\xbc\xaf\x27\x1c\0",)),
    Foreign("a RAR archive", BY_7ZIP, rb"Rar!\x1a\x07|RE~\^", (b"Rar!\x1a\x07\0", b"Rar!\x1a\x07\1\0")),
    Foreign(
        "an Inno Setup installer",
        "run it, or unpack it with innoextract",
        rb"idska(16|32)\x1a",
        (b"Inno Setup Setup Data", b"rDlPtS"),
    ),
    Foreign("an NSIS installer", "run it, or unpack it with 7-Zip", None, (b"\xef\xbe\xad\xdeNullsoftInst",)),
    Foreign("a Microsoft cabinet", BY_7ZIP, rb"MSCF\0\0\0\0"),
    Foreign("an InstallShield archive", IN_DOSBOX, rb"\x13\x5d\x65\x8c|ISc\("),
    Foreign("an ARC archive", "unpack it first, with unar for example", rb"\x1a[\x02-\x09][!-~]{1,8}\.[!-~]{1,3}\0"),
    Foreign("a ZOO archive", "unpack it first, with unar for example", rb"ZOO .{16}\xdc\xa7\xc4\xfd"),
    Foreign("an ACE archive", "unpack it first, with unace for example", rb".{7}\*\*ACE\*\*"),
    Foreign("a Zstandard file", "unpack it first, with zstd", rb"\x28\xb5\x2f\xfd"),
    Foreign("a file of Unix's compress", BY_7ZIP, rb"\x1f\x9d[\x8c-\x90]"),
    Foreign("a CHD disk image", "turn it into a plain image first, with chdman", rb"MComprHD"),
    Foreign("a Teledisk or ImageDisk image", "turn it into a plain image first", rb"(TD|td)\0.[\x0a-\x15]|IMD \d\.\d"),
)
_AT_START = re.compile(b"|".join(one.mark for one in FOREIGN if one.mark), re.DOTALL)


def _identify(probe: Probe) -> tuple[Foreign, int] | None:
    if _AT_START.match(probe.head):
        return next(one for one in FOREIGN if one.mark and re.match(one.mark, probe.head, re.DOTALL)), 0
    if not probe.is_program or probe.head.startswith(UNINSTALLER, 0x30):
        return None
    stub = probe.span.read(0, LONGEST_WINDOWS_STUB) if probe.is_windows_program else probe.stub
    found = [(one, at) for one in FOREIGN for mark in one.in_program if (at := stub.find(mark)) >= 0]
    return min(found, key=lambda pair: pair[1], default=None)


def find(probe: Probe) -> int | None:
    found = _identify(probe)
    return found[1] if found else None


def members(span: Span, start: int) -> Listing:
    if found := _identify(Probe(span)):
        yield UnsupportedError(f"it is {found[0].what}, which gameassets does not open; {found[0].advice}")


KIND = Kind("foreign", find, members)
