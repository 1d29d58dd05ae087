"""The tiles of a Wolfenstein plan that say what a thing is: its sprite made small, or a sign of our own."""

import math

from PIL import Image, ImageDraw

from gameassets.engines.id.meaning.wolfenstein_cast import Thing
from gameassets.engines.overviews import BLACK, WHITE, Colour, ink

GOLD, SILVER, GREEN, RED, PINK = (255, 220, 0), (190, 230, 255), (0, 255, 0), (255, 40, 40), (255, 90, 255)
GREY, TEAL, ORANGE = (130, 130, 130), (0, 150, 150), (255, 140, 30)
COLOURS = {
    "start": GREEN,
    "exit": GREEN,
    "key": GOLD,
    "secret": PINK,
    "boss": RED,
    "enemy": RED,
    "item": SILVER,
    "treasure": ORANGE,
}
DOOR_COLOURS = {"door": TEAL, "gold door": GOLD, "silver door": SILVER, "sealed door": RED, "elevator door": GREEN}
# The longer side of a sprite on its tile, as a share of the tile. What matters in play is shown largest.
SIZES = {"scenery": 0.7, "item": 0.8, "treasure": 0.7}


def _shrunk(sprite: Image.Image, side: int) -> Image.Image:
    whole = sprite.convert("RGBA")
    whole = whole.crop(whole.getbbox() or (0, 0, 1, 1))
    scale = min(side / max(whole.size), 2)
    size = max(1, round(whole.width * scale)), max(1, round(whole.height * scale))
    return whole.resize(size, Image.Resampling.BOX)


def _arrow(side: int, facing: int, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """`points` point east, in halves of a tile from its middle."""
    cos, sin, half = math.cos(facing * math.pi / 4), math.sin(facing * math.pi / 4), (side - 1) / 2
    return [(half * (1 + x * cos + y * sin), half * (1 - x * sin + y * cos)) for x, y in points]


def _draw_sign(tile: Image.Image, thing: Thing) -> None:
    draw, side, role = ImageDraw.Draw(tile), tile.width, thing.part.role
    colour, box = COLOURS.get(role, GREY), (0, 0, side - 1, side - 1)
    if role in ("start", "marker"):
        size = 0.95 if role == "start" else 0.4
        corners = [(size, 0), (-size, 0.85 * size), (-0.4 * size, 0), (-size, -0.85 * size)]
        draw.polygon(_arrow(side, thing.facing or 0, corners), colour)
    elif role in ("secret", "exit"):
        draw.rectangle(box, None, BLACK, 6)
        draw.rectangle(box, None, colour, 4)
    else:
        draw.circle((side // 2, side // 2), side // (8 if role == "scenery" else 4), colour)


def icon(thing: Thing, sprite: Image.Image | None, side: int) -> Image.Image:
    """In true colour. An enemy has a pointer the way it faces, and a white dot for each step of difficulty."""
    tile = Image.new("RGBA", (side, side))
    draw = ImageDraw.Draw(tile)
    if sprite:
        if thing.part.role in ("enemy", "boss"):
            draw.circle((side // 2, side // 2), side // 2 - 2, (96, 0, 0))
        small = _shrunk(sprite, int(side * SIZES.get(thing.part.role, 1)))
        tile.alpha_composite(small, ((side - small.width) // 2, (side - small.height) // 2))
    else:
        _draw_sign(tile, thing)
    if thing.part.role == "enemy" and thing.facing is not None:
        draw.polygon(_arrow(side, thing.facing, [(1, 0), (0.7, 0.3), (0.7, -0.3)]), RED)
    for step in range(thing.rank):
        draw.rectangle((1, 1 + 5 * step, 3, 3 + 5 * step), WHITE)
    return tile


def indexed(image: Image.Image, like: Image.Image) -> tuple[Image.Image, Image.Image]:
    """In the colours of `like`, without its transparent one, and a mask of what shows."""
    colours = Image.new("P", (1, 1))
    colours.putpalette((like.getpalette() or [])[: 3 * 255])
    mask = image.getchannel("A").point(lambda alpha: 255 * (alpha > 96))
    return image.convert("RGB").quantize(palette=colours, dither=Image.Dither.NONE), mask


def door(floor: Image.Image, colour: Colour, *, locked: bool) -> Image.Image:
    """In a wall that runs north. A locked one is thick, and has a keyhole."""
    tile, side = floor.copy(), floor.width
    draw, middle, half = ImageDraw.Draw(tile), side // 2, side * (3 if locked else 1) // 8
    draw.rectangle((middle - half, 0, middle + half - 1, side), ink(tile, colour))
    if locked:
        draw.circle((middle, middle), side // 8, ink(tile, BLACK))
    return tile
