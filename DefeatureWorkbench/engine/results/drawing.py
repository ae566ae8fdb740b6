"""The part with its features as triangles and lines, for a window to show before any solve."""

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.GeomAbs import GeomAbs_Line
from OCC.Core.TopAbs import TopAbs_EDGE
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import ComputationError
from ...model.sketch import Drawing, Sketch
from ..arrays import Floats
from ..geometry.domain import Layout
from ..geometry.shapes.brep import Numbering, boundary_pieces, explore, points_on
from ..meshing.skin import tessellated

POINTS_ON_A_CURVE = 37  # as many as its faces have


def first_sketch(layout: Layout) -> Sketch | None:
    """None if a face has no triangles."""
    try:
        drawing = _drawing(layout)
    except ComputationError:
        return None
    return Sketch(drawing, tuple(body.feature.id for body in layout.bodies if body.feature.state == "kept"))


def _drawing(layout: Layout) -> Drawing:
    is_planar, edges = layout.dimension == 2, Numbering(layout.full, TopAbs_EDGE)
    owners = {wall: body.feature.id for body in layout.bodies for wall in body.walls}
    pieces = boundary_pieces(layout.full, layout.dimension)
    edge_owners = {
        edges.number(edge): owner
        for wall, owner in owners.items()
        for edge in explore(pieces[wall - 1], TopAbs_EDGE)
    }
    faces = tessellated(layout.full)
    corners, of_faces = (
        np.concatenate(faces),
        np.arange(1, len(faces) + 1).repeat([len(each) for each in faces]),
    )
    # Faces share no points, so that each is shaded by itself.
    labelled = np.column_stack([corners.reshape(-1, 3), of_faces.repeat(3)])
    points, triangles = np.unique(labelled, axis=0, return_inverse=True)
    curves = {number: _along(edge) for number, edge in enumerate(edges, 1) if not BRep_Tool.Degenerated(edge)}
    of_edges = np.repeat(list(curves), [len(each) for each in curves.values()])
    starts = np.flatnonzero(of_edges[:-1] == of_edges[1:])
    return Drawing(
        tuple(map(tuple, np.vstack([points[:, :3], *curves.values()]).tolist())),
        tuple(map(tuple, triangles.reshape(-1, 3).tolist())),
        tuple(0 if is_planar else owners.get(face, 0) for face in of_faces.tolist()),
        tuple((start, start + 1) for start in (len(points) + starts).tolist()),
        tuple(edge_owners.get(edge, 0) for edge in of_edges[starts].tolist()),
        is_planar,
    )


def _along(edge: TopoDS_Shape) -> Floats:
    return points_on(edge, 2 if BRepAdaptor_Curve(edge).GetType() == GeomAbs_Line else POINTS_ON_A_CURVE)
