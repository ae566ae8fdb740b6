"""The load cases of a setup file, with their supports and loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from .. import quantity as q
from ..conditions import KINDS
from ..conditions.base import Condition
from ..conditions.heating import Heating
from ..errors import InputError
from ..physics import HEAT, Physics
from ..problem import LoadCase
from ..solids import SolidNames
from ..tables import Table, as_list, place, table
from .keys import CASE_KEYS, ON_SOLIDS, SOLID_KEYS, TOP_KEYS
from .values import components, fields, point, selectors, solid_numbers, value


@dataclass(frozen=True)
class Draft:
    """A load case before the physics is known, on which the meaning of its source depends."""

    name: str
    conditions: tuple[Condition, ...]
    keys: Table  # its own, and those of the top level that it does not replace


def read_drafts(top: Table, solids: SolidNames) -> list[Draft]:
    """What stands outside any [[case]] holds in all of them."""
    shared = (*_on_boundaries(top), *_on_solids(top, solids))
    drafts = []
    for index, data in enumerate(as_list(top.get("case", [])), start=1):
        with place(f"case {index}"):
            entry = table(data, ("name", *CASE_KEYS), TOP_KEYS)
            name = str(entry.get("name", f"Case {index}"))
            own = (*_on_boundaries(entry, name), *_on_solids(entry, solids, name))
            drafts.append(Draft(name, (*_on_whole_part(top | entry), *shared, *own), top | entry))
    return drafts or [Draft("Setup", (*_on_whole_part(top), *shared), top)]


def load_case(draft: Draft, physics: Physics) -> LoadCase:
    case = LoadCase(draft.name, draft.conditions)
    if "source" in draft.keys:
        with place("source"):
            case = _with_source(case, draft.keys["source"], physics)
    if "gravity" in draft.keys:
        with place("gravity"):
            if physics.source != q.FORCE_PER_VOLUME:
                raise InputError(f"It has no effect on {physics.subject}. Leave it out.")
            case = replace(case, gravity=point(draft.keys["gravity"], q.ACCELERATION))
    return case


def _with_source(case: LoadCase, data: object, physics: Physics) -> LoadCase:
    """In thermal stress, a vector is a force and a single value is heat."""
    if HEAT in physics.parts[1:] and not isinstance(data, list):
        heating = Heating("source", (), value(data, HEAT.source))
        return replace(case, conditions=(heating, *case.conditions))
    items = components(data) if physics.is_vector else [data]
    return replace(case, source=tuple(value(item, physics.source) for item in items))


def _on_boundaries(parent: Table, case: str = "") -> Iterator[Condition]:
    for index, data in enumerate(as_list(parent.get("boundary", [])), start=1):
        with place(f"boundary {index}"):
            entry = table(data, ("on", "name", *KINDS), TOP_KEYS)
            label = str(entry.pop("name", _label(case, f"boundary {index}")))
            if misplaced := next((kind for kind in entry if kind in ON_SOLIDS), None):
                raise InputError(
                    f"{misplaced} acts on solids. For the whole part, move it above the first [table]; "
                    "for some solids, into a [[solid]] entry."
                )
            on = selectors(entry.pop("on", []))
            if not entry:
                raise InputError("It sets nothing. Add a support or a load, such as displacement = 0.")
            for one, other in combinations(entry, 2):
                if _clash(KINDS[one], KINDS[other]):
                    raise InputError(f"It sets {one} and {other} on the same faces. Keep one.")
            yield from _conditions(entry, label, on)


def _on_solids(parent: Table, solids: SolidNames, case: str = "") -> Iterator[Condition]:
    for index, data in enumerate(as_list(parent.get("solid", [])), start=1):
        with place(f"solid {index}"):
            entry = table(data, SOLID_KEYS, TOP_KEYS)
            label = str(entry.pop("name", _label(case, f"solid {index}")))
            on = solids.selectors(solid_numbers(entry.pop("on", []), solids))
            if not entry:
                raise InputError(f"It sets nothing. Give one of: material, {', '.join(ON_SOLIDS)}.")
            if entry.pop("material", None) is not None and case:
                raise InputError("All cases have the same materials. Move this one to a [[solid]] entry.")
            yield from _conditions(entry, label, on)


def _on_whole_part(keys: Table) -> Iterator[Condition]:
    for kind in (kind for kind in ON_SOLIDS if kind in keys):
        yield from _conditions({kind: keys[kind]}, kind, ())


def _conditions(entry: Table, label: str, on: tuple[str, ...]) -> Iterator[Condition]:
    for kind, data in entry.items():
        with place(kind):
            yield KINDS[kind](label, on, *fields(data, KINDS[kind].entries()))


def _label(case: str, entry: str) -> str:
    return f"{case}, {entry}" if case else entry


def _clash(one: type[Condition], other: type[Condition]) -> bool:
    """A face may have a temperature and a support, since they act on different solutions."""
    is_one_solution = one.physics[0] in other.physics or other.physics[0] in one.physics
    return is_one_solution and (_leaves_nothing_free(one) or _leaves_nothing_free(other))


def _leaves_nothing_free(kind: type[Condition]) -> bool:
    entries = kind.entries().values()
    return kind.prescribes and bool(entries) and not any(each.may_be_free for each in entries)
