"""The nominal motion as an animated GIF, which every browser and slide program plays."""

import io
from typing import Union

import numpy as np
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from .figures import hole, style, well
from .results import Results

DPI = 110
MOST_FRAMES = 501
FRAME_MS = 40

Scene = tuple[Figure, Union[hole.Instant, well.Instant], Text]  # the last is the clock


def frames_of(results: Results) -> range:
    """Those in the user's span, or all; evenly thinned if they are many."""
    count = hole.frames_reached(results) or well.frames_reached(results)
    if not count:
        return range(0)
    time = results["shape/time"][:count]
    start, end = results.view.zoom or (-np.inf, np.inf)
    first, last = int(np.sum(time < start - 1e-9)), int(np.sum(time <= end + 1e-9))
    return range(first, last, max(1, -(-(last - first) // MOST_FRAMES)))


def _palette(image: Image.Image) -> Image.Image:
    """One for all frames. Pillow matches colours coarsely, and would pick a grey for the paper."""
    palette = image.quantize(128)
    colours = np.reshape(palette.getpalette(), (-1, 3))
    colours[colours.min(axis=1) > 245] = 255
    palette.putpalette(colours.ravel().tolist())
    return palette


def _beam_scene(results: Results) -> Scene:
    figure, axes = style.grid(2, 2, 1.3, (2.6, 1), sharex="col")
    for unused in axes[:, 1]:
        unused.remove()
    section = figure.add_subplot(axes[0, 0].get_gridspec()[:, 1])
    instant = hole.Instant(results, [*axes[:, 0], section])
    axes[0, 0].set_title("the string's axis within its clearance")
    axes[1, 0].set_xlabel(results.label("shape/x").axis())
    section.set_title(f"section {instant.section_title}", loc="center")
    return figure, instant, section.text(0.5, -0.1, "t", transform=section.transAxes, ha="center")


def _rod_scene(results: Results) -> Scene:
    figure, axes = style.grid(1, len(well.WAVES), 3.4, sharey=True)
    frames = frames_of(results)
    instant = well.Instant(results, axes[0], slice(frames.start, frames.stop, frames.step))
    axes[0, 0].set_title("shaded: the range of the motion")
    return figure, instant, axes[0, -1].text(1, 1.02, "t", transform=axes[0, -1].transAxes,
                                             ha="right")


def animate(results: Results) -> bytes:
    figure, instant, clock = (_beam_scene if results.is_beam else _rod_scene)(results)
    figure.set_dpi(DPI)

    # Only what moves is drawn anew, on a copy of the rest.
    moving = [*instant.moving, clock]
    for artist in moving:
        artist.set_animated(True)
    canvas = figure.canvas
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    time = results["shape/time"]
    decimals = max(0, 1 - int(np.floor(np.log10(time[1]))))
    images, palette = [], None
    for frame in frames_of(results):
        instant.show(frame)
        clock.set_text(f"t = {time[frame]:.{decimals}f} s")
        canvas.restore_region(background)
        for artist in moving:
            figure.draw_artist(artist)
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        palette = palette or _palette(image)
        images.append(image.quantize(palette=palette, dither=0))
    out = io.BytesIO()
    images[0].save(out, "GIF", save_all=True, append_images=images[1:], duration=FRAME_MS, loop=0,
                   optimize=False)
    return out.getvalue()
