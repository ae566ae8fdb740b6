"""A part of several solids, as one solid for each body that they make."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Part
from ..domain import Member
from ..shapes.brep import Numbering, compound, measure, read_brep
from ..shapes.topology import solid_within
from .fusing import Block, Fusion, Pair
from .joints import Joints, joints_of
from .subject import Interface, Subject, about_sheets, subject_of

_MOST_LISTED = 4


def joined(part: Part, name: str) -> Subject:
    """What there is to study of a part with any number of solids. `name` starts the messages."""
    shape = read_brep(part.shape)
    solids = list(Numbering(shape, TopAbs_SOLID))
    if len(solids) < (1 if part.ties else 2):
        return subject_of(shape, name, part.steps)
    seen = Numbering(shape, TopAbs_FACE)
    sheets = about_sheets(name, len(seen) - len(Numbering(compound(solids), TopAbs_FACE)), len(solids))
    labels = {number: _label(number, part) for number in range(1, len(solids) + 1)}
    made = [_block(number, solid, seen, labels[number]) for number, solid in enumerate(solids, 1)]
    joints = joints_of([block for block, _ in made], part, labels)
    healed = [warning for _, warnings in made for warning in warnings]
    warnings = (*healed, *sheets, *_warnings(joints, part, labels))
    return replace(_united(joints, labels, len(seen)), warnings=warnings)


def _label(number: int, part: Part) -> str:
    own = part.solid_labels[number - 1] if number <= len(part.solid_labels) else ""
    return f"Solid{number} ({own})" if own and own != f"Solid{number}" else f"Solid{number}"


def _block(number: int, solid: TopoDS_Shape, seen: Numbering, label: str) -> tuple[Block, tuple[str, ...]]:
    """With the warning that it has been healed, if it has."""
    numbers = [seen.number(face) for face in Numbering(solid, TopAbs_FACE)]
    sound = subject_of(solid, label, must_be_valid=True)
    own = Numbering(sound.shape, TopAbs_FACE)
    on = sound.part_faces or {face: (face,) for face in range(1, len(own) + 1)}
    faces = {numbers[old - 1]: [own[face] for face in new] for old, new in on.items()}
    return Block(number, sound.shape, faces), sound.warnings


def _united(joints: Joints, labels: Mapping[int, str], face_count: int) -> Subject:
    solids = [
        solid_within([sides[0][1] for sides in body.sides.values() if len(sides) == 1])
        for body in joints.bodies
    ]
    shape = solids[0] if len(solids) == 1 else compound(solids)
    skin = Numbering(shape, TopAbs_FACE)
    part_faces = dict.fromkeys(range(1, face_count + 1), tuple[int, ...]())
    members, interfaces = [], []
    for group, body in enumerate(joints.bodies):
        for face, pieces in body.faces.items():
            part_faces[face] = tuple(sorted({skin.number(piece) for piece in pieces} - {0}))
        faces = defaultdict(set)
        for (cell, piece), *others in body.sides.values():
            if not others:
                faces[cell.member].add(skin.number(piece))
            elif others[0][0].member != cell.member:
                interfaces.append(Interface(piece, cell.member, others[0][0].member))
        for number in _members(body):
            volume = sum(measure(cell.shape, 3) for cell in body.cells if cell.member == number)
            near = _partners(number, joints.touching), _partners(number, joints.grazing)
            members.append(Member(number, labels[number], volume, frozenset(faces[number]), group, *near))
    members.sort(key=lambda member: member.number)
    return Subject(shape, 3, (), part_faces, members=tuple(members), interfaces=tuple(interfaces))


def _partners(member: int, pairs: Iterable[Pair]) -> frozenset[int]:
    return frozenset(each for pair in pairs if member in pair for each in pair) - {member}


def _members(body: Fusion) -> list[int]:
    return sorted({block.member for cell in body.cells for block in cell.blocks})


def _warnings(joints: Joints, part: Part, labels: Mapping[int, str]) -> Iterator[str]:
    def named(pairs: Iterable[Pair]) -> str:
        return _listed([f"{labels[one]} and {labels[other]}" for one, other in sorted(pairs)])

    if joints.touching:
        yield (
            f"These solids touch, but nothing joins them, so they are separate bodies: "
            f"{named(joints.touching)}. To join them wherever they touch, set Bonded (--bonded)."
        )
    if joints.grazing:
        yield (
            f"These solids meet only in a line or a point, so they are not joined there: "
            f"{named(joints.grazing)}. If a load passes between them, give them a face in common."
        )
    for tie in joints.open_contacts:
        yield f"{tie.label} is left open and passes no load, since its faces do not lie against each other."
    if overlaps := {pair: volume for body in joints.bodies for pair, volume in body.overlaps.items()}:
        rows = [
            f"{labels[owner]} takes {volume:.3g} mm^3 from {labels[other]}"
            for (owner, other), volume in sorted(overlaps.items(), key=lambda item: -item[1])
        ]
        yield f"Some solids overlap, and the smaller one keeps its shape: {_listed(rows)}."
    if joints.bridged:
        yield (
            f"Bonding has filled gaps of up to {max(joints.bridged.values()):.2g} mm between "
            f"{named(joints.bridged)}. Your own shape is unchanged."
        )
    if not part.bonded and (untied := [face for body in joints.bodies for face in _untied(body, part)]):
        yield (
            f"Solids that are tied also touch at {_listed([f'Face{face}' for face in untied], ', ')}, where "
            "FEM would let them part. They are joined there too, so the part may be too stiff. "
            "Tie those faces, or set Bonded (--bonded)."
        )


def _untied(body: Fusion, part: Part) -> list[int]:
    """The user's faces that have been joined to each other, though no tie has them on its two sides."""
    on = defaultdict(set)
    for face, pieces in body.faces.items():
        for piece in pieces:
            on[body.pieces.number(piece)].add(face)
    loose = {face for piece in body.pinched for face in on[piece]} if part.ties else set()
    for piece, faces in on.items():
        is_tied = any(faces.intersection(tie.faces) and faces.intersection(tie.others) for tie in part.ties)
        if len(faces) > 1 and len(body.sides.get(piece, ())) > 1 and not is_tied:
            loose |= faces
    return sorted(loose)


def _listed(rows: Sequence[str], separator: str = "; ") -> str:
    rest = len(rows) - _MOST_LISTED
    return separator.join([*rows[:_MOST_LISTED], *[f"and {rest} more"] * (rest > 0)])
