"""Which pieces of a boundary a selector such as x=0 or zmax names."""

from collections.abc import Iterable, Sequence
from typing import Any

from .selector import Extreme, Plane

Corners = Sequence[Sequence[float]]  # of a bounding box: the lowest, then the highest


def tight_boxes(pieces: Iterable[Any]) -> list[Corners]:
    """The bounding box of each of these faces or edges of FreeCAD's."""
    boxes = (piece.optimalBoundingBox(False, False) for piece in pieces)
    return [((box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)) for box in boxes]


def in_plane(selector: Plane | Extreme, boxes: Sequence[Corners]) -> list[int]:
    """The pieces' numbers, from 1. `boxes` has a tight box for each piece of the part."""
    ends = [[corner[axis] for box in boxes for corner in box] for axis in range(3)]
    slack = 1e-6 * max(max(each) - min(each) for each in ends)
    if isinstance(selector, Plane):
        offset = selector.offset
    else:
        offset = (min if selector.side == "min" else max)(ends[selector.axis])
    return [
        number
        for number, box in enumerate(boxes, 1)
        if all(abs(corner[selector.axis] - offset) <= slack for corner in box)
    ]
