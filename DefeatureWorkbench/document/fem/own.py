"""The document object of a condition that FEM has no constraint for.

It has no proxy, so a document opens without the add-on. Its `DefeatureKind`, and the names of its other
properties, which follow from the condition's fields, are a file format.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ...model import quantity as q
from ...model.conditions import KINDS
from ...model.conditions.base import Condition, Entry
from .conditions import AnalysedPart, FemKind
from .constraints import add_constraint
from .members import as_quantity, in_unit

_DESCRIPTION = "Defeature's own: FEM's solvers ignore it, and the hand-off restates it in FEM's terms"
_QUANTITIES = {
    q.LENGTH: "Distance",
    q.FORCE: "Force",
    q.MOMENT: "Moment",
    q.STIFFNESS: "Stiffness",
    q.TEMPERATURE: "Temperature",
    q.TEMPERATURE_CHANGE: "Temperature",
}


def own_kind(condition: type[Condition], **traits: Any) -> FemKind[Any]:
    """The declaration of a kind that is always stored in such an object. `traits` are those of FemKind."""
    return FemKind(
        condition=condition, write=partial(add_own, condition), is_ours=True, **{"read": {}} | traits
    )


def add_own(kind: type[Condition], analysis: Any, obj: Any, on: Sequence[str], *values: Any) -> Any:
    name = kind.kind.title().replace("_", "")
    member = add_constraint(analysis, _make, name, obj, on, Label2=_DESCRIPTION)
    member.addProperty("App::PropertyString", "DefeatureKind", "Defeature", _DESCRIPTION, read_only=True)
    member.DefeatureKind = kind.kind
    row = kind(
        name, tuple(on), *(tuple(each) if isinstance(each, Sequence) else each for each in values)
    ).value
    for (key, entry), value in zip(_properties(kind), row, strict=True):
        sort, unit, size = _QUANTITIES.get(entry.dimension), entry.dimension.unit, float(value or 0)
        member.addProperty(f"App::Property{sort or 'Float'}", key, kind.title, entry.title or kind.title)
        setattr(member, key, as_quantity(size, unit) if sort else size)
        if entry.may_be_free:
            member.addProperty("App::PropertyBool", f"{key}Free", kind.title)
            setattr(member, f"{key}Free", value is None)
    return member


def read_own(member: Any, part: AnalysedPart) -> Condition:
    kind, boundary = KINDS[member.DefeatureKind], part.boundary
    if kind.acts_on == "solids":
        on = boundary.solid_names(boundary.solids(member))
    else:
        on = boundary.names(member, kind.acts_on == "any")
    return kind.of(member.Label, on, [_value(member, key, entry) for key, entry in _properties(kind)])


def _make(doc: Any, name: str) -> Any:
    member = doc.addObject("Fem::ConstraintPython", name)
    if member.ViewObject is not None:
        member.ViewObject.Proxy = 0  # FEM's plain view provider
    return member


def _properties(kind: type[Condition]) -> Iterator[tuple[str, Entry]]:
    """One for each value in the condition's row, such as `PointX`."""
    for field, entry in kind.entries().items():
        for axis in "XYZ" if entry.is_vector else [""]:
            yield field.title().replace("_", "") + axis, entry


def _value(member: Any, key: str, entry: Entry) -> float | None:
    if getattr(member, f"{key}Free", False):
        return None
    value = getattr(member, key)
    return in_unit(value, entry.dimension.unit) if entry.dimension in _QUANTITIES else float(value)
