"""Regions and nodal frames, against closed forms. No job has more than one region yet."""

from dataclasses import replace

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from scipy.spatial.transform import Rotation

from benchmarks.validation.cases import STEEL
from DefeatureWorkbench.engine.analyses.static import solve_static
from DefeatureWorkbench.engine.conditions.loading import Loading
from DefeatureWorkbench.engine.conditions.terms import Datum, Load, Support
from DefeatureWorkbench.engine.estimators.mesh import mesh_error
from DefeatureWorkbench.engine.estimators.stress.walls import peak_on_skin
from DefeatureWorkbench.engine.fem.assembly import surface_load
from DefeatureWorkbench.engine.fem.constraints import Constraints
from DefeatureWorkbench.engine.fem.robin import Robin
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.geometry.domain import Domain
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.meshing.frame import Frame
from DefeatureWorkbench.engine.meshing.mesher import mesh_domain
from DefeatureWorkbench.engine.meshing.sizing import Sizing
from DefeatureWorkbench.engine.physics.elasticity import Elasticity
from DefeatureWorkbench.engine.physics.heat import Heat
from DefeatureWorkbench.engine.physics.medium import Medium
from DefeatureWorkbench.engine.results.fields import surface
from DefeatureWorkbench.engine.solvers import definite
from tests.engine.checks import close

START, END = 1, 2  # the origins of the faces at x = 0 and x = 30
SPACE = Frame(np.zeros(3), np.eye(3))


@pytest.fixture(scope="module")
def mesh():
    """A bar of 30 × 4 × 4, whose first third is region 0 and whose rest is region 1."""
    joined = Part.makeBox(10, 4, 4).generalFuse([Part.makeBox(20, 4, 4, Vector(10, 0, 0))])[0]
    origins = tuple({0: START, 30: END}.get(round(face.CenterOfMass.x), 3) for face in joined.Faces)
    regions = tuple(int(solid.CenterOfMass.x > 10) for solid in joined.Solids)
    return mesh_domain(
        Domain(read_brep(joined.exportBrepToString()), origins, regions), SPACE, Sizing(2)
    ).mesh()[0]


def solved(mesh, laws, held, load):
    medium = Medium(tuple(laws))
    support = Support(frozenset([START]), Datum("held", SPACE, held), (True,) * len(held))
    loading = Loading("", medium, SPACE, (support,), (Load(frozenset([END]), Datum("load", SPACE, load)),))
    return solve_static(System(mesh, medium), loading, [])


def test_two_conductors_in_series(mesh):
    solution = solved(mesh, [Heat(3, conductivity=2), Heat(3, conductivity=5)], (300,), (1,))
    assert solution.field.largest - 300 == close(10 / 2 + 20 / 5, 1e-4)
    assert solution.energy_norm**2 == close(16 * 9, 1e-4)
    # The gradient jumps between the regions. Smoothed across them, it would show an error that is not there.
    assert mesh_error(solution.field) < 1e-3 * solution.energy_norm
    beside = solution.field.smoothly_at(np.array([[9.9, 2, 2], [10.1, 2, 2]]))
    assert beside.gradients[:, 0, 0] == close([1 / 2, 1 / 5], 1e-3)
    assert beside.stresses[:, 0, 0] == close([1, 1], 1e-3)


def test_two_springs_in_series_have_one_stress(mesh):
    laws = [Elasticity.of(replace(STEEL, young=young, poisson=0), 3, "stress") for young in (1000, 4000)]
    solution = solved(mesh, laws, (0, 0, 0), (8, 0, 0))
    assert solution.field.largest == close(8 * (10 / 1000 + 20 / 4000), 1e-4)
    assert peak_on_skin(solution) == close(8, 1e-3)
    assert np.array(surface(solution).values) == close(8, 1e-3)


@pytest.mark.parametrize("iterates", [True, False])
def test_rollers_on_slanted_faces_leave_an_even_tension(mesh, monkeypatch, iterates):
    monkeypatch.setattr(definite.DefiniteSolver, "smallest_iterative", 0 if iterates else np.inf)
    turn = Rotation.from_rotvec([0.3, -0.5, 0.9]).as_matrix()
    turned = replace(mesh, points=mesh.points @ turn, regions=0 * mesh.regions)
    system = System(turned, Medium((Elasticity.of(STEEL, 3, "stress"),)))
    rollers = Constraints(np.abs(mesh.points) < 1e-9, system.zeros()).turned(turn)  # on x, y and z = 0
    pull = np.outer(turned.boundary[1].origins == END, 210 * turn[0])
    values, _ = system.solve_under(rollers, Robin())(surface_load(turned, pull), system.zeros(), 1e-9)
    assert rollers.nodal_frames is not None
    assert values == pytest.approx(mesh.points * (1e-3, -0.3e-3, -0.3e-3) @ turn, abs=1e-8)
