"""The peak stress at a feature that is not in the model."""

from dataclasses import dataclass

import numpy as np

from ..solution import Solution, cover_load
from ..stress import peak_stress, singular_nodes
from ..system import Field
from .bracket import Bracket

TOLERANCE = 1e-3


@dataclass(frozen=True)
class Peak:
    stress: float | None  # away from singular points
    singular: bool


def peak_at(found: Bracket, solution: Solution) -> Peak:
    """Solves for the whole displacement on the patch, whose rim follows the corrected solution.

    Adding the error's stress to the simplified one would be cheaper, but at a fillet both are singular.
    """
    patch, loading = found.patch, solution.loading
    system = patch.system
    guess = solution.field.system.locate(system.mesh.points).values(solution.field.values) + found.error
    fixed, prescribed = system.supports(loading)
    guess[fixed] = prescribed[fixed]
    fixed[patch.rim] = True
    own = {material for outline in patch.outlines for material in outline.materials}
    others = [
        cover for material, cover in solution.covers.items() if material not in own and cover.extra.any()
    ]
    load = system.load(loading) + cover_load(system, [cover.within(patch.box.holds) for cover in others])
    rest = system.solve(loading, fixed, system.zeros(), load - system.apply(loading, guess), TOLERANCE)
    field = Field(system, guess + rest.values)
    walls = patch.nodes_at(np.concatenate([outline.wall_points for outline in patch.outlines]))
    singular = singular_nodes(field, loading)
    return Peak(peak_stress(field, singular, walls), bool(np.isin(singular, walls).any()))
