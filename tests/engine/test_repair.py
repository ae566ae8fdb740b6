"""A shape that gmsh rejects is repaired, and its mesh still knows the faces that were given."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from tests.engine.geometry.shapes import Z, box, cylinder
from tests.engine.test_clearances import meshed


def test_a_hole_whose_wall_runs_through_the_tip_of_a_cone():
    mark, hole = Part.makeCone(0, 5, 3, Vector(0, 0, 17)), cylinder(1, 50, (1, 0, 0))
    shape = box(40, 40, 20, (-20, -20, 0)).cut(mark).cut(hole.rotated(Vector(), Vector(*Z), 90))
    mesh = meshed(shape)
    weights = mesh.boundary[1].weights.reshape(len(mesh.facet_cells), -1).sum(1)
    areas = np.bincount(mesh.facet_origins, weights)[1:]
    assert areas == pytest.approx([face.Area for face in shape.Faces], rel=0.01)
