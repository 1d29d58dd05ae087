"""Softdisk's packed files and libraries. Without a game beside them they are an engine of their own."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from formats import palettes
from formats.softdisk import ilbm, sample, wrappers
from formats.softdisk.wrappers import Member
from gameassets.assets import Asset, Blob, Picture, Sound, Source, Text
from gameassets.engines import images
from gameassets.engines.base import Contents, Edit, Items, LeftOut, Match, Options, Rebuilt, Task, guarded, problem
from gameassets.engines.id.beside import wording
from gameassets.errors import FormatError
from gameassets.sources import File, Folder

ENGINE = "softdisk"
GROUP = "files"
KINDS = ("picture", "text", "sound")
LONGEST_SAMPLE = 0xFFFF


def matches(file: File) -> bool:
    """The mark comes first, since the size of an archive's member can cost decoding it."""
    return file.head.startswith(wrappers.MARKS) and wrappers.matches(file.head, file.size)


def _converted(data: bytes, palette: bytes, codec: str, **fields: Any) -> Items:
    if ilbm.matches(data):
        picture = ilbm.read(data)
        if picture.lost_rows and not fields["damaged"]:
            yield problem(fields["source"], f"the picture's last {picture.lost_rows:,} rows are lost")
            fields["damaged"] = True
        # Its own colours, if it has any, only come close to the EGA's, with which the game shows it.
        yield Picture(image=images.to_image(picture.bitmap, palette), **fields)
    elif sound := sample.read_sample(data):
        yield Sound(samples=sound.samples, rate=sound.rate, **fields)
    elif text := wording.read(data, codec, **fields):
        yield text
    else:
        yield Blob(data=data, suffix="", reason="it is no picture, text or sample", **fields)


def _member(member: Member, palette: bytes, codec: str, **fields: Any) -> Items:
    data, fault = wrappers.unpack(member)
    if fault:
        yield problem(fields["source"], fault)
    if not data:
        return
    yield Blob(kind="raw", data=data, suffix="", damaged=bool(fault), **fields)
    try:
        yield from _converted(data, palette, codec, damaged=bool(fault), **fields)
    except FormatError as error:
        yield Blob(data=data, suffix="", reason=str(error), damaged=True, **fields)
        raise


def assets(file: File, palette: bytes, codec: str, number: int) -> Items:
    """A library has a folder of its own."""
    library = file.head.startswith(wrappers.LIBRARY)
    for index, member in enumerate(wrappers.read_members(file.read())):
        source = Source(file.name, index if library else None, member.offset)
        place = (index, member.name, f"{GROUP}/{number:03}-{file.name}") if library else (number, file.name, GROUP)
        fields = dict(zip(("number", "name", "group"), place, strict=True))
        yield from guarded(source, partial(_member, member, palette, codec, source=source, **fields))


def _payload(before: Asset, after: Asset, old: bytes, codec: str) -> bytes:
    match before, after:
        case Picture(image=was), Picture(image=image):
            if image.size != was.size:  # the game draws it at a fixed place, and does not clip it
                raise FormatError(f"it must stay {was.width} x {was.height} pixels")
            return ilbm.write(images.solid(images.to_bitmap(image)), like=old)
        case Sound(), Sound(samples=samples, rate=rate):
            if not 0 < len(samples) <= max(LONGEST_SAMPLE, len(old)):
                raise FormatError(f"it has {len(samples):,} samples, and the game plays 1 to {LONGEST_SAMPLE:,}")
            return sample.write_sample(sample.Sample(rate, samples))
        case Text(), Text(text=text):
            return wording.stored(text, old, codec)
    raise LeftOut("bytes that were not converted cannot be put back")


def stored(edit: Edit, old: bytes, codec: str) -> bytes:
    """The file `old` with the edit in it. A member keeps its method, since a program may know only that one."""
    members, index = wrappers.read_members(old), int(edit.before.source.chunk or 0)
    member = members[index]
    data = _payload(*edit, wrappers.unpack(member).data, codec)
    members[index] = wrappers.pack(data, method=member.method, name=member.name)
    return wrappers.write_members(old[:4], members)


def recognise(folder: Folder) -> Iterator[Match]:
    if files := tuple(filter(matches, folder.files)):
        title = "Softdisk's packed files"
        yield Match(ENGINE, title, ENGINE, files, (), partial(_open, files), put_back=partial(_put_back, files))


def _open(files: Sequence[File], options: Options) -> Contents:
    palette = palettes.overlay(palettes.EGA, options.palette)
    readers = (partial(assets, file, palette, options.codec, number) for number, file in enumerate(files))
    return Contents([Task(KINDS, Source(file.name), read) for file, read in zip(files, readers, strict=True)])


def _put_back(files: Sequence[File], edits: Sequence[Edit], options: Options) -> Rebuilt:
    rebuilt, by_name = Rebuilt(), {file.name: file for file in files}
    for edit in edits:
        with rebuilt.trying(edit):
            name = edit.before.source.file
            rebuilt.files[name] = stored(edit, rebuilt.files.get(name) or by_name[name].read(), options.codec)
    return rebuilt
