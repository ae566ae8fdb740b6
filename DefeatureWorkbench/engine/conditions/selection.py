"""Resolves selectors such as Face3, x=0 and xmin on the full part."""

import numpy as np
from OCC.Core.Bnd import Bnd_Box
from OCC.Core.BRepBndLib import brepbndlib
from OCC.Core.TopAbs import TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import InputError
from ...model.planes import in_plane
from ...model.selector import Extreme, Numbered, Plane, Rest, parse_selector
from ..arrays import Floats
from ..geometry.domain import Layout
from ..geometry.shapes.brep import Numbering, boundary_pieces, compound, explore, measure
from ..geometry.shapes.moments import Moments
from ..runtime.lazy import lazy
from .surfaces import FaceGeometry


class FullBoundary:
    """The numbered faces of a solid, or edges of a planar part."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._word = "Face" if layout.dimension == 3 else "Edge"
        self._pieces = boundary_pieces(layout.full, layout.dimension)

    @property
    def numbers(self) -> frozenset[int]:
        return frozenset(range(1, len(self._pieces) + 1))

    def area(self, numbers: frozenset[int]) -> float:
        return sum(measure(self._pieces[number - 1], self._layout.dimension - 1) for number in numbers)

    def piece(self, number: int) -> TopoDS_Shape:
        return self._pieces[number - 1]

    def surface(self, number: int) -> FaceGeometry:
        return FaceGeometry(self.piece(number), self._layout.full if self._layout.dimension == 2 else None)

    def moments(self, numbers: frozenset[int]) -> Moments:
        return Moments.of(compound(map(self.piece, sorted(numbers))), self._layout.dimension - 1)

    def name(self, number: int) -> str:
        """As the user's part calls it."""
        own = (mine for mine, faces in (self._layout.part_faces or {}).items() if number in faces)
        return f"{self._word}{next(own, number)}"

    def beside(self, number: int) -> set[int]:
        """The other pieces that touch this one."""
        corners = Numbering(self.piece(number), TopAbs_VERTEX)
        touching = (
            n for n in self.numbers if any(each in corners for each in explore(self.piece(n), TopAbs_VERTEX))
        )
        return set(touching) - {number}

    def select(self, selectors: tuple[str, ...], label: str) -> frozenset[int]:
        """The pieces that the selectors name. `rest` depends on the other conditions, so it adds none."""
        if not selectors:
            raise InputError(f"{label} names no {self._word.lower()}. Give it at least one.")
        return frozenset(number for selector in selectors for number in self._select(selector, label))

    def _select(self, text: str, label: str) -> list[int]:
        match parse_selector(text):
            case Rest():
                return []
            case Numbered(kind, number):
                return self._numbered(kind, number, label)
            case Plane(axis) | Extreme(axis) as plane:
                found = in_plane(plane, self._boxes.tolist())
        if not found:
            low, high = self._boxes[:, :, axis].min(), self._boxes[:, :, axis].max()
            raise InputError(
                f"{label} is on {text}, but no {self._word.lower()} lies in that plane. "
                f"The part reaches from {'xyz'[axis]} = {low:g} to {high:g} mm. "
                f"Give another plane, or a name such as {self._word}1."
            )
        return found

    def _numbered(self, kind: str, number: int, label: str) -> list[int]:
        if kind != self._word:
            shape = "a solid" if self._layout.dimension == 3 else "a planar part"
            raise InputError(
                f"{label} cannot act on {kind}{number}. On {shape}, name pieces such as {self._word}1."
            )
        renumbered = self._layout.part_faces
        if renumbered is not None:
            if not renumbered.get(number):
                raise InputError(
                    f"{label} is on {kind}{number}, which the shape to solve lacks. Pick another."
                )
            return list(renumbered[number])
        if number > len(self._pieces):
            last = f"{kind}{len(self._pieces)}"
            raise InputError(f"{label} is on {kind}{number}, but the part ends at {last}. Pick it again.")
        return [number]

    @lazy
    def _boxes(self) -> Floats:
        return np.array([_tight_box(piece) for piece in self._pieces])


def _tight_box(shape: TopoDS_Shape) -> Floats:
    box = Bnd_Box()
    brepbndlib.AddOptimal(shape, box, False, False)
    return np.reshape(box.Get(), (2, 3))
