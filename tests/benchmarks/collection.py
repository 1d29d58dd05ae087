"""Many games, more cores, and files that are no game."""

import random
import shutil

from tests.benchmarks.timing import best, extract, mean, ratio
from tests.support import CORPUS, GAMES, write

SETS = ["catacomb-abyss", "sci0-template", "sci11-template", "sci1-demo-volume", "wasteland"]


def measure(folder):
    out = folder / "out"
    for count in (10, 100):
        for number in range(count):
            shutil.copytree(CORPUS / SETS[number % len(SETS)], folder / str(count) / f"game{number}")
    # A short run can fall into a quiet moment and a long one cannot, so these are means of runs that take turns.
    few, many, spread = extract(folder / "10", out), extract(folder / "100", out), extract(folder / "100", out, jobs=2)
    turns = [*[few] * 5, many, *[few] * 5, spread] * 2
    costs = best(*turns, out=out, rounds=1)
    ten, hundred, shared = (
        mean([cost for turn, cost in zip(turns, costs, strict=True) if turn is command])
        for command in (few, many, spread)
    )
    yield ratio("100 games / 10 games", hundred.seconds, ten.seconds, "11 or less")
    yield f"memory for 10 and 100 games: {ten.megabytes:.0f} and {hundred.megabytes:.0f} MB; target flat"
    yield ratio("100 games, one core / two", hundred.seconds, shared.seconds, "1.6 or more")

    chance, suffixes = random.Random(1), ["txt", "exe", "dat", "png", "001", "map"]
    files = {f"{n % 200}/file{n}.{chance.choice(suffixes)}": chance.randbytes(2000) for n in range(10_000)}
    for name, extra in (("alone", {}), ("crowded", files)):
        shutil.copytree(GAMES / "lantern-isle", write(folder / name, extra) / "game")
    crowded, alone = best(extract(folder / "crowded", out), extract(folder / "alone", out), out=out)
    yield ratio("a game among 10,000 other files / alone", crowded.seconds, alone.seconds, "a few seconds")
