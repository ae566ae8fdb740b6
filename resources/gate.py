"""Fails a build when the features that a simulation leaves out matter more than a tolerance.

    freecadcmd gate.py --pass FILE.FCStd OBJECT TOLERANCE [SAFETY_FACTOR]

OBJECT is the name or label of a part that has an FEM analysis, or of a study. The file is not changed.
Exit codes: 0 within the tolerance, 1 above it, below the safety factor, or a failure, 2 bad input.
"""

import math
import sys
import traceback

import FreeCAD

USAGE = "Usage: freecadcmd gate.py --pass FILE.FCStd OBJECT TOLERANCE [SAFETY_FACTOR]"


def gate() -> int:
    import DefeatureWorkbench as dw

    try:
        path, name, limit, *least = sys.argv[sys.argv.index("--pass") + 1 :]
        tolerance, (required,) = float(limit), map(float, least or [0])
        if not required >= 0:
            raise ValueError(f"The safety factor is {required}. Give a number above 0.")
        doc = FreeCAD.openDocument(path)
        obj = next(iter(doc.getObjectsByLabel(name)), doc.getObject(name))
        if obj is None:
            raise ValueError(f"{path} has no object named {name!r}")
    except (ValueError, OSError) as error:
        print(f"{error}\n{USAGE}", file=sys.stderr)
        return 2
    try:
        study = dw.Study(obj) if hasattr(obj, "DefeatureFormat") else dw.Study.create(obj)
        result = study.estimate(tolerance=tolerance)
    except dw.DefeatureError as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, dw.InputError) else 1
    for warning in result.warnings:
        print(f"Warning: {warning}")
    side = "within" if result.converged else "above"
    quantity = "the goal" if result.goal is not None else result.by
    print(f"{name} is {side} the tolerance of {tolerance:g}, judged by {quantity}.")
    factor = result.answers.get("safety_factor")
    if factor is None:
        if required:
            print(
                "There is no safety factor. It needs a yield strength, and the sharp criterion.",
                file=sys.stderr,
            )
        return 2 if required else 0 if result.converged else 1
    fate = "THE PART YIELDS. " if factor.upper < 1 else "The part may yield. " if factor.lower < 1 else ""
    shortfall = f", which is below the required {required:g}" if factor.value < required else ""
    print(f"{fate}Its safety factor is {math.floor(100 * factor.value) / 100:g}{shortfall}.")
    return 0 if result.converged and not shortfall else 1


# freecadcmd runs a script that raises a second time, and then exits with 0. So nothing may escape.
try:
    code = gate()
except BaseException:
    traceback.print_exc()
    code = 1
sys.stdout.flush()  # freecadcmd's exit does not
sys.stderr.flush()
sys.exit(code)
