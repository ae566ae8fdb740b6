"""The geometry that a job works on. Shapes are BREP text in mm, placed as the user sees them.

Faces are numbered from 1, as in FreeCAD's `Face1`. In a planar part, edges take their role.
"""

from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float, float]
Kind = Literal["hole", "round", "chamfer", "text", "pocket", "boss", "other"]


@dataclass(frozen=True)
class Step:
    """One modelling step of the part's history."""

    label: str
    kind: Kind
    shape: str = field(repr=False)  # the part after this step


@dataclass(frozen=True)
class Part:
    """A solid or a planar face, and all that is known about its features."""

    source: str  # a file name or a label, for messages
    shape: str = field(repr=False)
    steps: tuple[Step, ...] = ()
    simplified: str | None = field(default=None, repr=False)  # the user's own simplification
    picked: tuple[tuple[int, ...], ...] = ()  # the faces of each feature that the user added
    ports: tuple[int, ...] = ()  # if any, study the fluid in the passages that open on these faces
    plugs: tuple[int, ...] = ()  # closed drillings, each by the face that it opens on or by its wall
