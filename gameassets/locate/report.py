"""The `locate` and `unpack` functions of the library."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from formats.dos import unpack as packers
from formats.huffman.id import DICTIONARY_SIZE
from formats.palettes import VGA_SIZE
from gameassets.errors import reading
from gameassets.locate.dictionaries import without_straddlers
from gameassets.locate.hosts import Executable, Table
from gameassets.locate.names import Family, families
from gameassets.locate.palettes import find_palette
from gameassets.locate.survey import survey
from gameassets.sources import list_folder, open_file


@dataclass(frozen=True)
class Located:
    packer: str | None  # outermost first, joined by " + "
    tables: list[Table]
    files: dict[str, bytes] = field(repr=False)  # each table under its usual name


def _prove(executable: Executable, family: Family) -> dict[Table, str]:
    """The executable's tables that serve this family's files, each with its usual name."""
    found = survey(family, programs_first=True)
    names: dict[Table, str] = {}
    for pairing in found.graphics:
        mode = next((mode for mode in ("CGA", "VGA") if mode in pairing.name.upper()), "EGA")
        names |= dict(zip(pairing.tables, (f"{mode}HEAD", f"{mode}DICT"), strict=False))
    for pairing in found.audio:
        names |= dict(zip(pairing.tables, ("AUDIOHED", "AUDIODCT"), strict=False))
    for levels in found.levels:
        names |= dict(zip(levels.tables, ("MAPHEAD", "MAPDICT"), strict=False))
    coloured = [name for name, _ in found.pages] + [one.name for one in found.graphics if "VGA" in one.name.upper()]
    if coloured and (offset := find_palette(executable.data, found.art())) is not None:
        names[Table("palette", executable.name, offset, VGA_SIZE, coloured[0])] = "GAMEPAL"
    return {table: f"{name}.{family.tag}".rstrip(".") for table, name in names.items() if table.file == executable.name}


def locate(path: str | os.PathLike[str]) -> Located:
    """The tables inside an executable. The data files beside it tell what each is for."""
    file = open_file(Path(path))
    executable = Executable(file.name, file.read())
    names: dict[Table, str] = {}
    for family in families(list_folder(file.path.parent)[0]):
        names |= _prove(executable, family._replace(programs=[file]))
    return _with_other_dictionaries(executable, names)


def locate_alone(name: str, data: bytes) -> Located:
    """With no data files to prove anything on, only dictionaries can be found."""
    return _with_other_dictionaries(Executable(name, data), {})


def _with_other_dictionaries(executable: Executable, names: dict[Table, str]) -> Located:
    proved = {table.offset for table in names if table.kind == "dictionary"}
    for offset in without_straddlers(executable.dictionaries, proved):
        if offset not in proved:
            names[Table("dictionary", executable.name, offset, DICTIONARY_SIZE, None)] = f"DICT-{offset}.BIN"
    tables = sorted(names, key=lambda table: table.offset)
    files = {names[table]: executable.data[table.offset : table.offset + table.size] for table in tables}
    return Located(" + ".join(executable.packers) or None, tables, files)


def unpack(path: str | os.PathLike[str]) -> bytes:
    """An executable's load image, with every packer undone."""
    data = open_file(Path(path)).read()
    with reading(path):
        return packers.unpack(data).image
