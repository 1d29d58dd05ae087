"""The tables of one executable, each proved on a file beside it."""

from dataclasses import dataclass, field

from formats.huffman.id import DICTIONARY_SIZE
from formats.palettes import VGA_SIZE
from gameassets.engines.base import Table
from gameassets.engines.id.tables.dictionaries import without_straddlers
from gameassets.engines.id.tables.families import Family, families
from gameassets.engines.id.tables.hosts import Executable
from gameassets.engines.id.tables.palettes import find_palette
from gameassets.engines.id.tables.survey import survey
from gameassets.sources import File, Folder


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


def locate_in(folder: Folder, file: File) -> Located:
    executable = Executable(file.name, file.read())
    names: dict[Table, str] = {}
    for family in families(folder):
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
