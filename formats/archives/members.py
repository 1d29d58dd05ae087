"""What every kind of archive offers: a cheap test of the content, a list of members, and a member's bytes."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from formats import limits
from formats.archives.checksums import Checksum
from formats.archives.probe import Probe
from formats.archives.spans import Span, pieces, window
from formats.errors import FormatError

# From the packed bytes, and how many bytes are wanted: the decoded bytes in pieces. It may give more or fewer.
Decode = Callable[[Span, int], Iterator[bytes]]
Files = dict[str, bytes]  # what the writers take

ENCRYPTED = "it is encrypted; unpack it first, with its password"


class UnsupportedError(FormatError):
    """Nothing is damaged, but this is not something that we open. The message says what to do."""


class Member(NamedTuple):
    """A file in an archive. It holds no closure, since it travels to other processes."""

    path: str  # with `/` or `\\`; empty if it is named after the archive
    size: int | None  # None: only decoding tells
    packed: Span
    decode: Decode | None = None  # None: it is stored
    checksum: Checksum | None = None
    fault: FormatError | None = None  # why it cannot be read
    rest: tuple["Member", ...] = ()  # its further pieces, from the volumes that follow


# An error in a listing stands for a stretch that is lost. One that is raised ends the listing.
Listing = Iterator[Member | FormatError]


class Kind(NamedTuple):
    name: str
    find: Callable[[Probe], int | None]  # where in the file the archive starts, if it is of this kind
    members: Callable[[Span, int], Listing]  # from the file and that offset; it decodes nothing


def unknown_method(name: object) -> UnsupportedError:
    return UnsupportedError(f"it is packed by a method that gameassets does not read ({name}); unpack it first")


def _at_once(codec: Callable[[bytes, int], bytes], packed: Span, wanted: int) -> Iterator[bytes]:
    # No codec takes four bytes for one, so the start of a member costs only the start of its stream.
    most = limits.MEMBER_SIZE.value
    if wanted and packed.size:
        out = codec(packed.read(0, min(4 * wanted + 4096, most)), min(wanted, most + 1))
        limits.MEMBER_SIZE.check(len(out))
        yield out


def at_once(codec: Callable[[bytes, int], bytes]) -> Decode:
    """For the functions of `formats.lz`."""
    return partial(_at_once, codec)


def _unchecked(member: Member, wanted: int) -> Iterator[bytes]:
    if member.fault:
        raise type(member.fault)(*member.fault.args)
    for piece in member.decode(member.packed, wanted) if member.decode else pieces(window(member.packed, 0, wanted)):
        yield piece[:wanted]
        wanted -= len(piece)
        if wanted <= 0 and member.decode:
            return


def stated_size(member: Member) -> int | None:
    return None if member.size is None else member.size + sum(piece.size or 0 for piece in member.rest)


def start_of(member: Member, size: int) -> bytes:
    """The first bytes, without decoding the rest."""
    return b"".join(_unchecked(member, size if member.size is None else min(size, member.size)))


def unpack(member: Member, most: int) -> Iterator[bytes]:
    """A member in pieces, then an error if they were not right. `most` bounds one that states no size."""
    count = value = 0
    for piece in _unchecked(member, most if member.size is None else member.size):
        count += len(piece)
        if member.checksum:
            value = member.checksum.update(piece, value)
        yield piece
    if member.size is not None and count < member.size:
        raise FormatError(f"it is cut short, after {count:,} of {member.size:,} bytes")
    if member.checksum and value != member.checksum.expected:
        raise FormatError("its checksum is wrong")
    for further in member.rest:
        yield from unpack(further, most)


def by_first_name(files: Files) -> dict[str, bytes | Files]:
    """What lies directly in a folder, for the writers of disk images: a file's bytes, or a subfolder's files."""
    folders: dict[str, Files] = {}
    for path, data in files.items():
        first, slash, rest = path.partition("/")
        if slash:
            folders.setdefault(first, {})[rest] = data
    return {**{path: data for path, data in files.items() if "/" not in path}, **folders}
