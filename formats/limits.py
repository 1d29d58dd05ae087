"""Every bound on what input may ask for, each well above real games. docs/limits.md lists them."""

from typing import NamedTuple

from formats.errors import LimitError

MIB = 1 << 20


class Limit(NamedTuple):
    name: str
    value: int

    def check(self, amount: int) -> int:
        if amount > self.value:
            raise LimitError(f"{amount:,} is past the limit on {self.name} ({self.value:,})")
        return amount


FILE_SIZE = Limit("bytes in one input file", 768 * MIB)
MEMBER_SIZE = Limit("bytes of an archive's member that are read at once", 256 * MIB)
SPOOLED_SIZE = Limit("bytes of a packed member that is kept in a temporary file", 4096 * MIB)
EXPANSION = Limit("times that an archive of over 64 MiB unpacked may expand", 200)
EXPANSION_FREE = 64 * MIB
MEMBERS = Limit("members of an archive, with those of the archives in it", 200_000)
NESTING = Limit("archives inside each other", 10)
PATH_LENGTH = Limit("characters in a member's path", 1024)

PROGRAM_SIZE = Limit("bytes in a load image", 8 * MIB)
TIMES_PACKED = Limit("times packed", 4)
CANDIDATES = Limit("different candidates for one kind of table", 256)
WINDOWS = Limit("windows of an image tested for one kind of table", 4096)

DECODED_SIZE = Limit("decoded bytes in one chunk, block or resource", 16 * MIB)
UNPACKED_FILE = Limit("decoded bytes in a compressed file given to extract", 256 * MIB)
LONE_LEAF = Limit("bytes decoded from a lone leaf", 16 * MIB)
TREE_DEPTH = Limit("tree depth", 300)
ENTRIES = Limit("entries in one table", 65_536)
SCANNED_LEVELS = Limit("levels in a map file with no header", 1000)
OVERLAP = Limit("times that a table's entries cover their file", 8)

PICTURE_SIDE = Limit("pixels along a picture's side", 4096)
LEVEL_SIDE = Limit("tiles along a level's side", 2048)
LEVEL_AREA = Limit("tiles in a level", 262_144)
FRAMES = Limit("frames in an animation or cels in a view", 4096)
ANIMATION_PIXELS = Limit("pixels in an animation or a view", 64 * MIB)
DRAWING_STEPS = Limit("drawing steps per byte of a vector picture", 100)
CLIP_SIZE = Limit("bytes in one recorded clip", 128 * MIB)
SOUND_SECONDS = Limit("seconds of synthesised sound", 1200)
MUSIC_SECONDS = Limit("seconds of a song", 36_000)

EDITED_PIXELS = Limit("pixels in an edited picture", 16 * MIB)
EDITED_SAMPLES = Limit("samples in an edited sound", 32 * MIB)

OUTPUT_BASE = Limit("output for any game, in bytes and pixels", 256 * MIB)
OUTPUT_RATIO = Limit("further output per byte of a game", 1000)


def check_picture(width: int, height: int) -> None:
    PICTURE_SIDE.check(max(width, height))


def check_level(width: int, height: int) -> None:
    LEVEL_SIDE.check(max(width, height))
    LEVEL_AREA.check(width * height)
