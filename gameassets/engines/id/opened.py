"""A game whose files are paired with their tables: what extracting, explaining and putting back all start from."""

from dataclasses import dataclass

from formats.id.chunks import ChunkFile
from formats.id.maps import MapFile
from formats.id.vswap import Vswap
from gameassets.assets import Problem
from gameassets.engines.base import Options, Table
from gameassets.engines.id.audio_layout import AudioLayout
from gameassets.engines.id.colours import Colours
from gameassets.engines.id.layout import Layout
from gameassets.engines.id.tables.families import Family
from gameassets.engines.id.tables.headers import ChunkHeader
from gameassets.engines.id.tables.hosts import Hosts
from gameassets.engines.id.titles import Known


@dataclass(frozen=True, eq=False, repr=False)
class DataSet:
    name: str  # of its file
    group: str  # of its assets; empty for the first set of a kind


@dataclass(frozen=True, eq=False, repr=False)
class ChunkSet(DataSet):
    chunks: ChunkFile
    header: ChunkHeader
    tables: list[Table]  # where its header lies, then its dictionary if a file holds one


@dataclass(frozen=True, eq=False, repr=False)
class GraphicsSet(ChunkSet):
    layout: Layout
    palette: bytes


@dataclass(frozen=True, eq=False, repr=False)
class AudioSet(ChunkSet):
    layout: AudioLayout


@dataclass(frozen=True, eq=False, repr=False)
class LevelSet(DataSet):
    maps: MapFile
    tables: list[Table]  # as in a ChunkSet; none if the levels were found without their header
    properties: bytes  # a mod's TLI file, or what follows the header: tile properties, in games that have them
    palette: bytes


@dataclass(frozen=True, eq=False, repr=False)
class PageSet(DataSet):
    vswap: Vswap
    palette: bytes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class OpenedGame:
    """In each list of sets, the one that the game plays comes first."""

    family: Family
    known: Known
    options: Options
    wolfenstein: bool  # the engine: VGA art, walls and objects, faster music
    graphics: list[GraphicsSet]
    audio: list[AudioSet]
    levels: list[LevelSet]
    pages: list[PageSet]
    colours: Colours
    hosts: Hosts  # the files that tables lie in
    tables: list[Table]
    problems: list[Problem]
    used: set[str]  # files that were read besides the sets and their tables
