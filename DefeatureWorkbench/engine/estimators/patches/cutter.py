"""Cuts patches out of the part and meshes them. Copies of a feature in like surroundings share one mesh."""

import contextlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ....model.errors import ComputationError
from ...analyses.solution import Solution
from ...arrays import Floats
from ...discretisation.congruent import CongruentPair, Motion
from ...discretisation.discretiser import Discretiser
from ...discretisation.state import State
from ...geometry.shapes.brep import bounds
from ...geometry.subsets.clipping import may_meet
from ...geometry.subsets.congruence import Excerpt, Match
from ...meshing.box import Box, principal_axes
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import Refinement
from ...runtime.lazy import lazy
from ...runtime.store import Key, nbytes_of
from .copies import Copies
from .patch import MeshedExcerpt, Patch
from .residual import Residual, residual_on

CANDIDATES = 3  # earlier copies whose patches are cut out to see if they are the same
MODES_ON_A_MESH = 10  # about so many residuals then hold one patch, and share its weight
SAME = 3e-4  # of a feature's width


@dataclass(frozen=True)
class Extent:
    """How far a patch reaches beyond its features, and where its cells are finer than usual."""

    margin: float
    refinements: tuple[Refinement, ...] = ()

    def grown(self, factor: float) -> Self:
        return replace(self, margin=factor * self.margin)

    def after_failure(self) -> Self:
        """With a rim that cuts the part's faces elsewhere."""
        return self.grown(1.37)

    def growth_past(self, mesh_size: float) -> float:
        """The factor on the margin that puts the rim three of the coarse solution's cells away."""
        return max(2.2, 3.07 * mesh_size / self.margin)

    def refined(self, more: Iterable[Refinement]) -> Self:
        return replace(self, refinements=(*self.refinements, *more))


@dataclass(frozen=True, eq=False)
class Cut:
    """Where a patch lies, before anything is cut or meshed."""

    features: Sequence[FeatureQuadrature]  # those that it is for
    margin: float
    box: Box
    near: Sequence[FeatureQuadrature]  # the others in the box that may go
    state: State  # with only what is kept or in the box, so that a distant change keeps the key

    @property
    def key(self) -> Hashable:
        return frozenset(feature.id for feature in self.features), self.state, self.margin

    @property
    def nbytes(self) -> int:
        return 1000 + 50 * len(self.state.present)


# A cut, then the copy whose mesh it takes, and so on. Only the last one goes to gmsh.
Lineage = tuple[Cut, ...]


class Cutter:
    """Gives the patches of one state of the part."""

    def __init__(self, discretiser: Discretiser, state: State) -> None:
        self._discretiser, self._state, removable = discretiser, state, discretiser.plan.removable
        self._of_state = discretiser.branch()
        self._removable, self._kept = list(removable.values()), state.present.difference(removable)

    @property
    def mesh_size(self) -> float:
        return self._state.mesh_size

    def patch(self, features: Sequence[FeatureQuadrature], extent: Extent) -> Patch:
        """The box around these absent features, meshed."""
        lineage = self.lineage(features, extent)
        bystanders = [feature for feature in lineage[0].near if feature.id not in self._state.present]
        return Patch(features, bystanders, lineage[0].box, self.meshed(lineage))

    def residual(self, patch: Patch, solution: Solution, tolerance: float) -> Residual:
        """`residual_on`, kept for as long as this state is judged and the budget allows."""
        key = Key(Residual, (patch.meshed, solution, tolerance), is_cheap=bool(patch.meshed.original))
        weight = patch.meshed.nbytes // (MODES_ON_A_MESH if solution.eigenvalue else 1)
        return self._of_state.get(
            key, lambda: residual_on(patch, solution, tolerance, self._of_state), lambda _: weight
        )

    def lineage(self, features: Sequence[FeatureQuadrature], extent: Extent) -> Lineage:
        """A patch's cut, then each congruent one whose mesh it reuses. Only geometry decides that."""
        lineage = [self._cut(features, extent)]
        while original := self._original(lineage[-1]):
            lineage.append(original)
        return tuple(lineage)

    def excerpt(self, cut: Cut) -> Excerpt:
        """The solids in a cut's box."""
        frame = cut.features[0].frame
        clip_box = cut.box.clip_box(frame)

        def make() -> Excerpt:
            solids = self._discretiser.solids(cut.state, cut.features, clip_box)
            return Excerpt(solids, clip_box, frame.dimension)

        return self._discretiser.stored(
            Key(Excerpt, replace(cut, state=replace(cut.state, refinements=())).key), make, nbytes_of
        )

    def meshed(self, lineage: Lineage) -> MeshedExcerpt:
        """The meshes of a lineage's first cut."""
        cut = lineage[0]

        def make() -> MeshedExcerpt:
            excerpt = self.excerpt(cut)
            with contextlib.suppress(ComputationError):  # the copy's own mesh may still succeed
                if len(lineage) > 1 and (borrowed := self._borrowed(lineage, excerpt)):
                    return borrowed
            return MeshedExcerpt(excerpt, self._discretiser.pair(excerpt.solids, cut.features, cut.state))

        # Or each pass over a thousand copies would drive out all that is known of them.
        key = Key(MeshedExcerpt, tuple(each.key for each in lineage), is_cheap=len(lineage) > 1)
        return self._discretiser.stored(key, make, nbytes_of)

    def _cut(self, features: Sequence[FeatureQuadrature], extent: Extent) -> Cut:
        key = Key(Cut, (tuple(features), extent))
        return self._of_state.get(key, lambda: self._laid_out(features, extent), nbytes_of)

    def _laid_out(self, features: Sequence[FeatureQuadrature], extent: Extent) -> Cut:
        boxes = features[0].exact_boxes if self._has_copies(features) else _boxes_around(features)
        upright, turned = (box.grown(extent.margin) for box in boxes)
        # Along the part's axes, unless a turned box is much smaller: most faces are then cut squarely.
        box = turned if 1.5 * turned.volume < upright.volume else upright
        roughly = (
            self._removable[i]
            for i in np.flatnonzero(may_meet(box.clip_box(features[0].frame), self._extents))
        )
        near = [
            each
            for each in roughly
            if each not in features and box.grown(each.cell_size).holds(each.points).any()
        ]
        inside = self._state.present.intersection(each.id for each in near) | self._kept
        finer = [each for each in self._state.refinements if box.holds(each.points).any()]
        return Cut(
            features, extent.margin, box, near, State(inside, self.mesh_size, (*finer, *extent.refinements))
        )

    def _original(self, cut: Cut) -> Cut | None:
        """The cut around an earlier copy that has the same shape, if there is one."""
        if self._has_copies(cut.features) and not cut.state.refinements:
            for earlier in self._copies.before(cut.features[0], cut.margin)[:CANDIDATES]:
                other = self._cut([earlier], Extent(cut.margin))
                if not other.state.refinements and self._are_alike(other, cut):
                    return other
        return None

    def _are_alike(self, other: Cut, cut: Cut) -> bool:
        def compare() -> bool:
            return _match(self.excerpt(other), self.excerpt(cut), cut) is not None

        try:
            return self._discretiser.stored(Key(bool, (other.key, cut.key)), compare, lambda _: 1000)
        except (ComputationError, RuntimeError):  # the second is OCCT's
            return False

    def _borrowed(self, lineage: Lineage, excerpt: Excerpt) -> MeshedExcerpt | None:
        (cut, other, *_), theirs = lineage, self.meshed(lineage[1:])
        if not (match := _match(theirs.excerpt, excerpt, cut)):
            return None
        motion = Motion(other.box.centre, other.box.axes.T @ match.turn @ cut.box.axes, cut.box.centre)
        origins = np.array(excerpt.solids.domain.origins)
        meshes = CongruentPair(theirs.meshes, motion, match.faces, origins, cut.features[0].id)
        return MeshedExcerpt(excerpt, meshes, theirs)

    def _has_copies(self, features: Sequence[FeatureQuadrature]) -> bool:
        return len(features) == 1 and self._copies.has_any(features[0])

    @lazy
    def _copies(self) -> Copies:
        plan = self._discretiser.plan  # its opened features have no solids to cut out
        return Copies(
            [each for each in self._removable if each.id not in plan.opened], bounds(plan.layout.full)
        )

    @lazy
    def _extents(self) -> Floats:
        return np.array([feature.extent for feature in self._removable])


def _match(original: Excerpt, copy: Excerpt, cut: Cut) -> Match | None:
    return original.match(copy, SAME * cut.features[0].width)


def _boxes_around(features: Sequence[FeatureQuadrature]) -> list[Box]:
    """Along the part's axes, and along the features' own."""
    points = np.concatenate([feature.points for feature in features])
    return [Box.around(points, axes) for axes in (np.eye(points.shape[1]), principal_axes(points))]
