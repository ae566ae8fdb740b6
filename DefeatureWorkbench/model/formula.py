"""Formulas in x, y and z. The text is parsed into numpy operations, and never run as Python."""

import ast
import functools
import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .conditions.base import Value
from .errors import InputError
from .limits import MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH
from .spelling import quote, suggest

Array = NDArray[np.float64]
Compiled = Callable[[Array], Array | float]

_AXES = {"x": 0, "y": 1, "z": 2}
_CONSTANTS = {"pi": math.pi, "e": math.e}
_FUNCTIONS: dict[str, np.ufunc] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("exp", "log", "log10", "sqrt", "hypot")},
    **{name: getattr(np, name) for name in ("abs", "sign", "floor", "ceil")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "tan2")},
    **{"ln": np.log, "pow": np.power, "min": np.minimum, "max": np.maximum},
}
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_TYPOGRAPHY = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi", "²": "**2", "³": "**3"}
)
_FOREIGN = re.compile(r"[^a-z0-9.,+\-*/()<>= ]")
_NUMBER_THEN_NAME = re.compile(r"\b(\d+\.?\d*(e[+-]?\d+)?)(?!e[+-]?\d)[a-z]|\b\d+\.\d*[a-df-z]")


def evaluate(value: Value, points: Array) -> Array:
    """The value at each of n points, given as an (n, 3) array."""
    if not isinstance(value, str):
        return np.full(len(points), float(value))
    values = _values(value, points)
    finite = np.isfinite(values)
    if not finite.all():
        where = ", ".join(f"{coordinate:.6g}" for coordinate in points[np.argmin(finite)])
        raise InputError(
            f"The formula {quote(value)} has no finite value at ({where}). "
            "Look for a division by zero, an overflow, or a root or logarithm of a negative number."
        )
    return values


def parse_formula(text: str) -> Value:
    """The text once it is checked, or a number if it does not depend on the place."""
    _compile(text)
    if any(isinstance(node, ast.Name) and node.id in _AXES for node in ast.walk(_tree(text))):
        return text
    return float(evaluate(text, np.zeros((1, 3)))[0])


def _values(text: str, points: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.zeros(len(points)) + _compile(text)(np.asarray(points, dtype=float))


@functools.lru_cache(maxsize=256)
def _compile(text: str) -> Compiled:
    try:
        return _compiled(_tree(text), depth=0)
    except InputError as error:
        raise InputError(f"The formula {quote(text)} {error}") from None


def _tree(text: str) -> ast.expr:
    if len(text) > MAX_FORMULA_LENGTH:
        raise InputError(f"has {len(text)} characters, and the limit is {MAX_FORMULA_LENGTH}. Shorten it.")
    plain = " ".join(text.lower().translate(_TYPOGRAPHY).split())
    if foreign := _FOREIGN.search(plain):
        raise InputError(f"holds {foreign[0]!r}. Use numbers, x, y, z, + - * / ^, brackets and functions.")
    if _NUMBER_THEN_NAME.search(plain):
        raise InputError("has a name right after a number. Write a product with *, as in 2*x.")
    try:
        return ast.parse(plain, mode="eval").body
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except SyntaxError as error:
        if "too many nested" in error.msg:
            raise _too_deep() from None
        raise InputError("cannot be read. Check its brackets, and write each product with *.") from None


def _too_deep() -> InputError:
    return InputError(f"is nested deeper than the limit of {MAX_FORMULA_DEPTH} operations. Simplify it.")


def _compiled(node: ast.expr, depth: int) -> Compiled:
    if depth > MAX_FORMULA_DEPTH:
        raise _too_deep()
    match node:
        case ast.Constant(value=int() | float() as literal):
            number = float(str(literal))  # float() of a huge integer would raise
            return lambda points: number
        case ast.Name(id=name) if name in _AXES:
            return lambda points: points[:, _AXES[name]]
        case ast.Name(id=name) if name in _CONSTANTS:
            return lambda points: _CONSTANTS[name]
        case ast.Name(id=name):
            raise InputError(f"has the unknown name {quote(name)}. {suggest(name, [*_AXES, *_CONSTANTS])}")
    operation, arguments = _operation(node)
    operands = [_compiled(argument, depth + 1) for argument in arguments]
    return lambda points: 1.0 * operation(*[operand(points) for operand in operands])  # true is 1


def _operation(node: ast.expr) -> tuple[np.ufunc, list[ast.expr]]:
    match node:
        case ast.UnaryOp(op=operator, operand=operand) if type(operator) in _OPERATORS:
            return _OPERATORS[type(operator)], [operand]
        case ast.BinOp(left, operator, right) | ast.Compare(left, [operator], [right]) if (
            type(operator) in _OPERATORS
        ):
            return _OPERATORS[type(operator)], [left, right]
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            if name not in _FUNCTIONS:
                raise InputError(f"has the unknown function {quote(name)}. {suggest(name, _FUNCTIONS)}")
            if len(arguments) != _FUNCTIONS[name].nin:
                raise InputError(
                    f"gives {name} {len(arguments)} arguments. Give it {_FUNCTIONS[name].nin}, "
                    "and write decimals with a point."
                )
            return _FUNCTIONS[name], arguments
        case ast.Tuple():
            raise InputError("has a stray comma or empty brackets. In a formula, write 0.5 and not 0,5.")
    raise InputError("is not arithmetic. Use numbers, x, y, z, + - * / ^, brackets and functions.")
