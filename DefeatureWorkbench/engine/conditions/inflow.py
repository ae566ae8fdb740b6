"""The developed profile of a flow through an inlet.

An even speed would jump to rest at the walls, which takes infinite energy: no mesh would converge.
"""

from collections.abc import Callable

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCC.Core.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats
from ..fem.assembly import stiffness
from ..fem.element import FINE
from ..fem.locate import Locator
from ..geometry.brep import boundary_pieces, measure
from ..geometry.domain import Domain
from ..meshing.frame import Frame
from ..meshing.mesher import mesh_domain
from ..meshing.sizing import Sizing
from ..solvers.direct import factorise, restrict

Profile = Callable[[Floats], Floats]  # from points in space to the speed there over the mean speed


def developed_profile(inlet: TopoDS_Shape, dimension: int) -> Profile | None:
    """None unless the inlet is flat."""
    if dimension == 3:
        return _across_face(inlet) if BRepAdaptor_Surface(inlet).GetType() == GeomAbs_Plane else None
    curve = BRepAdaptor_Curve(inlet)
    if curve.GetType() != GeomAbs_Line:
        return None
    start, end = (np.array(curve.Value(at).Coord()) for at in (curve.FirstParameter(), curve.LastParameter()))

    def parabola(points: Floats) -> Floats:
        along = (points - start) @ (end - start) / np.sum((end - start) ** 2)
        return np.asarray(6 * along * (1 - along))

    return parabola


def _across_face(face: TopoDS_Shape) -> Profile:
    """-Δw = 1 in the face, and w = 0 on its edges."""
    frame, area = Frame.of(face, 2), measure(face, 2)
    domain = Domain(face, (1,) * len(boundary_pieces(face, 2)))
    mesh = mesh_domain(domain, frame, Sizing(np.sqrt(area / 400))).mesh()[0]
    places, weights = mesh.interior(FINE)
    free = np.ones(len(mesh.points), dtype=bool)
    free[mesh.facet_nodes] = False
    load = places.load(weights)
    speeds = factorise(restrict(stiffness(mesh, lambda gradient: gradient, 1), free))(free * load)
    speeds *= area / (load @ speeds)
    locate = Locator(mesh)
    return lambda points: np.maximum(locate(frame.from_space(points)).values(speeds), 0)
