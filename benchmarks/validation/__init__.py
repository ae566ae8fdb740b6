"""Our figures beside the paper's, exact solutions and full solves. It writes docs/validation.md."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the engine's own process

import FreeCAD  # noqa: F401  Part crashes a process that imports it first, as a spawned one may
