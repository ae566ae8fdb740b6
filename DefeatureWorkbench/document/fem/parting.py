"""Parts the solids that a contact lies between. We have solved them as bonded; FEM is to have the contact."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import Part

from ..parts.matching import coincide
from .body import HandedBody
from .constraints import boundary_in
from .joints import sides_of
from .members import members
from .tracing import NEAR, faces_on, overlap, owners


class Contact(NamedTuple):
    """One of the user's contacts, with its faces on their part."""

    constraint: Any
    slaves: list[Any]
    masters: list[Any]

    @property
    def gap(self) -> float:
        """How far its faces may have moved, when the engine bonded them."""
        return 1.01 * float(self.constraint.Adjust.Value)


def contacts_of(analysis: Any, part_obj: Any) -> Iterator[Contact]:
    for constraint in members(analysis, "ConstraintContact"):
        boundary = boundary_in(analysis, part_obj)
        slaves, masters = ([*map(boundary.piece, side)] for side in sides_of(constraint, boundary))
        yield Contact(constraint, slaves, masters)


def parted(body: HandedBody, contacts: Sequence[Contact], loaded: Collection[int]) -> HandedBody:
    """With solids of their own on the two sides of each contact. The `loaded` faces keep their outlines."""
    faces, sides = body.shape.Faces, owners(body.shape)
    joints = {number: solids for number, solids in enumerate(sides, 1) if len(solids) > 1}
    opened = [n for n in joints if any(_lies_between(faces[n - 1], each) for each in contacts)]
    groups = _groups(len(body.members), [solids for number, solids in joints.items() if number not in opened])
    opened = [number for number in opened if not any(set(joints[number]) <= group for group in groups)]
    if not opened:
        return body
    solids: dict[int, Any] = {}
    for group in map(sorted, groups):
        own = Part.makeCompound([body.shape.Solids[each] for each in group])
        seams = [
            edge
            for number in opened
            for solid in set(joints[number]).intersection(group)
            for edge in _seam(faces[number - 1], body.shape.Solids[solid], [faces[n - 1] for n in loaded])
        ]
        solids |= dict(zip(group, _without(own, seams).copy().Solids, strict=True))
    shape = Part.makeCompound([solids[each] for each in sorted(solids)])
    numbers = tuple(_renumbered(faces, sides, shape))
    return replace(body, shape=shape, numbers=numbers, bonded=body.shape.exportBrepToString())


def pairs_for(contact: Contact, body: HandedBody, reach: float) -> list[tuple[str, str]]:
    """The slave and the master face of each contact that stands for this one: FEM's take one of each.

    Where a side is several faces, those pair up that are at most `reach` farther apart than the nearest.
    """
    faces, sides = body.shape.Faces, owners(body.shape)

    def continuing(originals: Sequence[Any]) -> list[int]:
        found = (n for each in originals for n in _continuing(each, body.shape, contact.gap))
        return [number for number in dict.fromkeys(found) if len(sides[number - 1]) == 1]

    masters = continuing(contact.masters)
    gaps = {
        (f"Face{slave}", f"Face{master}"): faces[slave - 1].distToShape(faces[master - 1])[0]
        for slave in continuing(contact.slaves)
        for master in masters
    }
    return [pair for pair, gap in gaps.items() if gap <= min(gaps.values()) + reach]


def _continuing(original: Any, shape: Any, gap: float) -> list[int]:
    return faces_on(original, shape) or faces_on(original, shape, gap)


def _lies_between(face: Any, contact: Contact) -> bool:
    sides = (contact.slaves, contact.masters)
    slaves, masters = ({overlap(face, each, contact.gap) for each in side} for side in sides)
    return any(way in slaves and -way in masters for way in (1, -1))


def _groups(count: int, joints: Sequence[Sequence[int]]) -> list[set[int]]:
    """The solids that hang together."""
    groups = [{solid} for solid in range(count)]
    for joint in joints:
        met = [group for group in groups if group.intersection(joint)]
        groups = [group for group in groups if group not in met] + [set().union(*met)]
    return groups


def _seam(joint: Any, solid: Any, loaded: Sequence[Any]) -> list[Any]:
    """The edges by which bonding has cut the joint out of a face of this solid, if that is just one."""
    point = joint.valueAt(*(sum(joint.ParameterRange[at : at + 2]) / 2 for at in (0, 2)))
    slack = NEAR * solid.BoundBox.DiagonalLength
    beside = [
        (edge, face)
        for edge in joint.Edges
        for face in solid.ancestorsOfType(edge, Part.Face)
        if not face.isSame(joint) and face.Surface.value(*face.Surface.parameter(point)).isEqual(point, slack)
    ]
    is_plain = all(face.isSame(beside[0][1]) and not any(map(face.isSame, loaded)) for _, face in beside)
    return [edge for edge, _ in beside] if is_plain else []


def _without(shape: Any, seams: Sequence[Any]) -> Any:
    """With the faces on both sides of these edges merged, unless the kernel fails at that."""
    if not seams:
        return shape
    merger = Part.ShapeUpgrade.UnifySameDomain(shape, UnifyEdges=False)
    merger.setSafeInputMode(True)
    merger.keepShapes([edge for edge in shape.Edges if not any(map(edge.isSame, seams))])
    merger.build()
    merged = merger.shape()
    return merged if len(merged.Solids) == len(shape.Solids) and merged.isValid() else shape


def _renumbered(faces: Sequence[Any], sides: Sequence[Sequence[int]], shape: Any) -> Iterator[int]:
    """For each face of the bonded shape, the parted one's that is it or holds it."""
    new, new_sides = shape.Faces, owners(shape)
    for face, (solid, *_) in zip(faces, sides, strict=True):
        near = [number for number, solids in enumerate(new_sides, 1) if solid in solids]
        same = next((number for number in near if coincide(new[number - 1], face)), 0)
        yield same or next(number for number in near if overlap(new[number - 1], face))
