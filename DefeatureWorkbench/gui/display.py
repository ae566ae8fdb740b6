"""What the 3D view shows of a study: the part itself, or one of three objects in its place."""

from collections.abc import Collection
from typing import Any, Literal

import FreeCAD

from ..model.result import Result
from ..report.colours import KEPT, NEUTRAL, Colour, feature_colour
from .watch import studies_in

View = Literal["part", "features", "simplified", "solution"]

_OUTLINE: Colour = (0.1, 0.1, 0.1)
_PLANAR_LINE_WIDTH = 5
_MATT = {"SpecularColor": (0.0, 0.0, 0.0), "EmissiveColor": (0.08, 0.08, 0.08)}  # no face is quite dark


def show(study: Any, view: View | None) -> None:
    """Shows just this, and nothing of other studies of the part."""
    wanted = _objects(study).get(view)
    for other in studies_in(study.Document):
        if other.Part == study.Part:
            for obj in _objects(other).values():
                if obj.Visibility != (obj == wanted):
                    obj.Visibility = obj == wanted


def shown(study: Any) -> View | None:
    """What stands in for the part, if anything."""
    return next((view for view, obj in _objects(study).items() if view != "part" and obj.Visibility), None)


def paint(study: Any, result: Result, preview: Collection[int]) -> None:
    """Colours the features. Those in `preview` look like the ones that are kept."""
    _paint_faces(study.ViewObject, [NEUTRAL])
    if study.FieldView is not None and not study.FieldView.ViewObject.Coloring and result.surface:
        study.FieldView.ViewObject.Lighting = "Two side"
        study.FieldView.ViewObject.Coloring = True
    if study.FeatureView is None or study.FeatureView.Shape.isNull():
        return
    colours = {
        name: KEPT if feature.id in preview else feature_colour(result, feature)
        for feature in result.features
        for name in feature.faces
    }
    kind, plain = ("Face", NEUTRAL) if result.dimension == 3 else ("Edge", _OUTLINE)
    count = study.FeatureView.Shape.countElement(kind)
    wanted = [colours.get(f"{kind}{number}", plain) for number in range(1, count + 1)]
    view = study.FeatureView.ViewObject
    _paint_faces(view, wanted if kind == "Face" else [NEUTRAL])
    if kind == "Edge" and _differ(view.LineColorArray, wanted):
        view.LineWidth, view.LineColorArray = _PLANAR_LINE_WIDTH, wanted


def _objects(study: Any) -> dict[View | None, Any]:
    objects: dict[View | None, Any] = {
        "part": study.Part,
        "features": study.FeatureView,
        "simplified": study,
        "solution": study.FieldView,
    }
    return {view: obj for view, obj in objects.items() if obj is not None}


def _paint_faces(view: Any, colours: list[Colour]) -> None:
    if _differ([material.DiffuseColor for material in view.ShapeAppearance], colours):
        view.ShapeAppearance = [FreeCAD.Material(DiffuseColor=colour, **_MATT) for colour in colours]


def _differ(present: list[Any], wanted: list[Colour]) -> bool:
    """Painting the same again would mark the document as modified. A file stores 8 bits a channel."""
    return len(present) != len(wanted) or any(
        abs(old - new) > 1 / 255
        for colours in zip(present, wanted, strict=True)
        for old, new in zip(*colours, strict=False)
    )
