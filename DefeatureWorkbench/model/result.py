"""What the engine answers. Errors are energy norms; with several load cases, the worst case's."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Self

from .answers import Answer, AnswerName, JudgedBy, Reaction
from .handover import Handover
from .job import Criterion, Task
from .part import Kind, Point
from .problem import PhysicsName
from .sketch import Sketch

SCHEMA = 1

Sign = Literal["negative", "positive", "complex"]
FeatureState = Literal["removed", "reinserted", "kept"]
Check = Literal["patches", "full part", "failed"]


@dataclass(frozen=True)
class Bounds:
    """A figure, with the least and the most that it may be."""

    value: float
    lower: float
    upper: float

    @classmethod
    def around(cls, value: float, spread: float) -> Self:
        return cls(value, value - spread, value + spread)

    def scaled(self, factor: float) -> Self:
        return type(self)(factor * self.value, *sorted((factor * self.lower, factor * self.upper)))


@dataclass(frozen=True)
class Shift:
    """By what share a natural frequency rises when one feature alone is put back."""

    value: float  # the sum of the next two
    stiffness: float
    mass: float
    true: float | None = None  # from `verify`, with this feature alone


@dataclass(frozen=True)
class Mode:
    """What all absent features do to one natural frequency, as shares of the simplified part's."""

    shift: Bounds
    gross: float  # the same if none of the features' shifts cancelled, which is held against the tolerance
    resembles: int  # the simplified part's mode that has its shape, or 0 if none has
    true_shift: float | None = None  # this and the next from `verify`
    true_frequency: float | None = None


@dataclass(frozen=True)
class Feature:
    """One removable detail of the part, with the figures of what its absence does.

    Its errors and changes are those of putting it back alone. Once it is back, it keeps the shares
    that it had in the last solve that lacked it.
    """

    id: int
    label: str
    kind: Kind
    sign: Sign
    faces: tuple[str, ...]  # of the full part: Face3, or Edge3 in 2D
    centre: Point
    negative_volume: float
    positive_volume: float
    state: FeatureState = "removed"
    reason: str | None = None  # why it is kept
    group: str = ""  # shared by the copies of a pattern, by features of one size, and by a text's letters
    estimate: float | None = None
    error: Bounds | None = None
    screened: bool = False  # it had no local solve, so `error` is from the full part's or `estimate`
    change: float | None = None  # see Result.change
    goal_change: float | None = None  # what putting it back adds to Result.goal
    peak_stress: float | None = None  # von Mises, in the full part
    singular: bool = False  # it has a sharp inner corner or a support's edge, where no stress is finite
    true_error: float | None = None  # `verify`, with this feature alone
    acts_with: tuple[int, ...] = ()  # the ids of the features with which it does more, or less, than alone
    joint_share: float | None = None  # given with those: its share when they all come back
    averaged_over: float | None = None  # the length, if `peak_stress` is the mean about such a corner
    safety_factor: float | None = None  # against yield; with no `peak_stress`, the least that is expected
    shifts: tuple[Shift, ...] = ()  # one for each mode
    own_frequency: float | None = None  # in Hz, of a mode that it brings among those that are asked for
    broad_group: str = ""  # that its group is a part of, as "Rounds of 2 mm" is of "Rounds"
    parent: int | None = None  # the id of the feature that it is nested on, as a thread is on its hole

    @property
    def groups(self) -> set[str]:
        return {self.group, self.broad_group} - {""}


@dataclass(frozen=True)
class Iteration:
    """The figures of one solve of the adaptive loop."""

    unknowns: int
    energy_norm: float
    estimate: float
    reinserted: tuple[int, ...] = ()  # put back after this solve
    error: Bounds | None = None
    shift: float | None = (
        None  # in a frequency analysis, in place of those: what is held against the tolerance
    )


@dataclass(frozen=True)
class Simplified:
    """The shape that was last solved."""

    shape: str = field(repr=False)  # BREP text
    origins: tuple[int, ...]  # for each of its faces, the full part's face that it continues, or 0


@dataclass(frozen=True)
class Section:
    """A flow's speed, in mm/s, on a plane through the fluid."""

    points: tuple[Point, ...] = field(repr=False)
    triangles: tuple[tuple[int, int, int], ...] = field(repr=False)
    values: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True)
class Surface:
    """The last solution on the skin of its mesh, for display."""

    name: str  # such as "von Mises stress"
    unit: str
    points: tuple[Point, ...] = field(repr=False)
    triangles: tuple[tuple[int, int, int], ...] = field(repr=False)
    values: tuple[float, ...] = field(repr=False)
    edges: tuple[tuple[int, int], ...] = field(default=(), repr=False)  # pairs of points, between faces
    displacements: tuple[Point, ...] = field(default=(), repr=False)  # of the points, in elasticity
    section: Section | None = None  # the skin of a flow is at rest
    case: str = ""  # the load case
    temperatures: tuple[float, ...] = field(default=(), repr=False)  # of the points, in thermal stress
    modes: tuple[tuple[Point, ...], ...] = field(default=(), repr=False)  # each moves some point by 1
    is_full: bool = False  # the skin is the full part's, since its modes have been solved for


@dataclass(frozen=True)
class CalculixCheck:
    """The peak of one handed-off analysis, by both solvers."""

    analysis: str  # its label
    quantity: str  # "Largest displacement", "Highest temperature", "Lowest temperature" or "Mode 1"
    ours: float
    calculix: float
    difference: float  # as a share of ours; of a temperature, of its rise
    nodes: int  # of FEM's mesh
    is_given: bool = False  # a support prescribes the peak, so that it checks little
    mode: int = 0  # in a frequency analysis, which has a check for each


@dataclass(frozen=True)
class Result:
    """The engine's answer to a job: the features, the errors, and the shape that was last solved."""

    task: Task
    source: str
    volume: float
    simplified_volume: float
    features: tuple[Feature, ...]
    schema: int = SCHEMA
    dimension: int = 3
    physics: PhysicsName | None = None
    criterion: Criterion | None = None
    tolerance: float | None = None
    mesh_size: float | None = None
    unknowns: int = 0
    energy_norm: float | None = None
    estimate: float | None = None
    relative_estimate: float | None = None
    error: Bounds | None = None
    converged: bool | None = None  # whether the tolerance holds
    iterations: tuple[Iteration, ...] = ()
    mesh_error: float | None = None
    suggested_mesh_size: float | None = None  # given when the mesh limits the answer
    change_of: str | None = None  # such as "deflection", "heat flow" or "pressure drop"
    change: float | None = None  # in that quantity, from simplified to full; -0.02 is 2 % less
    goal: float | None = None  # the goal quantity on the simplified part
    goal_scale: float | None = None  # what the tolerance is a share of: |goal|, or a temperature's rise
    goal_change: float | None = None
    peak: float | None = None  # the largest displacement, temperature or speed
    peak_stress: float | None = None  # of the simplified part
    true_error: float | None = None
    true_pressure_error: float | None = None
    effectivity: float | None = None  # estimate / true_error
    timings: dict[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    simplified: Simplified | None = field(default=None, repr=False)
    surface: Surface | None = field(default=None, repr=False)
    fluid: str | None = field(default=None, repr=False)  # with Part.ports: the BREP that `faces` name
    check: Check | None = None  # how the features' effect on one another was measured
    change_bounds: Bounds | None = None  # `change`, with the least and the most that it is expected to be
    goal_change_bounds: Bounds | None = None
    calculix: tuple[CalculixCheck, ...] = ()  # for each load case, after a check with CalculiX
    handover: Handover | None = field(default=None, repr=False)  # if the job asked for one
    answers: dict[AnswerName, Answer] = field(default_factory=dict)  # the paper's criterion has none
    by: JudgedBy = "energy"  # if it is an answer, `goal_scale` and each `goal_change` are that answer's
    mass: float | None = None  # of the full part, in kg
    reactions: tuple[Reaction, ...] = ()
    as_linear: tuple[str, ...] = ()  # as in Problem: the figures are those of a linear, steady stand-in
    modes: tuple[Mode, ...] = ()  # one for each frequency among the answers
    rigid_modes: int = 0  # those of no frequency, which are left out
    # Those that go or stay with their `parent`, which has their faces, volumes and errors too.
    nested: tuple[Feature, ...] = ()

    @property
    def all_features(self) -> tuple[Feature, ...]:
        return self.features + self.nested

    @cached_property
    def nested_ids(self) -> frozenset[int]:
        return frozenset(feature.id for feature in self.nested)


@dataclass(frozen=True)
class Progress:
    """A report from a job that is still running."""

    message: str
    fraction: float | None = None  # of the current stage
    iteration: Iteration | None = None  # a solve that has just ended
    sketch: Sketch | None = field(default=None, repr=False)  # in place of all these, if the job asks for it


def reinserted_ids(result: Result) -> tuple[int, ...]:
    return tuple(sorted(feature.id for feature in result.features if feature.state == "reinserted"))


def whole_ids(result: Result, back: Collection[int]) -> tuple[int, ...]:
    """Of the kept features and those that are to be back, the ones that it does not list in parts."""
    parted = {feature.parent for feature in result.features}
    present = (feature.id for feature in result.features if feature.state == "kept" or feature.id in back)
    return tuple(number for number in present if number not in parted)


def shape_to_export(result: Result) -> str:
    """BREP text: the simplified shape, with the footprints of removed features if its loads need any."""
    found = result.handover or result.simplified
    assert found is not None
    return found.shape
