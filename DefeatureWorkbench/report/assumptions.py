"""What a result rests on, as pairs of a topic and its text."""

import platform
from collections.abc import Iterator

from ..model.part import Part
from ..model.physics import PHYSICS
from ..model.problem import Problem
from ..model.result import Result
from .answers import judged_quantity
from .conditions import values_text
from .figures import number
from .solids import joint_rows, material_rows

_CRITERIA = {
    "sharp": "Local solves around each feature, whose bounds hold for it alone and up to the mesh's error. "
    "The total also counts what the features do to one another.",
    "paper": "The estimator of Antolín and Chanon. It ranks features, and takes each one alone.",
}


def assumptions(
    result: Result, part: Part, problem: Problem | None, solids: int
) -> Iterator[tuple[str, str]]:
    """`solids` is how many the part has."""
    size, unit = ("Volume", "mm³") if result.dimension == 3 else ("Area", "mm²")
    yield size, f"{number(result.volume, 6)} {unit} in full, {number(result.simplified_volume, 6)} simplified"
    if part.ports:
        ports, plugs = (", ".join(f"Face{each}" for each in faces) for faces in (part.ports, part.plugs))
        yield "Fluid", f"In the passage that opens on {ports}" + f", plugged at {plugs}" * bool(plugs)
    yield from joint_rows(part, solids)
    if problem is None or result.criterion is None:
        return
    physics = PHYSICS[problem.physics]
    yield "Physics", physics.description
    if result.dimension == 2:
        plane = f", in plane {problem.plane}" if physics.has_plane else ""
        yield "Planar part", f"{number(problem.thickness, 4)} mm thick{plane}"
    yield from material_rows(part, problem, solids)
    if len(problem.cases) > 1:
        yield "Load cases", "Each answer, each feature and the total error show their own worst case"
    if problem.goal is not None:
        along = f", along {values_text(problem.goal.direction)}" if problem.goal.direction else ""
        what = f"rise of the {physics.goal}" if physics.is_relative else physics.goal
        yield "Percentages", f"Of the {what} on {', '.join(problem.goal.on)}{along}"
    elif result.modes:
        yield "Percentages", "Of each frequency. The total adds the features' shifts without their signs"
    elif judged := judged_quantity(result):
        yield "Percentages", f"Of the full part's {judged}"
    else:
        yield (
            "Percentages",
            "The error's energy norm, as a share of the solution's. A local stress can change more.",
        )
    yield "Method", _CRITERIA[result.criterion]


def versions() -> str:
    from importlib import metadata

    import FreeCAD
    import Part

    from .. import __version__

    found = [
        f"Defeature {__version__}",
        f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}",
        f"OCCT {Part.OCC_VERSION}",
        f"Python {platform.python_version()}",
    ]
    for package in ("gmsh", "scikit-fem", "scipy", "numpy"):
        found += [f"{package} {each.version}" for each in metadata.distributions(name=package)][:1]
    return ", ".join(found)
