"""The setup file: a problem in TOML, for work without an FEM analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import quantity as q
from ..conditions.base import Condition
from ..errors import InputError
from ..inference import common_physics, including, with_stress_free_checked
from ..materials import MaterialChoice, weighed
from ..paths import PathLike
from ..physics import ELASTICITY, FREQUENCY, PHYSICS, Physics
from ..problem import Goal, Material, Problem
from ..solids import SolidNames
from ..spelling import quote
from ..tables import Table, choice, place, read_toml, table
from ..vibration import DEFAULT_MODES, checked_modes, vibrating
from .cases import Draft, load_case, read_drafts
from .keys import TOP_KEYS
from .materials import Library, read_materials
from .values import point, positive, selectors

VERSION = 1


def read_setup(
    path: PathLike,
    library: Library | None = None,
    material: Material | None = None,
    *,
    solids: SolidNames | None = None,
    of_solids: Mapping[int, Material] | None = None,
    added: Sequence[Condition] = (),
    modes: int = 0,
) -> Problem:
    """The problem in a setup file, for a part with these `solids`. `library` finds a material by its name.

    The rest amends the file: `material` takes the place of all its materials, `of_solids` of those of some
    solids, and the conditions in `added` hold in every case. `modes` takes the place of its own.
    """
    top, solids = _top_level(path), solids or SolidNames()
    with place(path):
        drafts = read_drafts(top, solids)
        with place("physics"):
            stated = PHYSICS[choice(top["physics"], PHYSICS)] if "physics" in top else None
        with place("modes"):
            modes = modes or (
                checked_modes(top["modes"]) if "modes" in top else DEFAULT_MODES * (stated is FREQUENCY)
            )
        physics = (
            FREQUENCY
            if modes and stated in (None, ELASTICITY, FREQUENCY)
            else _physics(stated, drafts, added)
        )
        cases = (load_case(draft, physics) for draft in drafts)
        materials = MaterialChoice(material) if material else read_materials(top, library, solids)
        materials = materials.overruled_by(MaterialChoice(None, of_solids or {}))
        general, assignments = materials.assigned(solids, 'Add one for the rest, as in material = "steel".')
        problem = Problem(
            physics.name,
            general,
            tuple(replace(case, conditions=(*case.conditions, *added)) for case in cases),
            assignments=assignments,
            **_options(top),
        )
        problem = with_stress_free_checked(
            problem, 'Add stress_free = "20 °C" above the first [table], or give --stress-free.'
        )
        _check_constants(problem, solids)
        return vibrating(problem, modes) if modes else weighed(problem)


def is_bonded(path: PathLike) -> bool:
    """Whether the setup file has the part's solids joined wherever they touch."""
    return bool(_top_level(path).get("bonded"))


def _top_level(path: PathLike) -> Table:
    data = read_toml(Path(path))
    with place(path):
        top = table(data, TOP_KEYS)
        if str(top.get("version", VERSION)).strip() not in (f"{VERSION}", f"{VERSION}.0"):
            raise InputError(
                f"The version is {quote(top['version'])}, but this Defeature reads version {VERSION}. "
                "Correct the file, or update Defeature."
            )
        if not isinstance(top.get("bonded", False), bool):
            raise InputError(f"bonded: It is {quote(top['bonded'])}. Write true or false, with no quotes.")
    return top


def _physics(stated: Physics | None, drafts: Sequence[Draft], added: Sequence[Condition]) -> Physics:
    uses = {"the setup file": including(stated.name)} if stated else {}
    uses |= {each.kind: each.physics for draft in drafts for each in draft.conditions}
    return common_physics(uses | {each.label: each.physics for each in added})


def _check_constants(problem: Problem, solids: SolidNames) -> None:
    owners = {each.material: f"of {solids.described(each.solids[0])}" for each in problem.assignments}
    for material in problem.materials:
        if lacking := [name for name in PHYSICS[problem.physics].needs if getattr(material, name) is None]:
            if material in owners:
                raise InputError(f"The material {owners[material]} lacks {' and '.join(lacking)}. Add that.")
            raise InputError(f"material: It lacks {' and '.join(lacking)}. Add that under [material].")


def _options(top: Table) -> dict[str, Any]:
    with place("plane"):
        plane = choice(top.get("plane", "stress"), ("stress", "strain"))
    with place("thickness"):
        thickness = positive(top.get("thickness", 1.0), q.LENGTH)
    with place("goal"):
        goal = _goal(top["goal"]) if "goal" in top else None
    return {"plane": plane, "thickness": thickness, "goal": goal}


def _goal(data: Any) -> Goal:
    entry = table(data, ("on", "direction"))
    direction = point(entry["direction"], q.NUMBER) if "direction" in entry else None
    return Goal(selectors(entry.get("on", [])), direction)
