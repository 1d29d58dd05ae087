"""A game's resources, from all its containers and patch files, and the version that they show."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from formats.sci import codecs, pictures, texts, types, views, volumes
from formats.sci.types import Key
from gameassets.assets import Problem, Source
from gameassets.engines.base import Contents
from gameassets.engines.sci.catalogue import Container, Stored, Volume, label, read_container
from gameassets.errors import FormatError, GameAssetsError
from gameassets.sources import File

SAMPLES = 8


class Resource(NamedTuple):
    key: Key
    type: str
    source: Source
    read: Callable[[], bytes]


def _pairs(files: list[File], contents: Contents) -> Iterator[tuple[Volume | None, dict[int, Volume]]]:
    """Each map with its volumes. Either may be missing."""
    loaded = {file.name.upper(): Volume(file.name, data) for file in files if (data := contents.read(file)) is not None}
    numbered = {
        int(name[-3:]): file for name, file in loaded.items() if name.startswith("RESOURCE.") and name[-3:].isdigit()
    }
    if numbered or "RESOURCE.MAP" in loaded:
        yield loaded.get("RESOURCE.MAP"), numbered
    pairs = {("MESSAGE.MAP", "RESOURCE.MSG")}
    pairs |= {(f"RESMAP{name[-4:]}", f"RESSCI{name[-4:]}") for name in loaded if name.startswith(("RESMAP", "RESSCI"))}
    for index, volume in sorted(pairs):
        if index in loaded or volume in loaded:
            yield loaded.get(index), {0: loaded[volume]} if volume in loaded else {}


def _decompress(stored: Stored, methods: dict[int, codecs.Codec]) -> bytes:
    if not stored.whole:
        raise FormatError("lost: it runs past the end of the file, which may have been cut short")
    record = stored.record
    return codecs.decompress(methods, record.method, stored.volume.data[record.start : record.end], record.size)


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


def _most(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


class Library:
    def __init__(self, containers: list[File], patches: list[File], contents: Contents) -> None:
        found: list[Container] = []
        for index, disks in _pairs(containers, contents):
            try:
                found.append(read_container(index, disks))
            except FormatError as error:
                contents.problems.append(Problem((index or next(iter(disks.values()))).name, str(error)))
                continue
            contents.problems += found[-1].problems
        main = next((container for container in found if container.layout), Container(None, None, {}, []))
        self.layouts = {"map": main.map_layout, "volumes": main.layout and main.layout.name}
        records = {key: stored for container in found for key, stored in container.records.items()}
        early = main.layout is volumes.EARLY
        methods = _choose_methods(list(records.values())) if early else codecs.SCI1_METHODS
        renumbered = main.layout is volumes.SCI32 and not any(
            s.volume.data[s.record.offset] & types.TYPE_FLAG for s in records.values()
        )
        renumbered |= main.layout is volumes.SCI32 and any(file.stem == "RESSCI" for file in containers)
        self._names = types.NAMES_SCI21 if renumbered else types.NAMES
        self.resources: dict[Key, Resource] = {}
        for key, stored in records.items():
            self._add(
                key,
                stored.volume.name,
                stored.record.offset,
                partial(_decompress, stored, methods or codecs.SCI0_METHODS),
            )

        # Patches come after the version is settled, so that a foreign one cannot sway it.
        self.vga, self.version = self._detect(main, methods, renumbered)
        for file in patches:
            self._add_patch(file, contents)
        if not records:
            self.vga, self.version = self._detect(main, None, False)
        self.resources = dict(sorted(self.resources.items()))

    def _add(self, key: Key, file: str, offset: int | None, read: Callable[[], bytes]) -> None:
        name = self._names.get(key.type, f"type{key.type}")
        self.resources[key] = Resource(key, name, Source(file, label(key, self._names), offset), read)

    def _add_patch(self, file: File, contents: Contents) -> None:
        key, data = types.key_of_patch(file.name), contents.read(file)
        if key is None or data is None:
            return
        try:
            body = types.read_patch(data, key)
        except FormatError as error:
            contents.problems.append(Problem(file.name, f"it is passed over: {error}", damage=False))
            return
        self._add(key, file.name, None, lambda: body)

    def read(self, type: str, number: int) -> bytes:
        """A resource that others depend on; empty if it is missing or bad, which its own task reports."""
        try:
            resource = self.resources.get(Key(types.NUMBERS[type], number))
            return resource.read() if resource else b""
        except GameAssetsError:
            return b""

    def _sample(self, type: str) -> list[bytes]:
        numbers = [key.number for key in self.resources if key.type == types.NUMBERS[type]]
        return [data for number in numbers[:: len(numbers) // SAMPLES + 1] if (data := self.read(type, number))]

    def _detect(self, main: Container, methods: dict[int, codecs.Codec] | None, renumbered: bool) -> tuple[bool, str]:
        """Whether the graphics are VGA, and the version's name."""
        if main.layout is volumes.SCI32:
            return True, "SCI2.1" if renumbered else "SCI2"
        art = self._sample("view")
        has_heaps = any(key.type == types.NUMBERS["heap"] for key in self.resources)
        if has_heaps or _most(list(map(views.is_sci11, art))) or main.layout is volumes.SCI11:
            return True, "SCI1.1"
        vga = _most(list(map(views.is_vga, art)) or list(map(pictures.looks_vga, self._sample("pic"))))
        if vga or methods is codecs.SCI1_METHODS or main.map_layout not in (None, "SCI0"):
            return vga, "SCI1"
        return False, "SCI01" if texts.is_word_list(self.read("vocab", 900)) else "SCI0"
