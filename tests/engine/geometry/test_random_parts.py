"""Random parts whose features are known: they are found, removed and put back."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.geometry.shapes import built, features_of, layout_of
from tests.random_parts import random_part


@settings(max_examples=40)
@given(seed=st.integers(0, 10**6), history=st.booleans(), moved=st.booleans(), data=st.data())
def test_every_feature_is_found_and_any_subset_can_be_put_back(seed, history, moved, data):
    known = random_part(seed, history, moved)
    layout = layout_of(known.part)
    found = features_of(layout)
    assert len(found) == len(known.features)
    for expected in known.features:
        feature = min(found, key=lambda each: math.dist(each.centre, expected.centre))
        assert (feature.kind, feature.sign, feature.state) == (expected.kind, expected.sign, "removed")
        assert feature.centre == pytest.approx(expected.centre, abs=1e-2)
        assert feature.negative_volume + feature.positive_volume == pytest.approx(expected.volume, rel=1e-3)
    plain = built(layout)
    assert (len(plain.Faces), len(plain.Edges)) == (8, 18)
    assert plain.Volume == pytest.approx(known.plain_volume)
    built(layout, data.draw(st.sets(st.sampled_from([feature.id for feature in found]))))
