"""Cut a domain down to a box."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Common
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCC.Core.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import ComputationError
from ...arrays import Floats, Mask
from ..differences.overlay import images, plane_normal
from ..domain import ClipBox, Domain
from ..origins import RIM
from ..shapes.brep import OF_DIMENSION, Numbering, bounds, compound, explore, measure, shape_list
from ..shapes.components import components
from ..shapes.validity import is_valid

_FAILED = "The geometry kernel cannot cut a patch out of the part."


def may_meet(clip_box: ClipBox, boxes: Floats) -> Mask:
    """For each (low, high) pair of corners, False if that box is surely outside the clip box."""
    offsets, halves = boxes.mean(axis=1) - clip_box.centre, (boxes[:, 1] - boxes[:, 0]) / 2
    slopes = np.abs(clip_box.axes)
    along_clip = np.abs(offsets @ clip_box.axes.T) <= clip_box.half_sizes + halves @ slopes.T
    along_box = np.abs(offsets) <= halves + clip_box.half_sizes @ slopes
    return along_clip.all(axis=1) & along_box.all(axis=1)


def clip(domain: Domain, clip_box: ClipBox, dimension: int) -> Domain:
    """Separate bodies are cut one by one, since the kernel would join those that touch."""
    halves = clip_box.half_sizes
    if dimension == 2:
        across = np.abs(clip_box.axes @ plane_normal(domain.shape).Coord()) > 0.9
        halves = np.where(across, halves.max(), halves)
    corners = np.array(list(product(*bounds(domain.shape).T)))
    if (np.abs((corners - clip_box.centre) @ clip_box.axes.T) <= halves).all():
        return domain
    corner = clip_box.centre - halves @ clip_box.axes
    frame = gp_Ax2(
        gp_Pnt(*corner.tolist()), gp_Dir(*clip_box.axes[2].tolist()), gp_Dir(*clip_box.axes[0].tolist())
    )
    bodies = _bodies(domain) if domain.regions else [domain.shape]
    cuts = [_cut(body, BRepPrimAPI_MakeBox(frame, *(2 * halves).tolist()).Solid()) for body in bodies]
    if not all(cut.IsDone() for cut in cuts):
        raise ComputationError(_FAILED)
    shape = cuts[0].Shape() if len(cuts) == 1 else compound(cut.Shape() for cut in cuts)
    most = 1.001 * len(cuts) * np.prod(2 * np.sort(halves)[-dimension:])
    if not (0 < measure(shape, dimension) <= most and is_valid(shape)):
        raise ComputationError(_FAILED)

    def inherited(kind: TopAbs_ShapeEnum, values: Sequence[int], default: int) -> tuple[int, ...]:
        old, new = Numbering(domain.shape, kind), Numbering(shape, kind)
        found = {
            new.number(image): values[old.number(each) - 1]
            for body, cut in zip(bodies, cuts, strict=True)
            for each in Numbering(body, kind)
            for image in images(cut, each)
        }
        return tuple(found.get(number, default) for number in range(1, len(new) + 1))

    regions = inherited(TopAbs_SOLID, domain.regions, 0) if domain.regions else ()
    return Domain(shape, inherited(OF_DIMENSION[dimension - 1], domain.origins, RIM), regions)


def _bodies(domain: Domain) -> list[TopoDS_Shape]:
    """Its solids, in sets that hang together."""
    solids, faces = Numbering(domain.shape, TopAbs_SOLID), Numbering(domain.shape, TopAbs_FACE)
    links = {
        n: [faces.number(face) for face in explore(solid, TopAbs_FACE)] for n, solid in enumerate(solids, 1)
    }
    return [compound(solids[number] for number in group) for group in components(links)]


def _cut(body: TopoDS_Shape, box: TopoDS_Shape) -> BRepAlgoAPI_Common:
    common = BRepAlgoAPI_Common()
    common.SetArguments(shape_list([body]))
    common.SetTools(shape_list([box]))
    common.SetNonDestructive(True)
    common.Build()
    return common
