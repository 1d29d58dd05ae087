"""The audio of resource.sfx and resource.aud."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from formats import limits
from formats.sci import audio
from gameassets.assets import Problem, Sound, Source
from gameassets.engines.base import Contents, Items, Task
from gameassets.engines.sci.library import Library
from gameassets.errors import FormatError
from gameassets.sources import File


def to_sound(clip: audio.Clip, **fields: Any) -> Sound:
    if not 0 < clip.rate <= 384_000:
        raise FormatError(f"a clip cannot have {clip.rate} samples a second")
    samples = clip.samples[: len(clip.samples) - len(clip.samples) % (clip.width * clip.channels)]
    return Sound(samples=samples, rate=clip.rate, sample_width=clip.width, channels=clip.channels, **fields)


def _clip(data: bytes, start: int, end: int, number: int, group: str, source: Source) -> Items:
    yield to_sound(audio.read_clip(data[start:end]), number=number, group=group, source=source)


def tasks(files: list[File], library: Library, contents: Contents) -> Iterator[Task]:
    """Clips are found by their marks, so speech comes out too. The map of effects gives those their numbers."""
    numbers = {offset: n for n, offset in audio.read_effects_map(library.read("map", audio.EFFECTS_MAP)).items()}
    for position, file in enumerate(sorted(files, key=lambda file: file.extension != "SFX")):
        data = contents.read(file) or b""
        starts = [found.start() for found in audio.MARK.finditer(data)]
        if len(starts) > limits.ENTRIES.value:
            contents.problems.append(Problem(file.name, f"it is past the limit on {limits.ENTRIES.name}"))
            continue
        effects = numbers if position == 0 else {}  # they are in resource.aud only if there is no resource.sfx
        if lost := tuple(f"audio.{effects[offset]:03}" for offset in sorted(effects.keys() - set(starts))):
            contents.problems.append(Problem(file.name, "lost: no clip begins where the audio map says", lost))
        for index, (start, end) in enumerate(zip(starts, [*starts[1:], len(data)], strict=False)):
            number, group = (
                (effects[start], "effects") if start in effects else (index, f"{position + 1}-{file.name.lower()}")
            )
            source = Source(file.name, index, start)
            yield Task(("sound",), source, partial(_clip, data, start, end, number, group, source))
