"""Makes a job's plan, and revises it when features come back that have others nested on them."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import ComputationError, InputError
from ...model.job import Job, Settings
from ...model.limits import MAX_UNKNOWNS
from ...model.pins import choices
from ..analyses.static import StaticAnalysis, bind_problem
from ..conditions.binding import Binder
from ..conditions.holding import require_held
from ..conditions.keeping import on_pads, reasons_to_keep
from ..conditions.loading import face_classes
from ..conditions.regions import Regions
from ..conditions.selection import FullBoundary
from ..conditions.stations import Wireframe
from ..geometry.domain import Body, Layout
from ..geometry.shapes.brep import measure
from ..meshing.frame import Frame
from ..meshing.quadrature import FeatureQuadrature, quadrature_of
from ..meshing.unknowns import automatic_size, check_size, expected_unknowns
from ..runtime.store import Key, Store, nbytes_of
from .plan import Plan

AVERAGED = {2: 1 / 20, 3: 1 / 5}
PAD_RADIUS = 2  # averaging lengths around an edge or a vertex that is held or loaded


def make_plan(job: Job, layout: Layout, store: Store) -> Plan:
    regions, settings, analysis = Regions.of(job.problem, layout.members), job.settings, StaticAnalysis()
    layout = layout.in_regions(regions.of_solid)
    frame, length = Frame.of(layout.full, layout.dimension), _averaging_length(layout)
    if job.problem:
        wireframe = Wireframe(job.part, layout, frame, PAD_RADIUS * length)
        analysis = bind_problem(Binder(job.problem, frame, FullBoundary(layout), wireframe, regions))
    loadings = analysis.all_loadings
    if job.task != "features":
        require_held(layout.members, loadings)
    classes = face_classes(loadings)
    features = {body.feature.id: body.feature for body in layout.bodies}
    nested = {each.feature.id: each.feature for body in layout.bodies for each in body.nested}
    if unknown := sorted(set(settings.reinserted).difference(features, nested)):
        raise InputError(f"The part has no feature {unknown[0]}. List its features, and use their ids.")
    pins = choices(settings.pins, [*features.values(), *nested.values()])
    kept = _kept(layout, layout.bodies, {}, pins, analysis, settings)

    # A size for solves is that of the plainest shape, so that it holds whatever is back from the start.
    sized = layout.build(kept if loadings else {*kept, *settings.reinserted}, classes)
    mesh_size = _mesh_size(job, sized.shape, layout.dimension, analysis)
    walls = {
        each.feature.id: each.walls.difference(*(inner.walls for inner in each.nested))
        for body in layout.bodies
        for each in (body, *body.nested)
    }
    plan = Plan(
        job,
        layout,
        regions,
        frame,
        analysis,
        classes,
        mesh_size,
        length,
        features,
        pins,
        kept,
        {},
        nested,
        walls,
    )
    plan = _measured(plan, layout.bodies, store)
    whole = set(settings.reinserted if settings.whole is None else settings.whole)
    whole -= {each.parent for each in nested.values() if pins.get(each.id) == "remove"}
    return opened(plan, plan.first_present - whole, store)


def opened(plan: Plan, present: Collection[int], store: Store) -> Plan:
    """The plan in which these features stay, and those nested on them may go by themselves."""
    parents = {each.parent for each in plan.nested.values() if each.parent and each.parent in present}
    if not parents:
        return plan
    try:
        layout = plan.layout.opened(plan.opened | parents)
    except ComputationError as error:
        stuck = {
            n: replace(each, reason=str(error)) for n, each in plan.nested.items() if each.parent in parents
        }
        return replace(plan, nested={**plan.nested, **stuck})
    known = {**plan.features, **plan.nested}
    bodies = [body for body in layout.bodies if known[body.feature.id].parent]
    # Pins find a feature by its centre, which must not depend on whether its material is known.
    own = {
        new.id: replace(new, centre=known[new.id].centre, parent=known[new.id].parent)
        for new in (body.feature for body in bodies)
    }
    features = {**plan.features, **own}
    for number in parents:
        theirs = {face for each in own.values() if each.parent == number for face in each.faces}
        faces = tuple(face for face in features[number].faces if face not in theirs)
        features[number] = replace(features[number], faces=faces)
    kept = {number: reason for number, reason in plan.kept.items() if number not in own}
    plan = replace(
        plan,
        layout=layout,
        features=dict(sorted(features.items())),
        kept=_kept(layout, bodies, kept, plan.pins, plan.analysis, plan.settings),
        nested={number: each for number, each in plan.nested.items() if number not in own},
        opened=plan.opened | parents,
    )
    return _measured(plan, bodies, store)


def _kept(
    layout: Layout,
    bodies: Sequence[Body],
    known: Mapping[int, str],
    pins: Mapping[int, str],
    analysis: StaticAnalysis,
    settings: Settings,
) -> dict[int, str]:
    """The known reasons, and why some of these features stay too."""
    kept = dict(known)
    for body in bodies:
        pinned = [each.feature.label for each in body.nested if pins.get(each.feature.id) == "keep"]
        if body.feature.state == "kept":
            kept[body.feature.id] = body.feature.reason or ""
        elif pinned or pins.get(body.feature.id) == "keep":
            kept[body.feature.id] = f"{pinned[0] if pinned else 'It'} is pinned."
    if loadings := analysis.all_loadings:
        remaining = frozenset(layout.build(kept, face_classes(loadings)).origins)
        kept |= reasons_to_keep(_others(bodies, kept), remaining, loadings, settings.criterion)
    return kept


def _measured(plan: Plan, bodies: Sequence[Body], store: Store) -> Plan:
    """With the quadratures of those of these features that may go. With no problem, none is needed."""
    if plan.job.problem is None:
        return plan
    measured, reasons = _quadratures(
        _others(bodies, plan.kept), plan.frame, plan.mesh_size, plan.regions, store
    )
    kept = {**plan.kept, **reasons, **on_pads(measured.values(), plan.analysis.all_loadings)}
    removable = {
        number: each for number, each in {**plan.removable, **measured}.items() if number not in kept
    }
    return replace(plan, kept=kept, removable=removable)


def _averaging_length(layout: Layout) -> float:
    """A round length near a share of the part's mean thickness, so that bending is hardly averaged away."""
    thickness = 2 * layout.volume / measure(layout.full, layout.dimension - 1)
    length = AVERAGED[layout.dimension] * thickness
    decade = 10.0 ** math.floor(math.log10(length))
    rounded = min((1, 2, 5, 10), key=lambda step: abs(math.log(step * decade / length)))
    return float(f"{rounded * decade:.1g}")


def _others(bodies: Sequence[Body], kept: Collection[int]) -> list[Body]:
    return [body for body in bodies if body.feature.id not in kept]


def _mesh_size(job: Job, simplified: TopoDS_Shape, dimension: int, analysis: StaticAnalysis) -> float:
    automatic = automatic_size(simplified, dimension)
    size = job.settings.mesh_size or automatic
    if job.task == "features":  # it meshes no part, so it refuses no size
        return automatic if expected_unknowns(simplified, dimension, 1, size) > MAX_UNKNOWNS else size
    check_size(simplified, dimension, analysis.medium.components, size)
    return size


def _quadratures(
    bodies: Sequence[Body], frame: Frame, mesh_size: float, regions: Regions, store: Store
) -> tuple[dict[int, FeatureQuadrature], dict[int, str]]:
    """The quadrature of each feature that has one, and for each other one the reason why it stays."""
    measured, reasons = {}, {}
    widths: dict[int, float] = {}  # copies get the very same one, so that their patches are alike
    for body in bodies:
        number, width = body.feature.id, widths.get(body.family)
        key = Key(FeatureQuadrature, (number, body.walls, mesh_size, width, *regions.of_solid.values()))
        try:
            measured[number] = store.get(
                key, partial(quadrature_of, body, frame, mesh_size, width), nbytes_of
            )
            widths[body.family] = measured[number].width
        except ComputationError as error:
            reasons[number] = f"Its own shape cannot be measured. {error}"
    return measured, reasons
