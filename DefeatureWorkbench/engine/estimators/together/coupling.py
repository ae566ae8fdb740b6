"""Iterates between the patches and the simplified part, until each feature feels all the others.

Each patch's polarisation loads the simplified part. Its response moves each patch's rim, and the
forces of the neighbours in a patch's box act on it directly. The patch then gives a new polarisation.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Self

import numpy as np

from ...analyses.static import SolvedCase
from ...arrays import Floats, Mask
from ...fem.constraints import Constraints
from ...fem.field import Field
from ...fem.null_space import NullSpace
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.executor import Executor
from ..answers.peak import Summit, summit_of
from ..patches.changes import goal_change
from ..patches.cutter import Cutter
from ..patches.growth import Effect, tolerance_for
from ..patches.patch import Patch
from ..patches.polarisation import PointForces, nodal_load, polarisation
from ..patches.residual import Residual

MOST_UPDATES = 8
SETTLED = 0.12  # what an update may change of a polarisation; the next would change a fraction of that
RUNAWAY = 0.3  # the same for one that hardly counts so far: past this, it may go on growing
SLOW = 0.7  # an update's change over the last one's, at which the iteration is given up
FAINT = 0.003  # of the largest polarisation: a smaller one's change counts against this
FOR_ENERGY, FOR_STRESS = 0.05, 0.01  # tolerances of the solve on the simplified part
NEAR_TOLERANCE = 1e-3  # and on a patch


@dataclass(frozen=True, eq=False)
class Unit:
    """The features of one patch, with their effect while all others stay absent."""

    features: Sequence[FeatureQuadrature]
    effect: Effect


@dataclass(frozen=True, eq=False)
class Reply:
    """What a unit does among all the others."""

    forces: PointForces
    work: Mapping[int, float]  # ℓ(e) of each of its features
    goal_change: float | None
    summit: Summit  # on its features

    def shared(self, term: float) -> dict[int, float]:
        """A figure of the unit, which its features share as they share its error."""
        weight = sum(map(abs, self.work.values())) or math.inf
        return {number: term * abs(work) / weight for number, work in self.work.items()}


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What the units do to one another in one update."""

    case: SolvedCase
    cutter: Cutter
    sources: Mapping[int, PointForces]  # the polarisation of each feature's unit
    far: Field  # the simplified part's response to them all

    @classmethod
    def of(
        cls,
        units: Sequence[Unit],
        forces: Sequence[PointForces],
        case: SolvedCase,
        cutter: Cutter,
        tolerance: float,
    ) -> Self:
        far = case.solution.equations.solve(nodal_load(case.solution.system, forces), tolerance)
        sources = {
            feature.id: own for unit, own in zip(units, forces, strict=True) for feature in unit.features
        }
        return cls(case, cutter, sources, far)

    def reply(self, unit: Unit) -> Reply:
        patch, residual, error = self._solved(
            unit, NEAR_TOLERANCE * (10 if self.case.solution.eigenvalue else 1)
        )
        forces, goal = polarisation(patch, residual, error), None
        assert forces is not None
        if adjoint := self.case.adjoint:
            dual = self.cutter.residual(patch, adjoint, tolerance_for(self.case))
            goal = goal_change(residual, dual, error, self.case.solution.level)
        work = patch.meshes.sums_by_feature((residual.load * error).sum(axis=1), patch.meshes.with_all)
        whole = residual.extended.field.plus(error)
        return Reply(forces, work, goal, summit_of(whole, patch.meshes.on_features(patch.meshes.with_all)))

    def full_field(self, unit: Unit) -> Field:
        """The full part's solution on a unit's patch."""
        # The thin cells in a fillet's cusp are the last to converge.
        has_cusps = any(feature.body.positive for feature in unit.features) and not unit.effect.singular
        _, residual, error = self._solved(unit, NEAR_TOLERANCE / 100 if has_cusps else NEAR_TOLERANCE)
        return residual.extended.field.plus(error)

    def _solved(self, unit: Unit, tolerance: float) -> tuple[Patch, Residual, Floats]:
        """With the error at the patch's nodes."""
        assert unit.effect.extent is not None
        patch = self.cutter.patch(unit.features, unit.effect.extent)
        residual = self.cutter.residual(patch, self.case.solution, tolerance_for(self.case))
        meshes, equations = patch.meshes, residual.extended.equations
        without, with_all = meshes.without, meshes.with_all
        neighbours = dict.fromkeys(
            self.sources[each.id] for each in patch.bystanders if each.id in self.sources
        )
        pushed = nodal_load(without.system, (each.within(patch.box) for each in neighbours))

        start = meshes.carried(self.far.sampled(without.system.mesh.points)[0], without, with_all)
        points, known = with_all.system.mesh.points, np.isin(with_all.nodes, without.nodes)
        if not known.all():  # positive material starts by following the rest rigidly
            given = Constraints(np.broadcast_to(known[:, None], start.shape), start)
            start = given.imposed(NullSpace.around(points, start.shape[1]).fitted(points, given))
        error = equations.clamped(with_all.rim).solve(
            residual.load + meshes.carried(pushed, without, with_all),
            min(tolerance, tolerance_for(self.case)),
            Field(with_all.system, equations.constraints.free(start)),
        )
        return patch, residual, error.values


@dataclass(frozen=True, eq=False)
class Coupling:
    """The last update."""

    replies: Sequence[Reply]  # one for each unit
    unsettled: frozenset[int]  # the features whose polarisation was still changing


def coupled(
    units: Sequence[Unit], stressed: Collection[Unit], case: SolvedCase, cutter: Cutter, executor: Executor
) -> Coupling:
    """Updates the units' polarisations until each feels the others, or the updates shrink too slowly.

    The units must settle as a whole, and those whose stress is wanted each by itself too.
    """
    forces = [unit.effect.forces for unit in units if unit.effect.forces]
    errors, steps = np.array([unit.effect.error.value for unit in units]), np.full(len(units), math.inf)
    for _ in range(MOST_UPDATES):
        surroundings = Surroundings.of(
            units, forces, case, cutter, FOR_STRESS if case.adjoint else FOR_ENERGY
        )
        replies = executor.map(surroundings.reply, units, "Measuring how the features act together")
        old, forces = _strengths(forces), [reply.forces for reply in replies]
        new = _strengths(forces)
        last_steps, steps = steps, np.abs(new - old)
        # Steps that shrink slowly have far to go.
        pace = np.minimum(np.divide(steps, last_steps, out=np.ones_like(steps), where=last_steps > 0), 0.9)
        changes = np.maximum(pace / (1 - pace), 1) * steps / np.maximum(new, FAINT * new.max() or 1)
        moving = _moving(changes, errors, np.array([unit in stressed for unit in units]))
        if not moving.any() or np.linalg.norm(steps) > SLOW * np.linalg.norm(last_steps):
            break
    unsettled = (feature.id for unit in compress(units, moving) for feature in unit.features)
    return Coupling(replies, frozenset(unsettled))


def _strengths(groups: Sequence[PointForces]) -> Floats:
    return np.array([np.linalg.norm(each.forces) for each in groups])


def _moving(changes: Floats, errors: Floats, stressed: Mask) -> Mask:
    """Which units are still changing too much."""
    as_a_whole = np.linalg.norm(errors * changes) > SETTLED * np.linalg.norm(errors)
    return changes > np.where(stressed | as_a_whole, SETTLED, RUNAWAY)
