"""The full part as its patches know it: the simplified part under their polarisations, and each patch."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....model.result import Bounds
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase
from ...arrays import Floats
from ...fem.field import Field, magnitudes
from ...runtime.lazy import lazy
from ..answers.peak import ADJOINT_TOLERANCE, Summit, peak_probe
from ..answers.probe import Probe
from ..patches.cutter import Cutter
from ..patches.polarisation import nodal_load
from ..stress.hot_spots import Spot, spot_on, spots_on
from ..stress.submodels import APART, CROWDED, Submodels
from ..stress.walls import PLAIN, Wall
from ..stress.zones import Zones
from .coupling import FOR_STRESS, Reply, Surroundings, Unit
from .full_peak import full_summit
from .joint import Joint, Measured

COARSENESS = 0.1  # the share of the features' effect on one another that the simplified mesh may miss
ELSEWHERE = 3  # cells from the simplified part's peak, beyond which the mesh has another error


@dataclass(frozen=True, eq=False)
class PatchCheck:
    """What the patches find of one load case: a FullPart. It has no units if they have failed."""

    case: SolvedCase
    joint: Joint
    cutter: Cutter
    units: Sequence[Unit] = ()
    replies: Sequence[Reply] = ()  # one for each unit

    @lazy
    def solution(self) -> Solution:
        own = self.case.solution
        if not self.units:
            return own
        load = own.load + nodal_load(own.system, [reply.forces for reply in self.replies])
        return replace(own, field=own.field.plus(self._surroundings.far.values), load=load)

    @property
    def loaded(self) -> Solution:
        return self.case.solution

    def of_heat(self) -> "PatchCheck | None":
        case = self.case.heat
        return PatchCheck(case, self.joint, self.cutter) if case and not case.absent else None

    def measured(self, simplified: Probe) -> Measured:
        energy = max(self.case.solution.energy, self.case.solution.energy_norm**2)
        change, error = self.joint.change, self.joint.error.scaled(energy**-0.5)
        if not self.case.absent:
            return Measured(simplified)
        if simplified.at is None:
            return _of_flow(simplified, change, error)
        found = self._at_summit(simplified, simplified.at)
        if self.joint.doubted:
            return found._replace(doubt=found.doubt + 2 * error.upper**2 + abs(change.value if change else 0))
        # The iteration is too stiff, by what the patches' bounds have added to its error.
        solved = sum(self.joint.work.values()) / energy
        missed = max(error.value**2 - solved, 0) if self.units else 0
        probe = found.probe
        if self.case.solution.driver == "loads":
            values = {name: value + missed * (value - probe.level) for name, value in probe.values.items()}
            found = Measured(replace(probe, values=values), found.change + missed, found.doubt)
        return found._replace(doubt=found.doubt + missed + (error.upper**2 - error.lower**2) / 2)

    def terms(self, load_of: Callable[[Field], Floats]) -> dict[int, float]:
        """By reciprocity, a polarisation's work on the adjoint. Features of one patch share it."""
        adjoint = self.solution.equations.solve(load_of(self.solution.field), ADJOINT_TOLERANCE)
        found: dict[int, float] = {}
        for reply in self.replies:
            term = float(np.vdot(adjoint.sampled(reply.forces.points)[0], reply.forces.forces))
            found |= reply.shared(term)
        return found

    def spots(self, wanted: Collection[int], submodels: Submodels) -> list[Spot]:
        present = set(wanted).difference(*(feature.body.ids for feature in self.case.absent))
        asked = [
            unit for unit in self.units if any(n in wanted for each in unit.features for n in each.body.ids)
        ]
        work = partial(self._spots_of, submodels=submodels, with_plain=PLAIN in wanted)
        found = submodels.executor.map(work, asked, "Finding peak stresses")
        walls = submodels.walls(self.solution.field, present) if present else {}
        if PLAIN in walls:
            walls[PLAIN] = self._zones.away_from(
                {each for unit in self.units for each in unit.features}, walls[PLAIN]
            )
        return [*(spot for own in found for spot in own), *spots_on(walls, submodels, APART)]

    @lazy
    def _surroundings(self) -> Surroundings:
        forces = [reply.forces for reply in self.replies]
        return Surroundings.of(self.units, forces, self.case, self.cutter, FOR_STRESS)

    @lazy
    def _zones(self) -> Zones:
        return Zones(self.case.absent)

    @lazy
    def _summit(self) -> Summit:
        solved = {each.id for unit in self.units for each in unit.features}
        unsolved = (each for each in self.case.absent if each.id not in solved)
        return full_summit(
            self.solution.field, self.case.absent, (each.summit for each in self.replies), unsolved
        )

    def _at_summit(self, simplified: Probe, before: Floats) -> Measured:
        """The peak where it lies on the full part, with the doubt of what the features do to it."""
        own, field, summit = self.case.solution, self.solution.field, self._summit
        is_far = np.linalg.norm(summit.at - before) > ELSEWHERE * self.cutter.mesh_size
        probe = peak_probe(own, summit.at) if is_far else simplified
        ((name, old),), size = simplified.values.items(), (summit.height - probe.level) or np.inf
        afar, change = (magnitudes(field.values).max() - old) / size, (summit.height - old) / size
        given = probe.given if summit.height == old else frozenset()
        probe = replace(probe, values={name: summit.height}, given=given, at=summit.at, face=summit.face)
        return Measured(probe, change, COARSENESS * abs(afar) + 2 * COARSENESS * abs(change - afar))

    def _spots_of(self, unit: Unit, submodels: Submodels, with_plain: bool) -> list[Spot]:
        numbers = [number for feature in unit.features for number in feature.body.ids]

        def walls_of(some: Collection[int]) -> dict[int, Wall]:
            walls = submodels.walls(self._surroundings.full_field(unit), some)
            if PLAIN in walls:
                walls[PLAIN] = self._zones.around(unit.features, walls[PLAIN])
            return walls

        def again(number: int) -> Wall:
            return walls_of([number])[number]

        slack, found = (
            APART if len(unit.features) == 1 else CROWDED,
            walls_of([*numbers, *[PLAIN] * with_plain]),
        )
        return [
            spot_on(wall, number, partial(again, number), submodels, slack) for number, wall in found.items()
        ]


def _of_flow(simplified: Probe, change: Bounds | None, error: Bounds) -> Measured:
    """Where the full part could not be solved. The figures mostly go with the energy, but need not."""
    if change is None:
        return Measured(simplified, error.value, 2 * error.upper * (1 + error.upper))
    values = {
        name: value * (1 if name in simplified.given else 1 + change.value)
        for name, value in simplified.values.items()
    }
    doubt = change.upper - change.value + abs(change.value)
    return Measured(replace(simplified, values=values), change.value / (1 + change.value), doubt)
