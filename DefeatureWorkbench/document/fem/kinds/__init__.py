"""The kinds of support and load in FEM's terms. Each module declares one as its `KIND`.

Values are in global coordinates, and in mm, N, MPa, s, K and mW. Faces are names such as `Face3`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ....model.discovery import modules_in
from ....model.errors import InputError
from ....model.physics import PHYSICS, Physics
from ..conditions import FemKind, FemSource, Offer
from ..constraints import Inexpressible
from ..members import own_type
from ..own import add_own

_FOUND = [module.KIND for module in modules_in(__name__)]
FEM_KINDS: dict[str, FemKind[Any]] = {
    each.condition.kind: each for each in _FOUND if isinstance(each, FemKind)
}
FEM_SOURCES = [each for each in _FOUND if isinstance(each, FemSource)]


def fem_kinds(physics: Physics) -> list[FemKind[Any]]:
    return [FEM_KINDS[kind] for kind in physics.kinds if kind in FEM_KINDS]


def fem_sources(physics: Physics) -> list[FemSource]:
    return [each for each in FEM_SOURCES if PHYSICS[each.physics] in physics.parts]


def constraint_types(physics: Physics) -> list[str]:
    """Those that a physics reads, in the order in which CalculiX applies them: the later value wins."""
    types = [name for each in fem_kinds(physics) for name in (*each.read, own_type(each.condition.kind))]
    return list(dict.fromkeys([*types, *(each.fem_type for each in fem_sources(physics))]))


def _add(kind: FemKind[Any], analysis: Any, obj: Any, on: Sequence[str], *values: Any) -> Any:
    """Adds FEM's constraints, or an object of Defeature's own where those cannot state the condition."""
    before = set(analysis.Group)
    try:
        return kind.write(analysis, obj, on, *values)
    except InputError as error:
        for unfinished in [each for each in analysis.Group if each not in before]:
            analysis.Document.removeObject(unfinished.Name)
        if not isinstance(error, Inexpressible):
            raise
    return add_own(kind.condition, analysis, obj, on, *values)


def _offers() -> Iterator[Offer]:
    for name, physics in PHYSICS.items():
        for each in fem_kinds(physics):
            yield from (offer for offer in each.offers if offer.physics == name)
            if (kind := each.condition).physics[0] == name:
                add = partial(_add, each)
                yield Offer(kind.kind, kind.title, name, add, kind.entries(), kind.acts_on, each.then)
        yield from (offer for source in FEM_SOURCES if source.physics == name for offer in source.offers)


OFFERS = {offer.name: offer for offer in _offers()}
