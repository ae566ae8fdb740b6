"""Features that lie on an interface or cross it, and the solids that they are filled with."""

from collections import Counter
from math import pi

import pytest
from OCC.Core.TopAbs import TopAbs_SOLID

from DefeatureWorkbench.engine.geometry.shapes.brep import explore, measure
from tests.engine.geometry.assemblies import BORE, DRILLED, LOWER, UPPER, bolt, nut, together
from tests.engine.geometry.shapes import box, cylinder, features_of, layout_of, level, rounded

PLATE = 10_800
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
        ((*DRILLED, bolt(1.8), nut(1.8)), [*[DRILLED[0].Volume + CLEARANCE] * 2, pi * 1.8**2 * 12]),
    ],
    ids=["through", "misaligned", "ends on it", "half covered", "cavity", "round", "bolt with a clearance"],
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
