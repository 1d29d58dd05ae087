"""The palette that a picture or view is shown in."""

from collections.abc import Iterable
from functools import cached_property

from formats import palettes as standard
from formats.pixels import Bitmap, split
from formats.sci import palettes
from formats.sci.cel_runs import Display
from formats.sci.palettes import Colours
from gameassets.assets import Problem, Source
from gameassets.engines.base import problem
from gameassets.engines.sci.library import Library
from gameassets.errors import FormatError

BASE_PALETTE = 999
GREYS = bytes(level for level in range(256) for _ in range(3))
BLACK_AND_WHITE = {0: b"\0\0\0", 255: b"\xff\xff\xff"}  # the interpreter keeps them so
GAMMA = 2.2


def _blend(one: int, other: int) -> int:
    """As the eye mixes two lights."""
    return round(float(((one**GAMMA + other**GAMMA) / 2) ** (1 / GAMMA)))


class Colouring:
    def __init__(self, library: Library, override: bytes | None, amiga_palette: bytes) -> None:
        self._library, self._override, self._amiga_palette = library, override, amiga_palette
        self._amiga = library.display.is_amiga
        self.ega = standard.overlay(standard.EGA, override if library.display is Display.EGA else None)

    @cached_property
    def _game_colours(self) -> Colours:
        if self._amiga:
            return palettes.read_amiga(self._amiga_palette)
        try:
            return palettes.read_palette(self._library.read("palette", BASE_PALETTE))
        except FormatError:
            return {}

    @cached_property
    def _base(self) -> bytes:
        return standard.overlay(palettes.apply(GREYS, self._game_colours), self._override)

    @cached_property
    def blends(self) -> bytes:
        """A colour for each pair of EGA's."""
        colours = split(self.ega[:48], 3)
        return b"".join(bytes(map(_blend, one, other)) for one in colours for other in colours)

    def palette(self, own: Colours | None) -> bytes:
        if own is None:
            return self.ega
        return palettes.apply(self._base, own | ({255: BLACK_AND_WHITE[255]} if self._amiga else BLACK_AND_WHITE))

    def undefined(self, bitmaps: Iterable[Bitmap], own: Colours | None) -> list[int]:
        """The colours in use that are left to whichever palette the game has loaded at the time."""
        if own is None:
            return []
        defined = bytes({*BLACK_AND_WHITE, *own, *self._game_colours, *range(len(self._override or b"") // 3)})
        used: set[int] = set()
        for bitmap in bitmaps:
            used |= set(bitmap.pixels.translate(None, defined)) - {bitmap.transparent}
        return sorted(used)

    def notes(self, file: str) -> list[Problem]:
        has_art = self._library.numbers("view") or self._library.numbers("pic")
        if self._library.display is Display.EGA or self._override or not has_art or self._game_colours:
            return []
        lacking = "spal file" if self._amiga else "palette.999"
        message = f"there is no {lacking}, so colours that a picture or view leaves undefined are a guess (grey)"
        return [Problem(file, message, damage=False)]


def undefined_note(source: Source) -> Problem:
    message = "it uses colours that neither it nor the game's palette defines; grey stands in for the room's"
    return problem(source, message, damage=False)
