"""Puts edits back into Dangerous Dave 2."""

from collections.abc import Sequence

from formats import pixels
from formats.huffman.containers import pack
from formats.id import dave
from formats.id.early import screens, sprites
from formats.id.early.sprites import ENTRY_SIZE
from gameassets.assets import Level, Picture, TileSet
from gameassets.engines import images, single
from gameassets.engines.base import Edit, LeftOut, Rebuilt
from gameassets.engines.id.beside import Beside, takes
from gameassets.engines.id.beside.linked import Patches
from gameassets.engines.id.dave.files import TILE_SIZE, DaveFiles
from gameassets.engines.id.dave.sprite_files import OFFSET_UNIT, SpriteFile, SpriteFiles
from gameassets.engines.id.early import levels
from gameassets.engines.id.early.sprites import from_pixels
from gameassets.errors import FormatError

LARGEST_SPRITE_FILE = 0xFFFF  # the game finds the planes within one segment
LARGEST_SPRITE = 320, 200


def _tiles(before: TileSet, after: TileSet, old: bytes) -> bytes:
    data = bytearray(old)
    for number, tile in images.changed_tiles(before, after).items():
        data[number * TILE_SIZE : (number + 1) * TILE_SIZE] = pixels.write_ega(images.solid(tile, f"tile {number:,}"))
    return bytes(data)


def _file(edit: Edit, files: DaveFiles) -> bytes:
    """The whole file that holds the asset."""
    name = edit.before.source.file
    old = next((file.read() for file in files.numbered if file.name == name), b"")
    match edit:
        case (before, _) if before.group == "drawn":
            raise LeftOut("gameassets drew it, and the game has no place for it")
        case (Level() as before, Level() as after):
            return levels.stored(before, after) + dave.trailer_of(old)
        case (TileSet() as before, TileSet() as after):
            return _tiles(before, after, old)
        case (Picture(), Picture() as after) if files.logo and name == files.logo.name:
            return screens.write_logo(images.solid(images.to_bitmap(after.image)))
        case (Picture(), Picture()):
            return single.stored_picture(edit, old)
    raise LeftOut("it was rendered from the game's notes, and cannot be put back")


def _with_sprite(found: SpriteFile, after: Picture) -> SpriteFile:
    """The game adds up the sizes to find a sprite, so those that follow move up close."""
    index, bitmap = after.number - found.first, images.to_bitmap(after.image)
    old = found.group.sprites[index]
    if found.damaged or after.damaged or not old or None in found.group.sprites:
        raise FormatError(f"{found.file.name} or its table is damaged in the game, so part of it would be lost")
    if bitmap.width > LARGEST_SPRITE[0] or bitmap.height > LARGEST_SPRITE[1]:
        raise FormatError(f"it is larger than the screen ({LARGEST_SPRITE[0]} x {LARGEST_SPRITE[1]} pixels)")
    new = old._replace(
        width=bitmap.width // 8,
        height=bitmap.height,
        hit_box=from_pixels(after.details["hit_box"], 1, "hit_box"),
        drawn_at=from_pixels(after.details["offset"], OFFSET_UNIT, "offset"),
    )
    planes, growth = sprites.splice(found.planes, range(old.position, old.end), sprites.planes_of(bitmap, masked=True))
    later = [one and one._replace(position=one.position + growth) for one in found.group.sprites[index + 1 :]]
    return found._replace(
        planes=planes, group=found.group._replace(sprites=[*found.group.sprites[:index], new, *later])
    )


def _sprites(was: SpriteFile, edits: Sequence[Edit], patches: Patches, rebuilt: Rebuilt) -> None:
    found, taken = was, []
    for edit in edits:
        with rebuilt.trying(edit):
            assert isinstance(edit.after, Picture)
            found = _with_sprite(found, edit.after)
            taken.append(edit)
    if not taken or not patches.program:
        return
    with rebuilt.trying(*taken):
        size = sum(map(len, found.planes))
        if size > LARGEST_SPRITE_FILE - dave.PlaneSize.sizeof() and len(found.planes[0]) > len(was.planes[0]):
            raise FormatError(f"the sprites of {was.file.name} take {size:,} bytes, and the game has room for 64 KiB")
        if found.planes != was.planes:
            rebuilt.files[was.file.name] = pack("id", dave.write_sprite_file(found.planes)) + dave.trailer_of(
                was.file.read()
            )
        for index, (old, new) in enumerate(zip(was.group.sprites, found.group.sprites, strict=True)):
            if new and new != old:
                start = found.group.offset + index * ENTRY_SIZE
                patches.add(
                    taken[0], start, sprites.rewrite_entry(patches.program.image[start : start + ENTRY_SIZE], new)
                )


def put_back(files: DaveFiles, sprite_files: SpriteFiles, beside: Beside, edits: Sequence[Edit]) -> Rebuilt:
    rebuilt, patches = Rebuilt(), Patches(sprite_files.program)
    for edit in edits:
        if edit.before.kind != "sprite" and not takes(edit):
            with rebuilt.trying(edit):
                rebuilt.files[edit.before.source.file] = _file(edit, files)
    for found in sprite_files.paired:
        _sprites(found, [edit for edit in edits if edit.before.source.file == found.file.name], patches, rebuilt)
    patches.write(rebuilt)
    beside.put_back(edits, rebuilt)
    return rebuilt
