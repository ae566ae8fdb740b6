"""A job made ready to solve: its conditions found on the part, and its features sorted and measured."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ...model.job import DEFAULT_TOLERANCE, Job, Settings
from ...model.physics import PHYSICS, Physics
from ...model.problem import Material
from ...model.result import Feature
from ..analyses.static import StaticAnalysis
from ..arrays import Floats
from ..conditions.regions import Regions
from ..geometry.domain import Classes, Layout, Member
from ..geometry.shapes.brep import boundary_pieces
from ..geometry.shapes.moments import Moments
from ..meshing.frame import Frame
from ..meshing.quadrature import FeatureQuadrature
from ..runtime.lazy import lazy

MESH_SHARE = 0.7
MOST_IN_FREQUENCY = 0.015
FINEST = 1e-3  # the tolerance below which no mesh is refined further


@dataclass(frozen=True, eq=False)
class Plan:
    """All that holds from one round of a job to the next. Features are known by their ids."""

    job: Job
    layout: Layout
    regions: Regions
    frame: Frame
    analysis: StaticAnalysis  # it has no load cases if the job has no problem
    classes: Classes  # of the faces: those that differ in their conditions are not merged
    mesh_size: float
    averaging_length: float  # of the stress at a sharp corner
    features: Mapping[int, Feature]  # as the geometry found them, with no word of `kept`
    pins: Mapping[int, str]  # "keep" or "remove"
    kept: Mapping[int, str]  # the features that stay, each with the reason
    removable: Mapping[int, FeatureQuadrature]  # all the others
    nested: Mapping[int, Feature]  # those that go or stay with their parents, and are not among `features`
    own_walls: Mapping[int, frozenset[int]]  # of both; a parent's without those of what is nested on it
    opened: frozenset[int] = frozenset()  # present parents, whose nested features are among `features`

    @property
    def settings(self) -> Settings:
        return self.job.settings

    @property
    def tolerance(self) -> float:
        return DEFAULT_TOLERANCE if self.settings.tolerance is None else self.settings.tolerance

    @property
    def clearance(self) -> float:
        """How far from a singular point the part's peak stress is looked for."""
        return self.mesh_size / 2

    @property
    def mesh_tolerance(self) -> float:
        """The mesh's share of an answer's interval. The rest of the tolerance is the features'."""
        return MESH_SHARE * max(self.tolerance or DEFAULT_TOLERANCE, FINEST)

    @property
    def frequency_tolerance(self) -> float:
        """The mesh's share of a frequency, which is wanted more closely than a deflection."""
        return min(self.mesh_tolerance, MOST_IN_FREQUENCY)

    @property
    def stress_tolerance(self) -> float:
        """The mesh's share of the highest stress, which converges far more slowly."""
        return max(self.tolerance, DEFAULT_TOLERANCE)

    @property
    def thickness(self) -> float:
        """Of a planar part, which is solved per thickness; 1 for a solid."""
        return self.job.problem.thickness if self.job.problem and self.frame.dimension == 2 else 1

    @property
    def material(self) -> Material:
        """That of the first solid."""
        return self.regions.materials[0]

    @property
    def physics(self) -> Physics:
        assert self.job.problem is not None
        return PHYSICS[self.job.problem.physics]

    def material_of(self, member: Member) -> Material:
        return self.regions.materials[self.regions.of_solid[member.number]]

    @lazy
    def strengths(self) -> Mapping[float, frozenset[int]]:
        """The faces that have each yield strength, the weakest first. Empty unless all solids have one."""
        found: dict[float, frozenset[int]] = {}
        for member in self.layout.members:
            if not (strength := self.material_of(member).yield_strength):
                return {}
            found[strength] = found.get(strength, frozenset()) | member.faces
        return dict(sorted(found.items()))

    def strength_at(self, faces: Collection[int]) -> float | None:
        """The lowest yield strength among the solids that have these faces."""
        own = (strength for strength, theirs in self.strengths.items() if not theirs.isdisjoint(faces))
        return next(own, min(self.strengths, default=None))

    @property
    def first_present(self) -> frozenset[int]:
        """The features that stay, and those that are back from the start."""
        back = {number for number in self.settings.reinserted if self.pins.get(number) != "remove"}
        parents = {each.parent for each in self.nested.values() if each.parent and each.id in back}
        return self.opened.union(self.kept, parents, back.difference(self.nested))

    @property
    def pinned_as_removed(self) -> frozenset[int]:
        return frozenset(number for number, pin in self.pins.items() if pin == "remove")

    @lazy
    def walls(self) -> Mapping[int, frozenset[int]]:
        """The full part's faces of each feature."""
        walls = {number: self.own_walls[number] for number in self.features}
        for number, feature in self.nested.items():
            assert feature.parent is not None
            walls[feature.parent] |= self.own_walls[number]
        return walls

    @lazy
    def plain_faces(self) -> frozenset[int]:
        """Those of no feature."""
        count = len(boundary_pieces(self.layout.full, self.layout.dimension))
        return frozenset(range(1, count + 1)).difference(*self.own_walls.values())

    @lazy
    def centre(self) -> Floats:
        """The full part's centroid."""
        return Moments.of(self.layout.full, self.layout.dimension).centre

    def face_name(self, face: int) -> str | None:
        """What the user's part calls a face of the full shape, if it has that face."""
        if (own := self.layout.part_faces) is not None:
            face = next((number for number, faces in own.items() if face in faces), 0)
        return f"{'Face' if self.frame.dimension == 3 else 'Edge'}{face}" if face > 0 else None

    def absent(self, present: Collection[int]) -> list[FeatureQuadrature]:
        return [feature for number, feature in self.removable.items() if number not in present]
