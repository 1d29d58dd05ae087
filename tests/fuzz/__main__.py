"""Coverage-guided fuzzing: `python -m tests.fuzz TARGET SECONDS`, or no arguments to list the targets."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["formats", "gameassets"]):
    from tests.fuzz.targets import build

    targets = build()

if len(sys.argv) != 3:
    sys.exit("\n".join([__doc__, *targets]))
name, seconds = sys.argv[1:]
folder = Path(tempfile.mkdtemp(prefix=f"fuzz-{name}-"))
for number, seed in enumerate(targets[name].seeds):
    (folder / f"seed-{number}").write_bytes(seed)
flags = [f"-max_total_time={seconds}", "-timeout=20", "-rss_limit_mb=1024", f"-artifact_prefix={folder}/"]
atheris.Setup([sys.argv[0], str(folder), *flags], targets[name].run)
atheris.Fuzz()
