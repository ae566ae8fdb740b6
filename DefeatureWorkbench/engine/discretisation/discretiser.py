"""Meshes a plan's part with any subset of its features."""

from collections.abc import Callable, Collection, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model.errors import ComputationError
from ..fem.system import System
from ..geometry.domain import ClipBox, Solids
from ..meshing.box import Box
from ..meshing.mesher import mesh_domain
from ..meshing.quadrature import FeatureQuadrature
from ..meshing.sizing import Sizing
from ..meshing.unknowns import expected_unknowns
from ..planning.plan import Plan
from ..planning.planner import opened
from ..runtime.store import Key, Store, Stored, nbytes_of
from .mesh_pair import MeshPair
from .state import State

MISSHAPEN = 0.08  # of a feature's volume
# Factors on the cell size that resolves a feature.
IN_WHOLE_PART = {2: 4, 3: 1.3}
IN_FULL_PART = {2: 1.0, 3: 0.8}
IF_MISSHAPEN = 0.6
MOST_MESHED_AGAIN = 200_000  # cells: a finer mesh would take minutes, and might not be solvable


class Discretiser:
    """Makes one job's meshes, or finds them in the store: what only the loads change is reused."""

    def __init__(self, plan: Plan, store: Store) -> None:
        self.plan = plan
        self._store = store
        self._inputs = (
            plan.analysis.medium,
            tuple(plan.regions.of_solid.values()),
            plan.mesh_size,
            frozenset(plan.classes.items()),
            frozenset(plan.kept),
            plan.opened,
        )
        self._complaints: dict[Hashable, str] = {}  # why a key could not be made, for this job only

    def with_back(self, features: Collection[int]) -> "Discretiser":
        """Of the plan in which these features come back without what is nested on them."""
        plan = opened(self.plan, features, self._store)
        return self if plan is self.plan else Discretiser(plan, self._store)

    def system(self, state: State) -> System:
        """The whole shape. Its mesh resolves the features that are back; in a plane, the absent ones too."""
        plan, is_solid = self.plan, self.plan.frame.dimension == 3

        def make() -> System:
            refined = (each for each in plan.removable.values() if each.id in state.present or not is_solid)
            at_features = (each.refinement(IN_WHOLE_PART[plan.frame.dimension]) for each in refined)
            sizing = Sizing(state.mesh_size, (*at_features, *state.refinements))
            meshed = mesh_domain(plan.layout.build(state.present, plan.classes), plan.frame, sizing)
            return System(meshed.mesh()[0], plan.analysis.medium, self._store)

        return self.stored(Key(System, state), make, nbytes_of)

    def conforming(self, state: State, finer: float = 1) -> MeshPair:
        """The whole part, with and without its absent features. `finer` divides the cells at features."""
        plan, factor = self.plan, IN_FULL_PART[self.plan.frame.dimension] / finer
        back = (each.refinement(factor) for each in plan.removable.values() if each.id in state.present)
        absent = plan.absent(state.present)
        return self.stored(
            Key(MeshPair, (state, finer)),
            lambda: self.pair(self.solids(state, absent), absent, state.refined(back), factor, local=False),
            nbytes_of,
        )

    def conforming_unknowns(self, state: State) -> float:
        """About how many unknowns that mesh has."""
        plan, dimension = self.plan, self.plan.frame.dimension
        at_walls = sum(each.nodes_at_walls(IN_FULL_PART[dimension]) for each in plan.removable.values())
        components = plan.analysis.medium.components
        plain = expected_unknowns(plan.layout.full, dimension, components, state.mesh_size)
        return plain + components * at_walls

    def submodel(self, box: Box, sizing: Sizing) -> System:
        """What the full part has in a box, with all its features and no trace of the simplified shape."""
        plan = self.plan

        def make() -> System:
            domain = plan.layout.clipped(box.clip_box(plan.frame))
            return System(
                mesh_domain(domain, plan.frame, sizing).mesh()[0], plan.analysis.medium, self._store
            )

        return self.stored(
            Key(System, (box.low.tobytes(), box.high.tobytes(), sizing.refinements)), make, nbytes_of
        )

    def solids(
        self, state: State, features: Sequence[FeatureQuadrature], clip_box: ClipBox | None = None
    ) -> Solids:
        """The solids of the shape with and without these absent features, inside the box if there is one."""
        numbers = [feature.id for feature in features]
        return self.plan.layout.solids(state.present, numbers, self.plan.classes, clip_box)

    def pair(
        self,
        solids: Solids,
        features: Sequence[FeatureQuadrature],
        state: State,
        size_factor: float = 1,
        local: bool = True,
    ) -> MeshPair:
        """A mesh of those solids that is fine at the features, and finer where it would miss their volume."""
        factors = dict.fromkeys(features, size_factor)

        def made(stretched: bool) -> MeshPair:
            refinements = tuple(
                refinement
                for feature, factor in factors.items()
                for refinement in (feature.refinement(factor), *feature.corner_refinements(size_factor))
            )
            sizing = Sizing(state.mesh_size, (*refinements, *state.refinements), local, stretched)
            meshed = mesh_domain(solids.domain, self.plan.frame, sizing)
            return MeshPair(
                meshed, np.array(solids.owners)[meshed.solids], self.plan.analysis.medium, self._store
            )

        pair = made(stretched=local and all(feature.is_slender for feature in features))
        with suppress(ComputationError):  # the coarser mesh then serves, with a warning
            for _ in range(2):
                if len(pair.owners) > MOST_MESHED_AGAIN or not (misshapen := _misshapen(pair, features)):
                    break
                factors |= {feature: IF_MISSHAPEN * factors[feature] for feature in misshapen}
                pair = made(stretched=False)
        return pair

    def branch(self) -> Store:
        """For what is of use only while its owner lives."""
        return self._store.branch()

    def stored(self, key: Key[Stored], make: Callable[[], Stored], weigh: Callable[[Stored], int]) -> Stored:
        """As `Store.get`, with the plan's own inputs added to the key.

        What cannot be made is not tried again in this job, where each copy of a feature may ask for it.
        """

        def attempt() -> Stored:
            if key in self._complaints:
                raise ComputationError(self._complaints[key])
            try:
                return make()
            except ComputationError as error:
                self._complaints[key] = str(error)
                raise

        return self._store.get(replace(key, inputs=(key.inputs, self._inputs)), attempt, weigh)


def about_misshapen(pair: MeshPair, features: Sequence[FeatureQuadrature]) -> tuple[str, ...]:
    """A warning for each of these features whose volume the mesh misses."""
    return tuple(
        f"The mesh misses the volume of {feature.label} by over {100 * MISSHAPEN:g} %, "
        "so its figures are rough. Pin it as kept if it may matter."
        for feature in _misshapen(pair, features)
    )


def _misshapen(pair: MeshPair, features: Sequence[FeatureQuadrature]) -> list[FeatureQuadrature]:
    """Long cells may cut a curved wall short."""
    return [each for each in features if abs(pair.volume_of(each.id) / each.volume - 1) > MISSHAPEN]
