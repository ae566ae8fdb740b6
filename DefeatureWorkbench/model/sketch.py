"""What a job knows so far, for a window to show while it runs."""

from dataclasses import dataclass, field

from .part import Point


@dataclass(frozen=True)
class Drawing:
    """The full part. Each triangle and each line has the id of its feature, or 0."""

    points: tuple[Point, ...] = field(repr=False)
    triangles: tuple[tuple[int, int, int], ...] = field(repr=False)
    triangle_features: tuple[int, ...] = field(repr=False)
    lines: tuple[tuple[int, int], ...] = field(repr=False)
    line_features: tuple[int, ...] = field(repr=False)
    is_planar: bool


@dataclass(frozen=True)
class Rating:
    """One feature's error over the energy norm."""

    feature: int
    share: float
    is_rough: bool  # it is the paper's estimate


@dataclass(frozen=True)
class Sketch:
    """What is new since the job's last one. The first has the drawing."""

    drawing: Drawing | None = None
    kept: tuple[int, ...] = ()
    ratings: tuple[Rating, ...] = ()
