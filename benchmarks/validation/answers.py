"""The answers and their intervals against CalculiX, and what local refinement saves."""

import json
import sys
from dataclasses import replace

import FreeCAD  # noqa: F401  Part needs it first
import Part
from FreeCAD import Vector

from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem, read_ties
from DefeatureWorkbench.document.parts.files import opened
from DefeatureWorkbench.document.parts.history import read_part
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.errors import DefeatureError
from DefeatureWorkbench.model.job import Job
from DefeatureWorkbench.model.result import Bounds

from ..parts import CORPUS, FIELD
from ..tables import markdown
from .cases import STEEL, case_of, nearest, real_case, rectangle, run, solution_of
from .oracle import Oracle
from .page import log, span
from .together import each_in_a_process

EVERYDAY = (
    "lever",
    "chip_sink",
    "motor_bracket",
    "shaft",
    "disc",
    "rocker",
    "beam",
    "post",
    "tied_post",
    "bimetal",
)
CHECKED = ("displacement", "stress")
SEEN = ("ANC101.stp", "0086_ski_part_with_hole.step")  # of the corpus, in the answers' development
UNSEEN = (
    "gehause_rohteil.stp",
    "0049_control_arm.step",
    "0013_bb_boxblend_01.brep",
    "Page_077_Exercise3D-18_byHannu.fcstd",
    "Page_084_Exercise3D-25_byHannu.fcstd",
)


def everyday_case(name):
    """With what CalculiX gives for its full part."""
    path = FIELD.parent / "analyses" / name
    with opened(path.with_suffix(".FCStd")) as doc:
        analyses = doc.findObjects("Fem::FemAnalysis")
        part = analysis_part(analyses[0])
        case = replace(read_part(part), ties=read_ties(analyses, part)), read_problem(analyses, part)
    return case, json.loads(path.with_suffix(".json").read_text())


def l_shape(dimension):
    """Held at the end of one leg, and bent at the other's. It has no features."""
    shape = Part.Shell(rectangle(0, 0, 20, 20).cut(rectangle(10, 10, 10, 10)).Faces).Faces[0]
    shape = shape.extrude(Vector(0, 0, 5)) if dimension == 3 else shape
    loads = ("displacement", "ymax", (0, 0, 0)), ("force", "xmax", (0, 100, 0))
    return case_of(shape, shape, "elasticity", STEEL, *loads)


def everyday():
    rows = each_in_a_process(_everyday, EVERYDAY)
    log(rows)
    yield (
        f"A default `adapt` on {len(rows)} analyses, with assemblies, thermal stress, bearings and spin "
        "among them. The largest displacement or temperature rise is "
        f"{span((row['Answer'].value for row in rows), 3)} of CalculiX's for the full part, and "
        f"{sum(_holds(row['Answer']) for row in rows)} of its intervals hold that. The features' stresses "
        f"are {span(each for row in rows for each in row['Stresses'])} of CalculiX's. Where patches check "
        "the part without its features, its sharp error is "
        f"{span(row['Error'] for row in rows if row['Check'] == 'patches')} of `verify`'s."
    )


def _everyday(name):
    (case, known), session = everyday_case(name), Session()
    result, verified = (session.run(Job(task, *case)) for task in ("adapt", "verify"))
    kind = "displacement" if "displacement" in known else "temperature"
    stresses = [
        nearest(result, each["centre"]).peak_stress / each["peak_stress"]
        for each in known.get("features", ())
    ]
    return {
        "Part": name,
        "Answer": _over(result.answers[kind], known[kind]),
        "Stresses": stresses,
        "Error": verified.error.value / verified.true_error,
        "Check": verified.check,
    }


def real_parts():
    entries = [
        each for each in json.loads((FIELD / "files.json").read_text()) if each["file"].startswith("parts/")
    ]
    developed = [(FIELD / each["file"], each) for each in entries if "fix" in each]
    corpus = json.loads((CORPUS / "parts.json").read_text())
    developed += [(CORPUS / each["file"], each) for each in corpus if each["file"] in SEEN]
    unseen = [(CORPUS / each["file"], each) for each in corpus if each["file"] in UNSEEN]
    rows = each_in_a_process(trial, developed + unseen)
    log(rows)
    yield from tables_of(rows[: len(developed)], rows[len(developed) :])


def tables_of(developed, unseen):
    yield (
        "A default `adapt` on STEP parts from public repositories. Each is of steel, with one face fixed and "
        "an oblique force on another. CalculiX solves the full part on curved cells, which are refined where "
        "the energy's error is and where our stress answer lies (`benchmarks/validation/oracle.py`). Its "
        "stress is the one there, or the highest mean that a search finds elsewhere. Each figure is our "
        "answer over CalculiX's. That mesh is still too stiff, most at thin walls, so the ratios of the "
        "displacement are on the high side."
    )
    groups = {"Used in development": developed, "Not used": unseen}
    yield markdown(
        [
            {"": title} | _summary([row for row in rows if "Failure" not in row])
            for title, rows in groups.items()
        ]
    )
    if notes := [f"- {row['Part']}: {note}" for row in developed + unseen for note in _faults(row)]:
        yield "\n".join(notes)


def _summary(rows):
    held = [_holds(row[name]) for row in rows for name in CHECKED]
    return {
        "Parts": len(rows),
        "Displacement": span((row["displacement"].value for row in rows), 3),
        "Its interval, ± %": span((100 * row["Spread"] for row in rows), 1),
        "Stress": span((row["stress"].value for row in rows), 3),
        "Intervals that hold": f"{sum(held)} of {len(held)}",
        "Warn of the mesh": sum(row["Warns"] for row in rows),
    }


def _faults(row):
    if "Failure" in row:
        return [row["Failure"]]
    missed = {name: (row[name].lower, row[name].upper) for name in CHECKED if not _holds(row[name])}
    return [f"the interval of the {name} misses, at {span(ends, 3)}." for name, ends in missed.items()]


def trial(task):
    path, entry = task
    row, session = {"Part": path.stem}, Session()
    try:
        job = Job("adapt", *real_case(path, entry))
        result = session.run(job)
        print(path.stem, result.answers, result.warnings, result.timings, file=sys.stderr)
        plan = session.plan(job, Reporter())
        del session
        oracle = Oracle(plan, result.answers["stress"])
    except (DefeatureError, RuntimeError) as error:
        return row | {"Failure": f"{str(error).split('. ')[0]}."}
    row |= {name: _over(result.answers[name], getattr(oracle, name)) for name in CHECKED}
    row |= {"Spread": result.answers["displacement"].spread, "Warns": bool(result.suggested_mesh_size)}
    print(row, oracle.unknowns, file=sys.stderr)
    return row


def refinement():
    yield (
        "An L-shaped part is held at one end and bent at the other. The error is that of the largest "
        "displacement as each mesh gives it, against a far finer local mesh. Even meshes are made finer by "
        "a fifth at a time, until one is as good."
    )
    rows = []
    for dimension, tolerance in ((2, 0.002), (3, 0.005)):
        case = l_shape(dimension)
        local = run("estimate", case, tolerance=tolerance)
        truth = run("estimate", case, tolerance=1e-3).answers["displacement"].value
        error, size = 1 - local.peak / truth, local.mesh_size
        while (even := solution_of(case, mesh_size=size)).field.largest < local.peak:
            if even.system.unknowns > 3.5 * local.unknowns:
                break
            size *= 0.8
        rows.append(
            {
                "Part": "Planar" if dimension == 2 else "Solid",
                "Local: unknowns": f"{local.unknowns:,}",
                "Local: error": f"{100 * error:.2g} %",
                "Even: unknowns": f"{even.system.unknowns:,}",
                "Even: error": f"{100 * (1 - even.field.largest / truth):.2g} %",
            }
        )
    yield markdown(rows)


def _over(answer, truth):
    """Its value, its lower and its upper end, each over the truth."""
    rises = (each - answer.level for each in (answer.value, answer.lower, answer.upper))
    return Bounds(*rises).scaled(1 / (truth - answer.level))


def _holds(ratios):
    return ratios.lower <= 1 <= ratios.upper
