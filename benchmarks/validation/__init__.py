"""Our figures beside the paper's, exact solutions and full solves. It writes docs/validation.md."""

import FreeCAD  # noqa: F401  Part crashes a process that imports it first, as a spawned one may
