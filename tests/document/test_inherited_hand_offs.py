"""What a hand-off keeps of the user's own analysis, and the check of its linear stand-in."""

import subprocess
from pathlib import Path

import pytest

from benchmarks.calculix import compute_mesh, mesh_of, write_deck
from DefeatureWorkbench.document.fem import calculix
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.inheriting import calculix_in, laws_in, settings_of
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.parts.references import referenced
from tests.document.fem_examples import build_example
from tests.document.fem_parts import add, at, clamped
from tests.document.handing import by_calculix, simplified_for, stacked


@pytest.fixture
def handed(engine):
    def run(analysis, size, solid=None):
        part = analysis_part(analysis)
        problem = read_problem([analysis], part, as_linear=True)
        return simplified_for(engine, part, problem, [analysis], size, solid)

    return run


def accepted_deck(analysis, folder):
    """FEM's input for CalculiX, which has read it without a fault. It is told to solve nothing."""
    compute_mesh(mesh_of(analysis))
    deck = Path(write_deck(analysis, str(folder)).inp_file_name).read_text()
    lines = deck.splitlines()
    step = next(n for n, line in enumerate(lines) if line.startswith(("*STATIC", "*BUCKLE")))
    lines[step : step + 2] = ["*NO ANALYSIS"]
    (folder / "read.inp").write_text("\n".join(lines))
    log = subprocess.run([calculix.programs()[1], "read"], cwd=folder, capture_output=True, text=True).stdout
    assert "*ERROR" not in log and "STEP" in log
    return deck


def areas(contact):
    return [obj.Shape.getElement(name).Area for obj, name in referenced(contact)]


def test_buckling_is_kept_and_its_preload_is_checked(doc, handed, tmp_path):
    analysis = build_example("ccx_buckling_flexuralbuckling", doc)
    made = handed(analysis, 0.75)
    (solver,), (own,) = calculix_in(made.analyses[0]), calculix_in(analysis)
    assert settings_of(solver) == settings_of(own) and any("stand-in" in note for note in made.notes)
    assert "*BUCKLE\n10" in accepted_deck(made.analyses[0], tmp_path)
    assert by_calculix(made) == pytest.approx(21 * 8 / 210e3 / 1.5, rel=0.02)
    assert own.AnalysisType == "buckling"


def test_a_nonlinear_material_is_kept_and_is_elastic_in_the_check(doc, handed, tmp_path):
    analysis = build_example("material_nl_platewithhole", doc)
    made = handed(analysis, 60)
    deck = accepted_deck(made.analyses[0], tmp_path)
    assert "NLGEOM" in deck and "*PLASTIC\n240.0, 0.0\n270.0, 0.025" in deck
    (check,) = calculix.checks(made.solid, calculix.programs(), lambda progress: None)
    assert check.difference == pytest.approx(0, abs=0.01)
    assert len(laws_in(analysis)) == 1


def test_an_open_contact_is_kept_on_its_faces(doc, handed, tmp_path):
    analysis = build_example("constraint_contact_solid_solid", doc)
    made = handed(analysis, 60)
    (contact,), (own,) = (members(each, "ConstraintContact") for each in (made.analyses[0], analysis))
    assert made.warnings == [] and contact.Slope == own.Slope
    assert areas(contact) == pytest.approx(areas(own))
    assert "*CONTACT PAIR" in accepted_deck(made.analyses[0], tmp_path)


def pressed_bars(doc, joint):
    part = stacked(doc, glued=False, width=14)
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (-1000, 0, 0))
    add(analysis, joint, References=[(part, tuple(reversed(at(part, x=30))))])
    doc.recompute()
    return analysis


def test_a_closed_contact_is_between_solids_of_their_own_and_is_bonded_in_the_check(doc, handed, tmp_path):
    made = handed(pressed_bars(doc, "ConstraintContact"), 5)
    (contact,) = members(made.analyses[0], "ConstraintContact")
    assert made.warnings == [] and len(made.solid.Shape.Faces) == 12
    assert areas(contact) == pytest.approx([100, 196])
    assert "*CONTACT PAIR" in accepted_deck(made.analyses[0], tmp_path)
    (check,) = calculix.checks(made.solid, calculix.programs(), lambda progress: None)
    assert check.difference == pytest.approx(0, abs=0.01)


def test_tied_solids_are_glued(doc, handed):
    made = handed(pressed_bars(doc, "ConstraintTie"), 5)
    assert any("share their faces" in note for note in made.notes)
    assert len(made.solid.Shape.Solids) == 2 and not members(made.analyses[0], "ConstraintTie")
    (check,) = calculix.checks(made.solid, calculix.programs(), lambda progress: None)
    assert check.difference == pytest.approx(0, abs=0.01)


def test_an_update_takes_what_has_changed_in_the_users_solver_and_keeps_what_has_in_its_own(doc, handed):
    analysis = pressed_bars(doc, "ConstraintContact")
    own = add(analysis, "SolverCalculiXCcxTools", MatrixSolverType="spooles")
    first = handed(analysis, 5)
    (solver,) = calculix_in(first.analyses[0])
    solver.MatrixSolverType, own.OutputFrequency = "iterativecholesky", 7
    again = handed(analysis, 5, first.solid)
    assert again.solid == first.solid and calculix_in(again.analyses[0]) == [solver]
    assert (solver.MatrixSolverType, solver.OutputFrequency) == ("iterativecholesky", 7)
    assert len(members(again.analyses[0], "ConstraintContact")) == 1
