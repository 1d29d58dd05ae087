import random
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.errors import FormatError
from formats.huffman import canonical
from formats.lz import arj4, dcl, deflate64, implode, lh5, shrink

CODECS = [
    (arj4, {}),
    (deflate64, {}),
    (shrink, {}),
    *((lh5, {"count_bits": bits}) for bits in (4, 5)),
    *((implode, {"wide": wide, "coded": coded}) for wide in (False, True) for coded in (False, True)),
]
each_codec = pytest.mark.parametrize(("codec", "options"), CODECS)
repetitive = st.lists(st.tuples(st.binary(max_size=9), st.integers(1, 300)), max_size=12).map(
    lambda runs: b"".join(piece * times for piece, times in runs)
)
chance = random.Random(1)
WORDS = [chance.randbytes(chance.randint(1, 7)) for _ in range(9000)]
LONG = b"".join(chance.choices(WORDS, k=30_000)) + bytes(70_000)  # fills shrink's table, and passes one block of lh5


@each_codec
@given(data=repetitive | st.binary())
def test_round_trip(codec, options, data):
    assert codec.decompress(codec.compress(data, **options), len(data), **options) == data


@each_codec
def test_a_long_stream_its_start_and_its_half(codec, options):
    packed = codec.compress(LONG, **options)
    assert codec.decompress(packed, len(LONG), **options) == LONG
    assert codec.decompress(packed[:2000], 80, **options) == LONG[:80]
    with pytest.raises(FormatError):
        codec.decompress(packed[: len(packed) // 2], len(LONG), **options)


def test_lh5_reads_no_token_past_the_size_that_is_wanted(both_backends):
    data = b"a" * 200 + bytes(range(100))
    assert lh5.decompress(lh5.compress(data)[:-40], 210) == data[:210]


@pytest.mark.parametrize("level", [0, 1, 9])
def test_deflate64_reads_deflate_without_its_longest_match(level):
    data = LONG[:100_000]
    assert deflate64.decompress(zlib.compress(data, level, -15), len(data)) == data


@pytest.mark.parametrize("coded", [False, True])
def test_dcl_runs_to_its_end_code(coded):
    packed = dcl.compress(LONG[:5000], coded=coded)
    assert dcl.expand(packed, 1 << 20) == LONG[:5000]
    with pytest.raises(FormatError, match="ends early"):
        dcl.expand(packed[:-2], 1 << 20)


def test_canonical_codes():
    assert canonical.codes([2, 1, 0, 3, 3]) == {1: "0", 0: "10", 3: "110", 4: "111"}
    assert canonical.lookup([1, 2], "msb").entries == [(0, 1), (0, 1), (1, 2), (canonical.UNUSED, 1)]
    assert canonical.lookup([1, 2, 2], "lsb").entries == [(0, 1), (1, 2), (0, 1), (2, 2)]
    with pytest.raises(FormatError, match="impossible"):
        canonical.lookup([1, 1, 1], "msb")
