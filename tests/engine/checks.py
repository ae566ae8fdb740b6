import pytest


def assert_sharp(error, truth, low=0.8, high=1.25):
    assert low <= error.value / truth <= high
    assert error.lower / 1.05 <= truth <= error.upper * 1.05


def assert_sharp_as_reference(result, values, pairs, **limits):
    assert_sharp(result.error, values["true_error"], **limits)
    for feature, known in pairs:
        if known["true_error_alone"] > 0.01 * values["true_error"]:
            assert_sharp(feature.error, known["true_error_alone"], **limits)


def assert_holds(answer, truth, within):
    assert answer.value - answer.level == close(truth - answer.level, within)
    assert answer.lower <= truth <= answer.upper


def close(expected, share):
    return pytest.approx(expected, rel=share)
