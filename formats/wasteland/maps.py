"""The encrypted blocks of game1 and game2: maps, the saved game and shop lists."""

import itertools
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from construct import BitStruct, Int8ul, Int16ul, Int32ul, Nibble, Padding, Struct

from formats import limits
from formats.errors import FormatError
from formats.huffman.wasteland import PADDING, CompressedBlock
from formats.pixels import gather, spread
from formats.schema import parse, parse_all, word_bytes
from formats.wasteland.actions import RANDOM_ENCOUNTER, Actions, own_tables, read_actions, write_actions
from formats.wasteland.blocks import (
    EncryptedHeader,
    check_value,
    read_stream,
    rotating_xor,
    write_compressed,
    write_encrypted,
)
from formats.wasteland.records import (
    MACRO_SIZE,
    MACROS,
    Character,
    Record,
    SavedGame,
    ShopList,
    Wording,
    read_character,
)
from formats.wasteland.strings import StringTable, read_strings

SIDES = (64, 32)
SPRITE_TILES = 10  # lower tile numbers are sprites
HEADER_SIZE: int = EncryptedHeader.sizeof()
SAVED_GAME, SHOP_LIST = "saved game", "shop list"
# The encrypted bytes of each, and the plain ones after them.
RECORD_SIZES = {SAVED_GAME: (SavedGame.sizeof(), MACROS * MACRO_SIZE), SHOP_LIST: (ShopList.sizeof(), 0)}
MONSTER_KINDS = ("", "animal", "mutant", "humanoid", "cyborg", "robot")

DirectoryRecord = Struct(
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

MonsterRecord = Struct(
    "toughness" / Int16ul,
    "combat_rating" / Int8ul,
    "damage_dice" / Int8ul,
    "nibbles" / BitStruct("group_size" / Nibble, "armour" / Nibble, "fixed_damage" / Nibble, "weapon_type" / Nibble),
    "kind" / Int8ul,
    "portrait" / Int8ul,
)

TileSection = Struct("count" / Int32ul, Padding(4))


class Directory(NamedTuple):
    side: int
    strings: int  # like the next four, an offset into the body
    monster_names: int
    monsters: int
    npcs: int
    action_tables: tuple[int, ...]
    settings: dict[str, int]


class Monster(NamedTuple):
    name: str
    toughness: int
    combat_rating: int
    damage_dice: int
    group_size: int
    armour: int
    fixed_damage: int
    weapon_type: int
    kind: int
    portrait: int


class _TileStream(NamedTuple):
    offset: int  # of its section, in the block
    tiles: bytes
    end: int


class MapBlock(NamedTuple):
    body: bytes  # decrypted, up to the byte before the tile section
    spare: bytes  # that byte: unused in the original, and the end of the last string in a mod
    directory: Directory
    stream: _TileStream | None
    end: int
    sum_is_right: bool

    def actions(self) -> tuple[bytes, bytes]:
        """Each square's action class, and its number in that class."""
        squares = self.directory.side**2
        return spread(self.body[: squares // 2], 4), self.body[squares // 2 : squares * 3 // 2]

    def action_records(self) -> Actions:
        directory = self.directory
        elsewhere = (directory.strings, directory.monster_names, directory.monsters, directory.npcs)
        offsets = own_tables(directory.action_tables, elsewhere, on_squares=set(self.actions()[0]))
        if not directory.settings["most_encounters"]:  # then the original's pointer leads anywhere
            offsets[RANDOM_ENCOUNTER] = 0
        return read_actions(self.body[: directory.strings], offsets)

    def tiles(self) -> bytes:
        if self.stream is None:
            raise FormatError("the map's tile section cannot be found")
        return self.stream.tiles

    def strings(self, codec: str) -> StringTable:
        return read_strings(self.body[self.directory.strings :] + self.spare, codec)

    def monsters(self, codec: str) -> list[Monster]:
        if not self.directory.monsters:
            return []
        table = self.body[self.directory.monsters : self.directory.strings]
        limits.FRAMES.check(len(table) // MonsterRecord.sizeof())
        records = parse_all(MonsterRecord, table, "the monsters")
        names = self.body[self.directory.monster_names :].split(b"\0", len(records))
        if len(names) <= len(records):
            raise FormatError("the monsters' names are cut short")
        rows = ({**record, **record.nibbles} for record in records)
        return [
            Monster(name.decode(codec, "replace"), *(row[field] for field in Monster._fields[1:]))
            for name, row in zip(names, rows, strict=False)
        ]

    def npcs(self, wording: Wording) -> list[Record]:
        """Their table is a zero, and then pointers up to the first character."""
        position, end = self.directory.npcs + 2, self.directory.strings
        if not self.directory.npcs or self.body[self.directory.npcs : position] != b"\0\0":
            return []
        characters: list[Record] = []
        while position < end:
            pointer = parse(Int16ul, self.body, "the table of NPCs", position)
            position += 2
            if not position <= pointer <= self.directory.strings - Character.sizeof():
                if not characters:  # the pointer of a map without NPCs leads to whatever comes next
                    break
                raise FormatError("one of them lies outside the map")
            characters.append(read_character(self.body, pointer, wording))
            limits.FRAMES.check(len(characters))
            end = min(end, pointer)
        return characters


class RecordBlock(NamedTuple):
    """A saved game or a shop list."""

    name: str
    plain: bytes
    tail: bytes  # not encrypted
    end: int
    sum_is_right: bool


def could_be_block(data: bytes) -> bool:
    """Whether what follows a block is more than padding: half of the smallest block, at least."""
    return len(data.strip(PADDING)) > int(ShopList.sizeof()) // 2


def _tiles_at(block: bytes, side: int, offset: int) -> _TileStream | None:
    with suppress(FormatError):
        if parse(TileSection, block, "the tile section", offset).count == side * side:
            return _TileStream(offset, *read_stream(block, offset + TileSection.sizeof(), side * side))
    return None


def _find_tiles(block: bytes, side: int, after: int) -> _TileStream | None:
    """The first tile section that decodes. A later one would be that of a block that has lost its mark."""
    count, offset = (side * side).to_bytes(4, "little"), after - 1
    for _ in range(limits.CANDIDATES.value):
        offset = block.find(count, offset + 1)
        if offset < 0:
            break
        if block[offset + 6 : offset + 8] == b"\0\0" and (stream := _tiles_at(block, side, offset)):
            return stream
    return None


def _read_map(block: bytes, plain: bytes, check: int, side: int, hint: tuple[int, int] | None) -> MapBlock | None:
    start = side * side * 3 // 2
    if len(plain) < start + DirectoryRecord.sizeof():
        return None
    record = parse(DirectoryRecord, plain, "the map's directory", start)
    if record.side != side or not start < record.strings <= len(plain):
        return None
    settings = {name: record[name] for name in SETTINGS}
    offsets = (record.strings, record.monster_names, record.monsters, record.npcs)
    directory = Directory(side, *offsets, tuple(record.action_tables), settings)
    front, after = plain[: directory.strings], HEADER_SIZE + directory.strings
    stream = _tiles_at(block, side, hint[1]) if hint and hint[0] == side and hint[1] >= after else None
    stream = stream or _find_tiles(block, side, after)
    rest = block[after : stream.offset if stream else None]
    end = stream.end if stream else len(block)
    return MapBlock(front + rest[:-1], rest[-1:], directory, stream, end, check_value(front) == check)


def read_block(block: bytes, hint: tuple[int, int] | None = None) -> MapBlock | RecordBlock:
    """Nothing in a block says what it is, so each reading is tried, and the check value decides.

    `hint` is a map's side and its tile section's offset from the executable. It is used if the block agrees.
    """
    check = parse(EncryptedHeader, block, "the block's header").check
    plain = rotating_xor(block[HEADER_SIZE:], check)
    found = (_read_map(block, plain, check, side, hint) for side in SIDES)
    as_maps = sorted(filter(None, found), key=lambda reading: reading.stream is None)
    as_records = []
    for name, (size, tail) in RECORD_SIZES.items():
        if len(plain) >= size:
            end, sum_is_right = HEADER_SIZE + size + tail, check_value(plain[:size]) == check
            as_records.append(RecordBlock(name, plain[:size], block[HEADER_SIZE + size : end], end, sum_is_right))
    # In a damaged block, the evidence that is left is a directory or the length.
    readings: list[MapBlock | RecordBlock] = [*as_maps, *as_records]
    proved = [reading for reading in readings if reading.sum_is_right]
    fitting = [record for record in as_records if record.end <= len(block) and not could_be_block(block[record.end :])]
    for reading in (*proved, *as_maps, *fitting):
        return reading
    raise FormatError("the block is not a map, a saved game or a shop list")


def write_map(
    tiles: bytes,
    actions: tuple[bytes, bytes],
    settings: Mapping[str, int],
    *,
    disk: int,
    action_records: Mapping[int, Sequence[bytes]],
    monsters: Sequence[Monster],
    npcs: Sequence[bytes],
    strings: bytes,
) -> tuple[bytes, int]:
    """A block, and the offset of its tile section."""
    squares = gather(actions[0], 4) + actions[1]
    tables, table_offsets = write_actions(action_records, len(squares) + DirectoryRecord.sizeof())
    start = len(squares) + DirectoryRecord.sizeof() + len(tables)
    first_npc = start + 2 + 2 * len(npcs)
    pointers = [0, *(first_npc + number * Character.sizeof() for number in range(len(npcs)))]
    parts = {
        "npcs": word_bytes(pointers) + b"".join(npcs),
        "monster_names": b"".join(monster.name.encode("cp437") + b"\0" for monster in monsters),
        "monsters": b"".join(MonsterRecord.build(one._asdict() | {"nibbles": one._asdict()}) for one in monsters),
        "strings": b"",
    }
    offsets = dict(zip(parts, itertools.accumulate(map(len, parts.values()), initial=start), strict=False))
    others = {"action_tables": table_offsets, "special_actions": 0, "combat_strings": [0] * 37}
    directory = DirectoryRecord.build({**settings, **offsets, **others, "side": math.isqrt(len(tiles))})
    front = write_encrypted(squares + directory + tables + b"".join(parts.values()), disk) + strings
    stream = write_compressed(tiles)[CompressedBlock.sizeof() :]
    return front + TileSection.build({"count": len(tiles)}) + stream, len(front)
