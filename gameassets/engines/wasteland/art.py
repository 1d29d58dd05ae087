"""Wasteland's pictures, tiles and animations."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from typing import NotRequired, TypedDict, Unpack

from PIL.Image import Image

from formats import limits, pixels
from formats.font import BitmapFont
from formats.huffman.wasteland import PADDING
from formats.wasteland import pictures as stored
from formats.wasteland.blocks import Block, compressed_blocks
from formats.wasteland.executable import FIRST_TILESET_OF_DISK2
from formats.wasteland.pictures import Frame
from gameassets.assets import Animation, Blob, Picture, Source, TileSet
from gameassets.engines import images, sheets
from gameassets.engines.base import Items, Task, problem
from gameassets.errors import FormatError

SPRITE_SIZE, MASK_SIZE, GLYPH_SIZE, CURSOR_SIZE = 128, 32, 32, 256

Loaded = dict[str, tuple[str, bytes]]  # by the name in upper case: the real name, and the bytes


class _AnimationFields(TypedDict):
    number: int
    source: Source
    damaged: bool
    group: NotRequired[str]
    name: NotRequired[str]
    loops: NotRequired[bool]


def _records(data: bytes, size: int, source: Source) -> tuple[list[bytes], Items]:
    limits.FRAMES.check(len(data) // size)
    whole = data and not len(data) % size
    return pixels.split(data, size), iter(
        [] if whole else [problem(source, f"it does not hold whole records of {size} bytes")]
    )


def _unconverted(key: str, source: Source, block: Block, reason: str) -> Items:
    yield problem(source, reason)
    if block.data:
        yield Blob(
            number=int(source.chunk or 0),
            group=key.lower(),
            source=source,
            data=block.data,
            reason=reason,
            damaged=True,
        )


class Art:
    def __init__(self, files: Loaded, palette: bytes) -> None:
        self._files, self.palette = files, palette
        self._blocks = cache(self._read_blocks)

    def tasks(self) -> Iterator[Task]:
        readers: dict[str, tuple[tuple[str, ...], Callable[[str, Source], Items]]] = {
            "TITLE.PIC": (("picture",), self._title),
            "COLORF.FNT": (("font",), self._font),
            "IC0_9.WLF": (("sprite", "tileset", "sheet"), self._sprites),
            "CURS": (("cursor",), self._cursors),
            "ALLHTDS1": (("tileset",), self._tiles),
            "ALLHTDS2": (("tileset",), self._tiles),
            "ALLPICS1": (("picture", "animation"), self._portraits),
            "ALLPICS2": (("picture", "animation"), self._portraits),
            "END.CPA": (("picture", "animation"), self._ending),
        }
        for key, (kinds, read) in readers.items():
            if key in self._files:
                source = Source(self._files[key][0])
                yield Task(kinds, source, partial(read, key, source))

    def _image(self, packed: bytes, shape: tuple[int, int]) -> Image:
        return images.to_image(stored.bitmap(packed, shape), self.palette)

    def _title(self, key: str, source: Source) -> Items:
        image = self._image(stored.unscramble(self._files[key][1], stored.SCREEN), stored.SCREEN)
        yield Picture(number=0, name="title", source=source, image=image)
        if self._files[key][1][stored.packed_size(stored.SCREEN) :].strip(PADDING):
            yield problem(source, "it is longer than a title, so the picture may not be what it holds", damage=False)

    def _font(self, key: str, source: Source) -> Items:
        records, problems = _records(self._files[key][1], GLYPH_SIZE, source)
        yield from problems
        glyphs = {code: pixels.ega(record, 8, 8) for code, record in enumerate(records)}
        yield images.font(BitmapFont(8, glyphs), self.palette, number=0, source=source)

    def _sprite_bitmaps(self) -> list[pixels.Bitmap]:
        masks = pixels.split(self._files.get("MASKS.WLF", ("", b""))[1], MASK_SIZE)
        records = pixels.split(self._files["IC0_9.WLF"][1], SPRITE_SIZE)[: limits.FRAMES.value]
        return [pixels.ega(record, 16, 16, masks[n] if n < len(masks) else None) for n, record in enumerate(records)]

    @cached_property
    def sprite_sheet(self) -> TileSet | None:
        tiles = dict(enumerate(self._sprite_bitmaps())) if "IC0_9.WLF" in self._files else {}
        source = Source(self._files.get("IC0_9.WLF", ("",))[0])
        return (
            images.tile_set(tiles, len(tiles), 16, self.palette, number=0, group="sprites", source=source)
            if tiles
            else None
        )

    def _sprites(self, key: str, source: Source) -> Items:
        yield from _records(self._files[key][1], SPRITE_SIZE, source)[1]
        cels = []
        for number, bitmap in enumerate(self._sprite_bitmaps()):
            place = Source(source.file, number, number * SPRITE_SIZE)
            if bitmap.transparent is None:
                yield problem(place, "masks.wlf has no mask for it, so it is opaque", damage="MASKS.WLF" in self._files)
            cels.append(cel := sheets.Cel(f"{number:03}", images.to_image(bitmap, self.palette)))
            yield Picture(kind="sprite", number=number, source=place, image=cel.image)
        yield from filter(None, [self.sprite_sheet])
        if cels:
            yield sheets.sprite_sheet(
                cels, number=0, name="sprites", source=source, details={"sprites": list(range(len(cels)))}
            )

    def _cursors(self, key: str, source: Source) -> Items:
        records, problems = _records(self._files[key][1], CURSOR_SIZE, source)
        yield from problems
        for number, record in enumerate(records):
            image = images.to_image(stored.read_cursor(record), self.palette)
            yield Picture(
                kind="cursor", number=number, source=Source(source.file, number, number * CURSOR_SIZE), image=image
            )

    def _read_blocks(self, key: str) -> list[tuple[Source, Block]]:
        name, data = self._files[key]
        blocks = [(Source(name, number, block.offset), block) for number, block in enumerate(compressed_blocks(data))]
        if not blocks:
            raise FormatError("it is empty")
        return blocks

    def _report_blocks(self, key: str) -> Items:
        for number, (source, block) in enumerate(self._blocks(key)):
            if block.error:
                yield problem(source, str(block.error))
            if block.data:
                yield Blob(
                    kind="raw",
                    number=number,
                    group=key.lower(),
                    source=source,
                    data=block.data,
                    damaged=bool(block.error),
                )

    def _sheets(self, key: str) -> dict[int, TileSet]:
        # Maps count tile sets through both files.
        first = 0
        if key == "ALLHTDS2":
            first = max(FIRST_TILESET_OF_DISK2, max(self._sheets_or_none("ALLHTDS1"), default=-1) + 1)
        sheets = {}
        for number, (source, block) in enumerate(self._blocks(key), first):
            if tiles := dict(enumerate(stored.read_tiles(block.data))):
                sheets[number] = images.tile_set(
                    tiles, len(tiles), 16, self.palette, number=number, source=source, damaged=bool(block.error)
                )
        return sheets

    def _sheets_or_none(self, key: str) -> dict[int, TileSet]:
        try:
            return self._sheets(key) if key in self._files else {}
        except FormatError:
            return {}  # its own task reports why

    @cached_property
    def tile_sets(self) -> dict[int, TileSet]:
        return self._sheets_or_none("ALLHTDS1") | self._sheets_or_none("ALLHTDS2")

    def _tiles(self, key: str, source: Source) -> Items:
        yield from self._report_blocks(key)
        yield from self._sheets(key).values()
        for place, block in self._blocks(key):
            if len(block.data) % stored.packed_size(stored.TILE) and not block.error:
                yield from _unconverted(key, place, block, "it does not hold whole tiles")

    def _animation(self, frames: list[Frame], **fields: Unpack[_AnimationFields]) -> Animation:
        durations = [round(frame.ticks * stored.TICK_MS) for frame in frames]
        return Animation(
            frames=[images.to_image(frame.bitmap, self.palette) for frame in frames], durations=durations, **fields
        )

    def _portraits(self, key: str, source: Source) -> Items:
        yield from self._report_blocks(key)
        group, blocks = f"portraits-{key[-1]}", self._blocks(key)
        number, base, base_damaged = -1, None, False
        expect_base = True
        for place, block in blocks:
            # Blocks come in pairs. The base picture's size shows where a pair begins, even after a lost block.
            is_base = expect_base or stored.is_portrait(block.data)
            expect_base = not is_base
            number += is_base
            try:
                if is_base:
                    base, base_damaged = None, bool(block.error)
                    if block.data:
                        base = stored.unscramble(block.data, stored.PORTRAIT)
                        image = self._image(base, stored.PORTRAIT)
                        yield Picture(number=number, group=group, source=place, image=image, damaged=base_damaged)
                elif base and block.data:
                    frames = stored.play_portrait(base, block.data)
                    yield self._animation(
                        frames, number=number, group=group, source=place, damaged=base_damaged or bool(block.error)
                    )
                elif block.data:
                    yield from _unconverted(key, place, block, "the picture that it animates is lost")
            except FormatError as error:
                yield from _unconverted(key, place, block, str(error))
        if not expect_base:
            yield problem(source, "the last portrait has no animation, so the file may have been cut short")

    def _ending(self, key: str, source: Source) -> Items:
        yield from self._report_blocks(key)
        (first, picture), *rest = self._blocks(key)
        base = stored.unscramble(picture.data, stored.SCREEN)
        damaged = any(block.error for _, block in self._blocks(key))
        yield Picture(
            number=0, group="ending", source=first, image=self._image(base, stored.SCREEN), damaged=bool(picture.error)
        )
        if not rest:
            raise FormatError("the animation is missing, so the file may have been cut short")
        (place, animation), *others = rest
        for other in others:
            yield from _unconverted(key, *other, "it follows the ending's two blocks")
        bitmaps, waits = [stored.bitmap(base, stored.SCREEN)], []
        for ticks, bitmap in stored.play_ending(base, animation.data):
            yield Picture(
                number=len(bitmaps),
                group="ending",
                source=place,
                image=images.to_image(bitmap, self.palette),
                damaged=damaged,
            )
            bitmaps.append(bitmap)
            waits.append(ticks)
        # A frame lasts until the next update. After the last comes the first of those that repeat.
        repeated = min(stored.REPEATED_UPDATES, len(waits))
        frames = list(map(Frame, bitmaps, [*waits, waits[-repeated] if waits else 1]))
        yield self._animation(frames, number=0, name="ending", source=place, loops=False, damaged=damaged)
        if repeated > 1:
            yield self._animation(frames[-repeated:], number=1, name="ending-loop", source=place, damaged=damaged)
