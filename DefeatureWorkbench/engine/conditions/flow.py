"""What a flow's conditions need once all of them are known."""

from dataclasses import replace

import numpy as np

from ..geometry.origins import NEW
from .loading import Loading
from .profile import developed_profile
from .selection import FullBoundary
from .terms import Datum, Support


def gauged(loading: Loading, faces: frozenset[int]) -> Loading:
    """With its pressures counted from the lowest one, if they cover all openings among the part's faces.

    A pressure on all openings moves no fluid, but one bar would drown the drop in rounding.
    """
    pressures = {load: float(load.datum.entries[0] or 0) for load in loading.loads if _is_even(load.datum)}
    covered = [face for load in pressures for face in load.faces]
    others = np.array(sorted(faces.difference(covered)), dtype=int)
    if not pressures or len(covered) > len(set(covered)) or not loading.fixed(others).all():
        return loading
    ambient = min(pressures.values())
    loads = (
        replace(load, datum=replace(load.datum, entries=(pressures[load] - ambient,)))
        if load in pressures
        else load
        for load in loading.loads
    )
    return replace(loading, loads=tuple(loads), ambient_pressure=ambient)


def developed(loading: Loading, boundary: FullBoundary) -> Loading:
    """With a profile on each even inflow through a flat face that has no-slip walls all round."""
    walls = frozenset[int]().union(
        *(each.faces for each in loading.supports if each.is_zero and all(each.held))
    )

    def with_profiles(inflow: Support) -> Support:
        inlets = (face for face in inflow.faces - {NEW} if boundary.beside(face) <= walls)
        found = ((face, developed_profile(boundary.piece(face), loading.frame.dimension)) for face in inlets)
        return replace(inflow, profiles=tuple((face, profile) for face, profile in found if profile))

    supports = (with_profiles(each) if _is_even(each.datum) else each for each in loading.supports)
    return replace(loading, supports=tuple(supports))


def _is_even(datum: Datum) -> bool:
    """Whether it is one number along the normal."""
    return datum.along_normal and not datum.varies
