"""A part's findings, with its material in regions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID

from ..differences.continuation import continued_faces
from ..differences.division import Border, divided
from ..differences.findings import Findings, Kept, Removed
from ..differences.overlay import Overlay
from ..domain import Domain
from ..input.subject import Subject
from ..origins import NEW
from ..shapes.brep import Numbering, boundary_pieces, compound
from ..shapes.face import Face
from ..shapes.moments import Moments
from .enclosing import Tile, enclosed

UNDIVIDED = "The geometry kernel cannot divide its material between the solids around it."


@dataclass(frozen=True)
class Regioned:
    """Findings whose lumps have one region each."""

    findings: Findings
    whole: Domain  # the full part, with no trace of the simplified one
    continued: Mapping[int, int]  # the origin of each piece of the simplified skin
    staying: frozenset[int] = frozenset()  # the ids of removed features that must stay after all


def in_one_region(subject: Subject, findings: Findings) -> Regioned:
    origins = tuple(range(1, len(boundary_pieces(subject.shape, subject.dimension)) + 1))
    regions = (0,) * len(Numbering(subject.shape, TopAbs_SOLID)) if findings.overlay.regions else ()
    return Regioned(findings, Domain(subject.shape, origins, regions), continued_faces(findings.overlay))


def in_regions(subject: Subject, plain: Regioned, regions: Mapping[int, int]) -> Regioned:
    """`regions` has that of each member. Features keep their ids, and lids their origins."""
    of_face = {face: regions[member.number] for member in subject.members for face in member.faces}
    sides = ((each.face, regions[each.behind], regions[each.ahead]) for each in subject.interfaces)
    borders = [Border(Face(face), behind, ahead) for face, behind, ahead in sides if behind != ahead]
    skin = [Tile(face, n, of_face[n]) for n, face in enumerate(Numbering(subject.shape, TopAbs_FACE), 1)]
    whole = enclosed(skin + [Tile(each.face.shape, NEW, each.behind, each.ahead) for each in borders])
    findings = plain.findings
    division = divided(findings.overlay, of_face, borders) if findings.removed else None
    if division is None:
        kept = [*(_kept(findings.overlay, each) for each in findings.removed), *findings.kept]
        overlay = _unchanged(subject, whole)
        return Regioned(replace(findings, overlay=overlay, removed=[], kept=kept), whole, overlay.origins)
    removed = [
        replace(each, lumps=[new for lump in each.lumps for new in division.lumps[lump]])
        for each in findings.removed
    ]
    return Regioned(
        replace(findings, overlay=division.overlay, removed=removed),
        whole,
        {piece: plain.continued[old] for piece, old in division.pieces.items() if old in plain.continued},
        frozenset(each.name.id for each in findings.removed if division.undivided.intersection(each.lumps)),
    )


def _unchanged(subject: Subject, whole: Domain) -> Overlay:
    lumps, pieces = list(Numbering(whole.shape, TopAbs_SOLID)), Numbering(whole.shape, TopAbs_FACE)
    origins = {piece: origin for piece, origin in enumerate(whole.origins, 1) if origin != NEW}
    return Overlay(
        3, subject.shape, subject.shape, lumps, [0] * len(lumps), pieces, origins, origins, whole.regions
    )


def _kept(overlay: Overlay, removed: Removed) -> Kept:
    signs = {overlay.signs[lump] for lump in removed.lumps}
    material = Moments.of(compound(overlay.lumps[lump] for lump in removed.lumps), 3)
    x, y, z = material.centre.tolist()
    return Kept(removed.name, overlay.walls(removed.lumps), (x, y, z), material.size, sum(signs), UNDIVIDED)
