import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.bits import REVERSED, from_bits
from formats.errors import FormatError, LimitError
from formats.huffman import containers, id, sci, tagged, wasteland
from formats.huffman.decoder import Decoder, decode
from formats.huffman.encoder import encode
from formats.huffman.tree import NODE, STOP, Tree, build_tree
from formats.schema import word_bytes, words
from gameassets import compress, decompress

pytestmark = pytest.mark.usefixtures("both_backends")

FORMATS = list(containers.CONTAINERS)
SHELLS = b"She sells seashells by the sea shore."
SHELL_BITS = bytes.fromhex("B3 28 19 02 06 83 32 05 7F 2E 65 03 48 3C D3 F0")
SHELL_CODES = {
    "s": "000", "e": "001", " ": "010", "h": "011", "l": "100", "a": "1010", "o": "1100", "r": "1101", "t": "1110",
    "S": "10110", "b": "10111", "y": "11110", ".": "11111",
}  # fmt: skip

trees = st.dictionaries(st.integers(0, STOP), st.integers(0, 60).map(lambda n: 1 << n), min_size=2, max_size=60).map(
    build_tree
)


def shell_tree():
    nodes, leaves = [], {code: ord(letter) for letter, code in SHELL_CODES.items()}

    def node(prefix):
        if prefix in leaves:
            return leaves[prefix]
        nodes.append((node(prefix + "0"), node(prefix + "1")))
        return NODE + len(nodes) - 1

    root = node("")
    return Tree(nodes, root)


def walk(tree, data, size, start):
    """The decoder's definition: one step for each bit, LSB first."""
    out, branch, bit = bytearray(), tree.root, start
    while len(out) != size and bit < 8 * len(data):
        branch = tree.nodes[branch - NODE][data[bit // 8] >> bit % 8 & 1]
        bit += 1
        if branch == STOP:
            return out, bit, True
        if branch < STOP:
            out.append(branch)
            branch = tree.root
    return out, bit, len(out) == size


def test_the_published_vector():
    bits = sum(len(SHELL_CODES[chr(byte)]) for byte in SHELLS)
    assert decode(shell_tree(), SHELL_BITS, "msb", len(SHELLS)) == (SHELLS, bits, True)
    assert encode(shell_tree(), SHELLS, "msb") == SHELL_BITS


@given(
    trees, st.binary(min_size=1, max_size=600), st.none() | st.integers(0, 2000), st.integers(0, 7), st.integers(1, 90)
)
def test_any_tree_and_any_bits_decode_as_a_bit_by_bit_walk_would(tree, data, size, start, piece):
    expected = walk(tree, data, size, start)
    assert decode(tree, data, "lsb", size, start) == expected
    decoder = Decoder(tree, "msb", size, start)
    out = b"".join(decoder.feed(data[at : at + piece].translate(REVERSED)) for at in range(0, len(data), piece))
    assert (out, decoder.position, decoder.done) == expected


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("data", [b"", b"\0", b"\xff" * 1000, bytes(range(256)) * 3, SHELLS * 9000], ids=len)
def test_round_trip_of_the_edges(format, data):
    assert decompress(compress(data, format), format if format == "sci" else None) == data


@pytest.mark.parametrize("format", FORMATS)
@given(st.binary(max_size=400))
def test_round_trip(format, data):
    assert decompress(compress(data, format), format) == data


@pytest.mark.parametrize("longest", [33, 70, 255])
def test_long_codes(longest):
    tree, data = build_tree({byte: 1 << byte for byte in range(longest + 1)}), bytes(range(longest + 1)) * 3
    assert max(map(len, tree.codes().values())) == longest
    assert decode(tree, encode(tree, data, "lsb"), "lsb", len(data)).data == data


@pytest.mark.parametrize("format", ["id", "beefd00e", "wasteland", "tagged"])
def test_containers_hold_codes_longer_than_32_bits(format):
    counts = [1, 1]
    while len(counts) < 36:
        counts.append(counts[-1] + counts[-2])
    plan = containers.plan(format, counts + [0] * 220)
    packed = b"".join(containers.encode_pieces(plan, [bytes(range(36))]))
    header = containers.CONTAINERS[format].read_header(packed)
    assert len(header.tree.codes()[0]) > 32
    assert decode(header.tree, packed, header.order, 36, header.start_bit).data == bytes(range(36))


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([(NODE + 1, 0), (NODE, 1)], "cycle"),
        ([(0, NODE + 5)], "dangling"),
        ([(0, NODE + index + 1) for index in range(400)], "limit on tree depth"),
    ],
)
def test_bad_trees(nodes, message):
    with pytest.raises(FormatError, match=message):
        Tree(nodes, NODE)


def test_a_root_other_than_254_is_found():
    tree = id.full_tree(range(256))
    moved = [value if value < 256 else 256 + (value - 255) % 255 for value in words(id.write_dictionary(tree))]
    assert id.read_dictionary(word_bytes(moved[-2:] + moved[:-2])).codes() == tree.codes()


def test_the_trivial_dictionary_changes_nothing():
    assert decode(id.trivial_tree(), SHELLS, "lsb", len(SHELLS)).data == SHELLS


@pytest.mark.parametrize("padding", [0, 4])
@pytest.mark.parametrize("flag", [0, 0x100])
@pytest.mark.parametrize("order", ["little", "big"])
def test_dictionary_variants(order, flag, padding):
    table = b"".join((word ^ flag).to_bytes(2, order) for word in words(id.write_dictionary(shell_tree()))) + bytes(
        padding
    )
    assert decompress(SHELL_BITS, size=len(SHELLS), dictionary=table, bit_order="msb") == SHELLS
    assert decompress(id.ChunkSize.build(len(SHELLS)) + SHELL_BITS.translate(REVERSED), dictionary=table) == SHELLS


@pytest.mark.parametrize("head", [b"\2\0", b"\0\2"], ids=["the games' order", "the specification's"])
def test_only_an_escaped_terminator_ends_an_sci_stream(head):
    # The root's left is a leaf with the terminator's value; its right is the escape.
    assert sci.decompress(head + b"\0\x10\0\0" + from_bits("0" + "101000001" + "0" + "100000000")) == b"\0A\0"


def test_tagged_accepts_the_right_child_first():
    data = from_bits(f"{3:032b}" + "10" + f"01{66:08b}" + "11" + f"01{65:08b}" + "011")
    assert tagged.matches(data) and decompress(data) == b"ABB"


def test_wasteland_ignores_the_separator_and_does_not_align():
    for separator in "01":
        data = from_bits(f"01{65:08b}{separator}1{66:08b}" + "0110")
        header = wasteland.bare_header(data, 4)
        assert decode(header.tree, data, "msb", 4, header.start_bit) == (b"ABBA", 24, True)


def test_a_lone_leaf_uses_no_bits_and_has_a_limit():
    assert decompress(from_bits(f"1{65:08b}"), "wasteland", size=5) == b"AAAAA"
    with pytest.raises(LimitError, match="lone leaf"):
        decompress(b"\xff\xff\xff\xffmsq\0" + from_bits(f"1{65:08b}"))


@pytest.mark.parametrize("format", FORMATS)
def test_a_payload_that_ends_early(format):
    with pytest.raises(FormatError, match=r"ends (early|before)"):
        decompress(compress(SHELLS * 9, format)[:-9], format)


def test_a_size_that_the_field_cannot_hold():
    with pytest.raises(LimitError, match="1,073,741,823 bytes at most"):
        containers.plan("tagged", [1 << 30] + [0] * 255)


def test_beefd00e_pads_with_what_its_original_s_buffer_held():
    # One bit a byte, and "a" is 1. The last byte has one bit of its own.
    assert compress(b"a" * 8 * 1023 + b"b", "beefd00e")[-1] == 0
    assert compress(b"a" * 8 * 1024 + b"b", "beefd00e")[-1] == 0b11111110
