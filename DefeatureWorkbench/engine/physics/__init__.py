"""One small class for each physics. Everything else in the engine serves them all."""

from ...model.problem import Problem
from .base import Physics
from .elasticity import Elasticity
from .heat import Heat
from .stokes import Stokes

PHYSICS: dict[str, type[Physics]] = {"elasticity": Elasticity, "heat": Heat, "stokes": Stokes}


def physics_of(problem: Problem, dimension: int) -> Physics:
    return PHYSICS[problem.physics](problem, dimension)
