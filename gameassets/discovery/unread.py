"""The files of a game's folder that nothing used."""

from collections.abc import Iterable

from formats.dos.mz import MAGICS
from gameassets.assets import Unread
from gameassets.engines.base import Contents
from gameassets.sources import File

# Programs, manuals, settings, and what later systems leave in a folder.
NOT_GAME_DATA = {
    "BAT", "CMD", "COM", "DLL", "DRV", "EXE", "OVL", "SH", "SYS",
    "1ST", "DIZ", "DOC", "FRM", "HTM", "HTML", "MD", "ME", "NFO", "NOW", "PDF", "RTF", "TXT", "WRI",
    "CFG", "CONF", "INF", "INI", "JSON", "LOG", "PAT", "PIF", "TOML", "XML", "YML",
    "DB", "DS_STORE", "GITATTRIBUTES", "GITIGNORE", "ICO", "JPEG", "JPG", "LNK", "PNG", "URL",
}  # fmt: skip
NOT_GAME_STEMS = ("CONFIG", "COPYING", "LICENCE", "LICENSE", "README", "SAVEGAM")


def _looks_like_game_data(file: File) -> bool:
    if file.extension in NOT_GAME_DATA or file.stem.lstrip(".") in NOT_GAME_DATA:
        return False
    return bool(file.size) and not file.stem.startswith(NOT_GAME_STEMS) and not file.head.startswith(MAGICS)


def unread(files: Iterable[File], contents: Contents) -> list[Unread]:
    """A file counts as read only if the engine says so: by a task, by a table, or in `used`."""
    used = contents.used | {task.source.file for task in contents.tasks} | {table.file for table in contents.tables}
    return [Unread(file.name, file.size, _looks_like_game_data(file)) for file in files if file.name not in used]
