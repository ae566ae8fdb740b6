"""Fills the objects that show a result: the simplified solid, the features and the solution."""

from typing import Any

import FreeCAD

from ...model.result import Result
from ...report.colours import BANDS, Colour, colour_range
from ..parts.files import shape_of
from ..study_object import add_views


def fill_views(obj: Any, result: Result, part_shape: Any) -> None:
    add_views(obj)
    obj.FeatureView.Shape = _unplaced(shape_of(result.fluid) if result.fluid else part_shape)
    if result.simplified is not None:
        obj.Shape = _unplaced(shape_of(result.simplified.shape))
    _fill_field(obj.FieldView, result)


def _unplaced(shape: Any) -> Any:
    """With its placement worked into the geometry, so that the holder's own stays the identity."""
    if shape.Placement.isIdentity():
        return shape
    bare = shape.copy(False)
    bare.Placement = FreeCAD.Placement()
    return bare.transformed(shape.Placement.toMatrix(), copy=True)


def _fill_field(view: Any, result: Result) -> None:
    """The picture that is saved, and shows without the add-on too. The window draws a richer one over it."""
    import Mesh

    mesh, surface = Mesh.Mesh(), result.surface
    if surface is not None:
        mesh.addFacets(([FreeCAD.Vector(point) for point in surface.points], list(surface.triangles)), False)
    if "Colours" not in view.PropertiesList:  # FreeCAD paints a mesh with any list of colours that it has
        view.addProperty("App::PropertyColorList", "Colours", "Stored", hidden=True)
    view.Mesh = mesh
    view.Colours = _colours(surface.values, *colour_range(result)) if surface else []


def _colours(values: tuple[float, ...], low: float, high: float) -> list[Colour]:
    step = (high - low) / len(BANDS) or 1.0
    return [BANDS[min(max(int((value - low) / step), 0), len(BANDS) - 1)] for value in values]
