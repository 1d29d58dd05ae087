"""What a view holds, in either layout."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap, mirrored
from formats.sci.palettes import Colours


class Cel(NamedTuple):
    bitmap: Bitmap
    dx: int
    dy: int

    def flipped(self) -> "Cel":
        return Cel(mirrored(self.bitmap), -self.dx, self.dy) if self.bitmap.pixels else self


class Loop(NamedTuple):
    cels: list[Callable[[], Cel]]  # read on demand, so that one bad cel costs no other
    mirrored: bool
    source: int | None  # the loop that it is the mirror image of


class View(NamedTuple):
    loops: list[Loop]
    colours: Colours | None  # None: EGA
    substitutes: tuple[bytes, ...] = ()  # tables that give each EGA colour another, if the view may have them


# For writing: a loop's own cels, or the number of the loop that it mirrors.
NewLoop = list[Cel] | int


def area(width: int, height: int) -> int:
    limits.check_picture(width, height)
    return width * height


def _flipped(read: Callable[[], Cel]) -> Cel:
    return read().flipped()


def mirror_of(cels: list[Callable[[], Cel]], source: int | None) -> Loop:
    return Loop([partial(_flipped, read) for read in cels], True, source)


def check_offset(cel: Cel, across: range, down: range) -> None:
    if cel.dx not in across or cel.dy not in down:
        bounds = f"x from {across[0]} to {across[-1]} and y from {down[0]} to {down[-1]}"
        raise FormatError(f"an offset is ({cel.dx}, {cel.dy}), and the game holds {bounds}")
