"""Caps: the small flat faces that close a round or a chamfer where the rest of its chain has come off."""

from collections.abc import Sequence

import numpy as np
from OCC.Core.TopoDS import TopoDS_Vertex

from ..shapes.brep import point_on
from ..shapes.curves import APART, Failure, common_edge, meeting, new_vertex, position
from ..shapes.face import Face, cross, unit
from ..shapes.graph import Side
from ..shapes.topology import plane_through
from .surgery import Surgery


def cap(surgery: Surgery, section: Sequence[Side], first: Side, last: Side) -> TopoDS_Vertex:
    """Fills the corner between a strip's cross-section and its two supports, and gives the corner's vertex.

    The strip's own sides run along the bank `first`, over the section, and back along the bank `last`.
    """
    graph, tolerance = surgery.graph, surgery.tolerance
    start, end = graph.vertices[graph.ends(first)[1]], graph.vertices[graph.ends(last)[0]]
    (before, near), (after, far) = graph.across(first), graph.across(last)
    points = np.array([point_on(side.shape, share / 8) for side in section for share in range(9)])
    origin, chord = position(start), position(end) - position(start)
    tip = meeting(points.mean(axis=0), [near.face, far.face], (), tolerance)
    normal = unit(cross(chord, tip - origin))
    if np.abs((points - origin) @ normal).max() > graph.tolerance:  # a mitre is askew
        bulge = max((cross(chord, point - origin) for point in points), key=lambda each: each @ each)
        normal = unit(bulge) * np.sign(bulge @ normal)
    if np.linalg.norm(chord) < tolerance or normal @ normal < 0.5:
        raise Failure(APART)
    plane = Face(plane_through(origin, normal))
    corner = new_vertex(meeting(tip, [near.face, far.face, plane], (), tolerance))
    edges = [side.shape for side in section]
    for face, bank, ends, share in ((before, near, (corner, start), 1), (after, far, (end, corner), 0)):
        edge = common_edge([bank.face, plane], ends[0], (), ends[1], tolerance)
        surgery.add(face, edge.Reversed(), share, bank.uv_at(1 - share))
        edges.append(edge)
    surgery.add_cap(graph.across(section[0])[0], plane, edges)
    return corner
