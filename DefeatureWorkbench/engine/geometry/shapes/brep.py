"""Small, general operations on OCCT shapes."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np
from OCC.Core.Bnd import Bnd_Box
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.BRepBndLib import brepbndlib
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCC.Core.BRepExtrema import BRepExtrema_DistShapeShape
from OCC.Core.BRepGProp import brepgprop
from OCC.Core.BRepTools import breptools
from OCC.Core.gp import gp_Trsf
from OCC.Core.GProp import GProp_GProps
from OCC.Core.TopAbs import (
    TopAbs_EDGE,
    TopAbs_FACE,
    TopAbs_INTERNAL,
    TopAbs_SHAPE,
    TopAbs_ShapeEnum,
    TopAbs_SOLID,
    TopAbs_VERTEX,
)
from OCC.Core.TopExp import TopExp_Explorer, topexp
from OCC.Core.TopoDS import TopoDS_Compound, TopoDS_Shape
from OCC.Core.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

from ....model.errors import InputError
from ...arrays import Floats, Mask

OF_DIMENSION = (TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID)


class Numbering:
    """The distinct sub-shapes of one type, numbered from 1 as FreeCAD numbers them."""

    def __init__(self, shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> None:
        self._map = TopTools_IndexedMapOfShape()
        topexp.MapShapes(shape, kind, self._map)

    def __len__(self) -> int:
        return self._map.Size()

    def __getitem__(self, number: int) -> TopoDS_Shape:
        return self._map.FindKey(number)

    def __iter__(self) -> Iterator[TopoDS_Shape]:
        return (self[number] for number in range(1, len(self) + 1))

    def __contains__(self, shape: TopoDS_Shape) -> bool:
        return self._map.Contains(shape)

    def number(self, shape: TopoDS_Shape) -> int:
        """0 if it is not among them. Orientation is ignored."""
        return self._map.FindIndex(shape)

    def add(self, shape: TopoDS_Shape) -> int:
        """Its number, which is the next one if it is new."""
        return self._map.Add(shape)


def read_brep(text: str) -> TopoDS_Shape:
    try:
        shape = breptools.ReadFromString(text)
    except RuntimeError:
        shape = None
    if shape is None or shape.IsNull():
        raise InputError("The shape is empty or is not BREP text. Export the part again.")
    return shape


def without_internals(shape: TopoDS_Shape) -> TopoDS_Shape:
    """Drops, in place, the edges and faces that lie inside it and bound nothing. Booleans leave such."""
    breptools.RemoveInternals(shape, True)
    return shape


def write_brep(shape: TopoDS_Shape) -> str:
    return breptools.WriteToString(shape)


def explore(
    shape: TopoDS_Shape, kind: TopAbs_ShapeEnum, outside: TopAbs_ShapeEnum = TopAbs_SHAPE
) -> list[TopoDS_Shape]:
    """Every use of a sub-shape that is in no `outside`, with its orientation there: a seam comes twice."""
    found = []
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def boundary_pieces(shape: TopoDS_Shape, dimension: int) -> list[TopoDS_Shape]:
    """A solid's faces or a face's edges, in the order of their numbers, oriented as in the shape."""
    return list(Numbering(shape, OF_DIMENSION[dimension - 1]))


def bounding_edges(shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    """Every use of an edge, but for those without length, and those that only lie on a face."""
    edges = explore(shape, TopAbs_EDGE)
    return [
        edge for edge in edges if edge.Orientation() != TopAbs_INTERNAL and not BRep_Tool.Degenerated(edge)
    ]


def properties(shape: TopoDS_Shape, dimension: int) -> GProp_GProps:
    found = GProp_GProps()
    if dimension == 1:
        brepgprop.LinearProperties(shape, found)
    else:  # the default quadrature is 1 % off on a cylinder that is stored as a spline
        (brepgprop.SurfaceProperties if dimension == 2 else brepgprop.VolumeProperties)(shape, found, 1e-5)
    return found


@lru_cache(256)
def measure(shape: TopoDS_Shape, dimension: int) -> float:
    """Length, area or volume. Many ask for those of the whole part."""
    return properties(shape, dimension).Mass()


def bounds(shape: TopoDS_Shape) -> Floats:
    """The low and the high corner of a box that holds the shape, not always tightly."""
    box = Bnd_Box()
    brepbndlib.Add(shape, box, False)
    return np.reshape(box.Get(), (2, 3))


def overlap(boxes: Floats, box: Floats) -> Mask:
    """Whether each of the boxes, or a single one, meets another."""
    return ((boxes[..., 0, :] <= box[1]) & (boxes[..., 1, :] >= box[0])).all(axis=-1)


def tight_bounds(shape: TopoDS_Shape, axes: Floats) -> Floats:
    """The least and the largest coordinates along three right-handed axes."""
    turn, box = gp_Trsf(), Bnd_Box()
    turn.SetValues(*np.pad(axes, ((0, 0), (0, 1))).ravel().tolist())
    brepbndlib.AddOptimal(BRepBuilderAPI_Transform(shape, turn, True).Shape(), box, False, False)
    return np.reshape(box.Get(), (2, 3))


def diagonal(shape: TopoDS_Shape) -> float:
    low, high = bounds(shape)
    return float(np.linalg.norm(high - low))


def distance(shape: TopoDS_Shape, other: TopoDS_Shape) -> float:
    """The least between them. It is infinite if the kernel fails."""
    nearest = BRepExtrema_DistShapeShape(shape, other)
    return float(nearest.Value()) if nearest.IsDone() else np.inf


def point_on(edge: TopoDS_Shape, share: float = 0.5) -> Floats:
    """The point at this share of its parameters, whichever way it is oriented."""
    curve = BRepAdaptor_Curve(edge)
    return np.array(curve.Value((1 - share) * curve.FirstParameter() + share * curve.LastParameter()).Coord())


def points_on(edge: TopoDS_Shape, count: int, low: float = 0, high: float = 1) -> Floats:
    """At even steps between two shares of its parameters."""
    curve = BRepAdaptor_Curve(edge)
    first, span = curve.FirstParameter(), curve.LastParameter() - curve.FirstParameter()
    step = (high - low) / (count - 1)
    return np.array([curve.Value(first + span * (low + step * index)).Coord() for index in range(count)])


def filled(container: TopoDS_Shape, shapes: Iterable[TopoDS_Shape]) -> TopoDS_Shape:
    builder = BRep_Builder()
    for shape in shapes:
        builder.Add(container, shape)
    return container


def compound(shapes: Iterable[TopoDS_Shape]) -> TopoDS_Compound:
    container = TopoDS_Compound()
    BRep_Builder().MakeCompound(container)
    return filled(container, shapes)


def shape_list(shapes: Iterable[TopoDS_Shape]) -> TopTools_ListOfShape:
    found = TopTools_ListOfShape()
    for shape in shapes:
        found.Append(shape)
    return found


def shapes_in(shapes: TopTools_ListOfShape) -> list[TopoDS_Shape]:
    rest = TopTools_ListOfShape()
    rest.Assign(shapes)
    found = []
    while rest.Size():
        found.append(rest.First())
        rest.RemoveFirst()
    return found
