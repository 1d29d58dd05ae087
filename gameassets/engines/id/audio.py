"""The assets of an audio file."""

from collections.abc import Iterator
from functools import partial

from formats.id import audio
from formats.id.chunks import Chunk
from gameassets import opl
from gameassets.assets import Blob, Music, Problem, Sound, Source
from gameassets.engines.base import Items, Options, Task, problem
from gameassets.engines.id import speaker
from gameassets.engines.id.chunked import ChunkTasks, join_groups, placeholder
from gameassets.engines.id.opened import AudioSet

# Ticks a second, which the files do not store, and the suffix that tells players so.
KEEN_MUSIC, WOLFENSTEIN_MUSIC = (560, "imf"), (700, "wlf")
QUIRK = "it ends a few bytes from where the header says, as some games were sold; all that is played is there"
NO_CHIP = "ymfm-py is not installed, so AdLib effects are written as VGM, and no AdLib sound is rendered as WAV"


class _Audio(ChunkTasks):
    def __init__(self, found: AudioSet, codec: str, style: tuple[int, str]) -> None:
        super().__init__(found, "audio")
        self._layout, self._codec, self._style = found.layout, codec, style

    def _read(self, number: int) -> Chunk:
        chunk = self.chunks.sized(number)
        return chunk._replace(fits=True) if number in self._layout.quirks else chunk

    def tasks(self) -> Iterator[Task]:
        layout = self._layout
        for index, number in enumerate(layout.speaker):
            yield from self.task(("sound",), number, partial(self._speaker, index), self._read)
        for index, number in enumerate(layout.adlib):
            yield from self.task(("sound",), number, partial(self._adlib, index), self._read)
        for number in sorted(layout.quirks):
            note = problem(self.source(number), QUIRK, damage=False)
            yield Task(("sound", "music"), self.source(number), partial(iter, [note]))
        for number in layout.unused:
            yield from self.task((), number, self._unused)
        for index, number in enumerate(layout.songs):
            yield from self.task(("music",), number, partial(self._music, index), self._read)

    def _speaker(self, index: int, data: bytes, source: Source) -> Items:
        if _is_stub(data) or not any((effect := audio.read_speaker_effect(data, self._codec)).pitches):
            yield placeholder(source)
            return
        yield Sound(
            number=index,
            name=effect.name,
            group=join_groups(self.group, "pc-speaker"),
            source=source,
            samples=speaker.square_wave(effect.pitches, audio.EFFECT_RATE),
            rate=speaker.SAMPLE_RATE,
            details={"priority": effect.priority},
        )

    def _adlib(self, index: int, data: bytes, source: Source) -> Items:
        if _is_stub(data) or not (effect := audio.read_adlib_effect(data, self._codec)).writes:
            yield placeholder(source)
            return
        group, details = join_groups(self.group, "adlib"), {"priority": effect.priority}
        writes = opl.with_release(effect.writes, audio.EFFECT_RATE)
        if opl.available():
            yield Sound(
                number=index,
                name=effect.name,
                group=group,
                source=source,
                samples=opl.render(writes, audio.EFFECT_RATE, ends_in_release=True),
                rate=opl.SAMPLE_RATE,
                sample_width=2,
                details=details,
            )
            return
        yield Music(
            kind="sound",
            number=index,
            name=effect.name,
            group=group,
            source=source,
            rate=audio.EFFECT_RATE,
            writes=writes,
            ticks=sum(delay for _, _, delay in writes),
            details=details,
        )
        yield Problem(self.name, NO_CHIP, damage=False)

    def _unused(self, data: bytes, source: Source) -> Items:
        if _is_stub(data) or (len(data) <= audio.LONGEST_TAG and not any(data[:2])):
            yield placeholder(source)
        else:
            yield self.unconverted(data, source, "it lies in a slot that the games leave unused, and is not a song")

    def _music(self, index: int, data: bytes, source: Source) -> Items:
        if audio.is_midi(data):
            yield Blob(kind="music", number=index, group=self.group, source=source, data=data[2:], suffix="mid")
            return
        song = audio.Song("", []) if _is_stub(data) else audio.read_song(data, self._codec)
        if not any(register for register, _, _ in song.writes):
            yield placeholder(source)
            return
        yield Music(
            number=index,
            name=song.title,
            group=self.group,
            source=source,
            rate=self._style[0],
            writes=song.writes,
            ticks=sum(delay for _, _, delay in song.writes),
            original=audio.as_imf(data),
            suffix=self._style[1],
            damaged=not audio.writes_to_chip(song),
        )
        if not audio.writes_to_chip(song):
            yield problem(source, "much of it is not writes to the sound chip, so it is marked as damaged")
        if not opl.available():
            yield Problem(self.name, NO_CHIP, damage=False)


def _is_stub(data: bytes) -> bool:
    """Too short for a header, or one for no ticks with little after it."""
    return len(data) < audio.SpeakerHeader.sizeof() or (len(data) < audio.AdLibHeader.sizeof() and not any(data[:4]))


def tasks(found: AudioSet, options: Options, *, wolfenstein: bool) -> Iterator[Task]:
    return _Audio(found, options.codec, WOLFENSTEIN_MUSIC if wolfenstein else KEEN_MUSIC).tasks()
