"""A file as the tests of its content see it. What they share is read once."""

from functools import cached_property

from formats.archives.spans import Span
from formats.dos.mz import MAGICS, MzHeader
from formats.schema import parse

HEAD = 1024
LONGEST_STUB = 1 << 17
WINDOWS_RELOCATIONS = 0x40  # from this offset of the relocations on, a newer header follows DOS's
COM_MARK = b"'s SFX"  # near the start of a self-extractor that has no header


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
        runs = self.is_program or self.is_unix_program or COM_MARK in self.head[:64]
        return self.span.read(0, LONGEST_STUB) if runs else b""
