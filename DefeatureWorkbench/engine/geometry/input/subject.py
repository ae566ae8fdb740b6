"""The one solid or planar face to study, sewn and healed if need be."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCC.Core.GeomAbs import GeomAbs_Plane
from OCC.Core.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import InputError
from ....model.part import Step
from ..domain import Member
from ..shapes.brep import (
    OF_DIMENSION,
    Numbering,
    diagonal,
    explore,
    measure,
    point_on,
    properties,
    read_brep,
    without_internals,
)
from ..shapes.face import Face, FaceFinder
from ..shapes.topology import solid_within
from ..shapes.validity import faulty_faces, is_closed, is_valid
from .healing import fixed, sewing_of, with_an_arc_turned

_GAPS = (1e-7, 1e-5, 1e-4, 1e-3)  # that sewing and healing may close, as shares of the part's size
_SAME_AREA = 0.002
_MOST_LISTED = 8
_MOST_FAULTY = 2  # faces of a solid that is studied all the same


@dataclass(frozen=True)
class Interface:
    """A face in which two members are joined. It faces out of the one behind it."""

    face: TopoDS_Shape
    behind: int
    ahead: int


@dataclass(frozen=True)
class Subject:
    """The solid or planar face that is studied, and how its faces relate to the user's.

    An assembly has one solid for each of its separate bodies.
    """

    shape: TopoDS_Shape
    dimension: int
    warnings: tuple[str, ...] = ()
    part_faces: Mapping[int, tuple[int, ...]] | None = None  # see Layout
    is_fluid: bool = False
    members: tuple[Member, ...] = ()  # of an assembly
    interfaces: tuple[Interface, ...] = ()  # they share their edges with the shape
    faulty: frozenset[int] = frozenset()  # its faces that fail OCCT's check

    def faces_on(self, numbers: Iterable[int]) -> frozenset[int]:
        """Its faces on these faces of the user's part."""
        count = len(Numbering(self.shape, OF_DIMENSION[self.dimension - 1]))
        known = self.part_faces or {number: (number,) for number in range(1, count + 1)}
        for number in (numbers := list(numbers)):
            if number not in known:
                raise InputError(f"The shape to study has no {self._word}{number}. Pick it again.")
        return frozenset(face for number in numbers for face in known[number])

    def face_names(self, faces: Iterable[int]) -> tuple[str, ...]:
        """As the user knows them: on the part, or on the fluid, which is shown in its place."""
        if self.part_faces is not None and not self.is_fluid:
            faces = {self._part_face[face] for face in faces if face in self._part_face}
        return tuple(f"{self._word}{face}" for face in sorted(faces))

    @property
    def _word(self) -> str:
        return "Face" if self.dimension == 3 else "Edge"

    @cached_property
    def _part_face(self) -> dict[int, int]:
        return {face: number for number, faces in (self.part_faces or {}).items() for face in faces}


def subject_of(
    shape: TopoDS_Shape, name: str, steps: Sequence[Step] = (), must_be_valid: bool = False
) -> Subject:
    """Of a shape with one solid at most. `name` starts the messages, as in "The part".

    A solid that is to be joined to others must be valid, since booleans spread its faults.
    """
    solids = list(Numbering(shape, TopAbs_SOLID))
    faces = [Face(face) for face in Numbering(solids[0] if solids else shape, TopAbs_FACE)]
    if not faces:
        raise InputError(f"{name} has no solid and no face. Model or import a part first.")
    if not solids and all(_is_in_plane_of(faces[0], face) for face in faces):
        return _planar(shape, name)
    seen = Numbering(shape, TopAbs_FACE)
    sheets = about_sheets(name, len(seen) - len(faces))
    if solids and _is_solid(solids[0]):
        solid = without_internals(solids[0])
        return Subject(solid, 3, sheets, _renumbering(seen, Numbering(solid, TopAbs_FACE)))
    if healed := _healed(shape, solids[0] if solids else None, name):
        return replace(healed, warnings=(*healed.warnings, *sheets))
    if not solids:
        raise _open(name, sewing_of(shape, _GAPS[-1] * diagonal(shape)))
    solid, faulty = solids[0], faulty_faces(solids[0])
    where = ", ".join(f"Face{seen.number(faces[number - 1].shape)}" for number in faulty[:_MOST_LISTED])
    if not 0 < len(faulty) <= _MOST_FAULTY:
        raise _unsound(name, where, steps)
    tolerance, numbers = _GAPS[1] * diagonal(shape), _renumbering(seen, Numbering(solid, TopAbs_FACE))
    if turned := with_an_arc_turned(solid, faces[faulty[0] - 1].shape, tolerance):
        warning = (
            f"{name} was not a valid solid, since an arc of {where} went the wrong way round its circle. "
            "It has been healed. Your own shape is unchanged."
        )
        return Subject(turned, 3, (warning, *sheets), numbers)
    if must_be_valid or _breaking_step(steps) or not (is_closed(solid) and measure(solid, 3) > 0):
        raise _unsound(name, where, steps)
    warning = (
        f"{name} fails the geometry check in {where}, and healing did not mend it. It is studied as it is, "
        "and the features at the fault stay. Look at the mesh there before you trust the stresses."
    )
    return Subject(solid, 3, (warning, *sheets), numbers, faulty=frozenset(faulty))


def _is_solid(shape: TopoDS_Shape) -> bool:
    return measure(shape, 3) > 0 and is_valid(shape)


def _healed(shape: TopoDS_Shape, solid: TopoDS_Shape | None, name: str) -> Subject | None:
    """With the least tolerance that will do."""
    broken = solid or shape
    area = sum(Face(face).area for face in Numbering(broken, TopAbs_FACE))
    done = "was not a valid solid, and has been healed" if solid else "has been sewn into a solid"
    for gap in _GAPS:
        tolerance = gap * diagonal(shape)
        for found in _repairs(broken, tolerance, name):
            if abs(measure(found, 2) - area) < _SAME_AREA * area and _is_solid(found):
                warning = (
                    f"{name} {done}, closing gaps of up to {tolerance:.1g} mm. Your own shape is unchanged."
                )
                return Subject(found, 3, (warning,), _lying_on(shape, found, tolerance))
    return None


def about_sheets(name: str, count: int, solids: int = 1) -> tuple[str, ...]:
    if not count:
        return ()
    studied = "its solid, and only the solid is" if solids == 1 else "its solids, and only the solids are"
    return (
        f"{name} has {count} loose face{'s' * (count > 1)} beside {studied} studied. "
        "If a sheet belongs to the part, give it a thickness and fuse it to the solid.",
    )


def _is_in_plane_of(first: Face, face: Face) -> bool:
    return (
        face.is_flat
        and first.gap(face.inner_point) < 1e-6
        and abs(first.samples[1][0] @ face.samples[1][0]) > 1 - 1e-9
    )


def _planar(shape: TopoDS_Shape, name: str) -> Subject:
    faces = list(Numbering(shape, TopAbs_FACE))
    if len(faces) > 1:
        unify = ShapeUpgrade_UnifySameDomain(shape, False, True)
        unify.Build()
        faces = explore(unify.Shape(), TopAbs_FACE)
    if len(faces) > 1:
        raise InputError(f"{name} has {len(faces)} separate faces. Fuse them into one, or choose one.")
    if Face(faces[0]).surface.GetType() != GeomAbs_Plane or not is_valid(faces[0]):
        raise InputError(
            f"{name} is not a valid face on a plane. Make it again from its outline, with Part > Make face."
        )
    edges = Numbering(shape, TopAbs_EDGE), Numbering(faces[0], TopAbs_EDGE)
    return Subject(faces[0], 2, part_faces=_renumbering(*edges))


def _renumbering(old: Numbering, new: Numbering) -> dict[int, tuple[int, ...]] | None:
    """Stray faces beside or inside a solid shift its numbers."""
    pairs = [(old.number(piece), number) for number, piece in enumerate(new, 1)]
    return None if len(old) == len(new) and all(a == b for a, b in pairs) else {a: (b,) for a, b in pairs}


def _repairs(shape: TopoDS_Shape, tolerance: float, name: str) -> Iterator[TopoDS_Shape]:
    """The gentlest first."""
    if shape.ShapeType() == TopAbs_SOLID:
        yield from fixed(shape, tolerance)
    sewing = sewing_of(shape, tolerance)
    if not sewing.NbFreeEdges():
        solids = fixed(solid_within(explore(sewing.SewedShape(), TopAbs_FACE)), tolerance)
        if len(solids) > 1 and shape.ShapeType() != TopAbs_SOLID:
            raise _several(name, solids)
        yield from solids if len(solids) == 1 else ()


def _lying_on(old: TopoDS_Shape, new: TopoDS_Shape, tolerance: float) -> dict[int, tuple[int, ...]]:
    """Repairs keep the surfaces, so each new face is found by a point of it."""
    finder = FaceFinder([Face(face) for face in Numbering(old, TopAbs_FACE)], tolerance / 100)
    found: dict[int, tuple[int, ...]] = defaultdict(tuple)
    for number, face in enumerate(Numbering(new, TopAbs_FACE), 1):
        found[finder.number(Face(face).inner_point)] += (number,)
    return {number: faces for number, faces in found.items() if number}


def _several(name: str, solids: list[TopoDS_Shape]) -> InputError:
    masses = [properties(solid, 3) for solid in solids[:_MOST_LISTED]]
    rows = [
        f"\n  {number}: {abs(mass.Mass()):.6g} mm^3, around {_place(mass.CentreOfMass().Coord())}"
        for number, mass in enumerate(masses, 1)
    ]
    return InputError(
        f"{name} has faces that enclose {len(solids)} solids, but it is not made of those solids. "
        f"Make each with Part > Convert to solid, or export it again as solids.{''.join(rows)}"
    )


def _unsound(name: str, where: str, steps: Sequence[Step]) -> InputError:
    fault = f" The fault is in {where}." if where else ""
    cure = "Find the fault with Part > Check geometry, and mend it in the program that made the part."
    if step := _breaking_step(steps):
        cure = f"The step '{step.label}' broke it. Edit or suppress it, or study the step before it."
    return InputError(f"{name} is not a valid solid, and healing did not mend it.{fault} {cure}")


def _breaking_step(steps: Sequence[Step]) -> Step | None:
    broken = list(takewhile(lambda step: not is_valid(read_brep(step.shape)), reversed(steps)))
    return broken[-1] if broken else None


def _open(name: str, sewing: BRepBuilderAPI_Sewing) -> InputError:
    edges = [sewing.FreeEdge(number) for number in range(1, sewing.NbFreeEdges() + 1)]
    edges = [edge for edge in edges if not BRep_Tool.Degenerated(edge)]
    where = (
        f" It is open along {len(edges)} edges, one of them at {_place(point_on(edges[0]))}." if edges else ""
    )
    return InputError(
        f"{name} has no solid, and its faces cannot be sewn into one.{where} "
        "Close the gaps or give it a thickness, or export it again as a solid."
    )


def _place(point: Iterable[float]) -> str:
    return f"({', '.join(f'{np.round(coordinate, 3) + 0:g}' for coordinate in point)})"
