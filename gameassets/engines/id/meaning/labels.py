"""Finds the label of an asset, from the chunk or page that it came from."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

from formats.id.chunks import ChunkFile
from formats.id.vswap import Vswap
from gameassets.assets import Asset, Picture, Source
from gameassets.engines.id.meaning.catalogue import Line, Place, recognise
from gameassets.engines.id.opened import AudioSet, GraphicsSet, OpenedGame, PageSet
from gameassets.errors import FormatError

TITLE = Place(Line("title screen", ()), 0)  # the gallery's cover
SCREEN, STATUS_BAR = (320, 200), (320, 40)


class Shelf:
    """The assets of one file that a section of a catalogue may describe. They are read when a label is asked for."""

    def __init__(self, section: str, numbers: Mapping[int, int], count: int, read: Callable[[int], bytes]) -> None:
        self.section, self.count, self._read = section, count, read
        self.numbers = numbers  # the asset's, by its chunk or page
        self.title: int | None = None

    def checksums(self) -> dict[int, int]:
        found = {}
        for chunk, number in self.numbers.items():
            try:
                if data := self._read(chunk):
                    found[number] = zlib.crc32(data)
            except FormatError:  # the asset's own task reports it
                continue
        return found

    @cached_property
    def places(self) -> dict[int, Place]:
        found = recognise(self.section, self.checksums(), self.count)
        if self.title is not None and all(place.line.label != TITLE.line.label for place in found.values()):
            found.setdefault(self.title, TITLE)
        return found


def _run(section: str, chunks: range, read: Callable[[int], bytes]) -> Shelf:
    return Shelf(section, {chunk: number for number, chunk in enumerate(chunks)}, len(chunks), read)


def _chunk(chunks: ChunkFile, number: int) -> bytes:
    return chunks.sized(number).data if chunks.readable(number) else b""


def _song(chunks: ChunkFile, number: int) -> bytes:
    """Its records, without the tag after them."""
    data = _chunk(chunks, number)
    return data[2 : 2 + int.from_bytes(data[:2], "little")]


def _title(found: GraphicsSet, *, wolfenstein: bool) -> int | None:
    """Whatever it shows, it is the one full screen after Wolfenstein's status bar, or after Keen's backdrop."""
    sizes = [(entry.width * found.layout.mode.unit, entry.height) for entry in found.layout.pictures.entries]
    before = STATUS_BAR if wolfenstein else SCREEN
    numbers = [number for number in range(1, len(sizes)) if sizes[number - 1 : number + 1] == [before, SCREEN]]
    return numbers[0] if len(numbers) == 1 else None


def _graphics(found: GraphicsSet, *, wolfenstein: bool) -> Iterator[Shelf]:
    layout, read = found.layout, partial(_chunk, found.chunks)
    pictures = _run("picture", range(layout.pictures.first, layout.pictures.end), read)
    pictures.title = _title(found, wolfenstein=wolfenstein)
    yield pictures
    yield _run("sprite", range(layout.sprites.first, layout.sprites.end), read)
    yield _run("extra", layout.extras, read)


def _audio(found: AudioSet) -> Iterator[Shelf]:
    for effects in (found.layout.speaker, found.layout.adlib):
        yield _run("effect", effects, partial(_chunk, found.chunks))
    yield _run("song", found.layout.songs, partial(_song, found.chunks))


def _digitised(vswap: Vswap) -> Shelf:
    try:
        sounds = {place.pages.start: place for place in vswap.sounds()}
    except FormatError:
        sounds = {}
    numbers = {page: place.number for page, place in sounds.items()}
    count = max(numbers.values(), default=-1) + 1
    return Shelf("digitised", numbers, count, lambda page: vswap.samples(sounds[page]))


def _pages(found: PageSet) -> Iterator[Shelf]:
    yield _run("wall", found.vswap.walls, found.vswap.page)
    yield _run("sprite", found.vswap.sprites, found.vswap.page)
    yield _digitised(found.vswap)


class Labels:
    def __init__(self, game: OpenedGame) -> None:
        self.shelves: dict[str, list[Shelf]] = defaultdict(list)  # by file
        for graphics in game.graphics:
            self.shelves[graphics.name] += _graphics(graphics, wolfenstein=game.wolfenstein)
        for audio in game.audio:
            self.shelves[audio.name] += _audio(audio)
        for pages in game.pages:
            self.shelves[pages.name] += _pages(pages)

    def shelf(self, file: str, section: str) -> Shelf:
        return next(shelf for shelf in self.shelves[file] if shelf.section == section)

    def of(self, asset: Asset) -> str:
        """A picture in a file of its own has no number to go by, and is known by its pixels."""
        place = self.place(asset.source)
        if isinstance(asset, Picture) and asset.source.file not in self.shelves and asset.image.size == SCREEN:
            place = recognise("screen", {0: zlib.crc32(asset.image.tobytes())}, 0).get(0)
        return place.line.label if place else asset.label

    def place(self, source: Source) -> Place | None:
        for shelf in self.shelves.get(source.file, ()):
            if isinstance(source.chunk, int) and source.chunk in shelf.numbers:
                return shelf.places.get(shelf.numbers[source.chunk])
        return None
