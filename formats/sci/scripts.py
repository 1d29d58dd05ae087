"""The strings and object names in compiled scripts. From SCI1.1 to SCI2.1 they lie in the script's heap."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from construct import Int16ul, Int32ul, Padding, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import parse
from formats.sci.texts import string_at

STRINGS, EXPORTS, LAST_BLOCK_TYPE = 5, 7, 10
OBJECT_MARK = 0x1234

Block = Struct("type" / Int16ul, "size" / Int16ul)  # the size includes these two; type 0 ends the script
BLOCK_HEADER_SIZE = Block.sizeof()
Exports = Struct("count" / Int16ul, "first" / Int16ul)
EarlyObject = Struct("mark" / Int16ul, Padding(12), "name" / Int16ul)
EARLY_OBJECT_ADDRESS = 8  # pointers lead this far into it

ScriptHeader11 = Struct(Padding(6), "exports" / Exports)
HeapHeader = Struct("relocations" / Int16ul, "locals" / Int16ul)
HeapObjectHeader = Struct("mark" / Int16ul, "words" / Int16ul)
HeapObject = Struct("mark" / Int16ul, Padding(14), "name" / Int16ul)

ScriptHeader3 = Struct("code" / Int32ul, "strings" / Int32ul, "relocations" / Int32ul)

_STRING = re.compile(rb"[^\0]+")


class String(NamedTuple):
    offset: int
    text: bytes


def _strings(data: bytes, start: int, end: int) -> list[String]:
    strings = [String(found.start(), found[0]) for found in _STRING.finditer(data, start, end)]
    limits.ENTRIES.check(len(strings))
    return strings


def _walk(data: bytes, position: int) -> Iterator[tuple[int, int, int]]:
    while position < len(data) and data[position : position + 2].strip(b"\0"):
        block = parse(Block, data, "a block of the script", position)
        if block.type > LAST_BLOCK_TYPE or not BLOCK_HEADER_SIZE <= block.size <= len(data) - position:
            raise FormatError("its blocks do not follow one another")
        yield block.type, position + BLOCK_HEADER_SIZE, position + block.size
        position += block.size
    if data[position:].strip(b"\0\x1a"):
        raise FormatError("its blocks end before it does")


def _blocks(data: bytes) -> list[tuple[int, int, int]]:
    """The type, start and end of each. The earliest scripts begin with a count of variables."""
    try:
        return list(_walk(data, 0))
    except FormatError:
        return list(_walk(data, 2))


def script_strings(script: bytes) -> list[String]:
    """Before SCI1.1."""
    return [one for type, start, end in _blocks(script) if type == STRINGS for one in _strings(script, start, end)]


def heap_strings(heap: bytes) -> list[String]:
    """They follow the variables and the objects."""
    header = parse(HeapHeader, heap, "the heap's header")
    position = HeapHeader.sizeof() + 2 * header.locals
    while parse(Int16ul, heap, "the list of objects", position) == OBJECT_MARK:
        position += 2 * max(1, parse(HeapObjectHeader, heap, "an object", position).words)
    if any(heap[position : position + 2]) or not position <= header.relocations <= len(heap):
        raise FormatError("its objects do not lead up to its strings")
    return _strings(heap, position, header.relocations)


def sci3_strings(script: bytes) -> list[String]:
    header = parse(ScriptHeader3, script, "the script's header")
    if not ScriptHeader3.sizeof() <= header.strings <= header.relocations <= len(script):
        raise FormatError("its strings lie outside it")
    return _strings(script, header.strings, header.relocations)


def first_export_name(script: bytes, heap: bytes) -> bytes:
    """The name of the first object that a script offers to others. In script 0 that is the game itself."""
    if heap:
        address = parse(ScriptHeader11, script, "the script's header").exports.first
        home, found = heap, parse(HeapObject, heap, "the object", address)
    else:
        start = next((start for type, start, _ in _blocks(script) if type == EXPORTS), len(script))
        address = parse(Exports, script, "the list of exports", start).first
        home, found = script, parse(EarlyObject, script, "the object", address - EARLY_OBJECT_ADDRESS)
    if found.mark != OBJECT_MARK or not found.name:
        raise FormatError("its first export is no object with a name")
    return string_at(home, found.name)
