"""What recognition hands to removal."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ....model.part import Kind
from ...arrays import Floats


@dataclass(frozen=True, eq=False)
class Candidate:
    """Faces that look like one feature, whether or not they can be removed."""

    kind: Kind
    faces: frozenset[int]
    volume: float  # an estimate of the material that it adds or takes
    sign: int  # -1 if it only takes material, +1 if it only adds some, and else 0
    # For rounds and chamfers: the direction in which each face runs, in its parameters.
    # Their other faces are corner patches.
    strips: Mapping[int, Floats] = field(default_factory=dict)
    parts: tuple["Candidate", ...] = ()  # what to try, in this order, if it will not go in one piece
    chain: frozenset[int] = frozenset()  # the faces of the rounds or chamfers that it is a piece of
    guess: bool = False  # it may well be the body's own shape, so it is a feature only if it comes off
    picked: bool = False  # by the user, so it goes whatever its size
    obstacle: str = ""  # why it cannot shrink to an edge, and OCCT is not worth a try
    reason: str = ""  # why it has not come off
