"""Where a patch lies in the part, and its meshes. Copies of a feature in like surroundings share theirs."""

import contextlib
from collections.abc import Hashable, Sequence

import numpy as np

from ...model.errors import ComputationError
from ..comparison import Comparison, MovedComparison
from ..geometry.congruence import Likeness, Match
from ..geometry.domain import Cells
from ..meshing.box import Box, principal_axes
from ..moved import Motion
from ..outline import Outline
from ..study import Study

CANDIDATES = 3  # earlier copies whose patches are cut out to see if they are the same
SAME = 3e-4  # of a feature's width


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
        _ = self._likeness if self._has_copies else self._cells

    def meshes(self) -> Comparison:
        return self._meshes()[0]

    def _meshes(self) -> tuple[Comparison, Hashable]:
        """With their key. Which copy is meshed depends on the geometry alone, so results repeat."""
        if self._has_copies:
            (outline,), likeness = self._outlines, self._likeness
            for earlier in self._study.copies.before(outline, self._margin)[:CANDIDATES]:
                with contextlib.suppress(ComputationError):
                    other = Cut(self._study, [earlier], self._present, self._margin)
                    if match := other._likeness.match(likeness, SAME * outline.width):
                        return self._borrowed(other, match)
        own = self._study.cached(self._key, lambda: self._study.compare(self._cells, self._outlines), _weight)
        return own, self._key

    def _borrowed(self, other: "Cut", match: Match) -> tuple[Comparison, Hashable]:
        theirs, their_key = other._meshes()
        motion = Motion(other.box.centre, other.box.axes.T @ match.turn @ self.box.axes, self.box.centre)
        key, (outline,) = (self._key, their_key), self._outlines
        origins = np.array(self._cells.domain.origins)
        return self._study.cached(
            key, lambda: MovedComparison(theirs, motion, match.faces, origins, outline.id), _weight
        ), key

    @property
    def _cells(self) -> Cells:
        study = self._study
        return study.cached(
            ("cells", self._key),
            lambda: study.cells(self._inside, self._outlines, self.box.region(study.frame)),
            lambda cells: 10 * len(cells.domain.origins),
        )

    @property
    def _likeness(self) -> Likeness:
        frame = self._study.frame
        return self._study.cached(
            ("likeness", self._key),
            lambda: Likeness(self._cells, self.box.region(frame), frame.dimension),
            lambda likeness: 10,
        )


def _boxes_around(outlines: Sequence[Outline]) -> list[Box]:
    points = np.concatenate([outline.points for outline in outlines])
    return [Box.around(points, axes) for axes in (np.eye(points.shape[1]), principal_axes(points))]


def _weight(meshes: Comparison) -> int:
    return 2 * meshes.without.system.unknowns
