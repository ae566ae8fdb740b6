"""The adjoint of a load case, by which the change of a goal is found."""

from dataclasses import replace

import numpy as np

from ...model.errors import InputError
from ...model.problem import Goal
from .loading import Loading
from .selection import FullBoundary
from .terms import Datum, Load


def adjoint_of(loading: Loading, goal: Goal, boundary: FullBoundary) -> Loading:
    """The case with the same supports and films at zero, whose load reads the goal off a solution."""
    if loading.medium.law_type.incompressible:
        raise InputError("A flow has no goal to choose: the change in its pressure drop is always given.")
    return replace(rest := loading.at_rest, loads=(*rest.loads, _mean(loading, goal, boundary)))


def _mean(loading: Loading, goal: Goal, boundary: FullBoundary) -> Load:
    """The load whose work is the solution's mean over the goal's faces."""
    faces = boundary.select(goal.on, "The goal")
    if not faces:
        raise InputError("The goal is on the rest of the part. Name its faces.")
    direction = (1.0,) if loading.medium.law_type.is_scalar else goal.direction
    if direction is None or not any(direction):
        raise InputError("The goal is a displacement, and has no direction. Give one, such as 0,0,1.")
    scale = 1 / boundary.area(faces) / float(np.linalg.norm(direction))
    return Load(faces, Datum("The goal", loading.frame, direction, scale))
