"""String tables: five bits a character, through an alphabet of 60."""

import itertools
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from construct import Bytes, Int16ul, Struct

from formats import limits
from formats.bits import BitReader
from formats.errors import FormatError
from formats.schema import parse, word_bytes, words

ALPHABET_SIZE = 60
CAPITAL, SHIFT = 30, 31
PER_GROUP = 4

TableHeader = Struct("alphabet" / Bytes(ALPHABET_SIZE), "first_pointer" / Int16ul)


class StringTable(NamedTuple):
    strings: list[str]  # control characters are kept: they select plurals, genders and menu entries
    lost: list[int]  # the numbers of those that cannot be read though later ones can; they are empty


def _capitals(alphabet: bytes, codec: str) -> bytes:
    def capital(letter: bytes) -> bytes:
        upper = letter.decode(codec, "ignore").upper().encode(codec, "ignore")
        return upper if len(upper) == 1 else letter

    return b"".join(capital(bytes([letter])) for letter in alphabet)


def _read_group(data: bytes, alphabet: bytes, capitals: bytes) -> list[bytes]:
    bits = BitReader(data, "lsb")
    strings: list[bytes] = []
    text, letters, shift = bytearray(), alphabet, 0
    while bits.remaining >= 5 and len(strings) < PER_GROUP:
        code = bits.read(5)
        if code == CAPITAL:
            letters = capitals
        elif code == SHIFT:
            shift = CAPITAL
        else:
            if character := letters[code + shift]:
                text.append(character)
            else:
                strings.append(bytes(text))
                text.clear()
            letters, shift = alphabet, 0
    return strings


def is_string_table(data: bytes) -> bool:
    """Whether the alphabet can end a string, and the pointers end inside the table."""
    header = parse(TableHeader, data, "the string table")
    return 0 in header.alphabet and 0 < header.first_pointer < len(data) and header.first_pointer % 2 == 0


def _ends_in_junk(pointers: Sequence[int], body: bytes, alphabet: bytes) -> bool:
    """The last pointer may be anything. Evidence: it points back, or into a group that is the table's last."""
    if len(pointers) < 2:
        return False
    before, last = pointers[-2:]
    # Only the last group has fewer than four strings when it is read on to the table's end.
    return last < before or len(_read_group(body[before:], alphabet, alphabet)) < PER_GROUP


def read_strings(data: bytes, codec: str = "cp437") -> StringTable:
    header = parse(TableHeader, data, "the string table")
    body, capitals = data[ALPHABET_SIZE:], _capitals(header.alphabet, codec)
    pointers = words(body[: header.first_pointer])
    limits.ENTRIES.check(PER_GROUP * len(pointers))
    if _ends_in_junk(pointers, body, header.alphabet):
        pointers = pointers[:-1]
    starts = sorted({start for start in pointers if header.first_pointer <= start < len(body)})
    groups = {
        start: _read_group(body[start:end], header.alphabet, capitals)
        for start, end in itertools.pairwise([*starts, len(body)])
    }
    limits.DECODED_SIZE.check(sum(len(text) for start in pointers for text in groups.get(start, ())))
    found: list[bytes | None] = []
    for start in pointers:
        group = groups.get(start, [])
        found += [*group, *[None] * (PER_GROUP - len(group))]
    while found and not found[-1]:  # padding reads as empty strings
        found.pop()
    strings = [(text or b"").decode(codec, "replace") for text in found]
    return StringTable(strings, [number for number, text in enumerate(found) if text is None])


def _write_group(texts: Sequence[str], alphabet: bytes, codec: str) -> bytes:
    codes: list[int] = []
    for character in "".join(text + "\0" for text in texts):
        high, low = divmod(alphabet.index(character.lower().encode(codec)), CAPITAL)
        codes += [CAPITAL] * character.isupper() + [SHIFT] * high + [low]
    return sum(code << 5 * place for place, code in enumerate(codes)).to_bytes(-(-5 * len(codes) // 8), "little")


def write_strings(texts: Sequence[str], codec: str = "cp437") -> bytes:
    """The commonest characters get the short codes. Each must be one byte in `codec`."""
    common = Counter("".join(texts).lower().encode(codec)).most_common()
    alphabet = bytes([0, *(letter for letter, _ in common)]).ljust(ALPHABET_SIZE, b"\x7f")
    if len(alphabet) > ALPHABET_SIZE:
        raise FormatError(f"a string table holds {ALPHABET_SIZE - 1} different characters at most")
    groups = [_write_group(texts[at : at + PER_GROUP], alphabet, codec) for at in range(0, len(texts), PER_GROUP)]
    pointers = list(itertools.accumulate(map(len, groups), initial=2 * len(groups) + 2))
    return alphabet + word_bytes(pointers) + b"".join(groups)
