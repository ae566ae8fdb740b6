"""Finds faces, edges and vertices of one shape again on another, by where they are."""

from typing import Any

import Part

NEAR = 1e-6  # of a shape's size
SLIVER = 1e-3  # the share of a face that round-off may lay over another


def elements_on(original: Any, shape: Any) -> list[str]:
    """The names of the shape's edges or vertices that make up this one. Empty unless they cover it."""
    slack = NEAR * shape.BoundBox.DiagonalLength + original.getTolerance(1)
    if original.ShapeType == "Vertex":
        found = (n for n, each in enumerate(shape.Vertexes, 1) if each.Point.isEqual(original.Point, slack))
        return [f"Vertex{number}" for number in found][:1]
    edges: dict[int, Any] = {}
    for number, edge in enumerate(shape.Edges, 1):
        is_on = not edge.Degenerated and _may_meet(edge, original, slack) and _lies_on(edge, original, slack)
        # Solids in contact each have the edge, and FEM finds the nodes of both by either.
        if is_on and not any(_lies_on(edge, other, slack) for other in edges.values()):
            edges[number] = edge
    is_covered = sum(edge.Length for edge in edges.values()) > (1 - SLIVER) * original.Length
    return [f"Edge{number}" for number in edges] if is_covered else []


def faces_on(original: Any, shape: Any, gap: float = 0.0) -> list[int]:
    """The numbers of the shape's faces that overlap this one, with the material on the same side."""
    return [number for number, face in enumerate(shape.Faces, 1) if overlap(face, original, gap) > 0]


def overlap(face: Any, other: Any, gap: float = 0.0) -> int:
    """1 if two faces overlap with their normals alike, -1 if with their normals opposed, and else 0."""
    slack = gap + NEAR * other.BoundBox.DiagonalLength
    if not _may_meet(face, other, slack):
        return 0
    common = face.common((other,), slack)
    if common.Area <= SLIVER * min(face.Area, other.Area):
        return 0
    u_low, u_high, v_low, v_high = common.Faces[0].ParameterRange
    point = common.Faces[0].valueAt((u_low + u_high) / 2, (v_low + v_high) / 2)
    one, two = (each.normalAt(*each.Surface.parameter(point)) for each in (face, other))
    return 1 if one.dot(two) > 0 else -1


def owners(shape: Any) -> list[list[int]]:
    """For each face, the solids that have it, counted from 0. Two have a face where they are joined."""
    numbers = {face.hashCode(): number for number, face in enumerate(shape.Faces)}
    found: list[list[int]] = [[] for _ in shape.Faces]
    for number, solid in enumerate(shape.Solids):
        for face in solid.Faces:
            found[numbers[face.hashCode()]].append(number)
    return found


def _may_meet(one: Any, other: Any, slack: float) -> bool:
    box = one.BoundBox
    box.enlarge(slack + 0.05 * box.DiagonalLength)  # that of a shape on show is its facets', and too small
    return bool(box.intersect(other.BoundBox))


def _lies_on(edge: Any, other: Any, slack: float) -> bool:
    return all(Part.Vertex(point).distToShape(other)[0] <= slack for point in edge.discretize(4))
