"""Loads and supports on edges and vertices, on a mesh.

A line or a point would sink in without end as the mesh is refined. So each station acts on the material in
a small ball. On a solid it reads the linear fit there at its own place, and so has no lever arm: a load
keeps its moment, and a support lets the part turn about it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask
from ..fem.mesh import Mesh
from ..fem.system import System
from .terms import Pad, Stations

LATTICE = 3  # points along a ball's radius
FINEST = 0.5  # of the radius: a cell that still holds several of those points
ON_CELL = -0.05  # a barycentric coordinate: a station on a curved edge misses the mesh by less
# Of a station's spring, over the material's own for its length. A solid's gives way by about a tenth of
# what the material around it does. A stiffer one would slow the solver down.
STIFFNESS, CONDUCTANCE = 12, 1000


@dataclass(frozen=True, eq=False)
class Anchor:
    """The springs of one support, whose energy is ½ |rows · u - rest|²."""

    pad: Pad
    rows: sparse.csr_matrix  # (springs, nodes · c)
    rest: Floats

    def forces(self, values: Floats) -> Floats:
        """What it puts on the nodes when they have these values."""
        return (self.rows.T @ self.stretch(values)).reshape(values.shape)

    def stretch(self, values: Floats) -> Floats:
        return self.rest - self.rows @ values.ravel()


def pad_load(system: System, pads: Iterable[Pad]) -> Floats:
    """(nodes, c): the nodal forces of the loads among them."""
    load = system.zeros()
    for pad in (each for each in pads if not each.held):
        stations = pad.stations
        if len(found := stations_in(system, stations)):
            totals = stations.shares[found, None] * pad.datum.at(stations.points[found])
            weights, _, samples = _balls(system, stations.points[found], stations.radius)
            load += (weights @ samples).T @ totals
    return load


def anchors_on(system: System, pads: Iterable[Pad]) -> Iterator[Anchor]:
    """Those of the supports among them that reach into this mesh."""
    for pad in (each for each in pads if each.held):
        stations = pad.stations
        if not len(found := stations_in(system, stations)):
            continue
        weights, regions, samples = _balls(system, stations.points[found], stations.radius)
        moduli = np.array([law.coercivity for law in system.medium.laws])[regions] * stations.lengths[found]
        values = pad.datum.at(stations.points[found])[:, list(pad.held)]
        if system.medium.law_type.is_scalar:  # the whole ball is held, so that no point of it is hotter
            shares = weights.tocoo()
            roots = np.sqrt(CONDUCTANCE * moduli[shares.row] * shares.data)
            reads, values = samples[shares.col], values[shares.row]
        else:
            roots, reads = np.sqrt(STIFFNESS * moduli), weights @ samples
        rows = sparse.kron(sparse.diags(roots) @ reads, np.eye(len(pad.held))[list(pad.held)], "csr")
        yield Anchor(pad, rows, (roots[:, None] * values).ravel())


def stations_in(system: System, stations: Stations) -> Indices:
    """Those that lie in the mesh, which may be a small piece of the part."""
    points, reach = system.mesh.points, stations.radius
    near = (stations.points > points.min(axis=0) - reach) & (stations.points < points.max(axis=0) + reach)
    if not len(found := np.flatnonzero(near.all(axis=1))):
        return found
    centres, locator = stations.points[found], system.locator
    is_near = np.linalg.norm(locator.misses(centres), axis=1) < reach
    return found[is_near & (locator.places(centres).depths > ON_CELL)]


def near_pads(points: Floats, pads: Iterable[Pad], radii: float, slack: Floats | float = 0) -> Mask:
    """Which points lie within so many radii of a station, and some slack."""
    found = np.zeros(len(points), dtype=bool)
    for stations in (pad.stations for pad in pads):
        reach = max(radii * stations.radius, stations.lengths.max() * (points.shape[1] == 3))
        found |= cKDTree(stations.points).query(points)[0] < reach + slack
    return found


def useful_cuts(mesh: Mesh, pads: Iterable[Pad]) -> Floats:
    """How often each cell may be cut in two. Finer ones would show a ball's single points sinking in."""
    found = np.full(len(mesh.cells), np.inf)
    for pad in pads:
        near = near_pads(mesh.points[mesh.corners].mean(axis=1), [pad], 1, mesh.mean_edges)
        halvings = np.log2(mesh.mean_edges[near] / (FINEST * pad.stations.radius))
        found[near] = np.minimum(found[near], np.floor(mesh.dimension * halvings).clip(0))
    return found


def _balls(
    system: System, centres: Floats, radius: float
) -> tuple[sparse.csr_matrix, Indices, sparse.csr_matrix]:
    """The weights (centres, points) of the points around each centre, its region, and (points, nodes)."""
    offsets, kernel = _lattice(system.mesh.dimension)
    places = system.locator.places(np.concatenate(centres[:, None] + radius * offsets))
    weights = kernel * (places.depths > -1e-6).reshape(len(centres), -1)
    weights[:, 0] = 1e-3  # the centre may be all that a thin wall has, but on the skin it sinks in most
    weights /= weights.sum(axis=1, keepdims=True)
    if not system.medium.law_type.is_scalar:
        means = weights @ offsets
        arms = offsets - means[:, None]
        spreads = np.einsum("sp,spi,spj->sij", weights, arms, arms)
        slopes = np.einsum("sij,sj->si", np.linalg.pinv(spreads, 1e-9, hermitian=True), means)
        weights = weights * (1 - np.einsum("spi,si->sp", arms, slopes))
    balls, points = np.nonzero(weights)
    shares = sparse.csr_matrix((weights[balls, points], (balls, np.arange(len(balls)))))
    return shares, places.regions[:: len(offsets)], places[balls * len(offsets) + points].interpolation


@cache
def _lattice(dimension: int) -> tuple[Floats, Floats]:
    """Points in the unit ball, its centre first, with weights that fade towards its skin."""
    steps = (np.arange(-LATTICE, LATTICE) + 0.5) / LATTICE  # off the planes through the centre, as faces are
    offsets = np.array([(0.0,) * dimension, *product(steps, repeat=dimension)])
    kernel = 1 - (offsets**2).sum(axis=1)
    return offsets[kernel > 0], kernel[kernel > 0]
