"""The assets of a bank of PC-speaker effects."""

from collections.abc import Iterator
from functools import partial

from formats.id.early import sounds
from gameassets.assets import Blob, Sound, Source
from gameassets.engines.base import Contents, Items, Table, Task, guarded, problem
from gameassets.engines.id import speaker
from gameassets.engines.id.beside.linked import LoadImage
from gameassets.sources import File

# Ticks a second, by the divisor that the program gives the timer.
KEEN_RATE, DAVE_RATE = sounds.TIMER_HZ / 0x2000, sounds.TIMER_HZ / 0x2147


def _effect(slot: int, effect: sounds.Effect, rate: float, source: Source) -> Items:
    damaged = not effect.whole
    if damaged:
        yield problem(source, "the effect has no end, so the file may have been cut short")
    if not effect.data:
        return
    yield Blob(
        kind="raw", number=slot, name=effect.name, group="sounds", source=source, data=effect.data, damaged=damaged
    )
    yield Sound(
        number=slot,
        name=effect.name,
        group="pc-speaker",
        source=source,
        samples=speaker.square_wave(effect.pitches, rate),
        rate=speaker.SAMPLE_RATE,
        details={"priority": effect.priority},
        damaged=damaged,
    )


def _bank(name: str, bank: bytes, start: int, rate: float) -> Items:
    for slot, effect in sounds.read_bank(bank).items():
        source = Source(name, slot, start + effect.offset)
        yield from guarded(source, partial(_effect, slot, effect, rate, source))


def tasks(contents: Contents, file: File | None, program: LoadImage | None, rate: float) -> Iterator[Task]:
    """From the bank's own file, else from the executable."""
    if file:
        yield Task(("sound",), Source(file.name), lambda: _bank(file.name, file.read(), 0, rate))
    elif program and (place := sounds.find_bank(program.image)):
        name, bank = program.file.name, program.image[place.start : place.stop]
        contents.tables.append(Table("sound_bank", name, place.start, len(place), None))
        yield Task(("sound",), Source(name), partial(_bank, name, bank, place.start, rate))
