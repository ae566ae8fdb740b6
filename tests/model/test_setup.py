import re

import pytest

from DefeatureWorkbench.document.fem.materials import library_material
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.limits import MAX_SETUP_BYTES
from DefeatureWorkbench.model.problem import Goal, LoadCase, Material, Problem
from DefeatureWorkbench.model.setup import read_setup
from DefeatureWorkbench.model.solids import SolidNames

CLEAN = """version = 1
physics = "elasticity"  # a 90° bend

[material]
young = "70 GPa"
poisson = 0.3

[[boundary]]
on = ["x=0", "Face3"]
displacement = [0, 0, "free"]

[[boundary]]
on = ["xmax"]
pressure = "1.5 MPa"
"""
HELD = condition_of("boundary 1", "displacement", ("x=0", "Face3"), (0.0, 0.0, None))
PRESSED = condition_of("boundary 2", "pressure", ("xmax",), (1.5,))
PROBLEM = Problem("elasticity", Material(young=70_000, poisson=0.3), (LoadCase("Setup", (HELD, PRESSED)),))


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        path = tmp_path / "плита 板 1.TOML"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_setup(path, solids=SolidNames(2, ("Foot", "Cap")))

    return read_text


UNTIDY = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no-break spaces": CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
    "capitals": CLEAN.upper().replace("X=0", "x=0").replace("FACE", "Face").replace("XMAX", "xmax"),
    "tables in mixed case": CLEAN.replace("[[boundary]]", "[[Boundary]]", 1),
    "curly quotes": re.sub('"(.*?)"', r"“\1”", CLEAN),
    "decimal commas": CLEAN.replace("0.3", '"0,3"').replace("1.5", "1,5"),
    "other units": CLEAN.replace("1.5 MPa", "1500 kPa").replace("70 GPa", "70 000 N/mm²"),
    "one string of faces": CLEAN.replace('["x=0", "Face3"]', '"x=0, Face3"'),
    "no version": CLEAN.replace("version = 1", ""),
}


@pytest.mark.parametrize("variant", UNTIDY)
def test_untidy_files_give_the_clean_problem(read, variant):
    assert read(UNTIDY[variant]) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("poisson", "poison", "material: The key 'poison' is unknown here. Did you mean 'poisson'"),
        ("pressure", "presure", "boundary 2: .*Did you mean 'pressure'"),
        ("[material]", "[materials]", "Did you mean 'material'"),
        ('"elasticity"', '"elastic"', "Did you mean 'elasticity'"),
        ('pressure = "1.5 MPa"', "inflow = 1", "the setup file is for a solid; .*inflow is for a flow"),
        ('pressure = "1.5 MPa"', "flux = 1", "thermal stress.*stress_free"),
        ('pressure = "1.5 MPa"', "warming = 1", r"acts on solids.*\[\[solid"),
        ('pressure = "1.5 MPa"', "remote = {vector = 0}", r"incomplete.*point = \[0,0,50\]"),
        ("version = 1", "spin = {speed = '3 m', axis = 0}", "spin: speed: .*not a speed of rotation"),
        ("version = 1", "bonded = 'yes'", "true or false"),
        ("version = 1", "solid = [{warming = 5}]", "names no solids"),
        ("version = 1", "solid = [{on = 2, material = {young = 1}}]", "of Solid2 .Cap. lacks poisson"),
        ("version = 1", "case = [{solid = [{on = 2, material = {}}]}]", "same materials"),
        ("poisson = 0.3", "poisson = 0.3\nexpansion = 12", "12 um/m/K"),
        ("version = 1", "version = 2", "reads version 1"),
        ("poisson = 0.3", "", "lacks poisson"),
        ("poisson = 0.3", "poisson = 0.3\nPoisson = 0.2", "given twice"),
        ("poisson = 0.3", "poisson = 0.3\ndensity = 7850", '"7850 kg/m\\^3"'),
        ("poisson = 0.3", "poisson = 0.3\nsource = 0", "Move it above"),
        ("0.3", "0.5", "below 0.5"),
        ("0.3", "0,3", "line 6.*decimal comma"),
        ("0.3", "true", "not a plain number"),
        ("0.3", "nan", "not a plain number"),
        ("70 GPa", "-70 GPa", "above 0"),
        ("70 GPa", "70 kg", "not a stress"),
        ("70 GPa", "70*x", "Give one value"),
        ("1.5 MPa", "1,500 MPa", "ambiguous"),
        ('[0, 0, "free"]', "1", "not a vector"),
        ('on = ["xmax"]', "", "names no faces"),
        ('"xmax"', '"top"', "does not name faces"),
        ('pressure = "1.5 MPa"', "", "sets nothing"),
        ("version = 1", "gravity = [0, 0, -9810]", "needs a density"),
        ("version = 1", "#" * MAX_SETUP_BYTES, "the limit is 4 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_refuses(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN.replace(old, new))


def test_cases_share_what_stands_outside_them(read):
    problem = read("""
        physics = "elasticity"
        gravity = [0, 0, "-10 m/s^2"]
        material = {young = 1, poisson = 0, density = "1000 kg/m^3"}
        goal = {on = "xmax", direction = [0, 0, 1]}
        boundary = [{on = "xmin", displacement = 0}]
        [[case]]
        name = "Lift"
        boundary = [{on = "xmax", force = [0, 0, "1 kN"]}]
        [[case]]
        source = ["x", 0, 1]
    """)
    lift, second = problem.cases
    assert [(each.kind, each.value) for each in lift.conditions] == [
        ("displacement", (0, 0, 0)),
        ("force", (0, 0, 1000)),
    ]
    assert (lift.name, lift.source) == ("Lift", pytest.approx((0, 0, -1e-5)))
    assert second.conditions == lift.conditions[:1]
    assert second.source == ("(x) + 0.0", 0, pytest.approx(1 - 1e-5, abs=1e-12))
    assert problem.goal == Goal(("xmax",), (0, 0, 1))


def test_heat(read):
    (case,) = read("""
        physics = "heat"
        source = "-18*exp(-3*(x+y))"
        material = {conductivity = 1}
        [[boundary]]
        on = "rest"
        convection = {coefficient = "10 W/m^2/K", ambient = "20 °C"}
    """).cases
    assert case.source == ("-18*exp(-3*(x+y))",)
    assert case.conditions[0].value == pytest.approx((0.01, 293.15))


def test_solids_have_their_own_materials_and_loads(read):
    problem = read("""
        material = {young = 2, poisson = 0, density = 2}
        gravity = [0, 0, -10]
        warming = "10 K"
        solid = [{on = "Cap", material = {young = 1, poisson = 0, density = 1}}]
        boundary = [
            {on = "xmin", spring = "1 kN/mm"},
            {on = "xmax", rigid = {point = [1, 2], turn = [0, 0, "2°"]}},
        ]
        [[case]]
        warming = 30
        solid = [{on = ["Foot", 2], spin = {speed = "50 Hz", axis = [0, 0, 1]}}]
    """)
    (case,) = problem.cases
    assert (problem.physics, [problem.material_of(each).young for each in (1, 2)]) == ("elasticity", [2, 1])
    assert (case.source, case.gravity) == ((), (0, 0, -10))
    assert [(each.kind, each.on, each.value) for each in case.conditions] == [
        ("warming", (), (30,)),
        ("spring", ("xmin",), (1000, 0)),
        ("rigid", ("xmax",), (1, 2, 0, 0, 0, 0, 0, 0, 0, None, None, None, 0, 0, 2)),
        ("spin", ("Solid1", "Solid2"), (3000, 0, 0, 1, 0, 0, 0)),
    ]


@pytest.mark.parametrize("stated", ["", 'physics = "heat"', 'physics = "thermal_stress"'])
def test_a_temperature_beside_a_support_is_thermal_stress(read, stated):
    problem = read(f"""{stated}
        source = "2 W/cm^3"
        stress_free = "20 °C"
        material = {{young = 1, poisson = 0, conductivity = 1, expansion = "12e-6 1/K"}}
        boundary = [{{on = "xmin", displacement = 0, temperature = 400}}]
    """)
    (case,) = problem.cases
    assert (problem.physics, problem.material.expansion, case.source) == ("thermal_stress", 12e-6, ())
    assert [(each.kind, each.value) for each in case.conditions[:2]] == [
        ("heating", (2,)),
        ("stress_free", (293.15,)),
    ]


def test_the_examples_in_the_manual_are_read(root, tmp_path):
    examples = re.findall(
        r"```toml\n(.*?)```", (root / "docs" / "setup-file.md").read_text("utf-8"), re.DOTALL
    )
    names = []
    for example in examples:
        (tmp_path / "example.toml").write_text(example)
        names.append([case.name for case in read_setup(tmp_path / "example.toml", library_material).cases])
    assert names == [["Setup"], ["Setup"], ["Pull", "Own weight"]]
