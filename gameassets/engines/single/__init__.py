"""Compressed files that stand alone: HUFF, beefd00e and tagged."""

from collections.abc import Iterator, Sequence
from functools import partial

from formats import limits, palettes
from formats.huffman import beefd00e, containers, id, tagged, wasteland
from formats.id import dave
from gameassets.assets import Blob, Picture, Source
from gameassets.engines.base import Contents, Edit, Items, Match, Options, Rebuilt, Task, problem
from gameassets.engines.images import solid, to_bitmap, to_image
from gameassets.errors import FormatError
from gameassets.sources import File, Folder

ENGINE = "huffman"
ADDED_EXTENSIONS = ("HUFF", "HUF", "V1", "V2")


def _match(files: Sequence[File]) -> Match:
    return Match(
        ENGINE,
        "Huffman-coded files",
        ENGINE,
        tuple(files),
        (),
        partial(_open, files),
        put_back=partial(_put_back, files),
    )


def recognise(folder: Folder) -> Iterator[Match]:
    files = [
        file
        for file in folder.files
        if id.matches(file.head) or beefd00e.matches(file.head) or (file.extension == "HUFF" and file.head < b"\x40")
    ]
    if files:
        yield _match(files)


def recognise_named(file: File) -> Match | None:
    """A file that the user named is worth a closer look than one of thousands in a folder."""
    if id.matches(file.head) or beefd00e.matches(file.head) or wasteland.matches(file.head):
        return _match([file])
    small = file.size <= limits.UNPACKED_FILE.value
    return _match([file]) if small and file.head < b"\x40" and tagged.matches(file.read()) else None


def unpack_file(data: bytes, problems: list[str]) -> bytes:
    """As much as decodes. What is wrong with it is added to `problems`."""
    header = containers.CONTAINERS[containers.detect(data) or "tagged"].read_header(data)
    limits.UNPACKED_FILE.check(header.size or 0)
    problems += filter(None, [header.warning])
    pieces: list[bytes] = []
    try:
        pieces.extend(containers.decode_pieces(header, [data]))
    except FormatError as error:
        if not any(pieces):
            raise
        problems.append(str(error))
    return b"".join(pieces)


def file_assets(number: int, file: File, palette: bytes) -> Items:
    """A PIC becomes a picture; any other payload is written as it is."""
    source = Source(file.name)
    problems: list[str] = []
    data = unpack_file(file.read(), problems)
    yield from (problem(source, message) for message in problems)
    name = file.name.rpartition(".")[0] if file.extension in ADDED_EXTENSIONS else file.name
    payload = partial(Blob, number=number, name=name, source=source, data=data, suffix="", damaged=bool(problems))
    if not data.startswith(dave.PICTURE_MAGIC):
        yield payload(reason="what it holds is of no kind that gameassets knows")
        return
    try:
        image = to_image(dave.read_picture(data), palette)
    except FormatError as error:
        yield payload(damaged=True, reason=str(error))
        raise
    yield Picture(number=number, name=file.stem, source=source, image=image, damaged=bool(problems))
    yield payload(kind="raw")


def stored_picture(edit: Edit, old: bytes) -> bytes:
    """The file `old` with the edited picture in it, in the same container."""
    before, after = edit
    assert isinstance(before, Picture) and isinstance(after, Picture)
    if after.image.size != before.image.size:  # a game draws it at a fixed place, and does not clip it
        raise FormatError(f"it must stay {before.image.width} x {before.image.height} pixels")
    picture = dave.write_picture(solid(to_bitmap(after.image)))
    rest = unpack_file(old, [])[len(picture) :]
    return containers.pack(containers.detect(old) or "tagged", picture + rest) + dave.trailer_of(old)


def _put_back(files: Sequence[File], edits: Sequence[Edit], options: Options) -> Rebuilt:
    rebuilt, by_name = Rebuilt(), {file.name: file for file in files}
    for edit in edits:
        with rebuilt.trying(edit):
            name = edit.before.source.file
            rebuilt.files[name] = stored_picture(edit, by_name[name].read())
    return rebuilt


def _open(files: Sequence[File], options: Options) -> Contents:
    palette = palettes.overlay(palettes.EGA, options.palette)
    return Contents(
        [Task(("picture",), Source(file.name), partial(file_assets, n, file, palette)) for n, file in enumerate(files)]
    )
