"""A few numbers that any edit of a shape changes, and that saving it changes only by round-off.

BREP text will not do, since showing a shape adds to it. What the numbers mean is a file format.
"""

import hashlib
import math
import operator
import struct
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

_DIRECTIONS = 8
_CONFUSION = 1e-7  # mm; to OCCT, points that are closer than this are one


class Projections(tuple[float, ...]):
    """The vector of all a shape's coordinates, projected on a few fixed, pseudo-random directions.

    Each is scaled to move by less than a typical coordinate does, so round-off stays round-off however
    many vertices there are. One of n coordinates that moves by d moves each by about d / 2√n: that is
    1e-5 mm for 0.01 mm among 50,000 vertices. Two moves may cancel along one direction, but not along all.
    """

    def agree_with(self, others: Sequence[float]) -> bool:
        return all(abs(ours - theirs) <= _CONFUSION for ours, theirs in zip(self, others, strict=True))


@dataclass(frozen=True, eq=False)
class Measurements:
    """What is measured of a shape, where the user sees it, to tell later whether it is still the same."""

    coordinates: tuple[float, ...] = field(repr=False)  # x, y and z of each vertex in turn
    projections: Projections
    faces: int
    length: float
    area: float
    volume: float  # a bump and a dent may share all the rest


_measured: deque[tuple[Any, Measurements]] = deque(maxlen=4)  # the window asks after every change


def measurements_of(shape: Any) -> Measurements | None:
    """The measurements of a shape, or None if it is null."""
    if shape.isNull():
        return None
    for known, measurements in _measured:
        if known.isPartner(shape) and known.Placement == shape.Placement:
            return measurements
    coordinates = tuple(axis for vertex in shape.Vertexes for axis in vertex.Point)
    volume = shape.Volume if shape.countElement("Solid") else 0.0
    measurements = Measurements(
        coordinates, project(coordinates), shape.countElement("Face"), shape.Length, shape.Area, volume
    )
    _measured.append((shape, measurements))
    return measurements


def project(coordinates: Sequence[float]) -> Projections:
    count = len(coordinates)
    scale = 2**15 * math.sqrt(count or 1)
    return Projections(
        math.fsum(map(operator.mul, _weights(direction, count), coordinates)) / scale
        for direction in range(_DIRECTIONS)
    )


def _weights(direction: int, count: int) -> tuple[int, ...]:
    """Signed numbers of 16 bits. Unlike a random generator's, a hash's are the same in every Python."""
    return struct.unpack(f"<{count}h", hashlib.shake_128(bytes([direction])).digest(2 * count))
