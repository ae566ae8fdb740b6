"""Changes that leave the shape as it is, and make its features easier to see and to remove."""

import contextlib
from collections.abc import Iterator

import numpy as np
from OCC.Core.GeomAbs import GeomAbs_Plane
from OCC.Core.TopAbs import TopAbs_EDGE

from ..shapes.brep import explore
from ..shapes.curves import Failure
from ..shapes.graph import Graph
from ..shapes.topology import faces_within, plane_through
from ..shapes.validity import is_valid
from .change import Change
from .surgery import Surgery


def true_planes(graph: Graph) -> Iterator[Change]:
    """A plane that is stored as a spline ends at the face's edges, so it could not be extended."""
    for number, face in graph.faces.items():
        if face.surface.GetType() != GeomAbs_Plane and face.is_flat:
            plane = plane_through(face.inner_point, face.normal(face.inner_uv))
            found = faces_within(plane, explore(face.shape, TopAbs_EDGE))
            if len(found) == 1 and is_valid(found[0]):
                yield Change(frozenset(), {frozenset({number}): found[0]})


def whole_faces(graph: Graph) -> Iterator[Change]:
    """Joins the faces into which one surface was split, unless they go right around it."""
    for group in graph.groups(graph.faces, graph.is_flush):
        faces = [graph.faces[face] for face in group]
        if len(faces) == 1:
            continue
        turns = sum(np.ptp(f.uv_box, axis=0) / np.where(f.periods, f.periods, np.inf) for f in faces)
        if np.max(turns) < 0.99:
            surgery = Surgery(graph, ())
            for face in group:
                for side in graph.sides(face):
                    if (other := graph.across(side)[0]) in group:
                        surgery.drop(side)
                        surgery.merge(face, other)
            with contextlib.suppress(Failure, RuntimeError):
                yield surgery.finish()
