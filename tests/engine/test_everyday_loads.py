"""Moments, bearings, spin, hinges, springs, rigid bodies, edges and vertices, against closed forms."""

import math
from dataclasses import replace

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, UNIT, case_of, disc, rectangle, run, solution_of
from DefeatureWorkbench.model.errors import InputError
from tests.engine.checks import assert_holds, assert_sharp, close

E, NU = STEEL.young, STEEL.poisson
G, DENSITY = E / 2 / (1 + NU), 7.85e-9
FIXED = ("displacement", "xmin", (0, 0, 0))
STRIP, SHAFT = rectangle(0, -2, 100, 4), Part.makeCylinder(5, 60, Vector(), Vector(1, 0, 0))
STRIP_EI, SHAFT_GJ = E * 4**3 / 12, G * math.pi * 5**4 / 2
FREE, ZERO = (None,) * 3, (0, 0, 0)


def solid(shape, *conditions, plain=None):
    return case_of(shape, plain or shape, "elasticity", replace(STEEL, density=DENSITY), *conditions)


def named(shape, kind, point):
    """The element whose centre is nearest to a point."""
    elements = getattr(shape, "Vertexes" if kind == "Vertex" else f"{kind}s")
    centres = [each.Point if kind == "Vertex" else each.CenterOfMass for each in elements]
    return f"{kind}{np.argmin([(centre - Vector(*point)).Length for centre in centres]) + 1}"


def circle(shape, radius):
    radii = [getattr(each.Curve, "Radius", 0) for each in shape.Edges]
    return f"Edge{np.abs(np.subtract(radii, radius)).argmin() + 1}"


def test_a_torque_twists_a_shaft():
    result = run("estimate", solid(SHAFT, FIXED, ("moment", "xmax", (20_000, 0, 0))), mesh_size=4)
    assert_holds(result.answers["displacement"], 5 * 20_000 * 60 / SHAFT_GJ, 0.005)
    assert_holds(result.answers["stress"], math.sqrt(3) * 20_000 * 5 * G / SHAFT_GJ, 0.04)
    assert result.reactions[0].moment == close((-20_000, 0, 0), 0.003)


def test_a_remote_force_bends_with_its_arm():
    result = run("estimate", solid(STRIP, FIXED, ("remote", "xmax", (0, 1, 0, 150, 0, 0))))
    assert result.answers["displacement"].value == close((100**3 / 3 + 50 * 100**2 / 2) / STRIP_EI, 0.005)
    assert result.reactions[0].moment == close((0, 0, -150), 1e-3)


def test_a_rigid_body_takes_a_torque_or_a_turn():
    twist = 20_000 * 60 / SHAFT_GJ
    loaded = ("rigid", "xmax", (60, 0, 0, *ZERO, 20_000, 0, 0, *FREE, *FREE))
    turned = ("rigid", "xmax", (60, 0, 0, *ZERO, *ZERO, *FREE, math.degrees(twist), None, None))
    for body, supports in ((loaded, 1), (turned, 2)):
        result = run("estimate", solid(SHAFT, FIXED, body), mesh_size=5)
        assert result.answers["displacement"].value == close(5 * twist, 0.005)
        assert [each.moment[0] for each in result.reactions] == close([-20_000, 20_000][:supports], 0.005)


def test_a_rigid_body_that_may_not_turn_guides_a_beam():
    guided = ("rigid", "xmax", (100, 0, 0, 0, 1, 0, *ZERO, *FREE, None, None, 0))
    result = run("estimate", solid(STRIP, FIXED, guided))
    assert result.answers["displacement"].value == close(100**3 / 12 / STRIP_EI + 1.2 * 100 / (4 * G), 0.005)
    assert [each.moment[2] for each in result.reactions] == close([-50, -50], 1e-3)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_bearing_load_goes_with_the_cosine(dimension):
    lug = rectangle(0, -10, 40, 20).cut(disc(28, 0, 5))
    bore = circle(lug, 5)
    if dimension == 3:
        lug = lug.extrude(Vector(0, 0, 1))
        bore = named(lug, "Face", (28, 0, 0.5))
    solution = solution_of(solid(lug, FIXED, ("bearing", bore, (60, 80, 0))), mesh_size=4)
    skin = solution.system.mesh.boundary[1]
    skin = skin[skin.origins == int(bore[4:])]
    cosines = np.maximum((skin.points[:, :2] - (28, 0)) @ (0.6, 0.8) / 5, 0)
    pressures = -(solution.loading.traction(skin) * skin.normals).sum(axis=1)
    assert pressures == pytest.approx(2 * 100 / (math.pi * 5) * cosines, abs=0.15)
    assert solution.load.sum(axis=0)[:2] == close((60, 80), 0.005)


def test_a_spinning_disc():
    quarter, squared = disc(0, 0, 100).common(rectangle(0, 0, 200, 200)), (3000 * math.pi / 30) ** 2
    part, problem = solid(
        quarter, ("slide", "xmin", ()), ("slide", "ymin", ()), ("spin", "Solid1", (3000, 0, 0, 1, *ZERO))
    )
    answers = run("estimate", (part, problem)).answers
    radii = np.linspace(0, 100, 1000)
    growth = DENSITY * squared * (1 - NU) / (8 * E) * radii * ((3 + NU) * 100**2 - (1 + NU) * radii**2)
    assert_holds(answers["displacement"], growth.max(), 0.002)
    assert_holds(answers["stress"], (3 + NU) / 8 * DENSITY * squared * 100**2, 0.01)


def test_a_sector_between_slanted_planes_of_symmetry_is_the_whole_ring():
    wedge = Part.Face(Part.makePolygon([(0, 0, 0), (50, 10, 0), (20, 50, 0), (0, 0, 0)]))
    sector = disc(0, 0, 20).cut(disc(0, 0, 10)).common(wedge)
    sides = [("slide", named(sector, "Edge", point), ()) for point in ((14.7, 2.9, 0), (5.6, 13.9, 0))]
    answers = run("estimate", solid(sector, *sides, ("pressure", circle(sector, 10), (30,)))).answers
    assert_holds(answers["displacement"], 30 * 10 / E * (5 / 3 + NU), 0.002)  # Lamé's
    assert_holds(answers["stress"], math.sqrt(50**2 + 50 * 30 + 30**2), 0.01)
    assert answers["stress"].averaged_over is None


def test_a_press_fit_and_a_torque_in_cylindrical_axes():
    ring, axis = disc(0, 0, 20).cut(disc(0, 0, 10)), (0, 0, 1, *ZERO)
    pressed = ("cylindrical", circle(ring, 10), (30 * 10 / E * (5 / 3 + NU), 0, 0, *axis))
    assert run("estimate", solid(ring, pressed)).answers["stress"].value == close(70, 0.02)
    held, turning = (
        ("displacement", circle(ring, 10), ZERO),
        ("cylindrical_force", circle(ring, 20), (0, 50, 0, *axis)),
    )
    answer = run("estimate", solid(ring, held, turning)).answers["displacement"]
    assert_holds(answer, 50 * 20 / (4 * math.pi * G) * (1 / 10**2 - 1 / 20**2) * 20, 0.002)


def test_an_oblique_roller_pushes_along_its_normal():
    roller = ("oblique", "xmax", (None, 0, None, 1, 1, 0, -1, 1, 0))
    force = run("estimate", solid(STRIP, FIXED, roller, ("pressure", "ymax", (1,)))).reactions[1].force
    assert force[1] > 1
    assert force[0] == close(-force[1], 1e-6)


def test_a_hinge_takes_no_moment():
    lever = rectangle(-10, -10, 110, 20).cut(disc(0, 0, 4))
    hinge, load = ("hinge", circle(lever, 4), ()), ("force", "ymax", (0, -100, 0))
    pin, roller = run(
        "estimate",
        solid(lever, hinge, ("displacement", named(lever, "Vertex", (100, -10, 0)), (None, 0, None)), load),
    ).reactions
    assert (pin.force, pin.moment, roller.force) == (close((0, 55, 0), 1e-3), ZERO, close((0, 45, 0), 1e-3))
    with pytest.raises(InputError, match="free to move"):
        run("estimate", solid(lever, hinge, load))


def test_a_spring_yields_by_its_stiffness():
    result = run("estimate", solid(STRIP, ("spring", "xmin", (5000, 1)), ("force", "xmax", (100, 0, 0))))
    assert_holds(result.answers["displacement"], 100 / 5000 + 100 * 100 / (4 * E), 0.001)
    assert result.reactions[0].force == close((-100, 0, 0), 1e-4)


def test_a_motion_that_no_load_drives_is_left_out_and_told():
    result = run("estimate", solid(STRIP, ("slide", "xmin", ()), ("force", "xmax", (100, 0, 0))))
    assert result.answers["displacement"].value == close(100 * 100 / (4 * E), 1e-3)
    assert any("free to move in one way" in each for each in result.warnings)


BEAM = Part.makeBox(120, 8, 6)
KNIFE_EDGES = (
    ("displacement", named(BEAM, "Edge", (0, 4, 0)), ZERO),
    ("displacement", named(BEAM, "Edge", (120, 4, 0)), (None, None, 0)),
)


def test_a_beam_on_two_edges_does_not_sink_in_with_a_finer_mesh():
    case, bending = (
        solid(BEAM, *KNIFE_EDGES, ("pressure", "zmax", (1,))),
        5 * 8 * 120**4 / (384 * E * 8 * 6**3 / 12),
    )
    coarse, fine = (run("estimate", case, mesh_size=size) for size in (6, 2.5))
    assert coarse.answers["displacement"].value == close(bending + 1.2 * 120**2 / (8 * G * 6), 0.015)
    assert fine.answers["displacement"].value == close(coarse.answers["displacement"].value, 0.003)
    assert_holds(fine.answers["stress"], 120**2 / 8 / 6, 0.02)
    assert [each.force[2] for each in fine.reactions] == close([480, 480], 1e-3)
    assert any("would sink in" in each for each in fine.warnings)


def test_forces_on_vertices_keep_their_moment():
    corner = named(BEAM, "Vertex", (120, 8, 6))
    (reaction,) = run("estimate", solid(BEAM, FIXED, ("force", corner, (10, 0, -5))), mesh_size=6).reactions
    assert reaction.force == close((-10, 0, 5), 1e-3)
    assert reaction.moment == close(np.cross((120, 4, 3), (-10, 0, 5)), 1e-3)


def test_a_corner_does_not_sink_in_as_the_mesh_is_graded():
    block = Part.makeBox(60, 20, 10)
    corner, face = (
        run("estimate", solid(block, FIXED, ("force", on, (0, 0, -50))), mesh_size=8).answers["displacement"]
        for on in (named(block, "Vertex", (60, 0, 10)), "xmax")
    )
    assert face.value < corner.value < 1.25 * face.value  # the twist adds a tenth
    assert corner.spread < 0.05


def test_a_point_s_own_energy_does_not_dilute_a_feature_s_share():
    plate, shares = rectangle(0, 0, 60, 40), []
    holed = plate.cut(disc(20, 20, 2))
    for load in (("force", "xmax", (0, 100, 0)), ("force", named(holed, "Vertex", (60, 40, 0)), (0, 100, 0))):
        result = run("verify", solid(holed, FIXED, load, plain=plate))
        assert_sharp(result.error, result.true_error)
        shares.append(result.error.value / result.energy_norm)
    assert shares[1] == close(shares[0], 0.12)


def test_a_temperature_on_a_vertex_is_the_highest():
    hot = ("temperature", named(STRIP, "Vertex", (100, 2, 0)), (400,))
    result = run("estimate", case_of(STRIP, STRIP, "heat", UNIT, ("temperature", "xmin", (300,)), hot))
    assert result.answers["temperature"].value == pytest.approx(400, abs=0.3)
    assert [each.heat for each in result.reactions] == close([-4, 4], 0.06)


def test_a_power_on_an_edge_all_arrives():
    heated = ("power", named(BEAM, "Edge", (120, 4, 6)), (48,))
    result = run(
        "estimate", case_of(BEAM, BEAM, "heat", UNIT, ("temperature", "xmin", (300,)), heated), mesh_size=6
    )
    assert result.answers["temperature"].value - 300 == close(120, 0.08)
    assert result.reactions[0].heat == close(-48, 1e-4)


PLATE = rectangle(-10, -10, 70, 20).cut(disc(0, 0, 4))
HOLED = PLATE.cut(disc(11, 4, 1))
ROLLER, PULL = ("slide", "ymin", ()), ("force", "xmax", (100, 30, 0))
BESIDE_A_HOLE = {
    "hinge": [
        ("hinge", circle(HOLED, 4), ()),
        ("displacement", "xmax", (None, 0, None)),
        ("pressure", "ymax", (1,)),
    ],
    "bearing": [("displacement", "xmax", ZERO), ("bearing", circle(HOLED, 4), (100, 20, 0))],
    "bearing in it": [FIXED, PULL, ("bearing", circle(HOLED, 1), (0, 20, 0))],
    "rigid": [
        ("displacement", "xmax", ZERO),
        ("rigid", circle(HOLED, 4), (*ZERO, 50, 0, 0, 0, 0, 900, *FREE, *FREE)),
    ],
    "spring": [("spring", "ymax", (1e6, 1e5)), ("moment", circle(HOLED, 4), (0, 0, 500))],
    "spin": [("displacement", circle(HOLED, 4), ZERO), ("spin", "Solid1", (3000, 0, 0, 1, *ZERO))],
    "vertex": [("displacement", "xmax", ZERO), ("force", named(HOLED, "Vertex", (4, 0, 0)), (30, 10, 0))],
    "afloat": [("slide", "xmin", ()), ("force", "xmax", (100, 0, 0))],
}


@pytest.mark.parametrize("name", BESIDE_A_HOLE)
def test_the_error_of_a_hole_is_that_of_a_full_solve(name):
    case = solid(HOLED, *BESIDE_A_HOLE[name], plain=PLATE)
    result, full = run("verify", case), run("estimate", case, reinserted=(1,), tolerance=0.005)
    assert result.features[0].state == "removed"
    assert_sharp(result.error, result.true_error)
    assert_holds(result.answers["displacement"], full.answers["displacement"].value, 0.02)


@pytest.mark.parametrize(
    ("condition", "reason"),
    [
        (("rigid", "xmax", (60, 0, 0, 10, 0, 0, *ZERO, *FREE, *FREE)), "rigid faces"),
        (("force", "corner", (10, 0, 0)), "edge or vertex"),
    ],
)
def test_a_feature_stays_where_its_absence_would_change_a_condition(condition, reason):
    notched, (kind, on, value) = PLATE.cut(disc(60, 9, 0.5)), condition
    on = named(notched, "Vertex", (60, 9.5, 0)) if on == "corner" else on
    (notch,) = run("estimate", solid(notched, FIXED, (kind, on, value), plain=PLATE)).features
    assert (notch.state, reason in notch.reason) == ("kept", True)


HALF_BORE = rectangle(0, -10, 30, 20).cut(disc(30, 0, 5))


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (("hinge", "xmin", ()), "is no cylinder"),
        (("slide", circle(HALF_BORE, 5), ()), "is not flat"),
        (("bearing", circle(HALF_BORE, 5), (10, 0, 0)), "a pin cannot pull"),
        (("spin", "Solid1", (3000, *ZERO, *ZERO)), "axis of no length"),
        (("spin", "Solid2", (3000, 0, 0, 1, *ZERO)), "ends at Solid1"),
        (("spin", "xmax", (3000, 0, 0, 1, *ZERO)), "acts in solids"),
        (("moment", "ymax", (10, 0, 0)), "out of its plane"),
        (("oblique", "ymax", (0, None, None, 1, 0, 0, 2, 0, 0)), "are parallel"),
        (("force", "Vertex99", (1, 0, 0)), "ends at Vertex6"),
        (("pressure", "Vertex1", (1,)), "cannot act on Vertex1"),
        (("warming", "Solid1", (50,)), "needs the thermal expansion"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_name(condition, words):
    with pytest.raises(InputError, match=words):
        run("estimate", solid(HALF_BORE, FIXED, condition))
