"""The views of SCI0 and SCI1."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial

from construct import Int8sl, Int8ul, Int16ul, Padding, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.pixels import Bitmap, split
from formats.schema import parse, take
from formats.sci import cel_runs
from formats.sci.cel_runs import Display
from formats.sci.palettes import SCI1_SIZE, read_palette
from formats.sci.types import check_size
from formats.sci.views.model import Cel, Loop, NewLoop, View, area, check_offset, mirror_of

VGA_FLAG, RAW_FLAG = 0x80, 0x40
NO_PALETTE = (0, 0x100)
PALETTE_MARK = b"PAL"
SUBSTITUTES_SIZE = 8 * 16
PADDED_CEL_HEADER = 8  # EGA views are read from byte 7, where this is an empty run; interpreters hang without it
SAMPLES, FEWEST_ROWS = 4, 8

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
CEL_HEADER_SIZE: int = CelHeader.sizeof()


def _header_size(display: Display) -> int:
    return CEL_HEADER_SIZE if display is Display.EGA else PADDED_CEL_HEADER


def _stated(flags: int) -> Display:
    return Display.VGA if flags & VGA_FLAG else Display.EGA


def _display(flags: int, game: Display) -> Display:
    return game if game.is_amiga else _stated(flags)


def display_of(data: bytes) -> Display:
    """An Amiga's views claim to be EGA's or VGA's, but only its own code makes their rows add up."""
    flags = int.from_bytes(data[1:2])
    try:
        loops = parse(ViewHeader, data, "the view's header").loop_offsets[:1]
        offsets = [at for loop in loops for at in parse(LoopHeader, data, "a loop", loop).cel_offsets[:SAMPLES]]
        cels = [(at, parse(CelHeader, data, "the cel", at)) for at in offsets]
    except FormatError:
        return _stated(flags)

    def fits(display: Display) -> bool:
        start = _header_size(display)
        return all(
            0 < cel.width <= limits.PICTURE_SIDE.value
            and cel_runs.fills_rows(data[at + start :], cel.width, cel.height, display)
            for at, cel in cels
        )

    amiga = Display.AMIGA_64 if flags & VGA_FLAG else Display.AMIGA
    enough = sum(cel.height for _, cel in cels) >= FEWEST_ROWS and not flags & RAW_FLAG
    return amiga if enough and fits(amiga) and not fits(_stated(flags)) else _stated(flags)


def read_cel(
    data: bytes, offset: int, display: Display, header_size: int, *, raw: bool = False, skipped: int | None = None
) -> Cel:
    header = parse(CelHeader, data, "the cel", offset)
    size, start = area(header.width, header.height), offset + header_size
    skipped = header.key if skipped is None else skipped
    if raw or not size:
        pixels = take(data, start, size, "the cel") if size else b""
    elif display is Display.VGA:
        pixels = cel_runs.expand_vga(data, start, None, size, skipped)
    else:
        pixels = cel_runs.expand_bytes(data, start, size, display, skipped)
    return Cel(Bitmap(header.width, header.height, pixels, header.key), header.dx, header.dy)


def _substitutes(data: bytes, offset: int) -> bytes:
    """Most EGA views have rubbish for this offset."""
    tables = b"" if offset in NO_PALETTE else data[offset : offset + SUBSTITUTES_SIZE]
    return tables if len(tables) == SUBSTITUTES_SIZE and max(tables) < 16 else b""


def read_view(data: bytes, game: Display) -> View:
    header = parse(ViewHeader, data, "the view's header")
    display = _display(header.flags, game)
    raw = display is not Display.EGA and bool(header.flags & RAW_FLAG)
    plain = {at: number for number, at in enumerate(header.loop_offsets) if not header.mirror_mask >> number & 1}
    loops, total = [], 0
    for number, offset in enumerate(header.loop_offsets):
        total = limits.FRAMES.check(total + parse(Int16ul, data, "a loop", offset))
        cels: list[Callable[[], Cel]] = [
            partial(read_cel, data, at, display, _header_size(display), raw=raw)
            for at in parse(LoopHeader, data, "a loop", offset).cel_offsets
        ]
        flip = header.mirror_mask >> number & 1
        loops.append(mirror_of(cels, plain.get(offset)) if flip else Loop(cels, False, None))
    start = header.palette_offset
    if display is Display.EGA:
        return View(loops, None, tuple(split(_substitutes(data, start), 16)))
    has_palette = display is Display.VGA and start not in NO_PALETTE  # the Amiga ignores it
    return View(loops, read_palette(data[start : start + SCI1_SIZE]) if has_palette else {})


def cel_header(cel: Cel) -> bytes:
    check_offset(cel, range(-128, 128), range(256))
    width, height, _, key = cel.bitmap
    fields = {"width": width, "height": height, "dx": cel.dx, "dy": cel.dy, "key": 255 if key is None else key}
    return bytes(CelHeader.build(fields))


def write_cel(cel: Cel, display: Display, *, raw: bool = False) -> bytes:
    header = cel_header(cel).ljust(PADDED_CEL_HEADER, b"\0")
    if raw:
        return header + cel.bitmap.pixels
    return header + (
        cel_runs.pack_vga(cel.bitmap) if display is Display.VGA else cel_runs.pack_bytes(cel.bitmap, display)
    )


def write_view(loops: Sequence[NewLoop], display: Display, flags: int, colours: bytes = b"", version: int = 0) -> bytes:
    """`colours` is a palette, or in EGA the tables of substitutes."""
    raw = display is not Display.EGA and bool(flags & RAW_FLAG)
    start, body, starts = 8 + 2 * len(loops), b"", {}
    for number, loop in enumerate(loops):
        if isinstance(loop, list):
            cels = [write_cel(cel, display, raw=raw) for cel in loop]
            starts[number] = start + len(body)
            *offsets, end = itertools.accumulate(map(len, cels), initial=starts[number] + 4 + 2 * len(cels))
            check_size(end)
            body += LoopHeader.build({"cels": len(cels), "cel_offsets": offsets}) + b"".join(cels)
    if colours and display is not Display.EGA:
        body += PALETTE_MARK
    if colours and start + len(body) in NO_PALETTE:
        body += bytes(1)
    check_size(start + len(body) + len(colours))
    header = {
        "loops": len(loops),
        "flags": flags,
        "mirror_mask": sum(1 << number for number in range(len(loops)) if number not in starts),
        "version": version,
        "palette_offset": start + len(body) if colours else 0,
        "loop_offsets": [starts[loop if isinstance(loop, int) else number] for number, loop in enumerate(loops)],
    }
    return bytes(ViewHeader.build(header)) + body + colours


def rewrite_view(data: bytes, loops: Sequence[NewLoop], game: Display) -> bytes:
    header = parse(ViewHeader, data, "the view's header")
    display, start = _display(header.flags, game), header.palette_offset
    if display is Display.EGA:
        colours = _substitutes(data, start)
    else:
        colours = b"" if start in NO_PALETTE else data[start : start + SCI1_SIZE]
    return write_view(loops, display, header.flags, colours, header.version)
