import numpy as np
import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, case_of, disc, rectangle, solution_of
from DefeatureWorkbench.engine.fem.bisection import bisected
from DefeatureWorkbench.engine.fem.field import Field
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.fem.topology import excerpt_of
from DefeatureWorkbench.engine.geometry.origins import RIM
from tests.engine.checks import close


@pytest.fixture(scope="module", params=[2, 3])
def field(request):
    shape = Part.Shell(rectangle(0, 0, 10, 6).cut(disc(5, 3, 2)).Faces).Faces[0]
    shape = shape.extrude(Vector(0, 0, 3)) if request.param == 3 else shape
    loads = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (0, 1, 0))
    return solution_of(case_of(shape, shape, "elasticity", STEEL, *loads), mesh_size=2).field


def areas(mesh):
    skin = mesh.boundary[1]
    return {face: skin.weights[skin.origins == face].sum() for face in np.unique(skin.origins).tolist()}


def test_a_finer_mesh_has_the_same_faces_and_holds_the_same_field(field):
    coarse = field.system.mesh
    cuts = np.random.default_rng(0).choice([0, 0, 0, 0, 1, 4], len(coarse.cells))
    mesh, values = bisected(coarse, cuts, field.values)
    assert len(mesh.cells) >= (2**cuts).sum()
    assert areas(mesh) == close(areas(coarse), 1e-6)
    finer = Field(System(mesh, field.system.medium), values)
    before, after = (
        np.vdot(each.values, each.system.internal_forces(each.values)) for each in (field, finer)
    )
    assert after == close(before, 2e-3)  # no quadrature is exact on a curved cell
    # A side that its neighbour has cut otherwise would show as a rim.
    assert RIM not in excerpt_of(mesh, np.arange(len(mesh.cells)))[0].facet_origins


def test_an_excerpt_has_a_rim_where_it_is_cut_out(field):
    whole = field.system.mesh
    mesh, nodes = excerpt_of(whole, np.flatnonzero(whole.points[whole.corners, 0].mean(axis=1) < 5))
    skin = mesh.boundary[1]
    assert (mesh.points == whole.points[nodes]).all() and RIM in skin.origins
    assert np.abs(skin.weights @ skin.normals).max() < 1e-9 * skin.area  # it is closed
