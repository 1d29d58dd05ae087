"""Still and animated PNG."""

import io

from PIL.Image import Image

from gameassets.assets import Animation

LONGEST_FRAME = 65_535  # milliseconds
COMPRESSION = 5  # on levels, a third quicker than zlib's default and a twentieth larger


def still(image: Image) -> bytes:
    out = io.BytesIO()
    image.save(out, "PNG", compress_level=COMPRESSION)
    return out.getvalue()


def animated(animation: Animation) -> bytes:
    # Pillow would join equal frames itself, but fails when their total time outgrows the field.
    frames: list[Image] = []
    durations: list[int] = []
    for frame, duration in zip(animation.frames, animation.durations, strict=True):
        if frames and frame.tobytes() == frames[-1].tobytes():
            duration += durations.pop()
        else:
            frames.append(frame)
        durations.append(min(duration, LONGEST_FRAME))
    out = io.BytesIO()
    frames[0].save(
        out, "PNG", save_all=True, append_images=frames[1:], duration=durations, loop=int(not animation.loops)
    )
    return out.getvalue()
