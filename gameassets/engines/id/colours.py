"""Chooses palettes: the game's, and those that single pictures bring with them."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial

from PIL import ImageChops, ImageStat

from formats import palettes
from formats.id import graphics
from formats.id.palettes import WOLFENSTEIN
from formats.pixels import Bitmap
from gameassets.assets import Palette, Problem, Source
from gameassets.engines.base import Table, Task
from gameassets.engines.id.tables.palettes import find_palette
from gameassets.engines.id.tables.survey import Survey
from gameassets.engines.id.titles import Known
from gameassets.engines.images import to_image

# An executable's palette is believed unless the built-in one is clearly better: it may be another game's.
EXECUTABLE_LEEWAY = 1.25
# A palette chunk must be clearly better than the game's palette before a picture is given it.
OWN_PALETTE_MARGIN = 0.7
SMALLEST_OWN = 64 * 64


class Colours:
    def __init__(self, found: Survey, known: Known, override: bytes | None) -> None:
        self._found, self._known, self._override = found, known, override
        self.tables: list[Table] = []
        self.problems: list[Problem] = []
        self._used: list[Palette] = []

    def _use(self, name: str, base: bytes, source: Source, origin: str, *, guessed: bool = False) -> bytes:
        colours = palettes.overlay(base, self._override)
        details = {"from": "user" if self._override else origin, "guessed": guessed and not self._override}
        self._used.append(Palette(number=len(self._used), name=name, source=source, colours=colours, details=details))
        return colours

    def _first_file(self) -> str:
        found = self._found
        names = [name for name, _ in found.pages] + [one.name for one in found.graphics]
        return (names or [one.name for one in found.levels])[0]

    @cached_property
    def ega(self) -> bytes:
        return self._use("EGA", palettes.EGA, Source(self._first_file()), "built in")

    @cached_property
    def cga(self) -> bytes:
        return self._use("CGA", palettes.CGA, Source(self._first_file()), "built in")

    @cached_property
    def vga(self) -> bytes:
        serves, art = self._first_file(), self._found.art()
        built_in = self._known.palette or WOLFENSTEIN
        choices = []
        for host in self._found.hosts.executables():
            if (offset := find_palette(host.data, art)) is not None:
                levels = host.data[offset : offset + palettes.VGA_SIZE]
                choices.append((art.difference(levels), host.name, offset, levels))
        if choices and min(choices)[0] <= EXECUTABLE_LEEWAY * art.difference(built_in):
            _, name, offset, levels = min(choices)
            self.tables.append(Table("palette", name, offset, len(levels), serves))
            return self._use("game", palettes.widen(levels), Source(name, offset=offset), "executable")
        if not self._override:
            if self._known.palette:
                message = f"no executable here holds a palette, so the built-in one of {self._known.title} is used"
            else:
                message = "its palette is a guess (Wolfenstein's); add the game's executable, or give --palette"
            self.problems.append(Problem(serves, message, damage=False))
        return self._use("game", palettes.widen(built_in), Source(serves), "built in", guessed=not self._known.palette)

    def of(self, mode: graphics.Mode) -> bytes:
        return self.vga if mode == graphics.VGA else self.ega if mode == graphics.EGA else self.cga

    def tasks(self) -> Iterator[Task]:
        """One for each palette that was asked for."""
        return (Task(("palette",), palette.source, partial(iter, [palette])) for palette in self._used)


def _roughness(bitmap: Bitmap, palette: bytes) -> float:
    """How much neighbours differ, as a share of how much distant pixels do. A dark palette gains nothing."""
    image = to_image(bitmap, palette).convert("RGB")

    def difference(*shifts: tuple[int, int]) -> float:
        return sum(
            sum(ImageStat.Stat(ImageChops.difference(image, ImageChops.offset(image, *by))).sum) for by in shifts
        )

    far = difference((bitmap.width // 3, bitmap.height // 5), (bitmap.width // 7, bitmap.height // 2))
    return difference((1, 0), (0, 1)) / far if far else 1.0


def own_palette(bitmap: Bitmap, game: bytes, chunks: Mapping[int, bytes]) -> int | None:
    """The palette chunk that a picture was drawn for, if any. Only the game's code says so; smoothness shows it."""
    if not chunks or len(bitmap.pixels) < SMALLEST_OWN:
        return None
    best, number = min((_roughness(bitmap, palette), number) for number, palette in chunks.items())
    return number if best < OWN_PALETTE_MARGIN * _roughness(bitmap, game) else None
