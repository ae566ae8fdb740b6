"""Once the full part is solved, features that are far below the tolerance or unchanged get no patch."""

import pytest

from benchmarks.validation.cases import STEEL, case_of, disc, nearest, rectangle, run
from DefeatureWorkbench.engine.adapt import checking
from DefeatureWorkbench.engine.discretisation.discretiser import Discretiser
from DefeatureWorkbench.engine.estimators.patches import figures
from DefeatureWorkbench.engine.estimators.reference import ReferenceSolve
from DefeatureWorkbench.engine.estimators.together import on_patches
from DefeatureWorkbench.model.errors import ComputationError
from tests.engine.checks import close

PAIR, NEIGHBOUR, FAR, TINY = [(20, 15), (20, 25)], (26.5, 27), (70, 20), (95, 30)


def crowded():
    plate = rectangle(0, 0, 120, 40)
    holes = [*(disc(*each, 4) for each in PAIR), disc(*NEIGHBOUR, 0.8), disc(*FAR, 1), disc(*TINY, 0.1)]
    pulled = ("displacement", "xmin", (0, 0)), ("force", "xmax", (100, 0))
    return case_of(plate.cut(holes), plate, "elasticity", STEEL, *pulled)


@pytest.fixture
def patched(monkeypatch):
    """The ids of the features that get a patch, once for each time. Any close group counts as costly."""
    numbers, solve = [], figures.effect_of

    def counted(features, *arguments):
        numbers.append(features[0].id)
        return solve(features, *arguments)

    monkeypatch.setattr(figures, "effect_of", counted)
    monkeypatch.setattr(on_patches, "COSTLY", 0)
    return numbers


def test_spared_features_still_have_their_true_errors(patched):
    result = run("verify", crowded(), tolerance=0.06, verify_each=True)
    neighbour, far, tiny = (nearest(result, each) for each in (NEIGHBOUR, FAR, TINY))
    assert result.check == "full part"
    assert [step.reinserted for step in result.iterations] == [
        tuple(sorted(nearest(result, each).id for each in PAIR)),
        (),
    ]
    assert [patched.count(each.id) for each in (neighbour, far, tiny)] == [2, 1, 0]
    assert [each.screened for each in (neighbour, far, tiny)] == [False, False, True]
    for each in (neighbour, far, tiny):
        assert each.error.value == close(each.true_error, 0.05)
        assert each.error.lower <= 1.01 * each.true_error <= 1.02 * each.error.upper
    assert tiny.estimate > 1.5 * tiny.true_error


@pytest.mark.parametrize(
    "step", [(Discretiser, "conforming"), (ReferenceSolve, "difference")], ids=["mesh", "solve"]
)
def test_nothing_is_spared_for_a_full_part_that_then_fails(patched, monkeypatch, step):
    def failing(*arguments):
        raise ComputationError("It fails.")

    monkeypatch.setattr(*step, failing)
    hoped = run("adapt", crowded(), tolerance=0.06)
    monkeypatch.setattr(checking, "will_be_costly", lambda *arguments: False)
    plain = run("adapt", crowded(), tolerance=0.06)
    assert hoped.check == plain.check != "full part"
    for name, answer in plain.answers.items():
        assert (hoped.answers[name].lower, hoped.answers[name].upper) == close(
            (answer.lower, answer.upper), 1e-6
        )
