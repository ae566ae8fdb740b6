"""What the 3D view shows of a study: the part itself, or one of three objects in its place."""

from collections.abc import Collection
from typing import Any, Literal

import FreeCAD

from ...document.fem.earlier import is_result
from ...document.study.candidates import analyses_of
from ...document.study.editing import staying_settled
from ...model.result import Result
from ...report.colours import KEPT, NEUTRAL, Colour, feature_colour
from . import scene
from .camera import Viewport
from .watch import studies_in

View = Literal["part", "features", "simplified", "solution"]

_OUTLINE: Colour = (0.1, 0.1, 0.1)
_EDGE_SHADE = 0.85
_PLANAR_LINE_WIDTH = 5
_MATT = {"SpecularColor": (0.0, 0.0, 0.0), "EmissiveColor": (0.08, 0.08, 0.08)}  # no face is quite dark


def show(study: Any, view: View) -> None:
    """Shows just this, and nothing of other studies of the part."""
    _show_only(study, _objects(study).get(view))


def show_handed_off(study: Any) -> None:
    """The last solid that was handed off, with the symbols of its supports and loads."""
    solid = study.HandedOff[-1]
    _show_only(study, solid, *_constraints_on(solid))


def bring_into_view(part: Any) -> None:
    """A file that a script has saved opens with everything hidden, a Body's steps too, and no camera."""
    if (tip := getattr(part, "Tip", None)) is not None and not any(step.Visibility for step in part.Group):
        with staying_settled(part.Document):
            tip.Visibility = True
    if viewport := Viewport.active():
        viewport.view.fitAll()


def covers_study(solid: Any) -> bool:
    """Whether anything of a hand-off shows where the part is."""
    return any(obj.Visibility for obj in (solid, *_meshes_of(solid)))


def _show_only(study: Any, *wanted: Any) -> None:
    with staying_settled(study.Document):
        for obj in views_of_part(study):
            if obj.Visibility != (obj in wanted):
                obj.Visibility = obj in wanted


def views_of_part(study: Any) -> list[Any]:
    """The part, and all that any of its studies may show in its place."""
    studies = [other for other in studies_in(study.Document) if other.Part == study.Part]
    solids = [solid for other in studies for solid in other.HandedOff]
    views = [obj for other in studies for obj in _objects(other).values()]
    return views + [obj for solid in solids for obj in (solid, *_constraints_on(solid), *_meshes_of(solid))]


def _constraints_on(solid: Any) -> list[Any]:
    return [user for user in solid.InList if user.isDerivedFrom("Fem::Constraint")]


def _meshes_of(solid: Any) -> list[Any]:
    """FEM's meshes of a solid, and the results on them."""
    meshes = [user for user in solid.InList if user.isDerivedFrom("Fem::FemMeshObject")]
    analyses = filter(None, (mesh.getParentGroup() for mesh in meshes))
    results = [each for analysis in analyses for each in analysis.Group if is_result(each)]
    return [*meshes, *results, *filter(None, (getattr(each, "Mesh", None) for each in results))]


def veil_symbols(doc: Any, is_picking: bool, is_reading: bool, sketched: Any) -> None:
    """FEM's symbols and meshes would bury a study's colours, and take the clicks that are meant for faces."""
    coloured = ("solution", "features") if is_reading else ("solution",)
    studies = [study for study in studies_in(doc) if shown(study) in coloured or study == sketched]
    buried = {member.Name for study in studies for member in _drawn_on(study)}
    for obj in doc.Objects:
        if _is_drawn_by_fem(obj):
            scene.veil(
                obj, is_seen=obj.Name not in buried, is_picked=obj.Name not in buried and not is_picking
            )


def _drawn_on(study: Any) -> list[Any]:
    analyses = [*study.Analyses, *(analyses_of(study.Part) if study.Part else [])]
    members = [member for analysis in analyses for member in analysis.Group]
    return [*members, *filter(None, (getattr(each, "Mesh", None) for each in members if is_result(each)))]


def _is_drawn_by_fem(obj: Any) -> bool:
    return any(map(obj.isDerivedFrom, ("Fem::Constraint", "Fem::FemMeshObject", "Fem::FemPostObject")))


def shown(study: Any) -> View | None:
    """What stands in for the part, if anything."""
    return next((view for view, obj in _objects(study).items() if view != "part" and obj.Visibility), None)


def paint(study: Any, result: Result, preview: Collection[int]) -> None:
    """Colours the features. Those in `preview` look like the ones that are kept."""
    _paint_faces(study.ViewObject, [NEUTRAL])
    if study.FeatureView is None or study.FeatureView.Shape.isNull():
        return
    colours = {
        name: KEPT if feature.id in preview else feature_colour(result, feature)
        for feature in result.features
        for name in feature.faces
    }
    shape, view = study.FeatureView.Shape, study.FeatureView.ViewObject
    faces = [colours.get(f"Face{number + 1}", NEUTRAL) for number in range(shape.countElement("Face"))]
    repainted = _paint_faces(view, faces)
    if result.dimension == 2:
        edges = [colours.get(f"Edge{number + 1}", _OUTLINE) for number in range(shape.countElement("Edge"))]
        if _differ(view.LineColorArray, edges):
            view.LineWidth, view.LineColorArray = _PLANAR_LINE_WIDTH, edges
    elif repainted:
        view.PointSize, view.LineColorArray = 1, _edge_colours(shape, colours)


def _edge_colours(shape: Any, colours: dict[str, Colour]) -> list[tuple[float, ...]]:
    """A feature's edges take its colour, since they are all that shows of a small one."""
    shades = {
        edge.hashCode(): tuple(_EDGE_SHADE * channel for channel in colour)
        for name, colour in colours.items()
        for edge in shape.getElement(name).Edges
    }
    return [shades.get(edge.hashCode(), _OUTLINE) for edge in shape.Edges]


def paint_solution(study: Any) -> None:
    """FreeCAD reads a mesh's colours only at the moment when its colouring is switched on."""
    if study.FieldView is not None:
        view = study.FieldView.ViewObject
        _paint_faces(view, [NEUTRAL])
        view.Lighting, view.Coloring = "Two side", False
        view.Coloring = True


def _objects(study: Any) -> dict[View, Any]:
    objects: dict[View, Any] = {
        "part": study.Part,
        "features": study.FeatureView,
        "simplified": study,
        "solution": study.FieldView,
    }
    return {view: obj for view, obj in objects.items() if obj is not None}


def _paint_faces(view: Any, colours: list[Colour]) -> bool:
    """Tells whether that changed anything."""
    if changed := _differ([material.DiffuseColor for material in view.ShapeAppearance], colours):
        view.ShapeAppearance = [FreeCAD.Material(DiffuseColor=colour, **_MATT) for colour in colours]
    return changed


def _differ(present: list[Any], wanted: list[Colour]) -> bool:
    """Painting the same again would mark the document as modified. A file stores 8 bits a channel."""
    return len(present) != len(wanted) or any(
        abs(old - new) > 1 / 255
        for colours in zip(present, wanted, strict=True)
        for old, new in zip(*colours, strict=False)
    )
