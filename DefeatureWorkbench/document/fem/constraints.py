"""Make real FEM objects. Values are in mm, N, MPa, s, K and mW; `faces` are names such as `Face3`."""

from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD
import ObjectsFem
import Part

from ...model.errors import InputError
from .materials import is_fluid, library_entry
from .members import members


def new_analysis(doc: Any) -> Any:
    return ObjectsFem.makeAnalysis(doc, "Analysis")


def set_material(analysis: Any, name: str) -> Any:
    """Give the analysis this material of FreeCAD's library, in place of the one that it has."""
    entry = library_entry(name)
    material = next(iter(members(analysis, "MaterialCommon")), None)
    if material is None:
        material = _add(analysis, ObjectsFem.makeMaterialSolid, "FemMaterial")
    material.Category = "Fluid" if is_fluid(entry) else "Solid"
    material.Material = entry.Properties
    material.UUID = entry.UUID
    material.Label = entry.Name
    return material


def set_thickness(analysis: Any, thickness: float) -> Any:
    section = next(iter(members(analysis, "ElementGeometry2D")), None)
    if section is None:
        section = analysis.addObject(ObjectsFem.makeElementGeometry2D(analysis.Document, name="Thickness"))[0]
    section.Thickness = thickness
    return section


def add_fixed(analysis: Any, obj: Any, faces: Sequence[str]) -> Any:
    return _add(analysis, ObjectsFem.makeConstraintFixed, "Fixed", References=[(obj, tuple(faces))])


def add_displacement(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None]) -> Any:
    """None leaves that component free."""
    constraint = _add(
        analysis, ObjectsFem.makeConstraintDisplacement, "Displacement", References=[(obj, tuple(faces))]
    )
    for axis, component in zip("xyz", vector, strict=True):
        setattr(constraint, f"{axis}Free", component is None)
        setattr(constraint, f"{axis}Displacement", component or 0.0)
    return constraint


def add_force(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float]) -> Any:
    """The total force, along global axes."""
    if not any(vector):
        raise InputError("The force is zero. Give at least one of its components.")
    constraint = _add(analysis, ObjectsFem.makeConstraintForce, "Force", References=[(obj, tuple(faces))])
    force = FreeCAD.Vector(*vector)
    # FEM keeps a direction only as a link to a shape: without one, it reverts to the face's normal.
    guide = analysis.Document.addObject("Part::Feature", "ForceDirection")
    guide.Shape = Part.makeLine(FreeCAD.Vector(), force / force.Length)
    guide.Visibility = False
    guide.purgeTouched()
    analysis.addObject(guide)
    constraint.Force = _quantity(force.Length, "N")
    constraint.Direction = (guide, ["Edge1"])
    return constraint


def add_pressure(analysis: Any, obj: Any, faces: Sequence[str], pressure: float) -> Any:
    """Positive into the part."""
    return _add(
        analysis,
        ObjectsFem.makeConstraintPressure,
        "Pressure",
        References=[(obj, tuple(faces))],
        Pressure=_quantity(abs(pressure), "MPa"),
        Reversed=pressure < 0,
    )


def add_own_weight(analysis: Any, direction: Sequence[float] = (0, 0, -1)) -> Any:
    down = FreeCAD.Vector(*direction).normalize()
    return _add(analysis, ObjectsFem.makeConstraintSelfWeight, "SelfWeight", GravityDirection=down)


def add_temperature(analysis: Any, obj: Any, faces: Sequence[str], temperature: float) -> Any:
    return _add(
        analysis,
        ObjectsFem.makeConstraintTemperature,
        "Temperature",
        References=[(obj, tuple(faces))],
        Temperature=temperature,
    )


def add_flux(analysis: Any, obj: Any, faces: Sequence[str], flux: float) -> Any:
    """In mW/mm², which is kW/m²; positive into the part."""
    return _add(
        analysis,
        ObjectsFem.makeConstraintHeatflux,
        "HeatFlux",
        References=[(obj, tuple(faces))],
        ConstraintType="DFlux",
        DFlux=flux * 1000.0,
    )


def add_convection(analysis: Any, obj: Any, faces: Sequence[str], film: float, ambient: float) -> Any:
    """The film coefficient is in mW/(mm² K), which is kW/(m² K)."""
    return _add(
        analysis,
        ObjectsFem.makeConstraintHeatflux,
        "Convection",
        References=[(obj, tuple(faces))],
        ConstraintType="Convection",
        FilmCoef=film * 1000.0,
        AmbientTemp=float(ambient),
    )


def add_body_heat(analysis: Any, obj: Any, power: float) -> Any:
    """The total power, spread over the whole part."""
    return _add(
        analysis,
        ObjectsFem.makeConstraintBodyHeatSource,
        "BodyHeat",
        References=[(obj, "Solid1" if Part.getShape(obj).Solids else "Face1")],
        Mode="Total Power",
        TotalPower=_quantity(power, "mW"),
    )


def add_velocity(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None]) -> Any:
    """None leaves that component free."""
    constraint = _add(
        analysis, ObjectsFem.makeConstraintFlowVelocity, "Velocity", References=[(obj, tuple(faces))]
    )
    for axis, component in zip("XYZ", vector, strict=True):
        setattr(constraint, f"Velocity{axis}Unspecified", component is None)
        setattr(constraint, f"Velocity{axis}", component or 0.0)
    return constraint


def add_inflow(analysis: Any, obj: Any, faces: Sequence[str], speed: float) -> Any:
    """A speed along the inward normal."""
    constraint = add_velocity(analysis, obj, faces, (-speed, 0, 0))
    constraint.NormalToBoundary = True
    constraint.Label = "Inflow"
    return constraint


def _add(analysis: Any, make: Callable[[Any, str], Any], name: str, **properties: Any) -> Any:
    member = make(analysis.Document, name)
    for key, value in properties.items():
        setattr(member, key, value)
    analysis.addObject(member)
    return member


def _quantity(value: float, unit: str) -> Any:
    return FreeCAD.Units.Quantity(f"1 {unit}") * value
