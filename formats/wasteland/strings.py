"""String tables: five bits a character, through an alphabet of 60."""

from construct import Bytes, Int16ul, Struct

from formats import limits
from formats.bits import BitReader
from formats.schema import parse, words

ALPHABET_SIZE = 60
CAPITAL, SHIFT = 30, 31
PER_GROUP = 4

TableHeader = Struct("alphabet" / Bytes(ALPHABET_SIZE), "first_pointer" / Int16ul)


def _read_group(data: bytes, alphabet: bytes) -> list[str]:
    bits = BitReader(data, "lsb")
    strings: list[str] = []
    text, capital, shift = bytearray(), False, 0
    while bits.remaining >= 5 and len(strings) < PER_GROUP:
        code = bits.read(5)
        if code == CAPITAL:
            capital = True
        elif code == SHIFT:
            shift = CAPITAL
        else:
            character = alphabet[code + shift : code + shift + 1]
            if character == b"\0":
                strings.append(text.decode("cp437"))
                text.clear()
            else:
                text += character.upper() if capital else character
            capital, shift = False, 0
    return strings


def read_strings(data: bytes) -> list[str]:
    """Control characters are kept: they select plurals, genders and menu entries."""
    header = parse(TableHeader, data, "the string table")
    body = data[ALPHABET_SIZE:]
    pointers = words(body[: header.first_pointer])
    limits.ENTRIES.check(PER_GROUP * len(pointers))
    strings: list[str] = []
    for number, start in enumerate(pointers):
        following = pointers[number + 1] if number + 1 < len(pointers) else 0
        group = _read_group(body[start : following if following > start else None], header.alphabet)
        if group:  # a short group keeps the numbers of those after it
            strings += [""] * (PER_GROUP * number - len(strings)) + group
        if following < start:
            break
    while strings and not strings[-1]:  # padding reads as empty strings
        strings.pop()
    return strings
