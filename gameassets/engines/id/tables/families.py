"""What file names suggest about an id game. They choose what to test; the tests decide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from formats.huffman.id import DICTIONARY_FILE_SIZES, MAGIC
from formats.id import vswap
from gameassets.engines.programs import executables
from gameassets.errors import GameAssetsError
from gameassets.sources import File, Folder

GRAPHICS, AUDIO, LEVELS, PAGES = "graphics", "audio", "levels", "pages"
ROLES = {
    "EGAGRAPH": GRAPHICS, "CGAGRAPH": GRAPHICS, "VGAGRAPH": GRAPHICS, "AUDIO": AUDIO, "AUDIOT": AUDIO,
    "GAMEMAPS": LEVELS, "MAPTEMP": LEVELS, "VSWAP": PAGES,
}  # fmt: skip
DREAMS_ROLES = {"EGA": GRAPHICS, "CGA": GRAPHICS, "AUD": AUDIO, "MAP": LEVELS}
DREAMS_STEM, DREAMS_TAG = "KDREAMS", "KDR"
MISSION_PACKS, MISSION_BASE = ("SD1", "SD2", "SD3"), "SOD"
BACKUPS = ("BAK", "OLD", "ORG", "ORIG", "TMP")
LARGEST_TABLE = 256 * 1024
LARGEST_GUESS = 16 * 1024 * 1024  # of a file that only its extension ties to a game

TABLE_NAME = re.compile(r"HEAD|HED|HHD|DICT|DCT")
_SCRIPT_LINE = re.compile(
    rb"^[ \t]*%(?:[ecv]ga(?:head|graph|dict)|maphead|gamemaps|tileinfo|audio(?:hed|head|dict|dct)?|patchfile[ \t]+\S+)"
    rb"[ \t]+(?:\"([^\"\r\n]+)\"|(\S+))",
    re.IGNORECASE | re.MULTILINE,
)


class Family(NamedTuple):
    """The files that may belong to one game."""

    tag: str  # their extension
    data: dict[File, str | None]  # with the role that the name suggests
    tables: list[File]
    programs: list[File]
    scripts: dict[File, set[str]]  # with the files that each names, and that are not here
    scripted: list[File]  # those that a patch script names
    counts: list[File]  # GFXINFO
    properties: list[File]  # of tiles; a scripted one first


def _role(file: File) -> str | None:
    if file.stem == DREAMS_STEM:
        return DREAMS_ROLES.get(file.extension)
    return ROLES.get(file.stem) or (PAGES if vswap.matches(file.head) else None)


def _tag(file: File) -> str:
    return DREAMS_TAG if file.stem == DREAMS_STEM and file.extension in DREAMS_ROLES else file.extension


def _named_by(script: File) -> set[str]:
    """The files that a mod's CKPatch script names, in upper case."""
    try:
        lines = _SCRIPT_LINE.findall(script.read())
    except GameAssetsError:
        return set()  # only a hint
    return {re.split(r"[\\/]", (quoted or bare).decode("cp437"))[-1].upper() for quoted, bare in lines}


def is_early_keen(files: Iterable[File]) -> bool:
    """Keen 1-3, whose engine is another, though some file names and the patch scripts are alike."""
    return any(file.stem == "EGALATCH" for file in files)


def _anchors(files: list[File]) -> list[File]:
    """Evidence of an id game. Plenty of other programs have an AUDIO file, and Keen 1-3 have an EGAHEAD."""
    stems = {file.stem for file in files}
    named = [file for file in files if (file.stem in ROLES or file.stem == DREAMS_STEM) and _role(file)]
    if any(file.stem != "AUDIO" for file in named) or stems & {"AUDIOHED", "AUDIODCT"}:
        return named or files
    if stems & {"MAPHEAD", "VGAHEAD", "CGAHEAD", "EGAHEAD"} and not is_early_keen(files):
        return files
    pages = [file for file in files if vswap.begins_with_walls(file.head)]
    return pages + [file for file in named if re.fullmatch(r"CK[4-6]|ABS|C3D|ARM|APC", file.extension)]


def _property_files(own: list[File], folder: Folder) -> list[File]:
    """A TLI file's name does not say whose it is. Its size will."""
    candidates = [file for file in own if file.stem == "TILEINFO" or file.extension == "TLI"]
    candidates += [file for file in folder.files if file.extension == "TLI"]
    return [file for file in dict.fromkeys(candidates) if file.size <= LARGEST_TABLE]


def families(folder: Folder) -> Iterator[Family]:
    by_tag = defaultdict(list)
    for file in folder.files:
        if not file.head.startswith(MAGIC) and not file.head.startswith((b"\x89PNG", b"RIFF", b"BM", b"PK")):
            by_tag[_tag(file)].append(file)
    tags = [tag for tag, files in by_tag.items() if tag not in ("H", "C", "OBJ", "EQU", "ZIP") and _anchors(files)]
    tags = [tag for tag in tags if tag not in BACKUPS] or tags
    names = {file: _named_by(file) for file in folder.files if file.extension == "PAT" and file.size < LARGEST_TABLE}
    wanted = set().union(*names.values())
    scripted = [file for file in folder.files if file.name.upper() in wanted]
    scripts = {script: own - {file.name.upper() for file in scripted} for script, own in names.items()}
    # A script ties the files that it names together, whatever their extensions.
    owners = [tag for tag in tags if any(_tag(file) == tag and file.stem in ROLES for file in by_tag[tag])]
    tags = [tag for tag in tags if tag in owners or not owners or not set(by_tag[tag]) <= set(scripted)]
    if scripted and not tags and not is_early_keen(folder.files):
        tags = [_tag(max(scripted, key=lambda file: file.size))]
    programs = executables(folder.files) if tags else []
    for tag in tags:
        named = [file for file in scripted if _tag(file) == tag or _tag(file) not in tags]
        files = [file for file in dict.fromkeys(named + by_tag[tag]) if file not in programs]
        if tag in MISSION_PACKS:
            stems = {file.stem for file in files}
            files += [file for file in by_tag.get(MISSION_BASE, ()) if file.stem not in stems]
        data = {
            file: _role(file)
            for file in files
            if _role(file) or (64 < file.size <= LARGEST_GUESS and not TABLE_NAME.search(file.stem))
        }
        others = [file for file in folder.files if TABLE_NAME.search(file.stem) or file.size in DICTIONARY_FILE_SIZES]
        tables = [file for file in dict.fromkeys(files + others) if file.size <= LARGEST_TABLE and not _role(file)]
        if data:
            counts = [file for file in files if file.stem.startswith("GFXINFO") and file.size <= LARGEST_TABLE]
            properties = _property_files(files, folder)
            yield Family(tag, data, tables, programs, scripts if named else {}, named, counts, properties)
