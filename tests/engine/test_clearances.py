"""Meshes of shapes with a gap that is narrower than a facet strays from its face."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.engine.fem.element import FINE
from DefeatureWorkbench.engine.geometry.domain import Domain
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.meshing.clearances import mesh_faces_apart
from DefeatureWorkbench.engine.meshing.frame import Frame
from DefeatureWorkbench.engine.meshing.library import Unmeshed, empty_model, import_brep
from DefeatureWorkbench.engine.meshing.mesher import mesh_domain
from DefeatureWorkbench.engine.meshing.sizing import Sizing
from DefeatureWorkbench.engine.meshing.wedges import open_wedges
from DefeatureWorkbench.model.errors import ComputationError
from tests.engine.geometry.shapes import Z, box, cylinder


def meshed(shape):
    domain = Domain(read_brep(shape.exportBrepToString()), tuple(range(1, len(shape.Faces) + 1)))
    return mesh_domain(domain, Frame(np.zeros(3), np.eye(3)), Sizing(8)).mesh()[0]


def test_a_pin_in_a_bore_with_a_narrow_clearance():
    pin = cylinder(9.9, 14, (15, 15, 2)).rotated(Vector(15, 15, 0), Vector(*Z), 15)
    shape = box(30, 30, 12).cut(cylinder(10, 10, (15, 15, 2))).fuse(pin).removeSplitter()
    mesh = meshed(shape)
    areas = np.bincount(
        mesh.facet_origins, mesh.boundary[1].weights.reshape(len(mesh.facet_cells), -1).sum(1)
    )
    # Not the gap's floor, which is so narrow that its cells' edges are straightened.
    wide = {number: face.Area for number, face in enumerate(shape.Faces, 1) if face.Area > 100}
    assert len(wide) == len(shape.Faces) - 1
    assert areas[list(wide)] == pytest.approx(list(wide.values()), rel=1e-3)
    assert len(mesh.corners) < 5000


def test_faces_that_do_cross_are_not_refined_without_end():
    crossing = Part.Solid(Part.makeCompound([box(30, 30, 12).Shells[0], box(9, 9, 9, (5, 5, 7)).Shells[0]]))
    with pytest.raises(ComputationError, match="gmsh cannot mesh"):
        meshed(crossing)


def test_a_wedge_between_tangent_cones_is_refined_until_it_meshes():
    wedge = Part.makeCone(10, 14, 20).cut(Part.makeCone(9, 13, 20, Vector(1, 0, 0))).common(box())
    assert meshed(wedge).boundary[1].weights.sum() == pytest.approx(wedge.Area, rel=0.01)


def test_a_fillet_that_tapers_to_a_point_does_not_get_one_facet_for_its_two_faces():
    tip, left, right, foot, top = map(Vector, [(0, 0, 0), (30, 3, 0), (30, -3, 0), (60, 0, 0), (60, 0, 1)])
    wall = Part.makeRuledSurface(Part.makeLine(tip, left), Part.makeLine(right, top))
    flats = ([tip, left, foot, right], [left, top, foot], [right, foot, top])
    shell = Part.Shell([wall, *(Part.Face(Part.makePolygon(corners, True)) for corners in flats)])
    shell.sewShape()
    taper = Part.Solid(shell)
    taper.fix(1e-7, 1e-7, 1e-7)
    mesh = meshed(taper)
    assert mesh.boundary[1].weights.sum() == pytest.approx(taper.Area, rel=0.01)
    assert mesh.interior(FINE)[1].sum() == pytest.approx(180 / 4, rel=0.01)


def test_refining_is_given_up_where_it_only_multiplies_the_crossings():
    arc = Part.Arc(Vector(30, 10, 0), Vector(10, -2, 0), Vector()).toShape()
    neighbours = Part.Wire([arc, Part.makeLine((0, 0, 0), (30, 0, 0))]).extrude(Vector(0, 0, 30))
    with empty_model({"MeshSizeMax": 5}):
        import_brep(neighbours.exportBrepToString())
        mesh_faces_apart()
        with pytest.raises(Unmeshed, match="keep passing through"):
            open_wedges()
