"""Makes solids share the faces in which they touch, and gives what they overlap in to one of them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from OCC.Core.BOPAlgo import BOPAlgo_GlueShift
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_BuilderAlgo
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_INTERNAL, TopAbs_SOLID, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ..differences.overlay import images
from ..shapes.brep import Numbering, compound, diagonal, explore, measure, shape_list
from ..shapes.components import components
from ..shapes.topology import inner_faces, shell_of, solid_within
from ..shapes.validity import is_valid

COINCIDENT = 1e-6  # of the part's size: exporters round that much
_FUZZES = (COINCIDENT, 0.0, 1e-5, 1e-4)
_SAME_VOLUME = 2e-3

Pair = tuple[int, int]  # the numbers of two members, the lower first


@dataclass(frozen=True, eq=False)
class Block:
    """A valid solid of one member: the member itself, or a bridge from it across a gap."""

    member: int
    shape: TopoDS_Shape
    faces: Mapping[int, Sequence[TopoDS_Shape]]  # its own on each face of the user's part
    is_bridge: bool = False


@dataclass(frozen=True, eq=False)
class Cell:
    """A solid that lies in all of these blocks. The first one owns it."""

    shape: TopoDS_Shape
    blocks: Sequence[Block]

    @property
    def member(self) -> int:
        return self.blocks[0].member


@dataclass(frozen=True)
class Fusion:
    """Cells that share the faces in which they touch."""

    cells: Sequence[Cell]
    faces: Mapping[int, Sequence[TopoDS_Shape]]  # theirs on each face of the user's part

    @cached_property
    def pieces(self) -> Numbering:
        return Numbering(compound(cell.shape for cell in self.cells), TopAbs_FACE)

    @cached_property
    def sides(self) -> dict[int, list[tuple[Cell, TopoDS_Shape]]]:
        """For each piece, the one or two cells that it bounds, and itself as it faces out of them."""
        found = defaultdict(list)
        for cell in self.cells:
            for piece in explore(cell.shape, TopAbs_FACE):
                found[self.pieces.number(piece)].append((cell, piece))
        return found

    @cached_property
    def joined(self) -> set[Pair]:
        """The members that share a face or overlap."""
        together = [[cell.member for cell, _ in sides] for sides in self.sides.values()]
        return _pairs([*together, *([block.member for block in cell.blocks] for cell in self.cells)])

    @property
    def meeting(self) -> set[Pair]:
        """The members that share a point at least."""
        vertices = Numbering(compound(cell.shape for cell in self.cells), TopAbs_VERTEX)
        at: dict[int, list[int]] = defaultdict(list)
        for cell in self.cells:
            for vertex in Numbering(cell.shape, TopAbs_VERTEX):
                at[vertices.number(vertex)].append(cell.member)
        return _pairs(list(at.values()))

    @property
    def pinched(self) -> set[int]:
        """The pieces of its skin that touch others along a line, with no material between them."""
        edges = Numbering(compound(self.pieces), TopAbs_EDGE)
        at: dict[int, list[int]] = defaultdict(list)
        for number, ((_, piece), *others) in self.sides.items():
            for edge in () if others else explore(piece, TopAbs_EDGE):
                at[edges.number(edge)] += [number] * (2 if edge.Orientation() == TopAbs_INTERNAL else 1)
        return {number for pieces in at.values() if len(pieces) > 2 for number in pieces}

    @property
    def overlaps(self) -> dict[Pair, float]:
        """The volume that a member, the first of each pair, has taken from another."""
        found: dict[Pair, float] = defaultdict(float)
        for cell in self.cells:
            for block in cell.blocks[1:]:
                if not block.is_bridge:
                    found[cell.member, block.member] += measure(cell.shape, 3)
        return found

    def covers(self, face: int) -> bool:
        """Whether some of this face of the user's part lies inside."""
        return any(
            len(self.sides.get(self.pieces.number(piece), ())) != 1 for piece in self.faces.get(face, ())
        )


def groups_of(members: Sequence[int], pairs: set[Pair]) -> list[list[int]]:
    """The members that these pairs link, directly or through others."""
    return components({member: [pair for pair in pairs if member in pair] for member in members})


def as_they_are(blocks: Sequence[Block]) -> Fusion:
    """Of blocks that share their faces already."""
    faces = {number: own for block in blocks for number, own in block.faces.items()}
    return Fusion([Cell(block.shape, [block]) for block in blocks], faces)


def without_cracks(block: Block, lips: Sequence[TopoDS_Shape]) -> Block:
    """Joined to itself where these of its faces lie against each other, as a bent sheet's ends do."""
    own = Numbering(compound(lips), TopAbs_FACE)
    faces = explore(block.shape, TopAbs_FACE)
    # The lips come first, since the kernel merges no edges that it has first met in the same shell.
    shells = [*([face] for face in faces if face in own), [face for face in faces if face not in own]]
    fuse = BRepAlgoAPI_BuilderAlgo()
    fuse.SetArguments(shape_list(map(shell_of, shells)))
    fuse.SetNonDestructive(True)
    fuse.SetGlue(BOPAlgo_GlueShift)
    fuse.Build()
    if not fuse.IsDone() or not (inner := Numbering(compound(inner_faces(fuse.Shape())), TopAbs_FACE)):
        return block
    solid = solid_within([piece for piece in explore(fuse.Shape(), TopAbs_FACE) if piece not in inner])
    if not is_valid(solid):
        return block
    on = {number: [new for face in old for new in images(fuse, face)] for number, old in block.faces.items()}
    return replace(block, shape=solid, faces=on)


def fused(blocks: Sequence[Block]) -> Fusion | None:
    """None if the kernel gives no sound one."""
    return next((fusion for fusion in attempts(blocks) if _is_sound(fusion, blocks)), None)


def attempts(blocks: Sequence[Block]) -> Iterator[Fusion]:
    """What the kernel gives at one tolerance after another, sound or not."""
    size = diagonal(compound(block.shape for block in blocks))
    # A screw keeps its shape, and the hole that was drawn too small for it gives way.
    ranked = sorted(blocks, key=lambda block: (block.is_bridge, measure(block.shape, 3)))
    for fuzz in _FUZZES:
        fuse = BRepAlgoAPI_BuilderAlgo()
        fuse.SetArguments(shape_list(block.shape for block in blocks))
        fuse.SetNonDestructive(True)
        fuse.SetFuzzyValue(fuzz * size)
        fuse.SetRunParallel(True)
        try:
            fuse.Build()
        except RuntimeError:
            continue
        if fuse.IsDone():
            yield _read(fuse, ranked)


def _read(fuse: BRepAlgoAPI_BuilderAlgo, ranked: Sequence[Block]) -> Fusion:
    solids, within = Numbering(fuse.Shape(), TopAbs_SOLID), defaultdict(list)
    for block in ranked:
        for image in images(fuse, block.shape):
            within[solids.number(image)].append(block)
    faces = {
        number: [image for face in own for image in images(fuse, face)]
        for block in ranked
        for number, own in block.faces.items()
    }
    cells = [Cell(solid, within[number]) for number, solid in enumerate(solids, 1) if within[number]]
    return Fusion(sorted(cells, key=lambda cell: cell.member), faces)


def _is_sound(fusion: Fusion, blocks: Sequence[Block]) -> bool:
    """Whether the cells are valid, and add up to each block."""
    for block in blocks:
        volumes = [measure(cell.shape, 3) for cell in fusion.cells if block in cell.blocks]
        slack = 0.5 if block.is_bridge else _SAME_VOLUME  # the tolerance may be much of a bridge's thickness
        if not volumes or min(volumes) <= 0 or abs(sum(volumes) / measure(block.shape, 3) - 1) > slack:
            return False
    return all(len(sides) <= 2 for sides in fusion.sides.values()) and all(
        is_valid(cell.shape) for cell in fusion.cells
    )


def _pairs(sets: Sequence[Sequence[int]]) -> set[Pair]:
    return {pair for members in sets for pair in combinations(sorted(set(members)), 2)}
