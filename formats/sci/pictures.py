"""Pictures: a stream of drawing operations, and in SCI1.1 a header before it."""

from typing import NamedTuple

from construct import Int8ul, Int16ul, Int32ul, Padding, Struct

from formats.errors import FormatError
from formats.pixels import Bitmap, split
from formats.schema import parse
from formats.sci.canvas import HEIGHT, VISUAL, WHITE, WIDTH, Canvas
from formats.sci.cel_runs import Display
from formats.sci.palettes import SCI1_SIZE, Colours, read_amiga, read_palette
from formats.sci.strokes import BRUSH_OPCODES, FIRST_OPCODE, STROKE_OPCODES, Operands, draw_strokes
from formats.sci.views import early, late

EXTENDED, END = 0xFE, 0xFF
SCI11_MARK = b"\x26\0"
TALLEST = 200
BANDS = 14
SLOTS, EGA_PALETTES = 40, 4
AMIGA_HALF_PALETTE = 32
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


class _Painter(Operands):
    def __init__(self, data: bytes, display: Display, *, height: int = HEIGHT, palette: int = 0) -> None:
        super().__init__(data)
        self.display = display
        self.ega = display is Display.EGA
        self.first_slot = SLOTS * palette
        self.last_opcodes = bytes([END])
        self.canvas = Canvas(height, len(data), dithered=self.ega)
        self.colours: Colours = {}
        self.bands: list[int] = []
        self.pairs = bytearray(DEFAULT_PAIRS * EGA_PALETTES)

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
        strokes = STROKE_OPCODES.translate(None, self.last_opcodes)
        while True:
            pairs = self.pairs[self.first_slot :] + self.pairs[: self.first_slot]
            draw_strokes(self.canvas, self, strokes, bytes(pairs))
            if (opcode := self.byte()) in self.last_opcodes:
                return
            if opcode != EXTENDED:
                raise FormatError(f"the picture has {opcode:02X} where an operation should be")
            (self.extended_ega if self.ega else self.extended_vga)(self.byte())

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
