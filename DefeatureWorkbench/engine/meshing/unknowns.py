"""How many unknowns a mesh size gives a shape, and which size suits it."""

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import InputError
from ...model.limits import MAX_UNKNOWNS
from ..geometry.shapes.brep import measure


def automatic_size(shape: TopoDS_Shape, dimension: int) -> float:
    """A size that gives a few tens of thousands of unknowns, whether the part is bulky or thin."""
    if dimension == 2:
        return float(np.sqrt(measure(shape, 2) / 1600))
    return float(max(np.cbrt(measure(shape, 3) / 800), np.sqrt(measure(shape, 2) / 1500)))


def expected_unknowns(shape: TopoDS_Shape, dimension: int, components: int, size: float) -> float:
    """About how many a mesh of this size has."""
    volume, skin = measure(shape, dimension), measure(shape, dimension - 1)
    with np.errstate(all="ignore"):
        per_length = 1 / np.float64(size)
        nodes = {2: 4.6, 3: 6.0}[dimension] * volume * per_length**dimension
        return float(components * (nodes + 3 * skin * per_length ** (dimension - 1)))


def check_size(shape: TopoDS_Shape, dimension: int, components: int, size: float) -> None:
    """Refuses a mesh that would be too large, before the mesher spends hours on it."""
    if (unknowns := expected_unknowns(shape, dimension, components, size)) > MAX_UNKNOWNS:
        raise InputError(
            f"A mesh size of {size:g} mm would give about {unknowns:.1e} unknowns, and the limit is "
            f"{MAX_UNKNOWNS:,}. Give a larger size, such as {automatic_size(shape, dimension):.2g} mm."
        )
