"""FEM's pressure constraint, on a solid or at an opening of a flow."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import ObjectsFem

from ....model import quantity as q
from ....model.conditions.base import Condition, Entry
from ....model.conditions.force import Force
from ....model.conditions.pressure import Pressure
from ....model.translatable import QT_TRANSLATE_NOOP
from ...parts.references import PartBoundary
from ..carrying import NOTICEABLE, Carrier, Floats, centroid
from ..conditions import AnalysedPart, FemKind, Offer
from ..constraints import add_member
from ..members import as_quantity, in_unit


def add_pressure(analysis: Any, obj: Any, faces: Sequence[str], pressure: float) -> Any:
    """Positive into the part."""
    return add_member(
        analysis,
        ObjectsFem.makeConstraintPressure,
        "Pressure",
        References=[(obj, tuple(faces))],
        Pressure=as_quantity(abs(pressure), "MPa"),
        Reversed=pressure < 0,
    )


def _add_outlet(analysis: Any, obj: Any, faces: Sequence[str], pressure: float) -> Any:
    constraint = add_pressure(analysis, obj, faces, pressure)
    constraint.Label = "Outlet"
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Pressure:
    pressure = in_unit(constraint.Pressure, "MPa") * (-1 if constraint.Reversed else 1)
    return Pressure(constraint.Label, part.boundary.names(constraint), pressure)


def _spread(carrier: Carrier, given: Pressure, old: Sequence[str], new: tuple[str, ...]) -> list[Condition]:
    """Pressure where the old faces continue, and a force for what that lacks of the resultant."""
    full, simplified, pressure = carrier.full, carrier.simplified, float(given.pressure)
    load = pressure * carrier.problem.thickness
    magnitude = abs(load) * full.area(old)
    centre = centroid(simplified, new)
    lacking = _unit_pressure(full, old, centre)
    spread: list[Condition] = []
    if new == carrier.continuing(given.on):
        unit, area, ratio = _unit_pressure(simplified, new, centre), simplified.area(new), 1.0
        if np.linalg.norm(unit[0]) > (1 - NOTICEABLE) * area:  # flat, so scaling keeps the resultant
            ratio = carrier.ratio(given.label, lacking[0] @ unit[0] / area, area, "area")
        lacking -= ratio * unit
        spread.append(Pressure(given.label, new, ratio * pressure))
    force, moment = load * lacking
    if (strength := np.linalg.norm(force)) > NOTICEABLE * magnitude:
        label = f"{given.label}, resultant"
        carrier.notes.append(f"'{label}' is a force of {strength:.4g} N that keeps the pressure's total.")
        spread.append(Force(label, new, tuple(force.tolist())))
    carrier.check_moment(given.label, moment, magnitude)
    return spread


def _unit_pressure(boundary: PartBoundary, names: Sequence[str], pivot: Floats) -> Floats:
    """The force and the moment about the pivot of a pressure of 1, in two rows."""
    total = np.zeros((2, 3))
    for piece in map(boundary.piece, names):
        centres, outward = _segments(piece, boundary.shape.Faces[0]) if boundary.planar else _facets(piece)
        total -= (outward.sum(axis=0), np.cross(centres - pivot, outward).sum(axis=0))
    return total


def _facets(face: Any) -> tuple[Floats, Floats]:
    """Centres, and outward normals as long as their facets are large."""
    if face.Surface.TypeId == "Part::GeomPlane":
        return np.array([face.CenterOfMass]), np.array([face.normalAt(0, 0)]) * face.Area
    points, triangles = face.copy().tessellate(2e-4 * face.BoundBox.DiagonalLength)
    corners = np.array([tuple(point) for point in points])[np.array(triangles)]
    return corners.mean(axis=1), np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _segments(edge: Any, face: Any) -> tuple[Floats, Floats]:
    points = np.array([tuple(point) for point in edge.discretize(Number=101)])
    normal = face.normalAt(0, 0)
    middle = (edge.FirstParameter + edge.LastParameter) / 2
    beside = edge.valueAt(middle) + edge.tangentAt(middle).cross(normal) * (1e-4 * edge.Length)
    side = -1 if face.isInside(beside, 1e-7, True) else 1
    return (points[1:] + points[:-1]) / 2, side * np.cross(np.diff(points, axis=0), np.array(normal))


_OUTLET = Offer(
    "outlet",
    QT_TRANSLATE_NOOP("Defeature", "Flow outlet"),
    "stokes",
    _add_outlet,
    {"pressure": Entry(q.STRESS, default=0.0, title=Pressure.title)},
)
KIND = FemKind(
    condition=Pressure,
    read={"ConstraintPressure": _read},
    write=add_pressure,
    carry=partial(Carrier.keep_total, spread=_spread),
    offers=(_OUTLET,),
)
