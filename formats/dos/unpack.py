"""From an executable to its load image, through however many packers."""

from collections.abc import Mapping
from typing import NamedTuple

from formats import limits
from formats.dos import exepack, lzexe, pklite
from formats.dos.mz import Program, read_program, read_surroundings, with_image, write_program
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


def _unwrap_all(data: bytes) -> tuple[Program, tuple[str, ...]]:
    program = read_program(data)
    packers: list[str] = []
    while unwrapped := _unwrap(program):
        name, program = unwrapped
        packers.append(name)
        limits.TIMES_PACKED.check(len(packers))
    return program, tuple(packers)


def unpack(data: bytes) -> Unpacked:
    program, packers = _unwrap_all(data)
    return Unpacked(program.image, packers)


def runnable(data: bytes, changes: Mapping[int, bytes] | None = None) -> bytes:
    """The executable unpacked, as a file that DOS starts. `changes` replace bytes of its load image, by offset."""
    program, packers = _unwrap_all(data)
    image = bytearray(program.image)
    for offset, new in (changes or {}).items():
        if offset + len(new) > len(image):
            raise FormatError("a table reaches past the end of its load image")
        image[offset : offset + len(new)] = new
    if not packers:
        return with_image(data, bytes(image))
    return write_program(program._replace(image=bytes(image)), read_surroundings(data))


def salvage(data: bytes) -> bytes:
    """The remains of a load image that does not unpack, for tables that can be proved on other data. May be empty."""
    program = read_program(data)
    return lzexe.salvage(program) if lzexe.signed(program) else b""
