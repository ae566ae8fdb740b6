"""The fluid in a part's passages. Their walls are its skin, and a lid closes each port and each plug."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from OCC.Core.TopAbs import TopAbs_FACE

from ....model.errors import InputError
from ....model.spelling import either, listed
from ..recognition.loops import Loop
from ..shapes.brep import Numbering, measure
from ..shapes.graph import Graph
from ..shapes.topology import solid_within
from ..shapes.validity import is_valid
from .hollows import Hollow, breach, ends_of, hollows, openings_in, outside_of
from .subject import Subject

_OTHERS = "The ports are also joined by smaller, separate passages ({}), whose fluid is left out."


def fluid_in(part: Subject, ports: Sequence[int], plugs: Sequence[int] = ()) -> Subject:
    """`ports` are the faces of the user's part in which the passages open, and `plugs` close the rest."""
    if not ports:
        raise InputError("There are plugs, but no ports. Name the faces of the inlet and the outlet too.")
    if part.dimension == 2:
        raise InputError("A planar part has no passages. Model the fluid itself as the face.")
    graph, port_faces = Graph(part.shape), part.faces_on(ports)
    openings = openings_in(graph, port_faces)
    _check_ports(part, ports, plugs, openings)
    outside = outside_of(graph, port_faces, openings)
    closed = {plug: _closed(graph, part.faces_on([plug]), port_faces, outside, openings) for plug in plugs}
    plugged = {loop: plug for plug, loops in closed.items() for loop in loops}
    mouths = [loop for loop in openings if loop.host in outside or loop in plugged]
    found = [each for each in hollows(graph, outside, mouths) if _hosts(each.openings) & port_faces]
    # Bolt holes in a flange are passages too, so the one that serves most ports is meant.
    passage = max(
        found, key=lambda each: (len(_hosts(each.openings) & port_faces), each.volume), default=None
    )
    _check_breach(part, graph, passage, [loop for loop in openings if loop.host in port_faces], outside)
    if passage is None:
        raise InputError(
            f"No passage leads from {_names(part, port_faces)}"
            + (
                " past the plugs. Name each plug where its drilling opens."
                if plugs
                else ". Pick other ports."
            )
        )
    _check_closed(part, passage, ports, closed)
    others = sum(each is not passage and len(_hosts(each.openings) & port_faces) > 1 for each in found)
    return _fluid(part, graph, passage, plugged, (_OTHERS.format(others),) if others else ())


def _check_ports(part: Subject, ports: Sequence[int], plugs: Sequence[int], openings: list[Loop]) -> None:
    for port in ports:
        own = [loop for loop in openings if loop.host in part.faces_on([port])]
        if not own:
            raise InputError(
                f"Face{port} has no opening. Pick the face in which the passage ends, not its wall. "
                "It must go right around the opening, in one piece."
            )
        if port in plugs:
            walls = either(part.face_names(min(loop.beyond) for loop in own))
            cure = f"If only one of its openings is plugged, name that drilling's wall as the plug: {walls}."
            raise InputError(
                f"Face{port} is both a port and a plug. {cure if len(own) > 1 else 'Make it one of them.'}"
            )


def _closed(
    graph: Graph, plug: frozenset[int], ports: frozenset[int], outside: frozenset[int], openings: list[Loop]
) -> list[Loop]:
    """The openings in a face on the outside or in a counterbore's floor, or else the ends of a wall."""
    closed = []
    for face in plug:
        own = [loop for loop in openings if loop.host == face]
        if face in outside or (own and graph.faces[face].is_flat):
            closed += own
        else:
            ends = ends_of(graph, face, [loop for loop in openings if loop.host in outside])
            closed += [loop for loop in ends if loop.host not in ports] or ends
    return closed


def _check_breach(
    part: Subject, graph: Graph, passage: Hollow | None, in_ports: list[Loop], outside: frozenset[int]
) -> None:
    """A passage that cannot be closed must not leave a bolt hole to be taken for it."""
    leaking = [loop for loop in in_ports if loop.beyond <= outside]
    closed = [loop for loop in in_ports if passage and loop in passage.openings]

    def rank(loops: list[Loop]) -> tuple[int, float]:
        return len(_hosts(loops)), sum(abs(measure(loop.lid, 2)) for loop in loops)

    if rank(leaking) > rank(closed):
        faces = breach(graph, leaking[0], in_ports)
        raise InputError(
            f"The passage from {_names(part, _hosts(leaking))} also opens "
            f"{f'at {_names(part, faces)}' if faces else 'elsewhere'}, where no face goes right around the "
            "opening in one piece, so that it can be neither a port nor plugged. Model the plug as part of "
            "the solid, or the fluid as a part of its own."
        )


def _check_closed(
    part: Subject, passage: Hollow, ports: Sequence[int], closed: Mapping[int, list[Loop]]
) -> None:
    unplugged = _hosts(set(passage.openings).difference(*closed.values()))
    open_on = unplugged - part.faces_on(ports)
    for plug, loops in closed.items():
        if set(loops).isdisjoint(passage.openings):
            raise InputError(
                f"Face{plug} has no opening of the passage, so there is nothing to plug. "
                + (f"The passage is open on {_names(part, open_on)}." if open_on else "Leave that plug out.")
            )
    if open_on:
        raise InputError(
            f"The passage from {_names(part, _hosts(passage.openings) - open_on)} also opens on "
            f"{', '.join(part.face_names(open_on))}. If a drilling is plugged there, name that face "
            "as a plug (--plug). Otherwise make it a port: an inlet or an outlet."
        )
    for port in ports:
        if not part.faces_on([port]) & _hosts(passage.openings):
            raise InputError(
                f"Face{port} is not on the same passage as the other ports. Study one at a time."
            )
        if not part.faces_on([port]) & unplugged:
            raise InputError(
                f"A plug closes the only opening of the port Face{port}. Name the face on which the "
                "plugged drilling opens."
            )


def _fluid(
    part: Subject, graph: Graph, passage: Hollow, plugged: Mapping[Loop, int], warnings: tuple[str, ...]
) -> Subject:
    """A plug's lid counts as the face that named it, so that a port on the same face does not act on it."""

    def number(face: int) -> int:
        return int(part.face_names([face])[0].removeprefix("Face"))

    skin = [(number(face), graph.faces[face].shape.Reversed()) for face in sorted(passage.walls)]
    skin += [(plugged.get(loop) or number(loop.host), loop.lid) for loop in passage.openings]
    solid = solid_within([face for _, face in skin])
    if not is_valid(solid):
        raise InputError(
            "The openings cannot be closed into a valid solid. Model the fluid as a part of its own."
        )
    numbers = Numbering(solid, TopAbs_FACE)
    found: dict[int, tuple[int, ...]] = defaultdict(tuple)
    for source, face in skin:
        found[source] += (numbers.number(face),)
    return Subject(solid, 3, (*part.warnings, *warnings), dict(found), is_fluid=True)


def _hosts(loops: Iterable[Loop]) -> set[int]:
    return {loop.host for loop in loops}


def _names(part: Subject, faces: Iterable[int]) -> str:
    return listed(part.face_names(faces))
