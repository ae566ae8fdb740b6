"""Pictures of the part: its features, its supports and loads, and the place of an answer."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ..model.answers import Answer
from ..model.part import Part
from ..model.physics import PHYSICS
from ..model.problem import LoadCase, Problem
from ..model.result import Feature, Result
from .amounts import value_text
from .canvas import Canvas, Painting, paint
from .colours import NEUTRAL, SCALE, Colour, condition_colour, feature_colour
from .conditions import lettered
from .figures import ranked
from .raster import Camera, Floats
from .sites import SymbolSite
from .symbols import draw_condition, draw_source, remote_points
from .tessellation import Tessellation
from .viewpoint import Viewpoint, viewpoint

_EYE = np.array([1.0, -1.6, 1.1])
_MOST_TAGS = 12  # more than this hide the part
_ROOM_FOR_ARROWS = 0.8
_CLOSE = (0.06, 0.25)  # the least and the most of the part's size that a close-up is high

Captioned = list[tuple[str, Figure]]


class _Mark(NamedTuple):
    pieces: Collection[int]
    colour: Colour


class Pictures:
    """A result's shapes, from two opposite sides, or from the front if the part is planar."""

    def __init__(self, result: Result, part: Part, has_cases: bool = False) -> None:
        self.has_cases = has_cases  # so that a caption names its load case
        self._result, self._planar = result, result.dimension == 2
        self._part = Tessellation(part.shape, self._planar)
        self._full = Tessellation(result.fluid, self._planar) if result.fluid else self._part
        self._noun = "fluid" if result.fluid else "full part"
        self.solids = self._part.solids
        self.eyes = [_EYE, -_EYE]
        if self._planar:
            normal = self._full.normal
            self.eyes = [normal * np.sign(normal[np.abs(normal).argmax()])]

    def whole(self, eye: Floats) -> Camera:
        return Camera.facing(self._full.points, eye)

    def close_up(self, eye: Floats, point: Floats, feature: Feature | None) -> Camera:
        """With the feature in sight, unless that is large."""
        outline = self._full.outline(self._full.select(feature.faces if feature else ()))
        size = np.linalg.norm(np.ptp(self._full.points, axis=0))
        own = np.linalg.norm(np.ptp(outline, axis=0)) if len(outline) else size
        return self.whole(eye).around(point, float(np.clip(2 * own, *np.multiply(_CLOSE, size))))

    def viewpoint(self, point: Floats, corners: Floats | None = None) -> Viewpoint:
        """Of a point on these triangles, or else on the full part."""
        if self._planar:
            return Viewpoint(self.eyes[0], self.eyes[0])
        return viewpoint(point, self._full.points[self._full.triangles] if corners is None else corners, _EYE)

    def features(self) -> Captioned:
        features = ranked(self._result)
        marks = [
            _Mark(self._full.select(each.faces), feature_colour(self._result, each)) for each in features
        ]
        figures = []
        for eye in self.eyes:
            canvas, painting = _marked(self._full, self.whole(eye), marks)
            for row, mark in enumerate(marks[:_MOST_TAGS], 1):
                if len(seen := _seen(self._full, canvas, painting, mark.pieces)):
                    canvas.tag(seen[np.linalg.norm(seen - seen.mean(axis=0), axis=1).argmin()], str(row))
            figures.append(canvas.figure)
        return captioned(f"The {self._noun}." + " Numbers are rows of the table." * bool(marks), figures)

    def simplified(self) -> Captioned:
        if self._result.simplified is None:
            return []
        shape = Tessellation(self._result.simplified.shape, self._planar)
        figures = (_marked(shape, self.whole(eye), ())[0].figure for eye in self.eyes)
        return captioned("The simplified part.", figures)

    def loads(self, problem: Problem, case: LoadCase) -> Captioned:
        """On the full part, where a load on a removed feature shows too."""
        own = [(letter, each) for letter, owner, each in lettered(problem) if owner is case]
        shape, pieces = self._part, [self._part.select(each.on) for _, each in own]
        if self._result.fluid and (simplified := self._result.simplified):  # which knows its faces' origins
            shape = Tessellation(simplified.shape, self._planar)
            pieces = [{n for n, origin in enumerate(simplified.origins, 1) if origin in on} for on in pieces]
        marks = [_Mark(on, condition_colour(each)) for on, (_, each) in zip(pieces, own, strict=True)]
        in_sight = np.vstack([self._full.points, *remote_points(case.conditions)])
        figures = []
        for eye in self.eyes:
            canvas, painting = _marked(shape, Camera.facing(in_sight, eye, _ROOM_FOR_ARROWS), marks)
            for on, (letter, each) in zip(pieces, own, strict=True):
                draw_condition(SymbolSite(canvas, painting, shape, on, self._part.others(each)), each, letter)
            draw_source(canvas, case.source, PHYSICS[problem.physics].source_name)
            draw_source(canvas, case.gravity or (), "Gravity", row=any(case.source))
            figures.append(canvas.figure)
        which = f" of '{case.name}'" * self.has_cases
        return captioned(f"The supports and loads{which}. Letters are rows of the table.", figures)

    def materials(self, painted: Iterable[tuple[Collection[int], Colour]]) -> Captioned:
        """`painted` has the numbers of each material's solids, with its colour."""
        marks = [_Mark(self._part.faces_of(solids), colour) for solids, colour in painted]
        figures = (_marked(self._part, self.whole(eye), marks)[0].figure for eye in self.eyes)
        return captioned("The solids, by their material.", figures)

    def spot(self, camera: Camera, answer: Answer, feature: Feature | None) -> Figure:
        """An answer's place on the full part, for when the solution does not show it."""
        faces = self._full.select(feature.faces if feature else ())
        canvas, _ = _marked(self._full, camera, [_Mark(faces, SCALE[1][1])])
        canvas.marker(np.array(answer.at), value_text(answer))
        return canvas.figure


def captioned(caption: str, figures: Iterable[Figure]) -> Captioned:
    return list(zip((caption, "From the opposite side."), figures, strict=False))


def _marked(shape: Tessellation, camera: Camera, marks: Sequence[_Mark]) -> tuple[Canvas, Painting]:
    colours = np.tile(NEUTRAL, (max([shape.faces.max(), *(n for mark in marks for n in mark.pieces)]) + 1, 1))
    for mark in () if shape.planar else marks:
        colours[list(mark.pieces)] = mark.colour
    painting = paint(shape, camera, colours)
    canvas = Canvas(painting.image, camera)
    for mark in marks if shape.planar else ():
        for edge in mark.pieces:
            canvas.axes.plot(*camera.pixels(shape.line(edge))[:, :2].T, color=mark.colour, linewidth=3)
    return canvas, painting


def _seen(shape: Tessellation, canvas: Canvas, painting: Painting, pieces: Collection[int]) -> Floats:
    if shape.planar:
        return canvas.camera.pixels(shape.outline(pieces))[:, :2]
    return np.argwhere(np.isin(painting.faces, list(pieces)))[:, ::-1].astype(float)
