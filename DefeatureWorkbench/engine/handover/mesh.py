"""Settings for FEM's mesh that resolve the features, and keep it small enough to solve.

No formula foresees how many cells FEM's settings give, so they are tried in gmsh.
"""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import gmsh

from ...model.handover import MeshAdvice
from ..geometry.domain import Imprinted
from ..geometry.shapes.brep import write_brep
from ..meshing.library import CELL_TYPES, Unmeshed, empty_model, import_brep, raise_logged_error
from ..meshing.mesher import OPTIONS
from ..meshing.rods import least_cell
from ..meshing.unknowns import expected_unknowns
from .fineness import Wishes, with_fences

MOST_NODES = 100_000  # which CalculiX still solves in minutes, on a laptop
MOST_GROWTH = 3  # over the nodes of an even mesh, if that is more
FIRST_COARSENING = 3.0
GROWTH = 2.6  # the power of the fineness by which the nodes grow, at worst
LEAST_STEP = 1.2  # in the coarsening, from one trial to the next
FEW_NODES = 10_000  # in the first trial: the finest mesh is then small enough without fences
FENCED_GAIN = 0.9  # the share of the nodes that fences may leave, to be worth their faces
POOR_JACOBIAN = 0.1  # scaled. gmsh's optimiser works on the curved cells below it
MOST_POOR_CELLS = 100  # around more, it works on most of the mesh at once
MOST_OPTIMISED = 10_000  # cells that it may so work on: 50,000 take it over ten minutes
ALGORITHMS = {"Automatic": 2, "Frontal": 6, "Delaunay": 5}  # for faces: FEM's names, and gmsh's numbers
HXT = 10
AS_IN_FEM = {
    "MeshSizeFromCurvature": 12,
    "MeshSizeExtendFromBoundary": True,
    "LcIntegrationPrecision": 1e-9,
    "MinimumCirclePoints": 7,
    "MinimumCurvePoints": 3,
}


def mesh_advice(imprinted: Imprinted, wishes: Wishes) -> tuple[Imprinted, MeshAdvice]:
    """The shape, with fences if it needs them, and the finest settings that keep its mesh in bounds."""
    if imprinted.dimension == 2 or not wishes.fine_faces(imprinted):
        return imprinted, _finest(imprinted, wishes, _tried(imprinted, wishes, 1))
    # From coarse to fine, so that no trial takes long.
    advice = _tried(imprinted, wishes, FIRST_COARSENING)
    if (
        advice.nodes
        and advice.nodes > FEW_NODES
        and (divided := with_fences(imprinted, wishes)) is not imprinted
    ):
        other = _tried(divided, wishes, FIRST_COARSENING)
        if other.nodes and other.nodes < FENCED_GAIN * advice.nodes:
            imprinted, advice = divided, other
    return imprinted, _finest(imprinted, wishes, advice)


def _finest(imprinted: Imprinted, wishes: Wishes, advice: MeshAdvice) -> MeshAdvice:
    """From a first trial, in steps that cannot overshoot by much."""
    even = expected_unknowns(imprinted.domain.shape, imprinted.dimension, 1, wishes.size)
    most = max(MOST_NODES, MOST_GROWTH * even)
    while advice.nodes and advice.nodes > most and advice.smallest < wishes.size:
        advice = _tried(imprinted, wishes, advice.coarsening * max(LEAST_STEP, (advice.nodes / most) ** 0.5))
    while advice.coarsening > 1:
        step = (most / advice.nodes) ** (1 / GROWTH) if advice.nodes else FIRST_COARSENING
        if step < min(LEAST_STEP, advice.coarsening):
            break
        finer = _tried(imprinted, wishes, max(advice.coarsening / step, 1))
        if advice.nodes and not (finer.nodes and finer.nodes <= LEAST_STEP * most):
            break
        advice = finer
    return _sound(imprinted, advice)


def _tried(imprinted: Imprinted, wishes: Wishes, coarsening: float) -> MeshAdvice:
    """The settings with the first of gmsh's algorithms that succeeds, and their number of nodes."""
    size, wanted = wishes.size, wishes.fine_faces(imprinted)
    smallest = min(_rounded(coarsening * min([size / 8, *(each.size for each in wanted)])), size)
    smallest = (
        _rounded(least_cell(imprinted.domain.shape, smallest)) if imprinted.dimension == 3 else smallest
    )
    sized = (replace(each, size=_rounded(coarsening * each.size)) for each in wanted)
    fine = sorted((each for each in sized if each.size < size), key=lambda each: -each.size)
    advice = MeshAdvice(size, smallest, tuple(fine), coarsening)
    for algorithm in ALGORITHMS:
        chosen = replace(advice, algorithm=algorithm)
        with contextlib.suppress(Unmeshed), _meshed(imprinted, chosen):
            return replace(chosen, nodes=_nodes(imprinted.dimension))
    return advice  # FEM's gmsh may be another version, and will say so itself


def _rounded(size: float) -> float:
    """So that alike features share a region, and a user reads a plain number."""
    return float(f"{size:.2g}")


def _sound(imprinted: Imprinted, advice: MeshAdvice) -> MeshAdvice:
    """With algorithms whose curved cells are valid, or else with straight ones: CalculiX needs that.

    HXT comes first, unless it needs far more cells. FEM runs gmsh in threads, so its meshes vary, and one
    in fifty of Delaunay's had a flat cell in a part of thin plates.
    """
    if advice.nodes is None:
        return advice
    choices = [replace(advice, algorithm=each) for each in dict.fromkeys([advice.algorithm, *ALGORITHMS])]
    for choice in [replace(advice, by_hxt=True)] * (imprinted.dimension == 3) + choices:
        with contextlib.suppress(Unmeshed), _meshed(imprinted, choice):
            nodes = _nodes(imprinted.dimension)
            if choice.by_hxt and nodes > LEAST_STEP * max(advice.nodes, FEW_NODES):
                continue
            if _curves_soundly(imprinted.dimension):
                return replace(choice, nodes=nodes)
    return replace(advice, is_straight=True)


def _curves_soundly(dimension: int) -> bool:
    """Whether gmsh's mesh has valid cells of the second order, once FEM has optimised them in good time."""
    gmsh.model.mesh.setOrder(2)
    cells = gmsh.model.mesh.getElementsByType(CELL_TYPES[dimension])[0]
    jacobians = gmsh.model.mesh.getElementQualities(cells, "minSJ")
    would_stall = len(cells) > MOST_OPTIMISED and (jacobians < POOR_JACOBIAN).sum() > MOST_POOR_CELLS
    if would_stall or not len(cells):
        return False
    if jacobians.min() <= 0:
        gmsh.model.mesh.optimize("HighOrder")
        jacobians = gmsh.model.mesh.getElementQualities(cells, "minSJ")
    return bool(jacobians.min() > 0)


def _nodes(dimension: int) -> int:
    """How many gmsh's mesh would have in the second order."""
    triangles, tetrahedra = (len(gmsh.model.mesh.getElementsByType(kind)[0]) for kind in (2, 4))
    if dimension == 3 and not tetrahedra:
        raise Unmeshed("it leaves the solid empty")
    # Each edge has a node too, and Euler's formula counts the edges.
    corners = len(gmsh.model.mesh.getNodes(returnParametricCoord=False)[0])
    return 2 * corners + (tetrahedra + triangles // 2 if dimension == 3 else triangles)


@contextlib.contextmanager
def _meshed(imprinted: Imprinted, advice: MeshAdvice) -> Iterator[None]:
    """gmsh, with the straight cells that FEM's settings give."""
    options = {
        "Algorithm": ALGORITHMS[advice.algorithm],
        "Algorithm3D": HXT if advice.by_hxt else OPTIONS["Algorithm3D"],
        "MeshSizeMax": advice.largest,
        "MeshSizeMin": advice.smallest,
    }
    with empty_model(AS_IN_FEM | options):
        import_brep(write_brep(imprinted.domain.shape))
        for each in advice.fine:
            faces = [(imprinted.dimension - 1, face) for face in each.faces]
            gmsh.model.mesh.setSize(gmsh.model.getBoundary(faces, False, False, True), each.size)
        gmsh.model.mesh.generate(imprinted.dimension)
        raise_logged_error()
        yield
