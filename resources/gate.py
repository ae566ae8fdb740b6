"""Fails a build when the features that a simulation leaves out matter more than a tolerance.

    freecadcmd gate.py --pass FILE.FCStd OBJECT TOLERANCE

OBJECT is the name or label of a part that has an FEM analysis, or of a study. The file is not changed.
Exit codes: 0 within the tolerance, 1 above it or the computation failed, 2 bad input.
"""

import sys
import traceback

import FreeCAD

USAGE = "Usage: freecadcmd gate.py --pass FILE.FCStd OBJECT TOLERANCE"


def gate() -> int:
    import DefeatureWorkbench as dw

    try:
        path, name, limit = sys.argv[sys.argv.index("--pass") + 1 :]
        tolerance = float(limit)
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
    print(f"{name} is {'within' if result.converged else 'above'} the tolerance of {tolerance:g}.")
    return 0 if result.converged else 1


# freecadcmd runs a script that raises a second time, and then exits with 0. So nothing may escape.
try:
    code = gate()
except BaseException:
    traceback.print_exc()
    code = 1
sys.stdout.flush()  # freecadcmd's exit does not
sys.stderr.flush()
sys.exit(code)
