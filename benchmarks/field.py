"""How much `defeature` removes from industry's STEP parts.

    ./run python -m benchmarks.field [parts|untried]

A part's feature faces are those that are found, or those that its listing has, if they are more.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import FreeCAD  # noqa: F401  Part needs it first

from DefeatureWorkbench.document.parts.files import read_shape

from .parts import FIELD, field_entries
from .processes import Failed, defeature
from .tables import Row, markdown, seconds, volume_balance


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks.field", description=__doc__)
    parser.add_argument("folder", nargs="?", default="parts", choices=("parts", "untried"))
    args = parser.parse_args()
    if not FIELD.is_dir():
        sys.exit(f"There are no parts in {FIELD}.")
    totals, rows = Counter[str](), []
    for entry in field_entries(args.folder):
        rows.append(_features(entry, totals))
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


if __name__ == "__main__":
    main()
