"""CalculiX on hand-offs with everyday loads and supports, and with several solids, beside closed forms."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from benchmarks.calculix import nodal_forces, run_calculix
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.parts.files import write_shape
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.problem import Assignment, LoadCase, Material, Problem
from tests.document.fem_parts import add_part, bores
from tests.document.handing import by_calculix, simplified_for, stacked

E = 200e3
# With no contraction, a clamped end disturbs no closed form.
STEEL = Material("Steel", E, 0.0, 8e-9, conductivity=50.0, expansion=1e-5)
SOFT = Material("Soft", E / 4, 0.0, 2e-9, conductivity=200.0, expansion=3e-5)
FIXED = ("displacement", "xmin", 0, 0, 0)


@pytest.fixture
def handed(engine):
    """Hands off a part with conditions that are each a kind, where it is, and its values."""

    def run(part, *conditions, size=5, physics="elasticity", gravity=None, **more):
        given = (
            condition_of(kind.title(), kind, (on,) if isinstance(on, str) else on, values)
            for kind, on, *values in conditions
        )
        problem = Problem(physics, STEEL, (LoadCase("Case", tuple(given), gravity=gravity),), **more)
        return simplified_for(engine, part, problem, size=size)

    return run


def beam(doc, length=60):
    return add_part(doc, Part.makeBox(length, 10, 10))


def resultant(solution, about):
    """The force and the moment that CalculiX gets."""
    nodes, found = solution.result.Mesh.FemMesh.Nodes, np.zeros(6)
    for node, axis, value in nodal_forces(solution.deck):
        force = value * np.eye(3)[axis]
        found += [*force, *np.cross(nodes[node] - Vector(*about), force)]
    return found


def element_at(part, sort, *centre):
    elements = enumerate(getattr(part.Shape, {"Edge": "Edges", "Vertex": "Vertexes"}[sort]), 1)
    return next(f"{sort}{n}" for n, each in elements if each.BoundBox.Center.isEqual(Vector(*centre), 1e-6))


def test_a_torque_twists_a_shaft_as_in_the_closed_form(doc, handed):
    shaft = add_part(doc, Part.makeCylinder(5, 60, Vector(), Vector(1, 0, 0)))
    made = handed(shaft, FIXED, ("moment", "xmax", 1e4, 0, 0))
    solution = run_calculix(made.analyses[0])
    assert made.warnings == [] and "same resultant" in made.notes[0]
    assert resultant(solution, (60, 0, 0)) == pytest.approx([0, 0, 0, 1e4, 0, 0], abs=0.5, rel=0.01)
    assert solution.peak == pytest.approx(5 * 1e4 * 60 / (E / 2 * math.pi * 5**4 / 2), rel=0.02)


def test_a_remote_force_bends_a_beam_as_in_the_closed_form(doc, handed):
    made = handed(beam(doc), FIXED, ("remote", "xmax", 0, 0, -100, 160, 5, 5))
    solution, stiffness = run_calculix(made.analyses[0]), E * 10**4 / 12
    assert made.warnings == []
    assert resultant(solution, (160, 5, 5)) == pytest.approx([0, 0, -100, 0, 0, 0], abs=0.01)
    sag = 100 * 60**3 / 3 / stiffness + 1e4 * 60**2 / 2 / stiffness + 1.2 * 100 * 60 / (E / 2 * 100)
    assert -solution.values[:, 2].min() == pytest.approx(sag, rel=0.01)


def test_a_bearing_load_presses_on_half_its_bore_and_bends_a_beam_as_in_the_closed_form(doc, handed):
    lever = add_part(
        doc, Part.makeBox(110, 6, 16).cut(Part.makeCylinder(4, 6, Vector(100, 0, 8), Vector(0, 1, 0)))
    )
    made = handed(lever, FIXED, ("bearing", bores(lever), 0, 0, -100), size=6)
    solution, stiffness = run_calculix(made.analyses[0]), E * 6 * 16**3 / 12
    assert made.warnings == []
    assert resultant(solution, (100, 3, 8)) == pytest.approx([0, 0, -100, 0, 0, 0], abs=0.5)
    nodes = solution.result.Mesh.FemMesh.Nodes
    assert max(nodes[node].z for node, _, _ in nodal_forces(solution.deck)) < 8.01
    # The cosine also prises the bore open: each side gets 1/π of the force.
    prising = sum(abs(value) for _, axis, value in nodal_forces(solution.deck) if axis == 0)
    assert prising / 2 == pytest.approx(100 / math.pi, rel=0.05)
    sag = 100 * 100**2 * (3 * 110 - 100) / 6 / stiffness + 1.2 * 100 * 100 / (E / 2 * 96)
    assert -solution.values[:, 2].min() == pytest.approx(sag, rel=0.02)


def test_a_moment_on_a_planar_part_keeps_its_total(doc, handed):
    made = handed(add_part(doc, Part.makePlane(60, 10)), FIXED, ("moment", "xmax", 0, 0, 1e3), thickness=2.0)
    sag = 1e3 * 60**2 / 2 / (E * 2 * 10**3 / 12)
    assert by_calculix(made) == pytest.approx(math.hypot(sag, 2 * sag / 60 * 5), rel=0.01)


def test_a_pressure_that_is_a_formula_keeps_its_total(doc, handed):
    made = handed(beam(doc), FIXED, ("pressure", "zmax", "x / 60"))
    expected = [0, 0, -300, 0, 0, 0]
    assert resultant(run_calculix(made.analyses[0]), (40, 5, 0)) == pytest.approx(expected, abs=0.01)


def test_supports_and_loads_on_edges_and_vertices_are_found_again(doc, handed):
    part = add_part(doc, Part.makeBox(120, 10, 10).cut(Part.makeCylinder(0.5, 10, Vector(20, 5, 0))))
    pivot, roller = (element_at(part, "Edge", x, 5, 0) for x in (0, 120))
    corner = element_at(part, "Vertex", 0, 0, 10)
    supports = ("displacement", pivot, 0, 0, 0), ("displacement", roller, None, None, 0)
    made = handed(part, *supports, ("pressure", "zmax", 0.1), ("force", corner, 0.01, 0, 0), size=10)
    (force,) = members(made.analyses[0], "ConstraintForce")
    assert len(made.solid.Shape.Edges) < len(part.Shape.Edges)
    assert made.solid.Shape.getElement(force.References[0][1][0]).Point == Vector(0, 0, 10)
    assert by_calculix(made) == pytest.approx(5 * 120**4 / 384 / (E * 10**4 / 12), rel=0.05)


def test_a_rigid_body_and_a_spin_are_carried_in_place(doc, handed):
    rigid = ("rigid", "xmax", 60, 5, 5, 200, 0, 0, 0, 0, 0, *[None] * 6)
    made = handed(beam(doc), FIXED, rigid, ("spin", (), 10_000, 0, 0, 1, 0, 5, 0))
    by_spin = 8e-9 * (10_000 * math.pi / 30) ** 2 * 60**3 / 3 / E
    assert made.warnings == []
    assert by_calculix(made) == pytest.approx(200 * 60 / E / 100 + by_spin, rel=0.01)


def test_what_calculix_would_take_otherwise_is_warned_of(doc, handed):
    oblique = ("oblique", "xmin", 0, 0, 0, 1, 1, 0, -1, 1, 0)
    (warning,) = handed(beam(doc), oblique, ("force", "zmax", 10, 0, 0)).warnings
    assert "'Force (simplified)' meets faces that have axes of their own" in warning
    assert handed(beam(doc), oblique, ("force", "zmax", 0, 0, 10)).warnings == []


def test_a_spring_is_warned_of_and_not_checked(doc, handed):
    made = handed(beam(doc), FIXED, ("spring", "xmax", 1e5, 0), ("force", "xmax", 10, 0, 0))
    assert made.warnings[0].startswith("'Spring' is left out")
    with pytest.raises(InputError, match="cannot give it 'Spring'"):
        by_calculix(made)


def test_solids_keep_their_materials_their_weights_and_their_shared_face(doc, handed, tmp_path):
    part = stacked(doc, glued=True)
    made = handed(part, FIXED, gravity=(1e4, 0, 0), assignments=(Assignment((2,), SOFT),))
    assert (len(made.solid.Shape.Solids), len(made.solid.Shape.Faces)) == (2, 11)
    stretch = 1e4 * 30**2 * (8e-9 / 2 / E + 2e-9 / E + 2e-9 / 2 / (E / 4))
    assert by_calculix(made) == pytest.approx(stretch, rel=1e-3)
    write_shape(tmp_path / "two.step", made.solid.Shape.exportBrepToString())
    assert len(Part.read(str(tmp_path / "two.step")).Solids) == 2


def test_a_warming_of_one_solid_leaves_the_other_as_it_is(doc, handed):
    part, unstrained = stacked(doc, glued=True), Material("Other", E, 0.0, expansion=2e-5)
    made = handed(part, FIXED, ("warming", "Solid2", 50), assignments=(Assignment((2,), unstrained),))
    solution = run_calculix(made.analyses[0])
    along = np.array([each.x for each in solution.result.DisplacementVectors])
    assert along[solution.points[:, 0] > 59.9] == pytest.approx(30 * 50 * 2e-5, rel=0.02)


def test_thermal_stress_is_a_steady_thermomechanical_analysis(doc, handed):
    part = stacked(doc, glued=True)
    held = [("slide", "xmin"), ("slide", "ymin"), ("slide", "zmin")]
    thermal = [("temperature", "xmin", 300), ("heating", "Solid2", 1.0), ("stress_free", (), 300)]
    made = handed(part, *held, *thermal, physics="thermal_stress")
    solution = run_calculix(made.analyses[0])
    along = np.array([each.x for each in solution.result.DisplacementVectors])
    # The heat of the second half flows through the first.
    assert solution.peak - 300 == pytest.approx(30 * 30 / 50 + 30**2 / 2 / 50, rel=1e-3)
    assert along.max() == pytest.approx(1e-5 * (30 * 9 + 30 * 18 + 30 * 6), rel=0.02)


def test_the_check_leaves_out_a_motion_that_the_supports_leave_free(doc, handed):
    part = add_part(doc, Part.makeBox(10, 40, 30, Vector(5, 50, -70)))
    made = handed(part, ("slide", "xmin"), ("warming", (), 100), size=10)
    assert by_calculix(made) == pytest.approx(100 * 1e-5 * math.hypot(10, 20, 15), rel=0.005)
