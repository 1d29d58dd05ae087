"""Schemas that are only numbers at fixed places, which `struct` reads and writes ten times quicker than construct."""

import struct
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from construct import Array, FormatField, Padded, Pass, Renamed, Struct


class Fields(dict[str, Any]):
    """Like construct's Container, whose attributes are far slower."""

    def __init__(self, fields: Iterable[tuple[str, Any]]) -> None:
        super().__init__(fields)
        self.__dict__ = self


class Flat(NamedTuple):
    layout: struct.Struct
    places: dict[str, int | slice]  # of each field among the numbers
    has_arrays: bool

    def record(self, numbers: tuple[int, ...]) -> Fields:
        if not self.has_arrays:
            return Fields(zip(self.places, numbers, strict=True))
        return Fields(
            (name, numbers[place] if isinstance(place, int) else list(numbers[place]))
            for name, place in self.places.items()
        )


def _is_padding(field: Any) -> bool:
    return type(field) is Padded and field.subcon is Pass and isinstance(field.length, int)


def fixed_array(schema: Any) -> tuple[Any, int | None]:
    """The element and the count of an array of fixed length. Any other schema stands for itself, with no count."""
    is_fixed = type(schema) is Array and isinstance(schema.count, int) and schema.count >= 0
    return (schema.subcon, schema.count) if is_fixed else (schema, None)


@lru_cache(maxsize=256)
def flatten(schema: Struct) -> Flat | None:
    codes, orders, at = "", set(), 0
    places: dict[str, int | slice] = {}
    for field in schema.subcons:
        if _is_padding(field):
            codes += f"{field.length}x"
            continue
        if type(field) is not Renamed:
            return None
        number, count = fixed_array(field.subcon)
        if not isinstance(number, FormatField):
            return None
        order, code = number.fmtstr
        if number.length > 1:
            orders.add(order)
        places[field.name] = at if count is None else slice(at, at + count)
        codes += code if count is None else f"{count}{code}"
        at += 1 if count is None else count
    if len(orders) > 1 or not at:
        return None
    has_arrays = any(isinstance(place, slice) for place in places.values())
    return Flat(struct.Struct("".join(orders or "<") + codes), places, has_arrays)


def pack(schema: Struct, *numbers: int) -> bytes:
    """Build a flat record from its numbers, in order."""
    flat = flatten(schema)
    assert flat
    return flat.layout.pack(*numbers)
