"""Reads a study object as the engine's input, and tells whether that input has changed."""

import hashlib
import json
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD

from ..model.codec import encode
from ..model.errors import InputError
from ..model.job import Job, Pin, Settings, Task
from ..model.part import Part
from ..model.pins import transformed
from ..model.problem import Goal, Problem
from ..model.spelling import suggest
from .analysis import read_problem
from .files import read_setup
from .history import read_part
from .references import container_placement, global_shape
from .study_object import AUTOMATIC, SETTINGS, load_pins

_FOR_ONE_RUN = ("reinserted", "max_steps", "verify_each")
_DIGITS = 5  # saving and reopening a file may change the last digits of a coordinate
_outlines: deque[tuple[Any, list[Any]]] = deque(maxlen=4)  # the window asks after every change


@dataclass(frozen=True)
class Request:
    """A job, with what to store beside its result. The document may change while the job runs."""

    job: Job
    settings: Mapping[str, Any]  # those that the caller gave
    fingerprints: dict[str, str]
    shape: Any
    placement: Any


def read_request(obj: Any, task: Task, given: Mapping[str, Any]) -> Request:
    settings = read_settings(obj, given)
    if task == "features" or (task == "verify" and given.get("tolerance") is None):
        settings = replace(settings, tolerance=None)
    part = read_study_part(obj)
    problem = _problem_if_any(obj) if task == "features" else read_study_problem(obj)
    shape = global_shape(obj.Part)
    fingerprints = _fingerprints(obj, problem, settings)
    return Request(Job(task, part, problem, settings), given, fingerprints, shape, part_placement(obj))


def changed_inputs(obj: Any) -> list[str]:
    """Which of `part`, `loads`, `pins` and `settings` differ from those of the stored result."""
    if obj.Part is None:
        return ["part"]
    try:
        now = _fingerprints(obj, _problem_if_any(obj), read_settings(obj, {}))
    except InputError:
        return ["settings"]
    return [name for name, digest in now.items() if obj.Fingerprints.get(name) != digest]


def read_settings(obj: Any, given: Mapping[str, Any]) -> Settings:
    stored = {name: getattr(obj, each.name) for name, each in SETTINGS.items()}
    stored["mesh_size"] = obj.MeshSize.Value or None
    settings = checked_settings(stored | dict(given))
    tolerance = obj.Tolerance if settings.tolerance is None else settings.tolerance
    return replace(settings, tolerance=tolerance, pins=placed_pins(obj, part_placement(obj)))


def checked_settings(given: Mapping[str, Any]) -> Settings:
    values = dict(given)
    known = (*SETTINGS, *_FOR_ONE_RUN)
    for name, value in given.items():
        if name not in known:
            raise InputError(f"There is no setting {name!r}. {suggest(name, known)}")
        if name == "reinserted":
            values[name] = tuple(getattr(feature, "id", feature) for feature in value)
        elif name == "mesh_size" and isinstance(value, str | FreeCAD.Units.Quantity):
            values[name] = _length(value)
        elif name in ("tolerance", "theta", "size_limit", "max_steps") and isinstance(value, str):
            raise InputError(f"The setting {name} is the text {value!r}. Give a number.")
    return Settings(**values)


def store_settings(obj: Any, given: Mapping[str, Any]) -> None:
    settings = checked_settings(given)
    for name in given.keys() & SETTINGS.keys():
        value = getattr(settings, name)
        if name == "mesh_size":
            obj.MeshSize = value or 0.0
        elif value is not None:
            setattr(obj, SETTINGS[name].name, value)


def read_study_part(obj: Any) -> Part:
    part_obj = part_of(obj)
    return replace(
        read_part(part_obj),
        simplified=obj.Simplification and global_shape(obj.Simplification).exportBrepToString(),
        picked=_connected(global_shape(part_obj), _numbers(linked_faces(obj, "AddedFaces"))),
        ports=_numbers(linked_faces(obj, "Ports")),
    )


def read_study_problem(obj: Any) -> Problem:
    if obj.SetupFile:
        problem = read_setup(obj.SetupFile)
    else:
        problem = read_problem(obj.Analyses, part_of(obj), None if obj.Physics == AUTOMATIC else obj.Physics)
    if faces := linked_faces(obj, "GoalFaces"):
        x, y, z = obj.GoalDirection
        directed = problem.physics != "heat" and (x or y or z)
        return replace(problem, goal=Goal(faces, (x, y, z) if directed else None))
    return problem


def part_of(obj: Any) -> Any:
    if obj.Part is None:
        raise InputError(f"'{obj.Label}' has lost its part. Choose one in its Part property.")
    return obj.Part


def part_placement(obj: Any) -> Any:
    if obj.Part is None:
        return obj.StudiedPlacement
    return container_placement(obj.Part).multiply(obj.Part.Placement)


def placed_pins(obj: Any, placement: Any) -> tuple[Pin, ...]:
    return tuple(transformed(pin, mover(placement)) for pin in load_pins(obj))


def mover(placement: Any) -> Callable[[Any], Any]:
    return lambda point: tuple(placement.multVec(FreeCAD.Vector(*point)))


def linked_faces(obj: Any, name: str) -> tuple[str, ...]:
    """The faces in one of the study's properties."""
    holder, faces = getattr(obj, name) or (obj.Part, ())
    try:
        if holder != obj.Part:
            raise InputError(f"They are on '{holder.Label}'.")
        return checked_faces(holder, faces)
    except InputError:
        raise InputError(
            f"{name} of '{obj.Label}' refers to a face that the part no longer has. Pick its faces again."
        ) from None


def checked_faces(part_obj: Any, faces: Sequence[str | int] | str) -> tuple[str, ...]:
    """Names such as `Face3`, from names or numbers. A planar part has edges in their place."""
    if not faces:
        return ()
    shape = global_shape(part_obj)
    kind = "Face" if shape.Solids or shape.findPlane() is None else "Edge"
    count = shape.countElement(kind)
    names = []
    for face in [faces] if isinstance(faces, str | int) else faces:
        number = str(face).rpartition(".")[2].removeprefix(kind)
        if not (number.isdecimal() and 1 <= int(number) <= count):
            raise InputError(f"'{part_obj.Label}' has no {face!r}. Name one of {kind}1 to {kind}{count}.")
        names.append(f"{kind}{int(number)}")
    return tuple(dict.fromkeys(names))


def _numbers(faces: Sequence[str]) -> tuple[int, ...]:
    return tuple(int(face[len("Face") :]) for face in faces)


def _connected(shape: Any, numbers: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    """The faces in groups that touch. Each group is one feature."""
    groups: list[tuple[list[int], set[int]]] = []
    for number in numbers:
        piece = shape.getElement(f"{'Face' if shape.Solids else 'Edge'}{number}")
        faces, corners = [number], {vertex.hashCode() for vertex in piece.Vertexes}
        for group in [group for group in groups if group[1] & corners]:
            groups.remove(group)
            faces += group[0]
            corners |= group[1]
        groups.append((faces, corners))
    return tuple(tuple(sorted(faces)) for faces, _ in groups)


def _length(value: Any) -> float:
    try:
        quantity = FreeCAD.Units.Quantity(value)
    except (ValueError, OSError, FreeCAD.Base.FreeCADError):
        quantity = None
    if quantity is None or quantity.Unit not in (FreeCAD.Units.Length, FreeCAD.Units.Unit()):
        raise InputError(f"The mesh size {str(value)!r} is not a length. Give one such as 5 or '0.2 in'.")
    return float(quantity.Value)


def _problem_if_any(obj: Any) -> Problem | None:
    try:
        return read_study_problem(obj)
    except InputError:
        return None


def _fingerprints(obj: Any, problem: Problem | None, settings: Settings) -> dict[str, str]:
    shapes = [_outline(global_shape(each)) for each in (obj.Part, obj.Simplification) if each is not None]
    faces = [link[1] if link else [] for link in (obj.AddedFaces, obj.Ports)]
    # Names change no number. Nor do the tolerance and the marking, which only steer the next run.
    loads = problem and (
        [problem.physics, problem.plane, problem.thickness, problem.goal],
        encode(replace(problem.material, name="")),
        [
            (case.source, [(each.kind, each.on, each.value) for each in case.conditions])
            for case in problem.cases
        ],
    )
    return {
        "part": _digest([shapes, faces]),
        "loads": _digest(loads),
        "pins": _digest([(pin.label, pin.group, pin.choice) for pin in settings.pins]),
        "settings": _digest(
            [settings.criterion, settings.extension, settings.mesh_size, settings.size_limit]
        ),
    }


def _outline(shape: Any) -> list[Any]:
    """Numbers that any edit changes. BREP text will not do, since showing a shape adds to it."""
    if shape.isNull():
        return []
    for known, outline in _outlines:
        if known.isPartner(shape) and known.Placement == shape.Placement:
            return outline
    places = [round(axis, _DIGITS) + 0.0 for vertex in shape.Vertexes for axis in vertex.Point]
    _outlines.append((shape, [places, shape.countElement("Face"), shape.Length, shape.Area]))
    return _outlines[-1][1]


def _digest(value: Any) -> str:
    # Reading the numbers back rounds them all, wherever they are nested.
    text = json.dumps(encode(value))
    rounded = json.loads(text, parse_float=lambda number: f"{float(number) + 0.0:.8g}")
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()
