"""Methods 3 and 4: LZW1 over a view or picture whose control and pixel bytes were set apart."""

import io

from construct import Bytes, Int8ul, Int16ul, Struct, this

from formats import limits
from formats.errors import FormatError
from formats.lz import lzw1
from formats.schema import parse, take, word_bytes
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


def _merge(controls: io.BytesIO, pixels: io.BytesIO | None, length: int) -> bytes:
    """Interleave `length` bytes. Without pixels this is a dry run that only moves through the controls."""
    out = bytearray()
    while len(out) < length:
        control = controls.read(1)
        if not control:
            raise FormatError("the control bytes end early")
        count = control[0] if control[0] < 0x80 else int(control[0] < 0xC0)
        out += control + (take(pixels.read(count), 0, count, "a run of pixels") if pixels else bytes(count))
    return bytes(out)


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
    merged = _merge(io.BytesIO(split[offset:]), io.BytesIO(pixels), header.merged_length)
    return bytes(palette + before + cel + merged + after)


def view(data: bytes, size: int) -> bytes:
    split = lzw1.decompress(data, 2 * size + MOST_GROWTH)
    header = parse(SplitView, split, "the view's header")
    limits.FRAMES.check(header.cels)
    lengths = parse(Int16ul[header.cels], split, "the cels' lengths", header.lengths_start + 2)
    if sum(header.cel_counts) > header.cels or sum(lengths) > size:
        raise FormatError("the view's cels do not add up")
    controls, pixels = (io.BytesIO(split[header.lengths_start + 2 + 2 * header.cels :]) for _ in range(2))
    for length in lengths:
        _merge(pixels, None, length)
    cels = (
        head + b"\0" + _merge(controls, pixels, length)
        for head, length in zip(header.cel_headers, lengths, strict=True)
    )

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
