"""The true error, from solves with and without the features on one mesh that conforms to both.

The two solutions then share most of their mesh error, which cancels in the difference.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Indices, Mask
from .case import Case
from .defects import extend
from .fem.element import FINE
from .geometry.domain import NEW
from .meshing.mesher import mesh_domain
from .meshing.sizing import Sizing
from .outline import Addition
from .solution import Solution, solve
from .study import Study
from .system import Field, System

FINER = {2: 0.7, 3: 1.0}  # than a patch's cells at a feature


@dataclass(frozen=True)
class TrueError:
    energy: float
    pressure: float | None  # ‖p - p_d‖ / √μ


class Truth:
    def __init__(self, study: Study, case: Case) -> None:
        self._study = study
        self._case = case
        cells = study.layout.cells()
        refinements = tuple(outline.refinement(FINER[study.frame.dimension]) for outline in case.absent)
        self._cells = mesh_domain(cells.domain, study.frame, Sizing(study.mesh_size, refinements))
        self._owners = np.array(cells.owners)[self._cells.solids]
        # A lid takes the conditions of the simplified face that it lies in.
        origins, lids = self._cells.origins.copy(), self._cells.origins == NEW
        middles = self._cells.points[self._cells.facets[lids]].mean(axis=1)
        origins[lids] = case.solution.field.system.locate.origins(middles)
        self._covered = replace(self._cells, origins=origins)
        self._simplified = self._extended()

    def error(self, put_back: frozenset[int]) -> TrueError:
        """The difference that these absent features make."""
        solution, nodes = self.solve(put_back)
        field, (values, pressure) = solution.field, self._simplified
        energy = Field(field.system, field.values - values[nodes]).energy(solution.loading)
        if field.pressure is None:
            return TrueError(math.sqrt(energy), None)
        places, weights = field.system.mesh.interior(FINE)
        gap = places.values(field.pressure - pressure[nodes])
        if field.system.is_closed(solution.fixed):
            gap -= np.average(gap, weights=weights)
        return TrueError(math.sqrt(energy), math.sqrt(weights @ gap**2 / field.system.physics.weight))

    def solve(self, put_back: frozenset[int]) -> tuple[Solution, Indices]:
        """The solution with these absent features, and the numbers of its nodes in the whole mesh."""
        study, present = self._study, self._case.present | put_back
        is_present: Mask = np.isin(np.abs(self._owners), list(present))
        mesh, nodes = self._covered.mesh((self._owners == 0) | (is_present == (self._owners > 0)))
        removed = [material for outline in study.absent(present) for material in outline.materials]
        return solve(System(mesh, study.physics), self._case.solution.loading, removed), nodes

    def _extended(self) -> tuple[Floats, Floats]:
        """u_d and its pressure, at all nodes."""
        solution, nodes = self.solve(frozenset())
        fields = [(solution.field, nodes)]
        for outline in self._case.absent:
            if outline.body.positive:
                mesh, nodes = self._cells.mesh(self._owners == outline.id)
                fields.append((extend(System(Addition.of(mesh).mesh, self._study.physics), solution), nodes))
        values = np.zeros((len(self._cells.points), self._study.physics.components))
        pressure = np.zeros(len(values))
        for field, nodes in reversed(fields):
            values[nodes] = field.values
            pressure[nodes] = 0 if field.pressure is None else field.pressure
        return values, pressure
