"""Where a patch lies in the part, and its meshes. Copies of a feature in like surroundings share theirs."""

import contextlib
from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np

from ...model.errors import ComputationError
from ..comparison import Comparison, MovedComparison
from ..geometry.congruence import Likeness, Match
from ..geometry.domain import Cells
from ..lazy import lazy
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
        _ = self._cells, self._original

    def meshes(self) -> Comparison:
        found = self._study.cached(self._lineage, self._meshes_or_complaint, _weight)
        if isinstance(found, str):
            raise ComputationError(found)
        return found

    def _meshes_or_complaint(self) -> Comparison | str:
        """A failure is kept too, or each later copy would try it again."""
        if self._original:
            other, (turn, faces) = self._original
            motion = Motion(other.box.centre, other.box.axes.T @ turn @ self.box.axes, self.box.centre)
            origins = np.array(self._cells.domain.origins)
            with contextlib.suppress(ComputationError):
                return MovedComparison(other.meshes(), motion, faces, origins, self._outlines[0].id)
        try:
            return self._study.compare(self._cells, self._outlines)
        except ComputationError as error:
            return str(error)

    @property
    def _lineage(self) -> Hashable:
        return self._key, self._original and self._original[0]._lineage

    @lazy
    def _original(self) -> tuple["Cut", Match] | None:
        """The copy whose mesh it takes. The geometry alone decides, so results repeat."""
        if self._has_copies:
            for earlier in self._study.copies.before(self._outlines[0], self._margin)[:CANDIDATES]:
                other = Cut(self._study, [earlier], self._present, self._margin)
                key = "match", other._key, self._key
                if match := self._study.cached(key, partial(self._match_from, other), lambda match: 1):
                    return other, match
        return None

    def _match_from(self, other: "Cut") -> Match | None:
        try:
            return other._likeness.match(self._likeness, SAME * self._outlines[0].width)
        except (ComputationError, RuntimeError):  # the second is OCCT's
            return None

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


def _weight(meshes: Comparison | str) -> int:
    return 1 if isinstance(meshes, str) else 2 * meshes.without.system.unknowns
