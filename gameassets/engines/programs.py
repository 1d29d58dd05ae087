"""The executables among a game's files."""

from collections.abc import Sequence

from formats.dos.mz import MAGICS
from gameassets.sources import File


def executables(files: Sequence[File]) -> list[File]:
    """By their mark, whatever their name. The game is more often the large one."""
    found = (file for file in files if file.head[:2] in MAGICS or file.extension == "EXE")
    return sorted(found, key=lambda file: -file.size)
