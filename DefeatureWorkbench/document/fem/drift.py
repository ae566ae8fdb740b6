"""Takes out of CalculiX's answer the rigid motion that the supports leave free, which is arbitrary."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def without_drift(
    displacements: Mapping[int, Any], results: Mapping[str, Any], motions: Sequence[Any]
) -> Any:
    """(nodes, 3), with no mean of these motions, like ours. `results` is FEM's reading of the file."""
    shifts = np.array([tuple(each) for each in displacements.values()])
    if not motions:
        return shifts
    rows = {node: row for row, node in enumerate(displacements)}
    points = np.array([tuple(results["Nodes"][node]) for node in rows])
    cells = [[rows[node] for node in cell] for cell in results["Tetra10Elem"].values()]
    roots = np.sqrt(_volumes(points, np.array(cells)))[:, None] if cells else np.ones((len(rows), 1))
    modes = np.insert(points, 0, 1, axis=1) @ np.array(motions)
    weighted = (roots * modes).reshape(len(modes), -1).T
    amounts = np.linalg.lstsq(weighted, (roots * shifts).ravel(), rcond=None)[0]
    return shifts - np.tensordot(amounts, modes, 1)


def _volumes(points: Any, cells: Any) -> Any:
    """Each node's share, but for a common factor."""
    sizes = np.abs(np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]))
    return np.bincount(cells.ravel(), sizes.repeat(cells.shape[1]), len(points))
