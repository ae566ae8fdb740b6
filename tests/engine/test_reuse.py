"""Work that is kept, or done ahead of time."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.validation.cases import run
from DefeatureWorkbench.engine.cache import Cache
from DefeatureWorkbench.engine.outline import Outline
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.engine.solvers import definite
from DefeatureWorkbench.model.errors import ComputationError
from DefeatureWorkbench.model.job import Job, Settings
from tests.engine.checks import close
from tests.engine.test_copies import HELD, SKEW, plate_case


def test_threads_wait_for_what_another_is_making():
    cache, made = Cache(), []

    def make():
        made.append(object())
        time.sleep(0.05)
        return made[-1]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: cache.get("key", make, lambda _: 1), range(4))) == made * 4


def test_what_is_over_the_budget_drives_nothing_out():
    cache = Cache(budget=10)
    for key, weight in (("small", 5), ("large", 11)):
        cache.get(key, lambda: "first", lambda _, weight=weight: weight)
    assert [cache.get(key, lambda: "second", len) for key in ("small", "large")] == ["first", "second"]


def test_only_a_multiple_of_an_earlier_load_needs_no_iteration(monkeypatch):
    session, (part, _) = Session(), plate_case(HELD, SKEW)

    def estimate(*force):
        return session.run(
            Job("estimate", part, plate_case(HELD, ("force", "xmax", force))[1], Settings("paper"))
        )

    first = estimate(100, 30, 2)
    monkeypatch.setattr(definite, "conjugate_gradients", lambda *arguments: pytest.fail("It iterates."))
    assert estimate(-300, -90, -6).estimate == close(3 * first.estimate, 1e-9)
    with pytest.raises(pytest.fail.Exception):
        estimate(100, 30, 2.001)


def test_a_feature_that_cannot_be_measured_is_in_the_solved_part(monkeypatch):
    """The first mesh is made before that is known."""
    case, measure = plate_case(HELD, SKEW), Outline.of
    with_it = run("estimate", case, criterion="paper", reinserted=(2,))

    def failing(body, *arguments):
        if body.feature.id == 2:
            raise ComputationError("It has no triangles.")
        return measure(body, *arguments)

    monkeypatch.setattr(Outline, "of", failing)
    result = run("estimate", case, criterion="paper")
    assert [feature.state for feature in result.features] == ["removed", "kept", "removed", "removed"]
    assert result.simplified_volume == close(with_it.simplified_volume, 1e-9)
    assert result.energy_norm == close(with_it.energy_norm, 2e-3)
