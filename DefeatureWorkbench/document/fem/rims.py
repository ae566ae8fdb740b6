"""A transform also turns a neighbouring face's support, on the edge that the two faces share."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from .conditions import AnalysedPart
from .members import type_of
from .transforms import GLOBAL_AXES, Axes


def rim_warnings(constraints: list[Any], part: AnalysedPart) -> Iterator[str]:
    """Where CalculiX then holds that edge in a direction that neither face is held in."""
    if not any(type_of(each) == "ConstraintTransform" for each in constraints):
        return
    held: dict[str, set[int]] = defaultdict(set)
    labels = {}
    for each in (each for each in constraints if type_of(each) == "ConstraintDisplacement"):
        for name in part.boundary.names(each, any_sort=True):
            held[name] |= {index for index, axis in enumerate("xyz") if not getattr(each, f"{axis}Free")}
            labels[name] = each.Label
    plain = [name for name in labels if name.startswith("Face") and not part.transforms.at(name)]
    for turned, axes in part.transforms.on_faces.items():
        rim = part.boundary.piece(turned).Edges
        for name in plain:
            shared = (edge for edge in part.boundary.piece(name).Edges if any(map(edge.isSame, rim)))
            if any(_holds_more(edge, axes, held[turned], held[name]) for edge in shared):
                yield (
                    f"On the edge between {name} and {turned}, CalculiX takes '{labels[name]}' along the "
                    f"axes of '{axes.label}', and so holds the part more firmly than Defeature does."
                )


def _holds_more(edge: Any, axes: Axes, own: set[int], neighbours: set[int]) -> bool:
    first, last = edge.ParameterRange
    local = axes.directions_at(edge.valueAt(first + 0.37 * (last - first)))  # on no plane of symmetry
    meant = [tuple(local[index]) for index in own] + [tuple(GLOBAL_AXES[index]) for index in neighbours]
    with_turned = meant + [tuple(local[index]) for index in neighbours]
    return bool(np.linalg.matrix_rank(with_turned, 1e-6) > np.linalg.matrix_rank(meant, 1e-6))
