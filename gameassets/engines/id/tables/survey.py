"""Works out what each file of an id game is, and which tables open it."""

from dataclasses import dataclass, field

from formats.id import audio
from formats.id.chunks import ChunkFile
from formats.id.vswap import Vswap
from gameassets.assets import Problem
from gameassets.engines.base import Table
from gameassets.engines.id.tables.families import AUDIO, GRAPHICS, LEVELS, PAGES, Family
from gameassets.engines.id.tables.hosts import Hosts
from gameassets.engines.id.tables.pairing import ChunkPairing, LevelPairing, pair_chunks, pair_levels
from gameassets.engines.id.tables.palettes import Neighbours
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File

ART_SAMPLES = 48


@dataclass
class Survey:
    """In each list, a mod's files come before the originals."""

    hosts: Hosts
    graphics: list[ChunkPairing] = field(default_factory=list)
    audio: list[ChunkPairing] = field(default_factory=list)
    levels: list[LevelPairing] = field(default_factory=list)
    pages: list[tuple[str, Vswap]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def tables(self) -> list[Table]:
        return [
            table for pairings in (self.graphics, self.audio, self.levels) for one in pairings for table in one.tables
        ]

    def art(self) -> Neighbours:
        """A sample of the game's pixels: its walls, or failing that its pictures."""
        samples = []
        for _, vswap in self.pages[:1]:
            pages = [page for page in vswap.walls if vswap.readable(page)]
            samples += [vswap.page(page) for page in pages[:: len(pages) // ART_SAMPLES + 1]]
        for pairing in [] if samples else self.graphics[:1]:
            numbers = range(3, len(pairing.chunks), len(pairing.chunks) // ART_SAMPLES + 1)
            samples += [pairing.chunks.sized(n).data[:4096] for n in numbers if pairing.chunks.has_size(n)]
        return Neighbours(samples)


def _holds_sound(chunks: ChunkFile) -> bool:
    numbers = list(filter(chunks.readable, range(len(chunks))))[:3]
    return 2 * sum(audio.is_effect(chunks.sized(number).data, adlib=False) for number in numbers) > len(numbers)


def _why_unpaired(role: str, hosts: Hosts) -> str:
    if hosts.failures:
        file, failure = next(iter(hosts.failures.items()))
        return f"the tables that open it could not be read from {file.name}: {failure}"
    word = {GRAPHICS: "GA", AUDIO: "AUDIO", LEVELS: "MAP"}[role]
    holders = [host.name for host in hosts.loose() if word in host.name.upper() and not host.dictionaries]
    has_dictionary = any(host.dictionaries and word in host.name.upper() for host in hosts.loose())
    if (
        holders
        and role == GRAPHICS
        and not has_dictionary
        and not any(host.dictionaries for host in hosts.executables())
    ):
        return "its dictionary is missing or damaged; put the game's executable, or the DICT file, in the same folder"
    holders += [host.name for host in hosts.executables() if host.dictionaries or host.map_headers]
    if holders:
        return (
            f"it does not match the tables in {' or '.join(holders[:3])}, so it is damaged or from another release; "
            "use files of one release together"
        )
    if hosts.programs:
        return f"its tables are not in {hosts.programs[0].name}; put the game's own executable in the same folder"
    return (
        "the executable that holds its tables is missing; put the game's EXE file, or a mod's loose header, beside it"
    )


def _identify(found: Survey, file: File, role: str | None) -> bool:
    data = file.read()
    if role == PAGES:
        found.pages.append((file.name, Vswap(data)))
        return True
    if role in (LEVELS, None) and (levels := pair_levels(file.name, data, found.hosts)):
        found.levels.append(levels)
        return True
    if role != LEVELS and (chunks := pair_chunks(file.name, data, found.hosts, role != GRAPHICS)):
        is_audio = role == AUDIO or (role is None and _holds_sound(chunks.chunks))
        (found.audio if is_audio else found.graphics).append(chunks)
        return True
    return False


def survey(family: Family, programs_first: bool = False) -> Survey:
    found = Survey(Hosts(family.tables, family.programs, programs_first))
    unpaired = []
    for file, role in family.data.items():
        try:
            if not _identify(found, file, role) and role:
                unpaired.append((file, role))
        except GameAssetsError as error:
            if role or not isinstance(error, FormatError):
                found.problems.append(Problem(file.name, cause(error, file.name)))
    scripted = {file.name for file in family.scripted}
    found.graphics.sort(key=lambda pairing: (pairing.name not in scripted, not pairing.loose))
    found.audio.sort(key=lambda pairing: (pairing.name not in scripted, not pairing.loose))
    found.levels.sort(key=lambda pairing: (pairing.name not in scripted, not pairing.loose, -pairing.rank[0]))
    for file, failure in found.hosts.failures.items():
        if any(table.file == file.name for table in found.tables):
            message = f"{failure}; tables were taken from what is left of it, and may be incomplete"
            found.problems.append(Problem(file.name, message))
    for file, role in unpaired:
        # Beside a mod's own file, under another name, this is the original that it replaces.
        named = {other.name for other, its_role in family.data.items() if its_role == role}
        replaced = any(pairing.name not in named for pairing in getattr(found, role))
        found.problems.append(Problem(file.name, _why_unpaired(role, found.hosts), damage=not replaced))
    if not (found.graphics or found.audio or found.levels or found.pages or found.problems):
        largest = max(family.data, key=lambda file: file.size)
        found.problems.append(
            Problem(largest.name, "no table beside it opens it, so the game's data files may be missing")
        )
    return found
