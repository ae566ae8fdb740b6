"""Faces that are copies of one another, by geometry alone: a part may have no history and no result."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable
from typing import Any

import Part

_DIGITS = 4
_WHOLE_TURN = 0.95 * math.tau


class LikeFaces:
    """A shape's faces, or a planar one's edges, in units: a hole's wall may be several faces."""

    def __init__(self, shape: Any, kind: str) -> None:
        pieces = shape.Faces if kind == "Face" else shape.Edges
        self._pieces = {f"{kind}{number}": piece for number, piece in enumerate(pieces, 1)}
        self._cylinders = {name: _cylinder_of(piece) for name, piece in self._pieces.items()}
        self._outlines = {name: self._outline(name) for name in self._pieces}
        self._sharing = defaultdict(set)  # the names of the pieces at each edge, or at each vertex
        for name in self._pieces:
            for border in self._borders(name):
                self._sharing[border].add(name)

    def more_like(self, names: Collection[str]) -> list[list[str]]:
        """The units to have in all: copies that open on the same faces, or if those are in, all copies."""
        chosen = {self._unit(name) for name in names if name in self._pieces}
        hosts: dict[Hashable, set[str]] = defaultdict(set)  # of the chosen units, by their marks
        for unit in chosen:
            hosts[self._mark(unit)] |= self._hosts(unit)
        outlines = {self._outlines[name] for unit in chosen for name in unit}
        units = {self._unit(name) for name, outline in self._outlines.items() if outline in outlines}
        copies = {unit: mark for unit in units if (mark := self._mark(unit)) in hosts}
        near = [unit for unit, mark in copies.items() if hosts[mark] & self._hosts(unit)]
        found = next(
            (each for each in ({*near, *chosen}, set(copies)) if set().union(*each) - set(names)), ()
        )
        return sorted(map(sorted, found))

    def _outline(self, name: str) -> Hashable:
        """What is quick to tell of a piece, and the same on its copies."""
        piece = self._pieces[name]
        if (cylinder := self._cylinders[name]) is not None:
            return _rounded(cylinder.Radius), piece.ShapeType == "Face" and _is_bore(piece)
        return len(piece.Edges), _rounded(piece.Length)

    def _mark(self, unit: frozenset[str]) -> Hashable:
        """Holes of one diameter are alike, however deep. Other faces must have one size too."""
        pieces, first = [self._pieces[name] for name in unit], min(unit)
        turn = sum(piece.ParameterRange[1] - piece.ParameterRange[0] for piece in pieces)
        if self._cylinders[first] is not None and turn > _WHOLE_TURN:
            return self._outlines[first]
        return self._outlines[first], _rounded(sum(piece.Area or piece.Length for piece in pieces))

    def _unit(self, name: str) -> frozenset[str]:
        """With the faces that go on round the same cylinder."""
        unit, waiting, own = {name}, [name], self._cylinders[name]
        while own is not None and waiting:
            for other in self._hosts({waiting.pop()}) - unit:
                if (theirs := self._cylinders[other]) is not None and _coincide(own, theirs):
                    unit.add(other)
                    waiting.append(other)
        return frozenset(unit)

    def _hosts(self, unit: Collection[str]) -> set[str]:
        borders = (border for name in unit for border in self._borders(name))
        return set().union(*(self._sharing[border] for border in borders)).difference(unit)

    def _borders(self, name: str) -> list[int]:
        piece = self._pieces[name]
        return [each.hashCode() for each in (piece.Edges if piece.ShapeType == "Face" else piece.Vertexes)]


def _cylinder_of(piece: Any) -> Any:
    """The piece's cylinder, or its circle, if it lies on one."""
    try:
        geometry = piece.Surface if piece.ShapeType == "Face" else piece.Curve
    except TypeError:  # FreeCAD has no class for it
        return None
    return geometry if isinstance(geometry, Part.Cylinder | Part.Circle) else None


def _is_bore(face: Any) -> bool:
    u, _, v, _ = face.ParameterRange
    return (face.valueAt(u, v) - face.Surface.Center).dot(face.normalAt(u, v)) < 0


def _coincide(one: Any, other: Any) -> bool:
    near = one.Radius / 10**_DIGITS
    return (
        abs(one.Radius - other.Radius) < near
        and one.Axis.cross(other.Axis).Length < 10**-_DIGITS
        and one.Axis.cross(other.Center - one.Center).Length < near
    )


def _rounded(size: float) -> float:
    return float(f"{size:.{_DIGITS}g}")
