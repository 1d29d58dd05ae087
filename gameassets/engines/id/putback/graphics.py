"""Edits to a graphics file, as new chunks."""

from collections.abc import Sequence

from formats.huffman.id import trivial_tree, write_dictionary
from formats.huffman.tree import Tree
from formats.id import extras
from formats.id.chunks import pack_chunk
from formats.id.graphics import write_font
from formats.pixels import split
from gameassets.assets import Font, Picture, Text, TileSet
from gameassets.engines import images
from gameassets.engines.base import Edit, LeftOut
from gameassets.engines.id.opened import GraphicsSet
from gameassets.engines.id.putback import texts
from gameassets.engines.id.putback.draft import SEGMENT, Draft, require_segment
from gameassets.engines.id.putback.pictures import Pictures
from gameassets.errors import FormatError


class _Art:
    """Turns each edit into the chunks that it draft, not yet packed."""

    def __init__(self, found: GraphicsSet, codec: str) -> None:
        self._chunks, self._layout, self._mode, self._codec = found.chunks, found.layout, found.layout.mode, codec
        self.pictures = Pictures(found)

    def is_sized(self, number: int) -> bool:
        layout = self._layout
        return not any(number in run for run in (layout.small_tiles, layout.tiles, layout.masked_tiles))

    def _small_tiles(self, number: int) -> list[bytes]:
        size = self._mode.tile_size(8, masked=number != self._layout.small_tiles.start)
        return [tile for tile in split(self._chunks.to_end(number), size) if len(tile) == size]

    def as_it_is(self, number: int) -> bytes:
        if number in self._layout.small_tiles:
            return b"".join(self._small_tiles(number))
        if self.is_sized(number):
            return self._chunks.sized(number).data
        return self._chunks.tile(number, self._mode.tile_size(16, masked=number in self._layout.masked_tiles)).data

    def _tiles(self, before: TileSet, after: TileSet, number: int) -> dict[int, bytes]:
        masked = before.name.endswith("masked")
        stored = {
            place: self._mode.stored(tile if masked else images.solid(tile, f"tile {place:,}"))
            for place, tile in images.changed_tiles(before, after).items()
        }
        if number not in self._layout.small_tiles:
            return {number + place: tile for place, tile in stored.items()}
        return {number: b"".join(stored.get(place, tile) for place, tile in enumerate(self._small_tiles(number)))}

    def chunks_of(self, edit: Edit) -> dict[int, bytes]:
        number = edit.before.source.chunk
        assert isinstance(number, int)
        match edit:
            case (TileSet() as before, TileSet() as after):
                return self._tiles(before, after, number)
            case (Font(), Font() as after):
                return {number: write_font(images.font_bitmaps(after), self._mode)}
            case (Text(), Text() as after):
                return {number: texts.stored(after.text, self.as_it_is(number), self._codec)}
            case (Picture() as before, Picture() as after) if number in self._layout.extras:
                if after.image.size != before.image.size:
                    raise FormatError(f"it must stay {before.image.width} x {before.image.height} pixels")
                return {number: extras.write_lettering(images.to_bitmap(after.image))}
            case (Picture() as before, Picture() as after):
                return {number: self.pictures.stored(before, after, number)}
        raise LeftOut("this kind of chunk cannot be put back")

    def packed(self, chunks: dict[int, bytes], tree: Tree | None) -> dict[int, bytes]:
        return {number: pack_chunk(data, tree, sized=self.is_sized(number)) for number, data in chunks.items()}


def _recoded(found: GraphicsSet, art: _Art, chunks: dict[int, bytes], draft: Draft) -> dict[int, bytes]:
    """The game's dictionary suits its own art, and can make a photograph larger. With a flat one nothing grows."""
    numbers = filter(found.chunks.readable, range(len(found.chunks)))
    draft.table(found.tables[1], write_dictionary(trivial_tree()))
    return art.packed({number: art.as_it_is(number) for number in numbers} | chunks, trivial_tree())


def put_back(found: GraphicsSet, edits: Sequence[Edit], draft: Draft) -> None:
    art, taken = _Art(found, draft.game.options.codec), []
    chunks: dict[int, bytes] = {}
    for edit in edits:
        with draft.rebuilt.trying(edit):
            if not found.layout.tables:
                raise LeftOut("an editor's project cannot be rebuilt")
            own = art.chunks_of(edit)
            require_segment(max(map(len, art.packed(own, trivial_tree()).values()), default=0), "it")
            chunks |= own
            taken.append(edit)
    if not chunks:
        return
    with draft.rebuilt.trying(*taken):
        chunks |= art.pictures.changed_tables()
        bodies = art.packed(chunks, found.chunks.tree)
        if max(map(len, bodies.values())) > SEGMENT:
            bodies = _recoded(found, art, chunks, draft)
        draft.chunks(found, bodies, sparse=True)
