"""One call of OCCT's defeaturing. As a script, it says for each line of its input whether the call works.

A line with no faces asks for the boolean of two shapes. The script imports nothing of this package, so
that it starts quickly.
"""

import faulthandler
import json
import os
import sys

from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_BuilderAlgo, BRepAlgoAPI_Defeaturing
from OCC.Core.BRepCheck import BRepCheck_Analyzer
from OCC.Core.BRepTools import breptools
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SHELL
from OCC.Core.TopExp import topexp
from OCC.Core.TopoDS import TopoDS_Iterator, TopoDS_Shape
from OCC.Core.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

WORKS, FAILS = b"+", b"-"
_PATIENCE = 600.0  # seconds on the clock, after which an attempt that nobody watches ends itself


def defeature(solid: TopoDS_Shape, numbers: list[int]) -> BRepAlgoAPI_Defeaturing | None:
    """The finished algorithm, or None. It reports success even when it has done nothing, or sealed a slot."""
    faces = _parts(solid, TopAbs_FACE)
    algorithm = BRepAlgoAPI_Defeaturing()
    algorithm.SetShape(solid)
    for number in numbers:
        algorithm.AddFaceToRemove(faces.FindKey(number))
    try:
        algorithm.Build()
    except RuntimeError:
        return None
    is_sound = (
        algorithm.IsDone()
        and all(algorithm.IsDeleted(faces.FindKey(number)) for number in numbers)
        and 0 < _parts(algorithm.Shape(), TopAbs_SHELL).Size() <= _parts(solid, TopAbs_SHELL).Size()
    )
    return algorithm if is_sound else None


def _works(solid: TopoDS_Shape, numbers: list[int]) -> bool:
    """The algorithm may also spoil the edges that it was given."""
    done = defeature(solid, numbers)
    return done is not None and all(BRepCheck_Analyzer(each).IsValid() for each in (done.Shape(), solid))


def _fuses(both: TopoDS_Shape) -> bool:
    shapes, children = TopTools_ListOfShape(), TopoDS_Iterator(both)
    while children.More():
        shapes.Append(children.Value())
        children.Next()
    algorithm = BRepAlgoAPI_BuilderAlgo()
    algorithm.SetArguments(shapes)
    algorithm.Build()
    return bool(algorithm.IsDone())


def _parts(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> TopTools_IndexedMapOfShape:
    found = TopTools_IndexedMapOfShape()
    topexp.MapShapes(shape, kind, found)
    return found


def _serve() -> None:
    answers = os.dup(1)
    os.dup2(2, 1)  # OCCT prints there
    for line in sys.stdin.buffer:
        text, numbers = json.loads(line)
        # This watchdog is a thread in C, so it ends the process even while OCCT holds Python's lock.
        faulthandler.dump_traceback_later(_PATIENCE, exit=True)
        shape = breptools.ReadFromString(text)
        works = _works(shape, numbers) if numbers else _fuses(shape)
        faulthandler.cancel_dump_traceback_later()
        os.write(answers, WORKS if works else FAILS)


if __name__ == "__main__":
    _serve()
