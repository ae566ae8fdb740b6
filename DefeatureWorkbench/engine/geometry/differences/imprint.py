"""The overlay of a part and a shape that was derived from it by removing features.

Their faces coincide or meet at edges, and seldom cross. So it is enough to imprint each skin on
the other, which spares the kernel its weakest task: intersecting a round with its tangent faces.
The lumps are then put together feature by feature, and a failure is known by its place.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from OCC.Core.BOPAlgo import BOPAlgo_BuilderSolid
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from ...arrays import Floats
from ..shapes.brep import Numbering, compound, diagonal, explore, measure, point_on, shape_list, shapes_in
from ..shapes.components import components
from ..shapes.curves import Failure
from ..shapes.deadline import Deadline
from ..shapes.face import Face, FaceFinder
from ..shapes.heights import Courses, heights, passages
from ..shapes.topology import solid_within, solids_within
from ..shapes.validity import is_as_sound, is_valid
from .crossings import crossings
from .overlay import Overlay
from .skins import Skins

UNSOUND = "The geometry kernel cannot make a sound solid of its own material."
BREAKS_THROUGH = "Removing it would break through to another face of the part."
_FUZZES = (1e-6, 2e-5)  # within which things coincide, as shares of the part's size
_SECONDS, _SECONDS_PER_FACE = 30.0, 0.2  # of CPU time: five times what the slowest real parts take


@dataclass(frozen=True)
class Fault:
    """Why the features on these faces of the full shape cannot be told from the simplified one."""

    faces: frozenset[int]
    reason: str = UNSOUND
    places: Sequence[Floats] = ()  # where exactly, if that is known


class Mismatch(Exception):
    """The shapes cannot be laid over each other. With no faults, the place is unknown."""

    def __init__(self, faults: Iterable[Fault] = (), rest: Overlay | None = None) -> None:
        self.faults = list(faults)
        self.rest = rest  # if the features at fault can just stay: the overlay of all the others


@dataclass(frozen=True, eq=False)
class _Gap:
    """A connected set of pieces that only one of the skins has, or that they have facing opposite ways.

    Such a piece lies between a bolt's head and the clearance under it.
    """

    walls: dict[int, TopoDS_Face]  # of the full shape
    lids: dict[int, TopoDS_Face]  # of the simplified shape


def imprint(full: TopoDS_Shape, simplified: TopoDS_Shape) -> Overlay:
    deadline = Deadline(_SECONDS + _SECONDS_PER_FACE * len(Numbering(full, TopAbs_FACE)))
    try:
        curves = list(crossings(full, simplified, _FUZZES[0] * diagonal(full), deadline))
    except (RuntimeError, TimeoutError):
        raise Mismatch from None
    failures = []
    for fuzz in _FUZZES:
        try:
            return _Imprint(Skins(full, simplified, curves, fuzz, deadline)).overlay(deadline)
        except Mismatch as failure:
            failures.append(failure)
            if any(fault.reason != UNSOUND for fault in failure.faults):
                break  # no tolerance helps with that
        except (RuntimeError, TimeoutError, Failure):
            failures.append(Mismatch())
    raise min(failures, key=lambda each: (not each.rest, sum(len(f.faces) for f in each.faults) or np.inf))


class _Imprint:
    def __init__(self, skins: Skins) -> None:
        self._skins = skins
        self._inner, self._outer, self._rims = skins.inner, skins.outer, skins.rims
        self._opposed = {
            n for n, piece in skins.outer.items() if not piece.IsEqual(skins.inner.get(n, piece))
        }
        unshared = sorted(skins.inner.keys() ^ skins.outer.keys() | self._opposed)
        self._gaps = [
            _Gap(*({n: skin[n] for n in group if n in skin} for skin in (skins.outer, skins.inner)))
            for group in components({number: skins.rims[number] for number in unshared})
        ]

    def overlay(self, deadline: Deadline) -> Overlay:
        skins = self._skins
        common = {n: piece for n, piece in self._outer.items() if n in self._inner and n not in self._opposed}
        torn = self._torn_edges()
        # A lid lies on the floor of a hollow that stays, or the simplified shape cuts through itself.
        cuts = self._edges_of(skins.doubled) | skins.crossings & self._edges_of(common)
        lumps, signs, faults = [], [], {}
        for gap in deadline.watch(self._gaps):
            edges = self._edges_of([*gap.walls, *gap.lids])
            if places := self._places(edges & cuts) or list(self._obstructions(gap)):
                faults[gap] = self._fault(gap, BREAKS_THROUGH, places)
            elif edges & torn or not (found := self._lumps(gap)):
                faults[gap] = self._fault(gap, UNSOUND, self._places(edges & torn) or self._flaws(gap))
            else:
                for lump, sign in found:
                    lumps.append(lump)
                    signs.append(sign)
                    side = gap.lids if sign > 0 else gap.walls
                    own = map(skins.pieces.number, explore(lump, TopAbs_FACE))
                    common |= {n: side[n] for n in own if n in side and n not in self._opposed}
        if faults or torn or cuts:
            raise Mismatch(faults.values(), self._rest(faults, common, lumps, signs))
        # Without its head and its clearance, a bolt's shank is a solid of its own.
        cores = (
            solids_within(list(common.values())) if self._opposed else [solid_within(list(common.values()))]
        )
        if not cores:
            raise Mismatch([Fault(frozenset(skins.origins[number] for number in self._opposed))])
        lumps, signs = [*cores, *lumps], [0] * len(cores) + signs
        whole = Overlay(
            3, skins.full, skins.simplified, lumps, signs, skins.pieces, skins.origins, skins.hosts
        )
        return whole.in_first_region() if self._opposed else whole

    def _rest(
        self,
        stuck: Collection[_Gap],
        common: dict[int, TopoDS_Face],
        lumps: list[TopoDS_Shape],
        signs: list[int],
    ) -> Overlay | None:
        """With a simplified shape that has the walls of these gaps in place of their lids."""
        skins = self._skins
        if not stuck or self._opposed or skins.doubled:
            return None
        walls = {number: wall for gap in stuck for number, wall in gap.walls.items()}
        lids = {number for gap in stuck for number in gap.lids}
        skin = {number: piece for number, piece in self._inner.items() if number not in lids} | walls
        simplified = solid_within(list(skin.values()))
        if not is_as_sound(simplified, skins.full):
            return None
        # Its faces are pieces now, so one of them stands for each old face.
        faces, first = Numbering(simplified, TopAbs_FACE), dict[int, int]()
        hosts = {
            n: first.setdefault(-skins.origins[n] if n in walls else skins.hosts[n], faces.number(piece))
            for n, piece in skin.items()
        }
        core = solid_within([*common.values(), *walls.values()])
        return Overlay(
            3, skins.full, simplified, [core, *lumps], [0, *signs], skins.pieces, skins.origins, hosts
        )

    def _fault(self, gap: _Gap, reason: str, places: list[Floats]) -> Fault:
        return Fault(frozenset(self._skins.origins[number] for number in gap.walls), reason, places)

    def _edges_of(self, pieces: Iterable[int]) -> set[int]:
        return {edge for number in pieces for edge in self._rims[number]}

    def _uses(self, pieces: Iterable[int]) -> Counter[int]:
        """How often each edge bounds one of them."""
        return Counter(edge for number in pieces for edge in self._rims[number])

    def _places(self, edges: Iterable[int]) -> list[Floats]:
        return [point_on(self._skins.edges[edge]) for edge in sorted(edges)]

    def _flaws(self, gap: _Gap) -> list[Floats]:
        """Of a gap that makes no sound lumps. An invalid piece does not tell where it is at fault."""
        pieces = gap.walls | gap.lids
        uses = self._uses(pieces)
        halting = [edge for edge in self._skins.crossings if 0 < uses[edge] < 4]
        strays = [
            edge for wall, lid in self._twins(gap) for edge in self._edges_of([wall]) ^ self._edges_of([lid])
        ]
        return self._places(halting or strays) if all(map(is_valid, pieces.values())) else []

    def _twins(self, gap: _Gap) -> Iterator[tuple[int, int]]:
        """A wall and a lid that coincide in part, though they are not one piece."""
        lids = list(gap.lids)
        finder = FaceFinder([Face(lid) for lid in gap.lids.values()], self._skins.tolerance / 10)
        for number, wall in gap.walls.items():
            if number not in gap.lids and (found := finder.number(Face(wall).inner_point)):
                yield number, lids[found - 1]

    def _obstructions(self, gap: _Gap) -> Iterator[Floats]:
        """Where an edge that stays meets a lid, as those of a pin in a hole or of a covered hollow do."""
        own = Numbering(compound([*gap.walls.values(), *gap.lids.values()]), TopAbs_VERTEX)
        reach = self._skins.tolerance
        for lid in map(Face, gap.lids.values()):
            for edge, _, points in self._lasting_edges.within(lid.box + [[-reach], [reach]]):
                if not any(vertex in own for vertex in explore(edge, TopAbs_VERTEX)):
                    touching = points[np.abs(heights(lid, points)) <= reach]
                    piercing = passages(lid, Courses([edge]), lid.box, reach)
                    yield from (point for point in (*touching, *piercing) if lid.holds(point, 2 * reach))

    @cached_property
    def _lasting_edges(self) -> Courses:
        """Those that lie at no gap."""
        at_gaps = self._edges_of(number for gap in self._gaps for number in (*gap.walls, *gap.lids))
        return Courses(self._skins.edges[number] for number in sorted(self._edges_of(self._rims) - at_gaps))

    def _torn_edges(self) -> set[int]:
        """Those at which either skin is open."""
        return {
            edge
            for skin in (self._inner, self._outer)
            for edge, count in self._uses(skin).items()
            if count % 2
        }

    def _lumps(self, gap: _Gap) -> list[tuple[TopoDS_Shape, int]]:
        """The solids between its walls and its lids, with their signs. None if they are unsound."""
        if any(self._twins(gap)):
            return []
        outward = gap.walls | {number: lid.Reversed() for number, lid in gap.lids.items()}
        inward = [piece.Reversed() for piece in outward.values()]
        if set(self._uses(outward).values()) <= {2}:
            solid = solid_within(list(outward.values()))
            found = [(solid, 1) if measure(solid, 3) > 0 else (solid_within(inward), -1)]
        else:
            builder = BOPAlgo_BuilderSolid()
            builder.SetShapes(shape_list([*outward.values(), *inward]))
            builder.SetAvoidInternalShapes(True)
            builder.Perform()
            found = [
                (solid, sign) for solid in shapes_in(builder.Areas()) if (sign := self._sign(solid, outward))
            ]
        used = sorted(
            self._skins.pieces.number(piece) for lump, _ in found for piece in explore(lump, TopAbs_FACE)
        )
        return (
            found
            if used == sorted([*gap.walls, *gap.lids]) and all(is_valid(lump) for lump, _ in found)
            else []
        )

    def _sign(self, solid: TopoDS_Shape, outward: dict[int, TopoDS_Face]) -> int:
        """0 for a space that the feature only encloses."""
        agree = {
            piece.IsEqual(outward[self._skins.pieces.number(piece)]) for piece in explore(solid, TopAbs_FACE)
        }
        return 0 if len(agree) > 1 or measure(solid, 3) <= 0 else 1 if agree.pop() else -1
