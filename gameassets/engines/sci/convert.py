"""Turns each resource into assets."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from formats import palettes as standard
from formats.sci import audio, glyphs, palettes, pictures, sound, texts, types
from gameassets.assets import Asset, Blob, Music, Palette, Picture
from gameassets.engines import images
from gameassets.engines.base import Items, Task, json_text, problem
from gameassets.engines.sci import clips, view_loops
from gameassets.engines.sci.library import Library, Resource
from gameassets.errors import FormatError

BASE_PALETTE = 999
OLD_WORDS, NEW_WORDS = 0, 900
GREYS = bytes(level for level in range(256) for _ in range(3))

Convert = Callable[[Resource, bytes], Items]


def _identity(resource: Resource) -> dict[str, Any]:
    return {"number": resource.key.number, "source": resource.source}


class Converter:
    def __init__(self, library: Library, override: bytes | None) -> None:
        self._library, self._override = library, override
        self._early = library.version in ("SCI0", "SCI01")
        self._converts = not library.version.startswith("SCI2")
        self._ega = standard.overlay(standard.EGA, override if not library.vga else None)
        self._by_type: dict[str, tuple[tuple[str, ...], Convert]] = {
            "view": (("sprite", "animation"), self._view),
            "pic": (("picture",), self._picture),
            "font": (("font",), self._font),
            "cursor": (("cursor",), self._cursor),
            "palette": (("palette",), self._palette),
            "text": (("text",), self._text),
            "message": (("text",), self._messages),
            "vocab": (("text",), self._words),
            "sound": (("music", "sound"), self._sound),
            "audio": (("sound",), self._audio),
        }

    def task(self, resource: Resource) -> Task:
        convertible = self._converts and resource.type in self._by_type
        kinds, convert = self._by_type[resource.type] if convertible else ((), None)
        return Task(kinds, resource.source, partial(self._work, resource, convert))

    def _work(self, resource: Resource, convert: Convert | None) -> Items:
        """A resource that yields no asset, or not all of them, is saved as a patch file instead."""
        data = resource.read()
        converted = damaged = False
        try:
            for item in convert(resource, data) if convert else ():
                converted |= isinstance(item, Asset)
                damaged |= not isinstance(item, Asset)
                yield item
        except FormatError as error:
            damaged = True
            yield problem(resource.source, str(error))
        if damaged or not converted:
            yield self._patch(resource, data, "data", damaged)
        yield self._patch(resource, data, "raw", damaged)
        if self._extra_header(resource):
            yield Blob(kind="raw", group=f"bare/{resource.type}", data=data, damaged=damaged, **_identity(resource))

    def _extra_header(self, resource: Resource) -> int:
        return types.LONG_HEADERS.get(resource.type, 0) if self._library.version == "SCI1.1" else 0

    def _patch(self, resource: Resource, data: bytes, kind: str, damaged: bool) -> Blob:
        if resource.type != "audio" or not audio.MARK.match(data):
            data = types.write_patch(data, resource.key.type, self._extra_header(resource))
        name = types.patch_name(resource.type, resource.key.number, self._early)
        number = resource.key.type << 16 | resource.key.number
        return Blob(
            kind=kind, number=number, name=name, file_name=name, source=resource.source, data=data, damaged=damaged
        )

    @cached_property
    def _stored_base(self) -> bytes:
        return self._library.read("palette", BASE_PALETTE)

    @property
    def guesses_colours(self) -> bool:
        return self._converts and self._library.vga and not self._override and not self._stored_base

    @cached_property
    def _base(self) -> bytes:
        try:
            colours = palettes.read_palette(self._stored_base)
        except FormatError:
            colours = {}
        return standard.overlay(palettes.apply(GREYS, colours), self._override)

    def _colours(self, own: palettes.Colours | None) -> bytes:
        return self._ega if own is None else palettes.apply(self._base, own)

    def _view(self, resource: Resource, data: bytes) -> Items:
        return view_loops.view_assets(resource, data, self._colours)

    def _picture(self, resource: Resource, data: bytes) -> Items:
        if data.startswith(pictures.SCI32_MARK):
            return
        drawing = pictures.draw(data, self._library.vga)
        if drawing.error:
            yield problem(resource.source, f"it is drawn only in part: {drawing.error}")
        planes = {name: images.to_image(getattr(drawing, name), standard.EGA) for name in ("priority", "control")}
        yield Picture(
            image=images.to_image(drawing.visual, self._colours(drawing.colours)),
            planes=planes,
            details={"priority_bands": drawing.bands} if drawing.bands else {},
            damaged=bool(drawing.error),
            **_identity(resource),
        )

    def _font(self, resource: Resource, data: bytes) -> Items:
        yield images.font(glyphs.read_font(data), **_identity(resource))

    def _cursor(self, resource: Resource, data: bytes) -> Items:
        bitmap, hot_spot = glyphs.read_cursor(data, self._early)
        image = images.to_image(bitmap, standard.EGA)
        yield Picture(kind="cursor", image=image, details={"hot_spot": list(hot_spot)}, **_identity(resource))

    def _palette(self, resource: Resource, data: bytes) -> Items:
        own = palettes.read_palette(data)
        yield Palette(colours=self._colours(own), details={"defined": len(own)}, **_identity(resource))

    def _text(self, resource: Resource, data: bytes) -> Items:
        yield json_text(texts.read_strings(data), group="text", **_identity(resource))

    def _messages(self, resource: Resource, data: bytes) -> Items:
        yield json_text(texts.read_messages(data), group="messages", **_identity(resource))

    def _words(self, resource: Resource, data: bytes) -> Items:
        number = resource.key.number
        if number == OLD_WORDS or (number == NEW_WORDS and texts.is_word_list(data)):
            yield json_text(
                texts.read_words(data, newer=number == NEW_WORDS), group="vocabulary", **_identity(resource)
            )

    def _sound(self, resource: Resource, data: bytes) -> Items:
        found = sound.read_sound(data, sci0_first=self._library.version == "SCI0")
        if score := found.score:
            yield Music(
                rate=sound.TICKS_PER_SECOND,
                ticks=score.length,
                events=score.events,
                markers=score.markers,
                details={"device": score.device, "devices": found.devices},
                **_identity(resource),
            )
        for index, clip in enumerate(found.clips):
            group = f"samples-{index + 1}" if index else "samples"
            yield clips.to_sound(clip, group=group, **_identity(resource))

    def _audio(self, resource: Resource, data: bytes) -> Items:
        yield clips.to_sound(audio.read_clip(data), group="audio", **_identity(resource))
