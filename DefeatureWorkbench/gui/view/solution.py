"""A study's Solution view: which field it shows, and whether on the deformed shape."""

import functools
from typing import Any

import numpy as np

from ...model.result import Feature, Result
from . import scene
from .plots import Array, HotSpot, Plot, plots_of
from .rays import Target

ABSENT = (0.85, 0.0, 0.65)  # the edges of a feature that was not meshed; no band has this colour

_GHOST = (0.55, 0.57, 0.62)  # edges with no skin behind them, on any background
_POINTS_ON_EDGE = 24
_SEEN_TO_MOVE = 0.003  # of the part's diagonal


class SolutionView:
    """The picture of one result's solution. Nothing is worked out until it is looked at."""

    def __init__(self, study: Any, result: Result, earlier: "SolutionView | None") -> None:
        self._study, self.result = study, result
        self._chosen: int = earlier._chosen if earlier and earlier.result.physics == result.physics else 0
        self.is_deformed: bool = earlier.is_deformed if earlier else True
        self._drawn: tuple[Any, ...] = ()
        self._target: tuple[tuple[Plot, float], Target] | None = None

    @functools.cached_property
    def plots(self) -> list[Plot]:
        found = plots_of(self.result)
        return found if self._can_draw else found[:1]

    @property
    def plot(self) -> Plot:
        return self.plots[min(self._chosen, len(self.plots) - 1)]

    @property
    def can_deform(self) -> bool:
        return self._can_draw and self.plot.shifts is not None

    @property
    def scale(self) -> float:
        """Of the deformation that shows: 0 for the shape at rest."""
        return self.plot.magnification if self.is_deformed and self.can_deform else 0.0

    @property
    def is_swinging(self) -> bool:
        return self.plot.is_mode and bool(self.scale)

    @property
    def number(self) -> int:
        """Of the plot that shows."""
        return self.plots.index(self.plot)

    @property
    def absent(self) -> Feature | None:
        """The feature that the hot spot lies on, if the skin lacks it. It is drawn as an outline."""
        spot, is_drawn = self.plot.spot, self._can_draw and self._study.FeatureView is not None
        removed = (each for each in self.result.features if each.state == "removed")
        return next((each for each in removed if is_drawn and spot and each.id == spot.feature), None)

    def choose(self, number: int) -> None:
        self._chosen = number

    def place(self, spot: HotSpot) -> Array:
        """Where the picture has it."""
        return np.array(spot.at) + self.scale * self.plot.shift_at(spot.at)

    def target(self) -> Target:
        key = self.plot, self.scale
        if self._target is None or self._target[0] != key:
            self._target = key, Target(self.plot.moved(self.scale), self.plot.triangles)
        return self._target[1]

    def side_to_see(self, point: Array, towards_eye: Array) -> Array:
        """From which the hot spot is in sight. That of an absent feature may lie as deep as that is large."""
        if self.result.dimension == 2 or self.plot.is_cut:
            return towards_eye
        outline = self._absent_edges().reshape(-1, 3)
        depth = float(np.linalg.norm(np.ptp(outline, axis=0))) if len(outline) else 0.0
        return self.target().side_to_see(point, towards_eye, depth)

    def draw(self) -> None:
        # Undo may bring back the same object with a new scene.
        wanted = self.plot, self.scale, self._study.FieldView.ViewObject
        if self._can_draw and wanted != self._drawn:
            self._drawn = wanted
            scene.draw(self._study.FieldView, self._nodes())

    def _nodes(self) -> list[Any]:
        assert self.result.surface is not None
        plot = self.plot
        skin = plot if plot.is_mode else self.plots[0]

        def drawn(one: Plot) -> Array:
            """Both ends of a mode's swing."""
            moved = one.moved(self.scale)
            return np.array([one.moved(-self.scale), moved]) if self.is_swinging else moved

        nodes = [scene.contours(plot, drawn(plot))]
        edges = np.array(self.result.surface.edges, dtype=int).reshape(-1, 2)
        shifts = np.linalg.norm(skin.moved(self.scale) - skin.points, axis=1)
        if len(left := edges[shifts[edges].max(axis=1) > _SEEN_TO_MOVE * skin.diagonal]):
            nodes.append(scene.lines(skin.points, left, _GHOST, 1))
        if len(edges):
            nodes.append(scene.lines(drawn(skin), edges, _GHOST if plot.is_cut else scene.INK))
        if plot.is_cut:
            nodes.append(scene.glass(skin.points, skin.triangles))
        if plot.spot is not None and len(points := self._absent_edges()):
            ends = np.arange(points.size // 3).reshape(len(points), -1)
            segments = np.stack([ends[:, :-1], ends[:, 1:]], axis=-1).reshape(-1, 2)
            moved = points.reshape(-1, 3) + self.place(plot.spot) - plot.spot.at
            nodes.append(scene.lines(moved, segments, ABSENT, 2, is_on_top=True))
        return nodes

    def _absent_edges(self) -> Array:
        """(edges, points, 3)"""
        pieces = (
            self._study.FeatureView.Shape.getElement(name)
            for name in (self.absent.faces if self.absent else ())
        )
        edges = [edge for piece in pieces for edge in piece.Edges if not edge.Degenerated]
        return np.array([[tuple(point) for point in edge.discretize(_POINTS_ON_EDGE)] for edge in edges])

    @property
    def _can_draw(self) -> bool:
        return self._study.FieldView is not None and scene.can_draw(self._study.FieldView)
