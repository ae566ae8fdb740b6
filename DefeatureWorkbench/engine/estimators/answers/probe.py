"""The figures that one solution gives, and how far its mesh leaves them open."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....model.answers import AnswerName
from ....model.result import Bounds
from ...arrays import Floats

# Recovered gradients miss part of the error at sharp corners. On real parts, finer meshes have added
# 1.8 to 3.4 times the estimate.
MISSED_FACTOR = 2.2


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
    rivalry: float = 0.0  # by how much another place may turn out higher

    @property
    def mesh_share(self) -> float:
        """Half the interval that the mesh leaves."""
        return MISSED_FACTOR * float(self.doubts.sum())

    @property
    def size(self) -> float:
        """What the shares of a displacement or a temperature are of."""
        return abs(max(self.values.values()) - self.level)

    def converged(self, name: AnswerName, more_doubt: float = 0) -> Bounds:
        """What an exact solution would give, with some further share of doubt."""
        value = self.values[name]
        size = value - self.level
        if name in self.given:
            return Bounds(value, value, value + self.rivalry * abs(size))
        doubt = self.mesh_share + self.rivalry + more_doubt
        return Bounds.around(value + MISSED_FACTOR * self.error * size, doubt * abs(size))
