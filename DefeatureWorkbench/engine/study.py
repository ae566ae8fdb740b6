"""A job made ready to solve: its conditions found on the part, and its features sorted."""

import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial

import numpy as np

from ..model.errors import ComputationError, InputError
from ..model.job import DEFAULT_TOLERANCE, Job
from ..model.pins import choices
from .arrays import Floats
from .cache import Cache, Kept
from .clock import Clock
from .comparison import Comparison
from .conditions.keeping import reasons_to_keep
from .conditions.loading import Loading, face_classes
from .conditions.selection import Boundary
from .copies import Copies
from .geometry.brep import bounds
from .geometry.clipping import may_meet
from .geometry.domain import Cells, Domain, Layout, Region
from .lazy import lazy
from .meshing.box import Box
from .meshing.frame import Frame
from .meshing.mesher import mesh_domain
from .meshing.sizing import Sizing, automatic_size, check_size
from .outline import Outline
from .physics import physics_of
from .physics.base import Physics
from .system import System

MISSHAPEN = 0.08  # of a feature's volume


class Study:
    def __init__(self, job: Job, layout: Layout, cache: Cache, clock: Clock) -> None:
        self.job = job
        self.settings = job.settings
        self.layout = layout
        self.clock = clock
        self.warnings = list(layout.warnings)
        self.tolerance = DEFAULT_TOLERANCE if job.settings.tolerance is None else job.settings.tolerance
        self.frame = Frame.of(layout.full, layout.dimension)
        self.loadings, self.adjoints = self._loadings()
        self.classes = face_classes([*self.loadings, *self.adjoints])
        self.features = {body.feature.id: body.feature for body in layout.bodies}
        self.pins = choices(job.settings.pins, list(self.features.values()))
        self._cache = cache
        self._geometry = threading.Lock()
        self.kept = self._kept()
        self._kept_from_start = frozenset(self.kept)
        self.reinserted = self._reinserted()

    @lazy
    def physics(self) -> Physics:
        if self.job.problem is None:
            raise InputError("There are no supports or loads. Give an FEM analysis or a setup file.")
        return physics_of(self.job.problem, self.layout.dimension)

    @lazy
    def mesh_size(self) -> float:
        shape = self.build(self._kept_from_start).shape
        size = self.settings.mesh_size or automatic_size(shape, self.layout.dimension)
        check_size(shape, self.layout.dimension, self.physics.components, size)
        return size

    @lazy
    def outlines(self) -> dict[int, Outline]:
        """Of the features that may go. Reading it may add to `kept`."""
        outlines, widths = {}, dict[int, float]()
        for body in self.layout.bodies:
            number, width = body.feature.id, widths.get(body.family)
            if number not in self.kept:
                try:
                    outlines[number] = self._cache.get(
                        ("outline", number, self.mesh_size, width),
                        partial(Outline.of, body, self.frame, self.mesh_size, width),
                        lambda outline: len(outline.wall_points) // 20,
                    )
                    widths[body.family] = outlines[number].width
                except ComputationError as error:
                    self.kept[number] = f"Its own shape cannot be measured. {error}"
        return outlines

    @lazy
    def copies(self) -> Copies:
        return Copies(self.outlines.values(), bounds(self.layout.full))

    def first_present(self) -> frozenset[int]:
        """All features but those that may go and are not back from the start."""
        return frozenset(self.features).difference(self.outlines) | self.reinserted

    def absent(self, present: frozenset[int]) -> list[Outline]:
        return [outline for number, outline in self.outlines.items() if number not in present]

    def build(self, present: frozenset[int]) -> Domain:
        with self._geometry:
            return self.layout.build(present, self.classes)

    def outlines_near(self, box: Box) -> list[Outline]:
        outlines = list(self.outlines.values())
        roughly = (outlines[i] for i in np.flatnonzero(may_meet(box.region(self.frame), self._extents)))
        return [each for each in roughly if box.grown(each.cell_size).holds(each.points).any()]

    def simplified_system(self, present: frozenset[int], other_work: Iterable[None] = ()) -> System:
        """The mesh resolves the features that are back. Planar cells are cheap, so it is finer at all."""

        def make() -> System:
            is_solid = self.layout.dimension == 3
            refined = sorted((present if is_solid else frozenset(self.features)) - self._kept_from_start)
            outlines = [self.outlines[number] for number in refined if number in self.outlines]
            sizing = Sizing(
                self.mesh_size, tuple(each.refinement(1.3 if is_solid else 4) for each in outlines)
            )
            cells = mesh_domain(self.build(present), self.frame, sizing, other_work)
            return System(cells.mesh()[0], self.physics)

        return self.cached(present, make, lambda system: system.unknowns)

    def cells(self, present: frozenset[int], outlines: Sequence[Outline], region: Region | None) -> Cells:
        with self._geometry:
            return self.layout.cells(present, [outline.id for outline in outlines], self.classes, region)

    def compare(self, cells: Cells, outlines: Sequence[Outline], coarser: float = 1) -> Comparison:
        factors = dict.fromkeys(outlines, coarser)
        for attempt in range(3):
            refinements = tuple(
                refinement
                for outline, factor in factors.items()
                for refinement in (outline.refinement(factor), *outline.corner_refinements(coarser))
            )
            stretched = not attempt and all(outline.is_slender for outline in outlines)
            sizing = Sizing(self.mesh_size, refinements, local=True, stretched=stretched)
            found = Comparison.of(cells, self.frame, sizing, self.physics)
            if not (misshapen := _misshapen(found, outlines)):
                break
            factors |= {outline: 0.6 * factors[outline] for outline in misshapen}
        return found

    def warn_if_misshapen(self, meshes: Comparison, outlines: Sequence[Outline]) -> None:
        for outline in _misshapen(meshes, outlines):
            self.warnings.append(
                f"The mesh misses the volume of {outline.body.feature.label} by over {100 * MISSHAPEN:g} %, "
                "so its figures are rough. Pin it as kept if it may matter."
            )

    def cached(self, key: Hashable, make: Callable[[], Kept], unknowns: Callable[[Kept], int]) -> Kept:
        """`key` tells this mesh from the part's others. What only the loads change is reused."""
        return self._cache.get((key, self._discretisation), make, unknowns)

    @lazy
    def _discretisation(self) -> Hashable:
        problem = self.physics.problem
        law = problem.physics, problem.material, problem.plane
        return law, self.mesh_size, frozenset(self.classes.items()), self._kept_from_start

    @lazy
    def _extents(self) -> Floats:
        clouds = (self.frame.to_space(outline.points) for outline in self.outlines.values())
        return np.array([(cloud.min(axis=0), cloud.max(axis=0)) for cloud in clouds])

    def _loadings(self) -> tuple[list[Loading], list[Loading]]:
        problem = self.job.problem
        if problem is None:
            return [], []
        if not problem.cases:
            raise InputError("There is no load case. Add supports and loads.")
        boundary = Boundary(self.layout)
        loadings = [Loading.of(case, self.physics, self.frame, boundary) for case in problem.cases]
        if problem.goal and self.settings.criterion == "paper":
            raise InputError(
                "The paper's estimator knows no goal. Use the sharp criterion, or drop the goal."
            )
        return loadings, [loading.adjoint(problem.goal, boundary) for loading in loadings if problem.goal]

    def _reinserted(self) -> frozenset[int]:
        if unknown := sorted(set(self.settings.reinserted).difference(self.features)):
            raise InputError(f"The part has no feature {unknown[0]}. List its features, and use their ids.")
        return frozenset(number for number in self.settings.reinserted if self.pins.get(number) != "remove")

    def _kept(self) -> dict[int, str]:
        kept = {
            number: feature.reason or ""
            for number, feature in self.features.items()
            if feature.state == "kept"
        }
        kept |= {
            number: "It is pinned."
            for number, pin in self.pins.items()
            if pin == "keep" and number not in kept
        }
        if self.loadings:
            bodies = [body for body in self.layout.bodies if body.feature.id not in kept]
            remaining = frozenset(self.build(frozenset(kept)).origins)
            kept |= reasons_to_keep(
                bodies, remaining, [*self.adjoints, *self.loadings], self.settings.criterion
            )
        for number in kept:
            if self.pins.get(number) == "remove":
                self.warnings.append(
                    f"{self.features[number].label} is pinned as removed, but stays. {kept[number]}"
                )
        return kept


def _misshapen(meshes: Comparison, outlines: Sequence[Outline]) -> list[Outline]:
    """Long cells may cut a curved wall short."""
    return [each for each in outlines if abs(meshes.volume_of(each.id) / each.volume - 1) > MISSHAPEN]
