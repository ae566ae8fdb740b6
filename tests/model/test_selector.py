import pytest
from hypothesis import given
from hypothesis import strategies as st

from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.selector import Extreme, Numbered, Plane, Rest, parse_selector, split_selectors

SCRAPS = [*"xyzX0129.,;=- \t", "Face", "edge", "min", "max", "rest", "mm", "in", "²", "٣"]


@pytest.mark.parametrize(
    ("text", "selector"),
    [
        ("Face3", Numbered("Face", 3)),
        (" FACE 12 ", Numbered("Face", 12)),
        ("edge2", Numbered("Edge", 2)),
        ("x=0", Plane(0, 0.0)),
        ("Y = -1,5", Plane(1, -1.5)),
        ("z=2 in", Plane(2, 50.8)),
        ("xmin", Extreme(0, "min")),
        ("Z_Max", Extreme(2, "max")),
        ("Rest", Rest()),
    ],
)
def test_reads(text, selector):
    assert parse_selector(text) == selector


@pytest.mark.parametrize(
    "text", ["", "Face0", "Face-1", "Face", "?Face7", "Wire1", "w=0", "x=", "x=3 kg", "3"]
)
def test_refuses(text):
    with pytest.raises(InputError):
        parse_selector(text)


def test_a_list_keeps_its_decimal_commas():
    assert split_selectors("Face1, x=1,5,ymax;Face2") == ("Face1", "x=1,5", "ymax", "Face2")


def test_a_list_of_bare_numbers_is_not_misread():
    with pytest.raises(InputError, match="Face1,2"):
        split_selectors("Face1,2")


@given(
    st.lists(st.tuples(st.sampled_from("xyzXYZ"), st.floats(-1e6, 1e6)), min_size=1), st.sampled_from(".,")
)
def test_random_planes_are_read_back(planes, point):
    text = ",".join(f"{axis}={offset:.9f}".replace(".", point) for axis, offset in planes)
    expected = [Plane("xyz".index(axis.lower()), float(f"{offset:.9f}")) for axis, offset in planes]
    assert list(map(parse_selector, split_selectors(text))) == expected


@given(st.lists(st.sampled_from(SCRAPS), max_size=6).map("".join) | st.text())
def test_fuzz_gives_selectors_or_a_refusal(text):
    try:
        selectors = split_selectors(text)
    except InputError as error:
        assert str(error).endswith(".")
    else:
        assert split_selectors(";".join(selectors)) == selectors
