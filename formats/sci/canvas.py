"""The three planes of a picture, and the lines, fills and brushes that draw on them."""

from formats.errors import LimitError
from formats.limits import DRAWING_STEPS
from formats.pixels import Bitmap

WIDTH, HEIGHT = 320, 190
WHITE = 255  # in EGA, two halves of colour 15
VISUAL, PRIORITY, CONTROL = range(3)
BRUSH_SIZE, BRUSH_RECTANGLE, BRUSH_TEXTURED = 0x07, 0x10, 0x20
FREE_BYTES = 1000  # even the shortest picture may fill the screen a few times

ROUND_BRUSHES = (
    (1,),
    (1, 3, 1),
    (3, 5, 5, 5, 3),
    (3, 5, 7, 7, 7, 5, 3),
    (3, 7, 9, 9, 9, 9, 9, 7, 3),
    (3, 7, 9, 9, 11, 11, 11, 9, 9, 7, 5),
    (5, 9, 11, 11, 13, 13, 13, 13, 13, 11, 11, 9, 5),
    (5, 9, 11, 13, 13, 15, 15, 15, 15, 15, 13, 13, 11, 9, 5),
)
TEXTURE = int.from_bytes(bytes.fromhex("0429402409412545419050444808422889528988 1048A40844152824000A2420"), "little")
TEXTURE_BITS = 255
TEXTURE_STARTS = bytes.fromhex(
    "001830C4DC65EB4860BD89040AF47D6D85B08E951F220DDF2A78D5731CB4"
    "40A1B93CCA589234CCCED742900F8B7F32ED5C9DC899AD4E56A6F768B725"
    "82373A51692638529E9A4FA7431080EE3D5935CF7974B5A2B19623E0BE05"
    "F56E19C56649F0D154A9704BA4E2E6E5ABE4D2AA4CE3066FC64A75A397E1"
).ljust(128, b"\0")
# The same for canvas.h.
BRUSH_TABLES = b"".join(
    [*(bytes(widths).ljust(16, b"\0") for widths in ROUND_BRUSHES), TEXTURE.to_bytes(32, "little"), TEXTURE_STARTS]
)

_IS_ZERO = bytes(value == 0 for value in range(256))
_IS_WHITE = bytes(value == WHITE for value in range(256))
_SHOWS_WHITE = bytes(value & 15 == 15 for value in range(256))

Point = tuple[int, int]
Pen = tuple[int, int]  # the value where x + y is even, and where it is odd


class Canvas:
    """`source_size` bounds the work, so that drawing time stays in step with a picture's length.

    With `dithered`, a visual pixel holds the colour that shows in its low half, and its partner in its high half.
    """

    def __init__(self, height: int, source_size: int, *, dithered: bool) -> None:
        self.height = height
        self.dithered = dithered
        self.brush = 0
        self._empty = (WHITE, 0, 0)
        self._looks_empty = (_SHOWS_WHITE if dithered else _IS_WHITE, _IS_ZERO, _IS_ZERO)
        self.planes = [bytearray([value]) * (WIDTH * height) for value in self._empty]
        self.pens: dict[int, Pen] = {}  # by plane; a pen that is off is absent
        self.steps_left = DRAWING_STEPS.value * (source_size + FREE_BYTES)

    def _spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise LimitError(f"the picture is past the limit on {DRAWING_STEPS.name} ({DRAWING_STEPS.value})")

    def _plot(self, points: list[Point]) -> None:
        self._spend(len(points))
        for plane, pen in self.pens.items():
            pixels = self.planes[plane]
            for x, y in points:
                pixels[y * WIDTH + x] = pen[(x + y) & 1]

    def _clamp(self, point: Point) -> Point:
        return min(max(point[0], 0), WIDTH - 1), min(max(point[1], 0), self.height - 1)

    def line(self, start: Point, end: Point) -> None:
        """Always from `start`: the other way round, ties would round differently and fills would leak."""
        (x, y), (end_x, end_y) = self._clamp(start), self._clamp(end)
        dx, dy = abs(end_x - x), abs(end_y - y)
        sign_x, sign_y = (1 if end_x >= x else -1), (1 if end_y >= y else -1)
        steps = max(dx, dy)
        twice = 2 * steps or 1
        self._plot(
            [
                (x + sign_x * ((2 * i * dx + steps) // twice), y + sign_y * ((2 * i * dy + steps) // twice))
                for i in range(steps + 1)
            ]
        )

    def fill(self, point: Point) -> None:
        x, y = point
        if not self.pens or point != self._clamp(point):
            return
        deciding, seed = min(self.pens), y * WIDTH + x
        empty, looks_empty = self._empty[deciding], self._looks_empty[deciding]
        if self.pens[deciding] == (empty, empty) or not looks_empty[self.planes[deciding][seed]]:
            return
        inks = [
            (self.planes[plane], bytes(pen) * (WIDTH // 2 + 1))
            for plane, pen in self.pens.items()
            if plane == deciding or self.planes[plane][seed] != pen[0]
        ]
        # Progress is kept apart from the plane: a pen that includes white leaves half its area looking empty.
        unfilled = self.planes[deciding].translate(looks_empty)
        self._spend(100)
        seeds = [seed]
        while seeds:
            at = seeds.pop()
            if not unfilled[at]:
                continue
            self._spend(4)
            y, row = at // WIDTH, at - at % WIDTH
            left = max(row, unfilled.rfind(0, row, at) + 1)
            right = unfilled.find(0, at, row + WIDTH)
            right = row + WIDTH if right < 0 else right
            unfilled[left:right] = bytes(right - left)
            phase = (left + y) & 1
            for pixels, ink in inks:
                pixels[left:right] = ink[phase : phase + right - left]
            for shift in (-WIDTH, WIDTH) if y else (WIDTH,):
                at = unfilled.find(1, left + shift, right + shift)
                while at >= 0:
                    seeds.append(at)
                    gap = unfilled.find(0, at, right + shift)
                    at = gap if gap < 0 else unfilled.find(1, gap, right + shift)

    def stamp(self, point: Point, texture: int) -> None:
        brush = self.brush
        size = brush & BRUSH_SIZE
        left = min(max(point[0] - size, 0), WIDTH + 1 - (2 * size + 2))  # one column may hang over the edge
        top = min(max(point[1] - size, 0), self.height - (2 * size + 1))
        points = [
            (left + x, top + y)
            for y, width in enumerate(ROUND_BRUSHES[size])
            for x in (
                range(2 * size + 2) if brush & BRUSH_RECTANGLE else range(size - width // 2, size + width // 2 + 1)
            )
        ]
        if brush & BRUSH_TEXTURED:
            points = [p for bit, p in enumerate(points, TEXTURE_STARTS[texture]) if TEXTURE >> bit % TEXTURE_BITS & 1]
        self._plot([p for p in points if p[0] < WIDTH])

    def paste(self, bitmap: Bitmap, corner: Point) -> None:
        """Draw a cel on the visual plane. Its white pixels leave what is under them."""
        left, top = corner
        width = min(bitmap.width, WIDTH - left)
        self._spend(len(bitmap.pixels) // 16)
        visual, white = self.planes[VISUAL], bytes([WHITE])
        for y in range(min(bitmap.height, self.height - top) if width > 0 else 0):
            at = (top + y) * WIDTH + left
            for run in bitmap.pixels[y * bitmap.width : y * bitmap.width + width].split(white):
                visual[at : at + len(run)] = run
                at += len(run) + 1
