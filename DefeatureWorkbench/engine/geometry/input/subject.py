"""The one solid or planar face to study, sewn and healed if need be."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_Sewing
from OCC.Core.GeomAbs import GeomAbs_Plane
from OCC.Core.ShapeFix import ShapeFix_Shape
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
from ..shapes.validity import is_valid

_GAPS = (1e-7, 1e-5, 1e-4, 1e-3)  # that sewing and healing may close, as shares of the part's size
_SAME_AREA = 0.002
_MOST_LISTED = 8


@dataclass(frozen=True)
class Interface:
    """A face in which two members are joined. It faces out of the one behind it."""

    face: TopoDS_Shape
    behind: int
    ahead: int


@dataclass(frozen=True)
class Subject:
    """The sound solid or planar face that is studied, and how its faces relate to the user's.

    An assembly has one solid for each of its separate bodies.
    """

    shape: TopoDS_Shape
    dimension: int
    warnings: tuple[str, ...] = ()
    part_faces: Mapping[int, tuple[int, ...]] | None = None  # see Layout
    is_fluid: bool = False
    members: tuple[Member, ...] = ()  # of an assembly
    interfaces: tuple[Interface, ...] = ()  # they share their edges with the shape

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


def subject_of(shape: TopoDS_Shape, name: str, steps: Sequence[Step] = ()) -> Subject:
    """Of a shape with one solid at most. `name` starts the messages, as in "The part"."""
    solids = list(Numbering(shape, TopAbs_SOLID))
    faces = [Face(face) for face in Numbering(solids[0] if solids else shape, TopAbs_FACE)]
    if not faces:
        raise InputError(f"{name} has no solid and no face. Model or import a part first.")
    if not solids and all(_is_in_plane_of(faces[0], face) for face in faces):
        return _planar(shape, name)
    seen = Numbering(shape, TopAbs_FACE)
    sheets = about_sheets(name, len(seen) - len(faces))
    if solids and is_valid(solids[0]) and measure(solids[0], 3) > 0:
        solid = without_internals(solids[0])
        return Subject(solid, 3, sheets, _renumbering(seen, Numbering(solid, TopAbs_FACE)))
    area = sum(face.area for face in faces)
    for gap in _GAPS:
        tolerance = gap * diagonal(shape)
        for solid in _repairs(solids[0] if solids else shape, tolerance, name):
            has_all_faces = abs(measure(solid, 2) - area) < _SAME_AREA * area
            if has_all_faces and measure(solid, 3) > 0 and is_valid(solid):
                done = (
                    "was not a valid solid, and has been healed" if solids else "has been sewn into a solid"
                )
                warning = (
                    f"{name} {done}, closing gaps of up to {tolerance:.1g} mm. Your own shape is unchanged."
                )
                return Subject(solid, 3, (warning, *sheets), _lying_on(shape, solid, tolerance))
    raise _unsound(name, faces, steps) if solids else _open(name, _sewing(shape, tolerance))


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
        yield from _fixed(shape, tolerance)
    sewing = _sewing(shape, tolerance)
    if not sewing.NbFreeEdges():
        solids = _fixed(solid_within(explore(sewing.SewedShape(), TopAbs_FACE)), tolerance)
        if len(solids) > 1:
            raise _several(name, solids)
        yield from solids


def _fixed(solid: TopoDS_Shape, tolerance: float) -> list[TopoDS_Shape]:
    fix = ShapeFix_Shape(BRepBuilderAPI_Copy(solid).Shape())
    fix.SetPrecision(tolerance / 10)
    fix.SetMaxTolerance(tolerance)
    try:
        fix.Perform()
    except RuntimeError:
        return []
    return explore(fix.Shape(), TopAbs_SOLID)


def _sewing(shape: TopoDS_Shape, tolerance: float) -> BRepBuilderAPI_Sewing:
    sewing = BRepBuilderAPI_Sewing(tolerance)
    for face in Numbering(BRepBuilderAPI_Copy(shape).Shape(), TopAbs_FACE):
        sewing.Add(face)
    sewing.Perform()
    return sewing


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


def _unsound(name: str, faces: list[Face], steps: Sequence[Step]) -> InputError:
    faulty = [f"Face{number}" for number, face in enumerate(faces, 1) if not is_valid(face.shape)]
    where = f" The fault is in {', '.join(faulty[:_MOST_LISTED])}." if faulty else ""
    broken = list(takewhile(lambda step: not is_valid(read_brep(step.shape)), reversed(steps)))
    cure = "Find the fault with Part > Check geometry, and mend it in the program that made the part."
    if broken:
        cure = f"The step '{broken[-1].label}' broke it. Edit or suppress it, or study the step before it."
    return InputError(f"{name} is not a valid solid, and healing did not mend it.{where} {cure}")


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
