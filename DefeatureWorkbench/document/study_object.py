"""The study as a document object. The names of this module, its class and its properties are a file format.

The object is a Part feature whose shape is the simplified solid, so it shows without the add-on too.
"""

import json
from dataclasses import dataclass
from typing import Any, get_args

from ..model.answers import STEADY_ANSWERS
from ..model.codec import decode, encode, fields_of
from ..model.errors import InputError
from ..model.job import DEFAULT_TOLERANCE, Criterion, Extension, Marking, Pin, Settings
from ..model.problem import PhysicsName
from ..model.result import Result
from ..model.translatable import QT_TRANSLATE_NOOP

FORMAT = 2  # the first differs only in its fingerprints
AUTOMATIC = "automatic"


@dataclass(frozen=True)
class Property:
    """The declaration of one property of the study object, as FreeCAD's `addProperty` takes it."""

    name: str
    type: str
    group: str
    tip: str = ""
    default: Any = None  # a list holds the choices of an enumeration


_INPUTS = (
    Property(
        "Part",
        "LinkGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "The part whose features are studied"),
    ),
    Property(
        "Analyses",
        "LinkListGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "The FEM analyses that hold the loads: one for each load case"),
    ),
    Property(
        "SetupFile",
        "File",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "A setup file, to use in place of an analysis"),
    ),
    Property(
        "Physics",
        "Enumeration",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Which equations to solve, if the constraints leave a doubt"),
        [AUTOMATIC, *get_args(PhysicsName)],
    ),
    Property(
        "Simplification",
        "LinkGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Your own simplified shape: what it lacks or adds is a feature"),
    ),
    Property(
        "AddedFaces",
        "LinkSubGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Faces to remove as features, besides those that are found"),
    ),
    Property(
        "Ports",
        "LinkSubGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Study the fluid in the passages that open on these faces"),
    ),
    Property(
        "Plugs",
        "LinkSubGlobal",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Plugged drillings: the faces that they open on, or their walls"),
    ),
    Property(
        "GoalFaces",
        "LinkSubGlobal",
        "Goal",
        QT_TRANSLATE_NOOP("App::Property", "Judge by the mean displacement or temperature of these faces"),
    ),
    Property(
        "GoalDirection",
        "Vector",
        "Goal",
        QT_TRANSLATE_NOOP("App::Property", "The direction in which the goal's displacement is measured"),
    ),
)
# By the name of each in Settings.
SETTINGS = {
    "tolerance": Property(
        "Tolerance",
        "Float",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "The error that you accept: 0.05 means 5 %"),
        DEFAULT_TOLERANCE,
    ),
    "by": Property(
        "JudgedBy",
        "Enumeration",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "What the tolerance, the ranking and the colours refer to"),
        ["energy", *STEADY_ANSWERS],  # a frequency joins them when it is chosen
    ),
    "mesh_size": Property(
        "MeshSize",
        "Length",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "The largest element size; 0 is automatic"),
    ),
    "size_limit": Property(
        "SizeLimit",
        "Float",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "The largest feature, as a share of the part's volume"),
        Settings.size_limit,
    ),
    "criterion": Property(
        "Criterion",
        "Enumeration",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "sharp solves around each feature; paper is faster but too high"),
        list(get_args(Criterion)),
    ),
    "theta": Property(
        "Theta",
        "Float",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "The marking threshold of the paper criterion, above 0, up to 1"),
        Settings.theta,
    ),
    "marking": Property(
        "Marking",
        "Enumeration",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "How the paper criterion chooses the features to put back"),
        list(get_args(Marking)),
    ),
    "extension": Property(
        "Extension",
        "Enumeration",
        "Settings",
        QT_TRANSLATE_NOOP("App::Property", "Where the solution is extended for a raised feature"),
        list(get_args(Extension)),
    ),
}
# How the part and its analyses are read, by the keyword of each. The engine's settings have no such choice.
SWITCHES = {
    "bonded": Property(
        "Bonded",
        "Bool",
        "Study",
        QT_TRANSLATE_NOOP("App::Property", "Several solids are one body, joined wherever they touch"),
    ),
    "as_linear": Property(
        "AsLinear",
        "Bool",
        "Study",
        QT_TRANSLATE_NOOP(
            "App::Property",
            "Judge a nonlinear, transient, buckling or contact analysis by its linear, steady stand-in",
        ),
    ),
    "modes": Property(
        "Modes",
        "Integer",
        "Study",
        QT_TRANSLATE_NOOP(
            "App::Property", "How many natural frequencies to find; 0 leaves it to the analysis"
        ),
    ),
}
_STORED = (
    Property("DefeatureFormat", "Integer", "Stored", default=FORMAT),
    Property("Pins", "String", "Stored", default="[]"),  # JSON, in the part's own coordinates
    Property("Result", "String", "Stored"),  # JSON
    Property("Fingerprints", "Map", "Stored"),  # of the inputs that the result was made from
    Property("FeatureView", "Link", "Stored"),  # holds the shape whose faces the result names
    Property("FieldView", "Link", "Stored"),  # a mesh, on which the window paints the solution
    Property("HandedOff", "LinkListHidden", "Stored"),  # solids, the last one last
    Property("StudiedPlacement", "Placement", "Stored"),  # of the part, at that time
)
_VIEWS = (("FeatureView", "Part::Feature", "Features"), ("FieldView", "Mesh::Feature", "Solution"))
_KEPT_RESULTS = 4
_results: dict[str, Result] = {}  # by their JSON, since decoding takes a while


class StudyProxy:
    """The Python side of the study object, whose methods FreeCAD calls. All state is in the properties."""

    def execute(self, obj: Any) -> None:
        """A recompute starts no solve. The stored result stays, and knows when it is out of date."""

    def onDocumentRestored(self, obj: Any) -> None:
        was_settled = "Touched" not in obj.State
        _add_properties(obj)
        if was_settled:
            obj.purgeTouched()

    def unsetupObject(self, obj: Any) -> None:
        for view in views_of(obj):
            obj.Document.removeObject(view.Name)

    def dumps(self) -> None:
        return None

    def loads(self, state: None) -> None:
        return None


def new_study_object(doc: Any) -> Any:
    obj = doc.addObject("Part::FeaturePython", "Study")
    obj.Proxy = StudyProxy()
    obj.setEditorMode("Placement", ["Hidden"])
    _add_properties(obj)
    add_views(obj)
    if obj.ViewObject is not None and obj.ViewObject.Proxy is None:
        obj.ViewObject.Proxy = 0  # Part's own view provider, until the workbench brings its one
    return obj


def is_study(obj: Any) -> bool:
    return "DefeatureFormat" in obj.PropertiesList and obj.TypeId == "Part::FeaturePython"


def belongs_to_study(obj: Any) -> bool:
    """Whether the object is a study, or one of the two that only show its result."""
    return is_study(obj) or any(is_study(user) and obj in views_of(user) for user in obj.InList)


def views_of(obj: Any) -> list[Any]:
    return [view for view in (obj.FeatureView, obj.FieldView) if view is not None]


def add_views(obj: Any) -> None:
    """Makes those that are missing: the user may have deleted one."""
    for name, kind, label in _VIEWS:
        if getattr(obj, name) is None:
            view = obj.Document.addObject(kind, f"{obj.Name}{name}")
            view.Label, view.Visibility = label, False
            view.setEditorMode("Placement", ["Hidden"])
            view.purgeTouched()
            setattr(obj, name, view)


def check_format(obj: Any) -> None:
    if not is_study(obj):
        raise InputError(f"'{obj.Label}' is not a study. Make one with Study.create(part).")
    if obj.DefeatureFormat > FORMAT:
        raise InputError(f"'{obj.Label}' was made by a later version of Defeature. Update the add-on.")


def load_result(obj: Any) -> Result | None:
    text = obj.Result
    if text and text not in _results:
        _remember(text, decode(Result, _parse(obj, text)))
    return _results.get(text)


def store_result(obj: Any, result: Result) -> None:
    # The same text as from `encode`, whose walk over the surface would stall the window.
    obj.Result = text = json.dumps(result, default=fields_of, separators=(",", ":"))
    _remember(text, result)


def load_pins(obj: Any) -> list[Pin]:
    return [decode(Pin, pin) for pin in _parse(obj, obj.Pins)]


def store_pins(obj: Any, pins: list[Pin]) -> None:
    obj.Pins = json.dumps(encode(pins))


def _add_properties(obj: Any) -> None:
    for each in (*_INPUTS, *SWITCHES.values(), *SETTINGS.values(), *_STORED):
        if each.name in obj.PropertiesList:
            if each.type == "Enumeration":
                _add_choices(obj, each)
            continue
        kind = each.type if "::" in each.type else f"App::Property{each.type}"
        obj.addProperty(kind, each.name, each.group, each.tip, hidden=each in _STORED)
        obj.setPropertyStatus(each.name, "LockDynamic")
        if each.default is not None:
            setattr(obj, each.name, each.default)


def _add_choices(obj: Any, enumeration: Property) -> None:
    """A document stores the choices of the release that made it."""
    stored, chosen = obj.getEnumerationsOfProperty(enumeration.name), getattr(obj, enumeration.name)
    if newer := [each for each in enumeration.default if each not in stored]:
        setattr(obj, enumeration.name, [*stored, *newer])
        setattr(obj, enumeration.name, chosen)


def _parse(obj: Any, text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        raise InputError(
            f"The data in '{obj.Label}' is damaged. Delete the study and make a new one."
        ) from None


def _remember(text: str, result: Result) -> None:
    _results[text] = result
    while len(_results) > _KEPT_RESULTS:
        del _results[next(iter(_results))]
