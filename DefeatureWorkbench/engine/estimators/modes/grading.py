"""Refines a mesh where the frequencies depend on it, and tells what an exact solution would give."""

from dataclasses import dataclass, replace

import numpy as np

from ....model.errors import ComputationError
from ...analyses.modal import Modes, solve_modal
from ...arrays import Floats
from ...conditions.pads import useful_cuts
from ..answers.grading import MOST_GROWTH, PASSES, affordable_cuts
from ..answers.probe import Probe
from ..mesh import cell_errors

MOST_UNKNOWNS = 300_000  # of a mesh that nobody has asked for, as predicted


@dataclass(frozen=True, eq=False)
class Graded:
    """The modes of a mesh, and how far it leaves the frequencies open."""

    modes: Modes
    probes: list[Probe]  # one for each frequency
    unrefined_share: float = 0.0  # the largest that gmsh's own mesh has left, and that mesh's nodes
    unrefined_nodes: int = 0

    @property
    def mesh_shares(self) -> Floats:
        return np.array([each.mesh_share for each in self.probes])

    @property
    def converged(self) -> Floats:
        """The frequencies of an exact solution. A mesh is too stiff, by about its share."""
        return self.modes.frequencies / (1 + self.mesh_shares)


def probed(modes: Modes) -> Graded:
    """A mode is its own adjoint: its eigenvalue is too high by its squared error in the energy norm."""
    is_useful = useful_cuts(modes.system.mesh, modes.equations.loading.pads) > 0
    shares = (
        is_useful * cell_errors(each.field) / (2 * each.eigenvalue) for each in modes.solutions[: modes.count]
    )
    return Graded(modes, [Probe({}, frozenset(), 0, each) for each in shares])


def graded(modes: Modes, allowed: float) -> Graded:
    """On finer meshes, until no frequency's share is more than is allowed, or they would be too large."""
    found, loading = probed(modes), modes.equations.loading
    share = float(found.mesh_shares.max())
    most = max(MOST_UNKNOWNS, MOST_GROWTH * modes.system.unknowns)
    for _ in range(PASSES[modes.system.mesh.dimension]):
        system = found.modes.system
        if (
            found.mesh_shares.max() <= allowed
            or (cuts := affordable_cuts(system, found.probes, allowed, most)) is None
        ):
            break
        try:
            finer = system.bisected(np.minimum(cuts, useful_cuts(system.mesh, loading.pads)).astype(int))
            found = probed(solve_modal(finer, loading, modes.count, found.modes.sampled(finer.mesh.points)))
        except ComputationError:
            break  # the last mesh stands, and its share widens the intervals
    return replace(found, unrefined_share=share, unrefined_nodes=len(modes.system.mesh.points))
