"""Features that lie on an interface or cross it, and the solids that they are filled with."""

from collections import Counter
from math import pi

import Part
import pytest
from FreeCAD import Vector
from OCC.Core.TopAbs import TopAbs_SOLID

from DefeatureWorkbench.engine.geometry.analyse import analyse
from DefeatureWorkbench.engine.geometry.shapes.brep import explore, measure
from DefeatureWorkbench.model import part as model
from tests.engine.geometry.assemblies import BORE, DRILLED, LOWER, UPPER, bolt, nut, together
from tests.engine.geometry.shapes import X, box, cylinder, features_of, layout_of, level, rounded

PLATE = 10_800
PLUG = cylinder(5.5, 25, (30, 15, 5)).fuse(cylinder(8, 1, (30, 15, 30))).removeSplitter()
FORK = DRILLED[0], box(5, 30, 14, (0, 0, 6)), box(60, 30, 6, (0, 0, 20))
CLEARANCE = pi * (2**2 - 1.8**2) * 6


def volumes(domain):
    """Of each region."""
    found = Counter()
    for region, solid in zip(domain.regions, explore(domain.shape, TopAbs_SOLID), strict=True):
        found[region] += measure(solid, 3)
    return [found[region] for region in sorted(found)]


@pytest.mark.parametrize(
    ("solids", "simplified"),
    [
        (DRILLED, [PLATE, PLATE]),
        ((DRILLED[0], UPPER.cut(cylinder(2.5, 12, (30.3, 15, 0)))), [PLATE, PLATE]),
        ((LOWER, DRILLED[1]), [PLATE, PLATE]),
        ((LOWER.cut(BORE), box(60, 30, 6, (30, 0, 6))), [PLATE, PLATE]),
        ((LOWER.cut(box(6, 4, 2, (20, 10, 4))), UPPER), [PLATE, PLATE]),
        ((LOWER, rounded(box(20, 20, 10, (20, 5, 6)), 1, level(6))), [PLATE, 4000]),
        (
            (box(100, 60, 30).cut(cylinder(6, 25, (30, 15, 5))), PLUG),
            [180_000 - pi * 5.5**2 * 25, pi * 5.5**2 * 25],
        ),
        ((*DRILLED, bolt(1.8), nut(1.8)), [*[DRILLED[0].Volume + CLEARANCE] * 2, pi * 1.8**2 * 12]),
    ],
    ids=["through", "misaligned", "ends on it", "half covered", "cavity", "round", "plug", "bolt"],
)
def test_a_feature_at_an_interface_is_filled_with_the_solid_around_it(solids, simplified):
    each_its_own = {number + 1: number for number in range(len(solids))}
    layout = layout_of(together(*solids), bonded=True).in_regions(each_its_own)
    assert [feature.state for feature in features_of(layout)] == ["removed"]
    assert volumes(layout.build((), {})) == pytest.approx(simplified)
    assert volumes(layout.build((1,), {})) == pytest.approx([each.Volume for each in solids])


def test_a_bore_that_a_pin_fills_is_no_feature():
    assert features_of(layout_of(together(*DRILLED, cylinder(2, 40, (30, 15, 0))), bonded=True)) == []


def test_separate_bodies_have_their_own_features():
    layout = layout_of(together(*DRILLED))
    assert [feature.label for feature in features_of(layout)] == ["Hole 1", "Hole 2"]
    assert volumes(layout.build((2,), {})) == pytest.approx([2 * PLATE - 24 * pi])


@pytest.mark.parametrize(
    ("solids", "kind"),
    [
        ((*FORK, cylinder(1.5, 30, (30, 15, -10))), "hole"),
        ((*FORK, cylinder(1.5, 17, (30, 15, 3))), "hole"),
        ((LOWER.cut(cylinder(6, 6, (30, 15, 0))), cylinder(7, 1, (30, 15, 6))), "boss"),
    ],
    ids=["a pin runs through the hole", "a pin ends in the hole", "a cap covers a bore"],
)
def test_a_feature_stays_if_the_part_would_cut_through_itself_without_it(solids, kind):
    (feature,) = features_of(layout_of(together(*solids), bonded=True))
    assert (feature.kind, feature.state) == (kind, "kept")
    assert "break through" in feature.reason


def test_the_others_go_without_a_second_search_and_keep_their_solids():
    pin, hole = cylinder(1.5, 30, (30, 15, -10)), cylinder(2, 40, (45, 15, -1))
    solids, stages = (FORK[0].cut(hole), *FORK[1:], pin), []
    part = model.Part("part", together(*solids).exportBrepToString(), bonded=True)
    layout = analyse(part, 0.02, stages.append).in_regions({n + 1: n for n in range(len(solids))})
    assert sorted(feature.state for feature in features_of(layout)) == ["kept", "removed"]
    assert sum("Separating" in stage.message for stage in stages) == 1
    assert volumes(layout.build((), {}))[0] == pytest.approx(FORK[0].Volume)


def test_a_rod_whose_halves_are_splines_is_no_round():
    half = Part.makeCylinder(2, 80, Vector(10, 15, 15), Vector(*X), 180)
    rod = half.toNurbs().fuse(half.rotated(Vector(10, 15, 15), Vector(*X), 180).toNurbs()).Solids[0]
    cheeks = box(10, 30, 30), box(10, 30, 30, (90, 0, 0))
    assert features_of(layout_of(together(*cheeks, rod), bonded=True)) == []


def test_a_line_of_contact_does_not_stop_a_feature_s_removal():
    roller, wall = cylinder(5, 20, (30, 5, 11), (0, 1, 0)), box(60, 5, 20, (0, 25, 6))
    layout = layout_of(together(LOWER.cut(cylinder(1, 6, (10, 10, 0))), roller, wall), bonded=True)
    assert volumes(layout.build((), {})) == pytest.approx([PLATE + roller.Volume + wall.Volume])
