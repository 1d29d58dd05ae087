"""What every schema module shares."""

import io
import struct
from collections.abc import Sequence
from typing import Any

from construct import Bytes, ConstructError, ExprAdapter, FormatField, StreamError, Struct

from formats.errors import FormatError
from formats.flat import fixed_array, flatten


def _parse_flat(schema: Any, data: bytes, what: str, offset: int) -> Any:
    """A number, a flat record, or an array of either. None for any other schema."""
    element, count = fixed_array(schema)
    times = 1 if count is None else count
    values: Sequence[Any]
    if type(element) is FormatField:
        order, code = element.fmtstr
        values = struct.unpack(f"{order}{times}{code}", take(data, offset, times * element.length, what))
    elif type(element) is Struct and (flat := flatten(element)):
        values = list(map(flat.record, flat.layout.iter_unpack(take(data, offset, times * flat.layout.size, what))))
    else:
        return None
    return values[0] if count is None else list(values)


def parse(schema: Any, data: bytes, what: str, offset: int = 0, **context: int) -> Any:
    """Parse `data` at `offset`. A failure is a FormatError about `what`."""
    if not 0 <= offset <= len(data):
        raise FormatError(f"{what} lies outside the data")
    if (parsed := _parse_flat(schema, data, what, offset)) is not None:
        return parsed
    stream = io.BytesIO(data)
    stream.seek(offset)
    try:
        return schema.parse_stream(stream, **context)
    except StreamError:
        raise FormatError(f"{what} is cut short") from None
    except ConstructError:
        raise FormatError(f"{what} is not valid") from None


def parse_all(schema: Any, data: bytes, what: str) -> list[Any]:
    """As many whole fixed-size records as `data` holds."""
    return list(parse(schema[len(data) // schema.sizeof()], data, what))


def take(data: bytes, offset: int, size: int, what: str) -> bytes:
    """Exactly `size` bytes from `offset`."""
    if offset < 0 or size < 0 or offset + size > len(data):
        raise FormatError(f"{what} is cut short")
    return data[offset : offset + size]


def words(data: bytes) -> tuple[int, ...]:
    """Little-endian u16 in bulk, where a schema would take a step for each."""
    return struct.unpack_from(f"<{len(data) // 2}H", data)


def word_bytes(values: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(values)}H", *values)


def dos_text(data: bytes, offset: int = 0) -> str:
    """Code page 437 text up to its NUL."""
    end = data.find(0, offset)
    return data[offset : end if end >= 0 else None].decode("cp437")


def DosString(size: int) -> Any:
    """A text field of fixed size. Editors leave junk after the NUL."""
    return ExprAdapter(
        Bytes(size),
        lambda raw, _: dos_text(raw),
        lambda text, _: text.encode("cp437").ljust(size, b"\0"),
    )
