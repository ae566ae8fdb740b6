"""The shape that FEM gets: the simplified part, or a thin solid where FEM cannot take a planar one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import FreeCAD
import numpy as np

THINNEST, THICKEST = 0.25, 2.0  # of a thin solid, in cells: one is not to lock, the other to stay small


@dataclass(frozen=True)
class HandedBody:
    """A shape for FEM, and where the pieces of the engine's shape are on it."""

    shape: Any
    kind: str  # of the pieces that take conditions: Face, or Edge
    numbers: tuple[int, ...]  # its own number for each of the engine's pieces
    areas: tuple[float, ...]  # of those; an edge's is its length times the depth
    depth: float = 1.0  # the thickness that FEM has for a planar part
    axis: int | None = None  # the global axis that a planar part is normal to, if any
    flats: tuple[str, ...] = ()  # of a thin solid: the face in the part's plane, and the one opposite
    rise: Any = None  # the vector from the first of those to the second
    members: tuple[int, ...] = (1,)  # for each solid: its number in the user's part
    bonded: str = ""  # BREP text: the shape as it was solved, if its solids have been parted since

    @property
    def is_planar(self) -> bool:
        return self.kind == "Edge"

    def names(self, pieces: Sequence[int]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(f"{self.kind}{self.numbers[piece - 1]}" for piece in pieces))

    def solids(self, members: Collection[int]) -> tuple[str, ...]:
        """This body's names for these solids of the user's part. Empty if that is all of them."""
        found = [f"Solid{own}" for own, member in enumerate(self.members, 1) if member in members]
        return tuple(found) if len(found) < len(self.members) else ()

    def swept(self, element: Any) -> Any:
        """What it has for an edge or a vertex of the part: a thin solid has an edge for a vertex."""
        return element if self.rise is None else element.extrude(self.rise)

    def area(self, pieces: Sequence[int]) -> float:
        return sum(self.areas[piece - 1] for piece in pieces)


def solid_body(shape: Any, members: tuple[int, ...] = ()) -> HandedBody:
    """Several solids keep the faces that they share, so gmsh gives them one mesh."""
    solid = shape.Solids[0] if len(shape.Solids) == 1 else shape
    areas = tuple(face.Area for face in solid.Faces)
    return HandedBody(solid, "Face", _counted(areas), areas, members=members or _counted(solid.Solids))


def planar_body(shape: Any, thickness: float) -> HandedBody:
    """For a face that is parallel to XY. CalculiX finds the cells inside out unless it faces up."""
    face = shape.Faces[0]
    upward = face if face.normalAt(0, 0).z > 0 else face.reversed().Faces[0]
    lengths = (edge.Length for edge in face.Edges)
    return HandedBody(
        upward, "Edge", _counted(face.Edges), tuple(thickness * each for each in lengths), thickness, 2
    )


def thin_body(shape: Any, thickness: float, mesh_size: float) -> HandedBody:
    """The face as a solid, of its own thickness if a mesh of this size suits that."""
    face, depth = shape.Faces[0], min(max(thickness, THINNEST * mesh_size), THICKEST * mesh_size)
    rise = face.normalAt(0, 0) * depth
    solid = face.extrude(rise).Solids[0]
    marks = np.array([(*each.CenterOfMass, each.Area / depth) for each in solid.Faces])

    def number(centre: Any, area: float) -> int:
        return int(np.linalg.norm(marks - (*centre, area / depth), axis=1).argmin()) + 1

    areas = tuple(edge.Length * depth for edge in face.Edges)
    sides = (number(edge.CenterOfMass + rise / 2, area) for edge, area in zip(face.Edges, areas, strict=True))
    flats = (f"Face{number(face.CenterOfMass + shift, face.Area)}" for shift in (FreeCAD.Vector(), rise))
    return HandedBody(solid, "Face", tuple(sides), areas, depth, normal_axis(face), tuple(flats), rise)


def normal_axis(shape: Any) -> int | None:
    """The global axis that a planar shape is normal to, if any."""
    along = [abs(component) > 1 - 1e-12 for component in shape.Faces[0].normalAt(0, 0)]
    return along.index(True) if any(along) else None


def _counted(pieces: Sequence[Any]) -> tuple[int, ...]:
    return tuple(range(1, len(pieces) + 1))
