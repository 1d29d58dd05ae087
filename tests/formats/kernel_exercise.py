"""Runs the kernels against Python on sound and damaged input. test_kernel.py starts it under the sanitisers."""

import random

from formats.huffman import backend, loops
from formats.huffman.tree import build_tree
from formats.lz import lzhuf
from tests.fuzz.targets.twins import twins

chance = random.Random(1)
kernel = backend.kernel


def random_tree():
    spread = chance.choice([1, 8, 300])
    symbols = chance.sample(range(257), chance.choice([2, 3, 40, 257]))
    return build_tree({symbol: 1 << chance.randrange(spread) for symbol in symbols})


def huffman():
    for _ in range(150):
        tree = random_tree()
        branches, known = [branch for node in tree.nodes for branch in node], tree.codes()
        codes = [known.get(byte, "") for byte in range(256)]
        tables = kernel.decode_table(branches), loops.decode_table(branches)
        for _ in range(30):
            data = chance.randbytes(chance.choice([0, 1, 7, 8, 9, 17, 300, 5000]))
            limit = chance.choice([0, 1, 16, 17, 99, 10**9])
            where = data, chance.randint(0, 8 * len(data)), chance.randrange(len(tree.nodes)), limit
            assert kernel.decode(tables[0], *where) == loops.decode(tables[1], *where)
            assert kernel.encode(kernel.encode_table(codes), data, 5, 3) == loops.encode(codes, data, 5, 3)
            assert kernel.count_bytes(data) == loops.count_bytes(data)
        # Long enough for the lanes. The noise in the middle may hold STOP.
        sound = kernel.encode(kernel.encode_table(codes), chance.randbytes(60_000), 0, 0)[0][:20_000]
        for data in (sound + chance.randbytes(chance.choice([0, 9, 9000])) + sound, bytes(20_000)):
            where = data, 0, len(tree.nodes) - 1, chance.choice([150_000, 10**9])
            assert kernel.decode(tables[0], *where) == loops.decode(tables[1], *where)


def wrong_arguments():
    table = kernel.decode_table([0, 1])
    for function, *arguments in [
        (kernel.decode_table, [257, 0]),
        (kernel.decode_table, [0]),
        (kernel.decode_table, [-1, 0]),
        (kernel.encode_table, ["0" * 400] * 256),
        (kernel.decode, table, b"a", 9, 0, 1),
        (kernel.decode, table, b"a", 0, 999, 1),
        (kernel.encode, table, b"a", 0, 0),
    ]:
        try:
            function(*arguments)
        except ValueError:
            continue
        raise AssertionError(arguments)


def damaged(data):
    place = chance.randrange(len(data))
    if chance.random() < 0.2:
        return data[:place]
    noise = chance.randbytes(chance.choice([1, 1, 2, 8, 200]))
    return data[:place] + noise + data[place + chance.choice([0, len(noise)]) :]


def other_loops():
    for twin in twins().values():
        for seed in twin.seeds:
            result, expected = twin.outcomes(seed)
            assert result == expected and expected, twin.name
        for _ in range(200):
            twin.check(damaged(chance.choice(twin.seeds)))
    # So many symbols that the adaptive tree is rebuilt.
    noise = chance.randbytes(70_000)
    assert lzhuf.expand(noise, 10**6) == lzhuf.expand.__wrapped__(noise, 10**6)


if __name__ == "__main__":
    huffman()
    wrong_arguments()
    other_loops()
    print(kernel.__file__)
