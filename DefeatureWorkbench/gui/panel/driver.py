"""Does to a study what the panel asks: each action is recorded, can be undone, and fails as a message."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCADGui

from ...document.fem.handoff import HandOff
from ...document.study import handing, output
from ...document.study.api import Study, accept, study_request
from ...document.study.engine import shared_engine
from ...launch.calculix import CalculixReply
from ...model.errors import Cancelled, ComputationError, DefeatureError
from ...model.job import Job, Task
from ...model.paths import write_atomically
from ...model.result import Progress, Result
from ..install import offer_what_is_missing
from ..macro import recorder
from ..qt import QtCore, translate
from ..running import Run, ThreadRun, WorkerRun, explanation
from ..view import display, scene
from ..view.overlay import overlay
from ..view.watch import watcher
from ..view_provider import StudyViewProvider


class Driver(QtCore.QObject):
    """The panel's one way to act on its study. It runs one job at a time, and signals how that goes."""

    started = QtCore.Signal()
    progressed = QtCore.Signal(object)
    ended = QtCore.Signal()  # in any way
    solved = QtCore.Signal()
    handed_off = QtCore.Signal(object)
    checked = QtCore.Signal(object, object)  # CalculiX's answers, and the hand-off if it was made for them
    failed = QtCore.Signal(str)
    informed = QtCore.Signal(str, object)  # what was done, and its warnings

    def __init__(self, study: Study, provider: StudyViewProvider) -> None:
        super().__init__()
        self.study = study
        self.object = study.object
        self.provider = provider
        self.task: Task | None = None  # the last that the engine was given
        self._refused: Callable[[], None] | None = None  # repeats the solve that has just failed
        self._run: Run | None = None
        self._afterwards: Callable[[], None] | None = None  # what to start when that has ended

    @property
    def busy(self) -> bool:
        return self._run is not None

    def call(self, method: str, *arguments: Any, **keywords: Any) -> bool:
        """One of the study's quick methods. Tells whether it worked."""
        self.informed.emit("", ())
        worked, self._refused = False, None
        with self.reporting():
            record = recorder(self.object, method, *arguments, **keywords)
            getattr(self.study, method)(*arguments, **keywords)
            record()
            worked = True
        watcher.refresh()
        return worked

    def solve(self, task: Task, **settings: Any) -> None:
        def store(result: Result) -> None:
            self._refused = None
            accept(self.object, request, result)
            record()
            QtCore.QTimer.singleShot(1, self._show_result)  # the window answers in between

        record = recorder(self.object, task, **settings)
        self._refused = lambda: self.solve(task, **settings)
        with self.reporting():
            request = study_request(self.object, task, settings)
            self._ask_engine(
                replace(request.job, sketches=task != "features" and self._wants_sketches), store
            )

    def switch_on(self, keyword: str) -> None:
        """Such as `bonded`. A solve that was refused for the lack of it starts again."""
        again = self._refused
        if self.call("configure", **{keyword: True}) and again is not None:
            again()

    def hand_off(self, reinserted: list[int] | None, copy: bool = False) -> None:
        def add(answer: Result | None) -> None:
            self._add_solid(answer, copy)
            arguments = [] if reinserted is None else [reinserted]
            recorder(self.object, "hand_off", *arguments, **({"copy": True} if copy else {}))()

        with self.reporting():
            self._ask_engine(handing.shape_job(self.object, reinserted), add)

    def check(self, reinserted: list[int]) -> None:
        """With CalculiX, on a hand-off that has these features. That is made first if need be."""

        def hand_off_first(answer: Result | None) -> None:
            made = self._add_solid(answer)
            self._afterwards = lambda: self._run_calculix(made, reinserted)

        with self.reporting():
            if handing.needs_hand_off(self.object, reinserted):
                self._ask_engine(handing.shape_job(self.object, reinserted), hand_off_first)
            else:
                self._run_calculix(None, reinserted)

    def export(self, path: str, reinserted: list[int] | None) -> None:
        def write(answer: Any) -> None:
            if is_report:
                write_atomically(path, answer)
            warnings = [] if is_report else output.export(self.object, path, answer)
            recorder(self.object, "export", path, *([] if reinserted is None else [reinserted]))()
            self.informed.emit(translate("Defeature", "Saved {}.").format(path), warnings)

        is_report = Path(path).suffix.lower() in output.REPORTS
        with self.reporting():
            job = output.export_job(self.object, path, reinserted)
            if is_report:
                self._begin(ThreadRun(output.report_writer(self.object, path)), write)
                self.progressed.emit(Progress(translate("Defeature", "Writing the report")))
            else:
                self._ask_engine(job, write)

    def cancel(self) -> None:
        if self._run is not None:
            self._run.cancel()
            self._end()

    def close(self) -> None:
        """Ends the work and the preview, and tells no widget."""
        self.blockSignals(True)
        self.cancel()
        self.provider.preview = frozenset()
        watcher.note(self.object.Document)

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except DefeatureError as error:
            self.failed.emit(str(error))

    def _add_solid(self, answer: Result | None, copy: bool = False) -> HandOff:
        made = handing.hand_off(self.object, answer, copy)
        watcher.refresh()  # so that an earlier one that is now out of date does not hide this one later
        display.show_handed_off(self.object)
        FreeCADGui.Selection.clearSelection()
        self.handed_off.emit(made)
        return made

    def _run_calculix(self, made: HandOff | None, reinserted: list[int]) -> None:
        def store(reply: CalculixReply) -> None:
            handing.accept_checks(self.object, request, reply.checks)
            recorder(self.object, "check_with_calculix", reinserted)()
            self.checked.emit(reply.checks, made)

        request = handing.check_request(self.object, made)
        self._begin(WorkerRun(request.worker, request.job, shared=False), store)

    def _ask_engine(self, job: Job | None, then: Callable[[Any], object]) -> None:
        if job is None:
            then(None)
        else:
            self.task = job.task
            self._begin(WorkerRun(shared_engine(), job), then)

    def _begin(self, run: Run, then: Callable[[Any], object]) -> None:
        self.cancel()
        run.start()
        self._run, self._then = run, then
        self._run.progressed.connect(self._advance)
        self._run.succeeded.connect(self._succeed)
        self._run.failed.connect(self._fail)
        self.informed.emit("", ())
        self.started.emit()

    @property
    def _wants_sketches(self) -> bool:
        """Rough colours must not replace a result's that still hold."""
        result = self.provider.result
        return scene.can_draw(self.object) and not (result and result.physics and not self.provider.outdated)

    def _advance(self, progress: Progress) -> None:
        if progress.sketch:
            overlay().add_sketch(self.object, progress.sketch)
        else:
            self.progressed.emit(progress)

    def _succeed(self, answer: Any) -> None:
        with contextlib.ExitStack() as stack, self.reporting():
            stack.callback(self._end)
            self._then(answer)
        afterwards, self._afterwards = self._afterwards, None
        if afterwards is not None:
            with self.reporting():
                afterwards()

    def _fail(self, error: BaseException) -> None:
        self._end()
        if not isinstance(error, Cancelled):
            self.failed.emit(explanation(error))
        if isinstance(error, ComputationError):
            offer_what_is_missing()

    def _end(self) -> None:
        self._last_run, self._run = self._run, None  # it may be in the midst of a signal, so it must live on
        overlay().drop_sketch()
        self.ended.emit()

    def _show_result(self) -> None:
        watcher.refresh()
        self.solved.emit()
