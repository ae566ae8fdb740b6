"""The fluid in a part's passages. Their walls are its skin, and a lid closes each opening in a port."""

from collections import defaultdict
from collections.abc import Sequence

from OCC.Core.TopAbs import TopAbs_FACE

from ....model.errors import InputError
from ..recognition.loops import Loop, inner_loops
from ..shapes.brep import Numbering, compound, measure
from ..shapes.graph import Graph
from ..shapes.topology import solid_within
from ..shapes.validity import is_valid
from .subject import Subject

_OTHERS = "The ports are also joined by smaller, separate passages ({}), whose fluid is left out."


def fluid_in(part: Subject, ports: Sequence[int]) -> Subject:
    """`ports` are the faces of the user's part in which the passages open."""
    if part.dimension == 2:
        raise InputError("A planar part has no passages. Model the fluid itself as the face.")
    graph, port_faces = Graph(part.shape), part.faces_on(ports)
    openings = [loop for face in sorted(port_faces) for loop in inner_loops(graph, face)]
    for port in ports:
        if not part.faces_on([port]) & {loop.host for loop in openings}:
            raise InputError(
                f"Face{port} has no opening. Pick the face in which the passage ends, not its wall. "
                "It must go right around the opening, in one piece."
            )
    passages = _passages(graph, port_faces, openings)
    if not passages:
        raise InputError(
            f"The passages from {', '.join(part.face_names(port_faces))} also open elsewhere. "
            "Pick every face in which they open as an inlet or an outlet."
        )
    # Bolt holes in a flange are passages too, so the one that serves most ports is meant.
    walls, lids, _ = max(passages, key=lambda each: (len({loop.host for loop in each[1]}), each[2]))
    for port in ports:
        if not part.faces_on([port]) & {loop.host for loop in lids}:
            raise InputError(
                f"Face{port} is not on the same passage as the other ports. Study one at a time."
            )
    skin = [(face, graph.faces[face].shape.Reversed()) for face in walls] + [
        (loop.host, loop.lid) for loop in lids
    ]
    solid = solid_within([face for _, face in skin])
    if not is_valid(solid):
        raise InputError(
            "The openings cannot be closed into a valid solid. Model the fluid as a part of its own."
        )
    numbers, found = Numbering(solid, TopAbs_FACE), defaultdict(list)
    for source, face in skin:
        found[int(part.face_names([source])[0].removeprefix("Face"))].append(numbers.number(face))
    others = sum(len(each[1]) > 1 for each in passages) - (len(lids) > 1)
    warnings = (*part.warnings, _OTHERS.format(others)) if others else part.warnings
    return Subject(solid, 3, warnings, {face: tuple(on) for face, on in found.items()}, is_fluid=True)


def _passages(
    graph: Graph, ports: frozenset[int], openings: list[Loop]
) -> list[tuple[list[int], list[Loop], float]]:
    """The walls, the openings and the volume of each hollow that only these openings lead to."""
    found = []
    for walls in graph.groups(graph.faces.keys() - ports):
        lids = [loop for loop in openings if loop.beyond <= walls]
        if {side.edge for side in graph.rim(walls)} == frozenset().union(
            *(loop.edges for loop in lids)
        ) and lids:
            volume = measure(
                compound(
                    [graph.faces[face].shape.Reversed() for face in walls] + [loop.lid for loop in lids]
                ),
                3,
            )
            if volume > 0:
                found.append((sorted(walls), lids, volume))
    return found
