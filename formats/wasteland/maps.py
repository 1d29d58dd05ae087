"""The encrypted blocks of game1 and game2: maps, the saved game and shop lists."""

from typing import Any, NamedTuple

from construct import BitStruct, Int8ul, Int16ul, Int32ul, Nibble, Padding, Struct

from formats import limits
from formats.errors import FormatError
from formats.pixels import spread
from formats.schema import parse, parse_all, take
from formats.wasteland.blocks import EncryptedHeader, check_value, read_stream, rotating_xor
from formats.wasteland.strings import read_strings

SIDES = (64, 32)
SPRITE_TILES = 10  # lower tile numbers are sprites
SAVED_GAME_SIZE, SHOP_LIST_SIZE = 0x800, 760  # their encrypted bytes
MONSTER_KINDS = {1: "animal", 2: "mutant", 3: "humanoid", 4: "cyborg", 5: "robot"}

Directory = Struct(
    "strings" / Int16ul,
    "monster_names" / Int16ul,
    "monsters" / Int16ul,
    "action_tables" / Int16ul[16],
    "special_actions" / Int16ul,
    "npcs" / Int16ul,
    Padding(2),
    "side" / Int8ul,
    Padding(2),
    "encounter_frequency" / Int8ul,
    "tileset" / Int8ul,
    "random_monster_kinds" / Int8ul,
    "most_encounters" / Int8ul,
    "border_tile" / Int8ul,
    "time_per_step" / Int16ul,
    "heal_rate" / Int8ul,
    "combat_strings" / Int8ul[37],
)
SETTINGS = (
    "tileset",
    "border_tile",
    "encounter_frequency",
    "random_monster_kinds",
    "most_encounters",
    "time_per_step",
    "heal_rate",
)

Monster = Struct(
    "toughness" / Int16ul,
    "combat_rating" / Int8ul,
    "damage_dice" / Int8ul,
    "nibbles" / BitStruct("group_size" / Nibble, "armour" / Nibble, "fixed_damage" / Nibble, "weapon_type" / Nibble),
    "kind" / Int8ul,
    "portrait" / Int8ul,
)

TileSection = Struct("count" / Int32ul, Padding(4))


class MapBlock(NamedTuple):
    block: bytes
    body: bytes  # decrypted, up to the tile section
    directory: Any
    tiles_offset: int | None
    sum_is_right: bool

    def actions(self) -> tuple[bytes, bytes]:
        """Each square's action class, and its number in that class."""
        squares = self.directory.side**2
        return spread(self.body[: squares // 2], 4), self.body[squares // 2 : squares * 3 // 2]

    def tiles(self) -> bytes:
        if self.tiles_offset is None:
            raise FormatError("the map's tile section cannot be found")
        return read_stream(self.block, self.tiles_offset + TileSection.sizeof(), self.directory.side**2)[0]

    def strings(self) -> list[str]:
        return read_strings(self.body[self.directory.strings :])

    def monsters(self) -> list[dict[str, Any]]:
        if not self.directory.monsters:
            return []
        table = self.body[self.directory.monsters : self.directory.strings]
        limits.FRAMES.check(len(table) // Monster.sizeof())
        records = parse_all(Monster, table, "the monsters")
        names = self.body[self.directory.monster_names :].decode("cp437").split("\0", len(records))
        if len(names) <= len(records):
            raise FormatError("the monsters' names are cut short")
        return [
            {"name": name}
            | {field: record[field] for field in ("toughness", "combat_rating", "damage_dice")}
            | {field: value for field, value in record.nibbles.items() if field != "_io"}
            | {"kind": MONSTER_KINDS.get(record.kind, str(record.kind)), "portrait": record.portrait}
            for name, record in zip(names, records, strict=False)
        ]


def _decrypt(block: bytes) -> tuple[int, bytes, bytes]:
    check = parse(EncryptedHeader, block, "the block's header").check
    stored = block[EncryptedHeader.sizeof() :]
    return check, stored, rotating_xor(stored, check)


def read_whole(block: bytes, size: int) -> tuple[bytes, bool]:
    """A saved game or shop list decrypted, and whether its sum is right."""
    check, _, plain = _decrypt(block)
    plain = take(plain, 0, size, "the block")
    return plain, check_value(plain) == check


def _find_tiles(block: bytes, side: int, after: int) -> int | None:
    """Search back from the end for a tile section that decodes."""
    count, offset = (side * side).to_bytes(4, "little"), len(block)
    for _ in range(limits.CANDIDATES.value):
        offset = block.rfind(count, after, offset)
        if offset < 0:
            break
        if block[offset + 6 : offset + 8] == b"\0\0":
            try:
                read_stream(block, offset + TileSection.sizeof(), side * side)
            except FormatError:
                continue
            return offset
    return None


def read_map(block: bytes, hint: tuple[int, int] | None = None) -> MapBlock:
    """`hint` is the side and the tile section's offset from the executable. It is used if the block agrees."""
    check, stored, plain = _decrypt(block)
    readings = []
    for side in SIDES:
        start = side * side * 3 // 2
        if len(plain) < start + Directory.sizeof():
            continue
        directory = parse(Directory, plain, "the map's directory", start)
        if directory.side != side or not start < directory.strings <= len(plain):
            continue
        tiles: int | None
        if hint and hint[0] == side and block.startswith((side * side).to_bytes(4, "little"), hint[1]):
            tiles = hint[1]
        else:
            tiles = _find_tiles(block, side, EncryptedHeader.sizeof() + directory.strings)
        front = plain[: directory.strings]
        body = front + stored[directory.strings : tiles and max(0, tiles - EncryptedHeader.sizeof() - 1)]
        readings.append(MapBlock(block, body, directory, tiles, check_value(front) == check))
    if not readings:
        raise FormatError("the block is not a map, a saved game or a shop list")
    return max(readings, key=lambda reading: (reading.sum_is_right, reading.tiles_offset is not None))
