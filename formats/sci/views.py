"""Views: loops of cels, in EGA, VGA and SCI1.1 form."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from construct import Int8sl, Int8ul, Int16sl, Int16ul, Int32ul, Padding, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap, mirrored
from formats.schema import parse, take
from formats.sci.palettes import SCI1_SIZE, Colours, read_palette

VGA_FLAG, RAW_FLAG = 0x80, 0x40
NO_PALETTE = (0, 0x100)
NOT_MIRRORED = 0xFF

ViewHeader = Struct(
    "loops" / Int8ul,
    "flags" / Int8ul,
    "mirror_mask" / Int16ul,
    "version" / Int16ul,
    "palette_offset" / Int16ul,
    "loop_offsets" / Int16ul[this.loops],
)
LoopHeader = Struct("cels" / Int16ul, Padding(2), "cel_offsets" / Int16ul[this.cels])
CelHeader = Struct("width" / Int16ul, "height" / Int16ul, "dx" / Int8sl, "dy" / Int8ul, "key" / Int8ul)

View11Header = Struct(
    "header_size" / Int16ul,  # less 2
    "loops" / Int8ul,
    "flags" / Int8ul,
    "version" / Int16ul,
    Padding(2),
    "palette_offset" / Int32ul,
    "loop_size" / Int8ul,
    "cel_size" / Int8ul,
)
Loop11 = Struct("mirrors" / Int8ul, Padding(1), "cels" / Int8ul, Padding(9), "cel_offset" / Int32ul)
Cel11 = Struct(
    "width" / Int16ul,
    "height" / Int16ul,
    "dx" / Int16sl,
    "dy" / Int16sl,
    "key" / Int8ul,
    Padding(15),
    "control_offset" / Int32ul,
    "pixel_offset" / Int32ul,
)

_EGA_RUNS = [bytes([byte & 15]) * (byte >> 4) for byte in range(256)]


class Cel(NamedTuple):
    bitmap: Bitmap
    dx: int
    dy: int


class Loop(NamedTuple):
    cels: list[Callable[[], Cel]]  # read on demand, so that one bad cel costs no other
    mirrored: bool


class View(NamedTuple):
    loops: list[Loop]
    colours: Colours | None  # None: EGA


def expand_ega(data: bytes, offset: int, size: int) -> bytes:
    out = bytearray()
    for start in range(offset, min(len(data), offset + 2 * size + 256), 256):
        out += b"".join([_EGA_RUNS[byte] for byte in data[start : start + 256]])
        if len(out) >= size:
            return bytes(out[:size])
    raise FormatError("the cel's runs end early")


def expand_vga(data: bytes, control: int, pixel: int | None, size: int, skipped: int) -> bytes:
    """Run-length data whose pixel bytes follow each control byte, or form a stream of their own at `pixel`."""
    out = bytearray()
    clear = bytes([skipped])
    for _ in range(2 * size + 256):  # runs of nothing are legal, but not without end
        if len(out) >= size:
            return bytes(out[:size])
        if control >= len(data):
            break
        code = data[control]
        control += 1
        if code >= 0xC0:
            out += clear * (code & 63)
            continue
        count, repeat = (code, 1) if code < 0x80 else (1, code & 63)
        if pixel is None:
            out += data[control : control + count] * repeat
            control += count
        else:
            out += data[pixel : pixel + count] * repeat
            pixel += count
    raise FormatError("the cel's runs end early")


def _area(width: int, height: int) -> int:
    limits.check_picture(width, height)
    return width * height


def read_cel(data: bytes, offset: int, flags: int, header_size: int, skipped: int | None = None) -> Cel:
    header = parse(CelHeader, data, "the cel", offset)
    size, start = _area(header.width, header.height), offset + header_size
    if not flags & VGA_FLAG:
        pixels = expand_ega(data, start, size) if size else b""
    elif flags & RAW_FLAG:
        pixels = take(data, start, size, "the cel")
    else:
        pixels = expand_vga(data, start, None, size, header.key if skipped is None else skipped)
    return Cel(Bitmap(header.width, header.height, pixels, header.key), header.dx, header.dy)


def read_cel11(data: bytes, offset: int, skipped: int | None = None) -> Cel:
    header = parse(Cel11, data, "the cel", offset)
    size = _area(header.width, header.height)
    if header.control_offset and header.pixel_offset:
        skipped = header.key if skipped is None else skipped
        pixels = expand_vga(data, header.control_offset, header.pixel_offset, size, skipped)
    else:
        pixels = take(data, header.control_offset or header.pixel_offset, size, "the cel")
    return Cel(Bitmap(header.width, header.height, pixels, header.key), header.dx, header.dy)


def _flipped(read: Callable[[], Cel]) -> Cel:
    cel = read()
    return Cel(mirrored(cel.bitmap), -cel.dx, cel.dy) if cel.bitmap.pixels else cel


def _loop(cels: list[Callable[[], Cel]], flip: bool) -> Loop:
    return Loop([partial(_flipped, read) for read in cels] if flip else cels, flip)


def _read_early(data: bytes) -> View:
    header = parse(ViewHeader, data, "the view's header")
    vga = header.flags & VGA_FLAG
    loops, total = [], 0
    for number, offset in enumerate(header.loop_offsets):
        total = limits.FRAMES.check(total + parse(Int16ul, data, "a loop", offset))
        offsets = parse(LoopHeader, data, "a loop", offset).cel_offsets
        cels: list[Callable[[], Cel]] = [partial(read_cel, data, at, header.flags, 8 if vga else 7) for at in offsets]
        loops.append(_loop(cels, bool(header.mirror_mask >> number & 1)))
    if not vga:
        return View(loops, None)
    start = header.palette_offset
    return View(loops, {} if start in NO_PALETTE else read_palette(data[start : start + SCI1_SIZE]))


def _read_sci11(data: bytes) -> View:
    header = parse(View11Header, data, "the view's header")
    starts = (header.header_size + 2 + number * header.loop_size for number in range(header.loops))
    records = [parse(Loop11, data, "a loop", start) for start in starts]
    loops, total = [], 0
    for record in records:
        source, hops = record, 0
        while source.mirrors != NOT_MIRRORED:
            hops += 1
            if source.mirrors >= len(records) or hops > len(records):
                raise FormatError("a loop mirrors itself, or one that does not exist")
            source = records[source.mirrors]
        total = limits.FRAMES.check(total + source.cels)
        offsets = (source.cel_offset + number * header.cel_size for number in range(source.cels))
        loops.append(_loop([partial(read_cel11, data, offset) for offset in offsets], hops > 0))
    return View(loops, read_palette(data[header.palette_offset :]) if header.palette_offset else {})


def is_sci11(data: bytes) -> bool:
    """An earlier view has its loop offsets where this one has record sizes, and none can be as small as those."""
    if len(data) < View11Header.sizeof():
        return False
    header = View11Header.parse(data)
    first_loop = header.palette_offset & 0xFFFF
    return bool(
        14 <= header.header_size <= 32
        and 16 <= header.loop_size <= 32
        and 32 <= header.cel_size <= 64
        and first_loop != 8 + 2 * header.header_size
        and header.palette_offset <= len(data)
    )


def is_vga(data: bytes) -> bool:
    return is_sci11(data) or (len(data) > 1 and bool(data[1] & VGA_FLAG))


def read_view(data: bytes) -> View:
    return _read_sci11(data) if is_sci11(data) else _read_early(data)
