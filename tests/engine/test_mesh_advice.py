"""The settings that a hand-off gives to FEM's mesh."""

import pytest
from FreeCAD import Vector

from DefeatureWorkbench.engine.geometry.domain import Domain, Imprinted
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.handover.fineness import Wishes
from DefeatureWorkbench.engine.handover.mesh import mesh_advice
from tests.engine.geometry.shapes import Z, cylinder


@pytest.mark.parametrize(("most", "is_straight"), [(10_000, False), (300, True)])
def test_a_thin_tube_gets_straight_cells_if_it_has_too_many_to_mend(monkeypatch, most, is_straight):
    """Half of the curved ones are inside out, until gmsh's optimiser has worked on them."""
    monkeypatch.setattr("DefeatureWorkbench.engine.handover.mesh.MOST_OPTIMISED", most)
    bore = cylinder(19.5, 32).rotated(Vector(), Vector(*Z), 15)
    tube = read_brep(cylinder(20, 32).cut(bore).exportBrepToString())
    imprinted = Imprinted(Domain(tube, (1, 2, 3, 4)), (0, 0, 0, 0), 3)
    _, advice = mesh_advice(imprinted, Wishes(size=8, walls={}, fineness=1, pushed=()))
    assert advice.nodes and advice.is_straight == is_straight
