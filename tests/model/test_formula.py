import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.formula import evaluate, parse_formula
from DefeatureWorkbench.model.limits import MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH

X, Y, Z = 0.3, -1.5, 2.0
POINT = np.array([[X, Y, Z]])
SCRAPS = [
    *"xyze0129.,+-*/^()<>= ",
    "pi",
    "sin(",
    "max(",
    "1e",
    "0x",
    "1j",
    " if ",
    " or ",
    "not ",
    "lambda",
    "...",
]

# Pairs of a text and the value that it has at POINT.
FORMULAS = st.recursive(
    st.sampled_from([("x", X), ("Y", Y), ("z", Z), ("pi", math.pi), ("2.5", 2.5), ("1e-1", 0.1)]),
    lambda inner: st.one_of(
        st.builds(lambda a, b: (f"({a[0]} + {b[0]})", a[1] + b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]}-{b[0]})", a[1] - b[1]), inner, inner),
        st.builds(lambda a, b: (f"{a[0]}*{b[0]}", a[1] * b[1]), inner, inner),
        st.builds(lambda a, b: (f"max({a[0]}, {b[0]})", max(a[1], b[1])), inner, inner),
        st.builds(lambda a: (f"-Tanh({a[0]})^2", -(math.tanh(a[1]) ** 2)), inner),
    ),
    max_leaves=8,
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-18*exp(-3*(x+y))", -18 * math.exp(-3 * (X + Y))),
        ("-z^2", -4),
        ("2^3^z", 512),
        ("1 + 2*z^2", 9),
        ("z² × π − 1", 4 * math.pi - 1),
        ("1/2*z", 1),
        ("(x < 1) - (y > 0) + (z >= 2)", 2),
        ("1.5e3*x + 2.E-1", 450.2),
        ("ATAN2(y, x)\n + 1", math.atan2(Y, X) + 1),
    ],
)
def test_evaluates(text, value):
    assert evaluate(parse_formula(text), POINT) == pytest.approx([value])


def test_a_constant_becomes_a_number():
    assert parse_formula("2*pi") == 2 * math.pi


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2x", "as in 2\\*x"),
        ("0,5*x", "write 0.5 and not 0,5"),
        ("sin(0,5*x)", "decimals with a point"),
        ("sine(x)", "Did you mean 'sin'"),
        ("t + 1", "unknown name 't'"),
        ("(x", "brackets"),
        ("x.real", "not arithmetic"),
        ("0 < x < 1", "not arithmetic"),
        ("open('file')", "holds"),
        ("1/0", "no finite value"),
        ("9^9^9^9", "no finite value"),
        ("x+" * MAX_FORMULA_LENGTH + "x", "characters, and the limit"),
        ("-" * (MAX_FORMULA_DEPTH + 1) + "x", "nested deeper"),
        ("-" * 9000 + "x", "nested deeper"),
        ("(" * 1000 + "x" + ")" * 1000, "nested deeper"),
    ],
    ids=lambda text: text[:20],
)
def test_refuses(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


def test_a_long_series_is_within_the_limits():
    series = "+".join(f"sin({n}*x)/{n}" for n in range(1, 151))
    assert evaluate(series, POINT) == pytest.approx([sum(math.sin(n * X) / n for n in range(1, 151))])


def test_names_the_place_that_has_no_value():
    with pytest.raises(InputError, match=r"at \(0.3, -1.5, 2\)"):
        evaluate("sqrt(y)", np.vstack([np.ones(3), POINT]))


@given(FORMULAS)
def test_random_formulas_have_their_value(formula):
    text, value = formula
    assert evaluate(parse_formula(text), POINT) == pytest.approx([value], abs=1e-9)


@given(st.lists(st.sampled_from(SCRAPS), max_size=8).map("".join) | st.text())
def test_fuzz_gives_finite_numbers_or_a_refusal(text):
    try:
        assert np.isfinite(evaluate(parse_formula(text), POINT)).all()
    except InputError as error:
        assert "formula" in str(error)
