"""Cut a domain down to a box."""

from itertools import product

import numpy as np
from numpy.typing import NDArray
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Common
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCC.Core.gp import gp_Ax2, gp_Dir, gp_Pnt

from ...model.errors import ComputationError
from .brep import OF_DIMENSION, Numbering, boundary_pieces, bounds, measure, shape_list
from .domain import RIM, Domain, Region
from .overlay import images, plane_normal
from .validity import is_valid


def may_meet(region: Region, boxes: NDArray[np.float64]) -> NDArray[np.bool_]:
    """For each (low, high) pair of corners, False if that box is surely outside the region."""
    offsets, halves = boxes.mean(axis=1) - region.centre, (boxes[:, 1] - boxes[:, 0]) / 2
    slopes = np.abs(region.axes)
    along_region = np.abs(offsets @ region.axes.T) <= region.half_sizes + halves @ slopes.T
    along_box = np.abs(offsets) <= halves + region.half_sizes @ slopes
    return along_region.all(axis=1) & along_box.all(axis=1)


def clip(domain: Domain, region: Region, dimension: int) -> Domain:
    halves = region.half_sizes
    if dimension == 2:
        across = np.abs(region.axes @ plane_normal(domain.shape).Coord()) > 0.9
        halves = np.where(across, halves.max(), halves)
    corners = np.array(list(product(*bounds(domain.shape).T)))
    if (np.abs((corners - region.centre) @ region.axes.T) <= halves).all():
        return domain
    corner = region.centre - halves @ region.axes
    frame = gp_Ax2(
        gp_Pnt(*corner.tolist()), gp_Dir(*region.axes[2].tolist()), gp_Dir(*region.axes[0].tolist())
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
