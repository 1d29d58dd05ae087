"""A view with some of its cels edited."""

from formats import limits
from formats.pixels import Bitmap
from formats.sci import views
from formats.sci.views import Cel, Loop, NewLoop
from gameassets.assets import Asset, Picture
from gameassets.engines import images
from gameassets.engines.base import Edit, LeftOut
from gameassets.engines.sci.library import Library
from gameassets.errors import FormatError

SCREEN = 320, 200  # before SCI2
EGA_COLOURS = 16


def _with_ega_key(bitmap: Bitmap) -> Bitmap:
    """EGA's runs have no way to skip, so one of the 16 colours must stand for transparency."""
    if bitmap.transparent is None or bitmap.transparent < EGA_COLOURS or bitmap.transparent not in bitmap.pixels:
        return bitmap
    key = images.free_index(bitmap.pixels + bytes(range(EGA_COLOURS, 256)))
    if key is None:
        raise FormatError("it uses all 16 colours, and one must stand for transparency")
    return bitmap._replace(pixels=bitmap.pixels.replace(bytes([bitmap.transparent]), bytes([key])), transparent=key)


def _cel(after: Asset, was: Cel, *, ega: bool, sci32: bool) -> Cel:
    assert isinstance(after, Picture)
    bitmap, (dx, dy) = images.to_bitmap(after.image), after.details["offset"]
    if dx % 1 or dy % 1:
        raise FormatError(f"the offset of {after.name} must be in whole pixels")
    limits.check_picture(bitmap.width, bitmap.height)
    room = map(max, was.bitmap[:2], SCREEN)
    if not sci32 and any(side > most for side, most in zip(bitmap[:2], room, strict=True)):
        raise FormatError(f"{after.name} is larger than the game's screen of {SCREEN[0]} x {SCREEN[1]} pixels")
    return Cel(_with_ega_key(bitmap) if ega else bitmap, int(dx), int(dy))


def _stored_cels(loop: Loop) -> list[Cel]:
    try:
        return [read() for read in loop.cels]
    except FormatError as error:
        raise LeftOut(f"its view is damaged ({error}), so it cannot be written again") from None


def edited_view(library: Library, data: bytes, edits: list[Edit]) -> bytes:
    """A mirrored loop follows the loop that it mirrors. If it is edited itself, it gets cels of its own."""
    view = views.read_view(data, library.display, sci32=library.sci32)
    stored = list(map(_stored_cels, view.loops))
    changed: list[dict[int, Cel]] = [{} for _ in stored]
    for before, after in edits:
        loop, cel = before.details["loop"], before.details["cel"]
        changed[loop][cel] = _cel(after, stored[loop][cel], ega=view.colours is None, sci32=library.sci32)

    def with_changes(number: int, cels: list[Cel]) -> list[Cel]:
        return [changed[number].get(place, cel) for place, cel in enumerate(cels)]

    loops: list[NewLoop] = []
    for number, (_, _, source) in enumerate(view.loops):
        if source is None:
            loops.append(with_changes(number, stored[number]))
            continue
        reflection = [cel.flipped() for cel in with_changes(source, stored[source])]
        own = with_changes(number, reflection)
        loops.append(source if own == reflection else own)
    return views.rewrite_view(data, loops, library.display, sci32=library.sci32)
