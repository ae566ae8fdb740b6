"""Decides which solids are one body: those that share a face, are tied, or are bonded and touch."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy

from ....model.errors import ComputationError, InputError
from ....model.part import Part, Tie
from ....model.spelling import listed
from ..shapes.brep import bounds, compound, diagonal
from ..shapes.face import Face
from .bridging import Sided, across_tie, across_tiny_gaps, coinciding, within_reach
from .fusing import COINCIDENT, Block, Fusion, Pair, as_they_are, attempts, fused, groups_of, without_cracks

TINY_GAP = 1e-3  # of the part's size: bonding closes that much,
WIDEST_GAP = 0.1  # but no more than this many mm, where clearances begin


@dataclass(frozen=True)
class Joints:
    """The bodies that the solids make, and how those lie to each other."""

    bodies: Sequence[Fusion]  # no two of them share a vertex
    bridged: Mapping[Pair, float]  # the widest gap that bonding has closed
    touching: set[Pair]  # members of different bodies that bonding would join
    grazing: set[Pair]  # those that meet only in a line or a point
    open_contacts: Sequence[Tie]


def joints_of(blocks: Sequence[Block], part: Part, labels: Mapping[int, str]) -> Joints:
    """Joins the solids into bodies, and tells which others touch. `blocks` has one for each member."""
    size = diagonal(compound(block.shape for block in blocks))
    least, tiny = COINCIDENT * size, min(TINY_GAP * size, WIDEST_GAP)
    blocks = [_closed(block, part, least) for block in blocks]
    links = _sharing(blocks)
    bridges: list[Block] = []
    for tie in part.ties:
        sides = [_sided(blocks, faces, tie) for faces in (tie.faces, tie.others)]
        reach = max(tie.gap, least if part.bonded else tiny)
        links |= {(min(pair), max(pair)) for pair in within_reach(sides[0], sides[1], reach)}
        bridges += across_tie(sides[0], sides[1], max(least, tiny) if part.bonded else least, reach)
    bridged: dict[Pair, float] = {}
    for bridge, reached, width in across_tiny_gaps(blocks, least, tiny) if part.bonded else ():
        bridges.append(bridge)
        bridged[bridge.member, reached] = max(width, bridged.get((bridge.member, reached), 0))
    if part.bonded:
        links |= _neighbours(blocks, tiny)
    bodies = [
        body
        for members in groups_of([block.member for block in blocks], links)
        for body in _bodies([each for each in (*blocks, *bridges) if each.member in members], labels)
    ]
    idle = [tie for tie in part.ties if not _is_closed(tie, bodies)]
    for tie in idle:
        if not tie.is_contact:
            raise InputError(
                f"{tie.label} joins nothing: its faces do not lie against each other, within "
                f"{tie.gap:g} mm. Pick the faces that touch, or raise its tolerance."
            )
    touching, grazing = _between(bodies, blocks, least, tiny)
    return Joints(bodies, bridged, set() if part.bonded else touching, grazing, idle)


def _closed(block: Block, part: Part, least: float) -> Block:
    """Joined to itself where it touches itself, if it is bonded or tied there."""

    def sided(faces: Iterable[int]) -> list[Sided]:
        return [(block.member, Face(own)) for face in faces for own in block.faces.get(face, ())]

    pairs = (
        [(sided(block.faces),) * 2] if part.bonded else [(sided(t.faces), sided(t.others)) for t in part.ties]
    )
    lips = [face.shape for faces, others in pairs for face in coinciding(faces, others, least)]
    return without_cracks(block, lips) if lips else block


def _sharing(blocks: Sequence[Block]) -> set[Pair]:
    pairs = combinations(blocks, 2)
    return {(one.member, other.member) for one, other in pairs if one.faces.keys() & other.faces.keys()}


def _neighbours(blocks: Sequence[Block], reach: float) -> set[Pair]:
    """The members whose boxes come this near."""
    boxes = {block.member: bounds(block.shape) for block in blocks}
    return {
        (one, other)
        for one, other in combinations(boxes, 2)
        if max(*(boxes[one][0] - boxes[other][1]), *(boxes[other][0] - boxes[one][1])) <= reach
    }


def _sided(blocks: Sequence[Block], faces: Sequence[int], tie: Tie) -> list[Sided]:
    for face in faces:
        if not any(face in block.faces for block in blocks):
            raise InputError(f"{tie.label} is on Face{face}, which no solid of the part has. Pick it again.")
    return [
        (block.member, Face(own)) for block in blocks for face in faces for own in block.faces.get(face, ())
    ]


def _bodies(blocks: Sequence[Block], labels: Mapping[int, str]) -> Iterator[Fusion]:
    """Those that prove to be apart are fused anew, so that none leaves a trace on another."""
    blocks = _unshared(blocks)
    members = sorted({block.member for block in blocks})
    fusion: Fusion | None = as_they_are(blocks)
    if len(blocks) > 1 and not _conform(blocks):
        fusion = fused(blocks)
    if fusion is None:
        raise ComputationError(
            f"The geometry kernel cannot join {listed(labels[member] for member in members)}. "
            "Make the faces in which they touch coincide, or join them with Part > Split > Boolean fragments."
        )
    groups = groups_of(members, fusion.joined)
    if len(groups) == 1:
        yield fusion
        return
    for group in groups:
        yield from _bodies([block for block in blocks if block.member in group], labels)


def _conform(blocks: Sequence[Block]) -> bool:
    """Whether shared faces join them all, as they do Boolean fragments."""
    members = [block.member for block in blocks]
    return len(set(members)) == len(members) and len(groups_of(members, as_they_are(blocks).joined)) == 1


def _unshared(blocks: Sequence[Block]) -> list[Block]:
    """Copies, which share with each other what these do, and nothing with the rest of the part."""
    faces = (face for block in blocks for own in block.faces.values() for face in own)  # a crack's too
    copy = BRepBuilderAPI_Copy(compound([*(block.shape for block in blocks), *faces]))
    return [
        Block(
            block.member,
            copy.ModifiedShape(block.shape).Oriented(block.shape.Orientation()),
            {
                number: [copy.ModifiedShape(face).Oriented(face.Orientation()) for face in own]
                for number, own in block.faces.items()
            },
            block.is_bridge,
        )
        for block in blocks
    ]


def _is_closed(tie: Tie, bodies: Sequence[Fusion]) -> bool:
    return any(any(map(body.covers, tie.faces)) and any(map(body.covers, tie.others)) for body in bodies)


def _between(
    bodies: Sequence[Fusion], blocks: Sequence[Block], least: float, tiny: float
) -> tuple[set[Pair], set[Pair]]:
    """The members of different bodies that touch in a face, and those that meet otherwise."""
    body_of = {
        block.member: i for i, body in enumerate(bodies) for cell in body.cells for block in cell.blocks
    }
    near = {pair for pair in _neighbours(blocks, tiny) if body_of[pair[0]] != body_of[pair[1]]}
    involved = [block for block in blocks if any(block.member in pair for pair in near)]
    trial = next(attempts(involved), None) if near else None
    if trial is None:
        return near, set()
    gaps = {(bridge.member, reached) for bridge, reached, _ in across_tiny_gaps(involved, least, tiny)}
    touching = near & (trial.joined | gaps)
    return touching, near & trial.meeting - touching
