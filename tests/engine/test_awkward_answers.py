"""Parts that are made so that a first mesh, or a reading of the surface alone, gives a wrong answer."""

import math

import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, UNIT, case_of, disc, nearest, rectangle, run
from tests.engine.checks import assert_holds, close

HELD = ("displacement", "xmin", (0, 0))
PULLED = (
    ("displacement", "xmin", (0, None)),
    ("displacement", "ymin", (None, 0)),
    ("traction", "xmax", (100, 0)),
)
PARALLEL = [("velocity", end, (None, 0)) for end in ("xmin", "xmax")]
WALLS = ("velocity", "rest", (0, 0))


def polygon(*corners):
    return Part.Face(Part.makePolygon([Vector(x, y, 0) for x, y in (*corners, corners[0])]))


def merged(shape):
    return Part.Shell(shape.Faces).removeSplitter().Faces[0]


def edge_at(shape, x, y):
    distances = [edge.distToShape(Part.Vertex(x, y, 0))[0] for edge in shape.Edges]
    return f"Edge{1 + distances.index(min(distances))}"


def estimate(shape, *conditions, physics="elasticity", mesh_size=None, **more):
    """Of a part with no features."""
    material = STEEL if physics == "elasticity" else UNIT
    return run("estimate", case_of(shape, shape, physics, material, *conditions, **more), mesh_size=mesh_size)


def test_under_hertz_s_pressure_the_stress_peaks_below_the_surface():
    block = polygon((-60, 0), (60, 0), (60, 60), (2, 60), (-2, 60), (-60, 60))
    pressed = ("pressure", edge_at(block, 0, 60), ["100*sqrt(abs(1-x*x/4))"])
    answer = estimate(block, ("displacement", "ymin", (0, 0)), pressed, plane="strain", mesh_size=4).answers[
        "stress"
    ]
    assert_holds(answer, 55.8, 0.05)  # by Hertz's formulas, for a Poisson's ratio of 0.3
    assert 60 - answer.at[1] == close(0.70 * 2, 0.2)


@pytest.mark.parametrize("length, thickness", [(0.45, 0.05), (1, 0.1), (5, 1)])
def test_a_thin_limb_has_about_the_stress_of_beam_theory(length, thickness):
    plate = merged(rectangle(0, 0, 100, 50).fuse(rectangle(100, 25, length, thickness)))
    bent = ("force", "xmax", (0, 100 * thickness**2 / 6 / length))
    assert estimate(plate, HELD, bent, mesh_size=4).answers["stress"].value == close(100, 0.12)


def test_a_ligament_between_holes_that_are_no_features():
    plate = rectangle(0, 0, 120, 80)
    drilled = plate.cut([disc(60, y, 2) for y in (40, 44.1, 48.2)])
    # scikit-fem alone, with cells of 0.01 mm in the ligaments, gives 1550 MPa.
    assert_holds(estimate(drilled, *PULLED, mesh_size=8).answers["stress"], 1550, 0.03)


def test_a_tiny_slit_is_not_screened_and_comes_back_by_stress():
    beam, slit = rectangle(0, 0, 400, 50), Part.Ellipse(Vector(), 0.1, 0.01).toShape()
    slit.rotate(Vector(), Vector(0, 0, 1), 90)
    slit.translate(Vector(300, 40, 0))
    full = beam.cut([disc(40, 38, 5), disc(80, 12, 5), Part.Face(Part.Wire(slit))])
    result = run(
        "adapt",
        case_of(full, beam, "elasticity", STEEL, HELD, ("force", "xmax", (0, 150))),
        mesh_size=8,
        by="stress",
    )
    assert_holds(result.answers["stress"], (1 + 2 * 10) * 150 * 100 * 15 / (50**3 / 12), 0.1)  # Inglis
    assert nearest(result, (300, 40)).state == "reinserted"


def test_a_heated_lead_is_not_screened():
    plate = rectangle(0, 0, 100, 50)
    full = merged(plate.cut([disc(30, y, 4) for y in (15, 35)]).fuse(rectangle(100, 25, 3, 0.02)))
    heated = ("temperature", "xmin", [300]), ("flux", "x=100", [1]), ("flux", "x=103", [5])
    result = run("estimate", case_of(full, plate, "heat", UNIT, *heated), mesh_size=4, by="temperature")
    lead = nearest(result, (101.5, 25))
    assert (result.answers["temperature"].feature, lead.goal_change) == (lead.id, close(5 * 3, 0.05))


def test_a_tiny_source_that_the_first_mesh_underrates():
    strip = polygon((0, 0), (100, 0), (100, 20), (80.02, 20), (80, 20), (40, 20), (0, 20))
    sources = ("flux", edge_at(strip, 20, 20), [4]), ("flux", edge_at(strip, 80.01, 20), [1700])
    result = estimate(strip, ("temperature", "ymin", [300]), *sources, physics="heat")
    alone = 1700 * 0.02 / math.pi * (math.log(4 * 20 / math.pi / 0.01) + 1)
    assert_holds(result.answers["temperature"], 300 + alone + 1.4, 0.02)  # the wide source adds 1.4 K there
    assert not result.warnings


def test_a_second_limb_whose_hinge_the_first_mesh_misses():
    fork = polygon(
        *((0, 0), (40, 0), (40, 2), (4, 2), (4, 20), (10, 20)),
        *((10, 23.6), (10.4, 23.6), (10.4, 20), (40, 20), (40, 24), (0, 24)),
    )
    loads = ("force", edge_at(fork, 40, 1), (0, -1.3)), ("force", edge_at(fork, 40, 22), (0, 0.6))
    answer = estimate(fork, HELD, *loads, mesh_size=3).answers["displacement"]
    by_hinge_alone = 0.6 * 29.8**2 * 0.4 / (210e3 * 0.4**3 / 12)
    assert answer.at[1] >= 20 and answer.lower > by_hinge_alone


def test_half_a_notch_on_a_plane_of_symmetry_is_a_corner():
    half = polygon((0, 0), (30, 0), (30, 20), (5, 20), (0, 15))
    coarse, fine = (estimate(half, *PULLED, mesh_size=size).answers["stress"] for size in (2, 1))
    assert coarse.value == close(fine.value, 0.02) and coarse.averaged_over


def test_the_mesh_is_refined_for_the_reactions_where_the_displacement_is_given():
    neck = merged(rectangle(0, 0, 100, 100).cut([rectangle(50, y, 0.4, 48) for y in (0, 52)]))
    sheared = HELD, ("displacement", "xmax", (0, 0.1))
    coarse, fine = (estimate(neck, *sheared, mesh_size=size).reactions[0].force[1] for size in (10, 4))
    assert coarse == close(fine, 0.03)


def test_a_moving_wall_s_work_is_no_pressure_drop():
    answers = estimate(
        rectangle(0, 0, 20, 2),
        *PARALLEL,
        WALLS,
        ("velocity", "ymax", (1, 0)),
        physics="stokes",
        mesh_size=0.5,
    ).answers
    assert (answers["pressure_drop"].value, answers["flow_rate"].value) == (0, close(1, 1e-3))


def test_under_gravity_a_pin_still_counts_for_the_pressure_drop():
    channel = rectangle(0, 0, 20, 2)
    case = case_of(
        channel.cut(disc(6, 1, 0.15)),
        channel,
        "stokes",
        UNIT,
        *PARALLEL,
        ("inflow", "xmin", [1]),
        WALLS,
        source=(2, 0),
    )
    result = run("estimate", case, mesh_size=0.5, by="pressure_drop")
    answer = result.answers["pressure_drop"]
    assert answer.simplified == close(60 - 2 * 20, 1e-3) and not result.converged
    assert result.goal_change == close(answer.value - answer.simplified, 0.02)
