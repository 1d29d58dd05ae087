"""Zip's method 1: LZW that widens and clears its table only when the stream says so."""

from formats.bits import REVERSED, from_bits, low_first
from formats.errors import FormatError

CONTROL, WIDEN, CLEAR = 256, 1, 2
FIRST_FREE, TABLE_SIZE, WIDEST = 257, 8192, 13
FREE = -1


def _clear(parents: list[int]) -> list[int]:
    """Free each entry that is no entry's parent. Returns the free codes, the lowest last."""
    kept = set(parents)
    free = [code for code in range(TABLE_SIZE - 1, CONTROL, -1) if code not in kept or parents[code] == FREE]
    for code in free:
        parents[code] = FREE
    return free


def _spell(code: int, parents: list[int], last_bytes: list[int], strings: dict[int, bytes]) -> bytes:
    tail = bytearray()
    while code not in strings:
        if parents[code] == FREE or len(tail) > TABLE_SIZE:
            raise FormatError("the shrunk stream uses a code that it has not defined")
        tail.append(last_bytes[code])
        code = parents[code]
    return strings[code] + tail[::-1]


def decompress(data: bytes, size: int) -> bytes:
    # An entry is its parent and a byte, since the one made after a clearing can have a parent that is defined later.
    parents, last_bytes = [FREE] * TABLE_SIZE, [0] * TABLE_SIZE
    free = list(range(TABLE_SIZE - 1, CONTROL, -1))
    singles = {byte: bytes([byte]) for byte in range(256)}
    strings = dict(singles)  # those that were spelt out since the last clearing
    out = bytearray()
    at, width, previous, string, controlled, cleared = 0, 9, FREE, b"", False, 0
    while len(out) < size:
        if at + width > 8 * len(data):
            raise FormatError("the shrunk stream ends early")
        code = int.from_bytes(data[at >> 3 : (at >> 3) + 3], "little") >> (at & 7) & (1 << width) - 1
        at += width
        if controlled:
            controlled, cleared = False, cleared + (code == CLEAR)
            if code == WIDEN and width < WIDEST:
                width += 1
            elif code == CLEAR and cleared <= 8 + at // 512:  # only a full table needs clearing, which is slow
                free, strings = _clear(parents), dict(singles)
            else:
                raise FormatError("the shrunk stream has a control code that is not valid")
        elif code == CONTROL:
            controlled = True
        else:
            new = free.pop() if free and string else CONTROL  # whose place in the table is spare
            if new != CONTROL:
                parents[new], last_bytes[new] = previous, string[0]  # the byte is right if this very code is next
            if code not in strings:
                strings[code] = _spell(code, parents, last_bytes, strings)
            previous, string = code, strings[code]
            last_bytes[new] = string[0]
            out += string
    return bytes(out[:size])


def compress(data: bytes) -> bytes:
    parents, free = [FREE] * TABLE_SIZE, list(range(TABLE_SIZE - 1, CONTROL, -1))
    table: dict[tuple[int, int], int] = {}
    bits, width = [], 9
    code = data[0] if data else 0
    for byte in [*data[1:], FREE]:
        if (code, byte) in table:
            code = table[code, byte]
            continue
        while code >> width:
            bits.append(low_first(CONTROL, width) + low_first(WIDEN, width))
            width += 1
        bits.append(low_first(code, width))
        if not free:
            bits.append(low_first(CONTROL, width) + low_first(CLEAR, width))
            free = _clear(parents)
            table = {key: entry for key, entry in table.items() if parents[entry] != FREE}
        if free:
            table[code, byte] = new = free.pop()
            parents[new] = code
        code = byte
    return from_bits("".join(bits)).translate(REVERSED)
