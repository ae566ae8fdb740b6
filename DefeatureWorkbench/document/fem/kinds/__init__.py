"""The kinds of support and load in FEM's terms. Each module declares one as its `KIND`.

Values are in global coordinates, and in mm, N, MPa, s, K and mW. Faces are names such as `Face3`.
"""

from collections.abc import Iterator
from typing import Any

from ....model.discovery import modules_in
from ....model.physics import PHYSICS, Physics
from ..conditions import FemKind, FemSource, Offer

_FOUND = [module.KIND for module in modules_in(__name__)]
FEM_KINDS: dict[str, FemKind[Any]] = {
    each.condition.kind: each for each in _FOUND if isinstance(each, FemKind)
}
FEM_SOURCES = [each for each in _FOUND if isinstance(each, FemSource)]


def fem_kinds(physics: Physics) -> list[FemKind[Any]]:
    return [FEM_KINDS[kind] for kind in physics.kinds if kind in FEM_KINDS]


def fem_sources(physics: Physics) -> list[FemSource]:
    return [each for each in FEM_SOURCES if each.physics == physics.name]


def constraint_types(physics: Physics) -> list[str]:
    """Those that a physics reads, in the order in which CalculiX applies them: the later value wins."""
    found: list[FemKind[Any] | FemSource] = [*fem_kinds(physics), *fem_sources(physics)]
    return list(dict.fromkeys(name for each in found for name in each.read))


def _offers() -> Iterator[Offer]:
    for name, physics in PHYSICS.items():
        for each in fem_kinds(physics):
            yield from (offer for offer in each.offers if offer.physics == name)
            if (kind := each.condition).physics[0] == name:
                yield Offer(kind.kind, kind.title, name, each.write, kind.entries(), kind.acts_on, each.then)
        yield from (offer for source in fem_sources(physics) for offer in source.offers)


OFFERS = {offer.name: offer for offer in _offers()}
