"""What Keen 4-6 and Keen Dreams know of each tile: arrays of a byte a tile, after the map header or in a TLI file."""

from typing import NamedTuple

from construct import Bytes, Struct, this

from formats import limits

TICKS_A_SECOND = 70
IN_FRONT = 0x80  # a bit of `kinds`

_Unmasked, _Masked = Bytes(this._params.unmasked), Bytes(this._params.masked)

TileArrays = Struct(
    "delays" / _Unmasked,  # ticks until the tile becomes another
    "steps" / _Unmasked,  # signed: how much further on that one is
    "tops" / _Masked,  # 0 open, 1 solid, 2-7 slopes; higher bits are special
    "rights" / _Masked,
    "bottoms" / _Masked,
    "lefts" / _Masked,
    "masked_steps" / _Masked,  # with no delay, a change that the game triggers
    "kinds" / _Masked,
    "masked_delays" / _Masked,
)


class TileInfo(NamedTuple):
    delays: bytes
    steps: bytes
    tops: bytes
    rights: bytes
    bottoms: bytes
    lefts: bytes
    masked_steps: bytes
    kinds: bytes
    masked_delays: bytes


def signed(step: int) -> int:
    return step - 256 if step > 127 else step


def _plausible(info: TileInfo) -> bool:
    """Nothing marks the arrays. Sides are solid or open, a solid tile is mostly so all round, and delays lead on."""
    sides = info.rights + info.lefts
    if not any(info.tops) or len(sides.translate(None, b"\0\1")) > len(sides) // 50:
        return False
    walls = [top for top, right, left in zip(info.tops, info.rights, info.lefts, strict=True) if right and left]
    delays, steps = info.delays + info.masked_delays, info.steps + info.masked_steps
    timed = [step for delay, step in zip(delays, steps, strict=True) if delay]
    return 2 * walls.count(0) <= len(walls) and 4 * timed.count(0) <= len(timed)


def read_tile_info(data: bytes, unmasked: int, masked: int) -> TileInfo | None:
    """None unless `data` begins with arrays for that many tiles."""
    limits.ENTRIES.check(max(unmasked, masked))
    if len(data) < TileArrays.sizeof(unmasked=unmasked, masked=masked):
        return None
    arrays = TileArrays.parse(data, unmasked=unmasked, masked=masked)
    info = TileInfo(*(arrays[name] for name in TileInfo._fields))
    return info if _plausible(info) else None


def write_tile_info(info: TileInfo) -> bytes:
    return bytes(TileArrays.build(info._asdict(), unmasked=len(info.delays), masked=len(info.tops)))
