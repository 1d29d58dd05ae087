"""The files of a game's folder that nothing used."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from formats.dos.mz import MAGICS
from gameassets import engines
from gameassets.assets import Unread
from gameassets.engines import single
from gameassets.engines.base import Contents, Match, Options
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder
from gameassets.sources.kinds import identify

MOST_BELOW = 10_000  # files of subfolders that are looked at; a game may lie at the top of a whole disk

# Programs, manuals, settings, what later systems leave, source code, and archives, which are searched by themselves.
NOT_GAME_DATA = {
    "BAT", "CMD", "COM", "DLL", "DRV", "EXE", "OVL", "SH", "SYS",
    "1ST", "ANS", "DIZ", "DOC", "FRM", "HLP", "HTM", "HTML", "MD", "ME", "NFO", "NOW", "PDF", "RTF", "TXT", "WRI",
    "CFG", "CONF", "INF", "INI", "JSON", "LOG", "PAT", "PIF", "TOML", "XML", "YML",
    "BAK", "BMP", "DB", "DS_STORE", "GITATTRIBUTES", "GITIGNORE", "ICO", "JPEG", "JPG", "LNK", "PNG", "URL",
    "ASM", "BAS", "C", "CPP", "CS", "DEF", "GO", "H", "INC", "JAVA", "JS", "PAS", "PY", "RS", "SC", "SCO", "TS",
    "7Z", "ARJ", "CUE", "GZ", "LHA", "LZH", "RAR", "TAR", "TGZ", "ZIP",
}  # fmt: skip
NOT_GAME_STEMS = ("CONFIG", "COPYING", "CTLPANEL", "LICENCE", "LICENSE", "README", "SAVED", "SAVEGAM", "SCORES")
# What lies beside most of Sierra's games: the installer's script, the release's number, saved games.
NOT_GAME_NAMES = re.compile(r"INSTALL\.SCR|VERSION|\w+(?<!M)SG\.(DIR|\d{3})", re.IGNORECASE)


def _looks_like_game_data(file: File) -> bool:
    if file.extension in NOT_GAME_DATA or file.stem.lstrip(".") in NOT_GAME_DATA:
        return False
    if file.stem.startswith(NOT_GAME_STEMS) or NOT_GAME_NAMES.fullmatch(file.base_name):
        return False
    if not file.size or file.head.startswith(MAGICS):
        return False
    return not identify(file)  # an archive is searched by itself


def _used(contents: Contents) -> set[str]:
    """A file counts as read only if the engine says so: by a task, by a table, or in `used`."""
    return contents.used | {task.source.file for task in contents.tasks} | {table.file for table in contents.tables}


@lru_cache(maxsize=1)
def _used_in(folder: Folder) -> set[str]:
    """What all the games of a folder read. Each of them asks in turn, so the last answer is kept."""
    used: set[str] = set()
    for match in engines.recognise(folder):
        with suppress(GameAssetsError):  # that game's own result says why
            used |= _used(match.open(Options()))
    return used


def _without_neighbours(files: list[File], match: Match, folder: Folder) -> list[File]:
    """Less the executables and tables that another game of the folder reads."""
    neighbours = [other for other in engines.recognise(folder) if other.files != match.files] if files else []
    if all(set(other.helpers).isdisjoint(files) for other in neighbours):
        return files
    return [file for file in files if file.name not in _used_in(folder)]


def _below(folder: Folder) -> list[File]:
    """The files of the subfolders, but for those that hold a game of their own or lie below one."""
    by_parent: dict[str, list[File]] = defaultdict(list)
    for file in itertools.islice(folder.list_below(), MOST_BELOW):
        by_parent[file.name.rpartition("/")[0]].append(file)
    games: list[str] = []
    found: list[File] = []
    for parent, files in sorted(by_parent.items()):
        if parent.startswith(tuple(games)):
            continue
        own = tuple(replace(file, name=file.base_name) for file in files)
        if engines.recognise(Folder(parent, f"{folder.location}/{parent}", own)):
            games.append(f"{parent}/")
        else:
            found += sorted(files, key=lambda file: file.name)
    return found


def unread(
    files: Iterable[File], contents: Contents, match: Match | None = None, folder: Folder | None = None
) -> list[Unread]:
    used = _used(contents)
    left = {file.name: file for file in files if file.name not in used}
    if match and folder and match.engine != single.ENGINE:  # a lone compressed file has no folder of its own
        below = [file for file in _below(folder) if file.name not in used]
        left = {file.name: file for file in _without_neighbours(list(left.values()), match, folder) + below}
    return [Unread(file.name, file.size, _looks_like_game_data(file)) for _, file in sorted(left.items())]
