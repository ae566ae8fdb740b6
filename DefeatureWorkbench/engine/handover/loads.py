"""Carries a load case to the shape with footprints, as even loads on whole faces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.GeomAbs import GeomAbs_Line
from OCC.Core.TopAbs import TopAbs_EDGE

from ...model.handover import Carriage, Share
from ..analyses.static import SolvedCase
from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.selection import FullBoundary
from ..conditions.terms import FaceTerm, Film, Support
from ..geometry.domain import Imprinted
from ..geometry.origins import NEW
from ..geometry.shapes.brep import explore
from ..meshing.frame import completed
from .faces import outer_faces
from .stand_ins import StandIn

NEGLIGIBLE = 1e-3  # of an answer: a moment that changes it by less is left out
IMBALANCE = 2e-3  # of a force: FEM loses some of each on its facets, and not the same share
SHORTEST_ARM = 3e-3  # of a couple, over the footprint's length: its two forces must not dwarf the load


@dataclass(frozen=True, eq=False)
class Placed:
    """A stand-in as even loads on the faces of its footprint."""

    stand_in: StandIn
    faces: tuple[int, ...]
    totals: Floats  # (faces, c)
    lacking: Floats  # the resultant that these lack of it: a moment, if anything
    is_round: bool  # a face has a curved edge, which FEM's facets do not follow

    @property
    def deviation(self) -> Floats:
        """(answers,): by what shares that changes them."""
        return -self.stand_in.motions @ self.lacking

    @property
    def doubt(self) -> float:
        """By what share an answer may change because a couple's forces do not quite cancel in FEM."""
        works = self.stand_in.motions[:, : self.stand_in.modes.components] @ self.totals.T
        cancelling = np.abs(works).sum(axis=1) - np.abs(works.sum(axis=1))
        return float(IMBALANCE * cancelling.max()) if self.is_round else 0.0


def place(stand_in: StandIn, imprinted: Imprinted, loading: Loading) -> Placed:
    """One even load if its moment is as good as right, and else one for each face."""
    own = np.array(imprinted.footprint(stand_in.feature))
    faces = own[~loading.fixed(np.array(imprinted.domain.origins)[own - 1]).any(axis=1)].tolist()
    moments = [imprinted.moments(face) for face in faces]
    areas = np.array([each.size for each in moments])
    centres = loading.frame.from_space(np.array([each.centre for each in moments]))
    edges = (edge for face in faces for edge in explore(imprinted.faces[face - 1], TopAbs_EDGE))
    is_round = any(BRepAdaptor_Curve(edge).GetType() != GeomAbs_Line for edge in edges)
    modes, wanted = stand_in.modes, stand_in.extra
    if not stand_in.is_on_walls:  # the footprint goes without the load of the face around it
        wanted = wanted + stand_in.own

    def placed(totals: Floats) -> Placed:
        return Placed(stand_in, tuple(faces), totals, wanted - modes.resultant(centres, totals), is_round)

    even = placed(np.outer(areas / areas.sum(), wanted[: modes.components]))
    if np.abs(even.deviation).max() <= NEGLIGIBLE:
        return even
    # About the faces' own centroid, the couples are free of any net force.
    about_middle = replace(modes, centre=areas @ centres / areas.sum())
    couples = about_middle.spread(centres, areas, even.lacking, SHORTEST_ARM**2)
    return placed(even.totals + areas[:, None] * couples)


def lacking_moment(placed: Placed, loading: Loading) -> Floats | None:
    """The axis in space of the moment that the faces cannot carry, if that matters."""
    if np.abs(placed.deviation).max() <= NEGLIGIBLE:
        return None
    if loading.frame.dimension == 2:
        return completed(loading.frame.axes)[2]
    about_z, about_y, about_x = placed.lacking[3:]
    return np.array([about_x, -about_y, about_z])


def carriage(
    index: int,
    case: SolvedCase,
    smeared: Sequence[StandIn],
    placed: Sequence[Placed],
    imprinted: Imprinted,
    full: FullBoundary,
) -> Carriage:
    """Of one of the case's conditions, or of its source."""
    loading = case.solution.loading
    terms = [term for term in (*loading.supports, *loading.loads) if term.condition == index]
    origins = frozenset[int]().union(*(term.faces for term in terms))
    own = [each for each in placed if each.stand_in.load == index]
    bare = {face for each in own if not each.stand_in.is_on_walls for face in each.faces}
    faces = outer_faces(imprinted, origins)
    left = tuple(face for face in faces if face not in bare)
    smear = sum(each.smear for each in smeared if each.load == index)
    if bare and left:  # fewer faces take it over
        smear *= imprinted.area(faces) / imprinted.area(left)
    carried = {each.stand_in.feature for each in own if each.stand_in.is_alone}
    lost = {feature for term in terms for feature in _losing(term, case)} - carried
    loaded = (each for each in own if each.stand_in.has_total)
    found = (
        one for each in loaded for one in shares(each.stand_in.feature, each.faces, each.totals, loading)
    )
    return Carriage(left, 1 + smear, full.area(origins - {NEW}), tuple(found), tuple(sorted(lost)))


def shares(feature: int, faces: Sequence[int], totals: Floats, loading: Loading) -> Iterator[Share]:
    for face, total in zip(faces, totals, strict=True):
        in_space = total if loading.medium.law_type.is_scalar else total @ loading.frame.axes
        yield Share(feature, (face,), tuple(in_space.tolist()))


def _losing(term: FaceTerm, case: SolvedCase) -> Iterator[int]:
    """The absent features whose walls have the term, and whose lids do not have it in their place."""
    if not isinstance(term, Support | Film) and term.is_zero:
        return
    holds_solid = isinstance(term, Support) and not case.solution.system.medium.law_type.incompressible
    for feature in case.absent:
        hosts = [host in term.faces for host in feature.body.hosts]
        if term.faces & feature.body.walls and not (any(hosts) and (all(hosts) or not holds_solid)):
            yield feature.id
