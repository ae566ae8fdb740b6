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

from ..parts import CORPUS, FIELD
from ..tables import markdown
from .cases import STEEL, case_of, nearest, real_case, rectangle, run, solution_of
from .oracle import Oracle
from .page import figure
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
    yield (
        "A default `adapt` on everyday analyses. A temperature counts from the ambient one. The last two "
        "columns are of the part without any of its features: the sharp error over `verify`'s, and how it "
        "was checked. On the full part the two come from one mesh."
    )
    yield markdown(each_in_a_process(_everyday, EVERYDAY))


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
        "Answer": kind,
        "Over CalculiX": _over(result.answers[kind], known[kind]),
        "Features' stresses over CalculiX": " to ".join(
            dict.fromkeys(f"{end(stresses):.2f}" for end in (min, max) if stresses)
        ),
        "Sharp over true": f"{verified.error.value / verified.true_error:.2f}",
        "Checked on": verified.check,
    }


def real_parts():
    entries = [
        each for each in json.loads((FIELD / "files.json").read_text()) if each["file"].startswith("parts/")
    ]
    developed = [(FIELD / each["file"], each) for each in entries if "fix" in each]
    corpus = json.loads((CORPUS / "parts.json").read_text())
    developed += [(CORPUS / each["file"], each) for each in corpus if each["file"] in SEEN]
    unseen = [(CORPUS / each["file"], each) for each in corpus if each["file"] in UNSEEN]
    yield from tables_of(each_in_a_process(trial, developed), each_in_a_process(trial, unseen))


def tables_of(developed, unseen):
    yield (
        "A default `adapt` on STEP parts from public repositories. Each is of steel, with one face fixed and "
        "an oblique force on another. CalculiX solves the full part on curved cells, which are refined where "
        "the energy's error is and where our stress answer lies (`benchmarks/validation/oracle.py`). Its "
        "stress is the one there, or the highest mean that a search finds elsewhere. Each figure is our "
        "answer over CalculiX's, with its interval."
    )
    for title, rows in (("were used in development", developed), ("were not", unseen)):
        solved = [row for row in rows if "Unknowns" in row]
        held = [row.pop(name) for row in solved for name in ("displacement", "stress")]
        yield f"These parts {title}. Of their {len(held)} intervals, {sum(held)} hold CalculiX's value."
        yield markdown(solved)
        if failed := [f"- {row['Part']}: {row['Failure']}" for row in rows if "Failure" in row]:
            yield "\n".join(failed)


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
    truths, moved, stress = (
        {"displacement": oracle.displacement, "stress": oracle.stress},
        *(result.answers[name] for name in ("displacement", "stress")),
    )
    return row | {
        "Unknowns": f"{oracle.unknowns:,}",
        "Displacement": _over(moved, truths["displacement"]),
        "± %": f"{100 * moved.spread:.1f}",
        "Stress": _over(stress, truths["stress"]),
        "Mean over, mm": figure(stress.averaged_over),
        "Warns of the mesh": "yes" if result.suggested_mesh_size else "",
        **{
            name: result.answers[name].lower <= truth <= result.answers[name].upper
            for name, truth in truths.items()
        },
    }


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
    value, lower, upper = (
        (each - answer.level) / (truth - answer.level) for each in (answer.value, answer.lower, answer.upper)
    )
    return f"{value:.3f} ({lower:.3f} to {upper:.3f})"
