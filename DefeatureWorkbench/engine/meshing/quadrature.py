"""A feature's material as quadrature points: all that the numerics see of it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices
from ..fem.element import FINE, rule
from ..fem.mesh import Mesh
from ..fem.samples import Samples
from ..fem.topology import kinks
from ..geometry.domain import Body, Domain
from ..geometry.origins import NEW, RIM
from ..geometry.shapes.brep import compound, diagonal, measure
from ..geometry.shapes.moments import Moments
from ..geometry.shapes.topology import inner_faces
from ..runtime.lazy import lazy
from .box import Box, eigenvectors, principal_axes
from .frame import Frame
from .mesher import mesh_domain
from .sizing import Refinement, Sizing
from .skin import Skin

CELLS_ACROSS = {2: 16, 3: 3}  # a feature's width, in a mesh that contains it
CELLS_ALONG = 25  # its length
SLENDER = 15  # widths
DEEP = 4  # a wall's area over that of its lids
NODES_PER_WALL_CELL = {2: 50, 3: 40}  # with the cells that grade away from it
POINTS_PER_CELL = 2.5
BYTES_PER_POINT = 100


@dataclass(frozen=True, eq=False)
class Cutout:
    """Negative material. The wall's normals point out of the full part, the lid's out of the simplified."""

    wall: Samples
    lid: Samples
    hosts: frozenset[int]  # as in Body
    skins: Mapping[int, Samples]  # around the material of each region, facing out of it

    @property
    def interior(self) -> tuple[Floats, Floats]:
        """Points and signed weights, on cones from the middle of each region to its skin."""
        points, weights = zip(*map(_cones, self.skins.values()), strict=True)
        return np.concatenate(points), np.concatenate(weights)

    @lazy
    def regions(self) -> Indices:
        """Of each point of `interior`."""
        along = len(rule(1, FINE)[1])
        return np.repeat(list(self.skins), [along * len(skin) for skin in self.skins.values()])


@dataclass(frozen=True, eq=False)
class Addition:
    """Positive material. In its mesh the base counts as a rim, so that no condition falls on it."""

    mesh: Mesh
    hosts: frozenset[int]  # as in Body

    @classmethod
    def of(cls, mesh: Mesh, hosts: frozenset[int]) -> "Addition":
        origins = np.where(mesh.facet_origins == NEW, RIM, mesh.facet_origins)
        return cls(replace(mesh, facet_origins=origins), hosts)

    @lazy
    def wall(self) -> Samples:
        samples = self.mesh.boundary[1]
        return samples[samples.origins != RIM]

    @lazy
    def lid(self) -> Samples:
        samples = self.mesh.boundary[1]
        base = samples[samples.origins == RIM]
        return replace(base, normals=-base.normals)

    @property
    def interior(self) -> tuple[Floats, Floats]:
        places, weights = self.mesh.interior(FINE)
        return places.points, weights

    @lazy
    def regions(self) -> Indices:
        """Of each point of `interior`."""
        return self.mesh.regions.repeat(len(rule(self.mesh.dimension, FINE)[1]))


FeatureMaterial = Cutout | Addition


@dataclass(frozen=True, eq=False)
class FeatureQuadrature:
    """A feature that may go: quadrature points on its walls and lids, and the sizes of its cells."""

    body: Body
    frame: Frame
    materials: tuple[FeatureMaterial, ...]
    width: float  # a hole's diameter, or about a round's radius: how far the feature is felt
    cell_size: float  # that resolves it
    is_slender: bool  # many times longer than wide, so that its error carries as in a beam

    @property
    def id(self) -> int:
        return self.body.feature.id

    @property
    def label(self) -> str:
        return self.body.feature.label

    @property
    def nbytes(self) -> int:
        return BYTES_PER_POINT * len(self.points)

    @property
    def volume(self) -> float:
        return self.body.feature.negative_volume + self.body.feature.positive_volume

    @property
    def depth(self) -> float:
        """A hole's radius, or a shallow pocket's depth. Thinner material beside it is a ligament."""
        skin = sum(material.wall.area + material.lid.area for material in self.materials)
        return max(2 * self.volume / skin, self.reach / 2 * self.is_deep)

    @lazy
    def is_deep(self) -> bool:
        """Whether it cuts in far more than it opens up, as a slit or a bore does."""
        return any(
            isinstance(each, Cutout) and each.wall.area > DEEP * each.lid.area for each in self.materials
        )

    @lazy
    def reach(self) -> float:
        """How far it turns the load aside: its width, or the depth of a slit that is narrower."""
        if not self.is_deep:
            return self.width
        return max(self.width, self._span / 1.5)

    @property
    def concentration(self) -> float:
        """By how much it may raise the stress: as a hole in a plate does, or as Inglis's ellipse."""
        if not self.is_deep:
            return 3
        return max(3, 1 + self._span * sum(each.wall.area for each in self.materials) / (2 * self.volume))

    @lazy
    def _span(self) -> float:
        """Its second-smallest extent."""
        return float(np.sort(np.ptp(self.points @ principal_axes(self.points).T, axis=0))[1])

    @lazy
    def wall_points(self) -> Floats:
        return np.concatenate([material.wall.points for material in self.materials])

    @lazy
    def points(self) -> Floats:
        return np.concatenate([self.wall_points, *(material.lid.points for material in self.materials)])

    @lazy
    def zone(self) -> Floats:
        """(2, d): the low and the high corner of all that is within a width of it, in the mesh's frame."""
        return np.array([self.points.min(axis=0) - self.width, self.points.max(axis=0) + self.width])

    @lazy
    def extent(self) -> Floats:
        """(2, 3): the low and the high corner of its points, in space."""
        points = self.frame.to_space(self.points)
        return np.array([points.min(axis=0), points.max(axis=0)])

    @lazy
    def exact_boxes(self) -> list[Box]:
        """Along the part's axes and along its own. Copies get the same, which their points do not give."""
        frame = self.frame
        shape = compound(side.shape for side in (self.body.negative, self.body.positive) if side)
        own = eigenvectors(frame.axes @ Moments.of(shape, frame.dimension).inertia @ frame.axes.T)
        return [Box.around_shape(shape, axes, frame) for axes in (np.eye(frame.dimension), own)]

    def nodes_at_walls(self, size_factor: float = 1) -> float:
        """About how many its `refinement` adds to a mesh."""
        dimension, area = self.frame.dimension, sum(each.wall.area for each in self.materials)
        return NODES_PER_WALL_CELL[dimension] * area / (size_factor * self.cell_size) ** (dimension - 1)

    def refinement(self, size_factor: float = 1) -> Refinement:
        """Fine cells where the feature meets the rest of the part, and all over a positive one."""
        lids = [addition.lid.points for addition in self._additions]
        return Refinement(np.concatenate([self.wall_points, *lids]), size_factor * self.cell_size)

    def corner_refinements(self, size_factor: float) -> Iterator[Refinement]:
        """Without a fillet, the solution is singular in the corner that it fills."""
        for mesh in (addition.mesh for addition in self._additions):
            corners = kinks(mesh, mesh.facet_origins == RIM, concave=False)
            if len(corners):
                length = len(corners) * self.cell_size if mesh.dimension == 3 else 0
                size = max(self.corner_size, length / CELLS_ALONG / 2.5)
                yield Refinement(_along_edges(mesh, corners), size_factor * size)

    @property
    def corner_size(self) -> float:
        """The cell size that resolves that."""
        return self.width / CELLS_ACROSS[self.frame.dimension] / 3

    @lazy
    def coarse_corners(self) -> list[Refinement]:
        """Those that are so long that they get far larger cells."""
        return [each for each in self.corner_refinements(1) if each.size > 2.5 * self.corner_size]

    @property
    def _additions(self) -> list[Addition]:
        return [material for material in self.materials if isinstance(material, Addition)]


def quadrature_of(body: Body, frame: Frame, mesh_size: float, width: float | None) -> FeatureQuadrature:
    """Samples a feature's skin, and meshes its positive material. `width` is given for a copy of another."""
    domains = [domain for domain in (body.negative, body.positive) if domain]
    skins = {domain: Skin(domain) for domain in domains if frame.dimension == 3}
    width = width or max(_width(domain, skins.get(domain)) for domain in domains)
    length, cell_size = width, width / CELLS_ACROSS[frame.dimension]
    if skins:
        length, cell_size = _stretched([skin.samples(math.inf) for skin in skins.values()], width)
    cell_size = min(cell_size, mesh_size)
    materials: list[FeatureMaterial] = []
    if body.negative:
        if body.negative in skins:
            spacing = min(cell_size, mesh_size / POINTS_PER_CELL)
            samples = skins[body.negative].samples(spacing)
        else:
            samples = mesh_domain(body.negative, frame, Sizing(cell_size / 2)).mesh()[0].boundary[1]
        wall, lid = samples[samples.origins != NEW], samples[samples.origins == NEW]
        by_region = {body.negative.region_of(0): samples}
        if len(regions := sorted(set(body.negative.regions))) > 1:
            by_region = {region: Skin(body.negative.within(region)).samples(spacing) for region in regions}
        materials.append(Cutout(replace(wall, normals=-wall.normals), lid, body.hosts, by_region))
    if body.positive:
        # The flux is singular at the ends of the base, and planar cells are cheap.
        own_size = cell_size / 2 if frame.dimension == 2 else cell_size
        materials.append(
            Addition.of(mesh_domain(body.positive, frame, Sizing(own_size)).mesh()[0], body.hosts)
        )
    return FeatureQuadrature(body, frame, tuple(materials), width, cell_size, length > SLENDER * width)


def _cones(skin: Samples) -> tuple[Floats, Floats]:
    """A quadrature of what a closed skin holds."""
    middle, dimension = skin.points.mean(axis=0), skin.points.shape[1]
    along, shares = rule(1, FINE)
    heights = ((skin.points - middle) * skin.forces(skin.normals)).sum(axis=1)
    weights = (shares * along[:, 0] ** (dimension - 1))[:, None] * heights
    return (middle + along[:, :, None] * (skin.points - middle)).reshape(-1, dimension), weights.ravel()


def _along_edges(mesh: Mesh, middles: Indices) -> Floats:
    """Points along the edges that have these middle nodes. In 2D they are corners, and stay as they are."""
    ends = mesh.from_corners[middles]
    first, last = (mesh.points[ends.indices[at]] for at in (ends.indptr[:-1], ends.indptr[1:] - 1))
    return np.concatenate(
        [mesh.points[middles] + share * (last - first) for share in np.linspace(-0.4, 0.4, 5)]
    )


def _stretched(skins: list[Samples], width: float) -> tuple[float, float]:
    """The feature's length, and a cell size. Along a long one little changes, so cells may be long."""
    walls = [skin[skin.origins != NEW] for skin in skins]
    area = sum(wall.area for wall in walls)
    facing = sum(np.linalg.norm(wall.weights @ wall.normals) for wall in walls) / area
    # A wall that faces all ways, as a hole's does, needs several cells around it.
    longest = width * (1.7 if facing > 0.5 else 0.5)
    return area / width, float(np.clip(area / width / CELLS_ALONG, width / CELLS_ACROSS[3], longest))


def _width(domain: Domain, skin: Skin | None) -> float:
    """The feature's second-largest extent; for a thin winding one, a multiple of its thickness."""
    dimension = 3 if skin else 2
    inner = sum(2 * measure(face, 2) for face in inner_faces(domain.shape))  # each counts for both its solids
    thickness = 2 * measure(domain.shape, dimension) / (measure(domain.shape, dimension - 1) - inner)
    if skin:
        axes = principal_axes(skin.samples(diagonal(domain.shape) / 8).points)
        extent = np.median(np.ptp(skin.points @ axes.T, axis=0))
    else:
        extent = diagonal(domain.shape) / np.sqrt(2)
    return float(min(extent, 10 * thickness))
