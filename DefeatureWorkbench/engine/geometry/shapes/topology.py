"""Put faces and solids together from parts that already share their boundaries."""

from collections import Counter
from collections.abc import Iterable, Sequence

from OCC.Core.BOPAlgo import BOPAlgo_BuilderFace, BOPAlgo_BuilderSolid
from OCC.Core.BRep import BRep_Builder
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCC.Core.gp import gp_Dir, gp_Pln, gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_FORWARD
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape, TopoDS_Shell, TopoDS_Solid

from ...arrays import Floats
from .brep import Numbering, compound, diagonal, explore, filled, shape_list, shapes_in
from .components import components


def faces_within(model: TopoDS_Face, edges: Iterable[TopoDS_Shape]) -> list[TopoDS_Face]:
    """The faces that the edges bound on the model's surface. All are oriented as the model is.

    There are none if the kernel fails.
    """
    forward = model.Orientation() == TopAbs_FORWARD
    builder = BOPAlgo_BuilderFace()
    builder.SetFace(model)
    builder.SetAvoidInternalShapes(True)
    builder.SetShapes(shape_list(edge if forward else edge.Reversed() for edge in edges))
    try:
        builder.Perform()
    except RuntimeError:
        return []
    return [face if forward else face.Reversed() for face in shapes_in(builder.Areas())]


def plane_through(point: Floats, normal: Floats) -> TopoDS_Face:
    """A face with no edges."""
    return BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(*point), gp_Dir(*normal))).Face()


def solid_within(faces: Sequence[TopoDS_Face]) -> TopoDS_Solid:
    """The solid that the outward faces bound: an outer shell, then one for each cavity."""
    edges = Numbering(compound(faces), TopAbs_EDGE)
    links = {i: [edges.number(edge) for edge in explore(face, TopAbs_EDGE)] for i, face in enumerate(faces)}
    shells = [shell_of(faces[i] for i in group) for group in components(links)]
    if len(shells) > 1:
        shells.sort(key=diagonal, reverse=True)
    solid = TopoDS_Solid()
    BRep_Builder().MakeSolid(solid)
    return filled(solid, shells)


def solids_within(faces: Sequence[TopoDS_Face]) -> list[TopoDS_Solid]:
    """The same for faces that may bound several solids. There are none if the kernel loses a face."""
    whole = solid_within(faces)
    if whole.NbChildren() == 1 and not is_pinched(whole):
        return [whole]
    builder = BOPAlgo_BuilderSolid()
    builder.SetShapes(shape_list(faces))
    builder.SetAvoidInternalShapes(True)
    builder.Perform()
    solids = shapes_in(builder.Areas())
    return solids if len(explore(compound(solids), TopAbs_FACE)) == len(faces) else []


def is_pinched(solid: TopoDS_Shape) -> bool:
    """Whether it touches itself along an edge."""
    edges = Numbering(solid, TopAbs_EDGE)
    return max(Counter(map(edges.number, explore(solid, TopAbs_EDGE))).values()) > 2


def inner_faces(shape: TopoDS_Shape) -> list[TopoDS_Face]:
    """Those that two of its solids share."""
    faces = Numbering(shape, TopAbs_FACE)
    uses = Counter(map(faces.number, explore(shape, TopAbs_FACE)))
    return [faces[number] for number, count in uses.items() if count > 1]


def shell_of(faces: Iterable[TopoDS_Face]) -> TopoDS_Shell:
    shell = TopoDS_Shell()
    BRep_Builder().MakeShell(shell)
    filled(shell, faces).Closed(True)
    return shell
