"""The figures that one solution gives, and how far its mesh leaves them open."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....model.answers import AnswerName
from ....model.result import Bounds
from ...arrays import Floats

# Recovered gradients miss part of the error at sharp corners. On real parts, finer meshes have added
# 1.8 to 3.4 times the estimate.
UNDERRATED = 2.2


@dataclass(frozen=True, eq=False)
class Probe:
    """The largest displacement or temperature of a solution, or a flow's pressure drop and rate.

    Its errors are shares of the figure, or of a temperature's rise above the level.
    """

    values: Mapping[AnswerName, float]  # as the mesh gives them
    given: frozenset[AnswerName]  # those that the conditions prescribe, so that no mesh changes them
    error: float  # the estimate of what an exact solution adds
    doubts: Floats  # for each cell, the most that it may add to that or take from it
    at: Floats | None = None
    level: float = 0.0
    face: int = 0  # of the full part, that it lies on

    @property
    def mesh_share(self) -> float:
        """Half the interval that the mesh leaves."""
        return UNDERRATED * float(self.doubts.sum())

    def converged(self, name: AnswerName, more_doubt: float = 0) -> Bounds:
        """What an exact solution would give, with some further share of doubt."""
        value = self.values[name]
        if name in self.given:
            return Bounds.around(value, 0)
        size = value - self.level
        return Bounds.around(
            value + UNDERRATED * self.error * size, (self.mesh_share + more_doubt) * abs(size)
        )
