"""FreeCAD runs this at its start. FreeCAD 1.1 restores a study only from a package that it can place."""

import DefeatureWorkbench  # noqa: F401
