"""Take a part apart."""

from collections.abc import Callable

from ...model.part import Part
from ...model.result import Progress
from .brep import OF_DIMENSION, explore, read_brep
from .domain import Layout
from .layout import Name, OverlayLayout
from .overlay import overlay


def analyse(part: Part, size_limit: float, report: Callable[[Progress], None]) -> Layout:
    report(Progress("Finding features"))
    shapes = [read_brep(text) for text in (part.shape, part.simplified or part.shape)]
    dimension = 3 if explore(shapes[0], OF_DIMENSION[3]) else 2
    full, simplified = (explore(shape, OF_DIMENSION[dimension])[0] for shape in shapes)
    found = overlay(full, simplified, dimension)
    names = [Name(f"Feature {number}", "other") for number in range(1, len(found.differences) + 1)]
    return OverlayLayout(found, names)
