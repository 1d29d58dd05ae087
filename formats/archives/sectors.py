"""The ways in which an image holds a CD's sectors: their data alone, or raw, with what frames it."""

from typing import NamedTuple

from formats.archives.checksums import sector_edc
from formats.archives.spans import Span
from formats.errors import FormatError

SECTOR = 2048
SYNC = b"\0" + b"\xff" * 10 + b"\0"
EDC_SIZE = 4


class Framing(NamedTuple):
    stride: int
    start: int  # of the data in a sector; the error detection code follows it
    covered_from: int = 0  # by that code


PLAIN, MODE_1, MODE_2 = Framing(SECTOR, 0), Framing(2352, 16), Framing(2352, 24, 16)
# After these: mode 2 without its header, and both modes with the subchannels.
FRAMINGS = (PLAIN, MODE_1, MODE_2, Framing(2336, 8), Framing(2448, 16), Framing(2448, 24, 16))
IN_FORM_2 = 0x20  # in the third byte of mode 2's subheader: a sector of sound or video, laid out otherwise


def _is_sound(raw: bytes, framing: Framing) -> bool:
    end = framing.start + SECTOR
    if len(raw) < end + EDC_SIZE or (framing.start != MODE_1.start and raw[framing.start - 2] & IN_FORM_2):
        return True
    return sector_edc(raw[framing.covered_from : end]) == int.from_bytes(raw[end : end + EDC_SIZE], "little")


class RawSectors(NamedTuple):
    image: Span
    framing: Framing
    checked: bool

    @property
    def size(self) -> int:
        whole, rest = divmod(self.image.size, self.framing.stride)
        return whole * SECTOR + min(SECTOR, max(0, rest - self.framing.start))

    def read(self, offset: int, size: int) -> bytes:
        stride, start, _ = self.framing
        first, skip = divmod(offset, SECTOR)
        raw = self.image.read(first * stride, -(-(skip + size) // SECTOR) * stride)
        found = []
        for at in range(0, len(raw), stride):
            if self.checked and not _is_sound(raw[at : at + stride], self.framing):
                raise FormatError(f"the checksum of sector {first + at // stride:,} is wrong")
            found.append(raw[at + start : at + start + SECTOR])
        return b"".join(found)[skip : skip + size]


def data_of(image: Span, framing: Framing, sample: int) -> Span:
    """Some converters leave the codes out. The sector `sample` tells whether this image has them."""
    if framing == PLAIN:
        return image
    return RawSectors(image, framing, _is_sound(image.read(sample * framing.stride, framing.stride), framing))


def write_raw(data: bytes, framing: Framing = MODE_1) -> bytes:
    """In mode 1 or 2, without the codes that correct errors."""
    sectors = []
    for number in range(len(data) // SECTOR):
        seconds, frame = divmod(number + 150, 75)
        address = bytes.fromhex("".join(f"{value:02}" for value in (*divmod(seconds, 60), frame)))
        header = SYNC + address + (b"\1" if framing == MODE_1 else b"\2" + b"\0\0\x08\0" * 2)
        raw = header + data[number * SECTOR : (number + 1) * SECTOR]
        sectors.append(
            (raw + sector_edc(raw[framing.covered_from :]).to_bytes(EDC_SIZE, "little")).ljust(framing.stride, b"\0")
        )
    return b"".join(sectors)
