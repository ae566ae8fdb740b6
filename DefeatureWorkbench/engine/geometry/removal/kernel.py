"""Removes a feature with OCCT's own defeaturing, within a limit of CPU time.

That algorithm can run for ever or crash, and it cannot be interrupted. So each attempt is
rehearsed in a process of its own, and only one that has worked there is repeated here.
"""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from types import TracebackType

import psutil
from OCC.Core.BRepAdaptor import BRepAdaptor_Surface
from OCC.Core.GeomAbs import GeomAbs_Torus
from OCC.Core.TopAbs import TopAbs_FACE
from OCC.Core.TopoDS import TopoDS_Shape

from ..differences.imprint import BREAKS_THROUGH
from ..differences.overlay import images
from ..shapes.brep import Numbering, compound, explore, write_brep
from ..shapes.curves import Failure
from ..shapes.graph import Graph
from . import rehearsal
from .change import Change

ATTEMPT_SECONDS = 1.5  # on real parts, what works mostly does so in under 1 s
TOTAL_SECONDS = 3.0  # of attempts that come to nothing
OVERLAY_SECONDS = 30.0
_USUAL_FACES = 250
_SHORT = 0.5  # of an attempt's time: what a guess gets, and the least that the last one gets


class Kernel:
    """OCCT's defeaturing under a time limit, as a context manager. The first attempt starts its process."""

    def __init__(
        self, attempt_seconds: float = ATTEMPT_SECONDS, total_seconds: float = TOTAL_SECONDS
    ) -> None:
        self._attempt_seconds = attempt_seconds
        self._seconds_left = total_seconds
        self._process: subprocess.Popen[bytes] | None = None
        self._last_cost = 0.0
        self._endless: set[frozenset[int]] = set()

    @classmethod
    def for_part(cls, faces: int) -> "Kernel":
        """Each attempt takes longer on a large part, which therefore gets more time."""
        return cls(total_seconds=TOTAL_SECONDS * max(faces / _USUAL_FACES, 1))

    def __enter__(self) -> "Kernel":
        self._answer = tempfile.TemporaryFile(buffering=0)  # on Windows, a pipe cannot be polled
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._stop()
        self._answer.close()

    def remove(self, graph: Graph, faces: frozenset[int], is_guess: bool = False) -> Change:
        short = _SHORT * self._attempt_seconds
        seconds = short if is_guess else min(max(self._seconds_left, short), self._attempt_seconds)
        if self._seconds_left <= 0 or faces in self._endless:
            raise Failure("The time for removing difficult features has run out.")
        numbering = Numbering(graph.solid, TopAbs_FACE)
        numbers = sorted(numbering.number(graph.faces[face].shape) for face in faces)
        works = self._rehearse(write_brep(graph.solid), numbers, seconds)
        if works is None:
            self._endless.add(faces)
            raise Failure(f"The geometry kernel did not remove it within {seconds:g} s.")
        if works:  # it runs once more
            self._seconds_left -= self._last_cost
            self._last_cost *= 2
        if not (done := works and rehearsal.defeature(graph.solid, numbers)):
            raise Failure("The geometry kernel cannot close the gap that it would leave.")
        results = Numbering(done.Shape(), TopAbs_FACE)
        sources = defaultdict(set)
        for number, face in graph.faces.items():
            if number not in faces and not done.IsDeleted(face.shape):
                for image in images(done, face.shape):
                    sources[results.number(image)].add(number)
        new = {frozenset(old): results[number] for number, old in sources.items() if number}
        lasting = frozenset().union(*new)
        if len(new) != len(results) or len(lasting) != sum(map(len, new)):
            raise Failure("The geometry kernel would change other faces too.")
        changed = {old: face for old, face in new.items() if not face.IsEqual(graph.faces[min(old)].shape)}
        gone = frozenset(graph.faces.keys() - lasting)
        if any(group.isdisjoint(faces) for group in graph.groups(gone.union(*changed))):
            raise Failure(BREAKS_THROUGH)
        return Change(gone, changed)

    def can_overlay(self, full: TopoDS_Shape, simplified: TopoDS_Shape) -> bool:
        """Whether the general boolean of two shapes ends in time. Between tangent splines it may not."""
        both = compound([simplified, full])
        if all(BRepAdaptor_Surface(face).GetType() <= GeomAbs_Torus for face in explore(both, TopAbs_FACE)):
            return True
        return self._rehearse(write_brep(both), [], OVERLAY_SECONDS) is not None

    def reward(self) -> None:
        """Its last change has been accepted. That was free, so it goes on for as long as it is of use."""
        self._seconds_left += self._last_cost

    def _rehearse(self, solid: str, faces: list[int], seconds: float) -> bool | None:
        """Whether it works, or None if it does not end in time."""
        process = self._process or self._start()
        assert process.stdin
        self._answer.seek(0)
        self._answer.truncate()
        started = now = _cpu_seconds(process)
        with contextlib.suppress(OSError):
            process.stdin.write(json.dumps([solid, faces]).encode() + b"\n")
            process.stdin.flush()
        while not self._has_answer() and process.poll() is None and now - started < seconds:
            time.sleep(0.02)
            now = max(now, _cpu_seconds(process))
        if not self._has_answer():
            self._stop()
        self._answer.seek(0)
        answer = self._answer.read(1)
        self._last_cost = now - started
        self._seconds_left -= self._last_cost
        return answer == rehearsal.WORKS if answer else None

    def _has_answer(self) -> bool:
        return os.fstat(self._answer.fileno()).st_size > 0

    def _start(self) -> subprocess.Popen[bytes]:
        self._process = subprocess.Popen(
            [sys.executable, "-P", rehearsal.__file__],
            stdin=subprocess.PIPE,
            stdout=self._answer,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return self._process

    def _stop(self) -> None:
        if self._process:
            with contextlib.suppress(OSError), self._process as process:
                process.kill()
        self._process = None


def _cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    """On Windows, a virtual environment's Python only starts the real one, so its children count too."""
    try:
        parent = psutil.Process(process.pid)
        family = [parent, *parent.children()] if psutil.WINDOWS else [parent]
        return float(sum(sum(each.cpu_times()[:2]) for each in family))
    except psutil.Error:
        return 0.0
