"""What `defeature features` removes from other people's parts, beside FreeCAD's own defeaturing.

    ./run python -m benchmarks.corpus [FILE…]

The peer gets the faces of all the features that we found, in one call of `Shape.defeaturing`.
Both times are of whole processes.
"""

import json
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import FreeCAD  # noqa: F401  Part needs it first

from DefeatureWorkbench.document.parts.files import read_shape
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.geometry.shapes.face import Face, FaceFinder
from DefeatureWorkbench.model.formats import FORMATS

from . import parts
from .processes import Failed, defeature
from .tables import Row, markdown, seconds, volume_balance

PEER_SECONDS = 120


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--peer"]:
        print("\n" + json.dumps(_gone_in_one_call(Path(arguments[1]), json.load(sys.stdin))))
        return
    files = list(map(Path, arguments)) or sorted(parts.CORPUS.glob("*"))
    totals = Counter[str]()
    rows = [_row(file, totals) for file in files if file.suffix.lower() in FORMATS]
    if not totals["Features"]:
        sys.exit(f"No part with features was found. Name some files, or put them in {parts.CORPUS}.")
    shares = {name: f"{100 * totals[name] / totals['Features']:.0f} %" for name in ("Removed", "By FreeCAD")}
    print(markdown([*rows, {"Part": "All", "Features": str(totals["Features"])} | shares]))


def _row(file: Path, totals: Counter[str]) -> Row:
    try:
        run = defeature("features", file)
    except Failed:
        return {"Part": file.stem, "Faces": "refused"}
    result = run.answer
    features = result["features"]
    removed = [feature for feature in features if feature["state"] == "removed"]
    start = time.perf_counter()
    counts = {"Features": len(features), "Removed": len(removed), "By FreeCAD": _peer(file, features)}
    peer_seconds = time.perf_counter() - start
    totals.update(counts)
    return {
        "Part": file.stem,
        "Faces": str(len(read_shape(file).Faces)),
        **{name: str(count) for name, count in counts.items()},
        "Volume off by": volume_balance(result),
        "Time": seconds(run.seconds),
        "FreeCAD's time": seconds(peer_seconds),
    }


def _peer(file: Path, features: list[Any]) -> int:
    """In a process of its own, since the call can hang or crash."""
    command = [sys.executable, "-m", "benchmarks.corpus", "--peer", str(file)]
    faces = json.dumps([feature["faces"] for feature in features])
    try:
        done = subprocess.run(command, input=faces, capture_output=True, text=True, timeout=PEER_SECONDS)
    except subprocess.TimeoutExpired:
        return 0
    return 0 if done.returncode else int(done.stdout.split()[-1])


def _gone_in_one_call(file: Path, features: list[list[str]]) -> int:
    """How many of these features have no face left on a valid result."""
    shape = read_shape(file)
    faces = [[shape.getElement(name) for name in names] for names in features]
    result = shape.defeaturing([face for each in faces for face in each]) if faces else shape
    if not result.isValid() or len(result.Solids) != 1:
        return 0
    skin = FaceFinder([_face(face) for face in result.Faces], 1e-6 * shape.BoundBox.DiagonalLength)
    return sum(not any(skin.number(_face(face).inner_point) for face in each) for each in faces)


def _face(face: Any) -> Face:
    return Face(read_brep(face.exportBrepToString()))


if __name__ == "__main__":
    main(sys.argv[1:])
