"""The true error, from solves of the whole part with and without the features."""

import math
from dataclasses import dataclass

import numpy as np

from .case import Case
from .comparison import Side
from .fem.element import FINE
from .solution import Solution, solve
from .study import Study
from .system import Field

FINER = {2: 1.0, 3: 0.8}  # than a patch's cells at a feature


@dataclass(frozen=True)
class TrueError:
    energy: float
    pressure: float | None  # ‖p - p_d‖ / √μ


class Truth:
    def __init__(self, study: Study, case: Case, finer: float = 1) -> None:
        self._case = case
        coarser = FINER[study.frame.dimension] / finer
        self._meshes = study.cached(
            ("whole", case.present, finer),
            lambda: study.compare(study.cells(case.present, case.absent, None), case.absent, coarser),
            lambda meshes: meshes.without.system.unknowns,
        )
        study.warn_if_misshapen(self._meshes, case.absent)
        self._simplified = self.solve(frozenset())[1]

    def error(self, put_back: frozenset[int]) -> TrueError:
        """The difference that these absent features make."""
        side, solution = self.solve(put_back)
        system = side.system
        full, simplified = (
            solution.field,
            self._meshes.extended(self._simplified.field, solution.loading, side),
        )
        energy = math.sqrt(Field(system, full.values - simplified.values).energy(solution.loading))
        if full.pressure is None or simplified.pressure is None:
            return TrueError(energy, None)
        places, weights = system.mesh.interior(FINE)
        gap = places.values(full.pressure - simplified.pressure)
        if system.is_closed(solution.fixed):
            gap -= np.average(gap, weights=weights)
        return TrueError(energy, math.sqrt(weights @ gap**2 / system.physics.weight))

    def solve(self, put_back: frozenset[int]) -> tuple[Side, Solution]:
        side = self._meshes.side(put_back) if put_back else self._meshes.without
        removed = [outline for outline in self._case.absent if outline.id not in put_back]
        materials = [material for outline in removed for material in outline.materials]
        return side, solve(side.system, self._case.solution.loading, materials)
