"""The problem that was solved, in terms that FEM can express: even loads on whole faces.

Faces are numbers on the shape that is handed over; in a planar part, edges take their role.
"""

from dataclasses import dataclass, field

from .conditions.base import Condition
from .conditions.bearing import Bearing
from .conditions.flux import Flux
from .conditions.moment import Moment
from .conditions.pressure import Pressure
from .conditions.remote import Remote
from .conditions.traction import Traction


def is_uneven(condition: Condition) -> bool:
    """Whether it is a load that varies over a face as none of FEM's can."""
    has_formula = any(isinstance(value, str) for value in condition.value)
    return isinstance(condition, Moment | Remote | Bearing) or (
        has_formula and isinstance(condition, Traction | Pressure | Flux)
    )


@dataclass(frozen=True)
class Share:
    """What some faces carry evenly: of a removed feature's load, or of an uneven one."""

    feature: int  # whose footprint they are in, or 0
    faces: tuple[int, ...]
    total: tuple[float, ...]  # a force in space, or a heat; in a planar part, per thickness


@dataclass(frozen=True)
class Carriage:
    """Where one condition, or the load on the whole volume, acts on the simplified shape."""

    faces: tuple[int, ...] = ()  # those that have it as the full part's do
    scale: float = 1.0  # on a load per area or volume. It keeps the total, for features with no footprint
    full_area: float = 0.0  # of its faces on the full part
    shares: tuple[Share, ...] = ()
    lost: tuple[int, ...] = ()  # the removed features that it is on, where nothing stands in for it
    pieces: tuple[Share, ...] = ()  # of an uneven load, in the place of its faces


@dataclass(frozen=True)
class Peak:
    """Our answer to a load case: its largest displacement or speed, or its highest or lowest temperature."""

    value: float
    level: float = 0.0  # the temperature that it counts from
    is_lowest: bool = False
    is_given: bool = False  # a support prescribes it, so any solver finds it
    loaded: tuple[int, ...] = ()  # removed features with loads on their walls, the nearest to it first
    if_back: float | None = None  # with those in the place of their footprints, if that can be solved
    # The rigid motions that the supports leave free, each as the rows of M in (1, x, y, z) · M.
    free_motions: tuple[tuple[tuple[float, ...], ...], ...] = ()
    frequencies: tuple[float, ...] = ()  # which take the value's place in a frequency analysis
    rigid_modes: int = 0  # that come before those


@dataclass(frozen=True)
class CarriedCase:
    """One load case on the simplified shape."""

    conditions: tuple[Carriage, ...]  # in the order of the case's own
    source: Carriage
    peak: Peak
    deviation: float = 0.0  # the share of the answer by which FEM's loads, being even, are expected to differ


@dataclass(frozen=True)
class FineFaces:
    """The faces of a feature that has come back, or of a footprint, and the size of their cells."""

    feature: int  # 0 for the pieces of uneven loads
    faces: tuple[int, ...]
    size: float


@dataclass(frozen=True)
class MeshAdvice:
    """The settings for FEM's gmsh mesh."""

    largest: float
    smallest: float
    fine: tuple[FineFaces, ...] = ()
    coarsening: float = 1.0  # by which the fine cells are larger than is wanted, to bound the mesh
    algorithm: str = "Automatic"  # for the faces, by FEM's name
    by_hxt: bool = False  # the algorithm for the volume, in the place of Delaunay's
    is_straight: bool = False  # curved cells would be inside out, or too many nearly so
    nodes: int | None = None  # in a trial with these settings; None if that failed


@dataclass(frozen=True)
class Handover:
    """The simplified shape with the footprints that its loads need, and all that FEM must know of it."""

    shape: str = field(repr=False)  # BREP text
    cases: tuple[CarriedCase, ...]
    mesh: MeshAdvice | None  # if it is for an analysis
    put_back: tuple[int, ...] = ()  # loaded features that stay, since footprints cannot stand in for them
    members: tuple[int, ...] = ()  # for each of several solids: its number in the user's part
