"""What is not one valid solid: it is mended, and the user is told, or it is refused with the cure."""

import re

import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.document.parts.files import shape_of
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep, write_brep
from DefeatureWorkbench.engine.geometry.shapes.validity import is_valid
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.part import Step
from tests.engine.geometry.shapes import X, box, built, cylinder, face_at, features_of, kinds_of, layout_of


def drilled():
    return box().cut(cylinder(3, 30, (50, 30, 0))).Solids[0]


@pytest.mark.parametrize(
    ("spoil", "word"),
    [
        (lambda solid: solid.Shells[0], "sewn"),
        (lambda solid: Part.Compound([face.copy() for face in solid.Faces[::-1]]), "sewn"),
        (lambda solid: solid.reversed(), "healed"),
        (lambda solid: Part.Solid(Part.Shell([solid.Faces[0].reversed(), *solid.Faces[1:]])), "healed"),
    ],
)
def test_a_mended_part_keeps_the_face_numbers_that_its_user_sees(spoil, word):
    part = spoil(drilled())
    layout = layout_of(part)
    assert word in layout.warnings[0]
    assert features_of(layout)[0].faces == (f"Face{face_at(part, (50, 33, 15))}",)
    assert built(layout).Volume == pytest.approx(box().Volume)
    full = shape_of(write_brep(layout.full))
    for number, (face,) in (layout.part_faces or {}).items():
        assert full.Faces[face - 1].CenterOfMass.isEqual(part.Faces[number - 1].CenterOfMass, 1e-6)


def test_an_arc_that_a_step_file_sends_the_wrong_way_round_is_turned(tmp_path):
    part = box().fuse(cylinder(6, 30, (100, 30, 0))).removeSplitter().cut(cylinder(3, 30, (50, 30, 0)))
    part.exportStep(str(path := tmp_path / "part.step"))
    spoiled = [shape for shape in with_an_arc_flipped(path) if not shape.isValid()]
    layouts = [each for each in map(layout_of, spoiled) if "wrong way round its circle" in each.warnings[0]]
    assert [layout.volume for layout in layouts] == pytest.approx([part.Volume] * 2)
    assert all("hole" in kinds_of(layout) for layout in layouts)


def with_an_arc_flipped(path):
    text = path.read_text()
    for edge in re.finditer(r"(EDGE_CURVE\('',(#\d+),(?!\2,)#\d+,(#\d+),)\.T\.", text):
        if re.search(rf"{edge[3]} = (SURFACE_CURVE[^;]*;\s*#\d+ = )?CIRCLE", text):
            path.write_text(f"{text[: edge.start()]}{edge[1]}.F.{text[edge.end() :]}")
            yield Part.read(str(path))


def grazed():
    """Two holes in its top and bottom overlap by a hair, and their walls do not know of it."""
    top = Part.makePlane(100, 60)
    top.cutHoles(
        [Part.Wire(Part.makeCircle(2.5, Vector(*at), Vector(0, 0, -1))) for at in ((80, 30), (83, 33.98))]
    )
    solid, dent = top.extrude(Vector(0, 0, 30)), cylinder(3, 5, (0, 30, 15), X)
    side = solid.Faces[face_at(solid, (0, 30, 15)) - 1]
    faces = [face for face in solid.Faces if not face.isSame(side)]
    shell = Part.Shell(
        [*faces, *side.cut(dent).Faces, *(f.reversed() for f in dent.Faces if f.CenterOfMass.x > 1)]
    )
    shell.sewShape()
    return Part.Solid(shell)


def test_a_solid_with_two_faulty_faces_is_studied_and_the_features_at_them_stay():
    layout = layout_of(part := grazed())
    bottom, top = sorted(face_at(part, (10, 10, z)) for z in (0, 30))
    assert f"fails the geometry check in Face{bottom}, Face{top}," in layout.warnings[0]
    assert sorted(feature.state for feature in features_of(layout)) == ["kept", "kept", "removed"]
    simplified = shape_of(write_brep(layout.build((), {}).shape))
    assert simplified.Volume == pytest.approx(part.Volume + cylinder(3, 5).Volume)


def test_a_faulty_solid_is_refused_in_an_assembly():
    with pytest.raises(InputError, match="Solid1 is not a valid solid"):
        layout_of(Part.Compound([grazed(), box(at=(0, 60, 0))]), bonded=True)


def test_an_edge_that_lies_loose_in_a_face_is_ignored():
    scratch = Part.makeLine((10, 10, 30), (20, 10, 30))
    (scratched,) = drilled().generalFuse([scratch])[0].Solids
    assert len(scratched.Edges) == len(drilled().Edges) + 1
    layout = layout_of(scratched)
    assert kinds_of(layout) == ["hole"]
    assert len(built(layout).Edges) == 12


@pytest.mark.parametrize("make", [drilled, lambda: drilled().reversed()])
def test_a_sheet_beside_the_solid_is_left_out_with_a_warning(make):
    layout = layout_of(Part.Compound([Part.makePlane(10, 10, Vector(0, 0, 50)), make()]))
    assert "1 loose face beside its solid" in layout.warnings[-1]
    assert kinds_of(layout) == ["hole"]
    assert not any("loose" in warning for warning in layout_of(make()).warnings)


def test_an_open_shell_is_refused_with_the_place_of_the_gap():
    with pytest.raises(InputError, match=r"open along 4 edges, one of them at \(0, "):
        layout_of(Part.Shell(box().Faces[1:]))


def test_several_solids_are_listed():
    with pytest.raises(InputError, match=r"(?s)2 solids.*2: 1 mm\^3, around \(200.5, 0.5, 0.5\)"):
        layout_of(Part.Compound(Part.Compound([box(), box(1, 1, 1, (200, 0, 0))]).Shells))


def test_the_step_that_broke_a_solid_is_named():
    broken = Part.Solid(Part.Shell(box().Faces[1:]))
    steps = (
        Step("Pad", "boss", box().exportBrepToString()),
        Step("Rim", "round", broken.exportBrepToString()),
    )
    with pytest.raises(InputError, match="'Rim' broke it"):
        layout_of(broken, steps=steps)


@pytest.mark.parametrize(("last", "valid"), [((95, 95), True), ((6, 5), False), ((100, 50), False)])
def test_a_face_with_many_holes_is_judged_as_the_kernel_judges_it(last, valid):
    centres = [(5 + 10 * i, 5 + 10 * j) for i in range(9) for j in range(5)] + [last]
    holes = [Part.Wire(Part.makeCircle(2, Vector(*centre), Vector(0, 0, -1))) for centre in centres]
    face = Part.makePlane(100, 100)
    face.cutHoles(holes)
    solid = face.extrude(Vector(0, 0, 5))
    assert is_valid(read_brep(solid.exportBrepToString())) == solid.isValid() == valid


def test_the_users_own_simplification_names_the_features():
    layout = layout_of(drilled().fuse(box(40, 10, 30, (5, 5, 30))), simplified=box().exportBrepToString())
    assert kinds_of(layout) == ["boss", "hole"]
    built(layout, [1])


@pytest.mark.parametrize(
    ("make", "words"),
    [(lambda: box(at=(500, 0, 0)), "does not overlap"), (lambda: box().Faces[0], "two of a kind")],
)
def test_a_simplification_that_cannot_be_one_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        layout_of(drilled(), simplified=make().exportBrepToString())


def test_picked_faces_are_refused_beside_a_simplification():
    with pytest.raises(InputError, match="Clear the picked faces"):
        layout_of(drilled(), simplified=box().exportBrepToString(), picked=((7,),))


def test_the_search_for_features_leaves_the_full_shape_as_it_was():
    """OCCT alters the faces that it works on, and gmsh has rejected a real part for that."""
    bossed = Part.makeBox(30, 20, 10).fuse(Part.makeCylinder(6, 14, Vector(15, 10, 0))).removeSplitter()
    part = bossed.makeFillet(1, [edge for edge in bossed.Edges if edge.Length != 4]).Solids[0]
    layout, before = layout_of(part), write_brep(read_brep(part.exportBrepToString()))
    assert features_of(layout) and write_brep(layout.full) == write_brep(read_brep(before))
