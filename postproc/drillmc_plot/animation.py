"""The nominal motion as an animated GIF, which every browser and slide program plays."""

import io

import numpy as np
from PIL import Image

from .figures import hole, style
from .results import Results

DPI = 110
MOST_FRAMES = 501
FRAME_MS = 40


def frames_of(results: Results) -> range:
    """Those in the user's span, or all; evenly thinned if they are many."""
    time = results["shape/time"][:hole.frames_reached(results)]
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


def animate(results: Results) -> bytes:
    figure, axes = style.grid(2, 2, 1.3, (2.6, 1), sharex="col")
    figure.set_dpi(DPI)
    for unused in axes[:, 1]:
        unused.remove()
    section = figure.add_subplot(axes[0, 0].get_gridspec()[:, 1])
    instant = hole.Instant(results, [*axes[:, 0], section])
    axes[0, 0].set_title("the string's axis within its clearance")
    axes[1, 0].set_xlabel(results.label("shape/x").axis())
    section.set_title(f"section {instant.section_title}", loc="center")
    clock = section.text(0.5, -0.1, "t", transform=section.transAxes, ha="center")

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
