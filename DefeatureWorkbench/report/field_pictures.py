"""Pictures of the solution, with a marker at its answer and the hot spot in close-up."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from ..model.answers import Answer
from ..model.result import Result, Section, Surface
from .amounts import ShownUnit, value_text
from .answers import feature_of, ordered, place, title
from .canvas import Canvas, paint_field
from .colours import BANDS, colour_range, temperature_range
from .figures import number, rounded_down
from .pictures import Captioned, Pictures, captioned
from .raster import Camera, Floats, Indices

_DEFLECTED = 0.1  # of the part's size: how far a deflection is drawn
_MOST_MODES = 12  # that get pictures
_OVER = 0.01  # of the range: by how much a value must pass its top for the scale to show that


@dataclass(frozen=True)
class _Field:
    """Values on triangles, and the range of the colours, all in the unit that is shown."""

    points: Floats
    triangles: Indices
    values: Floats
    low: float
    high: float
    unit: str

    @classmethod
    def of(cls, mesh: Surface | Section, values: Floats, ours: str, low: float, high: float) -> Self:
        unit = ShownUnit.suiting(ours, max(abs(low), abs(high)))
        high = high if high > low else low + (abs(low) or 1.0) * 1e-3
        values = (values - unit.zero) * unit.factor
        return cls(
            np.array(mesh.points), np.array(mesh.triangles), values, unit.of(low), unit.of(high), unit.name
        )

    @property
    def is_capped(self) -> bool:
        return bool(self.values.max() > self.high + _OVER * (self.high - self.low))

    def figure(self, camera: Camera, marked: Answer | None = None) -> Figure:
        scale = ScalarMappable(Normalize(self.low, self.high), ListedColormap(BANDS))
        canvas = Canvas(paint_field(self.points, self.triangles, self.values, camera, scale), camera)
        if marked is not None:
            canvas.marker(np.array(marked.at), value_text(marked))
        canvas.colour_bar(scale, self.unit, self.is_capped)
        return canvas.figure


def field_pictures(result: Result, pictures: Pictures) -> Captioned:
    """The physics's own field, and then the deflection, the temperature that causes it, or the speed."""
    surface = result.surface
    assert surface is not None
    field = _Field.of(surface, np.array(surface.values), surface.unit, *colour_range(result))
    case = f" in '{surface.case}'" * bool(surface.case and pictures.has_cases)
    caption = f"The {surface.name}{case} on the simplified {'fluid' if result.fluid else 'part'}."
    caption += " Higher values, as at sharp corners, have the top colour." * field.is_capped
    answer = result.answers.get("stress") or result.answers.get("temperature")
    if answer is None or answer.at is None:
        found = captioned(caption, (field.figure(pictures.whole(eye)) for eye in pictures.eyes))
    else:
        found = _with_hot_spot(result, answer, field, caption, pictures)
    if surface.displacements:
        found.append(_deflected(result, surface, case, pictures))
    if surface.temperatures:
        found.append(_temperature(result, surface, case, pictures))
    if surface.section and surface.section.triangles:
        found.append(_speed(surface.section, case))
    return found


def mode_pictures(result: Result, pictures: Pictures) -> Captioned:
    """Each mode at the end of its swing, coloured by how far it moves."""
    surface, found = result.surface, []
    assert surface is not None
    whose = "full" if surface.is_full else "simplified"
    for (name, answer), shape in list(zip(ordered(result), surface.modes, strict=True))[:_MOST_MODES]:
        moves = np.array(shape)
        field = _Field.of(surface, np.linalg.norm(moves, axis=1), "", 0.0, 1.0)
        size = float(np.linalg.norm(np.ptp(field.points, axis=0)))
        field = replace(field, points=field.points + _DEFLECTED * size * moves)
        caption = f"{title(name)}, at {value_text(answer)}, drawn on the {whose} part."
        found.append((caption, field.figure(Camera.facing(field.points, pictures.eyes[0]))))
    return found


def _with_hot_spot(
    result: Result, answer: Answer, field: _Field, caption: str, pictures: Pictures
) -> Captioned:
    point, feature, is_shown = np.array(answer.at), feature_of(result, answer), _is_shown(result, answer)
    is_absent = feature is not None and feature.state == "removed"
    view = pictures.viewpoint(point, field.points[field.triangles] if is_shown and not is_absent else None)
    camera = pictures.close_up(view.close, point, feature)
    spot = f"The hot spot, at {name}" if (name := place(result, answer)) else "The hot spot"
    spot += ("." if is_shown else f", in '{answer.case}'.") + " It lies beneath the surface." * view.is_hidden
    spot += " This is the full part: the simplified one lacks that feature, and so this peak." * is_absent
    whole = field.figure(pictures.whole(view.whole), answer if is_shown else None)
    close = (
        field.figure(camera, answer) if is_shown and not is_absent else pictures.spot(camera, answer, feature)
    )
    found = [(caption + " The ring marks the full part's peak." * is_shown, whole), (spot, close)]
    if result.dimension == 3:
        found.append(("From the opposite side.", field.figure(pictures.whole(-view.whole))))
    return found


def _deflected(result: Result, surface: Surface, case: str, pictures: Pictures) -> tuple[str, Figure]:
    moves, answer = np.array(surface.displacements), result.answers.get("displacement")
    sizes = np.linalg.norm(moves, axis=1)
    marked = answer if answer and answer.at and _is_shown(result, answer) else None
    field = _Field.of(surface, sizes, "mm", 0.0, marked.value if marked else sizes.max())
    size = float(np.linalg.norm(np.ptp(field.points, axis=0)))
    times = max(rounded_down(_DEFLECTED * size / (float(sizes.max()) or size), 1), 1.0)
    if marked:  # which moves with the part
        point = np.array(marked.at)
        nearest = np.linalg.norm(field.points - point, axis=1).argmin()
        marked = replace(marked, at=tuple(point + times * moves[nearest]))
    field = replace(field, points=field.points + times * moves)
    scale = "to scale" if times == 1 else f"{number(times)} times as large"
    camera = Camera.facing(field.points, pictures.eyes[0])
    return f"The deflection{case}, drawn {scale}.", field.figure(camera, marked)


def _temperature(result: Result, surface: Surface, case: str, pictures: Pictures) -> tuple[str, Figure]:
    values, answer = surface.temperatures, result.answers.get("temperature")
    field = _Field.of(surface, np.array(values), "K", *temperature_range(result, values))
    marked = answer if answer and answer.at and _is_shown(result, answer) else None
    eye = pictures.viewpoint(np.array(marked.at)).whole if marked else pictures.eyes[0]
    return f"The temperature{case}.", field.figure(pictures.whole(eye), marked)


def _speed(section: Section, case: str) -> tuple[str, Figure]:
    field = _Field.of(section, np.array(section.values), "mm/s", 0.0, max(section.values))
    normal = np.linalg.svd(field.points - field.points.mean(axis=0), full_matrices=False)[2][-1]
    camera = Camera.facing(field.points, normal * np.sign(normal[np.abs(normal).argmax()]))
    return f"The speed{case}, on a plane through the fluid.", field.figure(camera)


def _is_shown(result: Result, answer: Answer) -> bool:
    """Whether the answer is of the load case that the surface has."""
    return result.surface is not None and result.surface.case in ("", answer.case)
