"""Cut a domain down to a box."""

from itertools import product

import numpy as np
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Common
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCC.Core.gp import gp_Ax2, gp_Dir, gp_Pnt

from ....model.errors import ComputationError
from ...arrays import Floats, Mask
from ..differences.overlay import images, plane_normal
from ..domain import ClipBox, Domain
from ..origins import RIM
from ..shapes.brep import OF_DIMENSION, Numbering, boundary_pieces, bounds, measure, shape_list
from ..shapes.validity import is_valid


def may_meet(clip_box: ClipBox, boxes: Floats) -> Mask:
    """For each (low, high) pair of corners, False if that box is surely outside the clip box."""
    offsets, halves = boxes.mean(axis=1) - clip_box.centre, (boxes[:, 1] - boxes[:, 0]) / 2
    slopes = np.abs(clip_box.axes)
    along_clip = np.abs(offsets @ clip_box.axes.T) <= clip_box.half_sizes + halves @ slopes.T
    along_box = np.abs(offsets) <= halves + clip_box.half_sizes @ slopes
    return along_clip.all(axis=1) & along_box.all(axis=1)


def clip(domain: Domain, clip_box: ClipBox, dimension: int) -> Domain:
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
    common = BRepAlgoAPI_Common()
    common.SetArguments(shape_list([domain.shape]))
    common.SetTools(shape_list([BRepPrimAPI_MakeBox(frame, *(2 * halves).tolist()).Solid()]))
    common.SetNonDestructive(True)
    common.Build()
    most = 1.001 * np.prod(2 * np.sort(halves)[-dimension:])
    if not (common.IsDone() and 0 < measure(common.Shape(), dimension) <= most and is_valid(common.Shape())):
        raise ComputationError("The geometry kernel cannot cut a patch out of the part.")
    pieces = Numbering(common.Shape(), OF_DIMENSION[dimension - 1])
    origins = {
        pieces.number(image): origin
        for piece, origin in zip(boundary_pieces(domain.shape, dimension), domain.origins, strict=True)
        for image in images(common, piece)
    }
    return Domain(common.Shape(), tuple(origins.get(number, RIM) for number in range(1, len(pieces) + 1)))
