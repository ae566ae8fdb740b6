"""Pictures of the solution, with a marker at its answer and the hot spot in close-up."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from ..model.answers import Answer
from ..model.result import Result, Surface
from .amounts import ShownUnit, value_text
from .answers import feature_of, place
from .canvas import Canvas, paint_field
from .colours import BANDS, colour_range
from .pictures import Captioned, Pictures, captioned
from .raster import Camera, Floats, Indices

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
    def of(cls, mesh: Surface, values: Floats, ours: str, low: float, high: float) -> Self:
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


def field_pictures(result: Result, surface: Surface, pictures: Pictures) -> Captioned:
    field = _Field.of(surface, np.array(surface.values), surface.unit, *colour_range(result, surface))
    answer = result.answers.get("stress") or result.answers.get("temperature")
    caption = f"The {surface.name} on the simplified {'fluid' if result.fluid else 'part'}."
    if field.is_capped:
        caption += " Higher values, as at sharp corners, have the top colour."
    if answer is None or answer.at is None:
        return captioned(caption, (field.figure(pictures.whole(eye)) for eye in pictures.eyes))
    point, feature = np.array(answer.at), feature_of(result, answer)
    absent = feature if feature is not None and feature.state == "removed" else None
    view = pictures.viewpoint(point, None if absent else field.points[field.triangles])
    camera = pictures.close_up(view.close, point, feature)
    spot = f"The hot spot, at {name}." if (name := place(result, answer)) else "The hot spot."
    spot += " It lies beneath the surface." * view.is_hidden
    spot += " This is the full part: the simplified one lacks that feature, and so this peak." * bool(absent)
    found = [
        (f"{caption} The ring marks the full part's peak.", field.figure(pictures.whole(view.whole), answer)),
        (spot, pictures.absent_spot(camera, answer, absent) if absent else field.figure(camera, answer)),
    ]
    if result.dimension == 3:
        found.append(("From the opposite side.", field.figure(pictures.whole(-view.whole))))
    return found
