"""What a compiler is worth: whole extractions without the kernels, against the same with them."""

from fixtures.downloads import PACKERS
from tests.benchmarks.timing import best, extract, python, ratio
from tests.support import CORPUS, files_of

WITHOUT_KERNELS = "from formats import native; native.enabled = False; from gameassets.cli import main; main()"
SETS = ["keen4", "wolf3d", "catacomb-abyss", "sci0-packed", "sci1-demo-volume"]
KINDS = ["shr", "lha static", "zip implode coded"]


def measure(folder):
    out, sources = folder / "out", {name: CORPUS / name for name in SETS}
    for kind in KINDS:
        sources[f"wolf3d in {kind}"] = archive = folder / kind.replace(" ", "-")
        archive.write_bytes(PACKERS[kind](files_of(CORPUS / "wolf3d")))
    for name, source in sources.items():
        command = extract(source, out)
        slow, quick = best(python(WITHOUT_KERNELS, *command[1:]), command, out=out, statuses=(0, 3))
        yield ratio(f"{name}, Python / kernels", slow.seconds, quick.seconds)
