"""The error of the mesh itself, by Zienkiewicz and Zhu's recovery of the gradient."""

import math

from .fem.element import FINE
from .system import Field

CHUNK = 50_000  # points at a time


def mesh_error(field: Field) -> float:
    """The energy norm of the smoothed gradient less the mesh's own."""
    places, weights = field.system.mesh.interior(FINE)
    smooth = field.nodal_gradients
    energy = 0.0
    for start in range(0, len(weights), CHUNK):
        chunk = slice(start, start + CHUNK)
        own = places[chunk].gradients(field.values)
        recovered = places[chunk].values(smooth.reshape(len(smooth), -1)).reshape(own.shape)
        energy += field.system.physics.energy(recovered - own, weights[chunk])
    return math.sqrt(energy)


def finer_size(size: float, error: float, wanted: float) -> float | None:
    """The size to try next, if the mesh's error is more than is wanted.

    Corners hold the rate to about 1. Each halving costs eight times more, so one is the most to suggest.
    """
    if error <= wanted:
        return None
    return float(f"{size * min(max(wanted / error, 0.5), 0.8):.2g}")
