"""Write docs/validation.md. Sections that are not named stay as they are."""

import argparse
import re
import sys
import time

from . import answers, fem_examples, hand_offs, modes, paper, sharp, solver, together
from .page import DOCS

SECTIONS = {
    "answers": ("The answers on real parts", answers.real_parts),
    "everyday": ("The answers on everyday analyses", answers.everyday),
    "fem-examples": ("FreeCAD FEM's own examples", fem_examples.fem_examples),
    "hand-offs": ("Hand-offs in CalculiX", hand_offs.hand_offs),
    "crowded": ("Whole runs on crowded parts", together.crowded),
    "field": ("Whole runs on industry's parts", together.field),
    "together": ("Features that act together", together.references),
    "references": ("The sharp error on the reference cases", sharp.references),
    "random": ("The sharp error on random parts", sharp.random_parts),
    "corpus": ("The sharp error on other people's parts", sharp.corpus),
    "stresses": ("Peak stress, pressure drop and tolerance", sharp.answers),
    "frequencies": ("Natural frequencies", modes.frequencies),
    "shifts": ("The features' shifts of the frequencies", modes.shifts),
    "convergence": ("Exact solutions", solver.convergence),
    "refinement": ("Local refinement", answers.refinement),
    "experiments": ("The paper's planar experiments", paper.experiments),
    "holes27": ("The paper's 27 holes", paper.holes27),
    "order": ("The bracket on two meshes", paper.order),
}
HEAD = """# Validation

`./run python -m benchmarks.validation [SECTION…]` computes every figure here, writes this page, and prints
each part's own figures. All of it takes about two hours on two cores. Settings are the defaults
unless a section says otherwise.

"Reference" is a value that a separate program computed on a fine mesh; see
[the reference cases](../tests/reference/README.md). "Printed" is from Antolín and Chanon, *Analysis-aware
defeaturing of complex geometries with Neumann features*. [Method](method.md) defines the figures.
"""


def main() -> None:
    parser = argparse.ArgumentParser("./run python -m benchmarks.validation", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    names = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(names).difference(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}. Choose from {', '.join(SECTIONS)}.")
    page = DOCS / "validation.md"
    for name in names:
        start = time.perf_counter()
        title, blocks = SECTIONS[name][0], list(SECTIONS[name][1]())
        _, *old = re.split(
            r"^## (.*)\n", page.read_text("utf-8") if page.exists() else "", flags=re.MULTILINE
        )
        bodies = dict(zip(old[::2], old[1::2], strict=True)) | {title: "\n\n".join(blocks)}
        written = (
            f"## {title}\n\n{bodies[title].strip()}\n" for title, _ in SECTIONS.values() if title in bodies
        )
        page.write_text("\n".join([HEAD, *written]), "utf-8")
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
