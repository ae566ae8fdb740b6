"""Convection, which is one type of FEM's heat flux constraint."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import ObjectsFem

from ....model.conditions.convection import Convection
from ..conditions import AnalysedPart, FemKind, refusal
from ..constraints import add_constraint
from ..versions import in_si


def add_convection(analysis: Any, obj: Any, faces: Sequence[str], film: float, ambient: float) -> Any:
    """The film coefficient is in mW/(mm² K), which is kW/(m² K)."""
    return add_constraint(
        analysis,
        ObjectsFem.makeConstraintHeatflux,
        "Convection",
        obj,
        faces,
        ConstraintType="Convection",
        FilmCoef=film * 1000.0,
        AmbientTemp=float(ambient),
    )


def _read(constraint: Any, part: AnalysedPart) -> Convection | None:
    on = part.boundary.names(constraint)
    if constraint.ConstraintType == "Radiation":
        raise refusal(constraint, "is radiation", "Use convection with an equivalent film coefficient.")
    if constraint.ConstraintType != "Convection":
        return None
    return Convection(constraint.Label, on, in_si(constraint.FilmCoef) / 1000, in_si(constraint.AmbientTemp))


def _one_film_per_face(films: list[Convection]) -> list[Convection]:
    """CalculiX keeps only a face's last film, so those that share a face are added up."""
    on_face = defaultdict(list)
    for film in films:
        for name in film.on if film.coefficient else ():
            on_face[name].append(film)
    groups = defaultdict(list)
    for name, together in on_face.items():
        groups[tuple(together)].append(name)
    merged = []
    for group, names in groups.items():
        coefficients, ambients = np.array([film.value for film in group], dtype=float).T
        total, label = float(coefficients.sum()), " + ".join(film.label for film in group)
        merged.append(Convection(label, tuple(names), total, float(coefficients @ ambients / total)))
    return merged


KIND = FemKind(
    condition=Convection,
    read={"ConstraintHeatflux": _read},
    write=add_convection,
    merge=_one_film_per_face,
)
