"""The settings that a hand-off gives to FEM's mesh."""

import pytest
from FreeCAD import Vector

from DefeatureWorkbench.engine.geometry.domain import Domain, Imprinted
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.handover.fineness import Wishes
from DefeatureWorkbench.engine.handover.mesh import mesh_advice
from tests.engine.geometry.shapes import Z, cylinder


@pytest.mark.parametrize(("wall", "is_straight"), [(3, False), (0.5, True)])
def test_a_tube_gets_straight_cells_if_its_curved_ones_are_past_mending(wall, is_straight):
    """In the thin one, half of them are inside out. gmsh's optimiser would stall on that."""
    bore = cylinder(20 - wall, 200).rotated(Vector(), Vector(*Z), 15)
    tube = read_brep(cylinder(20, 200).cut(bore).exportBrepToString())
    imprinted = Imprinted(Domain(tube, (1, 2, 3, 4)), (0, 0, 0, 0), 3)
    _, advice = mesh_advice(imprinted, Wishes(size=8, walls={}, fineness=1, pushed=()))
    assert advice.nodes and advice.is_straight == is_straight
