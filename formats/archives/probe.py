"""A file as the tests of its content see it. What they share is read once."""

from functools import cached_property

from formats.archives.spans import Span
from formats.dos.mz import MAGICS, PAGE, MzHeader
from formats.schema import parse

HEAD = 1024
USUAL_STUB, LONGEST_STUB = 1 << 17, 1 << 20
WINDOWS_RELOCATIONS = 0x40  # from this offset of the relocations on, a newer header follows DOS's
COM_MARK = b"'s SFX"  # near the start of a self-extractor that has no header
PACKER_MARKS = (b"SFX", b"RJSX", b"PKWARE")


class Probe:
    def __init__(self, span: Span, *, packed: bool = False) -> None:
        self.span = span
        self.packed = packed  # whether all before an offset must be decoded to read there
        self.head = span.read(0, HEAD)

    @cached_property
    def is_program(self) -> bool:
        return self.head.startswith(MAGICS) and len(self.head) >= MzHeader.sizeof()

    @cached_property
    def is_windows_program(self) -> bool:
        return self.is_program and parse(MzHeader, self.head, "the header").relocation_offset >= WINDOWS_RELOCATIONS

    @cached_property
    def is_unix_program(self) -> bool:
        """GOG's installers for Linux are a script with a zip at its end."""
        return self.head.startswith((b"\x7fELF", b"#!/"))

    @cached_property
    def stub(self) -> bytes:
        """Of a program, the part in which a self-extractor's archive would start. Of other files, nothing."""
        if not self.is_program:
            return self.span.read(0, USUAL_STUB) if self.is_unix_program or COM_MARK in self.head[:64] else b""
        header = parse(MzHeader, self.head, "the header")
        end = header.pages * PAGE - -header.last_page_bytes % PAGE
        if self.packed and end == self.span.size and not any(mark in self.head for mark in PACKER_MARKS):
            return b""  # nothing follows the program, which spares most of them being decoded
        is_long = USUAL_STUB - HEAD < end < LONGEST_STUB and end < self.span.size
        return self.span.read(0, end + 4 * HEAD if is_long else USUAL_STUB)
