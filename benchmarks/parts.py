"""The documents that the benchmarks run on. The peer and Defeature get the same file."""

import json
import math
from pathlib import Path
from typing import Any

import FreeCAD
import ObjectsFem
import Part

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.parts.files import read_shape

ROOT = Path(__file__).resolve().parents[1]
BRACKET = ROOT / "tests" / "reference" / "bracket.FCStd"
ANGLE = ROOT / "tests" / "reference" / "angle.FCStd"
DUCT = ROOT / "resources" / "examples" / "duct.FCStd"
CORPUS = ROOT.parent / "shared" / "corpus"
FIELD = ROOT.parent / "shared" / "field"

CHANGES = ("larger", "turned")
PITCH, THICKNESS, DIAMETER = 20.0, 4.0, 8.0  # of the plate with holes


def plate(holes: int, folder: Path) -> Path:
    """A pulled plate with no history. It grows with the count, since the holes keep their pitch."""
    rows = max(each for each in range(1, math.isqrt(holes) + 1) if holes % each == 0)
    columns = holes // rows
    centres = [(PITCH * (i + 0.5), PITCH * (j + 0.5), 0) for i in range(columns) for j in range(rows)]
    circles = [Part.Wire(Part.makeCircle(DIAMETER / 2, FreeCAD.Vector(*centre))) for centre in centres]
    outline = Part.makePlane(PITCH * columns, PITCH * rows).OuterWire
    face = Part.Face([outline, *(circle.reversed() for circle in circles)])
    shape = face.extrude(FreeCAD.Vector(0, 0, THICKNESS))
    along = {f"Face{number}": each.CenterOfMass.x for number, each in enumerate(shape.Faces, 1)}
    first, *_, last = sorted(along, key=along.__getitem__)
    return _saved(shape, first, last, (1000, 0, 0), folder / f"plate-{holes}.FCStd")


def corpus_entry(name: str) -> dict[str, Any]:
    (entry,) = (each for each in json.loads((CORPUS / "parts.json").read_text()) if each["file"] == name)
    return entry


def corpus_part(name: str, folder: Path) -> Path:
    """Its finished shape, with the support and the load that the corpus lists for it."""
    entry = corpus_entry(name)
    shape = read_shape(CORPUS / name).Solids[0]
    return _saved(shape, entry["fix"], entry["load"], (0, 0, 100), folder / f"{Path(name).stem}.FCStd")


def field_entries(folder: str = "parts") -> list[dict[str, Any]]:
    listing = json.loads((FIELD / "files.json").read_text())
    chosen = (entry for entry in listing if Path(entry["file"]).parent.name == folder)
    return sorted(chosen, key=lambda entry: entry["file"].casefold())


def field_part(entry: dict[str, Any], folder: Path) -> Path:
    """In steel, with the support and the loaded face that its listing has."""
    shape = read_shape(FIELD / entry["file"]).Solids[0]
    fixed, loaded = (entry["fix"], entry["load"]) if "fix" in entry else _far_faces(shape)
    return _saved(shape, fixed, loaded, (30, 50, 100), folder / f"{Path(entry['file']).stem}.FCStd")


def _far_faces(shape: Any) -> tuple[str, str]:
    """The largest flat face, and the farthest flat one of some size."""
    flat = {f"Face{number}": face for number, face in enumerate(shape.Faces, 1) if face.findPlane()}
    fixed = max(flat, key=lambda name: flat[name].Area)
    sizeable = (name for name, face in flat.items() if face.Area > flat[fixed].Area / 50)
    return fixed, max(sizeable, key=lambda name: (flat[name].CenterOfMass - flat[fixed].CenterOfMass).Length)


def vibrating(document: Path, modes: int, folder: Path) -> Path:
    """A copy whose analysis is of so many natural frequencies."""
    doc, path = FreeCAD.openDocument(str(document)), folder / f"{document.stem}-modes.FCStd"
    (solver,) = doc.Analysis.addObject(ObjectsFem.makeSolverCalculiXCcxTools(doc))
    solver.AnalysisType, solver.EigenmodesCount = "frequency", modes
    doc.saveCopy(str(path))
    FreeCAD.closeDocument(doc.Name)
    return path


def change_force(doc: Any, how: str) -> None:
    """Of the bracket. A turned one has to be solved for again, and a larger one only scales."""
    if how == "turned":
        doc.Force.Direction = None
        doc.Force.DirectionVector = FreeCAD.Vector(1, 2, 3).normalize()
    else:
        doc.Force.Force *= 1.5


def _saved(shape: Any, fixed: str, loaded: str, force: tuple[float, ...], path: Path) -> Path:
    doc = FreeCAD.newDocument()
    part = doc.addObject("Part::Feature", "Part")
    part.Shape = shape
    analysis = constraints.new_analysis(doc)
    constraints.set_material(analysis, "steel")
    add_fixed(analysis, part, [fixed])
    add_force(analysis, part, [loaded], force)
    doc.recompute()
    doc.saveAs(str(path))
    FreeCAD.closeDocument(doc.Name)
    return path
