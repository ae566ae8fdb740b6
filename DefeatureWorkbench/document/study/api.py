"""The study: what scripts and the window both work with."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import FreeCAD

from ...model.errors import InputError
from ...model.job import Job, Task
from ...model.paths import PathLike
from ...model.physics import PHYSICS
from ...model.pins import Choice
from ...model.result import CalculixCheck, Feature, Progress, Result, reinserted_ids
from ...model.spelling import either
from ..fem.handoff import HandOff
from ..fem.versions import warnings_once
from ..parts.choosing import one_solid
from ..study_object import check_format, load_result, new_study_object, store_pins, store_result
from . import handing, output
from .candidates import checked_analyses, checked_part, shape_object
from .changes import changed_inputs, differences, store_fingerprints
from .editing import editing, removed_on_failure, transaction
from .engine import shared_engine
from .faces import checked_faces, linked_faces
from .inputs import StudyRequest, part_of, read_request, store_settings
from .loads import add_condition, remove_condition, set_material
from .pins import FeatureName, feature_ids, with_pin
from .views import fill_views

Report = Callable[[Progress], None] | None
Faces = Sequence[str | int] | str


class Study:
    """A handle on a study in a document. `Study(doc.Study)` picks up one that is there already.

    Every keyword that is not named is a setting: `tolerance`, `by`, `mesh_size`, `size_limit`,
    `criterion`, `theta`, `marking`, `extension`, `bonded`, `as_linear` or `modes`, which the study
    remembers; or `reinserted`, `max_steps` or `verify_each`, which hold for one call. Each change is one step
    of undo.
    """

    def __init__(self, obj: Any) -> None:
        check_format(obj)
        self.object = obj

    @classmethod
    def create(
        cls,
        part: Any,
        analysis: Any = None,
        *,
        setup: PathLike | None = None,
        simplified: Any = None,
        ports: Faces = (),
        plugs: Faces = (),
        goal: Faces = (),
        direction: Sequence[float] | None = None,
        physics: str | None = None,
        solid: int | str | None = None,
        **settings: Any,
    ) -> Self:
        """Adds a study of the part to its document.

        `analysis` is an FEM analysis, or several as load cases; `setup` is a file to use in its place.
        With neither, the part's one analysis is used. `simplified` is your own simplification: an
        object, a shape or a file. With `ports`, the fluid in the passages that open there is studied,
        and `plugs` close its other openings.
        `solid` chooses one of several in the part, by its number or its label, and studies a copy of it.
        """
        part = checked_part(part)
        if setup is not None and analysis is not None:
            raise InputError("Both an analysis and a setup file are given. Give one of them.")
        doc = part.Document
        with transaction(doc, "New study"), removed_on_failure(doc):
            if solid is not None:
                part = one_solid(part, solid)
            analyses = [] if setup is not None else checked_analyses(analysis, part)
            obj = new_study_object(doc)
            obj.Part, obj.Analyses = part, analyses
            if setup is not None:
                obj.SetupFile = str(Path(setup).absolute())
            if physics is not None:
                if physics not in obj.getEnumerationsOfProperty("Physics"):
                    raise InputError(f"The physics {physics!r} is unknown. Use {either(PHYSICS)}.")
                obj.Physics = physics
            store_settings(obj, settings)
            study = cls(obj)
            study.set_simplified(simplified)
            study.set_ports(ports)
            study.set_plugs(plugs)
            study.set_goal(goal, direction)
        return study

    @property
    def result(self) -> Result | None:
        """The last result, which is saved with the document."""
        return load_result(self.object)

    @property
    def out_of_date(self) -> bool:
        """Whether the part, the loads, the pins or the settings have changed since the last result."""
        return bool(self.object.Result and changed_inputs(self.object))

    def features(self, progress: Report = None, **settings: Any) -> Result:
        """Finds the features and builds the simplified shape. It needs no loads."""
        return self._run("features", progress, settings)

    def estimate(self, progress: Report = None, **settings: Any) -> Result:
        """Solves the simplified part once, and gives the error that each feature's absence causes."""
        return self._run("estimate", progress, settings)

    def adapt(self, tolerance: float | None = None, progress: Report = None, **settings: Any) -> Result:
        """Puts features back until the error is within the tolerance: 0.05 means 5 %."""
        return self._run("adapt", progress, settings | {"tolerance": tolerance})

    def verify(self, tolerance: float | None = None, progress: Report = None, **settings: Any) -> Result:
        """Also solves the full part, for the true error. With a tolerance, it adapts first."""
        return self._run("verify", progress, settings | {"tolerance": tolerance})

    def configure(self, **settings: Any) -> None:
        """Changes settings, with no solve."""
        with editing(self.object, "Change settings"):
            store_settings(self.object, settings)

    def set_analyses(self, analyses: Any) -> None:
        """Takes the loads from this FEM analysis, or from several as load cases."""
        checked = checked_analyses(analyses, part_of(self.object))
        with editing(self.object, "Choose analysis"):
            self.object.Analyses, self.object.SetupFile = checked, ""

    def set_material(self, name: str, solids: Faces = ()) -> None:
        """Gives the analyses a material of FreeCAD's library. An analysis is made if there is none.

        It is for `solids`, by name, number or label; with none, for all that have no material of their own.
        """
        with editing(self.object, "Set material"), removed_on_failure(self.object.Document):
            set_material(self.object, name, solids)

    def add_condition(self, kind: str, faces: Faces = (), *values: float | None) -> Any:
        """Adds an FEM constraint to the analysis, in mm, N, MPa, s, K, mW, degrees and rpm, and returns it.

        Some kinds take edges or vertices as `faces`, and some take solids.
        """
        with editing(self.object, "Add constraint"), removed_on_failure(self.object.Document):
            return add_condition(self.object, kind, faces, values)

    def remove_condition(self, constraint: Any) -> None:
        """Deletes an FEM constraint of the study's analyses from the document."""
        with editing(self.object, "Remove constraint"):
            remove_condition(self.object, constraint)

    def set_simplified(self, simplified: Any) -> None:
        """Your own simplification: an object, a shape or a file. With None, the features are found."""
        doc = self.object.Document
        with editing(self.object, "Choose simplified shape"), removed_on_failure(doc):
            self.object.Simplification = None if simplified is None else shape_object(doc, simplified)

    def pin(self, feature: FeatureName, choice: Choice | None = "keep") -> None:
        """Has a feature, or a pattern by its name, always kept or always removed. None unpins it."""
        changed = with_pin(self.object, self.result or self.features(), feature, choice)
        with editing(self.object, "Pin feature"):
            store_pins(self.object, changed)

    def add_feature(self, faces: Faces) -> None:
        """Makes a feature of faces that were not recognised as one."""
        added = linked_faces(self.object, "AddedFaces") + checked_faces(part_of(self.object), faces)
        self._link("AddedFaces", added)

    def clear_added_features(self) -> None:
        self._link("AddedFaces", ())

    def set_ports(self, faces: Faces) -> None:
        """Studies the fluid in the passages that open on these faces; with none, the part itself."""
        self._link("Ports", faces)

    def set_plugs(self, faces: Faces) -> None:
        """Closes drillings of the passages. Name the face that one opens on, or its own wall."""
        self._link("Plugs", faces)

    def set_goal(self, faces: Faces, direction: Sequence[float] | None = None) -> None:
        """Judges by the mean temperature of faces, or their mean displacement along a direction."""
        if direction is not None and (len(direction) != 3 or not any(direction)):
            raise InputError(f"The direction is {tuple(direction)}. Give three numbers, not all zero.")
        with editing(self.object, "Set goal"):
            self._link("GoalFaces", faces)
            self.object.GoalDirection = FreeCAD.Vector(*(() if direction is None else direction))

    def hand_off(
        self, reinserted: Iterable[FeatureName] | None = None, *, copy: bool = False, progress: Report = None
    ) -> HandOff:
        """Puts the simplified solid into the document, with a copy of each analysis that refers to it.

        It has the features that the last result has, or else those in `reinserted`. An earlier hand-off
        is updated, unless `copy` is set.
        """
        return handing.hand_off(
            self.object, _answer(handing.shape_job(self.object, reinserted), progress), copy
        )

    def check_with_calculix(
        self, reinserted: Iterable[FeatureName] | None = None, *, progress: Report = None
    ) -> tuple[CalculixCheck, ...]:
        """Meshes and solves the last hand-off with CalculiX. It hands off first if none is current."""
        wanted = None if reinserted is None else list(reinserted)
        made = (
            self.hand_off(wanted, progress=progress) if handing.needs_hand_off(self.object, wanted) else None
        )
        request = handing.check_request(self.object, made)
        with request.worker as worker:
            checks = worker.run(request.job, progress).checks
        handing.accept_checks(self.object, request, checks)
        return checks

    def export(self, path: PathLike, reinserted: Iterable[FeatureName] | None = None) -> list[str]:
        """By the file's ending: the solid (.step, .brep), a report (.html, .csv) or the fields (.vtu).

        Returns the warnings that a hand-off of the solid would have.
        """
        return output.export(self.object, path, _answer(output.export_job(self.object, path, reinserted)))

    def _run(self, task: Task, progress: Report, settings: dict[str, Any]) -> Result:
        engine = shared_engine()
        engine.start()  # it loads while the document is read
        request = study_request(self.object, task, settings)
        return accept(self.object, request, engine.run(request.job, progress))

    def _link(self, name: str, faces: Faces) -> None:
        part = part_of(self.object)
        names = checked_faces(part, faces)
        with editing(self.object, "Pick faces"):
            setattr(self.object, name, (part, names) if names else None)

    def __repr__(self) -> str:
        return f"<Study {self.object.Label!r}>"


def _answer(job: Job | None, progress: Report = None) -> Result | None:
    return None if job is None else shared_engine().run(job, progress)


def study_request(obj: Any, task: Task, settings: dict[str, Any]) -> StudyRequest:
    settings = dict(settings)
    if (back := settings.pop("reinserted", None)) is not None:
        settings["reinserted"] = feature_ids(obj, back)
    return read_request(obj, task, settings)


def accept(obj: Any, request: StudyRequest, result: Result) -> Result:
    """Stores the engine's answer in the study."""
    changed = differences(obj, request.inputs)
    if request.job.settings.reinserted and not changed:
        result = _continued(load_result(obj), result, request.job.settings.reinserted)
    result = replace(result, warnings=(*warnings_once(), *result.warnings))
    with editing(obj, request.job.task.capitalize()):
        store_settings(obj, request.settings)
        store_fingerprints(obj, request.inputs)
        obj.StudiedPlacement = request.placement
        fill_views(obj, result, request.shape)
        store_result(obj, result)
        if changed:
            handing.supersede_hand_offs(obj)
        handing.mark_hand_offs(obj)
    return result


def _continued(earlier: Result | None, result: Result, back: tuple[int, ...]) -> Result:
    """Adds what only the earlier result knows: the figures of features that were back from the start."""
    if earlier is None or earlier.physics is None or result.physics is None:
        return result
    known = {feature.id: feature for feature in earlier.features if feature.id in back}
    features = tuple(_with_figures(each, known.get(each.id)) for each in result.features)
    goes_on = result.task == "adapt" and reinserted_ids(earlier) == back
    # The earlier result's last solve is this run's first, so it is listed once.
    steps = earlier.iterations[:-1] if goes_on else ()
    return replace(result, features=features, iterations=steps + result.iterations)


def _with_figures(feature: Feature, earlier: Feature | None) -> Feature:
    """With the errors that it had while it was absent. Its stress is the new one, as the answers are."""
    if earlier is None:
        return feature
    stress = ("peak_stress", "averaged_over", "singular", "safety_factor") if feature.peak_stress else ()
    return replace(
        earlier, **{name: getattr(feature, name) for name in ("state", "reason", "faces", *stress)}
    )
