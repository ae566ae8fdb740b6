"""Mends curved cells that are turned inside out."""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..solvers.blocks import determinant
from .element import EXACT_FOR_STIFFNESS, element, rule

LEAST_AT_NODES = -0.05  # of a cell's Jacobian over the straight cell's; it is 0 at a fillet's cusp
LEAST_INSIDE = 0.15
CHUNK = 20_000


def untangle(points: Floats, cells: Indices) -> bool:
    """Straightens the edges of bad cells in place, no more than they need. Says if all are sound now."""
    dimension = points.shape[1]
    edges = element(dimension).edges
    suspects = cells
    for attempt in range(30):
        chunks = np.array_split(suspects, 1 + len(suspects) // CHUNK)
        bad = np.concatenate([chunk[_distorted(points, chunk)] for chunk in chunks])
        if not len(bad):
            return True
        middles = bad[:, dimension + 1 :]
        straight = points[bad[:, edges]].mean(axis=2)
        points[middles] = straight + (0.7 if attempt < 8 else 0) * (points[middles] - straight)
        moved = np.zeros(len(points), dtype=bool)
        moved[middles] = True
        suspects = cells[moved[cells].any(axis=1)]
    return False


def _distorted(points: Floats, cells: Indices) -> Mask:
    dimension = points.shape[1]
    shape = element(dimension)
    inside = rule(dimension, EXACT_FOR_STIFFNESS)[0]
    curved = determinant(shape.slopes(points, cells, np.vstack([inside, shape.nodes])))
    straight = determinant(points[cells[:, 1 : dimension + 1]] - points[cells[:, :1]])
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = curved / straight[:, None]
    limits = np.repeat([LEAST_INSIDE, LEAST_AT_NODES], [len(inside), len(shape.nodes)])
    return ~((ratios > limits) & np.isfinite(ratios)).all(axis=1)
