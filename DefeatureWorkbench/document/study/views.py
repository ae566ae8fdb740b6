"""Fills the objects that show a result: the simplified solid, the features and the solution."""

from typing import Any

import FreeCAD

from ...model.result import Result, Surface
from ...report.colours import Colour
from ..parts.files import shape_of
from ..study_object import add_views

# Points on viridis, the scale that the report uses too.
FIELD_SCALE: tuple[Colour, ...] = (
    (0.27, 0.00, 0.33),
    (0.23, 0.32, 0.55),
    (0.13, 0.57, 0.55),
    (0.37, 0.79, 0.38),
    (0.99, 0.91, 0.14),
)
_SHADES = 32  # between two of those


def fill_views(obj: Any, result: Result, part_shape: Any) -> None:
    add_views(obj)
    obj.FeatureView.Shape = _unplaced(shape_of(result.fluid) if result.fluid else part_shape)
    if result.simplified is not None:
        obj.Shape = _unplaced(shape_of(result.simplified.shape))
    _fill_field(obj.FieldView, result.surface)


def _unplaced(shape: Any) -> Any:
    """With its placement worked into the geometry, so that the holder's own stays the identity."""
    if shape.Placement.isIdentity():
        return shape
    bare = shape.copy(False)
    bare.Placement = FreeCAD.Placement()
    return bare.transformed(shape.Placement.toMatrix(), copy=True)


def _fill_field(view: Any, surface: Surface | None) -> None:
    import Mesh

    mesh = Mesh.Mesh()
    if surface is not None:
        mesh.addFacets(([FreeCAD.Vector(point) for point in surface.points], list(surface.triangles)), False)
    if "Colours" not in view.PropertiesList:  # FreeCAD paints a mesh with any list of colours that it has
        view.addProperty("App::PropertyColorList", "Colours", "Stored", hidden=True)
    view.Mesh = mesh
    view.Colours = _colours(surface.values) if surface else []


def _colours(values: tuple[float, ...]) -> list[tuple[float, ...]]:
    shades = [
        tuple(start + (end - start) * step / _SHADES for start, end in zip(below, above, strict=True))
        for below, above in zip(FIELD_SCALE, FIELD_SCALE[1:], strict=False)
        for step in range(_SHADES)
    ] + [FIELD_SCALE[-1]]
    low = min(values)
    step = (max(values) - low) / (len(shades) - 1) or 1.0
    return [shades[round((value - low) / step)] for value in values]
