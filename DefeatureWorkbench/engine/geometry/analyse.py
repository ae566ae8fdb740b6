"""Take a part apart."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...model.errors import ComputationError, InputError
from ...model.part import Kind, Part
from ...model.result import Progress
from ..runtime.store import Store
from .differences.findings import Findings, Name, Removed
from .differences.imprint import Mismatch, imprint
from .differences.overlay import INCOMPARABLE, Overlay, overlay
from .domain import Layout
from .input.fluid import fluid_in
from .input.joining import joined
from .input.subject import Subject
from .recognition.history import History
from .recognition.naming import names, numbered, sightings, words_for
from .removal.bodies import search_bodies
from .removal.kernel import Kernel
from .removal.planar import search_face
from .removal.search import search
from .removal.stripping import stripped
from .shapes.brep import read_brep, write_brep
from .shapes.graph import Graph
from .subsets.layout import OverlayLayout, Source
from .subsets.regions import in_one_region


def analyse(
    part: Part,
    size_limit: float,
    report: Callable[[Progress], None],
    check: Callable[[Subject], None] = lambda subject: None,
    store: Store | None = None,
) -> Layout:
    """Finds a part's features, and gives the layout that builds any subset. `check` sees the shape first."""
    if part.simplified and part.picked:
        raise InputError(
            "Faces are picked as features, but the simplified shape alone decides what the features are. "
            "Clear the picked faces, and remove them in that shape instead."
        )
    report(Progress("Finding features"))
    subject = joined(part, "The part")
    if part.ports or part.plugs:
        subject = fluid_in(subject, part.ports, part.plugs)
    check(subject)
    # Removals that fail may still alter the curves on the shape's faces, and gmsh then rejects it.
    untouched = subject if subject.members else replace(subject, shape=read_brep(write_brep(subject.shape)))
    picked = [subject.faces_on(faces) for faces in part.picked]
    if part.simplified:
        # Ties name the part's faces, so the simplified solids are joined wherever they touch instead.
        simplified = Part(part.source, part.simplified, bonded=part.bonded or bool(part.ties))
        findings = _compared(subject, joined(simplified, "The simplified shape"))
    elif subject.members:
        findings = search_bodies(subject.shape, part.steps, picked, size_limit, report)
    elif subject.dimension == 2:
        findings = search_face(subject.shape, picked, size_limit, report)
    else:
        findings = search(
            subject.shape, part.steps, picked, size_limit, report, subject.is_fluid, subject.faulty
        )
    plain = in_one_region(untouched, findings.with_ids())
    return OverlayLayout(
        Source(untouched, plain, plain, partial(stripped, size_limit=size_limit)), store or Store()
    )


def _compared(full: Subject, simplified: Subject) -> Findings:
    """The features are the pieces of the difference from the user's own simplification."""
    if full.dimension != simplified.dimension:
        raise InputError(
            "Of the part and its simplified shape, one is a solid and one a face. Give two of a kind."
        )
    try:
        with Kernel() as kernel:
            if not kernel.can_overlay(full.shape, simplified.shape):
                raise ComputationError(INCOMPARABLE)
        found = overlay(full.shape, simplified.shape, full.dimension)
    except ComputationError as error:
        if full.dimension == 2 or full.members or simplified.members:
            raise
        try:
            found = imprint(full.shape, simplified.shape)
        except Mismatch:
            raise error from None
    if full.dimension == 2:
        named = _planar_names(found)
    else:
        graph = Graph(full.shape)
        named = names(sightings(graph, found, {}), graph, History((), graph), math.inf)
    removed = [Removed(name, found.differences[index]) for index, name in named]
    return Findings(found, removed, warnings=simplified.warnings)


def _planar_names(found: Overlay) -> list[tuple[int, Name]]:
    kinds: list[Kind] = []
    for lumps in found.differences:
        signs = {found.signs[lump] for lump in lumps}
        is_open = any(number in found.hosts for lump in lumps for number, _ in found.boundary(lump))
        kinds.append("other" if len(signs) > 1 else "boss" if 1 in signs else "pocket" if is_open else "hole")
    labels = numbered(words_for(kind)[0].capitalize() for kind in kinds)
    return [(i, Name(labels[i], kind, words_for(kind)[1].capitalize())) for i, kind in enumerate(kinds)]
