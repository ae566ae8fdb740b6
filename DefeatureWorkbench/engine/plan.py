"""A job made ready to solve: its conditions found on the part, and its features sorted and measured."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from OCC.Core.TopoDS import TopoDS_Shape

from ..model.errors import ComputationError, InputError
from ..model.job import DEFAULT_TOLERANCE, Job, Settings
from ..model.limits import MAX_UNKNOWNS
from ..model.physics import PHYSICS, Physics
from ..model.pins import choices
from ..model.problem import Material
from ..model.result import Feature
from .analyses.static import StaticAnalysis, bind_problem
from .conditions.binding import Binder
from .conditions.holding import require_held
from .conditions.keeping import on_pads, reasons_to_keep
from .conditions.loading import face_classes
from .conditions.regions import Regions
from .conditions.selection import FullBoundary
from .conditions.stations import Wireframe
from .geometry.domain import Body, Classes, Layout, Member
from .geometry.shapes.brep import boundary_pieces, measure
from .meshing.frame import Frame
from .meshing.quadrature import FeatureQuadrature, quadrature_of
from .meshing.sizing import automatic_size, check_size, expected_unknowns
from .runtime.store import Key, Store, nbytes_of

MESH_SHARE = 0.7
MOST_IN_FREQUENCY = 0.015
FINEST = 1e-3  # the tolerance below which no mesh is refined further
AVERAGED = {2: 1 / 20, 3: 1 / 5}
PAD_RADIUS = 2  # averaging lengths around an edge or a vertex that is held or loaded


@dataclass(frozen=True, eq=False)
class Plan:
    """All that holds from a job's first solve to its last. Features are known by their ids."""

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

    @property
    def strengths(self) -> dict[float, frozenset[int]]:
        """The faces that have each yield strength, the weakest first. Empty unless all solids have one."""
        found: dict[float, frozenset[int]] = {}
        for member in self.layout.members:
            if not (strength := self.material_of(member).yield_strength):
                return {}
            found[strength] = found.get(strength, frozenset()) | member.faces
        return dict(sorted(found.items()))

    def strength_at(self, faces: Collection[int]) -> float | None:
        """The lowest of these faces."""
        own = (strength for strength, theirs in self.strengths.items() if not theirs.isdisjoint(faces))
        return next(own, min(self.strengths, default=None))

    @property
    def first_present(self) -> frozenset[int]:
        """The features that stay, and those that are back from the start."""
        back = (number for number in self.settings.reinserted if self.pins.get(number) != "remove")
        return frozenset(self.kept).union(back)

    @property
    def pinned_as_removed(self) -> frozenset[int]:
        return frozenset(number for number, pin in self.pins.items() if pin == "remove")

    @property
    def walls(self) -> dict[int, frozenset[int]]:
        """The full part's faces of each feature."""
        return {body.feature.id: body.walls for body in self.layout.bodies}

    @property
    def plain_faces(self) -> frozenset[int]:
        """Those of no feature."""
        count = len(boundary_pieces(self.layout.full, self.layout.dimension))
        return frozenset(range(1, count + 1)).difference(*self.walls.values())

    def face_name(self, face: int) -> str | None:
        """What the user's part calls a face of the full shape, if it has that face."""
        if (own := self.layout.part_faces) is not None:
            face = next((number for number, faces in own.items() if face in faces), 0)
        return f"{'Face' if self.frame.dimension == 3 else 'Edge'}{face}" if face > 0 else None

    def absent(self, present: Collection[int]) -> list[FeatureQuadrature]:
        return [feature for number, feature in self.removable.items() if number not in present]


def make_plan(job: Job, layout: Layout, store: Store) -> Plan:
    regions, settings, analysis = Regions.of(job.problem, layout.members), job.settings, StaticAnalysis()
    layout = layout.in_regions(regions.of_solid)
    frame, length = Frame.of(layout.full, layout.dimension), _averaging_length(layout)
    if job.problem:
        wireframe = Wireframe(job.part, layout, frame, PAD_RADIUS * length)
        analysis = bind_problem(Binder(job.problem, frame, FullBoundary(layout), wireframe, regions))
    loadings = analysis.all_loadings
    if job.task != "features":
        require_held(layout.members, loadings)
    classes = face_classes(loadings)
    features = {body.feature.id: body.feature for body in layout.bodies}
    if unknown := sorted(set(settings.reinserted).difference(features)):
        raise InputError(f"The part has no feature {unknown[0]}. List its features, and use their ids.")
    pins = choices(settings.pins, list(features.values()))

    kept = {number: feature.reason or "" for number, feature in features.items() if feature.state == "kept"}
    kept |= {number: "It is pinned." for number, pin in pins.items() if pin == "keep" and number not in kept}
    if loadings:
        remaining = frozenset(layout.build(kept, classes).origins)
        kept |= reasons_to_keep(_others(layout, kept), remaining, loadings, settings.criterion)

    # A size for solves is that of the plainest shape, so that it holds whatever is back from the start.
    sized = layout.build(kept if loadings else {*kept, *settings.reinserted}, classes)
    mesh_size = _mesh_size(job, sized.shape, layout.dimension, analysis)
    removable, unmeasured = _quadratures(_others(layout, kept), frame, mesh_size, regions, store)
    kept |= unmeasured | on_pads(removable.values(), loadings)
    removable = {number: each for number, each in removable.items() if number not in kept}
    return Plan(
        job, layout, regions, frame, analysis, classes, mesh_size, length, features, pins, kept, removable
    )


def _averaging_length(layout: Layout) -> float:
    """A round length near a share of the part's mean thickness, so that bending is hardly averaged away."""
    thickness = 2 * layout.volume / measure(layout.full, layout.dimension - 1)
    length = AVERAGED[layout.dimension] * thickness
    decade = 10.0 ** math.floor(math.log10(length))
    rounded = min((1, 2, 5, 10), key=lambda step: abs(math.log(step * decade / length)))
    return float(f"{rounded * decade:.1g}")


def _others(layout: Layout, kept: Collection[int]) -> list[Body]:
    return [body for body in layout.bodies if body.feature.id not in kept]


def _mesh_size(job: Job, simplified: TopoDS_Shape, dimension: int, analysis: StaticAnalysis) -> float:
    automatic = automatic_size(simplified, dimension)
    size = job.settings.mesh_size or automatic
    if job.task == "features":  # it meshes no part, so it refuses no size
        return automatic if expected_unknowns(simplified, dimension, 1, size) > MAX_UNKNOWNS else size
    check_size(simplified, dimension, analysis.medium.components, size)
    return size


def _quadratures(
    bodies: Sequence[Body], frame: Frame, mesh_size: float, regions: Regions, store: Store
) -> tuple[dict[int, FeatureQuadrature], dict[int, str]]:
    """The quadrature of each feature that has one, and for each other one the reason why it stays."""
    measured, reasons = {}, {}
    widths: dict[int, float] = {}  # copies get the very same one, so that their patches are alike
    for body in bodies:
        number, width = body.feature.id, widths.get(body.family)
        key = Key(FeatureQuadrature, (number, mesh_size, width, *regions.of_solid.values()))
        try:
            measured[number] = store.get(
                key, partial(quadrature_of, body, frame, mesh_size, width), nbytes_of
            )
            widths[body.family] = measured[number].width
        except ComputationError as error:
            reasons[number] = f"Its own shape cannot be measured. {error}"
    return measured, reasons
