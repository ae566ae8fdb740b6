"""What the engineer asks of a part: how far it moves, how hot it gets, and whether it holds."""

import re
from dataclasses import dataclass

from .part import Point

AnswerName = str  # one of STEADY_ANSWERS, or a `frequency_name`
JudgedBy = str  # that, or "energy"

STEADY_ANSWERS = ("safety_factor", "stress", "displacement", "temperature", "pressure_drop", "flow_rate")


def frequency_name(mode: int) -> AnswerName:
    """Modes count from 1."""
    return f"frequency_{mode}"


def mode_of(name: JudgedBy) -> int | None:
    """The number of the mode whose frequency has this name, if it is one."""
    found = re.fullmatch(r"frequency_([1-9][0-9]{0,3})", name)
    return int(found[1]) if found else None


@dataclass(frozen=True)
class Answer:
    """One figure of the full part, in its worst load case.

    Its interval allows for both the absent features and the mesh.
    """

    value: float
    lower: float
    upper: float
    simplified: float  # what the shape that was solved gave
    unit: str
    at: Point | None = None  # a flow's figures have no place
    feature: int | None = None  # the id of the feature that it lies on
    case: str = ""
    face: str | None = None  # of the full part, that it lies on: Face3, or Edge3 in 2D
    level: float = 0.0  # from which a temperature's rise counts
    averaged_over: float | None = None  # the length, if it is a stress at a sharp corner or a support's edge

    @property
    def spread(self) -> float:
        """The interval's longer half, as a share of the value or of a temperature's rise."""
        size = abs(self.value - self.level)
        return max(self.upper - self.value, self.value - self.lower) / size if size else 0.0


@dataclass(frozen=True)
class Reaction:
    """What one support, or all films together, do to the full part in one load case."""

    support: str  # its label
    case: str
    at: Point  # the centre of its faces
    force: Point | None = None  # this and the next in elasticity
    moment: Point | None = None  # about `at`
    heat: float | None = None  # into the part, through a given temperature or the films
