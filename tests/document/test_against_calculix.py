"""The whole way from an FEM analysis to a field, beside CalculiX run through FreeCAD FEM."""

from pathlib import Path

import FreeCAD
import meshio
import numpy as np
import ObjectsFem
import pytest
from scipy.spatial import KDTree

import DefeatureWorkbench as dw
from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem.kinds.body_heat import add_body_heat
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_displacement, add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.kinds.temperature import add_temperature
from DefeatureWorkbench.document.parts.files import opened
from DefeatureWorkbench.document.parts.references import global_shape
from tests.document.fem_parts import ASKEW, add_part, at, bar, bores, clamped, new_analysis

pytestmark = pytest.mark.long

MESH_SIZE = 5


@pytest.fixture
def part(doc):
    """Its bore is too large to be a feature, so both programs solve the same shape."""
    return add_part(doc, bar((35, 9, 5)))


def assert_fields_agree(part, analysis, folder, name="displacement", level=0):
    """At each vertex of the part, to 2 % of the largest value."""
    part.Document.recompute()
    study = dw.Study.create(part, analysis, mesh_size=MESH_SIZE, criterion="paper")
    assert not study.estimate().features
    study.export(folder / "fields.vtu")
    mesh, theirs = meshio.read(folder / "fields.vtu"), run_calculix(analysis, MESH_SIZE)
    corners = [tuple(vertex.Point) for vertex in global_shape(part).Vertexes]

    def at_corners(points, values):
        distances, nearest = KDTree(points).query(corners)
        assert distances.max() < 1e-3
        return values[nearest].reshape(len(corners), -1) - level

    expected = at_corners(theirs.points, theirs.values)
    difference = at_corners(mesh.points, mesh.point_data[name]) - expected
    assert np.linalg.norm(difference, axis=1).max() < 0.02 * np.linalg.norm(expected, axis=1).max()


def add_force_along(analysis, part, guide, reversed_=False):
    """As FEM's own dialog does: along an edge of the part, or else normal to the face."""
    force = analysis.addObject(ObjectsFem.makeConstraintForce(part.Document))[0]
    force.References, force.Force = [(part, at(part, x=60))], "200 N"
    force.Direction, force.Reversed = guide and (part, [guide]), reversed_


LOADS = {
    "force": lambda analysis, part: add_force(analysis, part, at(part, x=60), (50, 30, -40)),
    "pressure": lambda analysis, part: add_pressure(analysis, part, at(part, z=10), 2),
    "pressure in the bore": lambda analysis, part: add_pressure(analysis, part, bores(part), 20),
    "own weight": lambda analysis, part: add_own_weight(analysis, (0, 1, -1)),
    "displacement": lambda analysis, part: add_displacement(
        analysis, part, at(part, x=60), (None, 0.1, None)
    ),
}


@pytest.mark.parametrize("load", LOADS)
def test_displacements_agree(part, load, tmp_path):
    analysis = clamped(part)
    LOADS[load](analysis, part)
    assert_fields_agree(part, analysis, tmp_path)


def test_displacements_agree_on_a_part_that_is_moved_and_turned(part, tmp_path):
    part.Placement = ASKEW
    analysis = clamped(part)
    add_force_along(analysis, part, "Edge1", reversed_=True)
    add_own_weight(analysis).GravityAcceleration = "2000 m/s^2"
    assert_fields_agree(part, analysis, tmp_path)


def test_displacements_agree_inside_a_container_that_is_moved_and_turned(doc, part, tmp_path):
    doc.addObject("App::Part", "Container").addObject(part)
    doc.Container.Placement = ASKEW
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (50, 30, -40))
    add_pressure(analysis, part, at(part, y=0), 0.1)
    assert_fields_agree(part, analysis, tmp_path)


@pytest.mark.parametrize("load", ["flux", "convection", "body heat"])
def test_temperatures_agree(doc, part, load, tmp_path):
    analysis = new_analysis(doc)
    if load == "convection":
        add_convection(analysis, part, at(part, z=10) + bores(part), 0.5, 300)
    else:
        add_temperature(analysis, part, at(part, x=0), 300)
    if load == "body heat":
        add_body_heat(analysis, part, 8000)
    else:
        add_flux(analysis, part, at(part, x=60), 40)
    assert_fields_agree(part, analysis, tmp_path, "temperature", level=300)


def relative_estimates(doc, scale=1, force=100):
    shape = bar((12, 5, 1.5), (30, 10, 2), (48, 14, 1.2))
    shape.scale(scale)
    part = add_part(doc, shape)
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60 * scale), (0, force, 0))
    result = dw.Study.create(part, analysis).estimate()
    features = sorted(result.features, key=lambda feature: feature.centre)
    return np.array([(each.estimate, each.error.value) for each in features]) / result.energy_norm


def test_relative_estimates_do_not_depend_on_scale_load_or_units(doc, request):
    expected = relative_estimates(doc)
    assert len(expected) == 3
    assert relative_estimates(doc, force=3e5) == pytest.approx(expected, rel=1e-4)
    for scale in (0.02, 25.4):  # the mesher's rounding gives a slightly different mesh
        scaled = relative_estimates(doc, scale)
        assert scaled == pytest.approx(expected, rel=0.02)
        assert (scaled.argsort(axis=0) == expected.argsort(axis=0)).all()
    before = FreeCAD.Units.getSchema()
    request.addfinalizer(lambda: FreeCAD.Units.setSchema(before))
    FreeCAD.Units.setSchema(2)  # inches and pounds
    assert relative_estimates(doc) == pytest.approx(expected, rel=1e-4)


def test_freecads_own_example_is_estimated_and_handed_off():
    with opened(Path(FreeCAD.getResourceDir(), "examples", "PartDesignExample.FCStd")) as doc:
        (body,) = doc.findObjects("PartDesign::Body")
        analysis = new_analysis(doc)
        add_fixed(analysis, body, at(body, x=-55))
        add_force(analysis, body, at(body, z=-50), (0, 0, -1000))
        study = dw.Study.create(body, analysis, mesh_size=20)
        result = study.estimate()
        assert [feature.state for feature in result.features if "Pocket002" in feature.label] == [
            "removed"
        ] * 3
        full = run_calculix(analysis, 20)
        assert result.energy_norm == pytest.approx(full.energy_norm, rel=0.02)
        assert run_calculix(study.hand_off().analyses[0]).peak == pytest.approx(result.peak, rel=0.02)
