"""Refines a mesh where the frequencies depend on it, and tells what an exact solution would give."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....model.errors import ComputationError
from ....model.result import Progress
from ...analyses.modal import Modes, solve_modal
from ...arrays import Floats
from ...conditions.pads import useful_cuts
from ...fem.field import Field
from ..answers.grading import BISECTION_PASSES, MOST_GROWTH, affordable_cuts
from ..answers.probe import Probe
from ..mesh import cell_errors

MOST_UNKNOWNS = 300_000  # of a mesh that nobody has asked for, as predicted
SHAPE = 0.003  # of a frequency: what curved cells miss of the part's shape
ROUNDING = 3e-18  # of the mesh's highest eigenvalue: what it does to that of a part on very soft springs
MOST_AT_ONCE = 3  # times the cells: an error that is spread over them all falls faster than one at a corner
LOCKED = 0.15  # a mesh share from which a higher mode, such as a thin wall's, may truly be far lower


@dataclass(frozen=True, eq=False)
class Graded:
    """The modes of a mesh, and how far it leaves the frequencies open."""

    modes: Modes
    mesh_shares: Floats  # of each frequency
    unrefined_share: float  # the largest that gmsh's own mesh has left, and that mesh's nodes
    unrefined_nodes: int

    @property
    def spreads(self) -> Floats:
        """Half the interval of each frequency, as a share."""
        modes = self.modes
        stiffest = modes.system.stiffness.diagonal().reshape(modes.shapes[0].shape).max(axis=1)
        highest = (stiffest / modes.mass.diagonal()).mean()
        return self.mesh_shares + SHAPE + ROUNDING * highest / modes.eigenvalues[: modes.count]

    @property
    def converged(self) -> Floats:
        """The frequencies of an exact solution. A mesh is too stiff, by about its share."""
        return self.modes.frequencies / (1 + self.mesh_shares)


def graded(
    modes: Modes, allowed: float, report: Callable[[Progress], None] = lambda progress: None
) -> Graded:
    """On finer meshes, until no frequency's share is more than is allowed, or they would be too large."""
    probes, loading, count = _probes(modes), modes.equations.loading, modes.count
    unrefined = max(each.mesh_share for each in probes[:count]), len(modes.system.mesh.points)
    most = max(MOST_UNKNOWNS, MOST_GROWTH * modes.system.unknowns)
    for _ in range(BISECTION_PASSES[modes.system.mesh.dimension]):
        system, open_ones = modes.system, [each for each in probes[:count] if each.mesh_share > allowed]
        open_ones += [each for each in probes[count:] if each.mesh_share > LOCKED]
        if not open_ones or (cuts := affordable_cuts(system, open_ones, allowed, most)) is None:
            break
        while (2.0**cuts).mean() > MOST_AT_ONCE:
            cuts = np.maximum(cuts - 1, 0)
        try:
            finer = system.bisected(np.minimum(cuts, useful_cuts(system.mesh, loading.pads)).astype(int))
            report(Progress(f"Finding the modes on a finer mesh, of {finer.unknowns:,} unknowns"))
            modes = solve_modal(finer, loading, count, modes.sampled(finer.mesh.points))
        except ComputationError:
            break  # the last mesh stands, and its share widens the intervals
        probes = _probes(modes)
    return Graded(modes, np.array([each.mesh_share for each in probes[:count]]), *unrefined)


def _probes(modes: Modes) -> list[Probe]:
    """A mode is its own adjoint: its eigenvalue is too high by its squared error in the energy norm."""
    is_useful = useful_cuts(modes.system.mesh, modes.equations.loading.pads) > 0
    errors = (is_useful * cell_errors(Field(modes.system, shape)) for shape in modes.shapes)
    return [
        Probe({}, frozenset(), 0, own / (2 * value))
        for own, value in zip(errors, modes.eigenvalues, strict=True)
    ]
