"""Turns each resource into assets."""

from collections.abc import Callable
from functools import partial
from typing import Any

from formats import palettes as standard
from formats.sci import glyphs, palettes, types
from formats.sci.sound import clips
from gameassets.assets import Blob, Palette, Picture, Problem
from gameassets.engines import images
from gameassets.engines.base import Deferred, Items, Offers, Task, problem
from gameassets.engines.sci import backdrops, view_loops
from gameassets.engines.sci.colouring import Colouring
from gameassets.engines.sci.library import Library, Resource
from gameassets.engines.sci.sound.soundtrack import Soundtrack
from gameassets.engines.sci.words import Words
from gameassets.errors import FormatError

_VIDEO = "it is video, which gameassets does not convert"
_LIP_SYNC = "it times a speaker's lips"
# Why a resource that is not damaged stays as it is.
REASONS = {
    "script": "it is compiled code; any strings in it are in texts/scripts",
    "heap": "it holds a script's variables and objects; any strings in it are in texts/scripts",
    "vocab": "it is a table of the interpreter or the parser, not a word list",
    "patch": "it holds instruments for a sound device",
    "map": "it is an index of audio",
    "sync": _LIP_SYNC,
    "sync36": _LIP_SYNC,
    "robot": _VIDEO,
    "vmd": _VIDEO,
    "duck": _VIDEO,
    "view": "it has no cel with any pixels",
    "pic": "it has no cel with any pixels",
    "sound": "it has no notes and no sample",
}

Convert = Callable[[Resource, bytes], Offers]


def _identity(resource: Resource) -> dict[str, Any]:
    return {"number": resource.key.number, "source": resource.source}


class Converter:
    def __init__(self, library: Library, colouring: Colouring, words: Words, soundtrack: Soundtrack) -> None:
        self._library, self._colouring = library, colouring
        self._by_type: dict[str, tuple[tuple[str, ...], Convert]] = {
            "view": (("sprite", "animation", "sheet"), self._view),
            "pic": (("picture",), self._picture),
            "font": (("font",), self._font),
            "cursor": (("cursor",), self._cursor),
            "palette": (("palette",), self._palette),
            "text": (("text",), words.text_assets),
            "message": (("text",), words.message_assets),
            "vocab": (("text",), words.vocabulary_assets),
            library.home_of_strings: (("text",), words.script_assets),
            "sound": (("music", "sound"), soundtrack.song),
            "audio": (("sound",), soundtrack.clip),
        }

    def task(self, resource: Resource) -> Task:
        kinds, convert = self._by_type.get(resource.type, ((), None))
        return Task(kinds, resource.source, partial(self._work, resource, convert))

    def _work(self, resource: Resource, convert: Convert | None) -> Offers:
        """A resource that its assets do not hold whole is saved as a patch file too."""
        data = resource.read()
        converted, damage, is_code = False, "", resource.type in ("script", "heap")
        reason = REASONS.get(resource.type, f"gameassets has no reader for the type {resource.type}")
        try:
            for item in convert(resource, data) if convert else ():
                if not isinstance(item, Problem):
                    converted = not is_code
                elif item.damage:
                    damage = damage or item.message
                yield item
        except FormatError as error:
            if is_code:  # nothing is lost, since code is saved as it is anyway
                reason = f"it is compiled code, and its strings were not found: {error}"
            else:
                damage = str(error)
                yield problem(resource.source, damage)
        damaged = bool(damage)
        if damaged or not converted:
            yield self._patch(resource, data, "data", damage or reason, damaged=damaged)
        yield Deferred("raw", partial(self._raw, resource, data, damaged=damaged))

    def _raw(self, resource: Resource, data: bytes, *, damaged: bool) -> Items:
        yield self._patch(resource, data, "raw", "", damaged=damaged)
        if self._library.extra_header(resource):
            yield Blob(kind="raw", group=f"bare/{resource.type}", data=data, damaged=damaged, **_identity(resource))

    def _patch(self, resource: Resource, data: bytes, kind: str, reason: str, *, damaged: bool) -> Blob:
        if resource.type != "audio" or not (clips.MARK.match(data) or data.startswith(clips.PATCH_HEADERS)):
            data = self._library.as_patch(resource, data)
        name = types.patch_name(resource.type, resource.key.number, early=self._library.early)
        return Blob(
            kind=kind,
            number=resource.key.type << 16 | resource.key.number,
            name=name,
            file_name=name,
            source=resource.source,
            data=data,
            reason=reason,
            damaged=damaged,
        )

    def _view(self, resource: Resource, data: bytes) -> Offers:
        return view_loops.view_assets(resource, data, self._library, self._colouring)

    def _picture(self, resource: Resource, data: bytes) -> Items:
        return backdrops.picture_assets(resource, data, self._colouring, self._library.display)

    def _font(self, resource: Resource, data: bytes) -> Items:
        font, lost = glyphs.read_font(data)
        if lost:
            yield problem(resource.source, f"{len(lost)} of its glyphs are lost: they lie outside the resource")
        yield images.font(font, damaged=bool(lost), **_identity(resource))

    def _cursor(self, resource: Resource, data: bytes) -> Items:
        bitmap, hot_spot = glyphs.read_cursor(data, early=self._library.early)
        image = images.to_image(bitmap, standard.EGA)
        yield Picture(kind="cursor", image=image, details={"hot_spot": list(hot_spot)}, **_identity(resource))

    def _palette(self, resource: Resource, data: bytes) -> Items:
        own = palettes.read_palette(data)
        yield Palette(colours=self._colouring.palette(own), details={"defined": len(own)}, **_identity(resource))
