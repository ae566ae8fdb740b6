"""The overlay of a part and a shape that was derived from it by removing features.

Their faces coincide or meet at edges, and seldom cross. So it is enough to imprint each skin on
the other, which spares the kernel its weakest task: intersecting a round with its tangent faces.
The lumps are then put together feature by feature, and a failure is known by its place.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from OCC.Core.BOPAlgo import BOPAlgo_BuilderSolid, BOPAlgo_GlueShift
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_BuilderAlgo, BRepAlgoAPI_Section
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.BRepClass3d import BRepClass3d_SolidClassifier
from OCC.Core.gp import gp_Pnt
from OCC.Core.TopAbs import (
    TopAbs_EDGE,
    TopAbs_FACE,
    TopAbs_FORWARD,
    TopAbs_IN,
    TopAbs_OUT,
    TopAbs_SHELL,
    TopAbs_SOLID,
    TopAbs_VERTEX,
)
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from ...arrays import Floats
from ..shapes.brep import (
    Numbering,
    bounding_edges,
    bounds,
    compound,
    diagonal,
    distance,
    explore,
    listed,
    measure,
    point_on,
    shape_list,
)
from ..shapes.components import components
from ..shapes.face import Face, FaceFinder
from ..shapes.pcurves import lend_pcurves
from ..shapes.topology import shell_of, solid_within, solids_within
from ..shapes.validity import is_valid
from .overlay import Overlay, images

_UNSOUND = "The geometry kernel cannot make a sound solid of its own material."
_BREAKS_THROUGH = "Removing it would break through to another face of the part."
_COINCIDENT = 1e-7  # of the part's size
_TRANSVERSE = 0.995  # the largest cosine between the normals of faces that cross


class Mismatch(Exception):
    """The shapes cannot be told apart around these faces of the full one."""

    def __init__(self, faces: Iterable[int], reason: str = _UNSOUND) -> None:
        self.faces = frozenset(faces)
        self.reason = reason  # for keeping the features there


@dataclass(frozen=True)
class _Gap:
    """A connected set of pieces that only one of the skins has, or that they have facing opposite ways.

    Such a piece lies between a bolt's head and the clearance under it.
    """

    walls: dict[int, TopoDS_Face]  # of the full shape
    lids: dict[int, TopoDS_Face]  # of the simplified shape


def imprint(
    full: TopoDS_Shape, simplified: TopoDS_Shape, may_cross: Callable[[Collection[int]], bool]
) -> Overlay:
    """`may_cross` says whether these faces of the full shape might pass through the simplified skin."""
    failures = []
    for fuzz in (0.0, 1e-6 * diagonal(full)):
        try:
            skins = _Skins(full, simplified, [], fuzz)
            if crossings := skins.crossings(may_cross):
                skins = _Skins(full, simplified, crossings, fuzz)
            return skins.overlay()
        except Mismatch as failure:
            failures.append(failure)
        except RuntimeError:
            failures.append(Mismatch(()))
    raise failures[0]


class _Skins:
    def __init__(
        self, full: TopoDS_Shape, simplified: TopoDS_Shape, crossings: list[TopoDS_Shape], fuzz: float
    ) -> None:
        # On a copy, since the kernel's non-destructive mode tears the edges that both shapes share.
        both = BRepBuilderAPI_Copy(compound([full, simplified]), False).Shape()
        self._full, self._simplified = full, simplified = explore(both, TopAbs_SOLID)
        if not fuzz:  # the second try leaves everything to the kernel
            lend_pcurves(full, simplified)
        self._tolerance = _COINCIDENT * diagonal(full)
        shells = [shell_of(explore(shape, TopAbs_FACE)) for shape in (simplified, full)]
        fuse = BRepAlgoAPI_BuilderAlgo()
        fuse.SetArguments(shape_list(shells + crossings))  # shared pieces take the first one's surface
        fuse.SetGlue(BOPAlgo_GlueShift)
        fuse.SetFuzzyValue(fuzz)
        fuse.SetRunParallel(True)
        fuse.Build()
        if not fuse.IsDone() or len(shells := explore(fuse.Shape(), TopAbs_SHELL)) != 2:
            raise Mismatch(())
        self._pieces = pieces = Numbering(fuse.Shape(), TopAbs_FACE)
        self._inner, self._outer = (
            {pieces.number(piece): piece for piece in explore(shell, TopAbs_FACE)} for shell in shells
        )
        uses = Counter(map(pieces.number, explore(shells[0], TopAbs_FACE)))
        self._doubled = {number for number, count in uses.items() if count > 1}
        self._opposed = {
            number
            for number, piece in self._outer.items()
            if not piece.IsEqual(self._inner.get(number, piece))
        }
        self.hosts, self.origins = (
            {
                pieces.number(piece): number
                for number, face in enumerate(Numbering(shape, TopAbs_FACE), 1)
                for piece in images(fuse, face)
            }
            for shape in (simplified, full)
        )
        self._edges = edges = Numbering(fuse.Shape(), TopAbs_EDGE)
        self._rims = {
            number: [edges.number(e) for e in bounding_edges(piece)] for number, piece in enumerate(pieces, 1)
        }
        unshared = sorted(self._inner.keys() ^ self._outer.keys() | self._opposed)
        self.gaps = [
            _Gap(*({n: skin[n] for n in group if n in skin} for skin in (self._outer, self._inner)))
            for group in components({number: self._rims[number] for number in unshared})
        ]

    def crossings(self, may_cross: Callable[[Collection[int]], bool]) -> list[TopoDS_Shape]:
        """Also where a feature reaches into another one, as the two sides of a dimple in a sheet do."""
        vertices = Numbering(compound(self._outer.values()), TopAbs_VERTEX)
        found: list[TopoDS_Shape] = []
        for gap in self.gaps:
            walls = gap.walls if may_cross(self._faces_of([gap])) else {}
            # An edge that pierces a lid leaves a vertex on it.
            loose = [
                v
                for lid in gap.lids.values()
                for v in explore(lid, TopAbs_VERTEX, TopAbs_EDGE)
                if v in vertices
            ]
            if loose:
                piercing = {
                    n
                    for n, piece in self._outer.items()
                    if any(v in Numbering(piece, TopAbs_VERTEX) for v in loose)
                }
                if not piercing.isdisjoint(self._inner):  # the simplified shape cuts through itself
                    raise Mismatch(self._faces_of([gap]), _BREAKS_THROUGH)
                others = [other for other in self.gaps if not piercing.isdisjoint(other.walls)]
                walls = walls | {number: wall for other in others for number, wall in other.walls.items()}
            if walls and gap.lids:
                found += _crossings(walls.values(), gap.lids.values())
        return found

    def overlay(self) -> Overlay:
        if self._doubled:  # a lid lies on the floor of a hollow that stays
            rims = {edge for number in self._doubled for edge in self._rims[number]}
            beside = [gap for gap in self.gaps if any(rims.intersection(self._rims[n]) for n in gap.lids)]
            raise Mismatch(self._faces_of(beside), _BREAKS_THROUGH)
        common = {n: piece for n, piece in self._outer.items() if n in self._inner and n not in self._opposed}
        torn = self._torn_edges()
        lumps, signs, failed, intruding = [], [], [], []
        for gap in self.gaps:
            found = self._lumps(gap)
            if not found or any(torn.intersection(self._rims[n]) for n in (*gap.walls, *gap.lids)):
                failed.append(gap)
            elif self._is_obstructed(gap) or any(self._breaks_through(lump, sign) for lump, sign in found):
                intruding.append(gap)
            for lump, sign in found:
                lumps.append(lump)
                signs.append(sign)
                side = gap.lids if sign > 0 else gap.walls
                own = map(self._pieces.number, explore(lump, TopAbs_FACE))
                common |= {n: side[n] for n in own if n in side and n not in self._opposed}
        if failed or torn:
            raise Mismatch(self._faces_of(failed))
        if intruding:
            raise Mismatch(self._faces_of(intruding), _BREAKS_THROUGH)
        # Without its head and its clearance, a bolt's shank is a solid of its own.
        cores = (
            solids_within(list(common.values())) if self._opposed else [solid_within(list(common.values()))]
        )
        if not cores:
            raise Mismatch(self.origins[number] for number in self._opposed)
        lumps, signs = [*cores, *lumps], [0] * len(cores) + signs
        whole = Overlay(3, self._full, self._simplified, lumps, signs, self._pieces, self.origins, self.hosts)
        return whole.in_first_region() if self._opposed else whole

    def _faces_of(self, gaps: Iterable[_Gap]) -> set[int]:
        return {self.origins[number] for gap in gaps for number in gap.walls}

    def _breaks_through(self, lump: TopoDS_Shape, sign: int) -> bool:
        """Whether a new edge is on the wrong side of the part's skin, as behind a fillet on a thin wall."""
        lids = [
            number for number in map(self._pieces.number, explore(lump, TopAbs_FACE)) if number in self._inner
        ]
        for edge, count in Counter(edge for lid in lids for edge in set(self._rims[lid])).items():
            if count > 1:
                self._classifier.Perform(gp_Pnt(*point_on(self._edges[edge], 0.43)), 100 * self._tolerance)
                if self._classifier.State() == (TopAbs_OUT if sign > 0 else TopAbs_IN):
                    return True
        return False

    def _is_obstructed(self, gap: _Gap) -> bool:
        """Whether an edge that stays meets a lid, as those of a pin in a hole or of a covered hollow do.

        The kernel does not look for that, since both skins have the edge.
        """
        edges, boxes = self._lasting_edges
        own = Numbering(compound([*gap.walls.values(), *gap.lids.values()]), TopAbs_VERTEX)
        reach = 10 * self._tolerance
        for lid in gap.lids.values():
            low, high = bounds(lid)
            near = np.flatnonzero(((boxes[:, 0] <= high + reach) & (boxes[:, 1] >= low - reach)).all(axis=1))
            others = [edges[i] for i in near if not any(v in own for v in explore(edges[i], TopAbs_VERTEX))]
            if others and distance(compound(others), lid) <= reach:
                return True
        return False

    @cached_property
    def _lasting_edges(self) -> tuple[list[TopoDS_Shape], Floats]:
        """Those that lie at no gap, with their boxes."""
        at_gaps = {edge for gap in self.gaps for n in (*gap.walls, *gap.lids) for edge in self._rims[n]}
        numbers = {edge for rim in self._rims.values() for edge in rim} - at_gaps
        edges = [self._edges[number] for number in sorted(numbers)]
        return edges, np.reshape([bounds(edge) for edge in edges], (-1, 2, 3))

    @cached_property
    def _classifier(self) -> BRepClass3d_SolidClassifier:
        return BRepClass3d_SolidClassifier(self._full)

    def _torn_edges(self) -> set[int]:
        """Those at which either skin is open."""
        return {
            edge
            for skin in (self._inner, self._outer)
            for edge, count in Counter(edge for number in skin for edge in self._rims[number]).items()
            if count % 2
        }

    def _lumps(self, gap: _Gap) -> list[tuple[TopoDS_Shape, int]]:
        """The solids between its walls and its lids, with their signs. None if they are unsound."""
        lids = FaceFinder([Face(lid) for lid in gap.lids.values()], self._tolerance)
        if any(lids.number(Face(wall).inner_point) for n, wall in gap.walls.items() if n not in gap.lids):
            return []  # the kernel missed that they coincide
        outward = gap.walls | {number: lid.Reversed() for number, lid in gap.lids.items()}
        inward = [piece.Reversed() for piece in outward.values()]
        if set(Counter(edge for number in outward for edge in self._rims[number]).values()) <= {2}:
            solid = solid_within(list(outward.values()))
            found = [(solid, 1) if measure(solid, 3) > 0 else (solid_within(inward), -1)]
        else:
            builder = BOPAlgo_BuilderSolid()
            builder.SetShapes(shape_list([*outward.values(), *inward]))
            builder.SetAvoidInternalShapes(True)
            builder.Perform()
            found = [
                (solid, sign) for solid in listed(builder.Areas()) if (sign := self._sign(solid, outward))
            ]
        used = sorted(self._pieces.number(piece) for lump, _ in found for piece in explore(lump, TopAbs_FACE))
        return (
            found
            if used == sorted([*gap.walls, *gap.lids]) and all(is_valid(lump) for lump, _ in found)
            else []
        )

    def _sign(self, solid: TopoDS_Shape, outward: dict[int, TopoDS_Face]) -> int:
        """0 for a space that the feature only encloses."""
        agree = {piece.IsEqual(outward[self._pieces.number(piece)]) for piece in explore(solid, TopAbs_FACE)}
        return 0 if len(agree) > 1 or measure(solid, 3) <= 0 else 1 if agree.pop() else -1


def _crossings(walls: Iterable[TopoDS_Face], lids: Iterable[TopoDS_Face]) -> Iterator[TopoDS_Shape]:
    """The curves along which walls pass through lids."""
    section = BRepAlgoAPI_Section(compound(walls), compound(lids), False)
    section.SetNonDestructive(True)
    section.Approximation(True)
    section.Build()
    for edge in Numbering(section.Shape(), TopAbs_EDGE) if section.IsDone() else ():
        wall, lid = TopoDS_Face(), TopoDS_Face()
        if section.HasAncestorFaceOn1(edge, wall) and section.HasAncestorFaceOn2(edge, lid):
            first, second = (face.normal(face.project(point_on(edge))) for face in (Face(wall), Face(lid)))
            if abs(first @ second) < _TRANSVERSE:
                yield edge.Oriented(TopAbs_FORWARD)
