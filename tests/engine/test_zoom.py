"""A closer look at a field finds the part's own stress, and none of the method's."""

import numpy as np
import pytest

from benchmarks.validation.answers import l_shape
from benchmarks.validation.cases import solution_of
from DefeatureWorkbench.engine.estimators.stress.zoom import means, zoomed


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_nodal_force_that_stands_for_an_absent_feature_has_no_endless_stress(dimension):
    solution = solution_of(l_shape(dimension), mesh_size=3)
    mesh, load = solution.system.mesh, solution.system.zeros()
    node = np.linalg.norm(mesh.points - (15, 2, 2)[:dimension], axis=1).argmin()
    load[node, 0] = 1000 * np.linalg.norm(solution.load.sum(axis=0))
    field, at = solution.equations.solve(solution.load + load, 1e-8), mesh.points[[node]]
    found, shift = [], field.values[node, 0]
    for length in (1, 1 / 4, 1 / 16):
        field = zoomed(field, solution.loading, at, length, 250)
        found.append(means(field, at, length / 2, np.array([0]))[0])
    assert found[2] < 1.2 * found[1]  # about a true point force it would be 4 or 16 times
    assert field.sampled(at)[0][0, 0] == pytest.approx(shift, rel=0.1)
