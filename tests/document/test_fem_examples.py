"""Each of FreeCAD FEM's examples on solids is read. benchmarks/validation/fem_examples.py solves them."""

import pytest

from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem, read_ties
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_examples import build_example, example_names

NOT_LINEAR = {
    "ccx_buckling_flexuralbuckling",
    "constraint_contact_solid_solid",
    "equation_deformation_spring_elmer",
    "material_nl_platewithhole",
}
# What the examples' scripts state, of those that have more than a fixed support, a force and a pressure.
KINDS = {
    "ccx_disc_cyclic_symm_centrif": {"slide", "spin"},
    "ccx_rigid_body": {"rigid"},
    "constraint_centrif": {"spin"},
    "constraint_transform_beam_hinged": {"cylindrical"},
    "constraint_transform_torque": {"cylindrical_force"},
    "equation_deformation_spring_elmer": {"spring"},
    "thermomech_bimetal": {"temperature", "stress_free"},
}
MATERIALS = {
    "constraint_centrif": 2,
    "material_multiple_bendingbeam_fiveboxes": 3,
    "material_multiple_tensionrod_twoboxes": 2,
    "thermomech_bimetal": 2,
}


@pytest.mark.parametrize("name", example_names())
def test_an_example_is_read(doc, name):
    analysis = build_example(name, doc)
    part = analysis_part(analysis)
    assert part == members(analysis, "FemMesh")[0].Shape
    if name in NOT_LINEAR:
        with pytest.raises(InputError, match="--as-linear"):
            read_problem([analysis], part)
    problem = read_problem([analysis], part, as_linear=name in NOT_LINEAR)
    kinds = {each.kind for each in problem.cases[0].conditions} - {"displacement", "force", "pressure"}
    assert (kinds, len(problem.materials)) == (KINDS.get(name, set()), MATERIALS.get(name, 1))
    assert len(read_ties([analysis], part, True)) == (
        name in ("constraint_tie", "constraint_contact_solid_solid")
    )
    assert not problem.warnings or "spring" in kinds
