"""OPL2 music as VGM 1.51, which carries its own timing."""

from construct import Const, Int32ul, Padding, Struct

from formats import limits
from gameassets import opl
from gameassets.assets import Music

RATE = 44_100
WRITE, WAIT, END = 0x5A, 0x61, 0x66
LONGEST_WAIT = 0xFFFF
TAG_FIELDS = 11

# Each offset counts from its own field.
VgmHeader = Struct(
    Const(b"Vgm "),
    "end_offset" / Int32ul,
    Const(0x151, Int32ul),
    Padding(8),
    "tag_offset" / Int32ul,
    "samples" / Int32ul,
    "loop_offset" / Int32ul,
    "loop_samples" / Int32ul,
    Padding(16),
    "data_offset" / Int32ul,
    Padding(24),
    Const(opl.CLOCK, Int32ul),
    Padding(44),
)


def vgm(music: Music) -> bytes:
    limits.MUSIC_SECONDS.check(music.ticks // music.rate)
    body = bytearray()
    tick = written = 0
    for register, value, delay in (opl.WAVEFORMS_ON, *music.writes):
        body += bytes((WRITE, register, value))
        tick += delay
        while wait := min(tick * RATE // music.rate - written, LONGEST_WAIT):  # from the total, so no error builds up
            body += bytes((WAIT, wait & 0xFF, wait >> 8))
            written += wait
    body.append(END)
    fields = (music.name + "\0" * TAG_FIELDS).encode("utf-16-le")
    tag = b"Gd3 " + Int32ul.build(0x100) + Int32ul.build(len(fields)) + fields
    start = VgmHeader.sizeof()
    loop = written if music.kind == "music" else 0  # an effect plays once
    header = {
        "end_offset": start + len(body) + len(tag) - 0x04,
        "tag_offset": start + len(body) - 0x14,
        "samples": written,
        "loop_offset": start - 0x1C if loop else 0,
        "loop_samples": loop,
        "data_offset": start - 0x34,
    }
    return bytes(VgmHeader.build(header) + body + tag)
