"""What a module of `kinds` declares, and what its readers share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from ...model.conditions.base import Condition, Entry
from ...model.errors import InputError
from ...model.handover import Carriage
from ...model.problem import Assignment, Material
from ..parts.references import PartBoundary
from .carrying import Carrier
from .transforms import Transforms

C = TypeVar("C", bound=Condition)


@dataclass(frozen=True)
class AnalysedPart:
    """The part that the constraints of an analysis act on."""

    boundary: PartBoundary
    material: Material
    thickness: float
    by_elmer: bool = False  # it is a flow that the analysis has Elmer solve
    warnings: list[str] = field(default_factory=list)  # which readers add to
    analysis: Any = None
    assignments: tuple[Assignment, ...] = ()  # as in Problem

    @cached_property
    def transforms(self) -> Transforms:
        return Transforms(self.analysis, self.boundary)

    def material_of(self, solid: int) -> Material:
        return next((each.material for each in self.assignments if solid in each.solids), self.material)


@dataclass(frozen=True)
class Offer:
    """A support or a load that `Study.add_condition` and the panel's form can add to an analysis."""

    name: str
    title: str
    physics: str  # among whose kinds it is listed
    add: Callable[..., Any]  # takes the analysis, the part, the faces and a value for each entry
    entries: Mapping[str, Entry] = field(default_factory=dict)
    acts_on: Literal["faces", "any", "solids", "part"] = "faces"  # as in Condition, or only the whole part
    then: str = ""  # the offer that the form turns to after adding this one

    @property
    def on_faces(self) -> bool:
        return self.acts_on in ("faces", "any")


@dataclass(frozen=True, kw_only=True)
class FemKind(Generic[C]):
    """How one kind of condition is read from FEM, written to it, and carried to the simplified part."""

    condition: type[C]
    # By FEM's type of constraint. A reader gives None for a constraint that is set up as another kind,
    # and a list for one that may split into several conditions.
    read: Mapping[str, Callable[[Any, AnalysedPart], Condition | Sequence[Condition] | None]]
    write: Callable[..., Any]  # takes the analysis, the part, the faces and the condition's fields
    carry: Callable[[Carrier, C, Carriage], Condition] = Carrier.in_place
    # From faces, a total and their area. One kind in each physics stands in so for a removed feature's loads.
    of_total: Callable[[tuple[str, ...], tuple[float, ...], float], C] | None = None
    # If CalculiX keeps only the last of those that share a face: makes one of them for each face.
    merge: Callable[[list[C]], list[C]] | None = None
    is_ours: bool = False  # `write` makes an object of Defeature's own, which FEM's solvers ignore
    suits_any_plane: bool = False  # every version of FEM can put it on the edges of a planar part
    then: str = ""  # as in `Offer`, for the one that follows from the dataclass
    offers: tuple[Offer, ...] = ()  # apart from the one that follows from the dataclass


@dataclass(frozen=True, kw_only=True)
class FemSource:
    """How a load on the whole part, a force or a power per volume, is written."""

    physics: str
    label: str
    fem_type: str
    write: Callable[[Any, AnalysedPart, tuple[Any, ...]], Any]  # takes the analysis first
    offers: tuple[Offer, ...]
    check: Callable[[Carrier], None] = lambda carrier: None  # raises BeyondFem if it cannot be written


def refusal(constraint: Any, what: str, cure: str) -> InputError:
    return InputError(f"'{constraint.Label}' {what}, which Defeature cannot model. {cure}")


def without_bending(constraint: Any, vector: Any, boundary: PartBoundary) -> tuple[float, ...]:
    """The vector's components. It is refused if it points out of a planar part."""
    if boundary.planar and abs(vector.dot(boundary.shape.findPlane().Axis)) > 1e-9 * vector.Length:
        raise refusal(
            constraint, "bends the planar part out of its plane", "Turn it into the plane, or model a solid."
        )
    return tuple(vector)
