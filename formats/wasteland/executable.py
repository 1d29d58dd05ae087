"""The tables of wl.exe. There is one build, so they are at fixed offsets of its load image."""

from typing import NamedTuple

from construct import Int8ul, Int16ul, Int32ul, Pointer, Struct

from formats.schema import parse

IMAGE_SIZE = 169_312
LOCATIONS = 50
MAPS_IN_GAME1 = 20
TILE_SETS, FIRST_TILESET_OF_DISK2 = 9, 4
DISKS = {2: 0, 1: 1}  # by a location's top two bits

Tables = Struct(
    "map_offsets" / Pointer(0x18A9A, Int32ul[42]),
    "tile_offsets" / Pointer(0x18B42, Int16ul[LOCATIONS]),
    "locations" / Pointer(0x18CE9, Int8ul[LOCATIONS]),  # disk << 6 | map
    "sides" / Pointer(0x18D3C, Int8ul[LOCATIONS]),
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


def map_places(image: bytes) -> list[MapPlace]:
    tables = parse(Tables, image, "the executable's tables")
    offsets = (tables.map_offsets[:MAPS_IN_GAME1], tables.map_offsets[MAPS_IN_GAME1:])
    places = []
    for location, code in enumerate(tables.locations):
        disk, number = DISKS.get(code >> 6), code & 63
        if disk is not None and number < len(offsets[disk]):
            offset = offsets[disk][number]
            places.append(MapPlace(disk, offset, location, tables.sides[location], tables.tile_offsets[location]))
    return places


def read_skills(image: bytes, inventory: list[str]) -> list[dict[str, int | str]]:
    """Skill n has the name of inventory string n."""
    skills = parse(Tables, image, "the executable's tables").skills
    return [
        {"name": name, "iq": skill.requirement >> 3, "cost": skill.requirement & 7, "attribute": skill.attribute}
        for name, skill in zip(inventory[1:], skills[1:], strict=False)
        if skill.requirement
    ]
