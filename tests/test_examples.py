"""The examples for heat and flow show what the manual says of them. The bracket is a reference case."""

import pytest

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.parts.files import opened


@pytest.mark.parametrize(
    ("name", "physics", "mesh_size", "important", "count"),
    [("heat_sink", "heat", 5, "ClampHoles", 7), ("duct", "stokes", 1.6, "Pins", 4)],
)
def test_two_features_matter_and_the_others_do_not(root, name, physics, mesh_size, important, count):
    with opened(root / "resources" / "examples" / f"{name}.FCStd") as doc:
        result = dw.Study.create(doc.Body).estimate(mesh_size=mesh_size)
    assert (result.physics, len(result.features)) == (physics, count)
    above = [each.group for each in result.features if each.error.value > 0.05 * result.energy_norm]
    assert above == [important] * 2
    assert {each.state for each in result.features} == {"removed"}
