"""Run the benchmarks, and print their tables as Markdown. Use a machine that has nothing else to do."""

import argparse
import os
import platform
import sys
import tempfile
import time
from pathlib import Path

import psutil

from DefeatureWorkbench.report.assumptions import versions

from . import against_fem, cores, numerics, processes, same_mesh, scale
from .parts import ANGLE
from .processes import Failed, defeature
from .tables import markdown

CASES = {
    "field": against_fem.field,
    "bracket": against_fem.bracket,
    "modes": against_fem.modes,
    "angle": against_fem.angle,
    "corpus": against_fem.corpus,
    "holes": against_fem.holes,
    "cores": cores.cores,
    "same-mesh": same_mesh.same_mesh,
    "million": scale.million,
    "flow": scale.flow,
    "new-load": scale.new_load,
    "forms": numerics.forms,
    "multigrid": numerics.multigrid,
}


def main() -> int:
    listing = "\n".join(f"  {name:<10} {case.__doc__}" for name, case in CASES.items())
    parser = argparse.ArgumentParser(
        "./run python -m benchmarks",
        description=__doc__,
        epilog=f"cases:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help="all of them, if none is named")
    parser.add_argument("--quick", action="store_true", help="small sizes, only to see that they run")
    args = parser.parse_args()
    if unknown := [name for name in args.cases if name not in CASES]:
        parser.error(f"there is no case {unknown[0]}. Choose from {', '.join(CASES)}.")
    if args.quick:
        processes.ROUNDS = 1
    # FreeCAD prints to the standard output, which is for the tables alone.
    with os.fdopen(os.dup(1), "w", encoding="utf-8") as tables:
        os.dup2(2, 1)
        print(f"{_machine()}. {versions()}.", file=tables, flush=True)
        defeature("estimate", ANGLE, "--criterion", "paper")  # so that no case pays for a cold disk
        complete = True
        for name in args.cases or CASES:
            start = time.perf_counter()
            rows, ending = [], ""
            try:
                with tempfile.TemporaryDirectory() as folder:
                    for row in CASES[name](Path(folder), args.quick):
                        rows.append(row)
                        print(*row.values(), sep=" | ", file=sys.stderr, flush=True)
            except Failed as failure:
                complete, ending = False, f"Not finished: {failure}."
            blocks = (f"### {name}", f"{CASES[name].__doc__}.", rows and markdown(rows), ending)
            print("", *(f"{block}\n" for block in blocks if block), sep="\n", end="", file=tables, flush=True)
            print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    return 0 if complete else 1


def _machine() -> str:
    processor = platform.processor() or platform.machine()
    if (description := Path("/proc/cpuinfo")).exists():
        models = (line for line in description.read_text().splitlines() if line.startswith("model name"))
        processor = next(models, processor).rpartition(": ")[2]
    memory = psutil.virtual_memory().total / 1e9
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}"


if __name__ == "__main__":
    sys.exit(main())
