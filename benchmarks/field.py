"""How much `defeature` removes from industry's STEP parts, and whether each reaches an answer.

    ./run python -m benchmarks.field [parts|untried] [--adapt]

A part's feature faces are those that are found, or those that its listing has, if they are more.
`--adapt` also runs a default `adapt`, in steel, with the listing's support and loaded face.
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import FreeCAD  # noqa: F401  Part needs it first

from DefeatureWorkbench.document.parts.files import read_shape

from .parts import FIELD
from .processes import Failed, defeature
from .tables import Row, markdown, seconds, volume_balance

FORCE = "30,50,100"


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks.field", description=__doc__)
    parser.add_argument("folder", nargs="?", default="parts", choices=("parts", "untried"))
    parser.add_argument("--adapt", action="store_true")
    args = parser.parse_args()
    if not FIELD.is_dir():
        sys.exit(f"There are no parts in {FIELD}.")
    listing = json.loads((FIELD / "files.json").read_text())
    totals, rows = Counter[str](), []
    for entry in sorted(listing, key=lambda entry: entry["file"].casefold()):
        if Path(entry["file"]).parent.name == args.folder:
            rows.append(_features(entry, totals) | ({"Adapt": _adapted(entry)} if args.adapt else {}))
            print(*rows[-1].values(), sep=" | ", file=sys.stderr)
    share = f"{100 * totals['Removed'] / totals['Feature faces']:.1f} %"
    print(markdown([*rows, {"Part": "All", "Feature faces": str(totals["Feature faces"]), "Removed": share}]))


def _features(entry: dict[str, Any], totals: Counter[str]) -> Row:
    file = FIELD / entry["file"]
    row = {"Part": file.stem, "Faces": str(entry["faces"])}
    with tempfile.TemporaryDirectory() as folder:
        try:
            run = defeature("features", file, "--output", export := Path(folder, "simplified.brep"))
        except Failed as failure:
            totals["Feature faces"] += entry.get("feature_faces", 0)
            return row | {"Feature faces": str(failure)}
        simplified = read_shape(export)
    result = run.answer
    removed = [feature for feature in result["features"] if feature["state"] == "removed"]
    counts = {
        "Feature faces": max(_face_count(result["features"]), entry.get("feature_faces", 0)),
        "Removed": _face_count(removed),
    }
    totals.update(counts)
    is_sound = simplified.isValid() and len(simplified.Solids) == 1
    return (
        row
        | {name: str(count) for name, count in counts.items()}
        | {
            "Volume off by": volume_balance(result) if is_sound else "not one valid solid",
            "Time": seconds(run.seconds),
        }
    )


def _face_count(features: list[Any]) -> int:
    return len({face for feature in features for face in feature["faces"]})


def _adapted(entry: dict[str, Any]) -> str:
    fixed, loaded = (entry["fix"], entry["load"]) if "fix" in entry else _far_faces(FIELD / entry["file"])
    problem = ("--material", "steel", "--fix", fixed, "--force", f"{loaded}:{FORCE}")
    try:
        run = defeature("adapt", FIELD / entry["file"], *problem)
    except Failed as failure:
        return str(failure)
    return seconds(run.seconds) + ("" if run.answer["converged"] else ", not within the tolerance")


def _far_faces(file: Path) -> tuple[str, str]:
    """Where the listing has none: the largest flat face, and the farthest flat one of some size."""
    faces = enumerate(read_shape(file).Faces, 1)
    flat = {f"Face{number}": face for number, face in faces if face.findPlane()}
    fixed = max(flat, key=lambda name: flat[name].Area)
    sizeable = (name for name, face in flat.items() if face.Area > flat[fixed].Area / 50)
    return fixed, max(sizeable, key=lambda name: (flat[name].CenterOfMass - flat[fixed].CenterOfMass).Length)


if __name__ == "__main__":
    main()
