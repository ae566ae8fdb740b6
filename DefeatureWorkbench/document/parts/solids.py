"""The solids of a part, with the labels of the objects that they come from."""

from typing import Any

from ...model.solids import Solids
from .references import global_shape


def solids_of(obj: Any) -> Solids:
    return Solids(global_shape(obj).countElement("Solid"))
