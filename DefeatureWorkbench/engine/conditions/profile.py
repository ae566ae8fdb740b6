"""The developed profile of a flow through an inlet.

An even speed would jump to rest at the walls, which takes infinite energy: no mesh would converge.
"""

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCC.Core.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats
from ..fem.assembly import volume_load
from ..fem.basis import gradient_basis
from ..fem.element import FINE
from ..fem.locate import Locator
from ..geometry.domain import Domain
from ..geometry.shapes.brep import boundary_pieces, measure
from ..meshing.frame import Frame
from ..meshing.mesher import mesh_domain
from ..meshing.sizing import Sizing
from ..physics.heat import Heat
from ..solvers.direct import factorise, restrict
from .terms import Profile


def developed_profile(inlet: TopoDS_Shape, dimension: int) -> Profile | None:
    """The speed over the mean speed, or None unless the inlet is flat."""
    if dimension == 3:
        return _across_face(inlet) if BRepAdaptor_Surface(inlet).GetType() == GeomAbs_Plane else None
    curve = BRepAdaptor_Curve(inlet)
    if curve.GetType() != GeomAbs_Line:
        return None
    start, end = (np.array(curve.Value(at).Coord()) for at in (curve.FirstParameter(), curve.LastParameter()))

    def parabola(points: Floats) -> Floats:
        along = (points - start) @ (end - start) / np.sum((end - start) ** 2)
        return 6 * along * (1 - along)

    return parabola


def _across_face(face: TopoDS_Shape) -> Profile:
    """-Δw = 1 in the face, and w = 0 on its edges."""
    frame, area = Frame.of(face, 2), measure(face, 2)
    domain = Domain(face, (1,) * len(boundary_pieces(face, 2)))
    mesh = mesh_domain(domain, frame, Sizing(np.sqrt(area / 400))).mesh()[0]
    free = np.ones(len(mesh.points), dtype=bool)
    free[mesh.facet_nodes] = False
    load = volume_load(mesh, np.ones((len(mesh.interior(FINE)[1]), 1)), FINE)[:, 0]
    laplacian = Heat(2, conductivity=1).form().assemble(gradient_basis(mesh))
    speeds = factorise(restrict(laplacian, free)).apply(free * load)
    speeds *= area / (load @ speeds)
    locator = Locator(mesh)
    return lambda points: np.maximum(locator.places(frame.from_space(points)).values(speeds), 0)
