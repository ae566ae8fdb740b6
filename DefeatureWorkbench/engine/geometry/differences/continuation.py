"""Tells which face of the full shape each lid continues."""

from collections import defaultdict
from collections.abc import Mapping

from OCC.Core.TopoDS import TopoDS_Shape

from ..origins import NEW
from ..shapes.brep import OF_DIMENSION, Numbering, compound, explore, measure
from .overlay import Overlay


def continued_faces(overlay: Overlay) -> dict[int, int]:
    """The full face that each piece of the simplified skin lies on, or else continues."""
    skin = overlay.skin()
    by_host = defaultdict(list)
    for number in skin:
        by_host[overlay.hosts[number]].append(number)
    found: dict[int, int] = {}
    for numbers in by_host.values():
        known = {n: overlay.origins[n] for n in numbers if n in overlay.origins}
        choices = set(known.values())
        if len(choices) > 1:
            found |= _adopted(skin, overlay.dimension, known, [n for n in numbers if n not in known])
        else:
            found |= dict.fromkeys(numbers, min(choices, default=NEW))
    return found


def _adopted(
    skin: Mapping[int, TopoDS_Shape], dimension: int, known: dict[int, int], lids: list[int]
) -> dict[int, int]:
    """Each lid goes to the face with which it shares most of its rim."""
    rims = Numbering(compound(skin[n] for n in known), OF_DIMENSION[dimension - 2])

    def rim(number: int) -> list[TopoDS_Shape]:
        return explore(skin[number], OF_DIMENSION[dimension - 2])

    beside = {rims.number(part): origin for number, origin in known.items() for part in rim(number)}
    found = dict(known)
    for lid in lids:
        shares = dict.fromkeys(known.values(), 0.0)
        for part in rim(lid):
            if part in rims:
                shares[beside[rims.number(part)]] += measure(part, 1) or 1.0
        found[lid] = max(shares, key=shares.__getitem__)
    return found
