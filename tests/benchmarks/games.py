"""Single games, against release 1.0.0."""

from tests.benchmarks.timing import best, extract, once, ratio
from tests.support import CORPUS

KEEN_GRAPHICS = ("--only", "pictures,sprites,tiles,fonts")
SCI_ART = ("--only", "pictures,sprites,animations,texts")


def png_sizes(new, old):
    """The bytes of the PNG files that both wrote."""
    shared = [path.relative_to(old) for path in old.rglob("*.png") if (new / path.relative_to(old)).exists()]
    return [sum((folder / path).stat().st_size for path in shared) for folder in (new, old)]


def measure(folder, release, sci_game):
    cases = [
        ("Keen 4's graphics", CORPUS / "keen4", KEEN_GRAPHICS, 15, "0.5 or less"),
        ("all of Keen 4", CORPUS / "keen4", (), 7, "1 or less"),
        ("a full-size SCI game's art and text", sci_game, SCI_ART, 3, "0.4 or less"),
    ]
    out = folder / "out"
    for number, (what, game, options, rounds, target) in enumerate(cases):
        if not game:
            yield f"{what}: not measured without --sci"
        elif not release:
            (ours,) = best(extract(game, out, *options), out=out, rounds=rounds)
            yield f"{what}: {ours.seconds:.3f} s, {ours.megabytes:.0f} MB; no ratio without --release"
        else:
            new, old = folder / f"new{number}", folder / f"old{number}"
            once(extract(game, new, *options))
            once(extract(game, old, *options, command=release))
            both = extract(game, out, *options), extract(game, out, *options, command=release)
            ours, theirs = best(*both, out=out, rounds=rounds)
            yield ratio(f"{what}, now / 1.0.0", ours.seconds, theirs.seconds, target)
            sizes = png_sizes(new, old)
            yield f"  {ours.megabytes:.0f} and {theirs.megabytes:.0f} MB of memory; PNG sizes {sizes[0] / sizes[1]:.2f}"
