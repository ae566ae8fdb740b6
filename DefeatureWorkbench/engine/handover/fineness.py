"""Which faces of a handed-off shape need small cells, and fences that keep those cells near them.

FEM gives a face's size to its vertices, from where gmsh spreads it along edges and across faces. One
small fillet can so fill a shaft with cells. An edge near the fillet, with large cells, stops that.
"""

import contextlib
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.BRepLProp import BRepLProp_CLProps
from OCC.Core.TopAbs import TopAbs_EDGE
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import ComputationError
from ...model.handover import FineFaces
from ..geometry.domain import Imprinted
from ..geometry.shapes.brep import compound, explore, measure
from ..geometry.shapes.face import Face
from ..geometry.shapes.moments import Moments
from ..geometry.subsets.footprints import fenced
from ..meshing.box import Box, eigenvectors
from ..meshing.frame import Frame
from .faces import outer_faces

FINE_PER_TURN = 24
FINE_ALONG = {2: 16, 3: 10}  # cells along a flat feature
MOST_ALONG = 400  # cells along one edge
MOST_FENCES = 16
MARGINS = (0.7, 1.0, 0.5)  # between a feature and its fence, in large cells: the first that leaves no sliver


@dataclass(frozen=True)
class Wishes:
    """What FEM's mesh is to resolve."""

    size: float  # of its largest cells
    walls: Mapping[int, frozenset[int]]  # the full part's faces of each feature that is to be resolved
    fineness: float  # of their cells: 1 for a stress
    pushed: Collection[int]  # the features whose footprints have a force
    uneven: frozenset[int] = frozenset()  # the full part's faces that have a force on each of their pieces

    def fine_faces(self, imprinted: Imprinted) -> list[FineFaces]:
        found = (*self._at_features(imprinted), *self._at_forces(imprinted))
        return [each for each in found if each.size < self.size]

    def _at_features(self, imprinted: Imprinted) -> Iterator[FineFaces]:
        dimension = imprinted.dimension
        for feature, walls in self.walls.items():
            faces = [face for face, origin in enumerate(imprinted.domain.origins, 1) if origin in walls]
            if pieces := [imprinted.faces[face - 1] for face in faces]:
                radius = min(Face(each).radius if dimension == 3 else _radius(each) for each in pieces)
                flat = imprinted.area(faces) ** (1 / (dimension - 1)) / FINE_ALONG[dimension]
                size = _around(radius) if radius < math.inf else flat
                yield _fine(feature, faces, pieces, size / self.fineness)

    def _at_forces(self, imprinted: Imprinted) -> Iterator[FineFaces]:
        """FEM gives a force to flat facets. On a disc with twelve cells around it, 1.1 % of that is lost."""
        loaded = {feature: imprinted.footprint(feature) for feature in sorted(self.pushed)}
        loaded |= {0: outer_faces(imprinted, self.uneven)}
        for feature, faces in loaded.items():
            pieces = [imprinted.faces[face - 1] for face in faces]
            radius = min(map(_radius, explore(compound(pieces), TopAbs_EDGE)), default=math.inf)
            if radius < math.inf:
                # A tight corner of a wide footprint cuts off little of it.
                yield _fine(feature, faces, pieces, _around(max(radius, imprinted.area(faces) ** 0.5 / 8)))


def with_fences(imprinted: Imprinted, wishes: Wishes) -> Imprinted:
    """Around the features with the most cells. One that the kernel cannot draw is left out."""
    fine = [each for each in wishes.fine_faces(imprinted) if each.size < wishes.size / 2]
    fine.sort(key=lambda each: -imprinted.area(each.faces) / each.size**2)
    for feature in [each.feature for each in fine[:MOST_FENCES]]:
        # Each fence numbers the faces anew.
        own = next((each for each in wishes.fine_faces(imprinted) if each.feature == feature), None)
        if own is not None:
            imprinted = _with_fence(imprinted, own, wishes.size)
    return imprinted


def _with_fence(imprinted: Imprinted, fine: FineFaces, size: float) -> Imprinted:
    wall = compound(imprinted.faces[face - 1] for face in fine.faces)
    space = Frame.of(wall, 3)
    box = Box.around_shape(wall, eigenvectors(Moments.of(wall, 2).inertia), space)
    for margin in MARGINS:
        with contextlib.suppress(ComputationError):
            return fenced(imprinted, fine.faces, box.grown(margin * size).shape(space), fine.size)
    return imprinted


def _around(radius: float) -> float:
    return 2 * math.pi * radius / FINE_PER_TURN


def _fine(feature: int, faces: Sequence[int], pieces: Sequence[TopoDS_Shape], size: float) -> FineFaces:
    longest = max(measure(edge, 1) for edge in explore(compound(pieces), TopAbs_EDGE))
    return FineFaces(feature, tuple(faces), max(size, longest / MOST_ALONG))


def _radius(edge: TopoDS_Shape) -> float:
    """Of its curvature, half-way along."""
    if BRep_Tool.Degenerated(edge):
        return math.inf
    curve = BRepAdaptor_Curve(edge)
    middle = (curve.FirstParameter() + curve.LastParameter()) / 2
    curvature = BRepLProp_CLProps(curve, middle, 2, 1e-7).Curvature()
    return 1 / curvature if curvature > 1e-9 else math.inf
