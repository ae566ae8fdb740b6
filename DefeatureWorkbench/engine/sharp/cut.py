"""Where a patch lies in the part, and its meshes. Copies of a feature in like surroundings share theirs."""

import contextlib
from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.errors import ComputationError
from ..comparison import Comparison, MovedComparison
from ..geometry.congruence import Piece
from ..lazy import lazy
from ..meshing.box import Box, principal_axes
from ..moved import Motion
from ..outline import Outline
from ..study import Study

CANDIDATES = 3  # earlier copies whose patches are cut out to see if they are the same
SAME = 3e-4  # of a feature's width


class _Meshed(NamedTuple):
    piece: Piece  # the very one that was meshed: cut again, its faces might come in another order
    meshes: Comparison


class Cut:
    def __init__(
        self, study: Study, outlines: Sequence[Outline], present: frozenset[int], margin: float
    ) -> None:
        self._study, self._outlines, self._present, self._margin = study, outlines, present, margin
        self._has_copies = len(outlines) == 1 and study.copies.has_any(outlines[0])
        boxes = outlines[0].exact_boxes if self._has_copies else _boxes_around(outlines)
        upright, turned = (box.grown(margin) for box in boxes)
        # Along the part's axes, unless a turned box is much smaller: most faces are then cut squarely.
        self.box = turned if 1.5 * turned.volume < upright.volume else upright
        self.near = [outline for outline in study.outlines_near(self.box) if outline not in outlines]
        # A feature that was put back elsewhere leaves this patch as it was.
        self._inside = present.intersection(outline.id for outline in self.near).union(study.kept)
        self._key = frozenset(outline.id for outline in outlines), self._inside, margin

    def prepare(self) -> None:
        """Does the geometry kernel's share of the work ahead of time."""
        _ = self._piece, self._original

    def meshes(self) -> Comparison:
        return self._meshed().meshes

    def _meshed(self) -> _Meshed:
        found = self._study.cached(self._lineage, self._meshed_or_complaint, _weight)
        if isinstance(found, str):
            raise ComputationError(found)
        return found

    def _meshed_or_complaint(self) -> _Meshed | str:
        """A failure is kept too, or each later copy would try it again."""
        piece = self._piece
        with contextlib.suppress(ComputationError):
            if self._original and (borrowed := self._borrowed(self._original, piece)):
                return _Meshed(piece, borrowed)
        try:
            return _Meshed(piece, self._study.compare(piece.cells, self._outlines))
        except ComputationError as error:
            return str(error)

    def _borrowed(self, other: "Cut", piece: Piece) -> Comparison | None:
        theirs = other._meshed()
        if not (match := theirs.piece.match(piece, self._tolerance)):
            return None
        motion = Motion(other.box.centre, other.box.axes.T @ match.turn @ self.box.axes, self.box.centre)
        origins = np.array(piece.cells.domain.origins)
        return MovedComparison(theirs.meshes, motion, match.faces, origins, self._outlines[0].id)

    @property
    def _lineage(self) -> Hashable:
        return self._key, self._original and self._original._lineage

    @lazy
    def _original(self) -> "Cut | None":
        """The copy whose mesh it takes. The geometry alone decides, so results repeat."""
        if self._has_copies:
            for earlier in self._study.copies.before(self._outlines[0], self._margin)[:CANDIDATES]:
                other = Cut(self._study, [earlier], self._present, self._margin)
                if self._study.cached(
                    ("same", other._key, self._key), partial(self._is_like, other), lambda _: 1
                ):
                    return other
        return None

    def _is_like(self, other: "Cut") -> bool:
        try:
            return other._piece.match(self._piece, self._tolerance) is not None
        except (ComputationError, RuntimeError):  # the second is OCCT's
            return False

    @property
    def _tolerance(self) -> float:
        return SAME * self._outlines[0].width

    @property
    def _piece(self) -> Piece:
        study, region = self._study, self.box.region(self._study.frame)
        return study.cached(
            ("piece", self._key),
            lambda: Piece(study.cells(self._inside, self._outlines, region), region, study.frame.dimension),
            lambda piece: 10 * len(piece.cells.domain.origins),
        )


def _boxes_around(outlines: Sequence[Outline]) -> list[Box]:
    points = np.concatenate([outline.points for outline in outlines])
    return [Box.around(points, axes) for axes in (np.eye(points.shape[1]), principal_axes(points))]


def _weight(found: _Meshed | str) -> int:
    return 1 if isinstance(found, str) else 2 * found.meshes.without.system.unknowns
