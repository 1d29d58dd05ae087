"""Wasteland's files."""

from fixtures import wasteland
from formats.wasteland.blocks import rotating_xor, write_encrypted
from tests.fuzz.harness import Target, extract_in_memory, one_of
from tests.support import files_of


def _decrypted(block):
    return rotating_xor(block[6:], int.from_bytes(block[4:6], "little"))


def _plain_block(data):
    """Encrypted here, so that a mutation still has the right check value."""
    extract_in_memory({"game1": write_encrypted(data, 0)})


def build():
    waste = files_of("lantern-waste")
    return {
        "msq-compressed": one_of(waste, ["allhtds1", "allpics1", "end.cpa", "curs", "ic0_9.wlf", "colorf.fnt"]),
        "msq-encrypted": one_of(waste, ["game1", "game2"], "allhtds1"),
        "msq-records": Target(
            _plain_block, [_decrypted(wasteland.saved_game()[:0x806]), _decrypted(wasteland.shop_list())]
        ),
    }
