"""Packs sprites on one picture."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from PIL import Image

from formats import limits
from gameassets.assets import Frame, Loop, Sheet

GAP = 1  # keeps a filtered sprite from picking up its neighbour
PACE = 100  # milliseconds a frame; the games keep the real pace in their code


class Cel(NamedTuple):
    name: str  # unique on its sheet
    image: Image.Image
    pivot: tuple[float, float] = (0, 0)  # in pixels from its top left


def _shelve(sizes: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """A place for each size, in rows of a roughly square sheet, the tallest first."""
    area = sum((width + GAP) * (height + GAP) for width, height in sizes)
    room = max(math.isqrt(area), *(width for width, _ in sizes))
    places = [(0, 0)] * len(sizes)
    x = y = bottom = 0
    for index in sorted(range(len(sizes)), key=lambda index: -sizes[index][1]):
        width, height = sizes[index]
        if x + width > room:
            x, y = 0, bottom
        places[index] = x, y
        x, bottom = x + width + GAP, max(bottom, y + height + GAP)
    return places


def _blank(images: Sequence[Image.Image], size: tuple[int, int]) -> Image.Image:
    """Indexed if the sprites share their colours and the transparent one, which makes a smaller file sooner."""
    first = images[0]
    clear, palette = first.info.get("transparency"), first.getpalette()
    if clear is None or any((one.info.get("transparency"), one.getpalette()) != (clear, palette) for one in images):
        return Image.new("RGBA", size)
    sheet = Image.new("P", size, clear)
    sheet.putpalette(palette or [])
    sheet.info["transparency"] = clear
    return sheet


def sprite_sheet(cels: Sequence[Cel], loops: Sequence[Loop] = (), **fields: Any) -> Sheet:
    """The frames keep the order of `cels`, which `loops` count in. There must be one at least."""
    images = [cel.image for cel in cels]
    places = _shelve([image.size for image in images])
    frames = [
        Frame(cel.name, *place, *cel.image.size, cel.pivot, PACE) for cel, place in zip(cels, places, strict=True)
    ]
    width, height = max(frame.x + frame.width for frame in frames), max(frame.y + frame.height for frame in frames)
    limits.ANIMATION_PIXELS.check(width * height)
    sheet = _blank(images, (width, height))
    for image, place in zip(images, places, strict=True):
        sheet.paste(image if sheet.mode == "P" else image.convert("RGBA"), place)
    return Sheet(image=sheet, frames=frames, loops=list(loops), **fields)
