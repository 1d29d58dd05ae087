"""Where a recording goes among a game's sounds, and what it becomes."""

import posixpath
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from formats.sci.sound import clips
from formats.sci.sound.audio_maps import Line
from formats.sci.sound.clips import Clip, Era
from gameassets.assets import Blob, Sound, Source
from gameassets.engines.base import Items, problem
from gameassets.errors import FormatError

LineText = Callable[[int, int, int, int, int], str | None]


class Slot(NamedTuple):
    group: str
    number: int
    line: Line | None = None

    @property
    def name(self) -> str:
        return "noun{}-verb{}-cond{}-seq{}".format(*self.line[1:]) if self.line else ""


def label(key: int | Line) -> str:
    """For a problem."""
    return f"audio.{key:03}" if isinstance(key, int) else f"audio36.{'.'.join(map(str, key))}"


class Shelves:
    """Gives every recording a slot of its own. Discs and languages can each have a copy of the same one."""

    def __init__(self) -> None:
        self._copies: Counter[tuple[str, int | Line]] = Counter()
        self._lines: Counter[str] = Counter()

    def slot(self, group: str, key: int | Line, file_name: str) -> Slot:
        if isinstance(key, Line):
            group = f"{group}/{key.module:03}"
        self._copies[group, key] += 1
        if (copy := self._copies[group, key]) > 1:
            group = f"{group}/{copy}-{posixpath.dirname(file_name).lower().replace('/', '-') or 'copy'}"
        if isinstance(key, int):
            return Slot(group, key)
        self._lines[group] += 1
        return Slot(group, self._lines[group] - 1, key)


def sound_of(clip: Clip, source: Source, slot: Slot, text: str | None = None) -> Items:
    clip = clips.checked(clip)
    if not clip.whole:
        yield problem(source, "a clip is cut short, and is saved as far as it goes")
    details: dict[str, int | str] = dict(slot.line._asdict()) if slot.line else {}
    if text is not None:
        details["text"] = text
    yield Sound(
        number=slot.number,
        name=slot.name,
        group=slot.group,
        source=source,
        details=details,
        damaged=not clip.whole,
        samples=clip.samples,
        rate=clip.rate,
        sample_width=clip.width,
        channels=clip.channels,
    )


class Recorder(NamedTuple):
    """Turns the bytes of a clip into a sound, or else into data that says why not."""

    era: Era
    text_of: LineText

    def convert(self, read: Callable[[], bytes], source: Source, slot: Slot, *, marked: bool) -> Items:
        data = read()
        try:
            clip = clips.read_clip(data, self.era) if marked else clips.read_plain(data, self.era)
        except FormatError as error:
            sound = isinstance(error, clips.NotPcmError)
            yield problem(source, f"it is saved as data: {error}", damage=not sound)
            yield Blob(
                number=slot.number,
                name=slot.name,
                group=slot.group,
                source=source,
                damaged=not sound,
                data=data,
                suffix="wav" if data.startswith(b"RIFF") else "aud",
                reason=str(error),
            )
        else:
            yield from sound_of(clip, source, slot, self.text_of(*slot.line) if slot.line else None)
