"""From the command line to the job, with no solve."""

import shlex

import pytest

from DefeatureWorkbench.cli import flags
from DefeatureWorkbench.cli.arguments import parse
from DefeatureWorkbench.cli.invocation import read_invocation
from DefeatureWorkbench.cli.outputs import check_outputs
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.parts.files import opened
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.job import Settings
from DefeatureWorkbench.model.problem import Goal
from tests.bars import drilled_bar, plain_bar
from tests.document.fem_parts import add_part, at, clamped

HEAT = 'physics = "heat"\nmaterial = {conductivity = 1}\nboundary = [{on = "xmin", temperature = 300}]'


@pytest.fixture
def job_of(bar, monkeypatch):
    monkeypatch.chdir(bar.parent)
    bar.with_name("heat.toml").write_text(HEAT)
    bar.with_name("link.step").symlink_to(bar)

    def read(line, part="bar.step"):
        args = parse(["estimate", str(part), *shlex.split(line)])
        flags.check(args)
        check_outputs(args)
        with opened(args.part) as doc:
            return read_invocation(doc, args, args.command, None).job

    return read


def test_flags_make_a_whole_problem(job_of):
    job = job_of(
        "--material Aluminium --fix face1,y=0 --force 'Face6:0;-1,5;1 kN' --pressure 'zmax:2 bar' "
        "--goal xmax:0,0,1 --tolerance 2% --mesh-size 0,25in --criterion SHARP --theta 0.9 --pick Face7"
    )
    assert [(each.kind, each.on, each.value) for each in job.problem.cases[0].conditions] == [
        ("displacement", ("face1", "y=0"), (0, 0, 0)),
        ("force", ("Face6",), (0, -1.5, 1000)),
        ("pressure", ("zmax",), (0.2,)),
    ]
    assert job.problem.material.young == pytest.approx(70_000, rel=0.05)
    assert job.problem.goal == Goal(("xmax",), (0, 0, 1))
    assert job.settings == Settings(tolerance=0.02, mesh_size=6.35, theta=0.9)
    assert job.part.picked == ((7,),)


@pytest.mark.parametrize(
    ("typed", "name"), [("Safety-Factor", "safety_factor"), ("deflection", "displacement")]
)
def test_an_answer_to_judge_by_and_a_yield_strength(job_of, typed, name):
    job = job_of(f"--material S235JR --fix xmin --by {typed} --yield-strength 0.3GPa --safety-factor 2")
    assert (job.settings.by, job.problem.material.yield_strength) == (name, 300)


def test_values_may_be_left_out(job_of):
    job = job_of("--material steel --fix Edge1 --rigid 'Face6:1,2,3@@50 Nm,0,0' --spring zmin:1kN/mm")
    assert [(each.on, each.value) for each in job.problem.cases[0].conditions] == [
        (("Edge1",), (0, 0, 0)),
        (("Face6",), (1, 2, 3, 0, 0, 0, 50_000, 0, 0, *[None] * 6)),
        (("zmin",), (1000, 0)),
    ]


def test_a_temperature_beside_a_support_is_thermal_stress(job_of):
    job = job_of("--material steel --setup heat.toml --fix xmin --stress-free -10C")
    assert job.problem.physics == "thermal_stress"
    assert job.problem.cases[0].conditions[-1].temperature == pytest.approx(263.15)
    assert job.problem.warnings == ()
    bare = job_of("--material steel --setup heat.toml --fix xmin --stress-free 20")
    assert "If you meant Celsius, write 20C" in bare.problem.warnings[0]


def test_a_flow_has_ports_plugs_and_walls(job_of):
    job = job_of("--material water --inlet Face3:1cm/s --outlet Face5 --plug Face1,Face2")
    assert (job.problem.physics, job.part.ports, job.part.plugs) == ("stokes", (3, 5), (1, 2))
    assert [each.kind for each in job.problem.cases[0].conditions] == ["velocity", "inflow", "traction"]


@pytest.mark.parametrize("far_end", ["--outlet Face5", "--ports Face5 --pressure Face5:0"])
def test_a_pressure_can_drive_a_flow(job_of, far_end):
    job = job_of(f"--material water --pressure Face3:50Pa {far_end}")
    assert (job.problem.physics, set(job.part.ports)) == ("stokes", {3, 5})
    assert [each.kind for each in job.problem.cases[0].conditions][:2] == ["velocity", "pressure"]


def test_an_analysis_that_is_older_than_the_last_cut(doc):
    box, tool = add_part(doc, plain_bar(), "Box"), add_part(doc, plain_bar().cut(drilled_bar()), "Tool")
    add_force(clamped(box), box, at(box, x=20), (1, 0, 0))
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = box, tool
    doc.recompute()
    guessed, named = (
        read_invocation(doc, parse(["estimate", "bar.FCStd", *more]), "estimate", None)
        for more in ([], ["--object", "Cut"])
    )
    assert "study of 'Box', which the analysis refers to, and not of 'Cut'" in guessed.warnings[0]
    assert (named.part_obj, named.analyses, named.warnings) == (cut, guessed.analyses, ())


def test_flags_replace_the_loads_of_an_analysis_and_keep_its_material(job_of, reference):
    own, given = (
        job_of(line, reference / "angle.FCStd").problem for line in ("", "--fix xmin --pressure xmax:1")
    )
    assert given.material == own.material
    assert [each.on for each in given.cases[0].conditions] == [("xmin",), ("xmax",)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "has no FEM analysis.*--material steel --fix"),
        ("--fix xmin", "no material"),
        ("--fix xmin --material stel", "Did you mean Steel"),
        ("--fix xmin --material water", "no Young's modulus"),
        ("--fix top", "does not name faces"),
        ("--force Face1", "value is missing"),
        ("--force Face1:0,0,1,5", "three components"),
        ("--force Face1:0,0,1kg", "not a force"),
        ("--tolerance 5", "0.05 means 5 %"),
        ("--tolerance nan", "not a plain number"),
        ("--theta 0", "above 0"),
        ("--mesh-size -1", "above 0"),
        ("--tolerence 0.1", "Did you mean '--tolerance'"),
        ("--criterion best", "invalid choice"),
        ("--setup heat.toml --inlet Face1:1", "the setup file is for heat"),
        ("--setup heat.toml --fix xmin", "thermal stress.*--stress-free"),
        ("--by weight", "no answer 'weight' to judge by"),
        ("--safety-factor 0", "above 0"),
        ("--safety-factor 2 --criterion paper", "Leave out --criterion"),
        ("--safety-factor 2 --setup heat.toml", "heat gives none"),
        ("--safety-factor 2 --material steel --fix xmin", "no yield strength.*--yield-strength"),
        ("--by safety-factor --material steel --fix xmin", "no yield strength"),
        ("--yield-strength 235 --setup heat.toml", "heat gives none"),
        ("--yield-strength 3kg", "not a stress"),
        ("--pick Edge3", "--pick.*Name each face"),
        ("--inlet Vertex1:1", "ports.*Name each face"),
        ("--plug xmin", "--plug.*Name each face"),
        ("--setup absent.toml", "does not exist"),
        ("--inlet Face1:1 --fix xmin", "Use one kind"),
        ("--ports Face1,Face2 --fix xmin --material steel", "Use one kind"),
        ("--flux xmin:1 --pressure xmax:1 --material steel", "thermal stress.*--stress-free 20C"),
        ("--flux xmin:1 --warming 5", "--warming is for a solid; --flux is for heat conduction. Give either"),
        ("--spin 3000", "A value is missing. Write 3000rpm@0,0,1"),
        ("--spring xmin:1@2@3", r"too many values. Write FACES:NORMAL\[@TANGENTIAL\]"),
        ("--material steel --spin Solid2:1@0,0,1", "only Solid1"),
        ("--convection rest:1", "A value is missing. Write Face3:10W/m\\^2/K@293K"),
        ("--temperature xmin:free", "not a temperature"),
        ("--temperature xmin:300 --material steel --physics stokes", "the loads are for heat"),
        ("--pick Face7 --simplified link.step", "leave out --pick"),
        ("--output bar.step", "is an input.*--overwrite"),
        ("--output link.step", "is an input"),
        ("--output caf\udce9.step", "not in UTF-8"),
        ("--output bar.stl", "wrong extension"),
        ("--csv absent/table.csv", "does not exist"),
    ],
)
def test_refuses(job_of, line, message):
    with pytest.raises(InputError, match=message):
        job_of(line)
