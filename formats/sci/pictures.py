"""Pictures: a stream of drawing operations, and in SCI1.1 a header before it."""

from collections.abc import Callable
from typing import NamedTuple

from construct import Int8ul, Int16ul, Int32ul, Padding, Struct

from formats.errors import FormatError
from formats.pixels import Bitmap, split
from formats.schema import parse, take
from formats.sci.canvas import BRUSH_TEXTURED, CONTROL, HEIGHT, PRIORITY, VISUAL, WHITE, WIDTH, Canvas, Point
from formats.sci.palettes import SCI1_SIZE, Colours, read_amiga, read_palette
from formats.sci.runs import Display
from formats.sci.views import early, late

FIRST_OPCODE, END = 0xF0, 0xFF
SCI11_MARK = b"\x26\0"
TALLEST = 200
BANDS = 14
SLOTS, EGA_PALETTES = 40, 4
AMIGA_HALF_PALETTE = 32
BRUSH_OPCODES = (0xF4, 0xF9, 0xFA, 0xFD)
DEFAULT_PAIRS = bytes.fromhex("00112233445566778899AABBCCDDEE88 88010203040506 8888 F9FAFBFCFDFEFF 08912A3B4C5D6E88")

Picture11Header = Struct(
    "header_size" / Int16ul,
    Padding(1),
    "bands" / Int8ul,
    "cels" / Int8ul,
    Padding(11),
    "vector_offset" / Int32ul,
    Padding(8),
    "palette_offset" / Int32ul,
    "cel_offset" / Int32ul,
    Padding(4),
)

_SHOWN = bytes(pair & 15 for pair in range(256))
_IN_ORDER = bytes(min(pair, (pair & 15) << 4 | pair >> 4) for pair in range(256))
_DOUBLED = bytes(17 * (colour & 15) for colour in range(256))


class Drawing(NamedTuple):
    visual: Bitmap
    priority: Bitmap
    control: Bitmap
    colours: Colours | None  # None: EGA
    bands: list[int]  # the rows where priority changes, if the picture sets them
    error: FormatError | None  # what stopped the drawing short
    pairs: Bitmap | None = None  # in EGA, the two colours that each pixel is dithered from, one to a half
    further_palettes: tuple[int, ...] = ()  # the EGA palettes after the first that it sets


class _Painter:
    def __init__(self, data: bytes, display: Display, *, height: int = HEIGHT, palette: int = 0) -> None:
        self.data = data
        self.position = 0
        self.display = display
        self.ega = display is Display.EGA
        self.first_slot = SLOTS * palette
        self.last_opcodes: tuple[int, ...] = (END,)
        self.canvas = Canvas(height, len(data), dithered=self.ega)
        self.colours: Colours = {}
        self.bands: list[int] = []
        self.pairs = bytearray(DEFAULT_PAIRS * EGA_PALETTES)
        self.brush = 0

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

    def lines(self, move: Callable[[Point], Point]) -> None:
        point = self.absolute()
        while self.more():
            start, point = point, move(point)
            self.canvas.line(start, point)

    def stamps(self, move: Callable[[Point], Point]) -> None:
        point = None
        while self.more() or (point is None and move != self.absolute):
            texture = self.byte() >> 1 if self.brush & BRUSH_TEXTURED else 0
            point = self.absolute() if point is None else move(point)
            self.canvas.stamp(point, self.brush, texture)

    def set_visual(self, value: int) -> None:
        if self.ega:
            pair = self.pairs[(self.first_slot + value) % len(self.pairs)]
            self.canvas.pens[VISUAL] = (pair, (pair & 15) << 4 | pair >> 4)
        elif value == WHITE:
            self.canvas.pens.pop(VISUAL, None)
        else:
            self.canvas.pens[VISUAL] = (value, value)

    def cel(self) -> None:
        corner = self.absolute()
        data = self.read(int.from_bytes(self.read(2), "little"))
        bitmap = early.read_cel(data, 0, self.display, early.PADDED_CEL_HEADER, skipped=WHITE).bitmap
        self.canvas.paste(bitmap._replace(pixels=bitmap.pixels.translate(_DOUBLED)) if self.ega else bitmap, corner)

    def palette(self) -> None:
        if not self.display.is_amiga:
            self.colours |= read_palette(b"\0\1" + self.read(SCI1_SIZE)[2:])
            return
        ahead = self.data[self.position : self.position + AMIGA_HALF_PALETTE + 1]
        if ahead.startswith(b"\0\1") and ahead[-1] < FIRST_OPCODE:
            self.read(SCI1_SIZE)  # left over from the VGA release
        else:
            self.colours |= read_amiga(self.read(AMIGA_HALF_PALETTE))

    def extended_ega(self, operation: int) -> None:
        if operation == 0:
            while self.more():
                slot, pair = self.read(2)
                self.pairs[slot % len(self.pairs)] = pair
        elif operation == 1:
            start = self.byte() % EGA_PALETTES * SLOTS
            self.pairs[start : start + SLOTS] = self.read(SLOTS)
        elif 2 <= operation <= 6:  # for monochrome displays
            self.read((SLOTS + 1, 1, 0, 1, 0)[operation - 2])
        elif operation == 7:
            self.cel()
        elif operation == 8:
            self.bands = list(self.read(BANDS))
        else:
            raise FormatError(f"the picture holds an unknown operation, FE {operation:02X}")

    def extended_vga(self, operation: int) -> None:
        if operation == 0:
            while self.more():
                self.position += 1
        elif operation == 1:
            self.cel()
        elif operation == 2:
            self.palette()
        elif operation == 3:
            self.read(4)
        elif operation == 4:
            self.bands = list(self.read(BANDS))
        else:
            raise FormatError(f"the picture holds an unknown operation, FE {operation:02X}")

    def run(self) -> None:
        pens = self.canvas.pens
        while (opcode := self.byte()) not in self.last_opcodes:
            match opcode:
                case 0xF0:
                    self.set_visual(self.byte())
                case 0xF2 | 0xFB:
                    value = self.byte() & 15
                    pens[PRIORITY if opcode == 0xF2 else CONTROL] = (value, value)
                case 0xF1 | 0xF3 | 0xFC:
                    pens.pop({0xF1: VISUAL, 0xF3: PRIORITY, 0xFC: CONTROL}[opcode], None)
                case 0xF5 | 0xF6 | 0xF7:
                    self.lines((self.medium, self.absolute, self.short)[opcode - 0xF5])
                case 0xF8:
                    while self.more():
                        self.canvas.fill(self.absolute())
                case 0xF9:
                    self.brush = self.byte()
                case 0xF4 | 0xFA | 0xFD:
                    self.stamps({0xF4: self.short, 0xFA: self.absolute, 0xFD: self.medium}[opcode])
                case 0xFE:
                    (self.extended_ega if self.ega else self.extended_vga)(self.byte())
                case _:
                    raise FormatError(f"the picture has {opcode:02X} where an operation should be")

    def finish(self) -> Drawing:
        error = None
        try:
            self.run()
        except FormatError as failure:
            error = failure
        visual, priority, control = (Bitmap(WIDTH, self.canvas.height, bytes(plane)) for plane in self.canvas.planes)
        if not self.ega:
            return Drawing(visual, priority, control, self.colours, self.bands, error)
        shown, pairs = (visual._replace(pixels=visual.pixels.translate(table)) for table in (_SHOWN, _IN_ORDER))
        palettes = enumerate(split(bytes(self.pairs), SLOTS))
        further = tuple(number for number, slots in palettes if number and slots != DEFAULT_PAIRS)
        return Drawing(shown, priority, control, None, self.bands, error, pairs, further)


def _draw_sci11(data: bytes) -> Drawing:
    header = parse(Picture11Header, data, "the picture's header")
    cel = late.read_cel(data, header.cel_offset, sci32=False, skipped=WHITE).bitmap if header.cels else None
    painter = _Painter(data, Display.VGA, height=min(max(HEIGHT, cel.height if cel else 0), TALLEST))
    painter.last_opcodes += BRUSH_OPCODES  # SCI1.1 has no brushes: these are left over from an earlier release
    painter.bands = list(parse(Int16ul[header.bands], data, "the priority bands", Picture11Header.sizeof()))
    if cel:
        painter.colours = read_palette(data[header.palette_offset :]) if header.palette_offset else {}
        painter.canvas.paste(cel, (0, 0))
    painter.position = header.vector_offset
    return painter.finish()


def _draw_stream(data: bytes, display: Display, palette: int) -> Drawing:
    painter = _Painter(data, display, palette=palette)
    painter.canvas.pens[VISUAL] = (0, 0)
    return painter.finish()


def looks_vga(data: bytes) -> bool:
    """VGA pictures normally open with their palette, whose remap table counts up."""
    return data.startswith((SCI11_MARK, b"\xfe\x02\0\1\2\3"))


def draw(data: bytes, display: Display, *, palette: int = 0) -> Drawing:
    """`display` is what the game's views suggest. A picture that only makes sense for another is drawn for that."""
    if data.startswith(SCI11_MARK):
        return _draw_sci11(data)
    if display is Display.EGA and looks_vga(data):
        display = Display.VGA
    drawing = _draw_stream(data, display, palette)
    other = Display.VGA if display is Display.EGA else Display.EGA
    if drawing.error and not (second := _draw_stream(data, other, palette)).error:
        return second
    return drawing
