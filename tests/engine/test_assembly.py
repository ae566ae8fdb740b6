"""Our assembly against scikit-fem's own bases and independently stated forms, on curved cells."""

from dataclasses import replace

import numpy as np
import Part
import pytest
import skfem
from scipy.spatial import cKDTree
from skfem.helpers import ddot, div, dot, grad, sym_grad
from skfem.models.elasticity import linear_elasticity

from benchmarks.validation.cases import UNIT, disc
from DefeatureWorkbench.engine.fem import assembly
from DefeatureWorkbench.engine.fem.element import EXACT_FOR_STIFFNESS, FINE
from DefeatureWorkbench.engine.fem.locate import Locator
from DefeatureWorkbench.engine.geometry.domain import Domain
from DefeatureWorkbench.engine.geometry.shapes.brep import boundary_pieces, read_brep
from DefeatureWorkbench.engine.meshing.frame import Frame
from DefeatureWorkbench.engine.meshing.mesher import mesh_domain
from DefeatureWorkbench.engine.meshing.sizing import Sizing
from DefeatureWorkbench.engine.physics.heat import Heat
from DefeatureWorkbench.engine.physics.medium import Medium
from DefeatureWorkbench.model.problem import Problem

FORMS = {
    "heat": skfem.BilinearForm(lambda u, v, _: dot(grad(u), grad(v))),
    "elasticity": linear_elasticity(1, 1),
    "stokes": skfem.BilinearForm(lambda u, v, _: 2 * ddot(sym_grad(u), sym_grad(v))),
}


@pytest.fixture(scope="module", params=[2, 3])
def mesh(request):
    dimension = request.param
    shape = read_brep((disc(0, 0, 1) if dimension == 2 else Part.makeCylinder(1, 1)).exportBrepToString())
    domain = Domain(shape, (1,) * len(boundary_pieces(shape, dimension)))
    return mesh_domain(domain, Frame.of(shape, dimension), Sizing(1.1, local=True)).mesh()[0]


def basis_of(mesh, components, kind=skfem.Basis, order=EXACT_FOR_STIFFNESS):
    """scikit-fem's basis on our mesh, and its number for each of our unknowns."""
    theirs = (skfem.MeshTri2 if mesh.dimension == 2 else skfem.MeshTet2)(mesh.points.T, mesh.cells.T)
    scalar = skfem.Basis(theirs, mesh.element.basis)
    nodes = cKDTree(scalar.doflocs.T).query(mesh.points)[1]
    element = mesh.element.basis if components == 1 else skfem.ElementVector(mesh.element.basis)
    return kind(theirs, element, intorder=order), (
        components * nodes[:, None] + np.arange(components)
    ).ravel()


@pytest.mark.parametrize("name", FORMS)
def test_stiffness(mesh, name):
    (law,) = Medium.of(Problem(name, UNIT, (), plane="strain"), mesh.dimension).laws
    basis, order = basis_of(mesh, law.components)
    ours = assembly.stiffness(mesh, [law.moduli])
    assert ours.toarray() == pytest.approx(FORMS[name].assemble(basis)[order][:, order].toarray(), abs=1e-11)


@pytest.mark.parametrize("name", FORMS)
def test_the_kernel_assembles_the_law_s_own_form(mesh, name):
    (law,) = Medium.of(Problem(name, replace(UNIT, poisson=0.37, conductivity=3), ()), mesh.dimension).laws
    basis, order = basis_of(mesh, law.components)
    ours = assembly.stiffness(mesh, [law.moduli])
    assert ours.toarray() == pytest.approx(law.form().assemble(basis)[order][:, order].toarray(), abs=1e-11)


def test_a_scalar_flux_may_be_anisotropic(mesh):
    tensor = np.array([[3, 1, 0.5], [1, 2, -0.4], [0.5, -0.4, 7]])[: mesh.dimension, : mesh.dimension]
    form = skfem.BilinearForm(lambda u, v, _: dot(np.tensordot(tensor, grad(u), 1), grad(v)))

    class Layered(Heat):
        def form(self):
            return form

    basis, order = basis_of(mesh, 1)
    ours = assembly.stiffness(mesh, [Layered(mesh.dimension, 1).moduli])
    assert ours.toarray() == pytest.approx(form.assemble(basis)[order][:, order].toarray(), abs=1e-11)


def test_a_volume_load(mesh):
    basis, order = basis_of(mesh, 1, order=FINE)
    theirs = skfem.LinearForm(lambda v, w: np.exp(w.x[0]) * v).assemble(basis)
    ours = assembly.volume_load(mesh, np.exp(mesh.interior(FINE)[0].points[:, :1]), FINE)
    assert ours[:, 0] == pytest.approx(theirs[order], abs=1e-12)


def test_the_linear_stiffness_is_the_quadratic_one_on_linear_functions(mesh):
    (law,) = Medium.of(Problem("elasticity", UNIT, ()), mesh.dimension).laws
    whole, linear = (assembly.stiffness(mesh, [law.moduli], flag) for flag in (False, True))
    up = np.kron(mesh.from_corners.toarray(), np.eye(mesh.dimension))
    assert linear.toarray() == pytest.approx(up.T @ (whole @ up), abs=1e-11)


def test_divergence(mesh):
    basis, order = basis_of(mesh, mesh.dimension)
    linear = basis.with_element(skfem.ElementTriP1() if mesh.dimension == 2 else skfem.ElementTetP1())
    corners = cKDTree(linear.doflocs.T).query(mesh.points[: mesh.corner_count])[1]
    theirs = skfem.BilinearForm(lambda u, q, _: div(u) * q).assemble(basis, linear)
    assert assembly.divergence(mesh)[0].toarray() == pytest.approx(
        theirs[corners][:, order].toarray(), abs=1e-12
    )


def test_the_boundary_encloses_the_volume(mesh):
    samples = mesh.boundary[1]
    enclosed = samples.weights @ (samples.points * samples.normals).sum(axis=1) / mesh.dimension
    assert enclosed == pytest.approx(mesh.interior(FINE)[1].sum(), rel=1e-10)
    assert enclosed == pytest.approx(np.pi, rel=5e-3)
    assert assembly.boundary_mass(mesh, np.full(len(samples), 2.0)).sum() == pytest.approx(2 * samples.area)


def test_points_are_found_in_curved_cells(mesh):
    points = mesh.interior(FINE)[0].points
    assert Locator(mesh).places(points).points == pytest.approx(points, abs=1e-6)
