"""One load case on one simplified shape: its solution, and what it lacks at each absent feature."""

import math

import numpy as np

from ..model.errors import InputError
from .box_extension import box_pieces
from .conditions.loading import Loading
from .defects import Piece, defect_of
from .estimator import Estimate, estimate
from .lazy import lazy
from .outline import Addition, Cutout, Material, Outline
from .solution import in_case, solve
from .stress import peak_stress, singular_nodes
from .study import Study
from .system import System

VANISHING = 1e-4  # of the solution's largest value


class Case:
    def __init__(
        self,
        study: Study,
        system: System,
        present: frozenset[int],
        loading: Loading,
        adjoint: Loading | None = None,
    ) -> None:
        self._study = study
        self.present = present
        self.absent = study.absent(present)
        self.solution = solve(system, loading, [m for outline in self.absent for m in outline.materials])
        if loading in study.loadings:  # `goal_scale` speaks for an adjoint
            self._require_energy()
        self.adjoint = Case(study, system, present, adjoint) if adjoint else None

    @lazy
    def estimates(self) -> dict[int, Estimate]:
        """The paper has none for a hole whose wall holds a prescribed value, or for a no-slip wall."""
        system = self.solution.field.system
        size = float(np.ptp(system.mesh.points, axis=0).max())
        return {
            outline.id: estimate(self._pieces(outline), system.physics.weight, size)
            for outline in self.absent
            if not any(map(self._is_held, outline.materials))
        }

    @lazy
    def vents(self) -> list[Outline]:
        """The features that open a closed flow. They trade fluid, however far apart they are."""
        solution = self.solution
        if not (self._study.physics.incompressible and solution.field.system.is_closed(solution.fixed)):
            return []
        return [
            outline
            for outline in self.absent
            if not all(solution.loading.fixed(material.wall.origins).all() for material in outline.materials)
        ]

    @property
    def estimate(self) -> float:
        return math.hypot(*(estimate.value for estimate in self.estimates.values()))

    @property
    def goal(self) -> float | None:
        if not self.adjoint:
            return None
        return float(np.vdot(self.adjoint.solution.load, self.solution.field.values))

    @lazy
    def goal_scale(self) -> float | None:
        """A temperature counts from the one that the part is held at, so that its unit does not matter."""
        if self.goal is None:
            return None
        scale, values = abs(self.goal - self.solution.level), self.solution.field.values - self.solution.level
        if scale < VANISHING * np.abs(values).max():
            raise InputError(
                in_case(
                    self.solution.loading, "The goal hardly changes under these loads, so no share of it can "
                )
                + "be a tolerance. Choose faces that are not held, or another direction."
            )
        return scale

    @lazy
    def peak_stress(self) -> float | None:
        if not self.has_stress:
            return None
        field, loading = self.solution.field, self.solution.loading
        everywhere = np.ones(len(field.system.mesh.facet_cells), dtype=bool)
        return peak_stress(field, loading, singular_nodes(field, loading), everywhere)

    @property
    def has_stress(self) -> bool:
        return self._study.physics.equivalent_stress(self.solution.field.cell_gradients[:1]) is not None

    @property
    def stress_limit(self) -> float:
        """A feature whose stress may pass this deserves a patch, however small its error."""
        return min(
            self.peak_stress or math.inf, self._study.physics.problem.material.yield_strength or math.inf
        )

    def stress_at(self, outline: Outline) -> float:
        """The simplified part's largest stress where the feature meets it."""
        points = outline.points
        gradients = self.solution.field.at(points[:: 1 + len(points) // 200]).gradients
        stresses = self._study.physics.equivalent_stress(gradients)
        return 0.0 if stresses is None else float(stresses.max())

    def _is_held(self, material: Material) -> bool:
        counts = isinstance(material, Cutout) or self._study.physics.incompressible
        return counts and bool(self.solution.loading.fixed(material.wall.origins).any())

    def _pieces(self, outline: Outline) -> list[Piece]:
        pieces: list[Piece] = []
        for material in outline.materials:
            boxed = None
            if isinstance(material, Addition) and self._study.settings.extension == "box":
                boxed = box_pieces(outline, material, self.solution, self._study.frame)
                if boxed is None:
                    label = outline.body.feature.label
                    self._study.warnings.append(
                        f"No box fits on the base of {label}, so it is extended into itself."
                    )
            pieces += boxed or [defect_of(material, self.solution)]
        return pieces

    def _require_energy(self) -> None:
        """A part that only moves rigidly has an energy norm of rounding errors."""
        field, physics = self.solution.field, self._study.physics
        size = np.ptp(field.system.mesh.points, axis=0).max()
        scale = np.abs(field.values).max() * np.sqrt(physics.weight * field.system.mesh.weights.sum()) / size
        if self.solution.energy_norm <= 1e-7 * scale:
            raise InputError(in_case(self.solution.loading, physics.if_unloaded))
