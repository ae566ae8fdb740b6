"""The commands as whole processes: what they print and write, and their exit codes."""

import json
import math
import os
import re
import shutil
import subprocess

import pytest

from DefeatureWorkbench.document.fem.analysis import read_problem
from DefeatureWorkbench.document.parts.choosing import all_analyses, named_part
from DefeatureWorkbench.document.parts.files import opened, read_shape
from tests.bars import COARSE, LOADS, PLAIN_VOLUME, drilled_bar, plain_bar, write_bar

RESULT_KEYS = """schema source physics unknowns timings warnings volume simplified_volume energy_norm estimate
    relative_estimate error converged iterations features true_error"""
FEATURE_KEYS = "id label kind sign faces centre negative_volume positive_volume state reason estimate error"


def printed(done, code=0):
    assert done.returncode == code, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def clean(defeature, tmp_path_factory):
    part = write_bar(tmp_path_factory.mktemp("clean") / "bar.step")
    return printed(defeature("estimate", part, *LOADS, *COARSE, "--json"))


def test_estimate_prints_the_promised_keys(clean):
    (hole,) = clean["features"]
    assert clean.keys() >= set(RESULT_KEYS.split()) and hole.keys() >= set(FEATURE_KEYS.split())
    assert (hole["kind"], hole["sign"], hole["state"], clean["error"]) == (
        "hole",
        "negative",
        "removed",
        None,
    )
    assert clean["simplified_volume"] == pytest.approx(PLAIN_VOLUME)
    # A bar in tension stores F²L/EA, and a little less where its end is held.
    assert clean["energy_norm"] == pytest.approx(1000 * math.sqrt(20 / (200_000 * 100)), rel=0.04)


def test_flags_alone_give_a_heat_problem(defeature, bar):
    loads = ("--material", "steel", "--flux", "xmin:10kW/m^2", "--convection", "xmax:500W/m^2/K@20°C")
    result = printed(defeature("estimate", bar, *loads, *COARSE, "--json"))
    assert result["physics"] == "heat"
    # The flux crosses the film, and then 20 mm of steel at 50 W/(m K).
    assert result["peak"] == pytest.approx(293.15 + 10 / 0.5 + 10 * 20 / 50, abs=0.01)


def test_untidy_input_in_a_comma_locale_gives_the_clean_result(defeature, clean, bar, tmp_path):
    locale = ["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"]
    if not shutil.which("localedef") or subprocess.run(locale, capture_output=True).returncode:
        pytest.skip("the sources of the system's locales are not installed")
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["locale", "decimal_point"], env=os.environ | german) == b",\n"
    part, setup = tmp_path / "Träger 板 №1.STP", tmp_path / "мой расчёт.toml"
    part.write_bytes(b"\xef\xbb\xbf" + bar.read_bytes().replace(b"\n", b"\r\n"))
    setup.write_text(
        'Physics = "Elasticity"\nmaterial = "STEEL"\n[[Boundary]]\non = "X=0"\ndisplacement = 0\n'
        '[[boundary]]\non = "x=0,02 m"\nforce = ["1,0 kN", 0, 0]',
        encoding="utf-8-sig",
        newline="\r\n",
    )
    flags = (
        "--setup",
        setup,
        "--mesh-size",
        "0,5cm",
        "--criterion",
        "Paper",
        "--output",
        tmp_path / "плита.step",
    )
    result = printed(defeature("estimate", part, *flags, "--json", env=german))
    assert result["source"] == part.name
    for key in ("energy_norm", "estimate"):
        assert result[key] == pytest.approx(clean[key], rel=1e-6)
    assert read_shape(tmp_path / "плита.step").Volume == pytest.approx(PLAIN_VOLUME)


def test_features_needs_no_loads_and_replaces_its_input_when_asked(defeature, bar):
    done = defeature("features", bar, "--output", bar, "--overwrite")
    assert done.returncode == 0, done.stderr
    assert "Found 1 feature" in done.stdout and f"Wrote the simplified part to {bar}" in done.stdout
    assert read_shape(bar).Volume == pytest.approx(PLAIN_VOLUME)


def test_adapt_writes_each_output(defeature, bar, tmp_path):
    names = {"--output": "out.FCStd", "--report": "out.html", "--csv": "out.csv", "--fields": "out.vtu"}
    before, flags = bar.read_bytes(), [f"{flag}={name}" for flag, name in names.items()]
    result = printed(defeature("adapt", bar.name, *LOADS, *COARSE, *flags, "--json", cwd=tmp_path))
    assert result["converged"] and [each["reinserted"] for each in result["iterations"]] == [
        [result["features"][0]["id"]],
        [],
    ]
    assert (set(os.listdir(tmp_path)), bar.read_bytes()) == ({bar.name, *names.values()}, before)
    with opened(tmp_path / "out.FCStd") as doc:
        solid = named_part(doc, doc.getObjectsByLabel("Mesh")[0].Shape.Name)
        assert solid.Shape.Volume == pytest.approx(drilled_bar().Volume)
        assert read_problem(all_analyses(doc), solid).cases[0].conditions[1].value == pytest.approx(
            (1000, 0, 0)
        )


def test_a_missed_tolerance_exits_with_1(defeature, bar):
    result = printed(defeature("adapt", bar, *LOADS, *COARSE, "--remove", "hole", "--json"), code=1)
    assert (result["converged"], result["features"][0]["state"]) == (False, "removed")


def test_a_part_below_the_safety_factor_exits_with_1_and_still_has_its_result(defeature, bar, tmp_path):
    flags = ("--mesh-size", "5", "--yield-strength", "15", "--safety-factor", "1.5", "--tolerance", "0.5")
    done = defeature("estimate", bar, *LOADS, *flags, "--output", tmp_path / "out.FCStd")
    first = done.stdout.splitlines()[0]
    assert done.returncode == 1 and first.startswith("THE PART YIELDS: safety factor 0.")
    assert "at Hole, which is below the required 1.5" in first
    reaction = re.search(r"Reaction at --fix xmin +\((.*?); 0; 0\) N", done.stdout)
    assert float(reaction[1]) == pytest.approx(-1000, rel=1e-3)
    assert done.stdout.count("will not show it") == 1


def test_verify_audits_a_simplification_made_elsewhere(defeature, clean, bar, tmp_path):
    plain_bar().exportIges(str(tmp_path / "plain.igs"))
    result = printed(
        defeature("verify", bar, "--simplified", tmp_path / "plain.igs", *LOADS, *COARSE, "--json")
    )
    assert result["estimate"] == pytest.approx(clean["estimate"], rel=0.02)
    # In a wide plate, a hole adds three times the energy that its own volume held.
    share = math.sqrt(3 * (PLAIN_VOLUME - drilled_bar().Volume) / PLAIN_VOLUME)
    assert 0.6 * share < result["true_error"] / result["energy_norm"] < 1.15 * share


@pytest.mark.parametrize(
    ("setup", "flags", "cause"),
    [
        ('boundary = [{on = "xmax", pressure = 1}]', (), "free to move"),
        (
            'boundary = [{on = "xmin", displacement = [0, "free", "free"]}, {on = "zmax", pressure = 1}]',
            (),
            "rotate",
        ),
        ('boundary = [{on = "xmin", displacement = 0}]', (), "nothing strains the part"),
        ('boundary = [{on = "xmin", flux = 1}]', (), "temperature"),
        ('boundary = [{on = "x=7", displacement = 0}]', (), "no face lies in that plane"),
        ("", ("--fix", "Face99"), "ends at face7"),
        ("", (*LOADS, "--mesh-size", "0.001"), "the limit is 10,000,000"),
    ],
    ids=[
        "no support",
        "sliding support",
        "no load",
        "no temperature",
        "empty plane",
        "no such face",
        "mesh size",
    ],
)
def test_what_has_no_answer_is_refused_with_its_cause(defeature, bar, setup, flags, cause):
    physics = "heat" if "flux" in setup else "elasticity"
    bar.with_suffix(".toml").write_text(f'physics = "{physics}"\nmaterial = "steel"\n{setup}')
    done = defeature("estimate", bar, "--setup", bar.with_suffix(".toml"), *COARSE, *flags, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr.splitlines()[-1].lower()


@pytest.mark.parametrize("arguments", [(), ("estimate",), ("guess", "bar.step"), ("estimate", "absent.step")])
def test_a_wrong_command_line_exits_with_2(defeature, arguments):
    done = defeature(*arguments)
    assert (done.returncode, done.stdout) == (2, "") and done.stderr.startswith("defeature: error: ")


def test_the_manual_has_every_flag(defeature, root):
    manual = (root / "docs" / "command-line.md").read_text(encoding="utf-8")
    words = " ".join(defeature(command, "--help").stdout for command in ("adapt", "batch", "install")).split()
    flags = {word.strip(",") for word in words if word.startswith("--")}
    assert len(flags) > 30 and [flag for flag in flags if f"`{flag}" not in manual] == []


def test_calculix_checks_the_hand_off_and_what_it_lacks_comes_first(defeature, bar, tmp_path):
    (bore,) = (n for n, face in enumerate(read_shape(bar).Faces, 1) if face.findPlane() is None)
    flags = (*LOADS, *COARSE, "--pressure", f"Face{bore}:1", "--calculix")
    result = printed(defeature("estimate", bar, *flags, "--json"))
    (check,) = result["calculix"]
    assert check["calculix"] == pytest.approx(1000 * 20 / (200_000 * 100), rel=0.04)
    assert abs(check["difference"]) < 0.01 and "is left out" in result["warnings"][0]
    done = defeature("estimate", bar, *flags, "--output", tmp_path / "out.step")
    assert done.stdout.split("\n\n")[1].startswith("Warning: ") and "by CalculiX" in done.stdout
    refused = defeature("features", bar, "--calculix")
    assert refused.returncode == 2 and "solves nothing" in refused.stderr
