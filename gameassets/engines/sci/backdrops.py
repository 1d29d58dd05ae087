"""A picture resource as pictures."""

from PIL import Image

from formats import limits
from formats import palettes as standard
from formats.pixels import Bitmap
from formats.sci import collages, pictures
from formats.sci.cel_runs import Display
from formats.sci.collages import Piece
from formats.sci.pictures import Drawing
from gameassets.assets import Picture
from gameassets.engines import images
from gameassets.engines.base import Items, problem
from gameassets.engines.sci.colouring import Colouring, undefined_note
from gameassets.engines.sci.library import Resource
from gameassets.errors import FormatError

EGA_WHITE = 15


def _is_overlay(visual: Bitmap) -> bool:
    """A picture that is drawn over another leaves most of the screen white."""
    return len(visual.pixels) // 2 < visual.pixels.count(EGA_WHITE) < len(visual.pixels)


def _planes(drawing: Drawing, colouring: Colouring) -> dict[str, Image.Image]:
    planes = {
        "priority": images.to_image(drawing.priority, standard.EGA),
        "control": images.to_image(drawing.control, standard.EGA),
    }
    if drawing.pairs:
        planes["undithered"] = images.to_image(drawing.pairs, colouring.blends)
        if _is_overlay(drawing.visual):
            planes["overlay"] = images.to_image(drawing.visual._replace(transparent=EGA_WHITE), colouring.ega)
    return planes


def _picture(resource: Resource, drawing: Drawing, colouring: Colouring, palette: int) -> Items:
    undefined = colouring.undefined([drawing.visual], drawing.colours)
    if undefined:
        yield undefined_note(resource.source)
    details = {"priority_bands": drawing.bands, "palette": palette, "undefined_colours": undefined}
    yield Picture(
        number=resource.key.number,
        group=f"palette-{palette}" if palette else "",
        source=resource.source,
        image=images.to_image(drawing.visual, colouring.palette(drawing.colours)),
        planes=_planes(drawing, colouring),
        details={key: value for key, value in details.items() if value},
        damaged=bool(drawing.error),
    )


def _vector_assets(resource: Resource, data: bytes, colouring: Colouring, display: Display) -> Items:
    drawing = pictures.draw(data, display)
    if drawing.error:
        yield problem(resource.source, f"it is drawn only in part: {drawing.error}")
    yield from _picture(resource, drawing, colouring, 0)
    seen = [drawing.pairs]
    for palette in drawing.further_palettes:
        again = pictures.draw(data, display, palette=palette)  # fills go by what is white, so colours cannot be swapped
        if again.pairs not in seen:
            seen.append(again.pairs)
            yield from _picture(resource, again, colouring, palette)


def _pasted(pieces: list[Piece], palette: bytes) -> Image.Image:
    left, top = min(0, *(piece.x for piece in pieces)), min(0, *(piece.y for piece in pieces))
    width = max(piece.x + piece.bitmap.width for piece in pieces) - left
    height = max(piece.y + piece.bitmap.height for piece in pieces) - top
    limits.check_picture(width, height)
    canvas, covered = Image.new("L", (width, height)), Image.new("L", (width, height))
    for piece in pieces:
        size, corner = piece.bitmap[:2], (piece.x - left, piece.y - top)
        shape = Image.frombytes("L", size, images.shape_of(piece.bitmap))
        canvas.paste(Image.frombytes("L", size, piece.bitmap.pixels), corner, shape)
        covered.paste(shape, corner, shape)
    bitmap, mask = Bitmap(width, height, canvas.tobytes()), covered.tobytes()
    return images.masked_image(bitmap, mask, palette) if 0 in mask else images.to_image(bitmap, palette)


def _collage_assets(resource: Resource, data: bytes, colouring: Colouring) -> Items:
    collage, source = collages.read_collage(data), resource.source
    yield from (problem(source, f"cel {number} is lost: {error}") for number, error in collage.lost)
    if not collage.pieces:
        return
    pieces, sure = collages.arrange(collage)
    if not sure:
        yield problem(source, "where its cels lie is a guess: the game may count in larger pixels", damage=False)
    palette = colouring.palette(collage.colours)
    details: dict[str, object] = {
        "screen": list(collage.screen),
        "cels": [{"cel": one.number, "priority": one.priority, "x": one.x, "y": one.y} for one in pieces],
    }
    if undefined := colouring.undefined([piece.bitmap for piece in pieces], collage.colours):
        details["undefined_colours"] = undefined
        yield undefined_note(source)
    yield Picture(
        number=resource.key.number,
        source=source,
        image=_pasted(pieces, palette),
        planes={f"cel{one.number}": images.to_image(one.bitmap, palette) for one in pieces if len(pieces) > 1},
        details=details,
        damaged=bool(collage.lost),
    )


def picture_assets(resource: Resource, data: bytes, colouring: Colouring, display: Display) -> Items:
    if data[1::-1] in (collages.MARK, pictures.SCI11_MARK):
        raise FormatError("it is in the Macintosh's byte order, which gameassets does not read")
    if data.startswith(collages.MARK):
        return _collage_assets(resource, data, colouring)
    return _vector_assets(resource, data, colouring, display)
