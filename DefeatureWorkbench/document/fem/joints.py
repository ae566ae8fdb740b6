"""FEM's ties, and its contacts where they count as bonded."""

from typing import Any

from ...model.errors import InputError
from ...model.part import Tie
from ..parts.references import PartBoundary, Pick
from .members import in_unit, members, type_of


def ties_of(analysis: Any, boundary: PartBoundary, as_linear: bool) -> tuple[Tie, ...]:
    joints = members(analysis, "ConstraintTie", *(["ConstraintContact"] if as_linear else []))
    return tuple(_read(each, boundary) for each in joints if not is_cyclic(each))


def is_cyclic(constraint: Any) -> bool:
    return bool(getattr(constraint, "CyclicSymmetry", False))


def sides_of(joint: Any, boundary: PartBoundary) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The faces of its two sides. FEM's last reference is the one, and all before it are the other."""
    if boundary.planar:
        raise InputError(f"'{joint.Label}' joins planar parts, which Defeature cannot model. Model solids.")
    *picks, last = boundary.picks(joint)
    if not picks:
        raise InputError(
            f"'{joint.Label}' has only one face. Edit it and pick the one that it joins that to."
        )
    return _names(picks), last.names


def _read(joint: Any, boundary: PartBoundary) -> Tie:
    is_contact = type_of(joint) == "ConstraintContact"
    faces, others = (tuple(int(n.removeprefix("Face")) for n in side) for side in sides_of(joint, boundary))
    gap = in_unit(joint.Adjust if is_contact else joint.Tolerance, "mm")
    return Tie(joint.Label, faces, others, gap, is_contact)


def _names(picks: list[Pick]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for pick in picks for name in pick.names))
