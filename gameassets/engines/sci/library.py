"""A game's resources, from all its containers and patch files, and the version that they show."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from formats.sci import codecs, types, volumes
from formats.sci.cel_runs import Display
from formats.sci.types import Key
from gameassets.assets import Problem, Source
from gameassets.engines.base import Contents, problem
from gameassets.engines.sci import versions
from gameassets.engines.sci.game_files import GameFiles
from gameassets.engines.sci.live_records import Container, Stored, label, read_container
from gameassets.engines.sci.pairs import pairs
from gameassets.errors import FormatError, GameAssetsError
from gameassets.sources import File

SAMPLES = 8
READ_AGAIN = ("text", "message", "script", "heap")  # to judge the encoding of the whole game, so they are kept
_DISPLAYS = {"16": Display.EGA, "32": Display.AMIGA, "64": Display.AMIGA_64, "56": Display.VGA}


class Resource(NamedTuple):
    key: Key
    type: str
    source: Source
    read: Callable[[], bytes]

    @property
    def is_patch(self) -> bool:
        return self.source.offset is None


def _decompress(stored: Stored, methods: dict[int, codecs.Codec]) -> bytes:
    if not stored.whole:
        raise FormatError("lost: it runs past the end of the file, which may have been cut short")
    record = stored.record
    return codecs.decompress(methods, record.method, stored.payload, record.size)


def _choose_methods(records: list[Stored]) -> dict[int, codecs.Codec] | None:
    """Methods 1 and 2 changed meaning with SCI1: keep the column that yields the declared sizes. None: no telling."""
    ambiguous = [stored for stored in records if stored.record.method in (1, 2)]
    if not ambiguous:
        return codecs.SCI1_METHODS if any(stored.record.method in (3, 4) for stored in records) else None

    def successes(methods: dict[int, codecs.Codec]) -> int:
        count = 0
        for stored in ambiguous[:: len(ambiguous) // SAMPLES + 1]:
            try:
                _decompress(stored, methods)
            except FormatError:
                continue
            count += 1
        return count

    return max((codecs.SCI0_METHODS, codecs.SCI1_METHODS), key=successes)


def _read_containers(files: list[File], contents: Contents) -> list[Container]:
    found = []
    for pair in pairs(files, contents):
        try:
            found.append(read_container(*pair))
        except FormatError as error:
            contents.problems.append(Problem(pair.name, str(error)))
    contents.problems += (one for container in found for one in container.problems)
    return found


def _is_renumbered(main: Container, files: GameFiles) -> bool:
    """SCI2.1 gave the types new numbers, and left out the flag that they had."""
    if main.layout is None:
        return any(file.head[:1] < bytes([types.TYPE_FLAG]) for file in files.patches if file.extension == "MSG")
    if main.layout.header is not volumes.Sci32Header:
        return False
    flagged = any(one.volume.data[one.record.offset] & types.TYPE_FLAG for one in main.records.values())
    return not flagged or any(file.stem == "RESSCI" for file in files.containers)


def _body(file: File, start: int) -> bytes:
    return file.read()[start:]


class Library:
    def __init__(self, files: GameFiles, contents: Contents) -> None:
        containers = _read_containers(files.containers, contents)
        main = next((container for container in containers if container.layout), Container(None, None, {}, []))
        self.layouts = {"map": main.map_layout, "volumes": main.layout and main.layout.name}
        renumbered = _is_renumbered(main, files)
        self._names = types.NAMES_SCI21 if renumbered and main.layout else types.NAMES
        self.resources: dict[Key, Resource] = {}
        self._copies: dict[Key, list[Resource]] = {}
        methods = _choose_methods(list(main.records.values())) if main.layout is volumes.EARLY else codecs.SCI1_METHODS
        self._add_stored(containers, methods or codecs.SCI0_METHODS, contents)

        # Beside a volume, patches come after the version is settled, so that a foreign one cannot sway it.
        if self.resources:
            after_sci01 = methods is codecs.SCI1_METHODS or main.map_layout not in (None, "SCI0")
            self.version, self.display = self._detect(main, renumbered=renumbered, after_sci01=after_sci01)
            self._add_patches(sorted(files.patches, key=self._suits_display), contents)
        else:
            self._add_patches(files.patches, contents)
            after_sci01 = any(file.stem.isdigit() for file in files.patches)
            self.version, self.display = self._detect(main, renumbered=renumbered, after_sci01=after_sci01)
        self.resources = dict(sorted(self.resources.items()))

    @property
    def early(self) -> bool:
        return self.version in ("SCI0", "SCI01")

    @property
    def sci32(self) -> bool:
        return self.version in ("SCI2", "SCI2.1", "SCI3")

    @property
    def home_of_strings(self) -> str:
        """The type of resource in which scripts keep theirs."""
        return "heap" if self.version in ("SCI1.1", "SCI2", "SCI2.1") else "script"

    def _add(self, key: Key, name: str, file: str, offset: int | None, read: Callable[[], bytes]) -> None:
        source = Source(file, label(key, {key.type: name}), offset)
        self.resources[key] = Resource(key, name, source, cache(read) if name in READ_AGAIN else read)
        self._copies.setdefault(key, []).append(self.resources[key])

    def _add_stored(self, containers: list[Container], methods: dict[int, codecs.Codec], contents: Contents) -> None:
        live: dict[Key, Stored] = {}
        for key, stored in (item for container in containers for item in container.records.items()):
            name = self._names.get(key.type, f"type{key.type}")
            if key in live and name != "map" and live[key].payload != stored.payload:  # each disc has its own maps
                message = f"it is passed over for another version in {stored.volume.name}"
                contents.problems.append(problem(self.resources[key].source, message, damage=False))
            live[key] = stored
            self._add(key, name, *stored.volume.place(stored.record.offset), partial(_decompress, stored, methods))

    def _suits_display(self, file: File) -> bool:
        """Some releases carry their art for two displays, as 1.V16 and 1.V56."""
        return not file.stem.isdigit() or _DISPLAYS.get(file.extension[1:], self.display) is self.display

    def _add_patches(self, files: list[File], contents: Contents) -> None:
        for file in files:
            key = types.key_of_patch(file.base_name)
            if key is None or (not file.head and contents.read(file) is None):
                continue
            try:
                start = types.body_start(file.head, file.size, key)
            except FormatError as error:
                contents.problems.append(Problem(file.name, f"it is passed over: {error}", damage=False))
                continue
            if (earlier := self.resources.get(key)) and earlier.is_patch:
                message = f"it is passed over for {file.name}"
                contents.problems.append(Problem(earlier.source.file, message, damage=False))
            self._add(key, types.NAMES[key.type], file.name, None, partial(_body, file, start))

    def of_type(self, type: str) -> list[Resource]:
        return [resource for resource in self.resources.values() if resource.type == type]

    def numbers(self, type: str) -> list[int]:
        return [resource.key.number for resource in self.of_type(type)]

    def copies(self, type: str, number: int) -> list[Resource]:
        """From each container and patch file that has it; the last is the one that counts."""
        return self._copies.get(Key(types.NUMBERS[type], number), [])

    def read(self, type: str, number: int) -> bytes:
        """A resource that others depend on; empty if it is missing or bad, which its own task reports."""
        try:
            resource = self.resources.get(Key(types.NUMBERS[type], number))
            return resource.read() if resource else b""
        except GameAssetsError:
            return b""

    def extra_header(self, resource: Resource) -> int:
        headers = types.LONG_HEADERS_SCI32 if self.sci32 else types.LONG_HEADERS if self.version == "SCI1.1" else {}
        return headers.get(resource.type, 0)

    def as_patch(self, resource: Resource, data: bytes) -> bytes:
        """With the header that this game's interpreter expects."""
        return types.write_patch(data, resource.key.type, self.extra_header(resource))

    def _sample(self, type: str) -> list[bytes]:
        numbers = self.numbers(type)
        return [data for number in numbers[:: len(numbers) // SAMPLES + 1] if (data := self.read(type, number))]

    def _detect(self, main: Container, *, renumbered: bool, after_sci01: bool) -> versions.Version:
        words = self.read("vocab", versions.NEW_WORDS)
        clues = versions.Clues(main.layout, renumbered, after_sci01, bool(self.numbers("heap")), words)
        return versions.detect(clues, self._sample)
