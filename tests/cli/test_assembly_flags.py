"""From the command line to the job, for a part of two solids."""

import shlex

import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.cli import flags
from DefeatureWorkbench.cli.arguments import parse, shared_flags
from DefeatureWorkbench.cli.invocation import read_invocation
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.parts.choosing import add_shape
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import clamped

TWO = "--bonded --fix xmin --material S235JR --material Cap:aluminium"


@pytest.fixture
def post(doc):
    compound = doc.addObject("Part::Compound", "Post")
    compound.Links = [
        add_shape(doc, Part.makeBox(10, 10, 10, Vector(x)), label) for label, x in (("Foot", 0), ("Cap", 10))
    ]
    doc.recompute()
    return compound


@pytest.fixture
def job_of(post):
    def read(line):
        args = parse(["estimate", "post.FCStd", *shlex.split(line)])
        flags.check(args)
        return read_invocation(post.Document, args, args.command, None).job

    return read


def test_solids_have_their_own_materials_and_loads(job_of):
    job = job_of(f"{TWO} --warming cap:-40K --spin 50Hz@0,0,1 --yield-strength Solid2:150")
    _, spin, warming = job.problem.cases[0].conditions
    assert (job.part.bonded, job.part.solid_labels) == (True, ("Foot", "Cap"))
    assert (spin.on, spin.value) == ((), (3000, 0, 0, 1, 0, 0, 0))
    assert (warming.on, warming.change) == (("Solid2",), -40)
    foot, cap = map(job.problem.material_of, (1, 2))
    assert (foot.young, foot.yield_strength) == pytest.approx((210_000, 235))
    assert (cap.young, cap.yield_strength) == pytest.approx((70_000, 150))
    assert job.problem.warnings == ()


def test_a_material_that_no_solid_has_is_not_in_the_problem(job_of):
    problem = job_of("--bonded --fix xmin --material water --material Foot,Cap:steel").problem
    assert ([each.name for each in problem.materials], problem.assignments) == (["Steel-Generic"], ())


def test_one_yield_strength_for_two_materials_is_pointed_out(job_of):
    problem = job_of(f"{TWO} --yield-strength 100").problem
    assert [each.yield_strength for each in problem.materials] == [100, 100]
    assert "holds for 2 materials" in problem.warnings[0]


def test_a_solid_that_gets_another_material_gets_its_weight(job_of, post):
    add_own_weight(clamped(post))
    (case,) = job_of("--bonded --material Cap:aluminium").problem.cases
    assert (case.source, case.gravity) == ((), pytest.approx((0, 0, -9806.65)))


def test_a_setup_file_may_bond(job_of, tmp_path):
    (tmp_path / "post.toml").write_text('bonded = true\nmaterial = "steel"\ngravity = [0, 0, -10]')
    job = job_of(f"--setup '{tmp_path / 'post.toml'}' --fix xmin --material Cap:aluminium")
    assert (job.part.bonded, job.problem.cases[0].gravity) == (True, (0, 0, -10))


def test_a_batch_passes_them_on():
    line = shlex.split(f"{TWO} --as-linear --warming -40K")
    passed = shared_flags(parse(["batch", "parts", *line]))
    assert vars(parse(["estimate", "a", *passed])) | {"argv": 0} == vars(parse(["estimate", "a", *line])) | {
        "argv": 0
    }


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--material steel --fix xmin", "2 solids.*--bonded.*--solid"),
        ("--bonded --solid 1", "Give one of the two"),
        ("--bonded --fix xmin --material Cap:steel", r"no material for Solid1 \(Foot\)"),
        (f"{TWO} --material Cup:steel", "no solid 'Cup'.*Did you mean 'Cap'"),
        (f"{TWO} --material Cap:water", "no Young's modulus"),
        (f"{TWO} --warming Face1:5", "no solid 'Face1'"),
        (f"{TWO} --safety-factor 2", "--yield-strength Solid2:235MPa"),
    ],
)
def test_refuses(job_of, line, message):
    with pytest.raises(InputError, match=message):
        job_of(line)
