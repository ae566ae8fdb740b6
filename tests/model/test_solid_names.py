import pytest

from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.solids import SolidNames

NAMES = SolidNames(5, ("Plate, top", "Bolt", "Bolt001", "Solid1", "Nut [M8]"))


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("Solid2", (2,)),
        ("solid 3, 2", (3, 2)),
        ("Solid1", (1,)),
        ("plate,  TOP", (1,)),
        ("Bolt", (2,)),
        ("bolt*;nut [m8]", (2, 3, 5)),
    ],
)
def test_reads(text, numbers):
    assert NAMES.listed_in(text) == numbers


@pytest.mark.parametrize("text", ["", "Solid0", "Solid6", "Face2", "Bolt,", "Blot"])
def test_refuses(text):
    with pytest.raises(InputError, match="There is no solid .* Solid1 to Solid5"):
        NAMES.listed_in(text)
