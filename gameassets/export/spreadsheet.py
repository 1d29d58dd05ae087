"""A table of text as CSV that spreadsheets open."""

import csv
import io
import re
from collections.abc import Iterator

from gameassets.assets import Grid

ENCODING = "utf-8-sig"  # without the mark, Excel assumes the system's code page
# A spreadsheet would run such a cell as a formula; after an apostrophe it is text. Apostrophes that are there already
# count too, so that the one added can always be told from them.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def _guarded(cell: int | str) -> int | str:
    if isinstance(cell, int):
        return cell
    return ("'" + cell if _FORMULA.match(cell) else cell).replace("\0", "\ufffd")


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def spreadsheet(grid: Grid) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows([_guarded(cell) for cell in row] for row in (grid.columns, *grid.rows))
    return out.getvalue().encode(ENCODING, errors="replace")


def rows(data: bytes) -> Iterator[list[str]]:
    """The cells of such a file as the game has them, headings first. Raises csv.Error at a cell of over 128 KiB."""
    for row in csv.reader(io.StringIO(data.decode(ENCODING), newline="")):
        yield list(map(unguarded, row))
