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
class Tie:
    """Two sides of the part that count as one, where they touch or nearly do."""

    label: str
    faces: tuple[int, ...]
    others: tuple[int, ...]
    gap: float = 0.0  # the widest that is bridged
    is_contact: bool = False  # it stands in for a contact, which may well be open


@dataclass(frozen=True)
class Part:
    """One or more solids, or a planar face, and all that is known about its features."""

    source: str  # a file name or a label, for messages
    shape: str = field(repr=False)
    steps: tuple[Step, ...] = ()
    simplified: str | None = field(default=None, repr=False)  # the user's own simplification
    picked: tuple[tuple[int, ...], ...] = ()  # the faces of each feature that the user added
    ports: tuple[int, ...] = ()  # if any, study the fluid in the passages that open on these faces
    plugs: tuple[int, ...] = ()  # closed drillings, each by the face that it opens on or by its wall
    # Solids are joined where they share a face, where they are tied, and if bonded, wherever they touch.
    bonded: bool = False
    ties: tuple[Tie, ...] = ()
    solid_labels: tuple[str, ...] = ()  # what the user calls each solid, if not just Solid2
