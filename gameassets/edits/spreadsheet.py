"""A table of text as spreadsheets save it."""

import csv
import io
from dataclasses import replace

from gameassets.assets import Grid, Text
from gameassets.edits.texts import decode
from gameassets.errors import FormatError
from gameassets.export.spreadsheet import spreadsheet, unguarded

_SEPARATORS = ",;\t"  # which one a spreadsheet writes depends on the system's language


def _rows(data: bytes, columns: tuple[str, ...]) -> list[list[str]]:
    """Without the headings and without empty rows."""
    text = decode(data)
    for separator in _SEPARATORS:
        try:
            rows = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) if any(row)]
        except csv.Error as error:
            raise FormatError(f"it is not a CSV table ({error})") from None
        if rows and tuple(rows[0][: len(columns)]) == columns:
            # Columns to the right are the user's own, as for a translator's notes.
            return [[*map(unguarded, row), *[""] * len(columns)][: len(columns)] for row in rows[1:]]
    raise FormatError(f"its first row must stay the headings: {', '.join(columns)}")


def _cell(text: str, model: int | str, row: int, column: str) -> int | str:
    if isinstance(model, str):
        return text
    try:
        return int(text)
    except ValueError:
        raise FormatError(f"the {column} in row {row} must be a whole number") from None


def read(data: bytes, before: Text) -> Text:
    assert before.grid and before.from_grid
    columns, old = before.grid
    # A cell that reads as it was written keeps what the file could not spell, such as a carriage return.
    unchanged = dict(zip(map(tuple, _rows(spreadsheet(before.grid), columns)), old, strict=False))
    models = old[0] if old else ("",) * len(columns)
    rows = [
        unchanged.get(tuple(row))
        or tuple(_cell(text, model, number, column) for text, model, column in zip(row, models, columns, strict=True))
        for number, row in enumerate(_rows(data, columns), 2)
    ]
    grid = Grid(columns, rows)
    return before if rows == old else replace(before, grid=grid, text=before.from_grid(grid))
