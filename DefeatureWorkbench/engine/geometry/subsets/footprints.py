"""Divides the faces of a shape for FEM, which knows only whole faces. Its volume stays as it is."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Section, BRepAlgoAPI_Splitter
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCC.Core.gp import gp_Dir, gp_Pln, gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_INTERNAL, TopAbs_SHELL, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import ComputationError
from ...arrays import Floats
from ..differences.overlay import images
from ..domain import Domain, Imprinted
from ..shapes.brep import OF_DIMENSION, Numbering, compound, explore, measure, shape_list
from ..shapes.moments import Moments
from ..shapes.validity import is_as_sound


def halved(imprinted: Imprinted, axes: Mapping[int, Floats]) -> Imprinted:
    """With each of these faces cut in two, so that forces on its halves can turn it about its axis."""
    cuts = []
    for face, axis in axes.items():
        plane = _across(imprinted.moments(face), axis)
        cuts += _section(imprinted.faces[face - 1], plane, imprinted.dimension)
    return cut_along(imprinted, cuts)


def fenced(imprinted: Imprinted, faces: Collection[int], box: TopoDS_Shape, shortest: float) -> Imprinted:
    """With the faces around these cut where they leave a box. It is refused if an edge gets too short."""
    corners = Numbering(compound(imprinted.faces[face - 1] for face in faces), TopAbs_VERTEX)
    around = [
        each
        for face, each in enumerate(imprinted.faces, 1)
        if face not in faces and any(corner in corners for corner in explore(each, TopAbs_VERTEX))
    ]
    cuts = _section(compound(around), explore(box, TopAbs_SHELL)[0], imprinted.dimension)
    if not cuts:
        return imprinted
    divided, old = cut_along(imprinted, cuts), Numbering(imprinted.domain.shape, TopAbs_EDGE)
    new = (edge for edge in Numbering(divided.domain.shape, TopAbs_EDGE) if edge not in old)
    if any(0 < measure(edge, 1) < shortest for edge in new):
        raise ComputationError("The fence leaves a sliver.")
    return divided


def _across(moments: Moments, axis: Floats) -> TopoDS_Shape:
    """The plane through a face's centroid that gives its halves the longest arm about an axis."""
    normal_to_axis = np.eye(3) - np.outer(axis, axis) / (axis @ axis)
    spread = np.trace(moments.inertia) / 2 * np.eye(3) - moments.inertia
    arm = np.linalg.eigh(normal_to_axis @ spread @ normal_to_axis)[1][:, -1]
    return BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(*moments.centre), gp_Dir(*arm))).Face()


def _section(faces: TopoDS_Shape, tool: TopoDS_Shape, dimension: int) -> list[TopoDS_Shape]:
    """The lines along which a tool cuts some faces; on edges, points."""
    section = BRepAlgoAPI_Section(faces, tool, False)
    section.SetNonDestructive(True)
    section.Approximation(True)
    section.Build()
    return explore(section.Shape(), OF_DIMENSION[dimension - 2]) if section.IsDone() else []


def cut_along(imprinted: Imprinted, cuts: Sequence[TopoDS_Shape]) -> Imprinted:
    """With its faces divided along lines that lie on them. In a planar part the cuts are points."""
    domain, dimension = imprinted.domain, imprinted.dimension
    splitter = BRepAlgoAPI_Splitter()
    splitter.SetArguments(shape_list([domain.shape]))
    splitter.SetTools(shape_list(cuts))
    splitter.SetNonDestructive(True)  # other subsets share these faces
    splitter.Build()
    shapes = explore(splitter.Shape(), OF_DIMENSION[dimension]) if splitter.IsDone() else []
    solids = Numbering(domain.shape, OF_DIMENSION[dimension])
    if len(shapes) != len(solids):
        raise ComputationError("The faces cannot be divided.")
    shape = compound(images(splitter, solid)[0] for solid in solids) if domain.regions else shapes[0]
    if not is_as_sound(shape, domain.shape) or _loose_edges(shape) > _loose_edges(domain.shape):
        raise ComputationError("The faces cannot be divided.")
    numbers = Numbering(shape, OF_DIMENSION[dimension - 1])
    parents = {
        numbers.number(new): old for old, face in enumerate(imprinted.faces) for new in images(splitter, face)
    }
    order = [parents[number] for number in range(1, len(numbers) + 1)]
    divided = Domain(shape, tuple(domain.origins[old] for old in order), domain.regions)
    return Imprinted(divided, tuple(imprinted.owners[old] for old in order), dimension)


def _loose_edges(shape: TopoDS_Shape) -> int:
    """How many lie inside a face or a solid, and divide nothing."""
    return sum(edge.Orientation() == TopAbs_INTERNAL for edge in explore(shape, TopAbs_EDGE))
