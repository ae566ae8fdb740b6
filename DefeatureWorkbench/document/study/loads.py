"""Gives a study's analysis a material and constraints, for a part that came without any."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...model.errors import InputError
from ...model.spelling import quote, suggest
from ..fem import constraints
from ..fem.members import members


@dataclass(frozen=True)
class ConditionType:
    add: Callable[..., Any]  # takes the analysis, the part, the faces and the values
    values: tuple[str, ...] = ()
    on_faces: bool = True


def _force(analysis: Any, part: Any, faces: Sequence[str], *vector: float) -> Any:
    return constraints.add_force(analysis, part, faces, vector)


def _weight(analysis: Any, _part: Any, _faces: Sequence[str]) -> Any:
    return constraints.add_own_weight(analysis)


def _body_heat(analysis: Any, part: Any, _faces: Sequence[str], power: float) -> Any:
    return constraints.add_body_heat(analysis, part, power)


def _outlet(analysis: Any, part: Any, faces: Sequence[str], pressure: float) -> Any:
    constraint = constraints.add_pressure(analysis, part, faces, pressure)
    constraint.Label = "Outlet"
    return constraint


CONDITIONS = {
    "fixed": ConditionType(constraints.add_fixed),
    "force": ConditionType(_force, ("x", "y", "z")),
    "pressure": ConditionType(constraints.add_pressure, ("pressure",)),
    "weight": ConditionType(_weight, on_faces=False),
    "temperature": ConditionType(constraints.add_temperature, ("temperature",)),
    "flux": ConditionType(constraints.add_flux, ("flux",)),
    "convection": ConditionType(constraints.add_convection, ("film coefficient", "ambient temperature")),
    "body_heat": ConditionType(_body_heat, ("power",), on_faces=False),
    "inflow": ConditionType(constraints.add_inflow, ("speed",)),
    "outlet": ConditionType(_outlet, ("pressure",)),
}


def set_material(obj: Any, name: str) -> None:
    for analysis in _analyses(obj):
        constraints.set_material(analysis, name).purgeTouched()


def add_condition(obj: Any, kind: str, faces: Sequence[str], values: Sequence[float]) -> Any:
    if kind not in CONDITIONS:
        raise InputError(f"There is no condition {quote(kind)}. {suggest(kind, CONDITIONS)}")
    condition = CONDITIONS[kind]
    if len(values) != len(condition.values) or not all(isinstance(each, int | float) for each in values):
        wanted = f"a number for each of: {', '.join(condition.values)}" if condition.values else "no value"
        raise InputError(f"The condition {kind} takes {wanted}.")
    if condition.on_faces != bool(faces):
        where = "on faces. Pick at least one" if condition.on_faces else "on the whole part. Give no faces"
        raise InputError(f"The condition {kind} acts {where}.")
    analysis, *others = _analyses(obj)
    if others:
        raise InputError(f"'{obj.Label}' has several load cases. Choose the one analysis to add to.")
    constraint = condition.add(analysis, obj.Part, faces, *values)
    constraint.recompute()
    for each in (constraint, analysis):
        each.purgeTouched()
    return constraint


def remove_condition(obj: Any, constraint: Any) -> None:
    analysis = next((each for each in obj.Analyses if constraint in members(each, "Constraint")), None)
    if analysis is None:
        raise InputError(f"That is not a constraint of '{obj.Label}'. Give one from its analyses.")
    guide, _ = getattr(constraint, "Direction", None) or (None, ())
    obj.Document.removeObject(constraint.Name)
    if guide is not None and guide.InList == [analysis]:  # the line that was made for a force
        obj.Document.removeObject(guide.Name)
    analysis.purgeTouched()


def _analyses(obj: Any) -> list[Any]:
    if obj.SetupFile:
        raise InputError(f"'{obj.Label}' takes its loads from {obj.SetupFile}. Edit that file.")
    if not obj.Analyses:
        obj.Analyses = [constraints.new_analysis(obj.Document)]
    return list(obj.Analyses)
