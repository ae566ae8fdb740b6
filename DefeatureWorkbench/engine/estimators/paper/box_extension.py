"""The paper's other extension of positive material: into a box that stands on the same base."""

from dataclasses import replace

import numpy as np

from ....model.errors import ComputationError
from ...analyses.extension import extend_from_rim
from ...analyses.solution import Solution
from ...arrays import Floats, Mask
from ...fem.samples import Samples
from ...geometry.differences.overlay import overlay
from ...geometry.domain import Domain
from ...geometry.origins import NEW, RIM
from ...geometry.shapes.brep import OF_DIMENSION, boundary_pieces, compound, explore
from ...meshing.box import Box, principal_axes
from ...meshing.frame import Frame
from ...meshing.mesher import mesh_domain
from ...meshing.quadrature import Addition, FeatureQuadrature
from ...meshing.sizing import Sizing
from .defects import Defect, lid_flux

BARE = -2  # the origin of the box's own faces, on which no condition falls
CLEARANCE = 0.05  # of the box's size, where it would touch a curved wall and leave cusps
PARALLEL = 1 - 1e-9


def defects_in_box(feature: FeatureQuadrature, addition: Addition, solution: Solution) -> list[Defect] | None:
    """The defects on γ₀,p and γ_r, or None if the base does not lie in the sides of any box."""
    assert feature.body.positive is not None
    base, wall = replace(addition.lid, normals=-addition.lid.normals), addition.wall
    box = _fitted(addition.mesh.points, addition.mesh.boundary[1], _axes(base, wall))
    if not _on_sides(box, base).all():
        return None
    try:
        domain = _imprinted(box, feature.body.positive, feature.frame)
        mesh = mesh_domain(domain, feature.frame, Sizing(feature.cell_size)).mesh()[0]
    except ComputationError:
        return None
    extension = extend_from_rim(mesh, solution)
    defects = [Defect(base, -(lid_flux(addition, solution)[1] + extension.at(base.points).through(base)))]
    if len(inner := wall[~_on_sides(box, wall)]):
        reading = extension.at(inner.points)
        defects.append(
            Defect(inner, solution.loading.natural_flux(inner, reading.values) - reading.through(inner))
        )
    return defects


def _axes(base: Samples, wall: Samples) -> Floats:
    """Along the base's normal, and then along the normal of another flat face if one is square to it."""
    first = base.normals[base.weights.argmax()]
    if len(first) == 2:
        return np.array([first, [-first[1], first[0]]])
    across = [
        samples.normals[square][samples.weights[square].argmax()]
        for samples in (base, wall)
        if (square := np.abs(samples.normals @ first) < 1e-9).any()
    ]
    second = across[0] if across else principal_axes(base.points)[2]
    third = np.cross(first, second) / np.linalg.norm(np.cross(first, second))
    return np.array([first, np.cross(third, first), third])


def _fitted(points: Floats, skin: Samples, axes: Floats) -> Box:
    tight = Box.around(np.concatenate([points, skin.points]), axes)
    flat = _in_side(tight, skin).any(axis=0)
    gap = CLEARANCE * (tight.high - tight.low) * ~flat
    return Box(axes, tight.low - gap[0], tight.high + gap[1])


def _in_side(box: Box, samples: Samples) -> Mask:
    """(n, low and high, d)"""
    gaps = np.abs((samples.points @ box.axes.T)[:, None] - [box.low, box.high])
    facing = (samples.normals @ box.axes.T)[:, None] * [[-1], [1]]
    return (gaps < 1e-6 * (box.high - box.low).max()) & (facing > PARALLEL)


def _on_sides(box: Box, samples: Samples) -> Mask:
    return _in_side(box, samples).any(axis=(1, 2))


def _imprinted(box: Box, positive: Domain, frame: Frame) -> Domain:
    """The box, cut by the material. The base counts as a rim, as in an Addition."""
    solids = explore(positive.shape, OF_DIMENSION[frame.dimension])
    if len(solids) > 1:
        raise ComputationError("The material is in several pieces.")
    found = overlay(solids[0], box.shape(frame), frame.dimension)
    shape = compound(found.lumps)
    faces = [
        found.origins.get(found.pieces.number(piece)) for piece in boundary_pieces(shape, frame.dimension)
    ]
    origins = (positive.origins[face - 1] if face else BARE for face in faces)
    return Domain(shape, tuple(RIM if origin == NEW else origin for origin in origins))
