"""Natural frequencies against closed forms and CalculiX, and each feature's shifts against `verify`."""

import json
import sys
from dataclasses import replace

import FreeCAD
import numpy as np

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.parts.history import read_part
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job
from DefeatureWorkbench.model.problem import LoadCase
from DefeatureWorkbench.model.vibration import vibrating
from tests import vibrating_parts
from tests.document.fem_examples import build_example
from tests.random_parts import random_part

from ..calculix import mesh_of, run_calculix
from ..parts import CORPUS, FIELD
from ..tables import markdown
from .cases import real_case, run
from .oracle import graded_frequencies
from .page import log
from .together import each_in_a_process

EVERYDAY = ("motor_bracket_modes", "free_plate_modes")
EXAMPLES = {"frequency_beamsimple": 25, "boxanalysis_frequency": 1}  # with CalculiX's mesh size
PHASE_IV = FIELD / "analyses" / "PhaseIVEigenfrequency.FCStd"
PHASE_IV_MESHES = (2, 1)  # the size in its mesh region, of which the first is the file's own
SEEDS = range(200, 220)
SYMMETRIC = ("drilled_disc", "drilled_post")
REAL = (
    CORPUS / "gehause_rohteil.stp",
    CORPUS / "Page_077_Exercise3D-18_byHannu.fcstd",
    FIELD / "parts" / "Amazing_Hand_Parts_-_Proximal.step",
    FIELD / "parts" / "gripper_static_part.step",
    CORPUS / "Page_084_Exercise3D-25_byHannu.fcstd",
    CORPUS / "ANC101.stp",
)
MODES, NOTABLE, WITHIN = 4, 1e-3, 0.25


def frequencies():
    yield (
        "Each ratio is ours over the other's, from the lowest to the highest among the modes. The beam is "
        "Euler and Bernoulli's cantilever, and the plate is Leissa's free square. FEM's examples and "
        "PhaseIVEigenfrequency are solved by CalculiX on their full parts, with cells of second order. The "
        "first of the latter's meshes is the file's own, and the second is finer in its mesh region. "
        "A graded mesh is ours of the full part, bisected where the modes' errors are. Any mesh gives too "
        "high a frequency, so the lowest of a part's values is the best."
    )
    rows = []
    for name in ("cantilever", "free_plate"):
        case, exact = getattr(vibrating_parts, name)()
        rows.append(_row(name, "`estimate`", run("estimate", case), "Closed form", exact))
    for name in EVERYDAY:
        rows += _everyday(name)
    for name, size in EXAMPLES.items():
        analysis = build_example(name, FreeCAD.newDocument())
        result = dw.Study.create(analysis_part(analysis), analysis).estimate()
        rows.append(_by_calculix(name, result, analysis, size))
    analysis = FreeCAD.openDocument(str(PHASE_IV)).Analysis
    result = dw.Study.create(analysis_part(analysis), analysis).estimate()
    for size in PHASE_IV_MESHES:
        analysis.Document.MeshRegion.CharacteristicLength = size
        rows.append(_by_calculix(PHASE_IV.stem, result, analysis, None))
    yield markdown([*rows, _on_graded_mesh(PHASE_IV.stem, "`estimate`", result, analysis)])


def _everyday(name):
    path = FIELD.parent / "analyses" / name
    known = json.loads(path.with_suffix(".json").read_text())["frequencies"]
    analysis = FreeCAD.openDocument(str(path.with_suffix(".FCStd"))).Analysis
    study = dw.Study.create(analysis.Document.Part, analysis)
    yield _row(name, "`estimate`", study.estimate(), "Reference", known)
    adapted = study.adapt(0.01)
    yield _row(name, "`adapt` to 1 %", adapted, "Reference", known)
    if not adapted.rigid_modes:
        yield _on_graded_mesh(name, "`adapt` to 1 %", adapted, analysis)
    handed = [each.calculix for each in study.check_with_calculix()]
    yield {"Part": f"`{name}`", "Run": "CalculiX on that hand-off", "Against": "Reference"} | _ratios(
        handed, known
    )


def _by_calculix(name, result, analysis, size):
    mesh, (solver,) = mesh_of(analysis), members(analysis, "SolverCcxTools")
    mesh.ElementOrder, solver.EigenmodeLowLimit, solver.EigenmodeHighLimit = "2nd", 0, 0
    theirs = run_calculix(analysis, size).frequencies[-len(result.modes) :]
    return _row(name, "`estimate`", result, f"CalculiX, {mesh.FemMesh.NodeCount:,} nodes", theirs)


def _on_graded_mesh(name, task, result, analysis):
    part = analysis_part(analysis)
    plan = Session().plan(Job("estimate", read_part(part), read_problem([analysis], part)), Reporter())
    theirs, nodes = graded_frequencies(plan, len(result.modes))
    return _row(name, task, result, f"CalculiX, {nodes:,} graded nodes", theirs)


def _row(name, task, result, against, theirs):
    answers = list(result.answers.values())
    inside = sum(each.lower <= other <= each.upper for each, other in zip(answers, theirs, strict=True))
    row = {"Part": f"`{name}`", "Run": task, "Against": against} | _ratios(
        [each.value for each in answers], theirs
    )
    print(row, inside, file=sys.stderr)
    return row | {"Inside our intervals": f"{inside} of {len(answers)}"}


def _ratios(ours, theirs):
    ratios = np.divide(ours, theirs)
    return {"Ratio": f"{ratios.min():.3f} to {ratios.max():.3f}"}


def shifts():
    yield (
        f"`verify --each` with {MODES} modes. A shift counts if ours or the true one is above "
        f"{100 * NOTABLE:g} %, and is right if it has the true one's sign and is within {100 * WITHIN:g} % "
        "of it. Every fourth random part is free, and so is the disc; the others are fixed on one face. The "
        "disc and the post have repeated modes. They and one real part were used in development. The last "
        "two columns count only answers that came from the patches, since the rest are `verify`'s own."
    )
    groups = {f"{len(SEEDS)} random parts": SEEDS} | {name: [name] for name in SYMMETRIC}
    groups |= {path.stem: [path] for path in REAL}
    tasks = [task for group in groups.values() for task in group][::-1]  # the longest first
    found = dict(zip(tasks, each_in_a_process(_trial, tasks), strict=True))
    log([{"Part": name} | _counts([found[task] for task in group]) for name, group in groups.items()])
    kinds = {f"{len(SEEDS)} random": SEEDS, "The disc and the post": SYMMETRIC, f"{len(REAL)} real": REAL}
    yield markdown(
        [{"Parts": name} | _counts([found[task] for task in group]) for name, group in kinds.items()]
    )


def _trial(task):
    result = run("verify", _case(task), verify_each=True)
    pairs = [(each.value, each.true) for feature in result.features for each in feature.shifts]
    notable = [(ours, true) for ours, true in pairs if max(abs(ours), abs(true)) > NOTABLE]
    wrong = [(ours, true) for ours, true in notable if abs(ours - true) > WITHIN * abs(true)]
    answers = zip(result.answers.values(), result.modes, strict=True) if result.check == "patches" else ()
    misses = [
        (each.value / mode.true_frequency - 1, each.lower <= mode.true_frequency <= each.upper)
        for each, mode in answers
    ]
    print(
        task,
        result.check,
        len(notable),
        np.round(100 * np.array(wrong), 2).tolist(),
        misses,
        result.timings,
        file=sys.stderr,
    )
    return len(notable), len(wrong), misses


def _case(task):
    if task in SYMMETRIC:
        part, problem = getattr(vibrating_parts, task)()
        return part, replace(problem, modes=MODES)
    if task in SEEDS:
        known = random_part(task)
        problem = replace(known.problem, cases=(LoadCase("", ()),)) if task % 4 == 3 else known.problem
        return known.part, vibrating(problem, MODES)
    listing = (CORPUS / "parts.json") if task.parent == CORPUS else (FIELD / "files.json")
    (entry,) = (each for each in json.loads(listing.read_text()) if each["file"].endswith(task.name))
    part, problem = real_case(task, entry)
    return part, vibrating(replace(problem, material=vibrating_parts.DENSE), MODES)


def _counts(trials):
    notable, wrong = (sum(each[index] for each in trials) for index in (0, 1))
    misses = [miss for each in trials for miss in each[2]]
    return {
        "Shifts": notable,
        "Right": notable - wrong,
        "Frequencies off by at most": f"{100 * max(abs(each) for each, _ in misses):.1f} %" if misses else "",
        "Inside our intervals": f"{sum(inside for _, inside in misses)} of {len(misses)}" if misses else "",
    }
