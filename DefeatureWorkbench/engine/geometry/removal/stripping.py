"""Takes a part apart once more, with some features in place and without what is nested on them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from OCC.Core.TopAbs import TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.errors import ComputationError
from ..differences.findings import Findings, Kept, Removed
from ..differences.imprint import UNSOUND, Mismatch, imprint
from ..differences.overlay import Overlay
from ..domain import Builder
from ..recognition.forms import thread_of
from ..shapes.brep import explore, measure, read_brep, write_brep
from ..shapes.curves import APART, Failure
from ..shapes.graph import Graph
from ..shapes.validity import is_as_sound
from .kernel import Kernel
from .reboring import drill, drilled
from .simplifier import Simplifier


def stripped(findings: Findings, build: Builder, ids: Collection[int], size_limit: float) -> Findings:
    """What is nested on these features is among the new findings, and they themselves are not."""
    old = findings.overlay
    bearers = [each for each in findings.removed if each.name.id in ids]
    others = {each.name.id: each for each in findings.removed if each.name.id not in ids}
    nested = {each.name.id: each for bearer in bearers for each in bearer.nested}
    reasons: dict[int, str] = {}  # why a face of the full part stays
    try:
        overlay = _overlay(old, _bare(old, build, bearers, size_limit, reasons), reasons)
    except (Mismatch, Failure, RuntimeError):
        raise ComputationError(UNSOUND) from None
    faces = {number: old.walls(each.lumps) for number, each in others.items()}
    lumps = _lumps_by_feature(overlay, faces | {number: each.faces for number, each in nested.items()})
    if not others.keys() <= lumps.keys():
        raise ComputationError(UNSOUND)
    removed = [replace(each, lumps=lumps[number]) for number, each in others.items()]
    removed += [Removed(each.name, lumps[number]) for number, each in nested.items() if number in lumps]
    kept = [_kept(each, reasons) for number, each in nested.items() if number not in lumps]
    return replace(findings, overlay=overlay, removed=removed, kept=[*findings.kept, *kept])


def _bare(
    overlay: Overlay,
    build: Builder,
    bearers: Sequence[Removed],
    size_limit: float,
    reasons: dict[int, str],
) -> TopoDS_Shape:
    """The simplified shape with these features, but with as little as possible of what is on them."""
    graph, drills, trims = Graph(overlay.full), {}, set[int]()
    for bearer in bearers:
        walls, nested = (
            overlay.walls(bearer.lumps),
            frozenset().union(*(each.faces for each in bearer.nested)),
        )
        thread = thread_of(graph, walls) if bearer.name.kind == "hole" else None
        trims |= nested - thread.faces if thread else nested
        if thread:
            try:
                drills[bearer.name.id] = drill(graph, thread.bore, walls - nested, nested)
            except Failure as failure:
                reasons |= dict.fromkeys(thread.faces, str(failure))
    domain = build({each.name.id for each in bearers} - drills.keys())
    # On a copy: removals that fail may still alter the curves on the faces.
    solid, *more = explore(read_brep(write_brep(domain.shape)), TopAbs_SOLID)
    if more:
        raise Mismatch
    with Kernel.for_part(len(domain.origins)) as kernel:
        simplifier = Simplifier(
            solid, size_limit * measure(overlay.full, 3), {}, kernel, lambda progress: None
        )
        outcome = simplifier.strip({face for face, origin in enumerate(domain.origins, 1) if origin in trims})
    reasons |= {domain.origins[face - 1]: each.reason for each in outcome.kept for face in each.faces}
    return drilled(outcome.solid, drills.values(), graph.tolerance) if drills else outcome.solid


def _overlay(old: Overlay, bare: TopoDS_Shape, reasons: dict[int, str]) -> Overlay:
    if not is_as_sound(bare, old.full):
        raise Mismatch
    try:
        overlay = imprint(old.full, bare)
    except Mismatch as mismatch:
        if mismatch.rest is None:
            raise
        overlay = mismatch.rest
        reasons |= {face: fault.reason for fault in mismatch.faults for face in fault.faces}
    return overlay.in_first_region() if old.regions else overlay


def _lumps_by_feature(overlay: Overlay, faces: Mapping[int, Iterable[int]]) -> dict[int, list[int]]:
    owners = {face: number for number, own in faces.items() for face in own}
    found: dict[int, list[int]] = defaultdict(list)
    for lumps in overlay.differences:
        numbers = {owners[face] for face in overlay.walls(lumps) if face in owners}
        if len(numbers) != 1:
            raise ComputationError("Its material cannot be told from that of other features.")
        found[numbers.pop()] += lumps
    return dict(found)


def _kept(nested: Kept, reasons: Mapping[int, str]) -> Kept:
    return replace(nested, reason=next((reasons[n] for n in sorted(nested.faces) if n in reasons), APART))
