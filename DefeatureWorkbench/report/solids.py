"""What a part's solids are made of and how they are joined, as pairs of a topic and its text."""

from collections.abc import Iterator, Sequence

from ..model.conditions.warming import Warming
from ..model.part import Part, Tie
from ..model.physics import PHYSICS
from ..model.problem import CONSTANTS, Material, Problem
from ..model.quantity import parse_quantity
from ..model.solids import SolidNames
from .amounts import typeset
from .figures import number


def solids_by_material(problem: Problem, count: int) -> dict[Material, list[int]]:
    """The numbers of the solids, of a part that has this many. A planar part counts as one."""
    found: dict[Material, list[int]] = {}
    for solid in range(1, max(count, 1) + 1):
        found.setdefault(problem.material_of(solid), []).append(solid)
    return found


def material_rows(part: Part, problem: Problem, count: int) -> Iterator[tuple[str, str]]:
    materials = solids_by_material(problem, count)
    for material, solids in materials.items():
        where = f". In {named(part, solids)}" * (len(materials) > 1)
        yield "Material", _constants(material, problem) + where


def joint_rows(part: Part, count: int) -> Iterator[tuple[str, str]]:
    if count > 1:
        where = "wherever they touch" if part.bonded else "where they share a face"
        where += ", and where they are tied" * bool(part.ties)
        yield "Solids", f"{count}, joined {where}. A joint neither slips nor opens."
    for tie in part.ties:
        yield "Contact" if tie.is_contact else "Tie", _tie(tie)


def named(part: Part, solids: Sequence[int]) -> str:
    return ", ".join(map(SolidNames(labels=part.solid_labels).described, solids))


def _tie(tie: Tie) -> str:
    sides = (", ".join(f"Face{each}" for each in faces) for faces in (tie.faces, tie.others))
    gap = f", across gaps of up to {number(tie.gap)} mm" * bool(tie.gap)
    return f"{tie.label}: {' to '.join(sides)}{gap}" + ". It counts as bonded." * tie.is_contact


def _constants(material: Material, problem: Problem) -> str:
    physics, values = PHYSICS[problem.physics], []
    used = {*physics.needs, *physics.may_use}
    if "expansion" not in physics.needs and not _is_warmed(problem):
        used.discard("expansion")
    for field, constant in CONSTANTS.items():
        if field in used and (value := getattr(material, field)) is not None:
            unit = constant.customary_unit
            amount = number(value * (1 / parse_quantity(f"1 {unit}", constant.dimension)), 4)
            values.append(f"{constant.short or constant.words} {amount} {typeset(unit)}".strip())
    return f"{material.name}: {', '.join(values)}" if material.name else ", ".join(values)


def _is_warmed(problem: Problem) -> bool:
    return any(isinstance(each, Warming) for case in problem.cases for each in case.conditions)
