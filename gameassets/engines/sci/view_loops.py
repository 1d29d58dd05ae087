"""A view as a picture for each cel, an animation for each loop, and a sheet of them all."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from PIL import Image

from formats import limits
from formats.pixels import split
from formats.sci.cel_runs import Display
from formats.sci.views import Cel, View, late, read_view
from gameassets.assets import Animation, Loop, Picture, Problem, Sheet
from gameassets.engines import sheets
from gameassets.engines.base import Deferred, Items, Offers, problem
from gameassets.engines.images import to_image
from gameassets.engines.sci.colouring import Colouring, undefined_note
from gameassets.engines.sci.library import Library, Resource
from gameassets.errors import FormatError, LimitError

UNCHANGED = bytes(range(16))


class _Placed(NamedTuple):
    """A cel, and where in its view it is."""

    serial: int
    loop: int
    number: int
    cel: Cel

    @property
    def name(self) -> str:
        return f"loop{self.loop}-cel{self.number}"


def _corner(cel: Cel) -> tuple[int, int]:
    """The top left corner when the cel is drawn at (0, 0)."""
    return cel.dx - cel.bitmap.width // 2, cel.dy - cel.bitmap.height + 1


def _aligned(cels: list[tuple[Cel, Image.Image]]) -> tuple[list[Image.Image], list[int]]:
    """The cels on frames of one size, and where the point that they hang from lies on those."""
    boxes = [(x, y, x + image.width, y + image.height) for cel, image in cels for x, y in [_corner(cel)]]
    left, top = min(box[0] for box in boxes), min(box[1] for box in boxes)
    size = max(box[2] for box in boxes) - left, max(box[3] for box in boxes) - top
    limits.check_picture(*size)
    limits.ANIMATION_PIXELS.check(size[0] * size[1] * len(cels))
    frames = [Image.new("RGBA", size) for _ in cels]
    for frame, box, (_, image) in zip(frames, boxes, cels, strict=True):
        coloured = image.convert("RGBA")
        frame.paste(coloured, (box[0] - left, box[1] - top), coloured)
    return frames, [-left, -top]


def _read_cels(resource: Resource, view: View) -> Iterator[_Placed | Problem]:
    places = ((loop, number, read) for loop, one in enumerate(view.loops) for number, read in enumerate(one.cels))
    area = 0
    for serial, (loop, number, read) in enumerate(places):
        try:
            cel = read()
            area = limits.ANIMATION_PIXELS.check(area + len(cel.bitmap.pixels))
        except LimitError as error:
            yield problem(resource.source, str(error))
            return
        except FormatError as error:
            yield problem(resource.source, f"loop {loop}, cel {number} is lost: {error}")
            continue
        if cel.bitmap.pixels:
            yield _Placed(serial, loop, number, cel)


def _substitutes(view: View, library: Library) -> tuple[bytes, ...]:
    """Only SCI1 games made for EGA use them. EGA conversions of VGA games, which came later, hold broken ones."""
    made_for_ega = library.version == "SCI1" and library.display is Display.EGA
    return view.substitutes if made_for_ega and library.layouts["map"] in ("SCI0", None) else ()


def _images(cels: list[_Placed], palette: bytes, table: bytes) -> list[Image.Image]:
    """The pixels keep their numbers, so that an edit can be put back; it is the palette that follows the table."""
    if table != UNCHANGED:
        colours = split(palette, 3)
        palette = b"".join(colours[index] for index in table)
    return [to_image(placed.cel.bitmap, palette) for placed in cels]


def _by_loop(cels: list[_Placed]) -> dict[int, list[int]]:
    places: dict[int, list[int]] = {}
    for place, placed in enumerate(cels):
        places.setdefault(placed.loop, []).append(place)
    return places


def _sheet(resource: Resource, cels: list[_Placed], images: list[Image.Image], table: int, *, damaged: bool) -> Sheet:
    corners = (_corner(placed.cel) for placed in cels)
    return sheets.sprite_sheet(
        [sheets.Cel(one.name, image, (-x, -y)) for one, image, (x, y) in zip(cels, images, corners, strict=True)],
        [Loop(f"loop{loop}", places[0], places[-1]) for loop, places in _by_loop(cels).items()],
        number=resource.key.number,
        name="view",
        group=f"palette-{table}" if table else "",
        source=resource.source,
        details={"view": resource.key.number} | ({"palette": table} if table else {}),
        damaged=damaged,
    )


def _cel_assets(resource: Resource, view: View, cels: list[_Placed], images: list[Image.Image]) -> Items:
    number, source = resource.key.number, resource.source
    group = f"view-{number:03}"
    for loop, places in _by_loop(cels).items():
        own = [(cels[place], images[place]) for place in places]
        for placed, image in own:
            where = {"view": number, "loop": loop, "cel": placed.number, "mirrored": view.loops[loop].mirrored}
            yield Picture(
                kind="sprite",
                number=placed.serial,
                name=placed.name,
                group=group,
                source=source,
                image=image,
                details=where | {"offset": [placed.cel.dx, placed.cel.dy]},
            )
        try:
            frames, origin = _aligned([(placed.cel, image) for placed, image in own])
        except LimitError as error:
            yield problem(source, f"loop {loop} has no animation: {error}")
            continue
        yield Animation(
            number=loop,
            group=group,
            source=source,
            frames=frames,
            durations=[sheets.PACE] * len(frames),
            details={"view": number, "loop": loop, "origin": origin},
            damaged=len(own) < len(view.loops[loop].cels),
        )


def view_assets(resource: Resource, data: bytes, library: Library, colouring: Colouring) -> Offers:
    if late.is_big_endian(data):
        raise FormatError("it is in the Macintosh's byte order, which gameassets does not read")
    view = read_view(data, library.display, sci32=library.sci32)
    found = list(_read_cels(resource, view))
    cels = [one for one in found if isinstance(one, _Placed)]
    yield from (one for one in found if isinstance(one, Problem))
    if not cels:
        return
    if undefined := colouring.undefined([placed.cel.bitmap for placed in cels], view.colours):
        yield undefined_note(resource.source)
    palette, tables = colouring.palette(view.colours), _substitutes(view, library) or (UNCHANGED,)
    images = _images(cels, palette, tables[0])
    yield from _cel_assets(resource, view, cels, images)
    damaged = len(cels) < len(found)

    def all_sheets() -> Items:
        sheet = _sheet(resource, cels, images, 0, damaged=damaged)
        yield replace(sheet, details=sheet.details | {"undefined_colours": undefined}) if undefined else sheet
        for number, table in enumerate(tables):
            if table not in tables[:number] and number:
                yield _sheet(resource, cels, _images(cels, palette, table), number, damaged=damaged)

    yield Deferred("sheet", all_sheets)
