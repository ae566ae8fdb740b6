"""What the simplified part carries for each removed feature, load by load, and what its place is worth."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..analyses.cover import body_resultant, cover_of
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.nodal import load_on
from ..conditions.terms import Film
from ..fem.null_space import NullSpace
from ..meshing.quadrature import FeatureQuadrature

SOURCE = -1  # in the place of a condition's index: the load on the whole volume
SMEARING = 0.004  # of an answer: what it may cost to spread the small features' loads over their faces
BALANCED = 2e-3  # a resultant over the load that it sums up; quadrature leaves less


@dataclass(frozen=True, eq=False)
class StandIn:
    """What one feature's lids carry of one load: as much as makes the total that of the full part."""

    feature: int
    load: int  # the condition's index, or SOURCE
    modes: NullSpace  # which the resultants refer to
    own: Floats  # the resultant of the load on the lids, which they have from the faces that they lie in
    extra: Floats  # the resultant that they carry beyond that
    is_in_volume: bool
    is_on_walls: bool
    is_on_lids: bool
    is_balanced: bool  # `extra` is nil
    smear: float  # by what share the load on the other faces must grow, to take that over
    smearing: Floats  # (answers,): by what shares the answers then change
    sparing: Floats  # (answers,): the same if the lids carry nothing at all
    motions: Floats  # (answers, modes): by what shares they change with the lids' resultant

    @property
    def is_alone(self) -> bool:
        """Whether the load is on the feature and not around it, so that only a footprint can show it."""
        return self.is_on_walls and not self.is_on_lids and not self.is_balanced

    @property
    def is_spared(self) -> bool:
        """Whether the load is just on the face around the feature, so that a footprint goes without it."""
        return not (self.is_on_walls or self.is_in_volume)

    @property
    def has_total(self) -> bool:
        """Whether a footprint gets a load for it."""
        return not (self.is_spared or (self.is_on_walls and self.is_balanced))


def stand_ins(case: SolvedCase) -> list[StandIn]:
    """For each load and each absent feature that has some of it."""
    solution, found = case.solution, []
    if solution.system.medium.law_type.incompressible:  # a pressure on an opening has no total to keep
        return []
    touched = [
        (index, loading, feature)
        for index, loading in each_load(solution.loading).items()
        for feature in case.absent
        if loading.body_loads or loading.touches(feature.body.walls | feature.body.hosts)
    ]
    influences = influences_in(case) if touched else []
    loads: dict[int, Floats] = {}
    for index, loading, feature in touched:
        if index not in loads:
            loads[index] = load_on(solution.system.mesh, loading)
        if stand_in := _stand_in(feature, index, loading, solution, influences, loads[index]):
            found.append(stand_in)
    return found


def needing_footprints(found: Sequence[StandIn]) -> list[StandIn]:
    """Those for a load on the feature alone, and as few others as leave the answers as they are."""
    if not found:
        return []
    costs, smeared = (
        np.array([each.smearing for each in found]),
        np.array([not each.is_alone for each in found]),
    )
    while np.abs(total := costs[smeared].sum(axis=0)).max() > SMEARING:
        smeared[np.where(smeared, np.linalg.norm(total - costs, axis=1), np.inf).argmin()] = False
    return [each for each, is_smeared in zip(found, smeared, strict=True) if not is_smeared]


def each_load(loading: Loading) -> dict[int, Loading]:
    """The case with each of its loads alone. A film has no total to keep."""
    on_faces, in_volume = defaultdict(list), defaultdict(list)
    for load in loading.loads:
        if not isinstance(load, Film) and not load.is_zero:
            on_faces[load.condition].append(load)
    for each in loading.body_loads:
        in_volume[SOURCE if each.condition is None else each.condition].append(each)
    return {
        index: replace(loading, loads=tuple(on_faces[index]), body_loads=tuple(in_volume[index]))
        for index in [*on_faces, *in_volume]
    }


def influences_in(case: SolvedCase) -> list[Floats]:
    """Nodal fields on which a load's work is the share by which it changes an answer.

    The answers are the work of the loads, the solution's peak, and the goal.
    """
    solution = case.solution
    values = solution.field.values - solution.level
    sizes = np.linalg.norm(values, axis=1)
    node, unit = sizes.argmax(), solution.system.zeros()
    unit[node] = values[node] / sizes[node] ** 2
    found = [values / solution.energy_norm**2]
    if not solution.equations.constraints.fixed[node].all():
        found.append(solution.equations.solve(unit, 1e-3).values)
    if case.adjoint and case.goal is not None:
        found.append(case.adjoint.field.values / max(abs(case.goal - solution.level), 0.01 * sizes[node]))
    return found


def _stand_in(
    feature: FeatureQuadrature,
    index: int,
    loading: Loading,
    solution: Solution,
    influences: Sequence[Floats],
    load: Floats,
) -> StandIn | None:
    """None if its lids carry nothing for it. `load` is the nodal one on the simplified shape."""
    system, walls = solution.system, [each.wall for each in feature.materials]
    covers = [cover_of(each, system, loading) for each in feature.materials]
    if not any(cover.extra.any() for cover in covers):
        return None
    points = np.concatenate([cover.samples.points for cover in covers])
    weights = np.concatenate([cover.samples.weights for cover in covers])
    forces = np.concatenate([cover.forces for cover in covers])
    modes, places = NullSpace.around(points, system.medium.components), system.locator.places(points)
    extra, fields = modes.resultant(points, forces), [places.values(each) for each in influences]

    on_lids = np.concatenate([loading.traction(cover.samples) for cover in covers])
    is_free = ~np.concatenate([loading.fixed(cover.samples.origins).any(axis=1) for cover in covers])
    own = (is_free * weights)[:, None] * on_lids
    if loading.body_loads:
        density = load.sum(axis=0)
        gross = sum(np.linalg.norm(body_resultant(each, loading, modes)) for each in feature.materials)
        # A spin keeps its speed.
        squared = 0 if any(each.datum.varies for each in loading.body_loads) else density @ density
    else:
        loaded, skin = weights[on_lids.any(axis=1)].sum(), system.mesh.boundary[1]
        density = weights @ on_lids / (loaded or 1)
        gross = weights @ np.linalg.norm(on_lids, axis=1)
        gross += sum(wall.weights @ np.linalg.norm(loading.traction(wall), axis=1) for wall in walls)
        squared = skin.weights @ (loading.traction(skin) ** 2).sum(axis=1)
    smear = float(forces.sum(axis=0) @ density / squared) if squared else 0.0
    work = np.array([np.vdot(load, each) for each in influences])
    return StandIn(
        feature.id,
        index,
        modes,
        modes.resultant(points, own),
        extra,
        is_in_volume=bool(loading.body_loads),
        is_on_walls=any(map(loading.is_on, walls)),
        is_on_lids=any(loading.is_on(cover.samples) for cover in covers),
        is_balanced=bool(np.linalg.norm(extra) < BALANCED * gross),
        smear=smear,
        smearing=smear * work - np.array([np.vdot(forces, each) for each in fields]),
        sparing=-np.array([np.vdot(forces + own, each) for each in fields]),
        motions=np.array([_rigid_part(modes, points, weights, each) for each in fields]),
    )


def _rigid_part(modes: NullSpace, points: Floats, weights: Floats, values: Floats) -> Floats:
    """How much of each mode a field has at these points."""
    roots = np.sqrt(weights)[:, None]
    rows = (roots[:, :, None] * modes.at(points)).reshape(-1, len(modes))
    return np.linalg.lstsq(rows, (roots * values).ravel(), rcond=1e-8)[0]
