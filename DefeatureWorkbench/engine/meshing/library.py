"""The gmsh library: one user at a time, and its failures told apart by their cause."""

import contextlib
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import gmsh
import numpy as np

from ..arrays import Floats

CELL_TYPES = {1: 8, 2: 9, 3: 11}  # gmsh's numbers for quadratic lines, triangles and tetrahedra
ROOM = 1_000_000_000  # bytes that can still be reserved, unless the memory has run out

_one_at_a_time = threading.Lock()  # gmsh is a global singleton


class Unmeshed(Exception):
    """gmsh's complaint about a shape."""


class Clash(Unmeshed):
    """One about facets that pass through each other, or lie on each other."""


@contextlib.contextmanager
def empty_model(options: Mapping[str, float]) -> Iterator[None]:
    """Gives this thread gmsh, with these `Mesh` options. Its failures come as Unmeshed or as MemoryError."""
    with _one_at_a_time:
        _start(options)
        try:
            yield
        except Exception as error:
            if type(error) is not Exception:  # gmsh raises nothing more specific
                raise
            failure = _failure(gmsh.logger.get())
            gmsh.logger.stop()
            gmsh.finalize()  # having raised while it meshed, it would stay busy for good
            raise failure from error
        finally:
            if gmsh.isInitialized():
                gmsh.logger.stop()


@contextlib.contextmanager
def brep_file(text: str) -> Iterator[str]:
    """The path of a file with this shape, since gmsh reads no text."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shape.brep")
        path.write_text(text, encoding="ascii")
        yield str(path)


def import_brep(text: str) -> None:
    with brep_file(text) as path:
        import_file(path)


def import_file(path: str) -> None:
    gmsh.model.occ.importShapes(path)
    gmsh.model.occ.synchronize()


def node_points() -> Floats:
    """In space, with a row for each tag."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def raise_logged_error() -> None:
    """gmsh only logs most of its errors, and goes on."""
    if errors := gmsh.logger.get():
        raise _failure(errors)


def _start(options: Mapping[str, float]) -> None:
    if not gmsh.isInitialized():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        for name, value in {"Terminal": 0, "AbortOnError": 1, "Verbosity": 1}.items():
            gmsh.option.setNumber(f"General.{name}", value)
    gmsh.clear()
    for name, setting in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", setting)
    gmsh.logger.start()


def _failure(errors: Sequence[str]) -> Exception:
    """A failed allocation mostly leaves no word in gmsh's log, and nor does an exception of OCCT's."""
    if any("out of memory" in error.lower() for error in errors) or not (errors or _has_room()):
        return MemoryError("gmsh has run out of memory.")
    text = errors[0].removeprefix("Error: ") if errors else "it stops, and names no cause"
    return Clash(text) if "intersect" in text or "overlapping" in text else Unmeshed(text)


def _has_room() -> bool:
    try:
        np.empty(ROOM, dtype=np.uint8)  # only reserved, never touched
    except MemoryError:
        return False
    return True
