"""Works out what each file of an id game is, and which tables open it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from formats.id import audio
from formats.id.chunks import ChunkFile
from formats.id.maps import SIGNATURE
from formats.id.vswap import Vswap
from gameassets.assets import Problem
from gameassets.engines.base import Table
from gameassets.engines.id import layout
from gameassets.engines.id.tables.chunk_pairing import ChunkPairing, pair_chunks
from gameassets.engines.id.tables.families import AUDIO, GRAPHICS, LEVELS, PAGES, ROLES, TABLE_NAME, Family
from gameassets.engines.id.tables.hosts import Hosts
from gameassets.engines.id.tables.level_pairing import LevelPairing, mended, pair_levels, without_header
from gameassets.engines.id.tables.palettes import Neighbours
from gameassets.errors import FormatError, GameAssetsError, cause
from gameassets.sources import File

ART_SAMPLES = 48
WELL = 0.5  # a set of which less decodes comes after those that do better


@dataclass
class Survey:
    """In each list, the set that the game plays comes first."""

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
    named = [host for host in hosts.loose() if word in host.name.upper() and TABLE_NAME.search(host.name.upper())]
    holders = [host.name for host in named if not host.dictionaries]
    has_dictionary = any(host.dictionaries for host in named)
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
    """Evidence: the tables under which the file decodes. Its name only says which kinds to try."""
    data = file.read()
    if role == PAGES:
        found.pages.append((file.name, Vswap(data)))
        return True
    if role in (LEVELS, None) and (levels := pair_levels(file.name, data, found.hosts)):
        found.levels.append(levels)
        return True
    if role != LEVELS and (chunks := pair_chunks(file.name, data, found.hosts, may_be_stored=role != GRAPHICS)):
        is_audio = role == AUDIO or (role is None and _holds_sound(chunks.chunks))
        (found.audio if is_audio else found.graphics).append(chunks)
        return True
    if (role == LEVELS or data.startswith(SIGNATURE)) and (levels := without_header(file.name, data)):
        found.levels.append(levels)
        return True
    return False


def _identify_all(found: Survey, family: Family) -> dict[File, str]:
    """Returns the files that no table opens, though their names promise a role."""
    unpaired = {}
    for file, role in family.data.items():
        try:
            if not _identify(found, file, role) and role:
                unpaired[file] = role
        except GameAssetsError as error:
            if role or not isinstance(error, FormatError):
                found.problems.append(Problem(file.name, cause(error, file.name)))
    return unpaired


def _mend_map_headers(found: Survey) -> None:
    for index, one in enumerate(found.levels):
        with suppress(FormatError):  # then the levels that are lost say so themselves
            if better := mended(one):
                found.levels[index] = better
                slots = tuple(slot for slot, offset in one.maps.offsets.items() if offset != better.maps.offsets[slot])
                message = f"found, but not where {one.tables[0].file} says, so that is damaged or of another release"
                found.problems.append(Problem(one.name, message, slots))


def _drop_foreign_graphics(found: Survey) -> None:
    """A port keeps its own files beside the game's. Evidence: whole chunks that fit their table in no mode."""
    if len(found.graphics) < 2:
        return
    foreign = [one for one in found.graphics if layout.is_foreign(one.chunks, one.name)]
    for one in foreign if len(foreign) < len(found.graphics) else ():
        found.graphics.remove(one)
        message = "its pictures are not EGA, CGA or VGA ones of the sizes that its table gives, so it is not read"
        found.problems.append(Problem(one.name, message, damage=False))


def _rank(found: Survey, family: Family) -> None:
    """Evidence, the strongest first: a mod's script names it; it decodes well; its header is loose, as a mod's is;
    it suits the engine; it has the standard name.
    """
    scripted = {file.name for file in family.scripted}
    standard = {file.name for file in family.data if file.stem in ROLES}

    def merit(one: ChunkPairing | LevelPairing) -> tuple[bool | float, ...]:
        # Walls and sprites in pages go with VGA pictures, and the editor's MAPTEMP yields to the game's file.
        suits = "VGA" in one.name.upper() if found.pages else False
        finished = not one.name.upper().startswith("MAPTEMP")
        well = one.share >= WELL and bool(one.tables)
        return one.name in scripted, well, one.loose, suits, one.name in standard, one.share, finished

    found.graphics.sort(key=merit, reverse=True)
    found.audio.sort(key=merit, reverse=True)
    found.levels.sort(key=merit, reverse=True)
    found.pages.sort(key=lambda pages: pages[0] not in standard)


def _report_salvage(found: Survey) -> None:
    for file, failure in found.hosts.failures.items():
        if any(table.file == file.name for table in found.tables):
            message = f"{failure}; tables were taken from what is left of it, and may be incomplete"
            found.problems.append(Problem(file.name, message))


def _report_missing_headers(found: Survey, family: Family) -> None:
    """That is no damage, unless the game's own header is there and is of no use."""
    used = {table.file for table in found.tables}
    idle = [
        file.name
        for file in family.tables
        if (file.stem, file.extension) == ("MAPHEAD", family.tag) and file.name not in used
    ]
    for one in found.levels:
        if not one.tables:
            lack = f"it does not match {idle[0]}, so its levels" if idle else "its levels"
            message = f"{lack} were found without their header, and are numbered in the order of the file"
            found.problems.append(Problem(one.name, message, damage=bool(idle)))


def _report_unpaired(found: Survey, family: Family, unpaired: dict[File, str]) -> None:
    sets: dict[str, Sequence[ChunkPairing | LevelPairing]]
    sets = {GRAPHICS: found.graphics, AUDIO: found.audio, LEVELS: found.levels}
    for file, role in unpaired.items():
        # Beside a mod's own file, under another name, this is the original that it replaces.
        named = {other.name for other, its_role in family.data.items() if its_role == role}
        replaced = any(pairing.name not in named for pairing in sets[role])
        found.problems.append(Problem(file.name, _why_unpaired(role, found.hosts), damage=not replaced))
    if not (found.graphics or found.audio or found.levels or found.pages or found.problems):
        largest = max(family.data, key=lambda file: file.size)
        message = "no table beside it opens it, so the game's data files may be missing"
        found.problems.append(Problem(largest.name, message))


def survey(family: Family, *, programs_first: bool = False) -> Survey:
    found = Survey(Hosts(family.tables, family.programs, programs_first=programs_first))
    unpaired = _identify_all(found, family)
    _drop_foreign_graphics(found)
    _rank(found, family)
    _mend_map_headers(found)
    _report_salvage(found)
    _report_missing_headers(found, family)
    _report_unpaired(found, family, unpaired)
    return found
