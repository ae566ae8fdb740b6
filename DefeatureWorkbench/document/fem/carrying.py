"""Carry a load case over to the simplified part, in terms that FEM's constraints can express.

Such a constraint is uniform over whole faces. So totals are kept, and what cannot be kept is said.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.conditions.base import Condition
from ...model.physics import PHYSICS
from ...model.problem import LoadCase, Problem
from ..parts.references import PartBoundary
from .restating import REST, in_fem_terms

NOTICEABLE = 1e-3  # a share of a load; tessellation makes smaller differences by itself

Floats = NDArray[np.float64]
# What a load puts on some faces of the full part, as conditions on some faces of the simplified part.
Spread = Callable[["Carrier", Any, Sequence[str], tuple[str, ...]], list[Condition]]


class BeyondFem(Exception):
    """A load case has something that no FEM analysis can state. The message says what."""


class Carrier:
    """Takes the conditions of one load case from the faces of the full part to those of the simplified one.

    `origins` has, for each face of the latter, the number of the face that it continues.
    `notes` gathers what the user must know about the conditions that were carried.
    """

    def __init__(
        self,
        problem: Problem,
        case: LoadCase,
        full: PartBoundary,
        simplified: PartBoundary,
        origins: Sequence[int],
    ) -> None:
        self.notes: list[str] = []
        self.problem, self.physics = problem, PHYSICS[problem.physics]
        self.case = in_fem_terms(case, full)
        self.full, self.simplified = full, simplified
        self._origins = {
            f"{full.kind}{number}": f"{full.kind}{origin}" for number, origin in enumerate(origins, 1)
        }
        self._size = simplified.shape.BoundBox.DiagonalLength

    def continuing(self, names: Sequence[str]) -> tuple[str, ...]:
        """The faces of the simplified part that continue these of the full part."""
        wanted = set(names)
        return tuple(name for name, origin in self._origins.items() if origin in wanted)

    def keep_value(self, condition: Condition) -> list[Condition]:
        """The same condition on what is left of its faces. This suits one that has no total."""
        left = self.continuing(condition.on)
        if REST in condition.on:
            named = self.continuing([name for each in self.case.conditions for name in each.on])
            return [replace(condition, on=left + tuple(name for name in self._origins if name not in named))]
        if self.physics.is_flow:  # its faces may be ports, which the fluid only opens on
            gone = () if left else condition.on
        else:
            gone = tuple(self._strays(condition, set()))
        if gone:
            fate = "no longer acts there" if left else "is left out"
            self.notes.append(f"'{condition.label}' is on removed features ({_listed(gone)}), and {fate}.")
        return [replace(condition, on=left)]

    def keep_total(self, load: Condition, spread: Spread) -> list[Condition]:
        """The load on what is left of its faces, and on the faces over those that were removed."""
        if self.physics.is_flow:  # a pressure on an opening sets a level, and has no total
            return self.keep_value(load)
        if not any(load.value):
            self.notes.append(f"'{load.label}' is zero, and is left out.")
            return []
        held = self.continuing([name for each in self.case.conditions if each.prescribes for name in each.on])
        strays, carried = self._strays(load, set(held)), []
        if left := self.continuing(load.on):
            carried += spread(self, load, [name for name in load.on if name not in strays], left)
        by_hosts = defaultdict(list)
        for name, hosts in strays.items():
            by_hosts[hosts].append(name)
        for hosts, names in by_hosts.items():
            moved = spread(self, replace(load, label=f"{load.label}, moved"), names, hosts)
            fate = f"is spread over {_listed(hosts)} of the simplified part"
            if not moved:
                unit = next(iter(load.entries().values())).dimension.unit
                area = self.full.area(names) * self.problem.thickness
                fate = (
                    f"is left out: it has no resultant there, but its {load.value[0]:.4g} {unit} "
                    f"on {area:.4g} mm² no longer stress the material nearby"
                )
            self.notes.append(
                f"'{load.label}' is on a removed feature ({_listed(names)}), and {fate}. "
                "Put the feature back if that matters."
            )
            carried += moved
        return carried

    def keep_source(self, label: str) -> tuple[float, ...]:
        """The case's source, scaled so that its total stays."""
        ratio = self.ratio(label, self.full.size, self.simplified.size, "volume")
        return tuple(float(component) * ratio for component in self.case.source)

    def check_moment(self, label: str, difference: Floats, magnitude: float) -> None:
        """Notes a change in a load's moment that matters beside its force."""
        if (moment := np.linalg.norm(difference)) > NOTICEABLE * magnitude * self._size:
            self.notes.append(
                f"FEM spreads '{label}' evenly, so its moment differs from the full part's by "
                f"{moment:.4g} N mm, as if the load had moved by {moment / magnitude:.2g} mm."
            )

    def ratio(self, label: str, old: float, new: float, noun: str) -> float:
        """The factor that keeps a load's total as its area or volume changes. It is noted if it matters."""
        ratio = float(old / new)
        if abs(ratio - 1) > NOTICEABLE:
            self.notes.append(
                f"'{label}' acts on a {'larger' if ratio < 1 else 'smaller'} {noun}, "
                f"so it is multiplied by {ratio:.4g} to keep its total."
            )
        return ratio

    def _strays(self, condition: Condition, held: set[str]) -> dict[str, tuple[str, ...]]:
        """Removed faces that lie apart from what is left of the condition, each with the faces over it."""
        left, continued = self.continuing(condition.on), set(self._origins.values())
        strays = {}
        for name in condition.on:
            if name not in continued and set(nearest := self._nearest(name)).isdisjoint(left):
                strays[name] = tuple(host for host in nearest if host not in held) or nearest
        return strays

    def _nearest(self, name: str) -> tuple[str, ...]:
        piece, slack = self.full.piece(name), 1e-6 * self._size
        box = piece.BoundBox
        box.enlarge(slack)
        touching = [host for host in self._origins if box.intersect(self.simplified.piece(host).BoundBox)]
        for hosts in (touching, list(self._origins)):
            distances = {host: piece.distToShape(self.simplified.piece(host))[0] for host in hosts}
            if (least := min(distances.values(), default=np.inf)) <= slack:
                break
        return tuple(host for host, distance in distances.items() if distance <= least + slack)


def centroid(boundary: PartBoundary, names: Sequence[str]) -> Floats:
    pieces = [boundary.piece(name) for name in names]
    weights = [boundary.measure(piece) for piece in pieces]
    return np.asarray(np.average([tuple(piece.CenterOfMass) for piece in pieces], axis=0, weights=weights))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
