"""What one FEM constraint asks for, in global coordinates and in the engine's units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD

from ...model.conditions import condition_of
from ...model.conditions.base import Condition, Value
from ...model.errors import InputError
from ...model.problem import Material
from ..parts.references import PartBoundary, container_placement
from .materials import needed
from .members import in_unit, kind_of

Reading = tuple[str, tuple[Value | None, ...]]


@dataclass(frozen=True)
class Setting:
    """The part that the constraints act on."""

    boundary: PartBoundary
    material: Material
    thickness: float


def read_condition(constraint: Any, setting: Setting) -> Condition:
    on = setting.boundary.names(constraint)
    kind, value = _CONDITIONS[kind_of(constraint)](constraint, setting)
    return condition_of(constraint.Label, kind, on, value)


def read_source(constraint: Any, setting: Setting) -> tuple[float, ...]:
    """Force or heat per volume."""
    return SOURCES[kind_of(constraint)](constraint, setting)


def _force_vector(constraint: Any, boundary: PartBoundary) -> Any:
    """The total force in N. FEM's `DirectionVector` already includes `Reversed`."""
    direction = FreeCAD.Vector(constraint.DirectionVector)
    if constraint.Direction:
        guide, elements = constraint.Direction
        if any("?" in element for element in elements):
            raise InputError(f"'{constraint.Label}' has lost its direction. Edit it and pick that again.")
        # FEM takes this direction in the coordinates of the guide's container.
        direction = container_placement(guide).Rotation.multVec(direction)
    elif not boundary.planar and direction.cross(constraint.NormalDirection).Length < 1e-9:
        # FEM's stored normal does not follow a container that has been turned since.
        face = boundary.piece(boundary.names(constraint)[0])
        if face.findPlane() is not None:
            direction = face.normalAt(0, 0) * direction.dot(constraint.NormalDirection)
    if not direction.Length:
        raise InputError(f"'{constraint.Label}' has no direction. Edit it and pick one.")
    return direction.normalize() * in_unit(constraint.Force, "N")


def _refusal(constraint: Any, what: str, cure: str) -> InputError:
    return InputError(f"'{constraint.Label}' {what}, which Defeature cannot model. {cure}")


def _in_plane(constraint: Any, vector: Any, boundary: PartBoundary) -> tuple[float, ...]:
    if boundary.planar and abs(vector.dot(boundary.shape.findPlane().Axis)) > 1e-9 * vector.Length:
        raise _refusal(
            constraint, "bends the planar part out of its plane", "Turn it into the plane, or model a solid."
        )
    return tuple(vector)


def _fixed(constraint: Any, setting: Setting) -> Reading:
    return "displacement", (0.0, 0.0, 0.0)


def _displacement(constraint: Any, setting: Setting) -> Reading:
    if not all(getattr(constraint, f"rot{axis}Free") for axis in "xyz"):
        raise _refusal(constraint, "prescribes a rotation", "Leave its rotations free.")
    if constraint.useFlowSurfaceForce:
        raise _refusal(constraint, "takes its force from a flow", "Use a pressure instead.")
    if any(getattr(constraint, f"has{axis}Formula") for axis in "XYZ"):
        raise _refusal(constraint, "has an Elmer formula", "Enter numbers, or use a setup file.")
    value = tuple(
        None if getattr(constraint, f"{axis}Free") else getattr(constraint, f"{axis}Displacement").Value
        for axis in "xyz"
    )
    if value == (None, None, None):
        raise InputError(f"'{constraint.Label}' leaves every direction free. Prescribe one, or suppress it.")
    _in_plane(constraint, FreeCAD.Vector(*(component or 0 for component in value)), setting.boundary)
    return "displacement", value


def _force(constraint: Any, setting: Setting) -> Reading:
    return "force", _in_plane(constraint, _force_vector(constraint, setting.boundary), setting.boundary)


def _pressure(constraint: Any, setting: Setting) -> Reading:
    return "pressure", (in_unit(constraint.Pressure, "MPa") * (-1 if constraint.Reversed else 1),)


def _temperature(constraint: Any, setting: Setting) -> Reading:
    if constraint.ConstraintType == "Temperature":
        return "temperature", (in_unit(constraint.Temperature, "K"),)
    area = setting.boundary.area(setting.boundary.names(constraint))
    return "flux", (in_unit(constraint.CFlux, "mW") / (area * setting.thickness),)


def _heat_flux(constraint: Any, setting: Setting) -> Reading:
    def si(name: str) -> float:
        # Floats in SI units in FreeCAD 1.0. From 1.1 on quantities, whose raw values are the same.
        return float(getattr(constraint, name))

    if constraint.ConstraintType == "Convection":
        return "convection", (si("FilmCoef") / 1000, si("AmbientTemp"))
    if constraint.ConstraintType == "Radiation":
        raise _refusal(constraint, "is radiation", "Use convection with an equivalent film coefficient.")
    return "flux", (si("DFlux") / 1000,)


def _flow_velocity(constraint: Any, setting: Setting) -> Reading:
    given = [axis for axis in "XYZ" if not getattr(constraint, f"Velocity{axis}Unspecified")]
    if not given:
        raise InputError(f"'{constraint.Label}' specifies no velocity. Enter one, or suppress it.")
    if any(getattr(constraint, f"Velocity{axis}HasFormula") for axis in given):
        raise _refusal(constraint, "has an Elmer formula", "Enter numbers, or use a setup file.")
    value = tuple(getattr(constraint, f"Velocity{axis}").Value if axis in given else None for axis in "XYZ")
    if not constraint.NormalToBoundary:
        return "velocity", value
    # As in Elmer, X is then the outward normal, and Y and Z are tangents.
    normal, *tangents = value
    if normal is None or any(tangents):
        raise _refusal(constraint, "has a speed along its boundary", "Untick 'Normal to boundary'.")
    if not normal and None in tangents[: 1 if setting.boundary.planar else 2]:
        raise _refusal(constraint, "is a slip wall", "Untick 'Normal to boundary', and use global axes.")
    return "inflow", (-normal,)


def _own_weight(constraint: Any, setting: Setting) -> tuple[float, ...]:
    direction = FreeCAD.Vector(constraint.GravityDirection)
    if not direction.Length:
        raise InputError(f"'{constraint.Label}' has no direction. Enter one, or suppress it.")
    weight = needed(setting.material, "density") * in_unit(constraint.GravityAcceleration, "mm/s^2")
    return _in_plane(constraint, direction.normalize() * weight, setting.boundary)


def _body_heat(constraint: Any, setting: Setting) -> tuple[float, ...]:
    setting.boundary.check_whole(constraint)
    if constraint.Mode == "Total Power":
        return (in_unit(constraint.TotalPower, "mW") / (setting.boundary.size * setting.thickness),)
    return (in_unit(constraint.DissipationRate, "mW/t") * needed(setting.material, "density"),)


_CONDITIONS: dict[str, Callable[[Any, Setting], Reading]] = {
    "ConstraintFixed": _fixed,
    "ConstraintDisplacement": _displacement,
    "ConstraintForce": _force,
    "ConstraintPressure": _pressure,
    "ConstraintTemperature": _temperature,
    "ConstraintHeatflux": _heat_flux,
    "ConstraintFlowVelocity": _flow_velocity,
}
SOURCES = {"ConstraintSelfWeight": _own_weight, "ConstraintBodyHeatSource": _body_heat}
