"""Studies as release 0.1.0 saved them, and inputs as a later release may read them."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import FreeCAD

from DefeatureWorkbench.model.job import Settings
from DefeatureWorkbench.model.problem import Material

RELEASED = Path(__file__).with_name("released")  # never write these files again
CURRENT = ("Elasticity", "Heat", "Flow", "Setup file", "On a rounding edge")
STALE = "Stale"  # its force was doubled after its result


def open_released(folder):
    """Opens a copy. One of its studies looks for its setup file in the working folder."""
    shutil.copytree(RELEASED, folder, dirs_exist_ok=True)
    return FreeCAD.openDocument(str(folder / "studies_0.1.0.FCStd"))


def labelled(doc, label):
    (obj,) = doc.getObjectsByLabel(label)
    return obj


@dataclass(frozen=True)
class LaterMaterial(Material):
    hardness: float | None = None


@dataclass(frozen=True)
class LaterSettings(Settings):
    order: int = 2


def in_a_later_release(inputs, hardness=None, order=2):
    material = LaterMaterial(**vars(inputs.loads.material), hardness=hardness)
    settings = LaterSettings(**vars(inputs.settings), order=order)
    return replace(inputs, loads=replace(inputs.loads, material=material), settings=settings)
