"""The operations of a picture that choose a pen or draw with it. They are nearly all of a vector picture."""

from collections.abc import Callable

from formats import native
from formats.schema import take
from formats.sci.canvas import BRUSH_TABLES, BRUSH_TEXTURED, CONTROL, PRIORITY, VISUAL, WHITE, Canvas, Point

FIRST_OPCODE = 0xF0
STROKE_OPCODES = bytes(range(FIRST_OPCODE, 0xFE))
BRUSH_OPCODES = b"\xf4\xf9\xfa\xfd"


class Operands:
    """A place in a picture's stream."""

    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data = data
        self.position = position

    def read(self, count: int) -> bytes:
        self.position += count
        return take(self.data, self.position - count, count, "the picture")

    def byte(self) -> int:
        return self.read(1)[0]

    def more(self) -> bool:
        return self.position < len(self.data) and self.data[self.position] < FIRST_OPCODE

    def absolute(self, _: Point = (0, 0)) -> Point:
        high, x, y = self.read(3)
        return (high >> 4) << 8 | x, (high & 15) << 8 | y

    def short(self, point: Point) -> Point:
        step = self.byte()
        dx, dy = step >> 4 & 7, step & 7
        return point[0] + (-dx if step & 0x80 else dx), point[1] + (-dy if step & 8 else dy)

    def medium(self, point: Point) -> Point:
        dy, dx = self.read(2)
        return point[0] + (dx - 256 if dx & 0x80 else dx), point[1] + (128 - dy if dy & 0x80 else dy)


def _lines(canvas: Canvas, stream: Operands, move: Callable[[Point], Point]) -> None:
    point = stream.absolute()
    while stream.more():
        start, point = point, move(point)
        canvas.line(start, point)


def _stamps(canvas: Canvas, stream: Operands, move: Callable[[Point], Point]) -> None:
    point = None
    while stream.more() or (point is None and move != stream.absolute):
        texture = stream.byte() >> 1 if canvas.brush & BRUSH_TEXTURED else 0
        point = stream.absolute() if point is None else move(point)
        canvas.stamp(point, texture)


def _set_visual(canvas: Canvas, value: int, pairs: bytes) -> None:
    if canvas.dithered:
        pair = pairs[value % len(pairs)]
        canvas.pens[VISUAL] = (pair, (pair & 15) << 4 | pair >> 4)
    elif value == WHITE:
        canvas.pens.pop(VISUAL, None)
    else:
        canvas.pens[VISUAL] = (value, value)


@native.twin("strokes")
def _draw(canvas: Canvas, data: bytes, position: int, opcodes: bytes, pairs: bytes, brush_tables: bytes, /) -> int:
    """Only the twin needs `brush_tables`."""
    stream = Operands(data, position)
    while stream.position < len(data) and data[stream.position] in opcodes:
        match opcode := stream.byte():
            case 0xF0:
                _set_visual(canvas, stream.byte(), pairs)
            case 0xF2 | 0xFB:
                value = stream.byte() & 15
                canvas.pens[PRIORITY if opcode == 0xF2 else CONTROL] = (value, value)
            case 0xF1 | 0xF3 | 0xFC:
                canvas.pens.pop({0xF1: VISUAL, 0xF3: PRIORITY, 0xFC: CONTROL}[opcode], None)
            case 0xF5 | 0xF6 | 0xF7:
                _lines(canvas, stream, (stream.medium, stream.absolute, stream.short)[opcode - 0xF5])
            case 0xF8:
                while stream.more():
                    canvas.fill(stream.absolute())
            case 0xF9:
                canvas.brush = stream.byte()
            case 0xF4 | 0xFA | 0xFD:
                _stamps(canvas, stream, {0xF4: stream.short, 0xFA: stream.absolute, 0xFD: stream.medium}[opcode])
    return stream.position


def draw_strokes(canvas: Canvas, stream: Operands, opcodes: bytes, pairs: bytes) -> None:
    """Up to an operation that is not among `opcodes`. In EGA, `pairs` are the two colours for each pen's value."""
    if stream.position < len(stream.data) and stream.data[stream.position] in opcodes:
        stream.position = _draw(canvas, stream.data, stream.position, opcodes, pairs, BRUSH_TABLES)
