"""Digests of a study's input, which are stored beside its result. What goes into them is a file format."""

import hashlib
import json
from collections import deque
from dataclasses import replace
from itertools import product
from typing import Any, get_args

from ...model.codec import encode
from ...model.job import Criterion, Extension, Settings
from ...model.problem import Problem
from ..parts.references import global_shape

_DIGITS = 5  # saving and reopening a file may change the last digits of a coordinate
_outlines: deque[tuple[Any, list[Any]]] = deque(maxlen=4)  # the window asks after every change


def fingerprints(obj: Any, problem: Problem | None, settings: Settings) -> dict[str, str]:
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
        "settings": _settings_digest(settings),
    }


def has_same_size_limit(obj: Any, solved_mesh_size: float | None) -> bool:
    """As the stored result had. It shares a digest with other settings, so their few values are tried."""
    mesh_sizes = (None, solved_mesh_size, obj.MeshSize.Value or None)
    return 0 < obj.SizeLimit <= 1 and obj.Fingerprints.get("settings") in {
        _settings_digest(Settings(criterion, extension=extension, mesh_size=size, size_limit=obj.SizeLimit))
        for criterion, extension, size in product(get_args(Criterion), get_args(Extension), mesh_sizes)
    }


def _settings_digest(settings: Settings) -> str:
    return _digest([settings.criterion, settings.extension, settings.mesh_size, settings.size_limit])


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
