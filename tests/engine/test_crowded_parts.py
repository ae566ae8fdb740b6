"""A quick share of the crowded parts that docs/validation.md counts."""

import pytest

from benchmarks.validation.together import trial
from tests.crowded_parts import crowded_part

SLOW = [pytest.param(seed, marks=pytest.mark.sweep) for seed in (0, 5, 8)]


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 6, *SLOW])  # each kind, and one hinge in space
def test_no_run_is_falsely_converged_and_no_stress_is_too_low(seed):
    known = crowded_part(seed)
    found = trial(known.part, known.problem, known.tolerance, finer=1.25)
    assert found.excess <= 1.1
    assert found.is_inside
    assert bool(found.stresses) == (known.problem.physics == "elasticity")
    assert [ratio for ratio in found.stresses if not 0.85 <= ratio <= 1.15] == []


def test_a_hole_between_a_neighbour_and_the_edge_has_its_peak_in_the_thinner_ligament():
    known = crowded_part(217)
    found = trial(known.part, known.problem, known.tolerance, finer=1.25)
    assert found.stresses == pytest.approx([1, 1, 1], abs=0.05)
