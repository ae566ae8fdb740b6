"""Divides the lumps of an overlay into regions, by the interfaces between the part's solids.

An interface is continued through the material that fills a feature, so a plug through two plates is
of each plate's region on its side.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from OCC.Core.BOPAlgo import BOPAlgo_GlueOff, BOPAlgo_GlueShift
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Splitter
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_INTERNAL, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ..shapes.brep import Numbering, bounds, compound, diagonal, explore, measure, point_on, shape_list
from ..shapes.face import Face
from ..shapes.topology import inner_faces
from ..shapes.validity import is_valid
from .overlay import VOLUME_TOLERANCE, Overlay, images

_ON = 1e-5  # of the part's size: a point this near to a face lies on it
_TRIES = ((BOPAlgo_GlueShift, 0.0), (BOPAlgo_GlueOff, 0.0), (BOPAlgo_GlueOff, 1e-6), (BOPAlgo_GlueOff, 1e-5))


@dataclass(frozen=True)
class Border:
    """A face between two regions. It faces out of the one behind it."""

    face: Face
    behind: int
    ahead: int


@dataclass(frozen=True)
class Division:
    """An overlay whose lumps have one region each, and how it descends from the undivided one."""

    overlay: Overlay
    lumps: Mapping[int, Sequence[int]]  # those in each undivided lump
    pieces: Mapping[int, int]  # the undivided piece that each lies on, if any
    undivided: frozenset[int]  # the undivided lumps through which an interface could not be continued


def divided(overlay: Overlay, regions: Mapping[int, int], borders: Sequence[Border]) -> Division | None:
    """The overlay with its lumps cut at the borders, or None if the kernel fails. `regions` goes by face."""
    size = diagonal(overlay.full)
    membranes: dict[int, list[TopoDS_Shape] | None] = {}
    crossing: dict[int, list[Face]] = {}
    for lump in (lump for lump, sign in enumerate(overlay.signs) if sign < 0):
        walls = [(overlay.origins[n], piece) for n, piece in overlay.boundary(lump) if n in overlay.origins]
        if len({regions[origin] for origin, _ in walls}) > 1:
            crossing[lump] = _ending_on([piece for _, piece in walls], borders, _ON * size)
            membranes[lump] = _membranes(overlay.lumps[lump], crossing[lump])
    tools = [compound(faces) for faces in membranes.values() if faces]
    undivided = frozenset(lump for lump, faces in membranes.items() if faces is None)
    for glue, fuzz in _TRIES:
        splitter = None
        if borders:
            splitter = _split(
                overlay.lumps, [compound(each.face.shape for each in borders), *tools], glue, fuzz * size
            )
            if splitter is None:
                continue
        division = _read(overlay, splitter, undivided)
        found = list(_regions(division, splitter, regions, borders, crossing, _ON * size))
        if None not in found and (splitter is None or _is_sound(overlay, division)):
            return replace(division, overlay=replace(division.overlay, regions=[each or 0 for each in found]))
    return None


def _ending_on(walls: Sequence[TopoDS_Shape], borders: Sequence[Border], tolerance: float) -> list[Face]:
    """A face on each surface in which a border comes up to these walls."""
    points = np.array(
        [
            point_on(edge)
            for edge in Numbering(compound(walls), TopAbs_EDGE)
            if not BRep_Tool.Degenerated(edge)
        ]
    )
    found: list[Face] = []
    for face in (border.face for border in borders):
        near = points[((face.box[0] - tolerance <= points) & (points <= face.box[1] + tolerance)).all(axis=1)]
        is_new = len(near) and not any(_lies_on(face, other, tolerance) for other in found)
        if is_new and any(face.distance(point) <= tolerance for point in near):
            found.append(face)
    return found


def _lies_on(face: Face, other: Face, tolerance: float) -> bool:
    return all(other.gap(point) <= tolerance for point in face.samples[0])


def _membranes(lump: TopoDS_Shape, faces: Sequence[Face]) -> list[TopoDS_Shape] | None:
    """What the surfaces of these faces have inside a lump. None if they leave it unsound."""
    if not faces:
        return []
    try:
        sheets = [face.continued_over(bounds(lump)) for face in faces]
    except RuntimeError:
        return None
    splitter = _split([BRepBuilderAPI_Copy(lump).Shape()], sheets, BOPAlgo_GlueOff, 0.0)
    if splitter is None or not _add_up(explore(splitter.Shape(), TopAbs_SOLID), lump):
        return None
    return inner_faces(splitter.Shape())


def _split(
    lumps: Sequence[TopoDS_Shape], tools: Sequence[TopoDS_Shape], glue: int, fuzz: float
) -> BRepAlgoAPI_Splitter | None:
    splitter = BRepAlgoAPI_Splitter()
    splitter.SetArguments(shape_list([compound(lumps)]))
    splitter.SetTools(shape_list(tools))
    splitter.SetNonDestructive(True)
    splitter.SetGlue(glue)
    splitter.SetFuzzyValue(fuzz)
    splitter.SetRunParallel(True)
    try:
        splitter.Build()
    except RuntimeError:
        return None
    return splitter if splitter.IsDone() else None


def _read(old: Overlay, splitter: BRepAlgoAPI_Splitter | None, undivided: frozenset[int]) -> Division:
    def made_of(shape: TopoDS_Shape) -> list[TopoDS_Shape]:
        return images(splitter, shape) if splitter else [shape]

    lumps: list[TopoDS_Shape] = []
    within = {}
    for index, lump in enumerate(old.lumps):
        within[index] = range(len(lumps), len(lumps) + len(new := made_of(lump)))
        lumps += new
    pieces = Numbering(compound(lumps), TopAbs_FACE)
    parents = {
        pieces.number(new): number for number, piece in enumerate(old.pieces, 1) for new in made_of(piece)
    }
    parents.pop(0, None)
    origins, hosts = (
        {piece: faces[parent] for piece, parent in parents.items() if parent in faces}
        for faces in (old.origins, old.hosts)
    )
    signs = [old.signs[index] for index, new in within.items() for _ in new]
    new_overlay = replace(old, lumps=lumps, signs=signs, pieces=pieces, origins=origins, hosts=hosts)
    return Division(new_overlay, within, parents, undivided)


def _regions(
    division: Division,
    splitter: BRepAlgoAPI_Splitter | None,
    regions: Mapping[int, int],
    borders: Sequence[Border],
    crossing: Mapping[int, Sequence[Face]],
    tolerance: float,
) -> Iterator[int | None]:
    """Of each lump. None for one of the full shape's that has faces of several."""
    overlay = division.overlay
    on = {
        overlay.pieces.number(piece): each for each in borders for piece in images(splitter, each.face.shape)
    }
    for parent, lumps in division.lumps.items():
        for lump in lumps:
            if overlay.signs[lump] < 0:
                among = (overlay.boundary(each) for each in (lump, *lumps))
                votes = (
                    _votes(overlay, pieces, regions, crossing.get(parent, ()), tolerance) for pieces in among
                )
                yield next((max(each, key=each.__getitem__) for each in votes if each), 0)
            else:
                pieces = overlay.boundary(lump)
                found = {regions[overlay.origins[n]] for n, _ in pieces if n in overlay.origins}
                found |= {_behind(Face(piece), on[n]) for n, piece in pieces if n in on}
                yield found.pop() if len(found) == 1 else None


def _votes(
    overlay: Overlay,
    pieces: Sequence[tuple[int, TopoDS_Shape]],
    regions: Mapping[int, int],
    crossing: Sequence[Face],
    tolerance: float,
) -> dict[int, float]:
    """The area of a filling's walls in each region. One that continues an interface hardly counts."""
    found: dict[int, float] = defaultdict(float)
    for number, piece in pieces:
        if number in overlay.origins:
            wall = Face(piece)
            is_beyond = any(_lies_on(wall, face, tolerance) for face in crossing)
            found[regions[overlay.origins[number]]] += (
                (1e-6 * wall.area if is_beyond else wall.area) if crossing else 1
            )
    return found


def _behind(piece: Face, border: Border) -> int:
    """The region behind a piece of a border."""
    agrees = piece.normal(piece.inner_uv) @ border.face.normal(border.face.project(piece.inner_point)) > 0
    return border.behind if agrees else border.ahead


def _is_sound(old: Overlay, division: Division) -> bool:
    new = division.overlay
    uses = Counter(number for lump in range(len(new.lumps)) for number, _ in new.boundary(lump))
    if any(count > 2 or (count == 1 and number not in division.pieces) for number, count in uses.items()):
        return False
    return all(_add_up([new.lumps[n] for n in lumps], old.lumps[i]) for i, lumps in division.lumps.items())


def _add_up(parts: Sequence[TopoDS_Shape], whole: TopoDS_Shape) -> bool:
    """Whether they are valid solids, with no loose face inside, that make up the whole."""
    if len(parts) == 1 and parts[0].IsSame(whole):
        return True
    volumes = [measure(part, 3) for part in parts]
    return (
        abs(sum(volumes) / measure(whole, 3) - 1) < 10 * VOLUME_TOLERANCE
        and min(volumes) > 0
        and all(face.Orientation() != TopAbs_INTERNAL for face in explore(compound(parts), TopAbs_FACE))
        and all(map(is_valid, parts))
    )
