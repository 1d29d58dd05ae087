"""PCM in a WAV file."""

import struct


def wav(samples: bytes, rate: int, width: int, channels: int = 1) -> bytes:
    frame, padding = width * channels, bytes(len(samples) % 2)
    shape = struct.pack("<4sIHHIIHH", b"fmt ", 16, 1, channels, rate, rate * frame, frame, 8 * width)
    body = b"WAVE" + shape + struct.pack("<4sI", b"data", len(samples)) + samples + padding
    return struct.pack("<4sI", b"RIFF", len(body)) + body
