"""Turns a load case into terms on the full part, each condition by the module of its kind."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...model.conditions.base import Condition
from ...model.discovery import modules_in
from ...model.errors import InputError
from ...model.physics import PHYSICS, Physics
from ...model.problem import LoadCase, Problem
from ...model.selector import Numbered, Rest, parse_selector
from ..geometry.origins import NEW
from ..meshing.frame import Frame
from ..physics.law import constant
from ..physics.medium import Medium
from . import kinds
from .flow import developed, gauged
from .loading import Loading
from .regions import Regions
from .selection import FullBoundary
from .site import Site
from .stations import Wireframe
from .terms import BodyLoad, Datum, Expansion, Load, Pad, Support, Term

_MODULES = {module.__name__.rpartition(".")[2]: module for module in modules_in(kinds.__name__)}


@dataclass(frozen=True)
class Binder:
    """Finds where the conditions of one problem act."""

    problem: Problem
    frame: Frame
    boundary: FullBoundary
    wireframe: Wireframe
    regions: Regions

    def loading(self, case: LoadCase) -> Loading:
        physics = PHYSICS[self.problem.physics]
        for condition in case.conditions:
            _check(condition, physics)
        own, *others = physics.parts
        heats = {n for n, each in enumerate(case.conditions) if others and each.physics[0] == others[0].name}
        terms = self._terms(case, [n for n in range(len(case.conditions)) if n not in heats])
        loading = self._of(case, own, [*terms, *self._sources(case, own)])
        if self.problem.modes:
            densities = tuple(constant(each.density, "density") for each in self.regions.materials)
            return replace(loading.at_rest, floats=True, densities=densities)
        if others:
            loading = replace(loading, heat=self._of(case, others[0], self._terms(case, sorted(heats))))
        _check_expansion(loading, self.problem, len(self.regions.materials))
        if loading.medium.law_type.incompressible:
            return developed(gauged(loading, self.boundary.numbers), self.boundary)
        return loading

    def _of(self, case: LoadCase, physics: Physics, terms: Sequence[Term]) -> Loading:
        problem = replace(self.problem, physics=physics.name)
        return Loading(
            case.name,
            Medium.of(problem, self.frame.dimension, self.regions.materials),
            self.frame,
            supports=tuple(term for term in terms if isinstance(term, Support)),
            loads=tuple(term for term in terms if isinstance(term, Load)),
            body_loads=tuple(term for term in terms if isinstance(term, BodyLoad)),
            pads=tuple(term for term in terms if isinstance(term, Pad)),
            expansions=tuple(term for term in terms if isinstance(term, Expansion)),
        )

    def _terms(self, case: LoadCase, indices: Sequence[int]) -> list[Term]:
        """Of some of its conditions. The rest is what none of them names, and what removals make."""
        sites = {index: self._site(case.conditions[index]) for index in indices}
        rest = self.boundary.numbers.difference(*(site.faces for site in sites.values())) | {NEW}
        terms: list[Term] = []
        for index, site in sites.items():
            condition = case.conditions[index]
            if any(isinstance(parse_selector(text), Rest) for text in condition.on):
                site = replace(site, faces=site.faces | rest)
            terms += [
                replace(term, condition=index) for term in _MODULES[condition.kind].terms(condition, site)
            ]
        return terms

    def _site(self, condition: Condition) -> Site:
        site, label = self._nowhere(condition.label), condition.label
        if condition.acts_on == "solids":
            return replace(site, regions=self.regions.under(condition))
        selectors = {text: parse_selector(text) for text in condition.on if condition.acts_on == "any"}
        thin = {
            t: each
            for t, each in selectors.items()
            if isinstance(each, Numbered) and self.wireframe.has(each)
        }
        faces = tuple(text for text in condition.on if text not in thin)
        if not thin:
            return replace(site, faces=self.boundary.select(faces, label))
        if not condition.holds and (faces or len({each.kind for each in thin.values()}) > 1):
            raise InputError(f"{label} mixes faces, edges or vertices. Give each sort a load of its own.")
        site = replace(site, stations=self.wireframe.stations(list(thin.values()), label))
        return replace(site, faces=self.boundary.select(faces, label)) if faces else site

    def _nowhere(self, label: str) -> Site:
        thickness = self.problem.thickness if self.frame.dimension == 2 else 1
        return Site(label, frozenset(), self.boundary, self.frame, thickness, self.regions.materials)

    def _sources(self, case: LoadCase, physics: Physics) -> Iterable[BodyLoad]:
        if any(case.source):
            yield BodyLoad(
                Datum.checked("The source", self.frame, case.source, 3 if physics.is_vector else 1)
            )
        if case.gravity and any(case.gravity):
            site = replace(self._nowhere("The weight"), regions=frozenset(self.regions.of_solid.values()))
            yield site.in_solids(site.vector(case.gravity), per="density")


def _check(condition: Condition, physics: Physics) -> None:
    label, kind = condition.label, condition.kind
    if physics.name not in condition.physics:
        raise InputError(
            f"{label} is a {kind}, which {physics.name} does not have. Use: {', '.join(physics.kinds)}."
        )
    if kind not in _MODULES:
        raise InputError(
            f"{label} is a {kind}, which the engine cannot solve for. Use another kind of condition."
        )


def _check_expansion(loading: Loading, problem: Problem, region_count: int) -> None:
    if loading.expansions and loading.frame.dimension == 2 and problem.plane == "strain":
        raise InputError(
            "Thermal expansion cannot be modelled in plane strain. Use plane stress, or a solid."
        )
    known = {region for each in loading.expansions for region in each.slopes}
    if loading.heat and len(known) < region_count:
        raise InputError(
            loading.about("Thermal stress needs the stress-free temperature of every solid. Give one.")
        )
