"""Makes a domain of faces that share their edges already."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import ComputationError
from ..differences.overlay import images
from ..domain import Domain
from ..origins import NEW
from ..shapes.brep import OF_DIMENSION, Numbering, compound, explore
from ..shapes.topology import inner_faces, solids_within
from ..shapes.validity import is_valid


class Tile(NamedTuple):
    """A face of a domain, or an edge of a planar one. It faces out of its region."""

    face: TopoDS_Shape
    origin: int
    region: int = 0
    beyond: int | None = None  # the region in front of it, if it is an interface


def enclosed(tiles: Sequence[Tile]) -> Domain:
    """The solids of each region, which share the interfaces."""
    skins = defaultdict(list)
    for tile in tiles:
        skins[tile.region].append(tile.face)
        if tile.beyond is not None:
            skins[tile.beyond].append(tile.face.Reversed())
    solids = {region: solids_within(skin) for region, skin in sorted(skins.items())}
    if not all(solids.values()):
        raise ComputationError("With just these features the solids cannot be closed. Keep more of them.")
    shape = compound(solid for each in solids.values() for solid in each)
    return replace(tiled(shape, tiles, 3), regions=tuple(region for region in solids for _ in solids[region]))


def tiled(shape: TopoDS_Shape, tiles: Sequence[Tile], dimension: int) -> Domain:
    """A shape that is made of these tiles, with their origins."""
    pieces = Numbering(shape, OF_DIMENSION[dimension - 1])
    origins = {pieces.number(tile.face): tile.origin for tile in reversed(tiles)}
    return Domain(shape, tuple(origins.get(number, NEW) for number in range(1, len(pieces) + 1)))


def tidied(domain: Domain, tiles: Sequence[Tile], dimension: int, corners: Numbering) -> Domain:
    """Merges what belongs to one face, and drops the vertices that absent features have left.

    A planar shape keeps its `corners`.
    """
    shape = domain.shape
    joints = Numbering(shape, OF_DIMENSION[dimension - 2])
    sides = defaultdict(list)
    for tile in tiles:
        for joint in Numbering(tile.face, OF_DIMENSION[dimension - 2]):
            sides[joints.number(joint)].append(tile)
    pairs = {number: at for number, at in sides.items() if len(at) == 2 and at[0].origin == at[1].origin}
    needless = {
        number
        for number, (tile, _) in pairs.items()
        if tile.origin != NEW or tile.beyond is not None or (dimension == 2 and joints[number] not in corners)
    }
    if dimension == 3 and not needless and not _has_spare_vertex(shape):
        return domain
    copy = BRepBuilderAPI_Copy(shape)  # merging alters the edges that it is given, even in safe mode
    unify = ShapeUpgrade_UnifySameDomain(copy.Shape(), True, bool(needless) and dimension == 3)
    for number, joint in enumerate(joints, 1):
        if number not in needless and (needless or dimension == 2):
            unify.KeepShape(copy.ModifiedShape(joint))
    try:
        unify.Build()
    except RuntimeError:
        return domain
    if not is_valid(unify.Shape()):
        return domain
    history = unify.History()
    merged = [
        tile._replace(face=new) for tile in tiles for new in images(history, copy.ModifiedShape(tile.face))
    ]
    if domain.regions and not _is_joined(unify.Shape(), merged, len(domain.regions)):
        return domain
    return replace(tiled(unify.Shape(), merged, dimension), regions=domain.regions)


def _is_joined(shape: TopoDS_Shape, tiles: Sequence[Tile], solids: int) -> bool:
    """Whether it still has all its solids, and they share all the interfaces."""
    shared = Numbering(compound(inner_faces(shape)), TopAbs_FACE)
    return len(Numbering(shape, TopAbs_SOLID)) == solids and all(
        tile.face in shared for tile in tiles if tile.beyond is not None
    )


def _has_spare_vertex(shape: TopoDS_Shape) -> bool:
    """Whether just two edges meet somewhere, and neither is a ring."""
    vertices = Numbering(shape, TopAbs_VERTEX)
    edges = Numbering(shape, TopAbs_EDGE)
    ends = [{vertices.number(end) for end in explore(edge, TopAbs_VERTEX)} for edge in edges]
    return 2 in Counter(end for pair in ends for end in (pair if len(pair) > 1 else [*pair] * 3)).values()
