import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from DefeatureWorkbench.model import quantity as q
from DefeatureWorkbench.model.errors import InputError

DIMENSIONS = [each for each in vars(q).values() if isinstance(each, q.Dimension)]
SCRAPS = [
    *"0123456789.,+-eE*/^()'\"% °²³−µ",
    "mm",
    "m",
    "N",
    "kg",
    "Pa",
    "K",
    "C",
    "W",
    "s",
    "in",
    "999",
    "٣",
]


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("70 GPa", q.STRESS, 70_000),
        ("70gpa", q.STRESS, 70_000),
        ("210000 MPA", q.STRESS, 210_000),
        ("210 000 N/mm²", q.STRESS, 210_000),
        ("2,1e5", q.STRESS, 210_000),
        ("210,000.5", q.STRESS, 210_000.5),
        ("210.000,5", q.STRESS, 210_000.5),
        ("30e6 psi", q.STRESS, 206_842.719),
        ("1,5 in", q.LENGTH, 38.1),
        ('0.25"', q.LENGTH, 6.35),
        ("0,001", q.LENGTH, 0.001),
        ("−5\N{NO-BREAK SPACE}µm", q.LENGTH, -0.005),
        ("100 lbf", q.FORCE, 444.822162),
        ("7,85 g/cm³", q.DENSITY, 7.85e-9),
        ("7850 kg m^-3", q.DENSITY, 7.85e-9),
        ("237 W/(m·K)", q.CONDUCTIVITY, 237),
        ("237 W/mK", q.CONDUCTIVITY, 237),
        ("10 W/m^2/K", q.FILM_COEFFICIENT, 0.01),
        ("10 W/m2K", q.FILM_COEFFICIENT, 0.01),
        ("20 °C", q.TEMPERATURE, 293.15),
        ("20 °C.", q.TEMPERATURE, 293.15),
        ("68 degF", q.TEMPERATURE, 293.15),
        ("1 mPa·s", q.VISCOSITY, 1e-9),
        ("9.81 m/s²", q.ACCELERATION, 9810),
        ("5 %", q.NUMBER, 0.05),
        *(
            (f"12{unit}", q.EXPANSION, 12e-6)
            for unit in ("e-6 1/K", "e-6 /K", "e-6/°C", "e-6 K^-1", " ppm/K")
        ),
        ("12 µm/(m·K)", q.EXPANSION, 12e-6),
        ("6.5e-6 in/in/F", q.EXPANSION, 11.7e-6),
        *((f"50 {unit}", q.MOMENT, 50_000) for unit in ("N*m", "Nm", "N m", "N-m", "kNmm")),
        *((f"30 {unit}", q.MOMENT, 40_674.5384) for unit in ("lbf*ft", "ft-lb")),
        *((text, q.ROTATION, 3000) for text in ("3000 rpm", "3000 1/min", "3000 min⁻¹", "50 Hz")),
        *((text, q.ANGLE, 2) for text in ("2°", "2 deg", f"{math.radians(2)} rad")),
        ("90 °F", q.TEMPERATURE_CHANGE, 50),
    ],
)
def test_reads(text, dimension, value):
    assert q.parse_quantity(text, dimension) == pytest.approx(value, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("text", "dimension", "message"),
    [
        ("1,500 N", q.FORCE, "ambiguous. Write 1500 or 1.500"),
        ("5 mn", q.FORCE, "ambiguous. Write mN or MN"),
        ("70 kg", q.STRESS, "not a stress"),
        ("3 furlong", q.LENGTH, "'furlong'.* is unknown"),
        ("1.2.3", q.LENGTH, "not a number"),
        ("10³", q.LENGTH, "not a length"),
        ("1/2 in", q.LENGTH, "not a length"),
        ("50 1/s", q.ROTATION, "not a speed of rotation"),
        ("-300 °C", q.TEMPERATURE, "below absolute zero"),
        ("50 N", q.MOMENT, "not a moment"),
        ("1e999", q.LENGTH, "too large"),
        ("nan", q.LENGTH, "not a length"),
        ("", q.LENGTH, "not a length"),
    ],
)
def test_refuses(text, dimension, message):
    with pytest.raises(InputError, match=message):
        q.parse_quantity(text, dimension)


@given(st.floats(-1e12, 1e12), st.sampled_from(".,"), st.sampled_from(["", " ", "  "]), st.booleans())
def test_any_spelling_of_a_number_keeps_its_value(number, point, gap, shout):
    text = f"{number:.12e}".replace(".", point) + f"{gap}kPa"
    assert q.parse_quantity(text.upper() if shout else text, q.STRESS) == pytest.approx(number / 1e3)


@given(st.lists(st.sampled_from(SCRAPS)).map(lambda scraps: "1" + "".join(scraps)) | st.text())
def test_fuzz_gives_a_finite_number_or_a_refusal(text):
    for dimension in DIMENSIONS:
        try:
            assert math.isfinite(q.parse_quantity(text, dimension))
        except InputError as error:
            assert str(error).endswith(".")


@pytest.mark.parametrize("unit", ["km^9 " * 7, "m/" + "nm^9 " * 7, "m " * 5000 + "?"])
def test_an_absurd_unit_is_refused(unit):
    with pytest.raises(InputError):
        q.parse_quantity(f"1 {unit}", q.LENGTH)
