"""The symbols of supports and loads. Most follow from what their kind of condition declares."""

from collections.abc import Sequence
from functools import singledispatch

import numpy as np

from ..model import quantity as q
from ..model.conditions.base import Condition, Value
from ..model.conditions.hinge import Hinge
from ..model.conditions.moment import Moment
from ..model.conditions.remote import Remote
from ..model.conditions.rigid import Rigid
from ..model.conditions.slide import Slide
from ..model.conditions.spin import Spin
from ..model.conditions.spring import Spring
from .amounts import amount
from .canvas import HALO, Canvas, unit_vectors
from .colours import HELD, condition_colour
from .raster import HEIGHT, WIDTH, Floats
from .sites import SymbolSite

ARROW = (0.0, 0.40, 0.16)
_LONG, _SHORT, _WEDGE, _TURN = 130, 60, 24, 62  # pixels
_ALONG_NORMAL = (q.STRESS, q.SPEED, q.HEAT_FLUX)  # a scalar of these is positive into the part
# In lengths of the symbol, along and across the way out of the part.
_COIL = np.array([(0, 0), (0.2, 0), (0.3, 0.2), (0.45, -0.2), (0.6, 0.2), (0.75, -0.2), (0.85, 0), (1, 0)])
_GROUND = np.array([(1, -0.6), (1, 0.6)])


def draw_condition(site: SymbolSite, each: Condition, letter: str) -> None:
    """A total is one arrow, even if its faces are hidden. Other symbols lie where those are seen."""
    if not site.is_empty:
        site.trace(condition_colour(each))
        _draw(each, site, letter)


def draw_source(canvas: Canvas, source: Sequence[Value], name: str, row: int = 0) -> None:
    """A force on the whole volume, as an arrow in a corner."""
    if len(source) > 1 and (vector := _vector(source)) is not None:
        middle, half = np.array([WIDTH - 110.0, 100 + 130 * row]), 35 * _on_screen(canvas, vector)
        canvas.arrow(middle - half, middle + half, ARROW, 2)
        canvas.axes.text(*middle - (0, 60), name, ha="center", color=ARROW, path_effects=HALO)


def remote_points(conditions: Sequence[Condition]) -> Floats:
    """The points off the part that a picture must have room for."""
    return np.array([_in_space(each.point) for each in conditions if isinstance(each, Remote | Rigid)])


@singledispatch
def _draw(each: Condition, site: SymbolSite, letter: str) -> None:
    entries = each.entries().values()
    entry = next(iter(entries), None)
    # With further entries, the components are along axes of the condition's own.
    vector = _vector(each.value) if entry and entry.is_vector and len(entries) == 1 else None
    if vector is not None and entry and entry.dimension == q.FORCE:
        _force(site.canvas, site.centre, vector, letter)
        return
    canvas, first = site.canvas, each.value[0] if each.value else None
    for place, outward in zip(*site.samples, strict=True):
        if vector is not None:
            canvas.arrow(*_ends(place, _on_screen(canvas, vector), outward, _SHORT), ARROW, 1.4)
        elif entry and entry.is_vector:
            if each.holds:
                canvas.wedge(place, place + _WEDGE * outward, HELD)
        elif entry and entry.dimension in _ALONG_NORMAL and isinstance(first, int | float) and first:
            canvas.arrow(*_ends(place, -np.sign(first) * outward, outward, _SHORT), ARROW, 1.4)
    site.tag(letter)


@_draw.register
def _moment(each: Moment, site: SymbolSite, letter: str) -> None:
    if (vector := _vector(each.vector)) is None:
        site.tag(letter)
    else:
        _couple(site.canvas, site.centre, vector, letter)


@_draw.register
def _remote(each: Remote, site: SymbolSite, letter: str) -> None:
    _linked(site, _in_space(each.point), letter, _vector(each.vector))


@_draw.register
def _rigid(each: Rigid, site: SymbolSite, letter: str) -> None:
    point = _in_space(each.point)
    if each.held_at is not None:
        pixel = site.canvas.camera.pixels(point)[:2]
        site.canvas.wedge(pixel, pixel + (0, _WEDGE), HELD)
    _linked(site, point, letter, _vector(each.force), _vector(each.moment))


@_draw.register
def _spin(each: Spin, site: SymbolSite, letter: str) -> None:
    axis, through = unit_vectors(_in_space(each.axis)), _in_space(each.point)
    middle = through + axis * ((site.centre - through) @ axis)
    _axis(site.canvas, middle, axis, HEIGHT / 2.3, ARROW)
    towards_eye = -np.copysign(1, site.canvas.camera.axes[2] @ axis) * axis
    end = middle + towards_eye * HEIGHT / 3 / site.canvas.camera.scale
    speed = float(each.speed)
    _turn(site.canvas, end, np.copysign(1, speed) * axis, f"{letter}: {amount(abs(speed), 'rpm', 4)}")


@_draw.register
def _hinge(_: Hinge, site: SymbolSite, letter: str) -> None:
    for centre, axis in site.axes:
        _axis(site.canvas, centre, axis, _LONG, HELD)
        pixel = site.canvas.camera.pixels(centre)[:2]
        site.canvas.wedge(pixel, pixel + (0, 1.5 * _WEDGE), HELD)
        site.canvas.dot(pixel, HELD, "white")
    site.canvas.tag(site.canvas.camera.pixels(site.axes[0][0] if site.axes else site.centre)[:2], letter)


@_draw.register
def _slide(_: Slide, site: SymbolSite, letter: str) -> None:
    for place, outward in zip(*site.samples, strict=True):
        site.canvas.wedge(place, place + _WEDGE * outward, HELD)
        site.canvas.line(_placed(_GROUND, place + 7 * outward, _WEDGE * outward), HELD)
    site.tag(letter)


@_draw.register
def _spring(_: Spring, site: SymbolSite, letter: str) -> None:
    for place, outward in zip(*site.samples, strict=True):
        for outline in (_COIL, _GROUND * (1, 0.5)):
            site.canvas.line(_placed(outline, place, 2 * _WEDGE * outward), HELD)
    site.tag(letter)


def _linked(
    site: SymbolSite, point: Floats, letter: str, force: Floats | None, moment: Floats | None = None
) -> None:
    """A point with its loads, and a line to the faces that carry them."""
    canvas = site.canvas
    ends = canvas.camera.pixels(np.array([site.centre, point]))[:, :2]
    canvas.line(ends, ARROW, style="--")
    canvas.dot(ends[1], ARROW, ARROW)
    if moment is not None:
        _couple(canvas, point, moment, letter)
    if force is not None:
        _force(canvas, point, force, letter)
    if force is None and moment is None:
        canvas.tag(ends[1], letter)


def _force(canvas: Canvas, point: Floats, vector: Floats, letter: str) -> None:
    pixel, direction = canvas.camera.pixels(point)[:2], _on_screen(canvas, vector)
    tail, head = _ends(pixel, direction, pixel - (WIDTH / 2, HEIGHT / 2), _LONG)
    canvas.arrow(tail, head, ARROW, 2.6)
    far = tail if np.allclose(head, pixel) else head
    canvas.tag(far, f"{letter}: {amount(float(np.linalg.norm(vector)), 'N', 4)}", reach=85, gap=4)


def _couple(canvas: Canvas, point: Floats, vector: Floats, letter: str) -> None:
    """A curved arrow, with the double-headed one of the right-hand rule, since depth is hard to see."""
    axis = unit_vectors(vector)
    pixel, reach = canvas.camera.pixels(point)[:2], _LONG * (canvas.camera.axes[:2] @ axis)
    if np.linalg.norm(reach) > _SHORT:
        for share in (1, 0.85):
            canvas.arrow(pixel, pixel + share * reach, ARROW, 1.6)
    _turn(canvas, point, axis, f"{letter}: {amount(float(np.linalg.norm(vector)), 'N mm', 4)}")


def _turn(canvas: Canvas, point: Floats, axis: Floats, text: str) -> None:
    """An arrow that turns about the axis by the right-hand rule. Its gap is on the far side."""
    away = canvas.camera.axes[2] + 1e-3 * canvas.camera.axes[1]
    first = unit_vectors(away - axis * (away @ axis))
    angles = np.radians(np.linspace(45, 315, 28))
    ring = np.outer(np.cos(angles), first) + np.outer(np.sin(angles), np.cross(axis, first))
    pixels = canvas.camera.pixels(point + ring * _TURN / canvas.camera.scale)[:, :2]
    canvas.line(pixels[:-2], ARROW, 2.2)
    canvas.arrow(pixels[-4], pixels[-1], ARROW, 2.2)
    outermost = np.linalg.norm(pixels - (WIDTH / 2, HEIGHT / 2), axis=1).argmax()
    canvas.tag(pixels[outermost], text, reach=110, gap=2)


def _axis(canvas: Canvas, point: Floats, axis: Floats, reach: float, colour: Sequence[float]) -> None:
    ends = point + np.outer((-1, 1), axis) * reach / canvas.camera.scale
    canvas.line(canvas.camera.pixels(ends)[:, :2], colour, 1.0, "-.")


def _placed(outline: Floats, place: Floats, reach: Floats) -> Floats:
    return place + outline @ np.array([reach, reach[::-1] * (-1, 1)])


def _vector(values: Sequence[Value | None]) -> Floats | None:
    """None if it is zero, or a formula."""
    return None if any(isinstance(value, str) for value in values) or not any(values) else _in_space(values)


def _in_space(values: Sequence[Value | None]) -> Floats:
    return np.array([*(value or 0.0 for value in values), 0.0][:3], dtype=float)


def _on_screen(canvas: Canvas, vector: Floats) -> Floats:
    return unit_vectors(canvas.camera.axes[:2] @ vector)


def _ends(place: Floats, direction: Floats, outward: Floats, length: float) -> tuple[Floats, Floats]:
    """The tail and the head of an arrow that lies outside the part, whether it pushes or pulls."""
    tail = place if direction @ outward > 0 else place - length * direction
    return tail, tail + length * direction
