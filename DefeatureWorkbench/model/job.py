"""One request to the engine."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from .answers import STEADY_ANSWERS, JudgedBy, mode_of
from .errors import InputError
from .part import Part, Point
from .problem import Problem
from .spelling import either

Task = Literal["features", "estimate", "adapt", "verify"]
Criterion = Literal["sharp", "paper"]
Marking = Literal["maximum", "doerfler"]
Extension = Literal["feature", "box"]

DEFAULT_TOLERANCE = 0.05


@dataclass(frozen=True)
class Pin:
    """The user's last word on a feature, which is found again by its label and its place."""

    label: str  # empty if the pin holds the whole group
    group: str
    centre: Point
    choice: Literal["keep", "remove"]
    others: tuple[Point, ...] = ()  # where the features that might inherit its label were


@dataclass(frozen=True)
class Settings:
    """How a job is to be done: the criterion, the tolerance, the mesh, and the user's word on features."""

    criterion: Criterion = "sharp"
    tolerance: float | None = None  # relative; `verify` adapts first only if it is given
    theta: float = 0.5
    marking: Marking = "maximum"
    extension: Extension = "feature"
    mesh_size: float | None = None  # automatic if None
    size_limit: float = 0.02  # the largest feature, as a share of the part's volume
    pins: tuple[Pin, ...] = ()
    reinserted: tuple[int, ...] = ()  # ids of the features that are back from the start
    max_steps: int | None = None  # how many times `adapt` may reinsert
    verify_each: bool = False  # `verify` also solves once for each feature alone
    by: JudgedBy = "energy"  # what the tolerance and each feature's share refer to
    # The ids of the features that keep what is nested on them, if they are present. None means `reinserted`.
    whole: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        for name, choices in (("criterion", Criterion), ("marking", Marking), ("extension", Extension)):
            if getattr(self, name) not in get_args(choices):
                options = " or ".join(get_args(choices))
                raise InputError(f"The {name} {getattr(self, name)!r} is unknown. Use {options}.")
        if self.by not in ("energy", *STEADY_ANSWERS) and not mode_of(str(self.by)):
            names = either(["energy", *STEADY_ANSWERS, "a frequency such as frequency_1"])
            raise InputError(f"There is no answer {self.by!r} to judge by. Use {names}.")
        if self.tolerance is not None and not 0 <= self.tolerance < 1:
            raise InputError(f"The tolerance is {self.tolerance}. Give a share below 1: 0.05 means 5 %.")
        for name in ("theta", "size_limit"):
            if not 0 < getattr(self, name) <= 1:
                words = name.replace("_", " ")
                raise InputError(f"The {words} is {getattr(self, name)}. Give a number above 0, up to 1.")
        if self.mesh_size is not None and not 0 < self.mesh_size < math.inf:
            raise InputError(f"The mesh size is {self.mesh_size}. Give a length above 0.")
        if self.max_steps is not None and self.max_steps < 0:
            raise InputError(f"The number of steps is {self.max_steps}. Give 0 or more.")


@dataclass(frozen=True)
class Job:
    """One request to the engine: a task, with the part, the problem and the settings that it is for."""

    task: Task
    part: Part
    problem: Problem | None = None  # `features` needs none
    settings: Settings = Settings()
    fields_path: str | None = None  # where the engine writes the last solution, as VTU
    # The result is to have a `Handover` for this, and even `features` then solves once.
    hands_over: Literal["shape", "analysis"] | None = None
    sketches: bool = False  # its progress is to show the features, and their errors as they come
