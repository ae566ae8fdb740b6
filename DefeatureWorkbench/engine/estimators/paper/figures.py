"""The paper's estimate of each absent feature's error, for one load case."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....model.job import Extension
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase
from ...conditions.loading import Loading
from ...meshing.quadrature import Addition, Cutout, FeatureMaterial
from .box_extension import defects_in_box
from .defects import Defect, defect_of
from .estimator import Estimate, estimate

TOLERANCE = 0.07  # of the solve for a joint response


@dataclass(frozen=True)
class PaperFigures:
    """The estimates by id. The paper has none for a hole whose wall is held, or for a no-slip wall."""

    each: Mapping[int, Estimate]
    defects: Mapping[int, Sequence[Defect]]  # those that lie on the simplified part
    warnings: tuple[str, ...]

    @property
    def total(self) -> float:
        return math.hypot(*(found.value for found in self.each.values()))


def paper_figures(case: SolvedCase, extension: Extension) -> PaperFigures:
    solution, each, on_part, warnings = case.solution, {}, dict[int, list[Defect]](), []
    part_size = float(np.ptp(solution.system.mesh.points, axis=0).max())
    for feature in case.absent:
        if any(_is_held(material, solution.loading) for material in feature.materials):
            continue
        defects: list[Defect] = []
        for material in feature.materials:
            boxed = None
            if isinstance(material, Addition) and extension == "box":
                boxed = defects_in_box(feature, material, solution)
                if boxed is None:
                    warnings.append(
                        f"No box fits on the base of {feature.label}, so it is extended into itself."
                    )
            own = boxed or [defect_of(material, solution)]
            defects += own
            on_part.setdefault(feature.id, []).append(own[0])
        laws = solution.system.medium.laws
        regions = np.concatenate([each.regions for each in feature.materials]) if len(laws) > 1 else [0]
        softest = min(laws[region].coercivity for region in np.unique(regions))
        each[feature.id] = estimate(defects, softest, part_size)
    return PaperFigures(each, on_part, tuple(warnings))


def joint_response(paper: PaperFigures, features: Collection[int], solution: Solution) -> float:
    """The norm of the simplified part's response to these features' defects. Their error is hardly less.

    It shows what adding squares hides: net forces or heat that all point one way.
    """
    system, load = solution.system, solution.system.zeros()
    for gamma, values in (defect for number in sorted(features) for defect in paper.defects[number]):
        load += system.locator.places(gamma.points).load(gamma.forces(values))
    return math.sqrt(solution.equations.energy(solution.equations.solve(load, TOLERANCE).values))


def _is_held(material: FeatureMaterial, loading: Loading) -> bool:
    counts = isinstance(material, Cutout) or loading.medium.law_type.incompressible
    return counts and bool(loading.fixed(material.wall.origins).any())
