import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import dos
from formats.dos import pklite
from formats.dos.mz import Program
from formats.dos.unpack import unpack
from formats.errors import FormatError, LimitError

PLAIN = dos.program(b"lantern " * 200, bytes(700), bytes(range(256)) * 4)
PACKERS = {
    "lzexe 0.90": lambda inner: dos.with_lzexe(inner, b"LZ09"),
    "lzexe 0.91": dos.with_lzexe,
    "pklite 1.12": dos.with_pklite,
    "exepack": dos.with_exepack,
}


def test_an_overlay_is_not_part_of_the_image():
    assert unpack(b"ZM" + dos.executable(PLAIN)[2:] + b"overlay") == (PLAIN.image, ())


@pytest.mark.parametrize("name", PACKERS)
@given(st.lists(st.tuples(st.binary(min_size=1, max_size=20), st.integers(1, 60)), max_size=12))
def test_round_trip(name, runs):
    inner = dos.program(*(piece * times for piece, times in runs), PLAIN.image)
    assert unpack(dos.executable(PACKERS[name](inner))) == (inner.image, (name,))


@pytest.mark.parametrize("inner", PACKERS)
@pytest.mark.parametrize("outer", PACKERS)
def test_packed_twice(outer, inner):
    once = PACKERS[inner](PLAIN)
    found = unpack(dos.executable(PACKERS[outer](once._replace(image=once.image + bytes(-len(once.image) % 16)))))
    assert found.image == PLAIN.image
    assert found.packers[0] == outer and inner.startswith(found.packers[1])


@pytest.mark.parametrize("flags", [0, pklite.LARGE, pklite.EXTRA, pklite.LARGE | pklite.EXTRA])
def test_pklite_in_each_mode_with_and_without_its_flags(flags):
    packed = dos.with_pklite(PLAIN, flags)
    for mark in (packed.mark, b"", b"\0\0PKLITE"):
        assert unpack(dos.executable(packed._replace(mark=mark))).image == PLAIN.image


def test_lzexe_with_its_mark_wiped():
    assert unpack(dos.executable(dos.with_lzexe(PLAIN)._replace(mark=b""))) == (PLAIN.image, ("lzexe 0.91",))


def test_a_plain_program_with_a_packer_s_entry_point():
    assert unpack(dos.executable(PLAIN._replace(ip=0x0E))) == (PLAIN.image, ())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"hello", "not a DOS executable"),
        (b"MZ\0\0", "header is cut short"),
        (dos.executable(PLAIN._replace(mark=b"diet")), "packed with DIET"),
        (dos.executable(Program(bytes(range(256)) * 9, 0xFFF0, 0x100, b"\x14\x31PKLITE")), "PKLITE 1.20.*scrambled"),
        (dos.executable(dos.with_lzexe(PLAIN))[:-200], "packed with LZEXE 0.91 and cannot be unpacked"),
    ],
    ids=range(5),
)
def test_errors(data, message):
    with pytest.raises(FormatError, match=message):
        unpack(data)


def test_packed_too_often():
    program = PLAIN
    for _ in range(5):
        program = dos.with_exepack(program)
    with pytest.raises(LimitError, match="times packed"):
        unpack(dos.executable(program))
