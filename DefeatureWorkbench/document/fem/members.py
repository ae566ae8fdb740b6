"""The objects of an FEM analysis, by their type."""

from typing import Any

import FreeCAD


def type_of(obj: Any) -> str:
    """FEM's own name for the object's type, such as `ConstraintForce`."""
    if kind := getattr(obj, "DefeatureKind", ""):
        return own_type(kind)
    return str(getattr(getattr(obj, "Proxy", None), "Type", obj.TypeId)).removeprefix("Fem::")


def own_type(kind: str) -> str:
    """What stands for the type of a condition that Defeature stores in an object of its own."""
    return f"ConstraintOfDefeature:{kind}"


def members(analysis: Any, *prefixes: str) -> list[Any]:
    """The objects that are not suppressed, and whose type starts with one of the prefixes."""
    return [
        obj
        for obj in analysis.Group
        if type_of(obj).startswith(prefixes) and not getattr(obj, "Suppressed", False)
    ]


def in_unit(quantity: Any, unit: str) -> float:
    return float(quantity.Value / FreeCAD.Units.Quantity(f"1 {unit}").Value)


def as_quantity(value: float, unit: str) -> Any:
    return FreeCAD.Units.Quantity(f"1 {unit}") * value
