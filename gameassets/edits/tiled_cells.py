"""The cells of a Tiled layer, in each encoding that Tiled saves."""

import base64
import struct
import sys
import zlib
from xml.etree.ElementTree import Element

from gameassets.errors import FormatError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_ZLIB_OR_GZIP = 32 + zlib.MAX_WBITS


def _unpacked(data: bytes, method: str, size: int) -> bytes:
    """A byte more than `size` at most, which is enough to tell that there is too much."""
    if method in ("zlib", "gzip"):
        return zlib.decompressobj(_ZLIB_OR_GZIP).decompress(data, size + 1)
    if method == "zstd":
        return zstd.ZstdDecompressor().decompress(data, size + 1)
    if method:
        raise FormatError(f"a layer is compressed with {method}, which is not one of Tiled's methods")
    return data


def _decoded(data: Element, count: int) -> list[int]:
    match data.get("encoding"):
        case "csv":
            return list(map(int, (data.text or "").split(",")))
        case "base64":
            stored = _unpacked(base64.b64decode(data.text or ""), data.get("compression", ""), 4 * count)
            return list(struct.unpack(f"<{len(stored) // 4}I", stored))
    return [int(tile.get("gid", 0)) for tile in data.iter("tile")]


def cells(layer: Element, count: int) -> list[int]:
    """Each cell's global tile number, with Tiled's flags in the top bits."""
    data = layer.find("data")
    try:
        found = [] if data is None else _decoded(data, count)
    except (ValueError, struct.error, zlib.error, zstd.ZstdError):
        raise FormatError(f"the cells of layer {layer.get('name')} cannot be decoded") from None
    if len(found) != count:
        raise FormatError(f"layer {layer.get('name')} does not have the map's {count:,} cells")
    return found
