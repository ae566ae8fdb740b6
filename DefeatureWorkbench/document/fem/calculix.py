"""Meshes and solves a handed-off analysis with FEM's own writers, gmsh and CalculiX."""

import math
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import numpy as np

from ...launch.interpreter import NO_WINDOW
from ...model.cores import cores
from ...model.errors import ComputationError, InputError
from ...model.handover import Peak
from ...model.physics import PHYSICS
from ...model.result import CalculixCheck, Progress
from ...model.spelling import listed
from ...report.answers import MODE_TITLE
from ...report.handover import difference, peak_title
from . import versions
from .drift import without_drift
from .linearising import bond, linearise
from .members import members
from .record import record_of

_PROGRAMS = {"gmsh": "Gmsh", "ccx": "CalculiX"}  # each with its page in FEM's preferences
# In threads gmsh gives another mesh each time, which the hand-off has not tried.
_ONE_THREAD = [word for n in (1, 2, 3) for word in ("-setnumber", f"Mesh.MaxNumThreads{n}D", "1")]


def programs() -> tuple[str, ...]:
    """The paths of gmsh and CalculiX: as in FEM's preferences, or else beside FreeCAD or on the PATH."""
    folders = os.pathsep.join((str(Path(FreeCAD.getHomePath(), "bin")), os.environ.get("PATH", "")))
    found = []
    for name, title in _PROGRAMS.items():
        wanted = versions.preferred_program(name) or name
        if (path := shutil.which(wanted, path=folders)) is None:
            raise InputError(
                f"The program {wanted} is not there. Install {title}, or give its path in FEM's preferences."
            )
        found.append(path)
    return tuple(found)


def require_calculix(physics: str | None) -> None:
    """Refuses a problem that CalculiX cannot check."""
    if physics is None:
        raise InputError("Nothing has been solved that CalculiX could check. Estimate first.")
    if PHYSICS[physics].is_flow:
        raise InputError("CalculiX does not solve flows. Hand the part off, and run Elmer in FEM.")


def checks(solid: Any, paths: Sequence[str], report: Callable[[Progress], None]) -> Iterator[CalculixCheck]:
    """One for each analysis of a hand-off. They are made linear and meshed, so the document is changed."""
    record = record_of(solid)
    assert record is not None and record.physics is not None
    physics, (gmsh, ccx) = PHYSICS[record.physics], paths
    own = {case.analysis: case for case in record.cases}
    analyses = [each for each in solid.DefeatureAnalyses if each.Name in own]
    for analysis in analyses:
        if lacking := [f"'{label}'" for label in own[analysis.Name].lacking]:
            raise InputError(
                f"CalculiX cannot check '{analysis.Label}', since FEM cannot give it {listed(lacking)}. "
                "Check the result with verify."
            )
        linearise(analysis)
    bond(solid)
    for done, analysis in enumerate(analyses):
        ours = own[analysis.Name].peak
        with tempfile.TemporaryDirectory() as folder:
            report(Progress(f"Meshing '{analysis.Label}' with gmsh", (done + 0.05) / len(analyses)))
            nodes = _mesh(analysis, gmsh, folder)
            report(Progress(f"Writing CalculiX's input, of {nodes:,} nodes", (done + 0.25) / len(analyses)))
            deck = _deck(analysis, folder)
            report(Progress(f"CalculiX is solving for {nodes:,} nodes", (done + 0.45) / len(analyses)))
            if ours.frequencies:
                yield from _mode_checks(analysis.Label, _frequencies(deck, ccx), ours, nodes)
                continue
            theirs = _peak(deck, ccx, physics.is_vector, ours)
        change = difference(theirs, ours.value, ours.level)
        title = peak_title(physics, ours)
        yield CalculixCheck(analysis.Label, title, ours.value, theirs, change, nodes, ours.is_given)


def _mesh(analysis: Any, gmsh: str, folder: str) -> int:
    mesh = _only(analysis, "FemMeshGmsh", "gmsh mesh")
    tools = versions.gmsh_tools(mesh, folder)
    log = _run([gmsh, "-", *_ONE_THREAD, "shape2mesh.geo"], folder)
    if Path(tools.temp_file_mesh).is_file():
        tools.update_properties()
    found = mesh.FemMesh
    if not Path(tools.temp_file_mesh).is_file() or not (
        found.VolumeCount if mesh.Shape.Shape.Solids else found.FaceCount
    ):
        raise ComputationError(
            f"gmsh cannot mesh '{mesh.Shape.Label}': {_first_error(log)}. Change the sizes in '{mesh.Label}'."
        )
    return int(found.NodeCount)


def _deck(analysis: Any, folder: str) -> Path:
    from femtools.ccxtools import FemToolsCcx

    tools = FemToolsCcx(analysis, _only(analysis, "SolverCcxTools", "CalculiX solver"))
    tools.update_objects()
    tools.setup_working_dir(folder)
    if message := tools.check_prerequisites():
        raise InputError(f"FEM cannot solve '{analysis.Label}': {message.strip()} Hand off again.")
    tools.write_inp_file()
    return Path(tools.inp_file_name)


def _peak(deck: Path, ccx: str, is_vector: bool, ours: Peak) -> float:
    """The largest displacement, or the highest or the lowest temperature."""
    from feminout.importCcxFrdResults import read_frd_result

    log, path = _run([ccx, "-i", deck.stem], str(deck.parent)), deck.with_suffix(".frd")
    results = read_frd_result(str(path)) if path.is_file() and "*ERROR" not in log else {"Results": []}
    values = results["Results"][-1].get("disp" if is_vector else "temp") if results["Results"] else None
    if not values:
        peak = math.nan
    elif is_vector:
        peak = np.linalg.norm(without_drift(values, results, ours.free_motions), axis=1).max()
    else:
        peak = (min if ours.is_lowest else max)(values.values())
    if not math.isfinite(peak):
        raise ComputationError(
            f"CalculiX gives no answer: {_first_error(log)}. Run the analysis in FEM for its full log. If it "
            "is a jacobian, check again, since gmsh's meshes vary, or set the mesh's SecondOrderLinear."
        )
    return float(peak)


def _frequencies(deck: Path, ccx: str) -> list[float]:
    """In Hz, with the rigid modes'."""
    from feminout.importCcxDatResults import readResult

    log, path = _run([ccx, "-i", deck.stem], str(deck.parent)), deck.with_suffix(".dat")
    found = readResult(str(path)) if path.is_file() and "*ERROR" not in log else []
    if not found:
        raise ComputationError(
            f"CalculiX gives no frequencies: {_first_error(log)}. Run the analysis in FEM for its full log."
        )
    return [float(each["frequency"]) for each in found]


def _mode_checks(label: str, theirs: Sequence[float], ours: Peak, nodes: int) -> Iterator[CalculixCheck]:
    elastic = theirs[ours.rigid_modes :]
    if len(elastic) < len(ours.frequencies):
        raise InputError(f"'{label}' asks for fewer modes than the study has. Hand off again.")
    for mode, (own, other) in enumerate(zip(ours.frequencies, elastic, strict=False), 1):
        yield CalculixCheck(label, MODE_TITLE.format(mode), own, other, other / own - 1, nodes, mode=mode)


def _only(analysis: Any, prefix: str, words: str) -> Any:
    if not (found := members(analysis, prefix)):
        raise InputError(f"'{analysis.Label}' has lost its {words}. Hand off again.")
    return found[0]


def _run(command: Sequence[str], folder: str) -> str:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={"OMP_NUM_THREADS": str(cores()), **os.environ},
            creationflags=NO_WINDOW,
        )
    except OSError as error:
        raise ComputationError(
            f"{command[0]} cannot be started: {error.strerror}. Install it again."
        ) from None
    return done.stdout.decode(errors="replace")


def _first_error(log: str) -> str:
    start = log.lower().find("error")
    return " ".join(log[start:].split()[:14]) if start >= 0 else "it stops, and names no cause"
