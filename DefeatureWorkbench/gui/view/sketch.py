"""The colours of a job that is still running. They are drawn into the scene, and change no document."""

from typing import Any

import numpy as np

from ...model.sketch import Drawing, Rating, Sketch
from ...report.colours import KEPT, NEUTRAL, UNRATED, Colour, scale_colour
from . import display, scene


class SketchView:
    """Stands in for a study's part from the job's first sketch until `close`."""

    def __init__(self, study: Any, drawing: Drawing) -> None:
        self.study = study
        self.kept: set[int] = set()
        self.ratings: dict[int, Rating] = {}
        self.features = sorted({*drawing.triangle_features, *drawing.line_features} - {0})
        shades = (
            np.searchsorted([0, *self.features], each)
            for each in (drawing.triangle_features, drawing.line_features)
        )
        self._picture = scene.ShadedPart(study, display.views_of_part(study), drawing, *shades)

    def add(self, sketch: Sketch) -> None:
        self.kept.update(sketch.kept)
        self.ratings |= {rating.feature: rating for rating in sketch.ratings}

    def colour_of(self, feature: int) -> Colour:
        if feature in self.ratings:
            return scale_colour(self.ratings[feature].share)
        return KEPT if feature in self.kept else UNRATED

    def paint(self) -> None:
        colours = [self.colour_of(feature) for feature in self.features]
        self._picture.paint([NEUTRAL, *colours], [scene.INK, *colours])

    def close(self) -> None:
        self._picture.remove()
