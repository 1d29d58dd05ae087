"""A view as a picture for each cel and an animation for each loop."""

from collections.abc import Callable

from PIL import Image

from formats import limits
from formats.sci.palettes import Colours
from formats.sci.views import Cel, read_view
from gameassets.assets import Animation, Picture
from gameassets.engines.base import Items, problem
from gameassets.engines.images import to_image
from gameassets.engines.sci.library import Resource
from gameassets.errors import FormatError, LimitError

FRAME_MS = 100  # scripts set the pace, not the view; this is the usual one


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


def view_assets(resource: Resource, data: bytes, choose_palette: Callable[[Colours | None], bytes]) -> Items:
    view = read_view(data)
    palette = choose_palette(view.colours)
    source, group = resource.source, f"view-{resource.key.number:03}"
    count = area = 0
    for loop_number, loop in enumerate(view.loops):
        cels = []
        for cel_number, read in enumerate(loop.cels):
            count += 1
            try:
                cel = read()
            except LimitError:
                raise
            except FormatError as error:
                yield problem(source, f"loop {loop_number}, cel {cel_number} is lost: {error}")
                continue
            area = limits.ANIMATION_PIXELS.check(area + len(cel.bitmap.pixels))
            if not cel.bitmap.pixels:
                continue
            cels.append((cel, to_image(cel.bitmap, palette)))
            place = {"view": resource.key.number, "loop": loop_number, "cel": cel_number, "mirrored": loop.mirrored}
            yield Picture(
                kind="sprite",
                number=count - 1,
                name=f"loop{loop_number}-cel{cel_number}",
                group=group,
                source=source,
                image=cels[-1][1],
                details=place | {"offset": [cel.dx, cel.dy]},
            )
        if cels:
            frames, origin = _aligned(cels)
            yield Animation(
                number=loop_number,
                group=group,
                source=source,
                frames=frames,
                durations=[FRAME_MS] * len(frames),
                details={"view": resource.key.number, "loop": loop_number, "origin": origin},
                damaged=len(cels) < len(loop.cels),
            )
