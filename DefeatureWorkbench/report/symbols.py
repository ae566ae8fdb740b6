"""The arrows of loads and the wedges of supports. Each follows from what its kind of condition declares."""

from collections.abc import Collection, Sequence

import numpy as np

from ..model import quantity as q
from ..model.conditions.base import Condition, Value
from .amounts import amount
from .canvas import HALO, Canvas, Painting, unit_vectors
from .colours import HELD
from .raster import HEIGHT, WIDTH, Floats
from .tessellation import Tessellation

ARROW = (0.0, 0.40, 0.16)
_LONG, _SHORT, _WEDGE = 130, 60, 24  # pixels
_MOST = 8  # symbols of one condition
_APART = 85  # pixels between them
_ALONG_NORMAL = (q.STRESS, q.SPEED, q.HEAT_FLUX)  # a scalar of these is positive into the part


def draw_condition(
    canvas: Canvas,
    painting: Painting,
    shape: Tessellation,
    pieces: Collection[int],
    each: Condition,
    letter: str,
) -> None:
    """A total is one arrow, even if its faces are hidden. Other symbols lie where those are seen."""
    if not pieces:
        return
    places, outwards = _samples(canvas, painting, shape, pieces)
    entry = next(iter(each.entries().values()), None)
    vector = _vector(each.value) if entry and entry.is_vector else None
    if vector is not None and entry and entry.dimension == q.FORCE:
        centre, direction = canvas.camera.pixels(shape.centre(pieces))[:2], _on_screen(canvas, vector)
        tail, head = _ends(centre, direction, centre - (WIDTH / 2, HEIGHT / 2), _LONG)
        canvas.arrow(tail, head, ARROW, 2.6)
        far = tail if np.allclose(head, centre) else head
        canvas.tag(far, f"{letter}: {amount(float(np.linalg.norm(vector)), 'N', 4)}", reach=85, gap=4)
        return
    first = each.value[0] if each.value else None
    for place, outward in zip(places, outwards, strict=True):
        if vector is not None:
            canvas.arrow(*_ends(place, _on_screen(canvas, vector), outward, _SHORT), ARROW, 1.4)
        elif entry and entry.is_vector:
            if each.holds:
                canvas.wedge(place, place + _WEDGE * outward, HELD)
        elif entry and entry.dimension in _ALONG_NORMAL and isinstance(first, int | float) and first:
            canvas.arrow(*_ends(place, -np.sign(first) * outward, outward, _SHORT), ARROW, 1.4)
    if len(places):
        canvas.tag(places[0], letter)


def draw_source(canvas: Canvas, source: Sequence[Value], name: str) -> None:
    """A force on the whole volume, as an arrow in a corner."""
    if len(source) > 1 and (vector := _vector(source)) is not None:
        middle, half = np.array([WIDTH - 110.0, 100]), 35 * _on_screen(canvas, vector)
        canvas.arrow(middle - half, middle + half, ARROW, 2)
        canvas.axes.text(middle[0], 40, name, ha="center", color=ARROW, path_effects=HALO)


def _vector(values: Sequence[Value | None]) -> Floats | None:
    """None if it is zero, or a formula."""
    if any(isinstance(value, str) for value in values) or not any(values):
        return None
    return np.array([*(value or 0.0 for value in values), 0.0][:3], dtype=float)


def _on_screen(canvas: Canvas, vector: Floats) -> Floats:
    return unit_vectors(canvas.camera.axes[:2] @ vector)


def _ends(place: Floats, direction: Floats, outward: Floats, length: float) -> tuple[Floats, Floats]:
    """The tail and the head of an arrow that lies outside the part, whether it pushes or pulls."""
    tail = place if direction @ outward > 0 else place - length * direction
    return tail, tail + length * direction


def _samples(
    canvas: Canvas, painting: Painting, shape: Tessellation, pieces: Collection[int]
) -> tuple[Floats, Floats]:
    """A few pixels, spread over where the pieces are seen, and the way out of the part at each."""
    if shape.planar:
        lines = [canvas.camera.pixels(shape.line(edge))[:, :2] for edge in pieces]
        places = np.vstack([line[2:-2] for line in lines])
        outwards = unit_vectors(np.vstack([line[3:-1] - line[1:-3] for line in lines]))[:, ::-1] * (1, -1)
        columns, rows = (places + 4 * outwards).astype(int).clip(0, (WIDTH - 1, HEIGHT - 1)).T
        outwards[painting.faces[rows, columns] > 0] *= -1
    else:
        seen = np.isin(painting.faces, list(pieces))
        places = np.argwhere(seen)[:, ::-1].astype(float)
        outwards = unit_vectors(painting.normals[seen][:, :2] + (0, -1e-3))
    chosen = _spread_out(places)
    return places[chosen], outwards[chosen]


def _spread_out(places: Floats) -> list[int]:
    """The indices of a few, the most central first. Each is the middle of a cluster, and so not on a rim."""
    if not len(places):
        return []
    step = 1 + len(places) // 2000
    few = places[::step]
    chosen = [int(np.linalg.norm(few - few.mean(axis=0), axis=1).argmin())]
    while len(chosen) < _MOST:
        gaps = np.linalg.norm(few[:, None] - few[chosen], axis=2).min(axis=1)
        if gaps.max() < _APART:
            break
        chosen.append(int(gaps.argmax()))
    for _ in range(5):
        owners = np.linalg.norm(few[:, None] - few[chosen], axis=2).argmin(axis=1)
        middles = np.array([few[owners == index].mean(axis=0) for index in np.unique(owners)])
        chosen = np.linalg.norm(few[:, None] - middles, axis=2).argmin(axis=0).tolist()
    return [step * index for index in chosen]
