"""Quantities such as "70 GPa" or "1,5 in", as numbers in mm, t, s and K (so in N, MPa and mW)."""

import math
import re
import unicodedata
from typing import NamedTuple

from .errors import InputError
from .spelling import quote

Powers = tuple[int, int, int, int]  # of length, mass, time and temperature


class Dimension(NamedTuple):
    """A kind of physical quantity, such as a length or a stress."""

    name: str
    unit: str  # of a bare number, and of every value in the model
    example: str  # a unit that users know
    powers: Powers


NUMBER = Dimension("a plain number", "", "", (0, 0, 0, 0))
LENGTH = Dimension("a length", "mm", "mm", (1, 0, 0, 0))
MASS = Dimension("a mass", "t", "kg", (0, 1, 0, 0))
TIME = Dimension("a time", "s", "s", (0, 0, 1, 0))
TEMPERATURE = Dimension("a temperature", "K", "K", (0, 0, 0, 1))
SPEED = Dimension("a speed", "mm/s", "m/s", (1, 0, -1, 0))
ACCELERATION = Dimension("an acceleration", "mm/s^2", "m/s^2", (1, 0, -2, 0))
FORCE = Dimension("a force", "N", "N", (1, 1, -2, 0))
STRESS = Dimension("a stress or pressure", "MPa", "MPa", (-1, 1, -2, 0))
FORCE_PER_VOLUME = Dimension("a force per volume", "N/mm^3", "N/mm^3", (-2, 1, -2, 0))
DENSITY = Dimension("a density", "t/mm^3", "kg/m^3", (-3, 1, 0, 0))
VISCOSITY = Dimension("a dynamic viscosity", "MPa*s", "Pa*s", (-1, 1, -1, 0))
ENERGY = Dimension("an energy", "mJ", "J", (2, 1, -2, 0))
POWER = Dimension("a power", "mW", "W", (2, 1, -3, 0))
HEAT_FLUX = Dimension("a heat flux", "mW/mm^2", "W/m^2", (0, 1, -3, 0))
HEAT_PER_VOLUME = Dimension("a power per volume", "mW/mm^3", "W/m^3", (-1, 1, -3, 0))
CONDUCTIVITY = Dimension("a conductivity", "W/m/K", "W/m/K", (1, 1, -3, -1))  # equals mW/(mm K)
FILM_COEFFICIENT = Dimension("a film coefficient", "mW/mm^2/K", "W/m^2/K", (0, 1, -3, -1))
MOMENT = Dimension("a moment", "N*mm", "N*m", (2, 1, -2, 0))
STIFFNESS = Dimension("a stiffness", "N/mm", "N/mm", (0, 1, -2, 0))
ANGLE = Dimension("an angle", "deg", "deg", (0, 0, 0, 0))
ROTATION = Dimension("a speed of rotation", "rpm", "rpm", (0, 0, -1, 0))
TEMPERATURE_CHANGE = Dimension("a change of temperature", "K", "K", (0, 0, 0, 1))
EXPANSION = Dimension("a thermal expansion", "1/K", "um/m/K", (0, 0, 0, -1))

_INCH, _POUND, _GRAVITY = 25.4, 0.45359237e-3, 9806.65
_LBF = _POUND * _GRAVITY
_PSI = _LBF / _INCH**2
_SIZES: dict[Dimension, dict[str, float]] = {
    NUMBER: {"%": 0.01, "ppm": 1e-6},
    LENGTH: {"nm": 1e-6, "um": 1e-3, "mm": 1, "cm": 10, "dm": 100, "m": 1e3, "km": 1e6, "thou": _INCH / 1e3}
    | {"in": _INCH, "inch": _INCH, '"': _INCH, "ft": 12 * _INCH},
    MASS: {"g": 1e-6, "kg": 1e-3, "t": 1, "lb": _POUND, "lbm": _POUND},
    TIME: {"ms": 1e-3, "s": 1, "min": 60, "h": 3600, "hr": 3600},
    TEMPERATURE: {"K": 1, "C": 1, "F": 5 / 9},
    FORCE: {"mN": 1e-3, "N": 1, "daN": 10, "kN": 1e3, "MN": 1e6}
    | {"kgf": _GRAVITY / 1e3, "lbf": _LBF, "kip": 1e3 * _LBF},
    STRESS: {"mPa": 1e-9, "Pa": 1e-6, "hPa": 1e-4, "kPa": 1e-3, "MPa": 1, "GPa": 1e3}
    | {"mbar": 1e-4, "bar": 0.1, "atm": 0.101325, "psi": _PSI, "ksi": 1e3 * _PSI, "Mpsi": 1e6 * _PSI},
    VISCOSITY: {"cP": 1e-9, "mPas": 1e-9, "Pas": 1e-6},
    ENERGY: {"mJ": 1, "J": 1e3, "kJ": 1e6, "Btu": 1055.05585262e3},
    POWER: {"mW": 1, "W": 1e3, "kW": 1e6, "MW": 1e9},
}
_UNITS = {name: (size, kind.powers) for kind, sizes in _SIZES.items() for name, size in sizes.items()}
# Turns and angles have no dimension, so these units are known by their whole names.
_WHOLE_UNITS: dict[Dimension, dict[str, float]] = {
    ANGLE: {"deg": 1, "degree": 1, "degrees": 1, "rad": 180 / math.pi, "mrad": 0.18 / math.pi},
    ROTATION: dict.fromkeys(("rpm", "rev/min", "r/min", "1/min", "/min", "min^-1", "min-1"), 1.0)
    | {"hz": 60, "rev/s": 60, "rps": 60, "rad/s": 30 / math.pi},
}
_ZEROS = {"c": 273.15, "f": 459.67 * 5 / 9}  # of the temperature scales, in K

_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    r"(?P<exponent>[eE][+-]?[0-9]+)? ?"
    r"(?P<unit>(?:[^\W\d]|[%\"]).*|(?:(?<= )1 ?)?/ ?(?i:[kcf]|min))?"  # but "2/x" is a formula
)
_FACTOR = re.compile(r"[ *.]*([A-Za-z]+|[%\"])\^?(-?[1-9])?[ *.]*")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "μ": "u", "·": "*", "⋅": "*", "’": "'", "°": " "})


def is_quantity(text: str) -> bool:
    """Whether the text looks like a number with or without a unit, rather than a formula."""
    return _QUANTITY.fullmatch(_plain(text)) is not None


def parse_quantity(text: str, dimension: Dimension) -> float:
    """The text's value. A bare number is taken to be in our units already."""
    match = _QUANTITY.fullmatch(_plain(text))
    if match is None:
        example = f"2.5 {dimension.example}".strip()
        raise InputError(f"{quote(text)} is not {dimension.name}. Write it like {example!r}.")
    value = float(match["sign"] + _with_decimal_point(match["digits"], text) + (match["exponent"] or ""))
    if unit := match["unit"]:
        value *= _size(unit, dimension, text)
        if dimension == TEMPERATURE:
            zero = _ZEROS.get(unit.strip(" .*").lower(), 0.0)
            if zero and value + zero < -1e-9:
                raise InputError(f"{quote(text)} is below absolute zero. Check its sign and its unit.")
            value += zero
    if not math.isfinite(value):
        raise InputError(f"{quote(text)} is too large. Check its exponent.")
    return value


def _plain(text: str) -> str:
    marked = re.sub("(?<=[0-9])(?=[⁰¹²³⁴-⁹⁻])", "^", text)  # or 10³ would become 103
    plain = unicodedata.normalize("NFKC", marked.replace("º", "°")).translate(_TYPOGRAPHY)
    return " ".join(re.sub(r"(?i)deg ?(?=[cfk])", " ", plain).replace("**", "^").split())


def _with_decimal_point(digits: str, text: str) -> str:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, fraction = digits.split(",")
        raise InputError(
            f"The comma in {quote(text)} is ambiguous. Write {whole}{fraction} or {whole}.{fraction}."
        )
    digits = re.sub("[ ']", "", digits)
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{1,3}(\.\d{3})+(,\d*)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise InputError(f"{quote(text)} is not a number. Write it with one decimal point, as in 1234.5.")


def _size(unit: str, dimension: Dimension, text: str) -> float:
    """All that follows the first slash divides, so that W/m*K is W/(m*K), as engineers mean it."""
    if dimension in _WHOLE_UNITS:
        if (whole := _WHOLE_UNITS[dimension].get(unit.replace(" ", "").lower())) is None:
            raise InputError(f"{quote(text)} is not {dimension.name}. {_advice(dimension)}")
        return whole
    if dimension == MOMENT:
        unit = _as_force_by_arm(unit)
    above, *below = re.sub(r"/ ?\(([^()/]*)\)", r"/\1", unit).split("/")
    below = [re.sub(r"(?i)^( ?m?m)k$", r"\1 K", group) for group in below]
    size, powers = 1.0, [0, 0, 0, 0]
    numerator = [] if above.strip() in ("", "1") else [(1, above)]
    for sign, group in [*numerator, *((-1, group) for group in below)]:
        if not group or _FACTOR.sub("", group):
            raise InputError(f"The unit of {quote(text)} cannot be read. {_advice(dimension)}")
        for name, exponent in _FACTOR.findall(group):
            factor, factor_powers = _UNITS[_spelling(name, dimension, text)]
            power = sign * int(exponent or 1)
            size *= float(factor) ** power
            powers = [total + power * own for total, own in zip(powers, factor_powers, strict=True)]
    if tuple(powers) != dimension.powers:
        raise InputError(f"{quote(text)} is not {dimension.name}. {_advice(dimension)}")
    return size


def _as_force_by_arm(unit: str) -> str:
    """Moments are also written Nm, N-m and ft-lb, where the pound is a force."""
    unit = re.sub(r"(?i)^((?:k|m|da)?n|kgf)([mc]?m)$", r"\1 \2", unit)
    return re.sub(r"(?i)\blbs?\b", "lbf", re.sub(r"-(?=[A-Za-z])", " ", unit))


def _spelling(name: str, dimension: Dimension, text: str) -> str:
    """The unit that a name in any letter case stands for."""
    if name in _UNITS:
        return name
    if name.lower() == "mpa":
        return "mPa" if dimension == VISCOSITY else "MPa"
    matches = [known for known in _UNITS if known.lower() == name.lower()]
    if len(matches) > 1:
        raise InputError(f"The unit in {quote(text)} is ambiguous. Write {' or '.join(matches)}.")
    if not matches:
        raise InputError(f"The unit {quote(name)} in {quote(text)} is unknown. {_advice(dimension)}")
    return matches[0]


def _advice(dimension: Dimension) -> str:
    return f"Use a unit such as {dimension.example}." if dimension.example else "Leave the unit out."
