"""Characters, saved games and shop lists, as values that JSON can hold."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from construct import (
    BitsInteger,
    BitStruct,
    Bytes,
    Flag,
    Int8sl,
    Int8ul,
    Int16sl,
    Int16ul,
    Int24ul,
    Int32ul,
    Padding,
    Struct,
)

from formats.pixels import split
from formats.schema import parse

Value = int | str | None | Sequence["Value"] | Mapping[str, "Value"]
Record = dict[str, Value]

GENDERS = ("male", "female")
NATIONALITIES = ("US", "Russian", "Mexican", "Indian", "Chinese")
ITEM_TYPES = (
    "", "melee", "short range", "medium range", "long range",
    "short range automatic", "medium range automatic", "long range automatic",
    "medium range rocket", "long range rocket", "short range energy", "medium range energy", "long range energy",
    "explosive", "ammunition", "armour", "general", "special", "quest",
)  # fmt: skip
SKILLS = 36  # the inventory strings name the skills first, and then the items
MACRO_SIZE, MACROS = 256, 10

Character = Struct(
    "name" / Bytes(14),
    "strength" / Int8ul,
    "iq" / Int8ul,
    "luck" / Int8ul,
    "speed" / Int8ul,
    "agility" / Int8ul,
    "dexterity" / Int8ul,
    "charisma" / Int8ul,
    "money" / Int24ul,
    "gender" / Int8ul,
    "nationality" / Int8ul,
    "armour_class" / Int8ul,
    "full_constitution" / Int16sl,
    "constitution" / Int16sl,  # below zero when badly wounded
    "weapon_slot" / Int8ul,
    "skill_points" / Int8ul,
    "experience" / Int24ul,
    "level" / Int8ul,
    "armour_slot" / Int8ul,
    "last_constitution" / Int16sl,
    "afflictions" / Int8ul,
    "npc" / Flag,
    Padding(1),
    "refuses_items" / Int8ul,
    "refuses_skills" / Int8ul,
    "refuses_attributes" / Int8ul,
    "refuses_trades" / Int8ul,
    Padding(1),
    "join_string" / Int8ul,
    "willingness" / Int8ul,
    "rank" / Bytes(25),
    "has_won" / Flag,
    "promoted_for_winning" / Flag,
    Padding(51),
    "skills" / Struct("id" / Int8ul, "level" / Int8ul)[30],
    Padding(1),
    "items" / BitStruct("id" / BitsInteger(8), "jammed" / Flag, "load" / BitsInteger(7))[30],
    Padding(7),
)

Party = Struct(
    Padding(1),
    "members" / Int8ul[7],  # character slots, from 1
    "x" / Int8ul,
    "y" / Int8ul,
    "location" / Int8ul,
    "previous_x" / Int8ul,
    "previous_y" / Int8ul,
    "previous_location" / Int8ul,
)

SavedGame = Struct(
    "parties" / Party[4],
    Padding(64),
    "view_x" / Int8sl,
    "view_y" / Int8sl,
    Padding(3),
    "current_members" / Int8ul,
    "current_party" / Int8ul,
    "location" / Int8ul,
    "total_members" / Int8ul,
    "extra_parties" / Int8ul,
    Padding(1),
    "minute" / Int8ul,
    "hour" / Int8ul,
    "combat_speed" / Int8ul,
    Padding(111),
    "serial" / Int32ul,
    Padding(7),
    "characters" / Character[7],
)

ShopItem = Struct(
    "price" / Int16ul,
    "stock" / Int8ul,
    "bits" / BitStruct("type" / BitsInteger(5), Padding(2), "demolition" / Flag),
    "capacity" / Int8ul,
    "skill" / Int8ul,
    "damage" / Int8ul,
    "ammunition" / Int8ul,  # an item
)
ShopList = Struct(Padding(8), "items" / ShopItem[94])


class Wording(NamedTuple):
    """How a record's bytes and numbers become words."""

    codec: str = "cp437"
    inventory: Sequence[str] = ()  # that string table of the executable

    def text(self, field: bytes) -> str:
        return field.partition(b"\0")[0].decode(self.codec, "replace")

    def _name(self, number: int) -> Record:
        return {"name": self.inventory[number]} if number < len(self.inventory) else {}

    def skill(self, number: int) -> Record:
        return self._name(number) if number < SKILLS else {}

    def item(self, number: int) -> Record:
        return self._name(SKILLS + number)


def named(names: Sequence[str], number: int) -> str:
    return (number < len(names) and names[number]) or str(number)


def numbers(parsed: Any) -> Record:
    """The fields of a parsed struct that are numbers or flags."""
    return {key: value for key, value in parsed.items() if isinstance(value, int)}


def _character(parsed: Any, wording: Wording) -> Record:
    return {
        "name": wording.text(parsed.name),
        "rank": wording.text(parsed.rank),
        **numbers(parsed),
        "gender": named(GENDERS, parsed.gender),
        "nationality": named(NATIONALITIES, parsed.nationality),
        "skills": [numbers(skill) | wording.skill(skill.id) for skill in parsed.skills if skill.id],
        "items": [
            {"slot": slot, **numbers(item), **wording.item(item.id)}
            for slot, item in enumerate(parsed["items"], 1)
            if item.id
        ],
    }


def read_character(data: bytes, offset: int, wording: Wording) -> Record:
    return _character(parse(Character, data, "a character", offset), wording)


def read_saved_game(plain: bytes, macros: bytes, wording: Wording) -> Record:
    """`macros` is what follows the encrypted part: a run of keys for each function key."""
    parsed = parse(SavedGame, plain, "the saved game")
    return numbers(parsed) | {
        "parties": [{"members": list(filter(None, party.members))} | numbers(party) for party in parsed.parties],
        "characters": [
            {"slot": slot, **_character(one, wording)} for slot, one in enumerate(parsed.characters, 1) if one.name[0]
        ],
        "macros": list(map(wording.text, split(macros, MACRO_SIZE)[:MACROS])),
    }


def read_shop_list(plain: bytes, wording: Wording) -> list[Record]:
    return [
        {"id": number, **wording.item(number), **numbers(item)}
        | {"type": named(ITEM_TYPES, item.bits.type), "demolition": item.bits.demolition}
        for number, item in enumerate(parse(ShopList, plain, "the shop list")["items"])
    ]
