"""`compress` and `decompress` against zlib's Huffman-only mode, and the Python decoder against a step per bit."""

import time
from unittest import mock

import gameassets
from formats import native
from formats.huffman import beefd00e
from formats.huffman.tree import NODE
from tests.benchmarks.timing import GAMEASSETS, best, once, python, ratio
from tests.support import CORPUS

MIB = 1 << 20
ZLIB = """
import sys, zlib
if sys.argv[1] == "deflate":
    work = (coder := zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)).compress
else:
    work = (coder := zlib.decompressobj()).decompress
with open(sys.argv[2], "rb") as source, open(sys.argv[3], "wb") as target:
    while piece := source.read(1 << 18):
        target.write(work(piece))
    target.write(coder.flush())
"""


def repeat(sample, size, path):
    with path.open("wb") as stream:
        for start in range(0, size, len(sample)):
            stream.write(sample[: size - start])


def bit_by_bit(packed):
    header = beefd00e.read_header(packed)
    nodes, root, out = header.tree.nodes, header.tree.root, bytearray()
    branch = root
    for byte in packed[header.start_bit // 8 :]:
        for shift in range(8):
            branch = nodes[branch - NODE][byte >> shift & 1]
            if branch < NODE:
                out.append(branch)
                branch = root
    return bytes(out[: header.size])


def without_the_kernel(plain):
    packed, times = gameassets.compress(plain, "beefd00e"), {bit_by_bit: [], gameassets.decompress: []}
    with mock.patch.object(native, "enabled", False):
        for function in [*times] * 7:
            start = time.perf_counter()
            result = function(packed)
            times[function].append(time.perf_counter() - start)
            assert result == plain
    return ratio("a step per bit / the decoder without the kernel", *map(min, times.values()), "10 or more")


def measure(folder):
    sample = (CORPUS / "wolf3d" / "VSWAP.WL1").read_bytes()
    plain, packed, deflated, out = (folder / name for name in ("plain", "packed", "deflated", "out"))
    compress = [GAMEASSETS, "compress", plain, "--format", "beefd00e", "-o"]
    decompress = [GAMEASSETS, "decompress", packed, "-o", out]
    repeat(sample, 64 * MIB, plain)
    once([*compress, packed])
    once(python(ZLIB, "deflate", plain, deflated))
    reading, inflating = best(decompress, python(ZLIB, "inflate", deflated, out), out=out, rounds=7)
    yield ratio("decompress / zlib, 64 MiB", reading.seconds, inflating.seconds, "0.5 or less")
    writing, deflating = best([*compress, out], python(ZLIB, "deflate", plain, out), out=out, rounds=7)
    yield ratio("compress / zlib, 64 MiB", writing.seconds, deflating.seconds, "1 or less")

    packed.unlink()
    repeat(sample, 640 * MIB, plain)
    large_writing = once([*compress, packed])
    plain.unlink()
    for name, small, large in (("compress", writing, large_writing), ("decompress", reading, once(decompress))):
        yield f"memory to {name} 64 and 640 MiB: {small.megabytes:.0f} and {large.megabytes:.0f} MB; target under 100"
    yield without_the_kernel(sample * 4)
