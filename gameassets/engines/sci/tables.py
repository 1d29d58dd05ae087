"""Lines of text as JSON and as a table, and back from either."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from formats.sci.messages import NO_REFERENCE, REFERENCE_FIELDS, MessageFile
from gameassets.assets import Grid
from gameassets.engines.sci import languages
from gameassets.errors import FormatError

Row = tuple[int | str, ...]


class Entry(NamedTuple):
    address: tuple[int, ...]
    text: str
    reference: tuple[int, ...] = NO_REFERENCE


class Shape(NamedTuple):
    fields: tuple[str, ...]  # of an address
    largest: int  # of a field's values
    has_references: bool = False


TEXT = Shape(("index",), 0xFFFF)  # its JSON is a plain list of strings
SCRIPT = Shape(("offset",), 0xFFFFFFFF)


def of_messages(file: MessageFile) -> Shape:
    return Shape(file.layout.fields, 0xFF, file.layout.has_references)


def _object(shape: Shape, entry: Entry) -> dict[str, object]:
    found: dict[str, object] = {**dict(zip(shape.fields, entry.address, strict=True)), "text": entry.text}
    if entry.reference != NO_REFERENCE:
        found["reference"] = dict(zip(REFERENCE_FIELDS, entry.reference, strict=True))
    return found


def to_json(shape: Shape, entries: Sequence[Entry]) -> list[object]:
    return [entry.text if shape == TEXT else _object(shape, entry) for entry in entries]


def _numbers(found: object, names: Sequence[str], largest: int, where: str) -> tuple[int, ...]:
    values = []
    for name in names:
        value = found.get(name) if isinstance(found, dict) else None
        if type(value) is not int or not 0 <= value <= largest:
            raise FormatError(f"{where} needs a {name} from 0 to {largest}")
        values.append(value)
    return tuple(values)


def _entry(shape: Shape, index: int, found: object) -> Entry:
    where = f"entry {index}"
    if shape == TEXT:
        found = {"index": index, "text": found}
    address = _numbers(found, shape.fields, shape.largest, where)
    assert isinstance(found, dict)
    if unknown := found.keys() - {*shape.fields, "text", *["reference"] * shape.has_references}:
        raise FormatError(f"{where} has a {min(unknown)!r}, for which the game has no place")
    if not isinstance(text := found.get("text"), str):
        raise FormatError(f"the text of {where} must be a string")
    if "reference" not in found:
        return Entry(address, text)
    reference = _numbers(found["reference"], REFERENCE_FIELDS, shape.largest, f"the reference of {where}")
    if reference == NO_REFERENCE or len(found["reference"]) > len(reference):
        raise FormatError(f"the reference of {where} must hold a noun, verb and condition, not all 0, and no more")
    return Entry(address, text, reference)


def from_json(shape: Shape, text: str) -> list[Entry]:
    found = json.loads(text)
    if not isinstance(found, list):
        raise FormatError("it must stay a list")
    return [_entry(shape, index, one) for index, one in enumerate(found)]


class Table(NamedTuple):
    """A second language has a column of its own. References are left to the JSON."""

    shape: Shape
    mark: str | None

    def _row(self, entry: Entry) -> Row:
        return (*entry.address, *(entry.text.partition(self.mark)[::2] if self.mark else [entry.text]))

    def grid(self, entries: Sequence[Entry]) -> Grid:
        second = [languages.name_of(self.mark).lower()] if self.mark else []
        return Grid((*self.shape.fields, "text", *second), list(map(self._row, entries)))

    def _entry(self, row: Row, references: dict[tuple[int, ...], tuple[int, ...]]) -> Entry:
        count = len(self.shape.fields)
        try:
            address = tuple(map(int, row[:count]))
        except ValueError:
            raise FormatError(f"each row must begin with whole numbers: {', '.join(self.shape.fields)}") from None
        first, *second = map(str, row[count:])
        text = f"{first}{self.mark}{second[0]}" if any(second) else first
        return Entry(address, text, references.get(address, NO_REFERENCE))

    def entries(self, grid: Grid, before: Sequence[Entry]) -> list[Entry]:
        unchanged = {self._row(entry): entry for entry in before}
        references = {entry.address: entry.reference for entry in before}
        entries = [unchanged.get(row) or self._entry(row, references) for row in grid.rows]
        if self.shape in (TEXT, SCRIPT):  # a spreadsheet may have sorted the rows
            entries.sort()
        if self.shape == TEXT:
            for index, entry in enumerate(entries):
                if entry.address != (index,):
                    raise FormatError(f"it needs one row with index {index}, since scripts ask for a text by that")
        return entries
