"""The kinds of archive and disk image, and which of them a file is."""

from contextlib import suppress
from typing import NamedTuple

from formats.archives import arj, compressed, fat, foreign, iso, lha, shr, tar, zip
from formats.archives.members import Kind, Listing
from formats.archives.probe import Probe
from formats.archives.spans import Span
from gameassets.errors import FormatError
from gameassets.sources.model import File

KINDS = (
    shr.KIND,
    zip.KIND,
    arj.KIND,
    lha.KIND,
    tar.KIND,
    compressed.GZIP,
    compressed.BZIP2,
    compressed.XZ,
    iso.KIND,
    fat.KIND,
    foreign.KIND,
)
# Where the content says nothing: anything may precede a zip, and damage to a bzip2 block garbles a tar from its start.
BY_NAME = {"ZIP": zip.KIND, "TAR": tar.KIND}


class Archive(NamedTuple):
    kind: Kind
    span: Span
    start: int

    def members(self) -> Listing:
        return self.kind.members(self.span, self.start)


def identify_span(span: Span, *, packed: bool = False) -> Archive | None:
    """An archive may hold another as it is, so the one that starts first is the outer. Ties go by the list."""
    found = []
    with suppress(FormatError, OSError):  # reported when the file is needed, or when no game is found
        probe = Probe(span, packed=packed)
        for kind in KINDS:
            start = kind.find(probe)
            if start is not None:
                found.append(Archive(kind, span, start))
            if start == 0:
                break
    return min(found, key=lambda archive: archive.start, default=None)


def identify(file: File) -> Archive | None:
    archive = identify_span(file.content, packed=bool(file.members) and file.extension != "ISO")
    if not archive and file.extension in BY_NAME and file.head:
        return Archive(BY_NAME[file.extension], file.content, 0)
    return archive
