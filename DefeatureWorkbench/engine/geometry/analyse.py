"""Take a part apart."""

from collections import Counter
from collections.abc import Callable

from ...model.part import Part
from ...model.result import Progress
from .brep import OF_DIMENSION, explore, measure, read_brep
from .domain import Layout
from .graph import Graph
from .history import History
from .imprint import imprint
from .layout import Name, OverlayLayout
from .overlay import overlay


def analyse(part: Part, size_limit: float, report: Callable[[Progress], None]) -> Layout:
    report(Progress("Finding features"))
    shapes = [read_brep(text) for text in (part.shape, part.simplified or part.shape)]
    dimension = 3 if explore(shapes[0], OF_DIMENSION[3]) else 2
    full, simplified = (explore(shape, OF_DIMENSION[dimension])[0] for shape in shapes)
    if part.simplified or dimension == 2:
        found = overlay(full, simplified, dimension)
        names = [Name(f"Feature {number}", "other") for number in range(1, len(found.differences) + 1)]
        return OverlayLayout(found, names)
    history = History(part.steps, Graph(full))
    body = history.solid(history.body(size_limit * measure(full, 3)))
    found = imprint(full, body, lambda faces: len({history.births[face] for face in faces}) > 1)
    names, counts = [], Counter[str]()
    for cells in found.differences:
        walls = {found.origins.get(number) for cell in cells for number, _ in found.boundary(cell)}
        step = part.steps[max(history.births[wall] for wall in walls if wall)]
        counts[step.label] += 1
        names.append(Name(f"{step.label} {counts[step.label]}", step.kind, step.label))
    return OverlayLayout(found, names)
