"""Fills the objects that show a result: the simplified solid, the features and the solution."""

from typing import Any

import FreeCAD

from ...model.result import Result
from ...report.answers import peak_stress
from ...report.colours import Colour
from ..parts.files import shape_of
from ..study_object import add_views

# Bands from low to high, after Google's Turbo: unlike on a scale that only lightens, low values differ too.
BANDS: tuple[Colour, ...] = (
    (0.27, 0.33, 0.82),
    (0.27, 0.50, 0.97),
    (0.17, 0.71, 0.94),
    (0.10, 0.88, 0.75),
    (0.31, 0.98, 0.49),
    (0.61, 1.00, 0.25),
    (0.83, 0.91, 0.21),
    (0.97, 0.75, 0.22),
    (0.98, 0.50, 0.13),
    (0.82, 0.16, 0.04),
)
_OUTLIERS = 0.01  # the share of a flow's nodes, at each end, whose pressure may be a corner's


def fill_views(obj: Any, result: Result, part_shape: Any) -> None:
    add_views(obj)
    obj.FeatureView.Shape = _unplaced(shape_of(result.fluid) if result.fluid else part_shape)
    if result.simplified is not None:
        obj.Shape = _unplaced(shape_of(result.simplified.shape))
    _fill_field(obj.FieldView, result)


def colour_range(result: Result) -> tuple[float, float]:
    """The values of the surface at the two ends of the scale. A singular node lies beyond them."""
    assert result.surface is not None
    values = sorted(result.surface.values)
    if result.physics == "elasticity":
        return 0.0, peak_stress(result) or values[-1]
    if result.physics == "stokes":
        skipped = int(_OUTLIERS * len(values))
        return values[skipped], values[-1 - skipped]
    hottest = result.answers.get("temperature")
    return values[0], hottest.value if hottest and hottest.value > values[0] else values[-1]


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
