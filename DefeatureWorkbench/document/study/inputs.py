"""Reads a study object as the engine's input."""

import contextlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD

from ...model.errors import InputError
from ...model.job import Job, Pin, Settings, Task
from ...model.part import Part, Tie
from ...model.physics import PHYSICS
from ...model.pins import transformed
from ...model.problem import Goal, Problem
from ...model.result import whole_ids
from ...model.setup import is_bonded, read_setup
from ...model.spelling import suggest
from ...model.vibration import checked_modes
from ..fem.analysis import read_problem, read_ties
from ..fem.materials import library_material
from ..parts.history import read_part
from ..parts.references import container_placement, global_shape
from ..parts.solids import solids_of
from ..study_object import AUTOMATIC, SETTINGS, SWITCHES, load_pins, load_result
from .faces import connected, face_numbers, linked_faces
from .fingerprints import Inputs, PartInputs
from .measurements import measurements_of

_FOR_ONE_RUN = ("reinserted", "max_steps", "verify_each")


@dataclass(frozen=True)
class StudyRequest:
    """A job, with what to store beside its result. The document may change while the job runs."""

    job: Job
    settings: Mapping[str, Any]  # those that the caller gave
    inputs: Inputs
    shape: Any
    placement: Any


@dataclass(frozen=True)
class Switches:
    """How a study reads its part and its analyses."""

    bonded: bool
    as_linear: bool
    modes: int


def read_request(obj: Any, task: Task, given: Mapping[str, Any]) -> StudyRequest:
    settings, switches = read_settings(obj, given), read_switches(obj, given)
    if task == "features" or (task == "verify" and given.get("tolerance") is None):
        settings = replace(settings, tolerance=None)
    if "reinserted" in given and (last := load_result(obj)):  # the ids mean what the user has seen
        settings = replace(settings, whole=whole_ids(last, settings.reinserted))
    part = read_study_part(obj, switches)
    if task == "features":
        problem = _problem_if_any(obj, switches)
    else:
        problem = read_study_problem(obj, switches)
        _ties(obj, switches.as_linear)  # refuses those that the part was read without
    shape = global_shape(obj.Part)
    inputs = _inputs(obj, problem, settings, switches)
    return StudyRequest(Job(task, part, problem, settings), given, inputs, shape, part_placement(obj))


def read_inputs(obj: Any) -> Inputs:
    """What a result would depend on, if it were made now."""
    switches = read_switches(obj, {})
    return _inputs(obj, _problem_if_any(obj, switches), read_settings(obj, {}), switches)


def read_switches(obj: Any, given: Mapping[str, Any]) -> Switches:
    own = Switches(**{name: given.get(name, getattr(obj, each.name)) for name, each in SWITCHES.items()})
    with contextlib.suppress(InputError):  # a faulty file is refused when its problem is read
        return replace(own, bonded=own.bonded or bool(obj.SetupFile and is_bonded(obj.SetupFile)))
    return own


def read_settings(obj: Any, given: Mapping[str, Any]) -> Settings:
    stored = {name: getattr(obj, each.name) for name, each in SETTINGS.items()}
    stored["mesh_size"] = obj.MeshSize.Value or None
    settings = checked_settings(stored | dict(given))
    tolerance = obj.Tolerance if settings.tolerance is None else settings.tolerance
    return replace(settings, tolerance=tolerance, pins=placed_pins(obj, part_placement(obj)))


def checked_settings(given: Mapping[str, Any]) -> Settings:
    values = dict(given)
    known = (*SETTINGS, *SWITCHES, *_FOR_ONE_RUN)
    for name, value in given.items():
        if name not in known:
            raise InputError(f"There is no setting {name!r}. {suggest(name, known)}")
        if name == "modes":
            if values.pop(name) not in (0, None):
                checked_modes(value)
        elif name in SWITCHES:
            if not isinstance(values.pop(name), bool):
                raise InputError(f"The setting {name} is {value!r}. Give True or False.")
        elif name == "reinserted":
            values[name] = tuple(getattr(feature, "id", feature) for feature in value)
        elif name == "mesh_size" and isinstance(value, str | FreeCAD.Units.Quantity):
            values[name] = _length(value)
        elif name in ("tolerance", "theta", "size_limit", "max_steps") and isinstance(value, str):
            raise InputError(f"The setting {name} is the text {value!r}. Give a number.")
    return Settings(**values)


def store_settings(obj: Any, given: Mapping[str, Any]) -> None:
    settings = checked_settings(given)
    for name in given.keys() & SWITCHES.keys():
        setattr(obj, SWITCHES[name].name, given[name] or 0 if name == "modes" else given[name])
    for name in given.keys() & SETTINGS.keys():
        value = getattr(settings, name)
        if name == "mesh_size":
            obj.MeshSize = value or 0.0
        elif value is not None:
            if name == "by" and value not in (choices := obj.getEnumerationsOfProperty("JudgedBy")):
                obj.JudgedBy = [*choices, value]
            setattr(obj, SETTINGS[name].name, value)


def read_study_part(obj: Any, switches: Switches | None = None) -> Part:
    part_obj, switches = part_of(obj), switches or read_switches(obj, {})
    return replace(
        read_part(part_obj),
        simplified=obj.Simplification and global_shape(obj.Simplification).exportBrepToString(),
        picked=connected(global_shape(part_obj), face_numbers(linked_faces(obj, "AddedFaces"))),
        ports=face_numbers(linked_faces(obj, "Ports")),
        plugs=face_numbers(linked_faces(obj, "Plugs")),
        bonded=switches.bonded,
        ties=_ties_if_any(obj),
    )


def read_study_problem(obj: Any, switches: Switches | None = None) -> Problem:
    switches = switches or read_switches(obj, {})
    as_linear, modes = switches.as_linear, switches.modes or 0
    if obj.SetupFile:
        problem = read_setup(obj.SetupFile, library_material, solids=solids_of(part_of(obj)), modes=modes)
    else:
        physics = None if obj.Physics == AUTOMATIC else obj.Physics
        problem = read_problem(
            obj.Analyses, part_of(obj), physics, has_ports=bool(obj.Ports), as_linear=as_linear, modes=modes
        )
    if faces := linked_faces(obj, "GoalFaces"):
        x, y, z = obj.GoalDirection
        directed = PHYSICS[problem.physics].is_vector and (x or y or z)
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


def _inputs(obj: Any, problem: Problem | None, settings: Settings, switches: Switches) -> Inputs:
    shapes = tuple(
        measurements_of(global_shape(each)) for each in (obj.Part, obj.Simplification) if each is not None
    )
    added, ports, plugs = (tuple(link[1]) if link else () for link in (obj.AddedFaces, obj.Ports, obj.Plugs))
    part = PartInputs(shapes, added, ports, plugs, switches.bonded, _ties_if_any(obj))
    return Inputs(part, problem, settings.pins, settings)


def _length(value: Any) -> float:
    try:
        quantity = FreeCAD.Units.Quantity(value)
    except (ValueError, OSError, FreeCAD.Base.FreeCADError):
        quantity = None
    if quantity is None or quantity.Unit not in (FreeCAD.Units.Length, FreeCAD.Units.Unit()):
        raise InputError(f"The mesh size {str(value)!r} is not a length. Give one such as 5 or '0.2 in'.")
    return float(quantity.Value)


def _ties(obj: Any, as_linear: bool) -> tuple[Tie, ...]:
    return () if obj.SetupFile or not obj.Analyses else read_ties(obj.Analyses, part_of(obj), as_linear)


def _ties_if_any(obj: Any) -> tuple[Tie, ...]:
    """The ties and the contacts, if they can be read. Listing features waits for no accepted stand-in."""
    try:
        return _ties(obj, as_linear=True)
    except InputError:
        return ()


def _problem_if_any(obj: Any, switches: Switches) -> Problem | None:
    try:
        return read_study_problem(obj, switches)
    except InputError:
        return None
