"""The same shape in a form that a mesher takes more kindly."""

import numpy as np
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.ShapeBuild import ShapeBuild_ReShape
from OCC.Core.ShapeFix import ShapeFix_Wireframe
from OCC.Core.ShapeUpgrade import ShapeUpgrade_ShapeDivideClosed
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from .brep import Numbering, explore, measure
from .validity import is_as_sound

_SAME_VOLUME = 1e-2  # of each solid, since a feature may be tiny beside the rest


def repaired(shape: TopoDS_Shape, tiny: float) -> tuple[TopoDS_Shape, list[int]] | None:
    """With no face that closes on itself, no tiny edge and no gap between edges. None if the kernel fails.

    For each of its faces, the list has the old one that it is a part of, counted from 0.
    """
    copy, context = BRepBuilderAPI_Copy(shape).Shape(), ShapeBuild_ReShape()
    try:
        halving = ShapeUpgrade_ShapeDivideClosed(copy)
        halving.SetContext(context)
        halving.Perform(False)
        wires = ShapeFix_Wireframe(halving.Result())
        wires.SetContext(context)
        wires.SetPrecision(tiny)
        wires.SetMaxTolerance(2 * tiny)
        wires.SetModeDropSmallEdges(True)
        wires.FixSmallEdges()
        wires.FixWireGaps()
    except RuntimeError:
        return None
    new = wires.Shape()
    faces = Numbering(new, TopAbs_FACE)
    parents = {
        faces.number(part): index
        for index, face in enumerate(Numbering(copy, TopAbs_FACE))
        for part in explore(context.Apply(face), TopAbs_FACE)
    }
    before, after = ([measure(each, 3) for each in Numbering(whole, TopAbs_SOLID)] for whole in (shape, new))
    is_same = len(before) == len(after) and np.allclose(before, after, _SAME_VOLUME, 0)
    if not (is_same and is_as_sound(new, shape)) or parents.keys() != set(range(1, len(faces) + 1)):
        return None
    return new, [parents[number] for number in range(1, len(faces) + 1)]
