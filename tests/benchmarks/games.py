"""Start-up, and single games."""

import gameassets
from tests.benchmarks.timing import best, extract, once, python, ratio
from tests.support import CORPUS, manifest

RESAVE = """
import pathlib, sys
from PIL import Image
out = pathlib.Path(sys.argv[2])
out.mkdir()
for number, path in enumerate(pathlib.Path(sys.argv[1]).rglob("*.png")):
    with Image.open(path) as image:
        image.save(out / f"{number}.png")
"""
FULL_SIZE_SCI = {"bytes": 4_000_000, "resources": 1100, "pictures": 230, "cels": 7400}


def full_size_sci(folder):
    """Pictures and views are scaled by their own numbers, and the rest, start-up included, by the game's size."""
    source, out = CORPUS / "sci0-packed", folder / "out"
    assets = manifest(gameassets.extract(source, folder / "sci").games[0].folder)["assets"]
    sample = {
        "bytes": sum(path.stat().st_size for path in source.iterdir()),
        "resources": len({asset["source"]["chunk"] for asset in assets}),
        "pictures": sum(asset["kind"] == "picture" for asset in assets),
        "cels": sum(asset["kind"] == "sprite" for asset in assets),
    }
    scale = {name: FULL_SIZE_SCI[name] / count for name, count in sample.items()}
    only = [extract(source, out, "--only", kinds) for kinds in ("walls", "pictures", "sprites,animations")]
    nothing, pictures, views, whole = (cost.seconds for cost in best(*only, extract(source, out), out=out, rounds=7))
    pictures, views = pictures - nothing, views - nothing
    parts = {
        "pictures": (pictures, scale["pictures"]),
        "views": (views, scale["cels"]),
        "the rest": (whole - pictures - views, max(scale["bytes"], scale["resources"])),
    }
    total = sum(seconds * factor for seconds, factor in parts.values())
    terms = ", ".join(f"{name} {seconds:.3f} s x {factor:.1f}" for name, (seconds, factor) in parts.items())
    return f"a full-size SCI game: {total:.1f} s ({terms}); target under 30"


def measure(folder):
    out = folder / "out"
    once(extract(CORPUS / "keen4", folder / "keen4"))
    ours, pillow = best(extract(CORPUS / "keen4", out), python(RESAVE, folder / "keen4", out), out=out, rounds=5)
    yield ratio("extract keen4 / Pillow opens and saves its PNG files", ours.seconds, pillow.seconds, "2 or less")
    yield full_size_sci(folder)
