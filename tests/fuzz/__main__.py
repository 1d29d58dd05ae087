"""Coverage-guided fuzzing: `python -m tests.fuzz TARGET SECONDS`, or no arguments to list the targets."""

import random
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["formats", "gameassets"]):
    from tests.fuzz.targets import build
    from tests.support import overwritten

    targets = build()

if len(sys.argv) != 3:
    sys.exit("\n".join([__doc__, *targets]))
name, seconds = sys.argv[1:]
seeds = targets[name].seeds


def mutate(data, most, seed):
    """Mostly change bytes in place: these formats are full of offsets, which an insertion spoils all at once."""
    chance = random.Random(seed)
    if not data or chance.random() < 0.15:
        data = chance.choice(seeds)  # the fuzzer itself drops seeds that cover the same code, as a game's files do
    if chance.random() < 0.25:
        return atheris.Mutate(data, most)
    place = int(chance.random() ** chance.choice([1, 4]) * len(data))
    piece = data[place : place + chance.choice([1, 2, 4, 16])]
    return overwritten(data, place, atheris.Mutate(piece, len(piece)))


folder = Path(tempfile.mkdtemp(prefix=f"fuzz-{name}-"))
for number, seed in enumerate(seeds):
    (folder / f"seed-{number}").write_bytes(seed)
flags = [f"-max_total_time={seconds}", "-timeout=20", "-rss_limit_mb=1024", f"-artifact_prefix={folder}/"]
flags.append(f"-max_len={max(4096, *map(len, seeds))}")
atheris.Setup([sys.argv[0], str(folder), *flags], targets[name].run, custom_mutator=mutate)
atheris.Fuzz()
