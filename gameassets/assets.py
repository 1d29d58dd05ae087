"""What engines produce and exporters write."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image

# Each kind, and the folder that it is written to.
KINDS = {
    "picture": "pictures",
    "sprite": "sprites",
    "sheet": "sheets",
    "wall": "walls",
    "animation": "animations",
    "tileset": "tiles",
    "level": "levels",
    "font": "fonts",
    "cursor": "cursors",
    "palette": "palettes",
    "sound": "sounds",
    "music": "music",
    "text": "texts",
    "data": "data",
    "raw": "raw",
}

UNUSED_COLOUR = b"\xff\0\xff"  # fills a picture's palette up to its transparent index


def kind_named(word: str) -> str:
    """A kind by its own name or its folder's, singular or plural."""
    for kind, folder in KINDS.items():
        if word.strip().lower().removesuffix("s") in (kind, folder.removesuffix("s")):
            return kind
    raise ValueError(f"{word!r} is not a kind of asset; the kinds are {', '.join(KINDS.values())}")


@dataclass(frozen=True)
class Source:
    """Where in a game's files something lies."""

    file: str
    chunk: int | str | None = None  # a chunk, page, block or level slot; in SCI a resource, as "view.012"
    offset: int | None = None


@dataclass(frozen=True)
class Problem:
    """Damage or a note, with the file and the chunks that it is about."""

    file: str
    message: str
    chunks: tuple[int | str, ...] = ()
    damage: bool = True  # False: a note, which cost no asset

    def __str__(self) -> str:
        spans: list[list[int | str]] = []
        for chunk in self.chunks:
            if spans and isinstance(chunk, int) and spans[-1][1] == chunk - 1:
                spans[-1][1] = chunk
            else:
                spans.append([chunk, chunk])
        names = [str(first) if first == last else f"{first}-{last}" for first, last in spans]
        if len(names) > 12:
            names[10:-1] = ["..."]
        noun = "chunk " if len(self.chunks) == 1 else "chunks "
        where = f", {noun if isinstance(self.chunks[0], int) else ''}{', '.join(names)}" if names else ""
        return f"{self.file}{where}: {self.message}"


class Unread(NamedTuple):
    """A file of a game's folder that nothing used."""

    file: str
    size: int
    game_data: bool  # it looks like that, and not like a program, a manual or a setting


@dataclass(frozen=True, kw_only=True)
class Asset:
    """What every kind of asset has."""

    kind: str
    number: int  # unique within its kind and group
    source: Source
    name: str = ""
    label: str = ""  # our own words for what it shows
    group: str = ""  # a family within the kind, such as "masked"; levels are parted by "/"
    details: dict[str, Any] = field(default_factory=dict)  # what its files cannot hold
    damaged: bool = False  # saved although it failed a check

    @property
    def is_drawn(self) -> bool:
        """It is our own art, and the game has no place for it."""
        return "drawn" in self.group.split("/")


@dataclass(frozen=True, kw_only=True)
class Picture(Asset):
    """A picture, sprite, wall or cursor."""

    kind: str = "picture"
    image: Image
    planes: dict[str, Image] = field(default_factory=dict)  # what the game keeps behind it, such as "priority"


@dataclass(frozen=True, kw_only=True)
class Animation(Asset):
    """Frames of one size."""

    kind: str = "animation"
    frames: list[Image]
    durations: list[int]  # milliseconds
    loops: bool = True


class Frame(NamedTuple):
    """Where a sprite lies on its sheet."""

    name: str
    x: int
    y: int
    width: int
    height: int
    pivot: tuple[float, float]  # the point that the game places, in pixels from the sprite's top left
    duration: int  # milliseconds


class Loop(NamedTuple):
    name: str
    first: int
    last: int


@dataclass(frozen=True, kw_only=True)
class Sheet(Asset):
    """Sprites packed on one picture."""

    kind: str = "sheet"
    image: Image
    frames: list[Frame]
    loops: list[Loop]


class TileTraits(NamedTuple):
    """What a game does with a tile."""

    frames: tuple[tuple[int, int], ...] = ()  # its animation: a tile, and milliseconds
    outlines: tuple[tuple[tuple[int, int], ...], ...] = ()  # what is solid: polygons, or lines of two points
    properties: Mapping[str, int | str | bool] = {}


@dataclass(frozen=True, kw_only=True)
class TileSet(Asset):
    """A sheet with no gaps, on which each tile lies at the place of its number."""

    kind: str = "tileset"
    image: Image
    side: int
    count: int
    traits: Mapping[int, TileTraits] = field(default_factory=dict)
    redraws: TileSet | None = None  # the game's sheet that has the same tiles in the same places
    drop: int = 0  # pixels by which its tiles, as icons, hang below their place

    @property
    def columns(self) -> int:
        return self.image.width // self.side

    def tile(self, number: int) -> Image:
        top, left = (self.side * place for place in divmod(number, self.columns))
        return self.image.crop((left, top, left + self.side, top + self.side))


class Glyph(NamedTuple):
    """Where a character lies on its font's sheet. The width is also its advance."""

    x: int
    y: int
    width: int
    height: int


@dataclass(frozen=True, kw_only=True)
class Font(Asset):
    """Glyphs on one picture."""

    kind: str = "font"
    image: Image
    line_height: int
    glyphs: dict[int, Glyph]  # by the game's character code


class Actor(NamedTuple):
    """What a value of a layer places in the level."""

    name: str
    role: str  # such as enemy, item, door or link
    icon: tuple[TileSet, int] | None = None
    target: tuple[int, int] | None = None  # the place that a link leads to


@dataclass(frozen=True)
class Layer:
    """One plane of a level."""

    name: str
    values: tuple[int, ...]  # row by row
    sheets: tuple[tuple[int, TileSet], ...] = ()  # each with the value of its first tile; none: not drawn
    empty: int | None = 0  # the value that means nothing is here
    actors: Mapping[int, Actor] = field(default_factory=dict)  # by value


@dataclass(frozen=True, kw_only=True)
class Level(Asset):
    """A grid of values for each layer."""

    kind: str = "level"
    width: int
    height: int
    layers: list[Layer]
    overview: Callable[[Image], Image] | None = None  # draws the actors and items over the plain picture


@dataclass(frozen=True, kw_only=True)
class Palette(Asset):
    """Up to 256 colours."""

    kind: str = "palette"
    colours: bytes  # red, green, blue; 8 bits each


@dataclass(frozen=True, kw_only=True)
class Sound(Asset):
    """Samples, with their channels interleaved."""

    kind: str = "sound"
    samples: bytes  # unsigned if one byte wide, else signed and little-endian
    rate: int
    sample_width: int = 1
    channels: int = 1


@dataclass(frozen=True, kw_only=True)
class Music(Asset):
    """Either writes to an OPL2 chip or MIDI events, at `rate` ticks a second."""

    kind: str = "music"
    rate: int
    ticks: int
    writes: list[tuple[int, int, int]] = field(default_factory=list)  # register, value, ticks to wait after it
    events: list[tuple[int, bytes]] = field(default_factory=list)  # tick, message
    markers: list[tuple[int, str]] = field(default_factory=list)
    original: bytes = b""  # the game's own file, if players know its format
    suffix: str = ""  # of that file
    instruments: dict[int, str] = field(default_factory=dict)  # a name for each MIDI channel
    variants: dict[str, Music] = field(default_factory=dict)  # other arrangements, by name


class Grid(NamedTuple):
    """Text as a table."""

    columns: tuple[str, ...]
    rows: list[tuple[int | str, ...]]


class Words(NamedTuple):
    text: str
    colour: bytes | None = None  # red, green, blue


class Figure(NamedTuple):
    """A picture on a page of text."""

    image: Image
    x: int
    y: int


@dataclass(frozen=True, kw_only=True)
class Text(Asset):
    """Decoded text, with any other form that it has."""

    kind: str = "text"
    text: str
    suffix: str = "txt"  # or "json"
    image: Image | None = None  # a text screen as it looked
    grid: Grid | None = None
    from_grid: Callable[[Grid], str] | None = None  # gives `text` for an edited table
    pages: list[list[Words | Figure]] = field(default_factory=list)  # without the game's layout codes


@dataclass(frozen=True, kw_only=True)
class Blob(Asset):
    """Bytes as they are: kind "data" for what is not converted, "raw" for what was."""

    kind: str = "data"
    data: bytes
    suffix: str = "bin"
    file_name: str = ""  # the name that other programs expect, if there is one
    reason: str = ""  # why data was not converted
