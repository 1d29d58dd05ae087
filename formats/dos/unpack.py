"""From an executable to its load image, through however many packers."""

from typing import NamedTuple

from formats import limits
from formats.dos import exepack, lzexe, pklite
from formats.dos.mz import Program, read_program
from formats.errors import FormatError, LimitError

PACKERS = (lzexe, pklite, exepack)

# Packers that can only be named, by what they leave near the start of the file.
OTHER_PACKERS = {
    b"UPX!": "UPX",
    b"diet": "DIET",
    b"\x9d\x89dlz": "DIET",
    b"WWP ": "WWPACK",
    b"UC2X": "UCEXE",
    b"AIN2": "AINEXE",
    b"RNC\x01": "ProPack",
    b"RNC\x02": "ProPack",
}


class Unpacked(NamedTuple):
    image: bytes
    packers: tuple[str, ...]  # outermost first


def _unwrap(program: Program) -> tuple[str, Program] | None:
    for packer in PACKERS:
        if name := packer.signed(program):
            try:
                return name, packer.unpack(program)
            except FormatError as error:
                raise type(error)(f"it is packed with {name.upper()} and cannot be unpacked: {error}") from None
    for signature, name in OTHER_PACKERS.items():
        if signature in program.mark:
            raise FormatError(f"it is packed with {name}, which gameassets cannot undo; unpack it with another tool")
    for packer in PACKERS:
        if name := packer.suspected(program):
            try:
                return name, packer.unpack(program)
            except LimitError:
                raise
            except FormatError:
                continue  # an ordinary program may have the same entry point
    return None


def unpack(data: bytes) -> Unpacked:
    program = read_program(data)
    packers: list[str] = []
    while unwrapped := _unwrap(program):
        name, program = unwrapped
        packers.append(name)
        limits.TIMES_PACKED.check(len(packers))
    return Unpacked(program.image, tuple(packers))


def salvage(data: bytes) -> bytes:
    """The remains of a load image that does not unpack, for tables that can be proved on other data. May be empty."""
    program = read_program(data)
    return lzexe.salvage(program) if lzexe.signed(program) else b""
