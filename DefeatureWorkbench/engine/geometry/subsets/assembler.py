"""Assemble the part with any subset of its features, from the pieces of an overlay.

It starts from the simplified shape, and each feature swaps its lids for its walls. So the cost
depends on the features that are present, not on how many the part has.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from OCC.Core.BRep import BRep_Tool
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FORWARD, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import ComputationError
from ...runtime.store import Key, Store, nbytes_of
from ..differences.overlay import Overlay
from ..domain import BYTES_PER_FACE, Classes, Domain, Imprinted
from ..origins import NEW, RIM
from ..shapes.brep import OF_DIMENSION, Numbering, compound, explore
from ..shapes.topology import faces_within, solid_within
from ..shapes.validity import is_as_sound
from .enclosing import Tile, enclosed, tidied, tiled

Contour = dict[tuple[int, bool], TopoDS_Shape]  # oriented edges, by their number and direction


@dataclass
class _Panel:
    """The pieces of one class and region on one face of the simplified shape. In 2D, a single piece."""

    origin: int
    region: int
    host: TopoDS_Shape
    pieces: dict[int, TopoDS_Shape] = field(default_factory=dict)
    contour: Contour = field(default_factory=dict)
    whole: list[TopoDS_Shape] = field(default_factory=list)


class _Panelling:
    """The simplified shape's skin as panels, for one choice of classes."""

    def __init__(self, panels: list[_Panel]) -> None:
        self.panels = panels
        self.panel_of = {piece: i for i, panel in enumerate(panels) for piece in panel.pieces}
        self.nbytes = BYTES_PER_FACE * len(panels)


def _bounded(host: TopoDS_Shape, contour: Contour) -> list[TopoDS_Shape]:
    """The faces within the contour, or none if the kernel has lost some of it."""
    faces = faces_within(host, contour.values())
    return faces if len(explore(compound(faces), TopAbs_EDGE)) == len(contour) else []


class Assembler:
    """Builds the part with any subset of its features from an overlay's faces, with no boolean operation."""

    def __init__(
        self,
        overlay: Overlay,
        features: Mapping[int, Sequence[int]],
        continued: Mapping[int, int],
        store: Store,
    ) -> None:
        """`features` has the lumps of each feature's id, and `continued` the simplified skin's origins."""
        self._overlay = overlay
        self._features = features
        self._store = store
        self._kind = OF_DIMENSION[overlay.dimension - 1]
        self._edges = Numbering(compound(overlay.lumps), TopAbs_EDGE)
        self._corners = Numbering(overlay.simplified, TopAbs_VERTEX)
        self._skin = overlay.skin()
        self._origins = continued
        self._owners = {lump: feature for feature, lumps in features.items() for lump in lumps}
        self._sides: dict[int, list[tuple[int, TopoDS_Shape]]] = defaultdict(list)  # the lumps at each piece
        for lump in range(len(overlay.regions)):
            for number, piece in overlay.boundary(lump):
                self._sides[number].append((lump, piece))
        self._walls: dict[int, dict[int, TopoDS_Shape]] = {}
        self._lids: dict[int, set[int]] = {}
        for feature, lumps in features.items():
            outward = {
                number: piece if overlay.signs[lump] > 0 else piece.Reversed()
                for lump in lumps
                for number, piece in overlay.boundary(lump)
            }
            self._walls[feature] = {n: piece for n, piece in outward.items() if n in overlay.origins}
            self._lids[feature] = {number for number in outward if number in overlay.hosts}

    def assemble(self, present: Collection[int], classes: Classes) -> Domain:
        return self._assembled(self._skin_with(present, (), classes) + self._interfaces(present, ()))

    def imprinted(self, present: Collection[int], features: Collection[int], classes: Classes) -> Imprinted:
        """With the lids of some absent features as faces of their own."""
        tiles = self._skin_with(present, features, classes) + self._interfaces(present, ())
        # Only pieces of one origin are merged, so each footprint goes by origins of its own meanwhile.
        aliases: dict[tuple[int, int], int] = {}
        for feature in sorted(features):
            for lid in sorted(self._lids[feature]):
                alias = aliases.setdefault((feature, self._origins[lid]), RIM - 1 - len(aliases))
                tiles.append(Tile(self._skin[lid], alias, self._region(lid, -1)))
        domain, meant = self._assembled(tiles), {alias: pair for pair, alias in aliases.items()}
        owners, origins = zip(*(meant.get(origin, (0, origin)) for origin in domain.origins), strict=True)
        if not set(features) <= set(owners):
            raise ComputationError("A footprint has no face.")
        return Imprinted(replace(domain, origins=origins), owners, self._overlay.dimension)

    def common(self, present: Collection[int], compared: Collection[int], classes: Classes) -> Domain:
        """What the part has both with and without the compared features. It shares their lumps' pieces."""
        overlay = self._overlay
        tiles = self._skin_with(present, compared, classes) + self._interfaces(present, compared)
        for lump in (lump for feature in sorted(compared) for lump in self._features[feature]):
            for number, piece in overlay.boundary(lump):
                is_wall, is_lid = number in overlay.origins, number in overlay.hosts
                if is_wall != is_lid and is_lid == (overlay.signs[lump] > 0):
                    tiles.append(Tile(piece.Reversed(), self.origin(piece), self._region(number, 0)))
        return self._enclosed(tiles)

    def origin(self, piece: TopoDS_Shape) -> int:
        """The full face that a piece of the overlay lies on, or else continues."""
        number = self._overlay.pieces.number(piece)
        return self._overlay.origins.get(number) or self._origins.get(number, NEW)

    def hosts(self, feature: int) -> frozenset[int]:
        """The full faces that its lids continue."""
        return frozenset(self._origins.get(lid, NEW) for lid in self._lids[feature])

    def _assembled(self, tiles: list[Tile]) -> Domain:
        domain = self._enclosed(tiles)
        if not is_as_sound(domain.shape, self._overlay.full):
            raise ComputationError(
                "With just these features the part is not a valid shape. Pin their neighbours as kept too."
            )
        return tidied(domain, tiles, self._overlay.dimension, self._corners)

    def _region(self, piece: int, sign: int) -> int:
        """Of the lump at a piece that both shapes have, or else the one of this sign."""
        overlay = self._overlay
        return next(
            (overlay.regions[n] for n, _ in self._sides.get(piece, ()) if overlay.signs[n] in (0, sign)), 0
        )

    def _interfaces(self, present: Collection[int], gaping: Collection[int]) -> list[Tile]:
        """The pieces that have material of two regions on their two sides."""
        overlay, tiles = self._overlay, []

        def is_there(lump: int) -> bool:
            owner = self._owners.get(lump)
            return owner is None or (owner not in gaping and (owner in present) == (overlay.signs[lump] > 0))

        for (lump, piece), *others in self._sides.values():
            for other, _ in others:
                if overlay.regions[lump] != overlay.regions[other] and is_there(lump) and is_there(other):
                    tiles.append(Tile(piece, NEW, overlay.regions[lump], overlay.regions[other]))
        return tiles

    def _skin_with(self, present: Collection[int], gaping: Collection[int], classes: Classes) -> list[Tile]:
        """A gaping feature has neither its lids nor its walls."""
        key = Key(_Panelling, frozenset(classes.items()))
        panelling = self._store.get(key, lambda: _Panelling(self._make_panels(classes)), nbytes_of)
        opened = defaultdict(list)
        for feature in sorted([*present, *gaping]):
            for lid in self._lids[feature]:
                opened[panelling.panel_of[lid]].append(lid)
        skin = [
            Tile(face, panel.origin, panel.region)
            for i, panel in enumerate(panelling.panels)
            for face in (self._opened(panel, opened[i]) if i in opened else panel.whole)
        ]
        skin += [
            Tile(piece, self._overlay.origins[number], self._region(number, 1))
            for feature in sorted(present)
            for number, piece in self._walls[feature].items()
        ]
        return skin

    def _make_panels(self, classes: Classes) -> list[_Panel]:
        panels: dict[tuple[int, int, int], _Panel] = {}
        hosts = Numbering(self._overlay.simplified, self._kind)
        for number, piece in self._skin.items():
            origin, region = self._origins[number], self._region(number, -1)
            key = self._overlay.hosts[number], classes.get(origin, 0), region
            panels.setdefault(key, _Panel(origin, region, hosts[key[0]])).pieces[number] = piece
        if self._overlay.dimension == 2:
            return [
                _Panel(panel.origin, panel.region, panel.host, {number: edge}, whole=[edge])
                for panel in panels.values()
                for number, edge in panel.pieces.items()
            ]
        for panel in panels.values():
            panel.whole = list(panel.pieces.values())
            for piece in panel.whole:
                for (number, forward), edge in self._contour(piece).items():
                    is_seam = BRep_Tool.IsClosed(edge, panel.host)
                    if is_seam or not panel.contour.pop((number, not forward), None):
                        panel.contour[number, forward] = edge
            if len(panel.whole) > 1:
                panel.whole = _bounded(panel.host, panel.contour) or panel.whole
        return list(panels.values())

    def _contour(self, face: TopoDS_Shape) -> Contour:
        edges = explore(face, TopAbs_EDGE)
        return {(self._edges.number(edge), edge.Orientation() == TopAbs_FORWARD): edge for edge in edges}

    def _opened(self, panel: _Panel, lids: list[int]) -> list[TopoDS_Shape]:
        """What is left of a panel without these lids."""
        if len(lids) == len(panel.pieces):
            return []
        contour = dict(panel.contour)
        for lid in lids:
            for (number, forward), edge in self._contour(panel.pieces[lid]).items():
                if contour.pop((number, forward), None) is None:
                    contour[number, not forward] = edge.Reversed()
        return _bounded(panel.host, contour) or [piece for n, piece in panel.pieces.items() if n not in lids]

    def _enclosed(self, tiles: list[Tile]) -> Domain:
        overlay, skin = self._overlay, [tile.face for tile in tiles]
        if overlay.regions:
            return enclosed(tiles)
        shapes = [solid_within(skin)] if overlay.dimension == 3 else faces_within(overlay.simplified, skin)
        if len(shapes) != 1:
            raise ComputationError("With just these features the part falls into pieces. Keep more of them.")
        return tiled(shapes[0], tiles, overlay.dimension)
