"""Spares the kernel the slow projection of splines onto a surface that they are known to lie on."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.GeomAbs import GeomAbs_Circle, GeomAbs_Plane, GeomAbs_Torus
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE
from OCC.Core.TopoDS import TopoDS_Shape

from .brep import explore
from .face import Face

_PROBES = np.array([(0.0, 0.0), (1.0, 0.5), (2.5, -1.0), (4.0, 1.3)])
_SLACK = 1e-6


def lend_pcurves(full: TopoDS_Shape, simplified: TopoDS_Shape) -> None:
    """An earlier step has its own copy of each surface. The full shape's edges get their curves on it."""
    hosts = defaultdict(list)
    for key, host in _curved_faces(simplified):
        hosts[key].append(host)
    for key, face in _curved_faces(full):
        for host in hosts[key]:
            (low, high), (least, most) = face.uv_box, host.uv_box
            if (low > least - _SLACK).all() and (high < most + _SLACK).all():
                for edge in explore(face.shape, TopAbs_EDGE):
                    is_plain = (
                        BRep_Tool.Degenerated(edge) or BRepAdaptor_Curve(edge).GetType() <= GeomAbs_Circle
                    )
                    if not (is_plain or BRep_Tool.IsClosed(edge, face.shape)):
                        pcurve, *_ = BRep_Tool.CurveOnSurface(edge, face.shape)
                        BRep_Builder().UpdateEdge(edge, pcurve, host.shape, 0.0)


def _curved_faces(shape: TopoDS_Shape) -> Iterator[tuple[Hashable, Face]]:
    """Those that are known by a formula, with a key that tells their surface and its parameters."""
    for face in map(Face, explore(shape, TopAbs_FACE)):
        if GeomAbs_Plane < (kind := face.surface.GetType()) <= GeomAbs_Torus:
            yield (kind, *np.round([face.point(uv) for uv in _PROBES], 8).ravel()), face
