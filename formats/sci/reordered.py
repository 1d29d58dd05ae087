"""Methods 3 and 4: LZW1 over a view or picture whose control and pixel bytes were set apart."""

from collections.abc import Iterator

from construct import Bytes, Int8ul, Int16ul, Struct, this

from formats import limits, native
from formats.errors import FormatError
from formats.lz import lzw1
from formats.schema import parse, take, word_bytes
from formats.sci.cel_runs import REPEAT, SKIP
from formats.sci.views.early import VGA_FLAG, ViewHeader

COLOURS_SIZE = 1024
CEL_HEADER_SIZE = 7
PALETTE_OPERATION_SIZE = 2 + 256 + 4 + COLOURS_SIZE
CEL_OPERATION_SIZE = 15
IDENTITY = bytes(range(256))
MOST_GROWTH = 4096  # the split form has tables that the rebuilt one lacks

SplitPicture = Struct(
    "merged_length" / Int16ul,
    "cel_start" / Int16ul,
    "pixel_count" / Int16ul,
    "cel_header" / Bytes(CEL_HEADER_SIZE),
    "colours" / Bytes(COLOURS_SIZE),
)

SplitView = Struct(
    "lengths_start" / Int16ul,  # less 2
    "loops" / Int8ul,
    "stored_loops" / Int8ul,
    "mirror_mask" / Int16ul,
    "version" / Int16ul,
    "palette_offset" / Int16ul,
    "cels" / Int16ul,
    "cel_counts" / Int8ul[this.stored_loops],
    "cel_headers" / Bytes(CEL_HEADER_SIZE)[this.cels],
)


@native.twin("merge_runs")
def _merge(controls: bytes, control: int, pixels: bytes, pixel: int, length: int, /) -> tuple[bytes, int]:
    """Interleave `length` bytes from these two places. Returns them, and the place of the next control byte."""
    out = bytearray()
    while len(out) < length:
        if control >= len(controls):
            raise FormatError("the control bytes end early")
        code = controls[control]
        count = code if code < REPEAT else int(code < SKIP)
        out.append(code)
        out += take(pixels, pixel, count, "a run of pixels")
        control, pixel = control + 1, pixel + count
    return bytes(out), control


def _cel_runs(split: bytes, start: int, lengths: list[int]) -> Iterator[bytes]:
    """The pixel bytes follow the control bytes of all cels, so a dry run has to find them first."""
    blank, pixel = bytes(max(lengths, default=0) + REPEAT), start
    for length in lengths:
        _, pixel = _merge(split, pixel, blank, 0, length)
    control = start
    for length in lengths:
        merged, following = _merge(split, control, split, pixel, length)
        control, pixel = following, pixel + len(merged) - (following - control)
        yield merged


def picture(data: bytes, size: int) -> bytes:
    split = lzw1.decompress(data, 2 * size + MOST_GROWTH)
    header = parse(SplitPicture, split, "the picture's header")
    parts, offset = [], SplitPicture.sizeof()
    after_size = size - header.cel_start - CEL_OPERATION_SIZE - header.merged_length
    for length in (header.cel_start - PALETTE_OPERATION_SIZE, after_size, header.pixel_count):
        parts.append(take(split, offset, length, "the picture"))
        offset += length
    before, after, pixels = parts
    palette = b"\xfe\x02" + IDENTITY + bytes(4) + header.colours
    cel = b"\xfe\x01\0\0\0" + word_bytes([(header.merged_length + 8) & 0xFFFF]) + header.cel_header + b"\0"
    merged, _ = _merge(split, offset, pixels, 0, header.merged_length)
    return bytes(palette + before + cel + merged + after)


def view(data: bytes, size: int) -> bytes:
    split = lzw1.decompress(data, 2 * size + MOST_GROWTH)
    header = parse(SplitView, split, "the view's header")
    limits.FRAMES.check(header.cels)
    lengths = parse(Int16ul[header.cels], split, "the cels' lengths", header.lengths_start + 2)
    if sum(header.cel_counts) > header.cels or sum(lengths) > size:
        raise FormatError("the view's cels do not add up")
    runs = _cel_runs(split, header.lengths_start + 2 + 2 * header.cels, lengths)
    cels = (head + b"\0" + merged for head, merged in zip(header.cel_headers, runs, strict=True))

    start = 8 + 2 * header.loops
    body, loop_offsets, counts, latest = bytearray(), [], iter(header.cel_counts), 0
    for loop in range(header.loops):
        if not header.mirror_mask >> loop & 1:
            latest = start + len(body)
            stored = [next(cels) for _ in range(next(counts, 0))]
            offsets = [latest + 4 + 2 * len(stored)]
            for cel in stored:
                offsets.append(offsets[-1] + len(cel))
            if offsets.pop() > size:
                raise FormatError("the view's cels do not add up")
            body += word_bytes([len(stored), 0, *offsets]) + b"".join(stored)
        loop_offsets.append(latest)
    if header.palette_offset:
        colours = 12 + header.stored_loops + CEL_HEADER_SIZE * header.cels
        body += b"PAL" + IDENTITY + take(split, colours - 4, COLOURS_SIZE + 4, "the view's palette")
    return bytes(ViewHeader.build({**header, "flags": VGA_FLAG, "loop_offsets": loop_offsets}) + body)
