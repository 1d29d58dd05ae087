"""Wasteland: a file or two for each kind of asset."""

from collections.abc import Iterator
from contextlib import suppress

from formats.dos.unpack import unpack
from formats.wasteland import executable
from gameassets.engines.base import Match
from gameassets.engines.programs import executables
from gameassets.engines.wasteland.files import COMMON_NAMES, DISKS, OWN_NAMES
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder


def _is_evidence(file: File) -> bool:
    name = file.name.upper()
    return (
        name in OWN_NAMES
        or (name in DISKS and file.head.startswith(b"msq"))
        or (name == "TITLE.PIC" and file.size == 288 * 128 // 2)
        or (name == "CURS" and file.size % 256 == 0 < file.size)
    )


def _is_the_program(file: File | None) -> bool:
    """The dearest test, so the last: many programs are called wl.exe."""
    with suppress(GameAssetsError):
        return file is not None and executable.is_known_build(unpack(file.read()).image)
    return False


def recognise(folder: Folder) -> Iterator[Match]:
    files = {file.name.upper(): file for file in folder.files if file.name.upper() in OWN_NAMES + COMMON_NAMES}
    if any(map(_is_evidence, files.values())) or _is_the_program(files.get("WL.EXE")):
        from gameassets.engines.wasteland.opening import match

        yield match(files, executables(folder.files))
