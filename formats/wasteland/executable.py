"""The tables of wl.exe. There is one build, so they are at fixed offsets of its load image."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from construct import Int8ul, Int16ul, Int32ul, Pointer, Struct

from formats.font import BitmapFont
from formats.pixels import monochrome, split
from formats.schema import parse
from formats.wasteland.strings import is_string_table

IMAGE_SIZE = 169_312
LOCATIONS = 50
MAPS_IN_GAME1 = 20
TILE_SETS, FIRST_TILESET_OF_DISK2 = 9, 4
DISKS = {2: 0, 1: 1}  # by a location's top two bits
PORTRAIT_IDS, NO_PORTRAIT = 80, 0x80
FONT_OFFSET, GLYPHS, FIRST_CHARACTER = 0x27880, 128, 0x20

Tables = Struct(
    "map_offsets" / Pointer(0x18A9A, Int32ul[42]),
    "tile_offsets" / Pointer(0x18B42, Int16ul[LOCATIONS]),
    "locations" / Pointer(0x18CE9, Int8ul[LOCATIONS]),  # disk << 6 | map
    "sides" / Pointer(0x18D3C, Int8ul[LOCATIONS]),
    "portraits" / Pointer(0x18C4A, Int8ul[PORTRAIT_IDS][2]),  # for each disk, by id: the place in its file
    "monster_sprites" / Pointer(0x17837, Int8ul[6]),  # by kind
    "skills" / Pointer(0x18840, Struct("requirement" / Int8ul, "attribute" / Int8ul)[36]),  # IQ << 3 | cost
)

STRING_TABLES = {
    "intro": (0x17523, 527),
    "messages": (0x1795E, 1661),
    "inventory": (0x18090, 1845),
    "character creation": (0x19C6B, 210),
    "ending": (0x19FAE, 661),
    "promotion": (0x1A442, 1136),
    "library": (0x1A8EC, 277),
    "shop": (0x1AA18, 229),
    "infirmary": (0x1AB0D, 369),
}


class MapPlace(NamedTuple):
    disk: int
    offset: int
    location: int
    side: int
    tiles_offset: int


class Build(NamedTuple):
    """What the executable says about the other files. Without one, all is empty."""

    places: Sequence[MapPlace] = ()
    portraits: Mapping[tuple[int, int], int] = {}  # by disk and id
    monster_sprites: Mapping[int, int] = {}


def string_table(image: bytes, name: str) -> bytes:
    offset, size = STRING_TABLES[name]
    return image[offset : offset + size]


def is_known_build(image: bytes) -> bool:
    """It has the size, and most string tables are where they belong."""
    tables = (is_string_table(string_table(image, name)) for name in STRING_TABLES)
    return len(image) == IMAGE_SIZE and 2 * sum(tables) > len(STRING_TABLES)


def read_build(image: bytes) -> Build:
    tables = parse(Tables, image, "the executable's tables")
    offsets = (tables.map_offsets[:MAPS_IN_GAME1], tables.map_offsets[MAPS_IN_GAME1:])
    places = []
    for location, code in enumerate(tables.locations):
        disk, number = DISKS.get(code >> 6), code & 63
        if disk is not None and number < len(offsets[disk]):
            offset = offsets[disk][number]
            places.append(MapPlace(disk, offset, location, tables.sides[location], tables.tile_offsets[location]))
    portraits = {
        (disk, portrait): place
        for disk, table in enumerate(tables.portraits)
        for portrait, place in enumerate(table)
        if place != NO_PORTRAIT and any(table)
    }
    sprites = dict(enumerate(tables.monster_sprites)) if any(tables.monster_sprites) else {}
    return Build(places, portraits, sprites)


def read_font(image: bytes) -> BitmapFont | None:
    """The font of the game's text. None if its place is blank."""
    data = image[FONT_OFFSET : FONT_OFFSET + 8 * GLYPHS]
    glyphs = {code: monochrome(rows, 8, 8) for code, rows in enumerate(split(data, 8), FIRST_CHARACTER)}
    return BitmapFont(8, glyphs) if any(data) else None


def read_skills(image: bytes, inventory: Sequence[str]) -> list[dict[str, int | str]]:
    """Skill n has the name of inventory string n."""
    skills = parse(Tables, image, "the executable's tables").skills
    return [
        {"name": name, "iq": skill.requirement >> 3, "cost": skill.requirement & 7, "attribute": skill.attribute}
        for name, skill in zip(inventory[1:], skills[1:], strict=False)
        if skill.requirement
    ]
