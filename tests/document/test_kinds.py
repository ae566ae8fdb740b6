"""Every kind of condition goes everywhere, and a new one needs only its own modules."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from DefeatureWorkbench import Study
from DefeatureWorkbench.cli import flags
from DefeatureWorkbench.cli.arguments import parse
from DefeatureWorkbench.document.fem.analysis import read_problem
from DefeatureWorkbench.document.fem.handoff import hand_off
from DefeatureWorkbench.document.fem.kinds import OFFERS
from DefeatureWorkbench.document.fem.materials import library_material
from DefeatureWorkbench.model.codec import decode, encode
from DefeatureWorkbench.model.conditions import KINDS, condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.handover import Carriage, CarriedCase, Handover, MeshAdvice, Peak
from DefeatureWorkbench.model.locations import PACKAGE
from DefeatureWorkbench.model.physics import PHYSICS
from DefeatureWorkbench.model.problem import CONSTANTS, LoadCase, Material, Problem
from DefeatureWorkbench.model.result import Result, Simplified
from DefeatureWorkbench.model.setup import read_setup
from DefeatureWorkbench.report.conditions import described
from tests.document.fem_parts import add_part, at, bar, bores

# For each kind: its values, and how a setup file, a flag and a report write them.
SAMPLES = {
    "displacement": (
        (0.5, None, 0),
        '["0.5 mm", "free", 0]',
        "--displacement=Face2:0.5,Free,0",
        "Displacement of (0.5; free; 0) mm",
    ),
    "force": ((0, 0, -2000), '[0, 0, "-2 kN"]', "--force=Face2:0,0,-2kN", "Force of (0; 0; -2000) N"),
    "traction": ((2, 0, 0), "[2, 0, 0]", "--traction=Face2:20bar,0,0", "Traction of (2; 0; 0) MPa"),
    "pressure": ((0.005,), '"5 kPa"', "--pressure=Face2:5kPa", "Pressure of 5000 Pa"),
    "temperature": ((373.15,), '"100 °C"', "--temperature=Face2:100C", "Temperature of 100 °C"),
    "flux": ((-3,), "-3", "--flux=Face2:-3kW/m^2", "Flux of -3000 W/m²"),
    "convection": (
        (0.01, 293.15),
        '{ambient = "20 °C", coefficient = "10 W/m^2/K"}',
        "--convection=Face2:10W/m^2/K@20 °C",
        "Convection of 10 W/(m² K) to 20 °C",
    ),
    "velocity": (
        (1.5, 0, None),
        '[1.5, 0, "free"]',
        "--velocity=Face2:1,5;0;free",
        "Velocity of (1.5; 0; free) mm/s",
    ),
    "inflow": ((10,), '"1 cm/s"', "--inlet=Face2:1cm/s", "Inflow of 10 mm/s"),
    "slide": ((), "true", "--slide=Face2", "Free to slide"),
    "hinge": ((), "true", "--hinge=Face7", "Hinged"),
    "oblique": (
        (0.5, None, 0, 0.6, 0.8, 0, -0.8, 0.6, 0),
        '{vector = [0.5, "free", 0], x_axis = [0.6, 0.8, 0], y_axis = [-0.8, 0.6, 0]}',
        "--oblique=Face2:0.5,free,0@0.6,0.8,0@-0.8,0.6,0",
        "Displacement of (0.5; free; 0) mm, with x along (0.6; 0.8; 0) and y along (-0.8; 0.6; 0),",
    ),
    "cylindrical": (
        (None, 0.5, 0, -1, 0, 0, 0, 30, 5),
        '{vector = ["free", 0.5, 0], axis = [-1, 0, 0], point = [0, 30, 5]}',
        "--cylindrical=Face2:free,0.5,0@-1,0,0@0,30,5",
        "Radial, tangential and axial displacement of (free; 0.5; 0) mm, "
        "about (-1; 0; 0) through (0; 30; 5) mm,",
    ),
    "rigid": (
        (70, 10, 5, 0, 0, -100, 2000, 0, 0, 0.5, None, None, None, -2, 1),
        '{point = [70, 10, 5], force = [0, 0, -100], moment = ["2 N*m", 0, 0], '
        'shift = [0.5, "free", "free"], turn = ["free", -2, 1]}',
        "--rigid=Face2:70,10,5@0,0,-100@2000,0,0@0.5,free,free@free,-2,1",
        "Rigid about (70; 10; 5) mm: force (0; 0; -100) N, moment (2; 0; 0) N m, "
        "shift (0.5; free; free) mm, turn (free; -2; 1) deg,",
    ),
    "spring": (
        (500, 20),
        "{normal = 500, tangential = 20}",
        "--spring=Face2:500@20",
        "Spring of 500 N/mm across and 20 N/mm along the faces,",
    ),
    "moment": ((2000, 0, 0), '["2 N*m", 0, 0]', "--moment=Face2:2000,0,0", "Moment of (2; 0; 0) N m"),
    "remote": (
        (0, 0, -100, 70, 10, 5),
        "{vector = [0, 0, -100], point = [70, 10, 5]}",
        "--remote=Face2:0,0,-100@70,10,5",
        "Force of (0; 0; -100) N at (70; 10; 5) mm,",
    ),
    "bearing": ((0, 100, 0), "[0, 100, 0]", "--bearing=Face7:0,100,0", "Bearing load of (0; 100; 0) N"),
    "cylindrical_force": (
        (1, 20, 3, 1, 0, 0, 0, 30, 5),
        "{vector = [1, 20, 3], axis = [1, 0, 0], point = [0, 30, 5]}",
        "--cylindrical-force=Face2:1,20,3@1,0,0@0,30,5",
        "Radial, tangential and axial force of (1; 20; 3) N, about (1; 0; 0) through (0; 30; 5) mm,",
    ),
    "power": ((4000,), '"4 W"', "--power=Face2:4W", "Power of 4 W"),
    "spin": (
        (3000, 0, 0, 1, 5, 10, 0),
        '{speed = "50 Hz", axis = [0, 0, 1], point = [5, 10, 0]}',
        "--spin=3000rpm@0,0,1@5,10,0",
        "Spin of 3000 rpm about (0; 0; 1) through (5; 10; 0) mm,",
    ),
    "warming": ((-40,), '"-40 K"', "--warming=-40K", "Warming of -40 K"),
    "heating": ((0.5,), "0.5", "--heating=0.5", "Heating of 0.5 mW/mm³"),
    "stress_free": ((293.15,), '"20 °C"', "--stress-free=20C", "Free of stress at 20 °C"),
}
AS_FEM_HAS_IT = {"traction": ("force", (400, 0, 0)), "power": ("flux", (20,))}
ON_THE_BORE = ("hinge", "bearing")
# These need nothing but their faces to be carried. The hand-off's own tests have the others.
CARRIED = [
    "displacement",
    "force",
    "traction",
    "pressure",
    "temperature",
    "flux",
    "convection",
    "velocity",
    "inflow",
]
# For each physics: a material, and what completes a problem on another face.
BASES = {
    "elasticity": ("steel", "displacement", (0, 0, 0)),
    "heat": ("steel", "temperature", (300,)),
    "stokes": ("water", "pressure", (0,)),
}

every_kind = pytest.mark.parametrize("kind", KINDS)


def place(kind):
    return () if KINDS[kind].acts_on == "solids" else ("Face7",) if kind in ON_THE_BORE else ("Face2",)


def sample(kind):
    return condition_of("Sample", kind, place(kind), SAMPLES[kind][0])


def in_place_of(kind, problem):
    (found,) = (each for each in problem.cases[0].conditions if each.on == place(kind))
    return found.kind, pytest.approx(found.value)


def handed_off(part, physics, condition):
    """Hands off the part as its own simplification, which needs no solve."""
    material, kind, value = BASES[physics]
    case = LoadCase("Case", (condition_of("Base", kind, ("Face1",), value), condition))
    shape, problem = part.Shape.exportBrepToString(), Problem(physics, library_material(material), (case,))
    carried = CarriedCase((Carriage((1,), 1, 200), Carriage((2,), 1, 200)), Carriage(), Peak(1))
    handover = Handover(shape, (carried,), MeshAdvice(5, 1, nodes=1))
    result = Result(
        "estimate", "bar", 1, 1, (), physics=physics, simplified=Simplified(shape, ()), handover=handover
    )
    return hand_off(part, [], result, problem)


@every_kind
def test_a_setup_file_gives_it(kind, tmp_path):
    path, given = tmp_path / "setup.toml", f"{kind} = {SAMPLES[kind][1]}"
    entry = f'[[boundary]]\non = "{place(kind)[0]}"\n{given}' if place(kind) else given
    material = Material(**dict.fromkeys(CONSTANTS, 0.3))
    for physics in [name for name in KINDS[kind].physics if name in BASES] or KINDS[kind].physics:
        path.write_text(f'physics = "{physics}"\n{entry}', encoding="utf-8")
        assert in_place_of(kind, read_setup(path, material=material)) == (kind, SAMPLES[kind][0])


@every_kind
def test_a_flag_gives_it_and_its_physics(kind):
    args = parse(["estimate", "bar.step", SAMPLES[kind][2]])
    found = flags.conditions(args)[-1]
    assert (found.kind, found.on, found.value) == (kind, place(kind), pytest.approx(SAMPLES[kind][0]))
    assert flags.physics(args).name == KINDS[kind].physics[0]


@every_kind
def test_a_report_states_it(kind):
    where = f"on {place(kind)[0]}" if place(kind) else "in the whole part"
    assert described(sample(kind)) == f"{SAMPLES[kind][3]} {where}"


@every_kind
def test_a_study_adds_it_and_reads_it_back(kind, doc):
    part, physics = add_part(doc, bar((30, 10, 4))), PHYSICS[KINDS[kind].physics[0]]
    study = Study.create(part)
    for material, base, value in (BASES[each.name] for each in physics.parts):
        study.set_material(material)
        study.add_condition(base, "Face1", *value)
    if kind in ("slide", "hinge", "spring"):
        study.add_condition("pressure", at(part, z=10), 1)
    on = {"Face2": at(part, x=60), "Face7": bores(part)}.get("".join(place(kind)), [])
    study.add_condition(kind, on, *SAMPLES[kind][0])
    doc.recompute()
    (case,) = read_problem(study.object.Analyses, part).cases
    if kind == "heating":  # in the whole part, that is its source
        assert case.source == pytest.approx(SAMPLES[kind][0])
    else:
        (found,) = (each for each in case.conditions if list(each.on) == on)
        assert (found.kind, pytest.approx(found.value)) == AS_FEM_HAS_IT.get(kind, (kind, SAMPLES[kind][0]))


@pytest.mark.parametrize("kind", CARRIED)
def test_it_is_handed_off_and_read_back(kind, doc):
    solid, copies, _ = handed_off(add_part(doc, bar()), KINDS[kind].physics[0], sample(kind))
    assert in_place_of(kind, read_problem(copies, solid)) == AS_FEM_HAS_IT.get(kind, (kind, SAMPLES[kind][0]))


def test_a_traction_on_a_flow_is_handed_off_only_as_an_outlet(doc):
    part = add_part(doc, bar())
    _, copies, (note,) = handed_off(part, "stokes", sample("traction"))
    assert copies == [] and "'Sample' is a traction on a flow" in note
    _, (copy,), _ = handed_off(part, "stokes", replace(sample("traction"), vector=(0, 0, 0)))
    (outlet,) = (each for each in copy.Group if each.Label.startswith("Sample"))
    assert outlet.Pressure.Value == 0


def test_the_released_kinds_keep_their_order_and_their_values(doc):
    released = "fixed force pressure weight temperature flux convection body_heat inflow outlet"
    assert [name for name in OFFERS if name in released.split()] == released.split()
    study = Study.create(add_part(doc, bar()))
    for kind, values, message in [
        ("fixed", (1,), "takes no value"),
        ("force", (None, 0, 1), "a number for each of: x, y, z"),
        ("convection", (1,), "each of: film coefficient, ambient temperature"),
        ("body_heat", (1,), "acts on the whole part"),
        ("forse", (), "Did you mean 'force'"),
    ]:
        with pytest.raises(InputError, match=message):
            study.add_condition(kind, "Face1", *values)


def test_an_unknown_kind_is_refused_by_its_name(tmp_path):
    path = tmp_path / "setup.toml"
    path.write_text('physics = "heat"\n[[boundary]]\non = "Face2"\nradiation = 1')
    with pytest.raises(InputError, match="'radiation' is unknown"):
        read_setup(path, material=Material(conductivity=1.0))
    with pytest.raises(InputError, match="no condition 'radiation'"):
        condition_of("Glow", "radiation", ("Face2",), (1, 300))
    with pytest.raises(InputError, match="radiation"):
        decode(LoadCase, {"name": "Case", "conditions": [encode(sample("flux")) | {"kind": "radiation"}]})


LAMP = """
from dataclasses import dataclass
from .. import quantity as q
from .base import Condition, Value, Vector, entry

@dataclass(frozen=True)
class HeatLamp(Condition):
    power: Value = entry(q.POWER)
    place: Vector = entry(q.LENGTH, is_vector=True)

    physics = ("heat",)
    title = "Heat lamp"
    summary = "a lamp"
"""
LAMP_IN_FEM = """
import ObjectsFem
from ....model.conditions.heat_lamp import HeatLamp
from ..conditions import FemKind
from ..constraints import add_constraint

def write(analysis, obj, faces, power, place):
    lamp = add_constraint(analysis, ObjectsFem.makeConstraintPlaneRotation, "Lamp", obj, faces)
    lamp.addProperty("App::PropertyFloatList", "Values").Values = [power, *place]
    return lamp

def read(lamp, part):
    return HeatLamp.of(lamp.Label, part.boundary.names(lamp), lamp.Values)

KIND = FemKind(condition=HeatLamp, read={"ConstraintPlaneRotation": read}, write=write)
"""


def lamp_everywhere(folder):
    """What becomes of the lamp in each place. It runs in a copy of the package that has one."""
    import FreeCAD

    def outcome(action):
        try:
            return action()
        except InputError as error:
            return str(error)

    def from_setup(value):
        path = folder / "lamp.toml"
        path.write_text(f'physics = "heat"\nboundary = [{{on = "Face2", heat_lamp = {value}}}]')
        return described(read_setup(path, material=Material(conductivity=1)).cases[0].conditions[0])

    def from_study():
        study = Study.create(part)
        study.set_material("steel")
        study.add_condition("temperature", "Face1", 300)
        study.add_condition("heat_lamp", "Face2", 5000, 1, 2, 3)
        return described(read_problem(study.object.Analyses, part).cases[0].conditions[-1])

    part = add_part(FreeCAD.newDocument(), bar())
    (lamp,) = flags.conditions(parse(["estimate", "bar.step", "--heat-lamp", "Face2:5W@1,2,3"]))
    solid, copies, notes = handed_off(part, "heat", lamp)
    return {
        "flag": described(lamp),
        "setup": from_setup('{power = "5 W", place = [1, 2, 3]}'),
        "incomplete": outcome(lambda: from_setup("{power = 1}")),
        "study": outcome(from_study),
        "hand-off": described(read_problem(copies, solid).cases[0].conditions[-1]) if copies else notes,
    }


@pytest.mark.parametrize("in_fem", [False, True])
def test_a_new_kind_needs_only_its_own_modules(in_fem, tmp_path):
    package = shutil.copytree(PACKAGE, tmp_path / PACKAGE.name)
    (package / "model" / "conditions" / "heat_lamp.py").write_text(LAMP)
    if in_fem:
        (package / "document" / "fem" / "kinds" / "heat_lamp.py").write_text(LAMP_IN_FEM)
    script = (
        "import FreeCAD, json, pathlib; from tests.document.test_kinds import lamp_everywhere; "
        "pathlib.Path('found.json').write_text(json.dumps(lamp_everywhere(pathlib.Path())))"
    )
    paths = os.pathsep.join([str(tmp_path), *sys.path])
    subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths}, check=True
    )
    found = json.loads((tmp_path / "found.json").read_text())

    line = "Heat lamp of 5 W and (1; 2; 3) mm on Face2"
    assert (found["flag"], found["setup"]) == (line, line)
    assert 'Write {power = "2.5", place = [0,0,-100]}' in found["incomplete"]
    if in_fem:
        assert (found["study"], found["hand-off"]) == (line, line)
    else:
        assert "FEM has no constraint for the condition heat_lamp" in found["study"]
        (note,) = found["hand-off"]
        assert "without an analysis" in note and "is of the kind heat_lamp" in note
