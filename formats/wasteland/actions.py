"""What happens on a square. A map has a table of records for each class of action."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from construct import (
    BitsInteger,
    BitStruct,
    Container,
    Flag,
    If,
    IfThenElse,
    Int8sl,
    Int8ul,
    Int16ul,
    Nibble,
    Padding,
    RepeatUntil,
    Struct,
    len_,
    obj_,
    this,
)

from formats.errors import FormatError
from formats.schema import parse, word_bytes, words
from formats.wasteland.records import Record, Value, named

CLASSES = (
    "none", "message", "check", "fixed encounter", "mask", "loot", "special", "class 7",
    "dialogue", "radiation", "transition", "impassable", "alteration", "class 13", "class 14", "random encounter",
)  # fmt: skip
CHECK_TYPES = ("skill", "item", "attribute", "members", "money")
RANDOM_ENCOUNTER = CLASSES.index("random encounter")
MOST_IN_CLASS = 256  # a square names its action in one byte
FIRST_BARE_CLASS, UNCHANGED = 253, 255
MONEY, END_OF_LOOT = 0x5E, 0x7F
END_OF_CHECKS = (7, 31)
OVERLAP = 2  # bytes that a record may share with the next, as when its last field is never used

# The action that takes this one's place on the square. At the end of a record, some classes need no number.
Change = Struct("class" / Int8ul, "number" / Int8ul)
LastChange = Struct("class" / Int8ul, "number" / If(this["class"] < FIRST_BARE_CLASS, Int8ul))
Messages = RepeatUntil(obj_.last, BitStruct("last" / Flag, "message" / BitsInteger(7)))

Message = Struct("messages" / Messages, "then" / LastChange)

Test = Struct(
    "bits" / BitStruct("type" / BitsInteger(3), "difficulty" / BitsInteger(5)),
    "value" / If(lambda test: (test.bits.type, test.bits.difficulty) != END_OF_CHECKS, Int8ul),
)
CheckFlags = BitStruct(
    "passable" / Flag,
    "automatic" / Flag,
    "whole_party" / Flag,
    "damages_all" / Flag,
    "change_for_each_test" / Flag,
    "all_must_pass" / Flag,
    Padding(1),
    "ignores_armour" / Flag,
)
Penalty = BitStruct("fixed" / Flag, "field" / BitsInteger(7), "negative" / Flag, "amount" / BitsInteger(7))
Check = Struct(
    "bits" / CheckFlags,
    "message" / Int8ul,
    "pass_message" / Int8ul,
    "fail_message" / Int8ul,
    "on_pass" / Change,
    "on_fail" / Change,
    "modifier" / Penalty,
    "tests" / RepeatUntil(lambda test, *_: test.value is None, Test),
    "on_each_test" / If(this.bits.change_for_each_test, Change[len_(this.tests) - 1]),
)

Group = BitStruct("monster" / BitsInteger(8), "random_size" / Flag, "size" / BitsInteger(7))
Encounter = Struct(
    "seen_from" / Int8ul,
    "hits_from" / Int8ul,
    "message" / Int8ul,
    "groups" / Group[3],
    "bits" / BitStruct("npc" / Nibble, Padding(1), "immobile" / Flag, "friendly" / Flag, "proper_name" / Flag),
    "then" / LastChange,
)

Mask = Struct("message" / Int8ul, "bits" / BitStruct("impassable" / Flag, "tile" / BitsInteger(7)), "then" / LastChange)

Find = Struct(
    "bits" / BitStruct("fixed" / Flag, "item" / BitsInteger(7)),  # unless fixed, a type of item
    "quantity" / If(this.bits.item != END_OF_LOOT, IfThenElse(this.bits.item == MONEY, Int16ul, Int8ul)),
)
Loot = Struct("then" / Change, "finds" / RepeatUntil(lambda find, *_: find.quantity is None, Find))

Dialogue = Struct(
    "bits" / BitStruct("menu" / Flag, "message" / BitsInteger(7)),
    "on_cancel" / Change,
    "answers" / Messages,
    "on_each_answer" / Change[len_(this.answers)],
    "on_other_answer" / LastChange,
)

Radiation = Struct("message" / Int8ul, "damage" / Int8ul, "then" / LastChange)

Transition = Struct(
    "bits" / BitStruct("relative" / Flag, "asks_first" / Flag, "message" / BitsInteger(6)),
    "x" / Int8sl,
    "y" / Int8sl,
    "location" / Int8ul,
    "then" / LastChange,
)

Impassable = Struct("message" / Int8ul, "then" / LastChange)

Square = Struct(
    "bits" / BitStruct("last" / Flag, Padding(6), "relative" / Flag),
    "x" / Int8sl,
    "y" / Int8sl,
    "becomes" / Change,
)
Alteration = Struct("message" / Int8ul, "squares" / RepeatUntil(obj_.bits.last, Square), "then" / LastChange)

# A special action's layout depends on the routine of the executable that it calls, so those are not here.
SCHEMAS = {
    1: Message,
    2: Check,
    3: Encounter,
    4: Mask,
    5: Loot,
    8: Dialogue,
    9: Radiation,
    10: Transition,
    11: Impassable,
    12: Alteration,
    RANDOM_ENCOUNTER: Encounter,
}


class Actions(NamedTuple):
    tables: Record  # by the name of the class: its records
    unreadable: list[str]  # such as "loot 3"


def _value(parsed: object) -> Value:
    """What a schema gave, without the fields that only mark where a list ends."""
    if isinstance(parsed, list):
        return [_value(one) for one in parsed]
    if not isinstance(parsed, Container):
        return parsed if isinstance(parsed, int) else None
    if "class" in parsed:
        change = {"class": named(CLASSES, parsed["class"]), "number": parsed.number}
        return None if parsed["class"] == UNCHANGED else change
    fields = {**parsed.get("bits", {}), **parsed}
    record = {key: _value(value) for key, value in fields.items() if key not in ("_io", "bits", "last")}
    return record["message"] if list(record) == ["message"] else record


def _read_record(kind: int, data: bytes) -> Value:
    parsed = parse(SCHEMAS[kind], data, "an action")
    for closed_by_a_mark in ("tests", "finds"):
        if closed_by_a_mark in parsed:
            parsed[closed_by_a_mark].pop()
    record = _value(parsed)
    if isinstance(record, dict):
        for test in record.get("tests", ()):
            test["type"] = named(CHECK_TYPES, test["type"])
    return record


def _pointers(body: bytes, start: int) -> Sequence[int] | None:
    """A table has no count: it ends where its first record begins. An unused number has the pointer 0."""
    pointers, end = words(body[start : start + 2 * MOST_IN_CLASS]), len(body)
    for count, pointer in enumerate(pointers, 1):
        end = min(end, pointer or end)
        if start + 2 * count >= end:
            return pointers[:count] if start + 2 * count == end else None
    return None


def own_tables(offsets: Sequence[int], elsewhere: Collection[int], *, on_squares: Collection[int]) -> list[int]:
    """`offsets` with 0 for each class that has no table, and so points at what comes next.

    Of the classes that share an offset, it is the table of one that the squares use, and else of the last.
    """
    by_evidence = sorted(range(1, len(offsets)), key=lambda kind: kind in on_squares)
    owners = {offsets[kind]: kind for kind in by_evidence if offsets[kind] not in elsewhere}
    return [offset if owners.get(offset) == kind else 0 for kind, offset in enumerate(offsets)]


def read_actions(body: bytes, offsets: Sequence[int]) -> Actions:
    """`offsets` has the place of each class's table in `body`, or 0."""
    found = {kind: _pointers(body, offsets[kind]) for kind in SCHEMAS if offsets[kind]}
    actions = Actions({}, [f"the table of {CLASSES[kind]}" for kind, pointers in found.items() if pointers is None])
    starts = sorted({pointer for pointers in found.values() for pointer in pointers or ()})
    ends = dict(itertools.pairwise([*starts, len(body)]))
    for kind, pointers in found.items():
        read: dict[int, Value] = {0: None}
        for number, pointer in enumerate(pointers or ()):
            try:
                if pointer not in read:
                    read[pointer] = _read_record(kind, body[pointer : ends[pointer] + OVERLAP])
            except FormatError:
                read[pointer] = None
                actions.unreadable.append(f"{CLASSES[kind]} {number}")
        if pointers:
            actions.tables[CLASSES[kind]] = [read[pointer] for pointer in pointers]
    return actions


def write_actions(tables: Mapping[int, Sequence[bytes]], start: int) -> tuple[bytes, list[int]]:
    """Tables of built records, to lie at `start` of a map's body, and the offset of each class's."""
    data, offsets = b"", [0] * len(CLASSES)
    for kind, records in tables.items():
        offsets[kind] = start + len(data)
        pointers = list(itertools.accumulate(map(len, records), initial=offsets[kind] + 2 * len(records)))
        data += word_bytes(pointers[:-1]) + b"".join(records)
    return data, offsets
